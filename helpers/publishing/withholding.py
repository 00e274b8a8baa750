"""A notebook's cells without what its author keeps back: hidden parts, solutions and keys.

Every page and every download is made from what these functions leave.
"""

import ast
import re
from collections.abc import Iterator, Sequence
from copy import deepcopy

from nbformat import NotebookNode

from helpers.publishing import graders, names
from helpers.publishing.solutions import SEALED, checked_in

Cells = Sequence[NotebookNode]

IMPORT_OF_CHECK = re.compile(r"from helpers\S* import (\*|(\([^)]*|.*)\bcheck\b)")
FOLD = re.compile(r"<details[^>]*>\s*<summary[^>]*>(<[^>]*>|\W)*solution", re.IGNORECASE)


def tags(cell: NotebookNode) -> set[str]:
    return {tag.lower().replace("_", "-") for tag in cell.metadata.get("tags", [])}


def edition(cells: Cells, *, solutions: bool = False, hidden: bool = False) -> list[NotebookNode]:
    """As they may go out: by default with no solution, and with nothing that a tag hides."""
    cells = cells if solutions else without_solutions(cells)
    return list(cells) if hidden else without_hidden(cells)


def answers_tagged(cells: Cells) -> list[NotebookNode]:
    """A copy, with the tags that an author may forget on a folded solution and on a `check`."""
    cells = deepcopy(list(cells))
    code = [cell for cell in cells if cell.cell_type == "code"]
    for cell in cells:
        if FOLD.match(cell.source.lstrip()):
            _tag(cell, "solution")
    if any(IMPORT_OF_CHECK.search(cell.source) for cell in code):
        for cell in code:
            if "solution" not in tags(cell) and checked_in(cell.source):
                _tag(cell, "answer")
    return cells


def removed(cell: NotebookNode) -> set[str]:
    """What its tags hide, of "input", "output", "stdout" and "stderr". In doubt it is all."""
    found = set()
    for tag in tags(cell):
        if tag.startswith("remove"):
            words = set(re.findall("input|output|stdout|stderr", tag.replace("source", "input")))
            found |= words or {"input", "output"}
    return found


def without_hidden(cells: Cells) -> list[NotebookNode]:
    """Without what the tags `remove-cell`, `remove-input` and their kind hide."""
    kept = []
    for cell in deepcopy(list(cells)):
        hidden = removed(cell)
        if "outputs" in cell:
            outputs = [] if "output" in hidden else cell.outputs
            cell.outputs = [output for output in outputs if output.get("name") not in hidden]
        if "input" in hidden:
            slide = {key: value for key, value in cell.metadata.items() if key == "slideshow"}
            cell.source, cell.metadata = "", {"tags": sorted(tags(cell)), **slide}
            cell.pop("attachments", None)
        is_empty = not cell.source and not (cell.cell_type == "code" and cell.outputs)
        if not (hidden and is_empty) or cell.get(SEALED):
            kept.append(cell)
    return kept


def without_solutions(cells: Cells, *, for_nbgrader: bool = False) -> list[NotebookNode]:
    """Without the solutions, the hidden tests, the keys, and any output that depends on them.

    `for_nbgrader`, what nbgrader will itself cut out of the assignment stays.
    """
    cells, kept = answers_tagged(cells), []
    _cut_keys(cells)
    solved: set[str] = set()  # the names whose values came from withheld code
    for cell, shown in zip(cells, graders.for_students(cells), strict=True):
        role = graders.role(cell)
        is_nbgraders = any(map(role.get, ["solution", "grade", "task"]))
        if for_nbgrader and (is_nbgraders or "solution" in tags(cell)):
            kept.append(cell)
            continue
        shown = None if shown is None or "solution" in tags(cell) else _without_folds(shown)
        is_cut = shown != cell.source
        if cell.cell_type == "code" and _depends(cell.source, solved, is_withheld=is_cut):
            cell.outputs = []
        if shown is not None or cell.get(SEALED):
            cell.source = shown or ""
            for name in [n for n in cell.get("attachments", {}) if is_cut and n not in cell.source]:
                del cell.attachments[name]
            if for_nbgrader and shown and graders.BLANKS.get(cell.cell_type, "\0") in shown:
                _tag(cell, "answer")
            kept.append(cell)
    return kept


def lost_names(whole: Cells, handout: Cells) -> list[str]:
    """The names that a handout uses, and that only its missing cells would have set."""

    def code(cells: Cells) -> Iterator[ast.stmt]:
        return (s for c in cells if c.cell_type == "code" for s in names.statements(c.source))

    missing = [cell for cell in whole if "solution" in tags(cell) or "input" in removed(cell)]
    unset = names.used(code(handout)) - names.bound(code(handout))
    return sorted(unset & names.bound(code(missing)))


def _depends(code: str, solved: set[str], *, is_withheld: bool) -> bool:
    """Whether its output could give a solution away. What it sets from one joins `solved`."""
    depends = is_withheld
    for statement in names.statements(code):
        if is_withheld or names.used([statement]) & solved:
            depends = True
            solved |= names.changed(statement)
        else:
            solved -= names.bound([statement])
    return depends


def _cut_keys(cells: Cells) -> None:
    """Cut each call of `paper.exercise`, with what its cell computes for that call alone."""
    code = [cell for cell in cells if cell.cell_type == "code"]
    for cell in (cell for cell in code if ".exercise(" in cell.source):
        source = cell.source.strip()
        own = names.statements(source)
        if not (cut := [statement for statement in own if ".exercise(" in ast.unparse(statement)]):
            continue
        others = [c for c in code if c is not cell and "solution" not in tags(c)]
        elsewhere = names.used(s for c in others for s in names.statements(c.source))
        for statement in reversed(own):
            rest = [s for s in own if s not in cut and s.lineno > statement.lineno]
            needed_by_key = names.used(cut) - names.used(rest) - elsewhere
            if (changed := names.changed(statement)) & needed_by_key and not changed & elsewhere:
                cut.append(statement)
        lines = dict(enumerate(source.split("\n"), 1))
        for statement in cut:
            first = min(n.lineno for n in [statement, *getattr(statement, "decorator_list", [])])
            while lines.get(first - 1, "").lstrip().startswith("#"):  # a comment may explain it
                first -= 1
            lines = {n: line for n, line in lines.items() if not first <= n <= statement.end_lineno}  # type: ignore[operator]
        if all(statement in cut for statement in own):
            lines, cell.outputs = {}, []
        cell.source = "\n".join(lines.values()).strip()


def _without_folds(text: str) -> str:
    """Without each fold that is headed Solution, and any fold within that."""
    while fold := FOLD.search(text):
        depth, end = 0, len(text)
        for tag in re.finditer(r"<(/?)details\b[^>]*>", text[fold.start() :], re.IGNORECASE):
            if not (depth := depth + (-1 if tag[1] else 1)):
                end = fold.start() + tag.end()
                break
        text = text[: fold.start()] + text[end:]
    return text


def _tag(cell: NotebookNode, tag: str) -> None:
    if tag not in tags(cell):
        cell.metadata.tags = [*cell.metadata.get("tags", []), tag]
