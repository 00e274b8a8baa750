"""A solution is one folded Markdown cell with its code inside, so that Run All cannot reveal it."""

import ast
import pickle
import re
from contextlib import suppress
from copy import copy
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import display

from helpers.classroom import keys, selfcheck
from helpers.errors import InputError
from helpers.paper.declaration import nodes, python
from helpers.text import about, literal, say

SEALED = "sealed"  # the keys that a cell declared, by exercise
_CODE = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
_CONTAINERS = dict, list, set, np.ndarray, pd.DataFrame, pd.Series
_solved: dict[str, tuple[Any, Any]] = {}  # a notebook's function, and what a solution made of it


def solution_code(markdown: str) -> str:
    """What a student could put in the answer cell; empty if the solution is only words."""
    return "\n".join(_CODE.findall(markdown))


def solution_words(markdown: str) -> str:
    """The rest, without its fold."""
    return re.sub(r"</?details\b.*?>|<summary>.*?</summary>", "", _CODE.sub("", markdown)).strip()


def checked_in(code: str) -> list[str]:
    """The exercises for which some code calls `check`."""
    if "check" not in code:  # as most cells need not be parsed
        return []
    calls = (node for node in nodes([code]) if isinstance(node, ast.Call))
    firsts = (call.args[0] for call in calls if call.args and ast.unparse(call.func) == "check")
    return list(dict.fromkeys(str(x.value) for x in firsts if isinstance(x, ast.Constant)))


def marked_in(code: str) -> str | None:
    """The exercise to which a marking cell gives its mark."""
    found = re.search(r"^assert_correct\((.*)\)$", code, re.MULTILINE)
    return found and str(ast.literal_eval(found[1]))


def load_ipython_extension(shell: Any) -> None:
    """Have each cell that declares an exercise end with an empty output that holds its key."""
    seen: dict[str, keys.Answer | None] = {}

    def report(_: Any) -> None:
        new = {name: key for name, key in selfcheck.declared().items() if key is not seen.get(name)}
        seen.update(new)
        sealed = dict.fromkeys(new, "")
        for name, key in new.items():
            with suppress(pickle.PicklingError, AttributeError, TypeError):  # `copies` says why
                sealed[name] = keys.sealed(key) if key else ""
        if sealed:
            display({"text/plain": ""}, metadata={SEALED: sealed}, raw=True)

    shell.events.register("post_run_cell", report)


def code_to_run(solution: str) -> str:
    """A cell that runs a folded solution's code, and imports no name."""
    module = f"__import__('importlib').import_module({__name__!r})"
    return f"{module}.run({solution_code(solution)!r}, globals())"


def run(code: str, namespace: dict[str, Any]) -> None:
    """Display what a solution's code gives, and leave the paper's own names as they were.

    Later solutions still see the functions that this one defines.
    """
    kept = {name: value for name, value in namespace.items() if name[0] != "_" and name != "In"}
    namespace |= {name: copy(value) for name, value in kept.items() if type(value) in _CONTAINERS}
    namespace |= {name: new for name, (old, new) in _solved.items() if kept.get(name) is old}
    try:
        _execute(python(code) or code, namespace)
    except Exception as error:
        say(f"✗ The solution raised {literal(repr(error))}.")
    for name, old in kept.items():
        if callable(old) and namespace.get(name, old) is not old:
            _solved[name] = old, namespace[name]
    namespace |= kept
    for exercise in checked_in(code):
        with suppress(InputError):  # `check` has warned of it
            if (number := selfcheck.number_wanted(exercise)) is not None:
                say(f"The answer is **{about(number)}**.", role="answer")


def _execute(code: str, namespace: dict[str, Any]) -> None:
    """As a cell would, which displays its last expression."""
    tree = ast.parse(code)
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, "<solution>", "exec"), namespace)
    if last and (value := eval(ast.unparse(last), namespace)) is not None:
        display(value)
