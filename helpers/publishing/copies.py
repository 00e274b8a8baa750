"""Copies of the notebooks: whole for a modeller or a teacher, without solutions for a student."""

import hashlib
import re
import sys
from collections.abc import Mapping, Sequence
from copy import deepcopy
from importlib.metadata import packages_distributions
from itertools import count
from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from helpers.errors import InputError
from helpers.locations import DATA, NOTEBOOKS, VERSION, notebook_names
from helpers.paper.record import CARRIED, ORIGINALS
from helpers.publishing import marking, withholding
from helpers.publishing.pages.parts import WIDGET
from helpers.publishing.solutions import SEALED
from helpers.publishing.withholding import tags
from helpers.running.pairs import fingerprint

Carried = Mapping[str, tuple[str, str]]  # by a paper's name: its record, and its parameters cell

TEMPLATES = Path(__file__).with_name("template")
KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
# It must not import what it looks for, which could be a student's own program.
FIRST_CELL = (TEMPLATES / "first_cell.py.txt").read_text(encoding="utf-8").strip()


def pairs() -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    for name, notebook in shipped().items():
        script = (NOTEBOOKS / f"{name}.py").read_bytes()
        files |= _pair(name, notebook, script)
        files[f"{name}.toml"] = (DATA / f"{name}.toml").read_bytes()
        files[f"{ORIGINALS}/{name}.py"] = script
    return files


def new_paper(name: str, *, model: bool = False) -> dict[str, bytes]:
    """A small paper under this name, with its record."""
    if not re.fullmatch(r"\w[\w-]*", name):
        raise InputError(f"{name!r} cannot name a paper; use letters, digits, _ and - only")
    # The notebook's folder is on Python's path, where numpy.py would hide NumPy.
    if name in {"helpers", *notebook_names(), *sys.stdlib_module_names, *packages_distributions()}:
        raise InputError(f"{name!r} is the name of a shipped paper or of a module; choose another")
    template = TEMPLATES / ("model" if model else "paper")
    script, record = (
        template.with_suffix(f".{kind}.txt").read_bytes().replace(b"NAME", name.encode())
        for kind in ("py", "toml")
    )
    notebook = stored(jupytext.reads(script.decode(), "py:percent"))
    return _pair(name, notebook, script) | {f"{name}.toml": record}


def shipped() -> dict[str, NotebookNode]:
    """The notebooks with their committed outputs, by name."""
    paths = {name: NOTEBOOKS / f"{name}.ipynb" for name in notebook_names()}
    return {name: nbformat.read(path, as_version=4) for name, path in paths.items()}


def working_copies() -> dict[str, bytes]:
    """Of the shipped notebooks, like the two below."""
    return {f"{name}.ipynb": working_copy(notebook) for name, notebook in shipped().items()}


def handouts() -> dict[str, bytes]:
    notebooks = shipped()
    for notebook in notebooks.values():
        notebook.cells = withholding.edition(notebook.cells)
    return {f"{name}.ipynb": handout(notebook, {}) for name, notebook in notebooks.items()}


def nbgrader_course() -> dict[str, bytes]:
    return marking.COURSE | {
        f"source/{name}/{name}.ipynb": assignment(notebook, {})
        for name, notebook in shipped().items()
        if marking.has_exercises(notebook)
    }


def needs_package(notebook: NotebookNode) -> bool:
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    return bool(re.search(r"^\s*(from|import) helpers\b", code, re.MULTILINE))


def working_copy(notebook: NotebookNode) -> bytes:
    return _encoded(_unpaired(notebook))


def handout(without_solutions: NotebookNode, record: Carried) -> bytes:
    """Each key stands where its declaration stood, but sealed."""
    notebook = _for_class(without_solutions, record)
    notebook.cells = marking.with_keys(notebook.cells, withheld=False)
    return _encoded(notebook)


def assignment(notebook: NotebookNode, record: Carried) -> bytes:
    return _encoded(marking.source(_for_class(notebook, record)))


def stored(notebook: NotebookNode, ran: Sequence[NotebookNode] = ()) -> NotebookNode:
    """A copy with the outputs of the cells as they `ran`, and only what the next run repeats."""
    notebook, seen, counts = deepcopy(notebook), list[str](), count(1)
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)  # whose cells have ids
    for cell, result in zip(notebook.cells, ran or notebook.cells, strict=True):
        cell.id = hashlib.sha256(f"{seen.count(cell.source)}{cell.source}".encode()).hexdigest()[:8]
        seen.append(cell.source)
        if "hide-input" in tags(cell):
            cell.metadata.jupyter = {"source_hidden": True}
        if "solution" in tags(cell):  # most of nbconvert's formats cannot fold
            cell.metadata.transient = {"remove_source": True}
        if cell.cell_type == "code" and ran:
            cell.outputs, cell.execution_count = deepcopy(result.outputs), next(counts)
            for output in cell.outputs:
                output.get("data", {}).pop(WIDGET, None)  # dead without its kernel
                for key in "cells", "for_pages", "phone":
                    output.get("metadata", {}).pop(key, None)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    notebook.metadata.get("jupytext", {}).pop("text_representation", None)
    return notebook


def _pair(name: str, notebook: NotebookNode, script: bytes) -> dict[str, bytes]:
    """Each half names the release. The .py comes last, as Jupytext refuses a newer .ipynb."""
    header = b"# ---\n# jupyter:\n"
    stamp = f"#   epipapers:\n#     version: {VERSION}\n".encode()
    script = script.replace(header, header + stamp, 1)
    return {f"{name}.ipynb": _encoded(notebook, **fingerprint(notebook)), f"{name}.py": script}


def _unpaired(notebook: NotebookNode) -> NotebookNode:
    notebook = deepcopy(notebook)
    notebook.metadata.pop("jupytext", None)  # one file to keep, or to hand in
    notebook.metadata.setdefault("kernelspec", KERNEL)
    return notebook


def _for_class(whole: NotebookNode, record: Carried) -> NotebookNode:
    notebook = _unpaired(whole)
    carrying = f"\n\n# So that this file runs by itself.\n{CARRIED} = {record!r}" if record else ""
    first = new_code_cell(FIRST_CELL + carrying, id="package-check", metadata=marking.FOLDED)
    own = [cell for cell in notebook.cells if "def _what_to_do" not in cell.source]
    notebook.cells = [first, *own] if needs_package(notebook) else own
    return notebook


def _encoded(notebook: NotebookNode, **stamps: str) -> bytes:
    for cell in notebook.cells:
        cell.pop(SEALED, None)
    notebook.metadata.epipapers = {"version": VERSION, **stamps}
    return nbformat.writes(notebook).encode()
