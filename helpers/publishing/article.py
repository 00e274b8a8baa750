"""A document as a PDF, set by Typst with no browser and none of the system's fonts.

The only Typst code is that of this module and of its template. All else is written by Pandoc from
the tree, in which nothing is raw, so a notebook's text stays text.
"""

import json
import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from itertools import zip_longest
from mimetypes import guess_extension
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote
from urllib.request import urlopen

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from helpers.errors import RunError
from helpers.locations import VERSION
from helpers.publishing.pages import pandoc
from helpers.publishing.pages.document import Document
from helpers.publishing.pages.html import letters
from helpers.publishing.pages.pandoc import Node, Nodes, has_class, node, rewritten, text
from helpers.publishing.pages.parts import Part
from helpers.text import anchor, on

TEMPLATE = Path(__file__).with_name("static") / "article.typ"
FONTS = Path(matplotlib.get_data_path(), "fonts/ttf")  # in which the figures are drawn
# What Typst may refuse, a formula or a picture, is fenced in so that it can be tried by itself.
FENCED = re.compile(r"/\*(\d+)<\*/(.*?)/\*>\*/", re.DOTALL)
MOST_COLUMNS, MOST_ROWS = 7, 15  # beyond which a table is shrunk, and may run over a page's end
CLAIMS_COLUMNS = 0.15, 0.31, 0.23, 0.13, 0.18
FRAMES = {"caption": "caption", "changes": "notice", "caution": "notice", "summary": "notice"}


def pdf(
    document: Document, titles: Mapping[str, str], collection: str, printed: Sequence[str]
) -> bytes:
    """`titles` covers each notebook that it may cite. Those `printed` have PDFs beside it."""
    with tempfile.TemporaryDirectory(prefix="epipapers-") as scratch:
        setter = _Setter(document, titles, printed, Path(scratch))
        source, complaints = pandoc.write(setter.blocks(collection), "typst-smart-citations")
        document.warn_of_formulas(complaints)
        try:
            return _compiled(source, scratch)
        except typst.TypstError:
            source = FENCED.sub(setter.tried, source)
        try:
            return _compiled(source, scratch)
        except typst.TypstError as error:
            raise RunError(f"Typst could not set {document.run.name}: {error}") from None


def _compiled(source: str, root: str | Path) -> bytes:
    main = Path(root, "main.typ")
    main.write_bytes(TEMPLATE.read_bytes() + source.encode())
    return typst.compile(main, font_paths=_fonts(), ignore_system_fonts=True)


@cache
def _fonts() -> "typst.Fonts":
    return typst.Fonts(include_system_fonts=False, font_paths=[str(FONTS)])


@cache
def _letters_at_hand() -> set[int]:
    faces = (FT2Font(str(FONTS / name)) for name in ("DejaVuSans.ttf", "STIXGeneral.ttf"))
    return {code for face in faces for code in face.get_charmap()}


def _raw(code: str, kind: str = "RawBlock") -> Node:
    return node(kind, ["typst", code])


def _call(function: str, content: Nodes, kind: str = "RawBlock") -> Nodes:
    """A call of one of the template's functions. The semicolon keeps what follows out of it."""
    return [_raw(f"#{function}[", kind), *content, _raw("];", kind)]


def _string(words: str) -> str:
    return json.dumps("".join(filter(str.isprintable, words)), ensure_ascii=False)


def _spot(name: str) -> Nodes:
    """A place to which a link may lead."""
    return [_raw(f"#spot({_string(name)});", "RawInline")] if name else []


def _spot_of(part: Part) -> Nodes:
    if part.role == "figure" and "number" in part.about:
        return [node("Plain", _spot(anchor("figure", part.about["number"])))]
    return [node("Plain", _spot(letters(part.words)))] if part.level else []


def _with_lead_ins(blocks: Nodes) -> Nodes:
    """An equation stays on the page of the paragraph that leads to it, as a table does."""
    kept: Nodes = []
    for block, following in zip_longest(blocks, blocks[1:]):
        first = following["c"][:1] if following and following["t"] == "Para" else []
        leads = any(has_class(each, "equation") for each in first)
        kept += _call("lead-in", [block]) if leads else [block]
    return kept


