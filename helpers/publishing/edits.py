"""How a run departs from the paper that it is a copy of, and which of its prose still holds."""

import ast
import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from nbformat import NotebookNode

from helpers.paper.inputs import Inputs, shown
from helpers.publishing.withholding import answers_tagged, tags
from helpers.running.injection import ADDED
from helpers.running.injection import TAG as INJECTED
from helpers.text import literal, number_of

NOT_THE_ARGUMENT = {"answer", "solution", "parameters", INJECTED}
CLASS_CODE = ".exercise(", "use_key(", "def _what_to_do"
BORROWED_WORDS = 8  # prose that shares so many in a row with the original's is not new
TELLING = re.compile(r"(say|paper\.(drawing|figure|conclude|warn))\(")  # calls that compute nothing
MOST_LINES = 3  # of changed code that are quoted


def argument(cells: Sequence[NotebookNode]) -> list[str]:
    """The lines of code on which the results depend, given the parameters."""
    code = (cell for cell in answers_tagged(cells) if cell.cell_type == "code")
    sources = (c.source for c in code if not tags(c) & NOT_THE_ARGUMENT and ADDED not in c.metadata)
    own = (source for source in sources if not any(mark in source for mark in CLASS_CODE))
    return [line for source in own for line in _calculation(source)]


def _calculation(source: str) -> list[str]:
    """A cell's statements, without its comments and those that only word or draw a result."""
    try:
        statements = ast.parse(source).body
    except SyntaxError:  # one of IPython's commands
        return [line for line in source.splitlines() if line.strip()]
    kept = [statement for statement in statements if not _only_tells(statement)]
    return [line for statement in kept for line in ast.unparse(statement).splitlines()]


def _only_tells(statement: ast.stmt) -> bool:
    match statement:
        case ast.Expr(call) | ast.With([ast.withitem(call)]):
            return bool(TELLING.match(ast.unparse(call)))
        case ast.Assign(value=ast.JoinedStr()):
            return True
        case ast.Assign(value=ast.Constant(str(words))):
            return len(words.split()) > 4  # a caption, and no name of a place or a method
        case ast.If(body=body, orelse=other):
            return all(map(_only_tells, [*body, *other]))
    return False


def words_of(notebook: NotebookNode, tag: str) -> list[str]:
    return " ".join(cell.source for cell in notebook.cells if tag in tags(cell)).split()


def holds(words: list[str], notebook: NotebookNode, original: NotebookNode, inputs: Inputs) -> bool:
    """Typed results may be false for other settings or code, unless they were written anew."""
    if any(INJECTED in tags(cell) for cell in notebook.cells) and inputs.changed:
        return False
    ours = words_of(original, "abstract") + words_of(original, "commentary")
    shared = SequenceMatcher(None, words, ours, autojunk=False).find_longest_match().size
    if shared < min(len(words), len(ours) or 1, BORROWED_WORDS):
        return True
    return not inputs.changed and argument(notebook.cells) == argument(original.cells)


def changed_settings(inputs: Inputs) -> Iterator[str]:
    """Each in Markdown, from what to what."""
    for name, (default, used) in inputs.changed.items():
        before = "not set" if default is None else literal(shown(default))
        yield f"`{name}` from {before} to **{literal(shown(used))}**"


def changed_code(notebook: NotebookNode, original: NotebookNode) -> Iterator[str]:
    old, new = argument(original.cells), argument(notebook.cells)
    edits = [edit for edit in SequenceMatcher(None, old, new).get_opcodes() if edit[0] != "equal"]
    for _, i, j, k, m in edits[:MOST_LINES]:
        yield f"the code from {_quoted(old[i:j])} to {_quoted(new[k:m])}"
    if len(edits) > MOST_LINES:
        yield f"the code in {number_of(len(edits) - MOST_LINES, 'other place')}"


def _quoted(lines: Sequence[str]) -> str:
    if not lines:
        return "nothing"
    return f"<code>{literal(lines[0])}{' …' * (len(lines) > 1)}</code>"
