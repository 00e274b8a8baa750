"""A finished run, as its readers get it: its notebook, its summary and its warnings."""

import re
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import partial
from html import unescape
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from nbformat import NotebookNode

from helpers.cases.words import listed
from helpers.locations import paper_names
from helpers.paper import claims
from helpers.paper.inputs import Inputs
from helpers.publishing import copies, edits, withholding
from helpers.publishing.pages.parts import PLACE
from helpers.publishing.pages.references import numbered
from helpers.publishing.solutions import SEALED
from helpers.publishing.withholding import tags
from helpers.running.execute import Files
from helpers.running.injection import ADDED, TAG, position
from helpers.running.loop import Finished
from helpers.running.source import Source
from helpers.text import literal, number_of

KEPT_METADATA = "authors", "celltoolbar", "kernelspec", "rise", "title"


@dataclass(frozen=True)
class Run:
    source: Source
    folder: Path  # in which it ran
    inputs: Inputs
    notebook: NotebookNode  # as it ran. Any solution has `outputs`, and any key is `sealed`
    files: Files  # all that it wrote, with nothing withheld
    saved: Mapping[str, Any]  # those results; empty for a notebook that has no `Paper`
    read: Sequence[str]  # the local files that it read
    original: NotebookNode  # the paper's own notebook, of which this may be a copy
    abstract_holds: bool
    is_edited: bool  # whether it is a copy of a shipped paper with other code

    @classmethod
    def of(cls, finished: Finished) -> "Run":
        job, inputs, files, read, saved = finished
        source = job.source
        notebook = nbformat.reads(files[f"{source.name}.ipynb"].decode(), as_version=4)
        is_copy = source.paper.notebook != source.path
        original = jupytext.read(source.paper.notebook) if is_copy else source.notebook
        is_true = partial(edits.holds, notebook=notebook, original=original, inputs=inputs)
        holds = bool(abstract := edits.words_of(notebook, "abstract")) and is_true(abstract)
        commentary = (cell for cell in notebook.cells if "commentary" in tags(cell))
        stale = [cell for cell in commentary if not is_true(cell.source.split())]
        notebook.cells = [c for c in _authors_cells(notebook.cells, source) if c not in stale]
        is_edited = is_copy and source.paper.shipped and any(edits.changed_code(notebook, original))
        about = list(read), original, holds, is_edited
        return cls(source, job.folder, inputs, notebook, files, saved, *about)

    @property
    def name(self) -> str:
        return self.source.name

    @property
    def cautions(self) -> list[str]:
        """Where its tally of claims would mislead: what `run --check` would refuse."""
        if self.inputs.changed or not self.saved:
            return []
        printed, found = self.source.paper.claims, []
        judged = {row["id"]: claims.Claim(**row) for row in self.saved["claims"]}
        if odd := sum(bool(claims.problem(printed[key], judged[key])) for key in judged):
            found.append(f"The record does not explain the verdict on {number_of(odd, 'claim')}.")
            if self.is_edited:
                found[0] += " This copy's code was changed, which may be the cause."
        if missing := [key for key in printed if key not in judged]:
            count = number_of(len(missing), "printed claim")
            found.append(f"The notebook does not check {count}: {listed(missing)}.")
        return found

    def edition(self, *, solutions: bool = False, hidden: bool = False) -> "Run":
        cells = withholding.edition(self.notebook.cells, solutions=solutions, hidden=hidden)
        return self.with_only(cells)

    def has_solutions(self) -> bool:
        left = withholding.without_solutions(self.notebook.cells)
        return [cell.source for cell in left] != [cell.source for cell in self.notebook.cells]

    def with_only(self, cells: list[NotebookNode]) -> "Run":
        """With these of its cells, and only those files and sentences that they show."""
        outputs = [output for cell in cells for output in cell.get("outputs", [])]
        said = " ".join(output.get("data", {}).get("text/markdown", "") for output in outputs)
        saved, inputs = dict(self.saved), self.inputs
        if saved:
            words = said.replace("**", "")
            saved["summary"] = [text for text in saved["summary"] if literal(text) in words]
            warnings = saved["warnings"]
            saved["warnings"] = [w for w in warnings if w in inputs.warnings or literal(w) in said]
            whole = " ".join(cell.source for cell in self.notebook.cells)
            shown = " ".join(cell.source for cell in cells)
            read = saved["provenance"]["inputs"].items()
            read = {n: d for n, d in read if Path(n).stem in shown or Path(n).stem not in whole}
            saved["provenance"] = saved["provenance"] | {"inputs": read}
        if not any("parameters" in tags(cell) and cell.source for cell in cells):
            cells = [cell for cell in cells if TAG not in tags(cell)]
            inputs = replace(inputs, changed=dict.fromkeys(inputs.changed, (None, "(hidden)")))
        notebook = NotebookNode(self.notebook, cells=cells)
        return replace(self, notebook=notebook, saved=saved, inputs=inputs)

    def changes(self) -> str:
        """A paragraph of Markdown that says what was changed, unless nothing was."""
        code = list(edits.changed_code(self.notebook, self.original)) if self.is_edited else []
        if self.is_edited and not code:
            code = ["the code, in a cell that is not shown"]
        if not (found := "; ".join([*edits.changed_settings(self.inputs), *code])):
            return ""
        place = literal(self.inputs.place)
        counts = f" It uses the counts of {place}." if self.inputs.own_file else ""
        return f"**This is an edited run.**{counts} It changes {found}."

    def in_short(self) -> str:
        points = "\n".join(f"- {literal(point)}" for point in self.saved.get("summary", []))
        return points and f"**In short**\n\n{points}"

    def stored(self, *, for_class: bool = False) -> NotebookNode:
        """As a file to hand out. Jupyter cannot number equations, so a class gets the numbers."""
        notebook = deepcopy(self.notebook)
        if not self.abstract_holds:  # then the summary takes its place
            for place, cell in enumerate(c for c in notebook.cells if "abstract" in tags(c)):
                cell.source = "" if place else self.in_short()
        if for_class:
            notebook.cells = numbered(notebook.cells, reproduces=bool(self.source.paper.claims))
        for cell in notebook.cells:
            cell.metadata.pop("papermill", None)  # its times would differ from run to run
            cell.metadata.pop("execution", None)
            cell.pop(PLACE, None)
            if not cell.metadata.get("tags"):
                cell.metadata.pop("tags", None)
            if cell.cell_type != "code":
                cell.pop("outputs", None)
        # Other metadata may hold a widget's last content, a grader's tests or a path.
        own = self.source.notebook.metadata
        notebook.metadata = {key: deepcopy(own[key]) for key in KEPT_METADATA if key in own}
        return copies.stored(notebook, notebook.cells)

    def faults(self) -> Iterator[str]:
        """A warning of each solution that fails, and of the user's words that an edit displaces."""
        heading = ""
        for cell in self.notebook.cells:
            if cell.cell_type == "markdown" and "solution" not in tags(cell):
                *_, heading = heading, *re.findall("^#+ (.*)", cell.source, re.MULTILINE)
            for output in cell.get("outputs", []) if "solution" in tags(cell) else []:
                if (said := output.get("data", {}).get("text/markdown", "")).startswith("✗"):
                    yield f"The solution under “{heading}” fails. {unescape(said[2:])}"
        known = {cell.source for cell in (*self.notebook.cells, *self.original.cells)}
        if {c.source for c in self.source.notebook.cells if "commentary" in tags(c)} - known:
            yield (
                "a cell of commentary that you reworded is left out, as it may not hold for this "
                "run. To keep it, take its tag off."
            )
        words = [] if self.abstract_holds else edits.words_of(self.notebook, "abstract")
        if words and words != edits.words_of(self.original, "abstract"):
            yield (
                "its summary replaces its abstract, which has words of the original's. To keep "
                "your own, write it all anew or move them to another cell."
            )


def is_paper(source: Source) -> bool:
    """A brief is not: it is a page of its own, and has no deck and no article."""
    return not source.paper.shipped or source.paper.name in paper_names()


def _authors_cells(executed: Sequence[NotebookNode], source: Source) -> list[NotebookNode]:
    """Without those that the run added. What ran a solution gives that solution its outputs."""
    cells: list[NotebookNode] = []
    for cell in executed:
        if cell.cell_type == "code":
            notes = [out for out in cell.outputs if SEALED in out.get("metadata", {})]
            cell.outputs = [output for output in cell.outputs if output not in notes]
            cell.update({SEALED: notes[0].metadata[SEALED]} if notes else {})
        if ADDED in cell.metadata:
            cells[-1].outputs = cell.outputs
        elif TAG not in tags(cell) or position(source.notebook, TAG) is not None:
            cells.append(cell)
            cell[PLACE] = len(cells)
    return cells
