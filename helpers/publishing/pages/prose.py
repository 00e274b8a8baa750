"""The filter that finishes a notebook's prose: its formulas, its links, its citations and pictures.

"Figure 2", "(14)" and "notebook 03" become links as they stand.
"""

import json
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from html import unescape
from mimetypes import guess_type
from pathlib import Path, PurePosixPath
from typing import Any
from unicodedata import normalize
from urllib.parse import quote, unquote

from helpers.publishing.pages import markdown
from helpers.publishing.pages.markdown import ASIDE
from helpers.publishing.pages.pandoc import Node, Nodes, link, marked, node, rewritten, text
from helpers.publishing.pages.parts import Part, address, attachments
from helpers.publishing.pages.references import NUMBER, REFERENCE, UNKNOWN, Numbers, chapter_number
from helpers.text import anchor

KEY = r"(-?)@(\w+(?:[-:./]\w+)*)"
PHRASES = re.compile(
    rf"""(?P<aside> (?P<before>\(?) \ue000(?P<token>\d+)\ue001 (?P<after>[),.;:?]*) )
    | (?P<citation> \[ (?:[^][]*[\s;])? {KEY} [^][]* \] | (?<![\w@]) {KEY} )
    | (?<!['’]s\s) \b[Ff]ig(?:ure|\.)[ ](?P<figure>A?\d+)[a-z]?\b
    | (?<![\w\]]) \( (?P<equation>\d\d?[a-z]?) \)
    | \b(?:[Nn]otebook|[Cc]hapter)\s(?P<chapter>\d\d)\b
    | (?P<subscript> [₀-₉]+ )""",
    re.VERBOSE,
)
NESTED = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}"
MACRO = re.compile(
    rf"\\(?:(?:re)?newcommand\*?|DeclareMathOperator\*?|def)\s*\{{?\\[a-zA-Z]+\}}?[^{{]*{NESTED}"
)
# Pandoc reads LaTeX, and so neither plain TeX's \cr nor its switches of font, as in {\rm max}.
FONT_SWITCH = re.compile(r"\\(rm|bf|it|cal|sf|tt)(?![a-zA-Z])\s*(\{[^{}]*\}|[^{}]*(?=\})|\w+)")


