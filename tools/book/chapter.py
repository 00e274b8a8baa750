"""A notebook as a chapter of the book: the abstract, the live figure, and then the article."""

from collections.abc import Iterable, Iterator

from nbformat import NotebookNode

from helpers.paper.document import document
from helpers.running.pages.markup import markdown
from helpers.running.pages.parts import SWITCH, Part, parameters, tags, with_captions
from tools.book import pdf, site_lite
from tools.book.executed import executed, tagged


def links(name: str, root: str) -> str:
    """The paper in print and as a lecture, from a page whose way to the book's top is `root`."""
    printed = f'<a href="{root}pdf/{name}.pdf">PDF</a>' if pdf.CHROMIUM else ""
    return f'{printed}<a href="{root}slides/{name}.html">Slides</a>'


def chapter(name: str) -> str:
    """As Markdown for Sphinx."""
    (_, (title, *byline)), *cells = executed(name)
    ways = (
        links(name, "../")
        + f'<a href="../downloads/{name}.ipynb" download>Notebook</a>'
        + f'<a href="../downloads/student/{name}.ipynb" download>Without solutions</a>'
        + site_lite.link(name, "../")
    )
    opening = (
        f'<div class="byline">{html(byline)}</div><div class="ways">{ways}</div>{SWITCH}'
        f'<div class="abstract">{html(tagged(name, "abstract"))}</div>'
        f'<div class="explore" id="explore">{html(tagged(name, "explorer"))}</div>'
    )
    body = [part for cell, pieces in cells for part in _in_body(name, cell, pieces)]
    return "\n\n".join(
        part.source if part.role == "heading" else raw(part.html)
        for part in [title, Part("text", opening), *with_captions(body)]
    )


def html(pieces: Iterable[Part]) -> str:
    return "".join(part.html for part in pieces)


def raw(text: str) -> str:
    """HTML that Sphinx passes on as it is."""
    return f"``````{{raw}} html\n\n{text}\n``````"


def _in_body(name: str, cell: NotebookNode, pieces: list[Part]) -> Iterator[Part]:
    if "parameters" in tags(cell):
        yield parameters(cell, document(name).parameters)
    if "solution" in tags(cell):
        fold = html(pieces).replace("<details>", '<details class="solution">', 1)
        shown = markdown("\n\n".join(cell.shown), mathjax=True)
        shown = shown and f'<div class="shown">{shown}</div>'
        yield Part("text", f"{fold.removesuffix('</details>')}{shown}</details>")
    elif not tags(cell) & {"abstract", "explorer"}:
        yield from pieces
