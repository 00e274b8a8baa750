"""Rewrite each committed .ipynb from its .py source, keeping only what the next run repeats."""

import hashlib
import sys
from concurrent.futures import ThreadPoolExecutor

import jupytext
import nbformat
from nbformat import NotebookNode

from helpers.locations import NOTEBOOKS, notebook_names
from helpers.running.executing.execute import RunError, run_notebook

WIDGET = "application/vnd.jupyter.widget-view+json"  # dead without its kernel; the picture stays


def refresh(name: str) -> str:
    source = NOTEBOOKS / f"{name}.py"
    notebook = jupytext.read(source)
    try:
        executed = run_notebook(notebook, {})
    except RunError as error:
        sys.exit(f"notebooks/{source.name}: {error}")
    seen: list[str] = []
    for cell, result in zip(notebook.cells, executed.cells, strict=True):
        cell.id = hashlib.sha256(f"{seen.count(cell.source)}{cell.source}".encode()).hexdigest()[:8]
        seen.append(cell.source)
        _fold(cell)
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = result.outputs, result.execution_count
            for output in cell.outputs:
                output.get("data", {}).pop(WIDGET, None)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    notebook.metadata.jupytext.pop("text_representation")
    nbformat.write(notebook, source.with_suffix(".ipynb"))
    source.touch()  # Jupytext refuses to open a pair whose .ipynb is the newer file
    return name


def _fold(cell: NotebookNode) -> None:
    tags = cell.metadata.get("tags", [])
    if "hide-input" in tags:
        cell.metadata.jupyter = {"source_hidden": True}
    if "solution" in tags:
        cell.metadata.transient = {"remove_source": True}  # most of nbconvert's formats cannot fold


if __name__ == "__main__":
    with ThreadPoolExecutor(3) as pool:
        for done in pool.map(refresh, sys.argv[1:] or notebook_names()):
            print(f"notebooks/{done}.ipynb", flush=True)
