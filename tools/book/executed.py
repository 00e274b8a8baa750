"""A committed notebook, with what only a run can give: live figures and the solutions' output."""

from functools import cache

import nbformat
from nbformat import NotebookNode

from helpers.classroom.explorer import Explorer
from helpers.locations import NOTEBOOKS
from helpers.running.pages.parts import Part, parts, tags
from tools import in_process
from tools.book import live_figure


@cache  # the book, the decks and their tests share one run
def outcome(name: str) -> in_process.Outcome:
    return in_process.run(name)  # it renders no figure, as the committed pictures serve


@cache
def executed(name: str) -> list[tuple[NotebookNode, list[Part]]]:
    """Each cell with its parts. An explorer's is "live", and a solution's cell gains `shown`.

    That is the Markdown which the solution's code displays.
    """
    cells = nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4).cells
    found = [(cell, parts(cell, mathjax=True)) for cell in cells]
    run = [pair for pair in found if pair[0].cell_type == "code" or "solution" in tags(pair[0])]
    ran = outcome(name).cells
    if [cell.source for cell, _ in run] != [source for source, _ in ran]:
        raise SystemExit(f"notebooks/{name}.ipynb and {name}.py differ in code: run `make refresh`")
    for (cell, pieces), (_, shown) in zip(run, ran, strict=True):
        cell.shown = [item for item in shown if isinstance(item, str)]
        if explorers := [item for item in shown if isinstance(item, Explorer)]:
            pieces[1:] = [Part("live", live_figure.live(explorer)) for explorer in explorers]
    return found


def tagged(name: str, tag: str) -> list[Part]:
    return [part for cell, pieces in executed(name) if tag in tags(cell) for part in pieces]
