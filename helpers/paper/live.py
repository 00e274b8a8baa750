"""In a live notebook, a bad parameter, file or model as one message, where the user is looking.

After Run All, Jupyter scrolls to the last cell, far from the one that failed. So the message also
opens in a dialog. The cell still fails, which is what papermill needs.
"""

import json
import linecache
import re
import time
import traceback
import warnings
from collections.abc import Callable
from difflib import SequenceMatcher
from pathlib import Path
from string import Template
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import Javascript, display

from helpers.errors import InputError, ModelWarning

PARAMETERS_CELL = re.compile(r"^output_dir\s*=", re.MULTILINE)
ADVICE = 'Text needs quotes, as in "town.csv", and a number has no spaces or commas, as in 120000.'
DIALOG = Path(__file__).with_name("dialog.js")


class PlainErrors:
    """IPython's hooks around each cell, and in its display of an error."""

    model = ""  # the running paper's cell of that tag, as it was saved

    def __init__(self, shell: Any) -> None:
        self._cell = self._slip = ""
        self._tagged: set[str] = set()  # each text with which the cell of the model was run
        self._show_usual, shell._showtraceback = shell._showtraceback, self._show
        shell.events.register("pre_run_cell", self._before)
        shell.events.register("post_run_cell", self._after)

    def _before(self, cell: Any) -> None:
        self._cell, self._slip = cell.raw_cell or "", ""
        kernel = getattr(get_ipython(), "kernel", None)
        request = (kernel.get_parent() if kernel else None) or {}
        if "model" in (request.get("metadata") or {}).get("tags", ()):  # which JupyterLab sends
            self._tagged.add(self._cell.strip())

    def _show(self, kind: type, error: BaseException, lines: list[str]) -> None:
        self._slip = str(error) if isinstance(error, InputError) else self._in_words(error)
        self._show_usual(kind, error, [self._slip] if self._slip else lines)

    def _after(self, _: Any) -> None:
        if self._slip:
            script = Template(DIALOG.read_text(encoding="utf-8"))
            until, message = f"{time.time() + 120:f}", json.dumps(self._slip)
            display(Javascript(script.substitute(until=until, message=message)))

    def _in_words(self, error: BaseException) -> str:
        """A slip in the parameters or in the model, even if it is another cell that meets it."""
        if not isinstance(error, Exception):  # the user has stopped the cell
            return ""
        line, cause = "", str(error)
        if isinstance(error, SyntaxError):
            line, cause = error.text or "", error.msg
            if "leading zeros" in cause:  # as in 1,050,000
                cause = "a number can hold no comma or space, and cannot start with a zero"
        for frame in traceback.extract_tb(error.__traceback__):
            if self._is_model("".join(linecache.getlines(frame.filename))):
                line = frame.line or ""
        place = f" in “{line.strip()}”" if line else ""
        if PARAMETERS_CELL.search(self._cell) and isinstance(error, SyntaxError | NameError):
            return f"The parameters cell has a slip{place}: {cause}. {ADVICE}"
        if line and (self._is_model(self._cell) or not isinstance(error, SyntaxError)):
            return f"The model has a slip{place}: {cause}. Mend its cell, and run all cells again."
        return ""

    def _is_model(self, code: str) -> bool:
        """By its tag or, where the front end sends no tags, by its likeness to the saved cell."""
        words = SequenceMatcher(None, self.model.split(), code.split()[:1000], autojunk=False)
        return code.strip() in self._tagged or (bool(self.model) and words.ratio() > 0.5)


def pass_model_warnings_to(warn: Callable[[str], None]) -> None:
    """Have `warn` take each `ModelWarning` once, which then reaches the page and the results."""
    usual, seen = getattr(warnings.showwarning, "usual", warnings.showwarning), set()

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if not issubclass(category, ModelWarning):
            usual(message, category, *place, **more)
        elif str(message) not in seen:
            seen.add(str(message))
            warn(str(message))

    vars(show)["usual"] = usual
    warnings.showwarning = show
    warnings.simplefilter("always", ModelWarning)
