"""Runs as notebooks for others to run: a class's handouts, nbgrader's sources, and downloads."""

import math
from collections.abc import Sequence

from helpers.errors import InputError
from helpers.publishing import copies, marking, withholding
from helpers.publishing.pages.parts import PLACE
from helpers.publishing.runs import Run
from helpers.publishing.sharing import Shared
from helpers.publishing.solutions import SEALED
from helpers.publishing.withholding import tags
from helpers.storage.trees import Content, Tree, under
from helpers.terminal import remark


def bundles(runs: Sequence[Run], shared: Shared, *, solutions: bool = False) -> dict[str, Tree]:
    """By name, each notebook with all that goes with it. With no `solutions` it is the handout."""
    editions = [run.edition(solutions=solutions, hidden=shared.names_notebook(run)) for run in runs]
    found: dict[str, Tree] = {}
    for run, edition in zip(runs, editions, strict=True):
        if solutions:
            notebook = copies.working_copy(edition.stored())
        else:
            _clear_after_solutions(run, edition)
            notebook = copies.handout(edition.stored(for_class=True), _record_of(edition))
            _warn_of_lost_names(run, edition)
        found[run.name] = shared.needed_by(edition, editions) | {f"{run.name}.ipynb": notebook}
    return found


def report(runs: Sequence[Run], shared: Shared, *, solutions: bool = False) -> None:
    """Name the files that the copies will lack."""
    for run in runs:
        shared.report(run.edition(solutions=solutions, hidden=shared.names_notebook(run)))


def course(runs: Sequence[Run], shared: Shared) -> dict[str, Content]:
    """For nbgrader, with an assignment for each notebook that has exercises."""
    files: dict[str, Content] = {}
    students = [run.edition() for run in runs]  # nbgrader hands out all that lies beside a source
    for run, student in zip(runs, students, strict=True):
        cells = withholding.without_solutions(run.notebook.cells, for_nbgrader=True)
        cells = cells if shared.names_notebook(run) else withholding.without_hidden(cells)
        notebook = run.with_only(cells).stored(for_class=True)
        if marking.has_exercises(notebook):
            _warn_of_lost_names(run, run.edition(hidden=shared.names_notebook(run)))
            source = {f"{run.name}.ipynb": copies.assignment(notebook, _record_of(student))}
            files |= under(f"source/{run.name}", shared.needed_by(student, students) | source)
    if not files:
        raise InputError("there is nothing to mark: no cell calls check or is tagged 'answer'")
    return {**marking.COURSE, **files}


def _clear_after_solutions(run: Run, handout: Run) -> None:
    """Once a solution has run, an output could show it by any route, such as a file."""
    shown = {cell[PLACE]: cell.source for cell in run.edition(hidden=True).notebook.cells}
    code = (cell for cell in run.notebook.cells if cell.cell_type == "code" and SEALED not in cell)
    first = next((cell[PLACE] for cell in code if shown.get(cell[PLACE]) != cell.source), math.inf)
    for cell in handout.notebook.cells:
        if cell.cell_type == "code" and cell[PLACE] > first:
            cell.outputs = []


def _record_of(run: Run) -> copies.Carried:
    paper = run.source.paper
    shows_parameters = any("parameters" in tags(c) and c.source for c in run.notebook.cells)
    if paper.installed or not run.source.calls_paper or not shows_parameters:
        return {}
    return {paper.name: (paper.path.read_text(encoding="utf-8-sig"), paper.cell)}


def _warn_of_lost_names(run: Run, handout: Run) -> None:
    if lost := withholding.lost_names(run.notebook.cells, handout.notebook.cells):
        warning = (
            f"{run.name} uses {', '.join(lost)}, which only a solution or a removed cell sets, so "
            "its handout will stop there. Give the student's cell a blank of that name, or tag "
            "that cell hide-input instead."
        )
        remark("warning", [warning])
