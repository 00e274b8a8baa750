"""A document's parts as HTML that can run nothing."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from html import escape, unescape
from pathlib import Path
from urllib.parse import quote, unquote

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from helpers.publishing.pages import pandoc
from helpers.publishing.pages.pandoc import Node, Nodes, has_class, node, rewritten
from helpers.publishing.pages.parts import Part, address
from helpers.text import anchor

STYLE = Path(__file__).with_name("parts.css")
PHONE = "screen and (max-width: 600px)"
BORDER = "<!-- part -->"


def switch(*, is_on: bool) -> str:
    box = f'<input type="checkbox" id="show-code"{" checked" * is_on}>'
    return f'<label class="switch">{box} Show the code</label>'


def written(pieces: Sequence[Part], *, mathjax: bool) -> tuple[list[Part], str]:
    """Copies with their HTML, and Pandoc's warnings.

    Mathematics is MathML, which needs no script, or with `mathjax` is left to that library.
    """
    blocks = [block for part in pieces for block in (*part.blocks, _raw(BORDER))]
    options = "--mathjax" if mathjax else "--mathml", "--reference-location=block"
    html, warnings = pandoc.write(rewritten(blocks, _change), "html", *options)
    html = html.replace(' <span class="verdict', '\xa0<span class="verdict')  # with the last word
    each = zip(pieces, map(str.strip, html.split(BORDER)), strict=False)
    return [replace(part, html=_framed(part, inner, mathjax)) for part, inner in each], warnings


def joined(pieces: Iterable[Part]) -> str:
    """Each caption goes inside its figure, and each heading after its anchor."""
    html = "\n".join(heading_anchor(part) + part.html for part in pieces)
    caption = re.compile(r'</figure>\n(<div class="role-caption">.*?</div>)', re.DOTALL)
    return caption.sub(r"<figcaption>\1</figcaption></figure>", html)


def heading_anchor(part: Part) -> str:
    """An element with the id that Jupyter gives a heading: its words, joined by hyphens."""
    if not part.level:
        return ""
    name = "-".join(part.words.replace("’", "'").split())
    return f'<div class="anchor" id="{escape(name)}"></div>'


def without_dead_links(html: str) -> str:
    """A page may leave out what is cited, as a deck does the table of claims."""
    present = set(map(unescape, re.findall(r' (?:id|name)="([^"]+)"', html)))
    headings = {letters(name): name for name in re.findall('"anchor" id="([^"]+)"', html)[::-1]}

    def checked(link: re.Match[str]) -> str:
        if (target := unquote(unescape(link[1]))) in present:
            return link[0]
        name = headings.get(letters(target))
        return f'<a href="#{quote(unescape(name))}">{link[2]}</a>' if name else link[2]

    # Of two headings with the same words, the first has the anchor.
    anchors = '<div class="anchor" id="[^"]*"></div>'
    html = re.sub(anchors, lambda each: each[0] * (each.string.find(each[0]) == each.start()), html)
    return re.sub(r'<a href="#([^"]+)"[^>]*>(.*?)</a>', checked, html)


def letters(name: str) -> str:
    """Editors differ in the case and the punctuation of a heading's id."""
    return re.sub(r"[\W_]", "", unescape(name)).casefold()


def _raw(html: str) -> Node:
    return node("RawBlock", ["html", html])


def _change(each: Node) -> Nodes | None:
    if each["t"] == "CodeBlock":
        (_, languages, _), code = each["c"]
        return [_raw(f"<pre>{_highlighted(code) if 'python' in languages else escape(code)}</pre>")]
    if each["t"] == "Table":
        each["c"][2] = [[align, {"t": "ColWidthDefault"}] for align, _ in each["c"][2]]
        return [pandoc.marked("Div", "wide", [node("Table", rewritten(each["c"], _change))])]
    for element in "details", "summary":
        if has_class(each, element):
            return [_raw(f"<{element}>"), *rewritten(each["c"][1], _change), _raw(f"</{element}>")]
    if each["t"] == "Math" and each["c"][0]["t"] == "DisplayMath":
        return [node("Math", [each["c"][0], tex]) for tex in _side_by_side(each["c"][1])]
    return None


def _side_by_side(tex: str) -> list[str]:
    """Formulas that stand side by side may go on to a new line, which one formula cannot."""
    pieces = [piece for piece in re.split(r"\\q?quad", tex) if piece.strip()]
    pairs = ("{", "}"), (r"\left", r"\right"), (r"\begin", r"\end")
    is_whole = all(piece.count(a) == piece.count(b) for piece in pieces for a, b in pairs)
    return pieces if is_whole and not re.search("newcommand|Declare|def", tex) else [tex]


@lru_cache(maxsize=512)  # a cell is on several pages
def _highlighted(code: str) -> str:
    return highlight(code, PythonLexer(), HtmlFormatter(nowrap=True))


def _framed(part: Part, html: str, mathjax: bool) -> str:
    if part.role == "figure":
        return figure(part)
    if part.role == "live":  # only the book and the decks have scripts
        return part.about.get("for_pages", {}).get("live", "") if mathjax else ""
    if part.role == "code":
        name = anchor("cell", part.cell.get("execution_count"))
        if "model" not in part.tags:
            return f'<div class="code" id="{name}">{html}</div>'
        # The prose speaks of this cell, so its place is marked while the code is hidden.
        mark = '<label class="model-mark" for="show-code">Show the model\'s code</label>'
        return f'{mark}<div class="code model" id="{name}">{html}</div>'
    if cells := part.about.get("cells"):  # each claim's row leads to the cell that reported it
        link = '{} <span class="to-code"><a href="#{}">code</a></span>'
        rows = re.compile(r'id="(claim-[^"]+)".*?(?=</td>\s*</tr>)', re.DOTALL)
        html = rows.sub(lambda row: link.format(row[0], anchor("cell", cells.get(row[1]))), html)
    is_plain = part.role in ("text", "heading", "listing", "parameters")
    return html if is_plain else f'<div class="role-{escape(part.role)}">{html}</div>'


def figure(part: Part) -> str:
    about = part.about
    width = re.fullmatch(r"([\d.]+)(%|px|em)?", str(about.get("width")))
    size = f' style="width: {width[1]}{width[2] or "px"}"' if width else ""
    alt = escape(str(about.get("alt") or "A figure"))
    source = address(about["kind"], about["picture"])
    html = f'<img class="dark-light" src="{source}" alt="{alt}"{size}>'
    phone = about["phone"] if isinstance(about.get("phone"), dict) else {}
    if phone.get("svg"):
        narrow = address("image/svg+xml", phone["svg"].encode())
        html = f'<picture><source media="{PHONE}" srcset="{narrow}">{html}</picture>'
    least = f' style="--least: {int(phone["width"])}px"' if phone else ""
    name = f' id="{anchor("figure", about["number"])}"' if "number" in about else ""
    look = "broad" if part.is_wide else ""
    return f'<figure class="{look}"{name}><div class="picture"{least}>{html}</div></figure>'
