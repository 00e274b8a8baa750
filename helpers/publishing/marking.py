"""A notebook as a source for nbgrader, which marks what has a self-check and leaves the rest."""

import json
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from helpers.classroom import selfcheck
from helpers.errors import InputError
from helpers.publishing import graders
from helpers.publishing.solutions import SEALED, checked_in, solution_code, solution_words
from helpers.publishing.withholding import tags

_CONFIG = (Path(__file__).parent / "template/nbgrader_config.py.txt").read_text(encoding="utf-8")
COURSE = {"nbgrader_config.py": _CONFIG.encode(), "exchange/.keep": b""}

_BEGIN = "### BEGIN SOLUTION\n"
_TEST = """\
# Gives the mark if your last answer to this exercise, above, is right.
from helpers.classroom.selfcheck import assert_correct

{}assert_correct({})"""
_USE_KEY = "from helpers.classroom.selfcheck import use_key\n"
FOLDED = {"tags": ["hide-input"], "jupyter": {"source_hidden": True}}


def has_exercises(notebook: NotebookNode) -> bool:
    return any({"answer", "solution"} & tags(cell) or graders.role(cell) for cell in notebook.cells)


def with_keys(cells: Sequence[NotebookNode], *, withheld: bool) -> list[NotebookNode]:
    """Where exercises were declared, a cell has their sealed keys, unless those are `withheld`."""
    result = []
    for cell in cells:
        if keys := cell.get(SEALED):
            uses = "".join(_use(name, None if withheld else key) for name, key in keys.items())
            code = f"# Sets up the check of your answer.\n{_USE_KEY}\n{uses}".strip()
            result.append(new_code_cell(code, id=f"{cell.id}-key", metadata=FOLDED))
        result += [cell] if cell.source or not keys else []
    return result


def _use(exercise: str, key: str | None) -> str:
    if key == "":
        raise InputError(
            f"the key of exercise {exercise!r} cannot be sealed, as its trials hold a function or "
            "the like; try it on numbers, text, lists or arrays"
        )
    return f"use_key({json.dumps(exercise)}, {key!r})\n"


def source(notebook: NotebookNode) -> NotebookNode:
    """Move each solution into the answer cells before it, where nbgrader will cut it out."""
    cells: list[NotebookNode] = []
    blanks: list[NotebookNode] = []  # that await their solution
    names: Counter[str] = Counter()
    exercise, is_solved = "0", False

    def name(what: str) -> str:
        """As nbgrader needs it: unique, and of few kinds of character."""
        names[stem := re.sub("[^a-zA-Z0-9]+", "_", f"exercise_{what}")[:56]] += 1
        return stem if names[stem] == 1 else f"{stem}_{names[stem]}"

    keys = {name: key for cell in notebook.cells for name, key in cell.get(SEALED, {}).items()}
    for cell in with_keys(notebook.cells, withheld=True):
        is_nbgraders = bool(graders.role(cell))  # its author has said what becomes of it
        if "solution" in tags(cell) and not graders.role(cell).get("solution"):
            if not blanks:  # the exercise asks for words, and the author left no room for them
                role = _role(name(f"{exercise}_words"), solution=True, grade=True)
                blanks = [new_markdown_cell(id=role["grade_id"], metadata={"nbgrader": role})]
                cells += blanks
            _solve(blanks, cell)
            is_solved = True
            continue
        if is_solved:
            blanks, is_solved = [], False
        cells.append(cell)
        is_code = cell.cell_type == "code"
        if is_code:  # nbgrader hands out no outputs
            cell.outputs, cell.execution_count = [], None
        elif heading := re.search(r"^#+ Exercise (\d+(?:\.\d+)?)", cell.source, re.MULTILINE):
            exercise, blanks = heading[1], []
        if "answer" in tags(cell):
            checks = checked_in(cell.source) if is_code else []
            kind = f"{next(iter(checks), exercise)}_{'code' if is_code else 'words'}"
            if not is_nbgraders:
                cell.metadata.nbgrader = _role(name(kind), solution=True, grade=not checks)
                if is_code:  # without the two marks, nbgrader would cut out the whole cell
                    cell.source += f"\n{_BEGIN}### END SOLUTION"
                blanks.append(cell)
            cells += [_marking_cell(check, name(f"{check}_mark"), keys) for check in checks]
    notebook.cells = cells
    return notebook


def _solve(blanks: list[NotebookNode], solution: NotebookNode) -> None:
    is_code = solution.cell_type == "code"
    text = graders.without_marks(solution.source)
    code = f"{text.rstrip()}\n" if is_code else solution_code(text)
    for blank in blanks:
        if blank.cell_type == "code":
            blank.source = blank.source.replace(_BEGIN, _BEGIN + code)
        elif not is_code:
            blank.source = solution_words(text)


def _marking_cell(exercise: str, name: str, keys: Mapping[str, str]) -> NotebookNode:
    """The key is in a hidden test, which nbgrader leaves out of what students get."""
    hidden = ""
    if (declared := selfcheck.name_of(exercise)) in keys:
        use = _USE_KEY + _use(declared, keys[declared])
        hidden = f"### BEGIN HIDDEN TESTS\n{use}### END HIDDEN TESTS\n"
    metadata = {"nbgrader": _role(name, solution=False, grade=True)}
    return new_code_cell(_TEST.format(hidden, json.dumps(exercise)), id=name, metadata=metadata)


def _role(name: str, *, solution: bool, grade: bool) -> dict[str, Any]:
    """To nbgrader, a cell that is both a solution and graded is one for the teacher to mark."""
    role = {"grade_id": name, "solution": solution, "grade": grade, "locked": not solution}
    return role | {"schema_version": 3, "task": False} | ({"points": 1} if grade else {})