@dataclass
class Prose:
    numbers: Numbers
    warn: Callable[[Part, str], None]
    chapters: Collection[str] = ()  # the notebooks to which it may link
    keys: Collection[str] = ()  # those of its bibliography
    folder: Path = Path()  # where its pictures lie

    def read(self, pieces: Sequence[Part]) -> None:
        """Give each part the blocks that its source stands for."""
        trees, self._tokens = markdown.read(pieces)
        self._macros: list[str] = []  # which, as in Jupyter, hold in all later formulas
        for part, blocks in zip(pieces, trees, strict=True):
            self._part = part
            # A verdict cites the original's numbers, which are no links.
            part.blocks = rewritten(blocks, partial(self._change, links=part.role != "verdict"))

    def _change(self, each: Node, *, links: bool) -> Nodes | None:
        kind, content = each["t"], each.get("c")
        if kind == "Str":
            return list(self._phrases(each["c"], links))
        if kind in ("Code", "CodeBlock"):
            return [self._as_typed(each)]
        if kind == "Image":
            return self._picture(self._as_typed(each))
        if kind in ("Header", "Link"):
            content = rewritten(content, partial(self._change, links=False))
            if kind == "Link":
                content[2][0] = self._address(self._as_typed(content[2][0]))
            return [self._as_typed(node(kind, content))]
        return None

    def _as_typed(self, tree: Any) -> Any:
        """Where dollar signs make no formula, as in code or in an address."""

        def source(aside: re.Match[str]) -> str:
            return json.dumps(self._tokens[int(aside[1])][0])[1:-1]

        return json.loads(ASIDE.sub(source, json.dumps(tree, ensure_ascii=False)))

    def _phrases(self, words: str, links: bool) -> Iterator[Node]:
        words = re.sub(r"(?<=[\s(\[])\"|^\"(?=\w)", "“", words).replace('"', "”")
        words = re.sub(r"(?<=[\s(\[])'", "‘", words).replace("'", "’")
        words, done = re.sub(r" = (?=[\d−])", "\xa0=\xa0", words), 0  # no line ends in "q = 2"
        for found in PHRASES.finditer(words):
            if (nodes := self._phrase(found, links)) is not None:
                yield from [*_words(words[done : found.start()]), *nodes]
                done = found.end()
        yield from _words(words[done:])

    def _phrase(self, found: re.Match[str], links: bool) -> Nodes | None:
        if found["aside"]:
            token = self._tokens[int(found["token"])]
            nodes = [*_words(found["before"]), *self._token(token, links), *_words(found["after"])]
            # A formula stays on one line with its brackets and punctuation.
            return [marked("Span", "unbroken", nodes)] if token["inline"] else nodes
        if found["subscript"]:  # as few fonts have these letters
            return [node("Subscript", [text(normalize("NFKC", found[0]))])]
        if found["citation"]:
            return self._citation(found[0], links)
        names = [name for name in self.chapters if chapter_number(name) == found["chapter"]]
        if links and names:
            return [link([text(found[0])], f"{quote(names[0])}.html")]
        if links and found["figure"] in self.numbers.figures.values():
            return [link([text(found[0])], f"#{anchor('figure', found['figure'])}")]
        if links and found["equation"] in self.numbers.tagged:  # a label's is cited by that
            return [link([text(found[0])], f"#{anchor('equation', found['equation'])}")]
        return None

    def _token(self, token: re.Match[str], links: bool) -> Nodes:
        if token["escaped"]:
            return [text(token[0][-1])]
        for reference in REFERENCE.finditer(token[0]):
            words, target = self.numbers.resolve(reference)
            if words == UNKNOWN:
                self.warn(self._part, f"has {reference[0]}, which names no label and no figure.")
            if token["reference"]:
                cited = link([text(words)], f"#{target}") if links and target else text(words)
                return [text("\xa0"), cited] if token[0].startswith("~") else [cited]
        tex = self.numbers.applied(markdown.formula(token))
        tex = unescape(tex) if self._part.is_html else tex
        tex = FONT_SWITCH.sub(r"\\math\1{\2}", re.sub(r"\\cr\b", r"\\\\", tex))
        self._macros += MACRO.findall(tex)
        numbers, tex = NUMBER.findall(tex), NUMBER.sub("", MACRO.sub("", tex)).strip()
        if not tex:
            return []
        if token["display"] and r"\\" in tex and not re.search(r"\\begin|\\substack", tex):
            tex = rf"\begin{{gathered}}{tex}\end{{gathered}}"  # or its rows would run together
        kind = {"t": "DisplayMath" if token["display"] else "InlineMath"}
        formula = node("Math", [kind, "".join(self._macros_in(tex)) + tex])
        if not token["display"]:
            return [formula]
        targets = [marked("Span", "", [], anchor("equation", number)) for _, number in numbers]
        label = ", ".join(number if bare else f"({number})" for bare, number in numbers)
        side = [marked("Span", "number", [text(label)])] if label else []
        formulas = marked("Span", "formulas", [*targets, formula])
        return [marked("Span", "equation", [formulas, *side])]

    def _macros_in(self, tex: str) -> list[str]:
        """All that are defined, if the formula uses any of them."""
        names = (re.findall(r"\\[a-zA-Z]+", macro)[1] for macro in self._macros)
        return self._macros if any(name in tex for name in names) else []

    def _citation(self, words: str, links: bool) -> Nodes | None:
        in_text, citations = not words.startswith("["), []
        for item in [words] if in_text else words[1:-1].split(";"):
            key = re.search(KEY, item)
            if not key or key[2] not in self.keys:
                if in_text:
                    return None
                if key:
                    self.warn(self._part, f"cites @{key[2]}, which is not in references.bib.")
                return [text("["), *self._phrases(words[1:-1], links), text("]")]
            mode = "SuppressAuthor" if key[1] else "AuthorInText" if in_text else "NormalCitation"
            around = item[: key.start()].strip(), item[key.end() :]
            prefix, suffix = (list(self._phrases(each, links=False)) for each in around)
            fields = {"Id": key[2], "Prefix": prefix, "Suffix": suffix, "Mode": {"t": mode}}
            fields |= {"NoteNum": 0, "Hash": 0}
            citations.append({f"citation{name}": value for name, value in fields.items()})
        return [node("Cite", [citations, [text(words)]])]

    def _address(self, target: str) -> str:
        """A link to a notebook's file, or to a place in it, leads to its chapter instead."""
        file, mark, place = target.partition("#")
        path = PurePosixPath(unquote(file))
        is_chapter = path.suffix in (".py", ".ipynb") and path.stem in self.chapters
        return f"{quote(path.stem)}.html{mark}{place}" if is_chapter and ":" not in file else target

    def _picture(self, image: Node) -> Nodes:
        """It goes into the page itself. One that cannot becomes its description, or a link."""
        attributes, description, (source, title) = image["c"]
        kind, path = guess_type(source)[0] or "", self.folder / unquote(source)[:1000]
        if ":" not in source and kind.startswith("image/") and path.is_file():
            source = address(kind, path.read_bytes())
        source = attachments(self._part.cell).get(unquote(source), source)
        if source.startswith("data:image/"):
            description = description or [text("A picture")]
            return [node("Image", [attributes, description, [source, title]])]
        why = "it is no picture, or is missing"
        if source.startswith(("http:", "https:")):
            why = "the pages ask nothing of the network"
            description = [link(description or [text(source)], source)]
        self.warn(self._part, f"shows {source[:80]}, which is left out, as {why}.")
        return description


def _words(words: str) -> Nodes:
    return [text(words)] if words else []
