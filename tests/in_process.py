"""Run a notebook's code with no kernel, so that a test can look at its variables and figures."""

import ast
import io
import symtable
import warnings
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import pandas as pd
from IPython.display import Markdown
from matplotlib.figure import Figure

from helpers.classroom.explorer import Explorer
from helpers.locations import NOTEBOOKS, notebook_names
from helpers.paper.paper import Paper
from helpers.plotting import canvas, series
from helpers.publishing.solutions import solution_code
from helpers.running.source import find


class Cell(NamedTuple):
    code: str
    sets_parameters: bool


@dataclass
class Outcome:
    namespace: dict[str, Any] = field(default_factory=dict)
    paragraphs: list[str] = field(default_factory=list)
    explorers: list[Explorer] = field(default_factory=list)
    figures: dict[str, Figure] = field(default_factory=dict)

    def series(self, figure: str) -> pd.DataFrame:
        """What a figure plots, with the columns `panel`, `series`, `x` and `y`."""
        return pd.read_csv(io.BytesIO(series.table(self.figures[figure])[0]))


def run(
    notebook: str | Path,
    *edits: tuple[str, str],
    until: str | None = None,
    only: Collection[str] = (),
    draw: bool = False,
    strict: bool = True,
    **parameters: Any,
) -> Outcome:
    """Run the code cells and the solutions of a shipped notebook, or of the one at a path.

    Each of `edits` replaces old text with new, as a reader might. The run stops after the cell that
    holds `until`. Given `only`, it runs the cells that hold any of those texts, and those whose
    variables they need. Figures are rendered with `draw`, and otherwise built when looked at.
    If `strict`, a warning is an error, since in a notebook it would stand among the results.
    """
    outcome = Outcome({"__file__": str(notebook)})
    show_figure = Paper.figure

    def display(shown: Any, **_: Any) -> None:
        if isinstance(shown, Markdown):
            outcome.paragraphs.append(shown.data)

    def figure(paper: Paper, name: str, drawn: Figure, *words: str, **more: str) -> None:
        outcome.figures[name] = drawn
        show_figure(paper, name, drawn, *words, **more)

    with (
        warnings.catch_warnings(action="error" if strict else "ignore"),
        patch("helpers.text.display", display),
        patch("helpers.paper.paper.display", display),
        patch.object(Explorer, "show", lambda explorer: outcome.explorers.append(explorer)),
        patch.object(Paper, "figure", figure),
        patch.object(canvas, "drawing", draw),
    ):
        warnings.simplefilter("ignore", ResourceWarning)  # Python never shows these by default
        for cell in _chosen(notebook, edits, until, only):
            exec(cell.code, outcome.namespace)
            if cell.sets_parameters:
                outcome.namespace |= parameters
    return outcome


def _chosen(
    notebook: str | Path, edits: Sequence[tuple[str, str]], until: str | None, only: Collection[str]
) -> Sequence[Cell]:
    cells = _shipped(notebook) if notebook in notebook_names() else _read(notebook)

    def holding(text: str) -> list[int]:
        if found := [i for i, cell in enumerate(cells) if text in cell.code]:
            return found
        raise LookupError(f"no cell of {notebook} holds {text!r}")

    for old, new in edits:
        holding(old)
        cells = [cell._replace(code=cell.code.replace(old, new)) for cell in cells]
    if until is not None:
        cells = cells[: holding(until)[0] + 1]
    return _needed(cells, {i for text in only for i in holding(text)}) if only else cells


def _read(notebook: str | Path) -> list[Cell]:
    cells = []
    for cell in find(str(notebook)).notebook.cells:
        tags = cell.metadata.get("tags", [])
        if cell.cell_type == "code":
            cells.append(Cell(cell.source, "parameters" in tags))
        elif "solution" in tags:
            cells.append(Cell(solution_code(cell.source), sets_parameters=False))
    return cells


@cache
def _shipped(name: str) -> list[Cell]:
    return _read(NOTEBOOKS / f"{name}.py")


def _needed(cells: Sequence[Cell], wanted: set[int]) -> list[Cell]:
    """The `wanted` cells, the parameters, and the last cell to set each variable that they read."""
    kept, unset = [], set[str]()
    for i, cell in reversed(list(enumerate(cells))):
        sets, reads = _variables(cell.code)
        if i in wanted or cell.sets_parameters or sets & unset:
            kept.append(cell)
            unset = unset - sets | reads
    return kept[::-1]


@cache
def _variables(code: str) -> tuple[set[str], set[str]]:
    """The global names that a cell sets, and those that it may read before it sets them."""
    sets, reads = set[str](), set[str]()
    for statement in ast.parse(code).body:
        scope = symtable.symtable(ast.unparse(statement), "cell", "exec")
        reads |= set(_globals_read(scope)) - sets
        sets |= {name.get_name() for name in scope.get_symbols() if name.is_local()}
    return sets, reads


def _globals_read(scope: symtable.SymbolTable) -> Iterator[str]:
    for name in scope.get_symbols():
        if name.is_global() and name.is_referenced():
            yield name.get_name()
    for inner in scope.get_children():
        yield from _globals_read(inner)
