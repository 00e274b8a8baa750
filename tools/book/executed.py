"""A committed notebook, with what only a run can give: live figures and the solutions' output."""

from copy import deepcopy
from functools import cache

import nbformat
from nbformat import NotebookNode

from helpers.classroom.explorer import Explorer
from helpers.locations import NOTEBOOKS
from tools import in_process
from tools.book import live_figure


def executed(name: str) -> NotebookNode:
    """An explorer's output becomes HTML, with the role "live" and a `still` in its metadata.

    A solution gains the metadata `shown`, which is the Markdown that its code displays.
    """
    return deepcopy(_executed(name))


@cache  # the book, the decks and their tests share one run
def outcome(name: str) -> in_process.Outcome:
    return in_process.run(name)  # it renders no figure, as the committed pictures serve


@cache
def _executed(name: str) -> NotebookNode:
    notebook = nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4)
    ran = outcome(name).cells
    cells = [
        cell
        for cell in notebook.cells
        if cell.cell_type == "code" or "solution" in cell.metadata.get("tags", [])
    ]
    if [cell.source for cell in cells] != [source for source, _ in ran]:
        raise SystemExit(f"notebooks/{name}.ipynb and {name}.py differ in code: run `make refresh`")
    for cell, (_, shown) in zip(cells, ran, strict=True):
        if cell.cell_type == "markdown":
            cell.metadata.shown = [text for text in shown if isinstance(text, str)]
            continue
        for explorer in (item for item in shown if isinstance(item, Explorer)):
            texts = [output.get("data", {}).get("text/plain") for output in cell.outputs]
            cell.outputs[texts.index(explorer.alt)] = nbformat.v4.new_output(
                "display_data",
                {"text/html": live_figure.live(explorer)},
                metadata={"role": "live", "still": live_figure.still(explorer)},
            )
    return notebook
