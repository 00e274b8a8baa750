"""How the benchmark measures time and memory."""

import subprocess
import sys
import time
from collections.abc import Callable
from statistics import median
from typing import Any

Row = tuple[str, str, str]  # the work, what was measured, and the target


def timed(work: Callable[[], Any], repeats: int = 3) -> tuple[float, Any]:
    """The median of the seconds taken, and the result."""
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - started)
    return median(seconds), result


def peak_megabytes(*arguments: str) -> float:
    """The memory of the largest process that a Python command starts, itself included."""
    # A small parent of its own, as a child starts out with the peak of the process it forks from.
    measure = (
        "import resource as r, subprocess as s, sys;"
        "s.run([sys.executable, *sys.argv[1:]], stdout=s.DEVNULL, check=True);"
        "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
    )
    peak = int(subprocess.check_output([sys.executable, "-c", measure, *arguments]))
    return peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def python(*arguments: object) -> None:
    """Run Python quietly, and end the benchmark with its output if it fails."""
    done = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True)
    if done.returncode:
        sys.exit((done.stdout + done.stderr).decode(errors="replace"))
