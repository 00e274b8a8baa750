"""Jupyter's Markdown as Pandoc's tree, by the steps that JupyterLab itself takes.

The formulas are first set aside, so that a bar or an asterisk in one is no Markdown. The rest
becomes HTML, which is cleaned of all that could run or load. Only then is it read as a tree, which
therefore holds nothing raw: a table or a fold that was written in HTML is one like any other.
"""

import json
import re
from collections import Counter
from collections.abc import Sequence
from html import unescape
from typing import Any
from urllib.parse import unquote

import nh3
from markdown_it import MarkdownIt

from helpers.publishing.pages import pandoc
from helpers.publishing.pages.pandoc import Nodes
from helpers.publishing.pages.parts import Part

FORMAT = "commonmark+pipe_tables+strikeout+footnotes+autolink_bare_uris"
ENVIRONMENT = r"\\begin\{(?P<kind>[a-zA-Z]+\*?)\}.*?\\end\{(?P=kind)\}"
WITHIN = r"(?:\\.|[^$\\\n]|\n(?![ \t]*\n))"  # a formula in a line ends with its paragraph
# A dollar sign before a digit opens no formula if the next one is before a digit too: $3 to $8.
TOKENS = re.compile(
    rf"""(?P<code> ^[ \t>]*(?P<fence>`{{3,}}(?![^\n]*`)|~{{3,}}) .*? (?:\n[ \t>]*(?P=fence)|\Z)
        | (?<!`)(?P<ticks>`+)(?!`) (?:[^\n]|\n(?![ \t]*\n))+? (?<!`)(?P=ticks)(?!`) )
    | (?P<reference> ~? (?P<dollar>\$)? \\(?:eq)?ref\{{[^{{}}]+\}} (?(dollar)\$) )
    | (?P<display> \$\$.+?\$\$ | \\\\\[.+?\\\\\] | {ENVIRONMENT} )
    | (?P<inline> \$(?!\d){WITHIN}+?\$ | \${WITHIN}+?\$(?!\d) | \\\\\(.+?\\\\\) )
    | (?P<escaped> \\\\?\$ | \\\( | [\ue000\ue001] )""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
ASIDE = re.compile("\ue000(\\d+)\ue001")  # stands for a token, in letters of private use
# It also ends any comment or element that a cell has left open.
BORDER = "<!-- </pre> </script> </style> </textarea> ?> ]]> epipapers -->"
DEFINITION = re.compile(r"^ {0,3}\[([^]\n]+)\]:", re.MULTILINE)
RENAMED = {
    "details": 'div class="details"',
    "summary": 'div class="summary"',
    "center": 'div style="text-align: center"',
}
STYLES = """background background-color border border-left border-radius color float font-size
    font-style font-weight height margin max-width padding text-align text-decoration width"""
CLEANER = nh3.Cleaner(
    tags=nh3.ALLOWED_TAGS | {"font", "section", "tfoot"},
    attributes={
        "*": {"class", "id", "style", "title", "role", "align"},
        "a": {"href", "name"},
        "font": {"color"},
        "img": {"src", "alt", "width", "height"},
        "ol": {"start"},
        "td": {"colspan", "rowspan"},
        "th": {"colspan", "rowspan"},
    },
    url_schemes={"http", "https", "mailto", "ftp", "doi", "data", "attachment"},
    attribute_filter=lambda _, key, value: None if key == "href" and "data:" in value else value,
    filter_style_properties=set(STYLES.split()),
    link_rel=None,
)


def read(pieces: Sequence[Part]) -> tuple[list[Nodes], list[re.Match[str]]]:
    """The blocks of each part's source, and the tokens that were set aside.

    They are read as one document, so a footnote or a link may be defined in another of them.
    """
    tokens: list[re.Match[str]] = []

    def set_aside(token: re.Match[str]) -> str:
        if token["code"]:
            is_open = token["fence"] and token[0].count(token["fence"]) < 2
            return f"{token[0]}\n{token['fence']}" if is_open else token[0]
        tokens.append(token)
        return f"\ue000{len(tokens) - 1}\ue001"

    sources = {part: TOKENS.sub(set_aside, part.source) for part in pieces}
    own = _apart(["" if part.is_html else sources[part] for part in pieces])
    joined = "".join(f"{source}\n\n{BORDER}\n\n" for source in own)
    converted, _ = pandoc.convert(joined, FORMAT, "html", "--syntax-highlighting=none")
    *texts, notes = converted.split(BORDER)
    sources |= {part: text for part, text in zip(pieces, texts, strict=True) if not part.is_html}
    html = "".join(f"<div>{_cleaned(text)}</div>" for text in sources.values()) + _cleaned(notes)
    tree = json.loads(pandoc.convert(html, "html-auto_identifiers", "json")[0])
    return [_joined(division["c"][1]) for division in tree["blocks"][: len(pieces)]], tokens


def formula(token: re.Match[str]) -> str:
    """Without its delimiters, or the marks of a quotation that it stands in."""
    tex = re.sub(r"\n[ \t]*>", "\n", token[0])
    return re.sub(r"\A(\$\$?|\\\\[\[(])|(\$\$?|\\\\[\])])\Z", "", tex).strip()


def linked_files(text: str, *, shown: bool = False) -> list[str]:
    """The paths of the files that some Markdown links to or shows; with `shown`, the latter."""
    if not re.search(r"\][(:]|src=|href=", text):
        return []
    prose = TOKENS.sub(lambda token: token["code"] or "x", text).replace("[^", "^")  # no footnotes
    html = CLEANER.clean(MarkdownIt().render(prose))
    links = re.findall(r' (href|src)="([^"#:]+)["#]', html)
    return [unquote(unescape(target)) for kind, target in links if kind == "src" or not shown]


def _apart(sources: list[str]) -> list[str]:
    """Two cells may each define a footnote or a link called 1, and each then keeps its own."""
    labels = [set(DEFINITION.findall(source)) for source in sources]
    counts = Counter(label for each in labels for label in each)
    for number, own in enumerate(labels):
        for label in (label for label in own if counts[label] > 1):
            start = "" if label.startswith("^") else r"(?:(?<=\])|(?=\[[^]]*\]:))"
            pattern = rf"{start}(\[{re.escape(label)})\]"
            sources[number] = re.sub(pattern, rf"\1-{number}]", sources[number])
    return sources


def _cleaned(html: str) -> str:
    """With the elements that Pandoc has no node for as divisions and spans, which it has."""

    def renamed(tag: re.Match[str]) -> str:
        if tag[2] == "font":
            colour = re.search(r'color="(#?\w+)"', tag[3])
            return "</span>" if tag[1] else f'<span style="color: {colour and colour[1]}">'
        return "</div>" if tag[1] else f"<{RENAMED[tag[2]]}>"

    return re.sub(r"<(/?)(details|summary|center|font)\b([^>]*)>", renamed, CLEANER.clean(html))


def _joined(tree: Any) -> Any:
    """Each run of words becomes one Str, in which a phrase such as "figure 2" can be found."""
    if not isinstance(tree, list):
        return tree
    result: list[Any] = []
    for item in tree:
        kind = item.get("t") if isinstance(item, dict) else None
        if kind in ("Str", "Space", "SoftBreak"):
            follows = result and result[-1]["t"] == "Str"
            result.append(pandoc.text((result.pop()["c"] if follows else "") + item.get("c", " ")))
        elif kind and "c" in item:
            result.append(pandoc.node(kind, _joined(item["c"])))
        else:
            result.append(_joined(item))
    return result
