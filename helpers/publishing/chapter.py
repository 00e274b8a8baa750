"""A run as a chapter of the book: the abstract, the live figure, and then the article."""

import re
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from html import escape
from itertools import groupby
from urllib.parse import quote

from helpers.paper.provenance import in_words
from helpers.publishing.pages import html
from helpers.publishing.pages.document import Document
from helpers.publishing.pages.parts import Part
from helpers.publishing.runs import is_paper


class Chapter:
    """A document with its HTML, from which its page, its card and its deck are made."""

    def __init__(self, document: Document) -> None:
        self.run, self.name = document.run, document.run.name
        self.document = copy(document)
        (title, *parts), _ = html.written([document.title, *document.parts], mathjax=True)
        self.document.title, self.document.parts = title, parts
        self.figures = {  # by name, and with no id, as the book's other pages may show them
            part.about["figure"]: re.sub(' id=".*?"', "", part.html)
            for part in parts
            if "number" in part.about
        }
        names = {f"{figure}.csv" for figure in self.figures}
        if names and not is_paper(self.run.source):  # it shows the brief, which has its own page
            names.add(f"{self.run.source.paper.name}.html")
        self.results = {name: file for name, file in self.run.files.items() if name in names}

    def ways(self, root: str) -> str:
        """Links to its PDF and its deck, from a page whose way to the book's top is `root`."""
        name = quote(self.name)
        if not is_paper(self.run.source):
            pages = (quote(file) for file in self.results if file.endswith(".html"))
            return "".join(f'<a href="{root}results/{name}/{page}">The brief</a>' for page in pages)
        slides = f'<a href="{root}slides/{name}.html">Slides</a>'
        return f'<a href="{root}pdf/{name}.pdf">PDF</a>{slides}'

    def page(self, ways: str, source_of_code: str) -> str:
        """As Markdown for Sphinx. `ways` are the links to its other forms."""
        document, is_plain = self.document, not self.run.source.calls_paper
        abstract = html.joined(document.abstract)
        opening = (
            f"{html.heading_anchor(document.title)}{html.joined(document.tagged('changes'))}"
            f'<div class="byline">{html.joined(document.byline)}</div>'
            f'<div class="ways">{ways}</div>'
            f"{html.switch(is_on=is_plain)}{html.joined(document.tagged('cautions'))}"
            + (abstract and f'<div class="abstract">{abstract}</div>')
            + f'<div class="explore" id="explore">{html.joined(document.tagged("explorer"))}</div>'
        )
        blocks = [f"# {as_text(document.name)}", raw(opening)]
        for is_heading, pieces in groupby(self._body(), lambda part: part.role == "heading"):
            if not is_heading:
                blocks.append(raw(html.joined(pieces)))
            for part in pieces if is_heading else ():
                marks = "#" * max(part.level, 2)
                blocks += [raw(html.heading_anchor(part)), f"{marks} {as_text(part.words)}"]
        made = escape(in_words(self.run.saved["provenance"])) if self.run.saved else ""
        blocks.append(raw(f'<p class="made">{made} {source_of_code}</p>'))
        return html.without_dead_links("\n\n".join(blocks))

    def _body(self) -> Iterator[Part]:
        body = (part for part in self.document.body if "explorer" not in part.tags)
        for _, group in groupby(body, lambda part: id(part.cell)):
            pieces = list(group)
            if "solution" in pieces[0].tags:
                yield replace(pieces[0], role="text", html=_folded(pieces))
                continue
            for before, part in zip([pieces[0], *pieces], pieces, strict=False):
                yield self._with_data(part, before) if part.role == "caption" else part

    def _with_data(self, caption: Part, figure: Part) -> Part:
        table = f"{figure.about.get('figure')}.csv"
        if self.results.get(table, b"").count(b"\n") < 2:  # a diagram has no points
            return caption
        link = f' <a href="{quote(f"../results/{self.name}/{table}")}" download>Data</a>'
        start, end, rest = caption.html.rpartition("</p>")
        return replace(caption, html=f"{start}{link}{end}{rest}")


def raw(text: str) -> str:
    """HTML that Sphinx passes on as it is."""
    fence = "`" * max(map(len, re.findall("`+", f"{text} ``````"))) + "`"
    return f"{fence}{{raw}} html\n\n{text}\n{fence}"


def as_text(words: str) -> str:
    """Markdown in which MyST finds no role and no markup, but for a formula."""
    return re.sub(r"(\$[^$\s][^$]*\$(?!\d))|[!-/:-@[-`{-~]", lambda m: m[1] or f"\\{m[0]}", words)


def _folded(solution: Sequence[Part]) -> str:
    """With what its code displays, whether it is a cell of code or of Markdown."""
    words = "".join(part.html for part in solution if not part.is_output)
    words = re.sub(r'<div class="code" id="[^"]*">', "<div>", words)  # the fold hides it already
    shown = html.joined(part for part in solution if part.is_output and part.role != "answer")
    shown = shown and f'<div class="shown">{shown}</div>'
    return f'<details class="solution"><summary>Solution</summary>{words}{shown}</details>'
