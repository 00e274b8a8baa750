"""Cells run with no kernel, each time in a fork of a process that has done the imports.

So a run costs neither a kernel nor the imports, and whatever it does to its process ends with it.
"""

import multiprocessing
import os
import sys
import tempfile
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from helpers.errors import InputError, RunError
from helpers.running.failures import (
    DIED,
    ONE_THREAD,
    Setting,
    cell_name,
    failure,
    kill_family,
    watched,
)

SHELL = "helpers.running.shell"  # which only the fork server and its forks may import
# With the safe path, a helpers.py in the user's folder cannot replace the package.
ENVIRONMENT = ONE_THREAD | {"PYTHONSAFEPATH": "1"}
LONGEST_FOLDER = 70  # letters in the temporary folder's path, which must leave room for a socket
_starting = threading.Lock()


def start_method() -> str:
    """Windows has no fork, and on macOS it is unsafe once NumPy or Matplotlib is loaded."""
    fits = len(os.fsencode(tempfile.gettempdir())) <= LONGEST_FOLDER
    return "forkserver" if fits and sys.platform not in ("win32", "darwin") else "spawn"


def run(
    cells: Sequence[str], setting: Setting, names: Sequence[str] = (), may_fail: Sequence[str] = ()
) -> dict[str, Any]:
    """Run the cells in a process of their own, and give the values of `names` at the end."""
    context: Any = multiprocessing.get_context(start_method())
    ours, theirs = context.Pipe(duplex=False)
    environment = os.environ | ONE_THREAD | dict(setting.environment)
    job = theirs, cells, setting.cwd, environment, names, may_fail
    with _starting, theirs:
        process = context.Process(target=_serve, args=job)
        multiprocessing.current_process().daemon = False  # or a Dask worker could have no child
        context.set_forkserver_preload([SHELL])
        with _inherited(ENVIRONMENT):
            process.start()
    cell = ""
    try:
        with ours, watched(setting, lambda: cell, lambda: kill_family(process.pid)):
            while isinstance(message := _received(ours, process), int):
                cell = cell_name(message, cells[message - 1])
    finally:
        kill_family(process.pid)
        process.join()
    raised, values = message
    if raised:
        raise failure(*raised)
    return values


def evaluate(cells: Sequence[str], names: Sequence[str]) -> dict[str, Any]:
    """The values of parameters that a notebook's first cells compute."""
    try:
        return run(cells, Setting(Path.cwd()), names)
    except RunError as error:
        raise InputError(f"cannot work out the notebook's parameters: {error}") from None


@contextmanager
def _inherited(variables: Mapping[str, str]) -> Iterator[None]:
    """A fork server takes its environment from this process, and cannot be given another."""
    before = {name: os.environ[name] for name in variables if name in os.environ}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables.keys() - before.keys():
            del os.environ[name]
        os.environ.update(before)


def _received(pipe: Connection, process: Any) -> Any:
    """The number of each cell as it starts, and then the outcome."""
    try:
        while not pipe.poll(0.1):
            if not process.is_alive() and not pipe.poll():  # a child of its may hold the pipe open
                raise EOFError
        return pipe.recv()
    except EOFError:
        raise RunError(DIED) from None


def _serve(*job: Any) -> None:
    from helpers.running import shell

    shell.run(*job)
