"""Where a run happens, and how it ends early: it fails, is late, or is no longer wanted."""

import math
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from helpers.errors import RunError
from helpers.storage.lock import WriteError
from helpers.terminal import remark

ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], "1")  # runs share cores
SLOW_SECONDS = 30  # after which the progress names the cell that is running
DIED = "the kernel stopped: its process died"

Unwanted = Callable[[], bool]


class Setting(NamedTuple):
    cwd: Path
    environment: Mapping[str, str] = {}
    unwanted: Unwanted = lambda: False
    timeout: float | None = None  # seconds, from the start of the first cell
    extensions: Sequence[str] = ()  # of IPython, for a kernel
    name: str = "the notebook"


def cell_name(number: int, source: str) -> str:
    """By its number, and by its first line."""
    first_line = source.strip().partition("\n")[0][:60]
    return f"cell {number} (“{first_line}”)" if first_line else f"cell {number}"


def failure(cell: int, kind: str, message: str) -> Exception:
    """The error for what a cell raised."""
    message = " ".join(message.split())
    if kind == WriteError.__name__:
        return WriteError(message)  # no fault of this run's, and the next would meet it too
    return RunError(message if kind == "InputError" else f"cell {cell} raised {kind}: {message}")


def kill_family(pid: int) -> None:
    """A run has a session of its own, so Ctrl-C reaches neither it nor what it has started."""
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        for member in *process.children(recursive=True), process:
            with suppress(psutil.Error):
                member.kill()
    if os.name == "posix":  # which finds the children whose parent has gone
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)


@contextmanager
def watched(
    setting: Setting, running: Callable[[], str], kill: Callable[[], None]
) -> Iterator[None]:
    """Call `kill` once the run is unwanted or late, and go on: its process may be yet to start.

    `running` gives the name of the current cell, and nothing before the first.
    """
    over, late = threading.Event(), list[str]()

    def watch() -> None:
        cell, deadline, slow = "", math.inf, math.inf
        while not over.wait(0.05):
            now = time.monotonic()
            if (current := running()) != cell:
                deadline = deadline if cell else now + (setting.timeout or math.inf)
                cell, slow = current, now + SLOW_SECONDS
            if now > slow and not setting.timeout:
                slow, advice = math.inf, "Ctrl-C stops it, and --timeout SECONDS sets a limit"
                stuck = f"{setting.name} has been in {cell} for {SLOW_SECONDS} s"
                remark("note", [f"{stuck}. {advice}."])
            if now > deadline:
                late.append(cell)
            if late or setting.unwanted():
                kill()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    except RunError:
        if late:
            stopped = f"it was stopped after {setting.timeout:g} s, the --timeout"
            raise RunError(f"{stopped}, in {late[0]}") from None
        raise
    finally:
        over.set()
        watcher.join()