@dataclass
class _Setter:
    document: Document
    titles: Mapping[str, str]
    printed: Sequence[str]
    folder: Path  # for the pictures
    _fenced: list[tuple[Part, str]] = field(default_factory=list)  # with what to print if refused
    _named: set[str] = field(default_factory=set)  # the chapters whose titles have been given

    def blocks(self, collection: str) -> Nodes:
        document, run = self.document, self.document.run
        listed = run.source.notebook.metadata.get("authors", [])
        authors = [str(each.get("name", "") if isinstance(each, dict) else each) for each in listed]
        is_ours = run.source.paper.shipped and not run.changes()
        author = ", ".join(authors) or ("The epipapers contributors" if is_ours else "")
        place = f"{self.printed.index(run.name) + 1} of {len(self.printed)}"
        series = f"{collection}, paper {place}" if len(self.printed) > 1 else collection
        made = f"Made with epipapers {VERSION}, {on(date.today())}"
        facts = ", ".join(map(_string, [document.name, author, series, made]))
        self._part = document.title
        words = node("Plain", document.title.blocks[0]["c"][2])
        title = _spot_of(document.title) + self._set([words])
        blocks = [
            _raw(f"#show: article.with({facts})"),
            *self._all(document.tagged("changes")),
            *_call(f"opening({_string(author)})", title),
            *_call("byline", self._all(document.byline)),
            *self._all(document.tagged("warnings", "cautions")),
        ]
        if document.abstract:
            has_label = json.dumps(run.abstract_holds)
            blocks += _call(f"abstract({has_label})", self._all(document.abstract))
        return blocks + self._all(list(_printed_parts(document)))

    def tried(self, fenced: re.Match[str]) -> str:
        part, source = self._fenced[int(fenced[1])]
        try:
            _compiled(fenced[2], self.folder)
        except typst.TypstError:
            what = f"has {source[:60]}, which the PDF cannot set and so only names."
            self.document.warn(part, what)
            return f"#raw({_string(source)});"
        return fenced[0]

    def _all(self, pieces: Sequence[Part]) -> Nodes:
        blocks: Nodes = []
        for part, following in zip_longest(pieces, pieces[1:]):
            self._part = part
            content = _spot_of(part) + self._set(_with_lead_ins(part.blocks))
            frame = "claims" if "cells" in part.about else FRAMES.get(part.role)
            if part.role == "figure":
                frame, content = "picture", [*content, node("Plain", self._figure(part))]
            elif not frame and following and [each["t"] for each in following.blocks] == ["Table"]:
                frame = "lead-in"
            blocks += _call(frame, content) if frame else content
        return blocks

    def _set(self, tree: Nodes) -> Nodes:
        return rewritten(tree, self._change)

    def _change(self, each: Node) -> Nodes | None:
        kind, content = each["t"], each.get("c", [])
        if kind in ("Str", "Code", "CodeBlock"):
            words = content if kind == "Str" else content[1]
            unknown = (c for c in words if ord(c) not in _letters_at_hand() and c != "\ufe0f")
            if odd := list(filter(str.isprintable, unknown)):
                self.document.warn(self._part, f"has {min(odd)}, for which the PDF has no font.")
        elif kind == "Math":
            return self._fence([each], content[1])
        elif kind == "Image":
            (_, _, attributes), description, (address, _) = content
            width = dict(attributes).get("width", "")
            return self._image(address, pandoc.plain(description), width)
        elif kind == "Link":
            return self._link(self._set(content[1]), content[2][0])
        elif kind == "Header":
            return [node(kind, [max(content[0] - 1, 1), ["", [], []], self._set(content[2])])]
        elif kind == "Table":
            return self._table(self._set(content))
        elif kind in ("Span", "Div"):
            return self._division(each)
        return None

    def _division(self, each: Node) -> Nodes:
        (name, *_), content = each["c"]
        if has_class(each, "equation"):
            formulas, *number = content
            call = f"equation({_string(pandoc.plain(number))})"
            return _call(call, self._set([formulas]), "RawInline")
        content = self._set(content)
        if each["t"] == "Div":
            content = [node("Plain", _spot(name)), *content] if name else content
            return _call("entry", content) if has_class(each, "csl-entry") else content
        if has_class(each, "verdict"):
            return _call("verdict", content, "RawInline")
        return _spot(name) + content

    def _table(self, table: list[Any]) -> Nodes:
        columns = table[2]
        shares = CLAIMS_COLUMNS if "cells" in self._part.about else ()
        for number, column in enumerate(columns):
            column[1] = node("ColWidth", shares[number]) if shares else {"t": "ColWidthDefault"}
        table[0] = ["", [], []]
        rows = sum(len(body[3]) for body in table[4])
        frame = "unbroken" if rows < MOST_ROWS else "block(width: 100%)"
        return _call("fitted" if len(columns) > MOST_COLUMNS else frame, [node("Table", table)])

    def _link(self, words: Nodes, address: str) -> Nodes:
        file, _, place = map(unquote, address.partition("#"))
        if ":" in file:
            return [pandoc.link(words, address)]
        if not file:
            names = f"({_string(place)}, {_string(letters(place))})"
            return _call(f"to-spot({names})", words, "RawInline")
        if (name := file.removesuffix(".html")) not in self.titles:
            return words
        words = [pandoc.link(words, f"{quote(name)}.pdf")] if name in self.printed else words
        if name in self._named or name == self.document.run.name:
            return words
        self._named.add(name)
        return [*words, text(f" (“{self.titles[name]}”)")]

    def _figure(self, part: Part) -> Nodes:
        """As a drawing, which stays sharp on paper, if the run has stored one."""
        about = part.about
        drawing = self.document.run.files.get(f"{about.get('figure')}.svg")
        kind, picture = ("image/svg+xml", drawing) if drawing else (about["kind"], about["picture"])
        width = ("104%" if part.is_wide else "80%") if drawing else str(about.get("width", ""))
        return self._stored(kind, picture, str(about.get("alt") or "A figure"), width)

    def _image(self, address: str, alt: str, width: str) -> Nodes:
        try:
            with urlopen(address) as data:  # which holds the picture itself
                return self._stored(data.headers.get_content_type(), data.read(), alt, width)
        except ValueError:
            return self._stored("", b"", alt, width)

    def _stored(self, kind: str, picture: bytes, alt: str, width: str) -> Nodes:
        name = f"{len(self._fenced)}{guess_extension(kind) or ''}"
        (self.folder / name).write_bytes(picture)
        length = "auto"
        if size := re.fullmatch(r"(\d+(?:\.\d+)?)(%|px)?", width):
            length = width if size[2] == "%" else f"{min(0.75 * float(size[1]), 470)}pt"
        image = _raw(f'#box(image("/{name}", width: {length}, alt: {_string(alt)}));', "RawInline")
        return self._fence([image], f"the picture “{alt}”")

    def _fence(self, content: Nodes, source: str) -> Nodes:
        self._fenced.append((self._part, source))
        start = _raw(f"/*{len(self._fenced) - 1}<*/", "RawInline")
        return [start, *content, _raw("/*>*/", "RawInline")]


def _printed_parts(document: Document) -> Iterator[Part]:
    """A paper's only code is its model's. Under Checks, ours keep only the table of claims."""
    source, pieces, testing = document.run.source, list(document.article()), False
    has_table = any("cells" in part.about for part in pieces)
    for part in pieces:
        if part.level == 2:
            testing = source.paper.shipped and part.words == "Checks"
        testing = testing and not part.words.startswith("Of the ")
        is_test = testing and not (has_table and part.words == "Checks")
        is_repeated = has_table and part.role == "verdict" and "cells" not in part.about
        is_unprinted = part.role == "code" and source.calls_paper and "model" not in part.tags
        if not (is_test or is_repeated or is_unprinted):
            yield part
