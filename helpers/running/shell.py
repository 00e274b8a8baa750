"""What runs a notebook's cells within a fork. Importing it prepares a process to be forked."""

import gc
import multiprocessing
import os
import sys
import threading
from collections.abc import Mapping, Sequence
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from helpers.classroom.explorer import Explorer
from helpers.paper import local_files
from helpers.paper.declaration import plain
from helpers.plotting import canvas
from helpers.running.failures import kill_family

# isort: split
# ruff: noqa: F401, since these are imported only so that no fork need import them
from helpers import notebook, symbolic
from helpers.brief import display, form
from helpers.france import contact_reduction, figures, statements
from helpers.trend import baselines, scores


class Shell(InteractiveShell):
    """IPython, for the sake of a copy's magics and `display`."""

    def enable_gui(self, gui: str | None = None) -> None:
        """`%matplotlib` calls this, and there is no window to serve."""

    def showtraceback(self, *arguments: Any, **options: Any) -> None:
        """Nobody would read it."""


def run(
    pipe: Connection,
    cells: Sequence[str],
    cwd: Path,
    environment: Mapping[str, str],
    names: Sequence[str],
    may_fail: Sequence[str],
) -> None:
    """Send the number of each cell as it starts, and then any error and the values of `names`."""
    _leave_the_command(cwd, environment)
    local_files.watch()
    raised = None
    for number, cell in enumerate(cells, 1):
        pipe.send(number)
        outcome = _shell.run_cell(cell, store_history=True)
        if not (outcome.success or cell in may_fail):
            error = outcome.error_before_exec or outcome.error_in_exec
            if not (isinstance(error, SystemExit) and not error.code):
                raised = number, type(error).__name__, str(error)
            break
    values = {name: plain(_shell.user_ns[name]) for name in names if name in _shell.user_ns}
    _shell.reset(new_session=False)  # which closes the files that the notebook left open
    pipe.send((raised, values))


def _leave_the_command(cwd: Path, environment: Mapping[str, str]) -> None:
    """Become as a kernel would be, and end if the command does."""

    def end_with(command: Any) -> None:
        command.join()
        kill_family(os.getpid())

    if os.name == "posix":
        os.setsid()
    threading.Thread(target=end_with, args=[multiprocessing.parent_process()], daemon=True).start()
    for stream in range(3):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment, MPLBACKEND="agg")
    sys.path[:] = [*_path, ""]
    sys.modules["__main__"] = _shell.user_module
    multiprocessing.set_start_method(None, force=True)  # for the notebook's own pools
    np.random.seed()  # or every fork would draw the same numbers


matplotlib.use("agg")
canvas.drawing = False
Explorer.show = lambda _: None  # type: ignore[assignment, method-assign]
_path, _main = list(sys.path), sys.modules["__main__"]
_shell = Shell.instance(config=Config({"HistoryManager": {"enabled": False}}))
sys.modules["__main__"] = _main
gc.freeze()  # or a fork's collector would copy every page
