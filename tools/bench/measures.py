"""How the benchmark measures time, memory and error, and how it words them."""

import subprocess
import sys
import time
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from helpers.text import about

Row = tuple[str, str, str]  # the work, what was measured, and the target
Work = Callable[[], object]


def timed(*works: Work, repeats: int = 5) -> np.ndarray:
    """The median seconds that each takes. They take turns, so a busy spell slows them all."""
    seconds = np.zeros((repeats, len(works)))
    for repeat, turn in np.ndindex(seconds.shape):
        started = time.perf_counter()
        works[turn]()
        seconds[repeat, turn] = time.perf_counter() - started
    return np.median(seconds, axis=0)


def race(ours: Work, baseline: Work, name: str, *, repeats: int = 5, scale: float = 1) -> str:
    """Our time, and our speed beside the named baseline's. We do `scale` times as much work."""
    seconds, theirs = timed(ours, baseline, repeats=repeats)
    return f"{duration(seconds)}, **{about(scale * theirs / seconds, 2)}×** the speed of {name}"


def duration(seconds: float) -> str:
    return f"{about(seconds, 2)} s" if seconds >= 1 else f"{about(1e3 * seconds, 2)} ms"


def median_and_slowest(seconds: Sequence[float]) -> str:
    return f"{duration(np.median(seconds))}; slowest {duration(max(seconds))}"


def worst_error(found: ArrayLike, exact: ArrayLike) -> str:
    return f"{np.max(np.abs(np.divide(found, exact) - 1)):.0e}"


def peak_memory(*arguments: object) -> str:
    """Of the largest process that a Python command starts, itself included."""
    # A small parent of its own, as a child starts out with the peak of the process it forks from.
    measure = (
        "import resource as r, subprocess as s, sys;"
        "s.run([sys.executable, *sys.argv[1:]], stdout=s.DEVNULL, check=True);"
        "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
    )
    unit = 1 if sys.platform == "darwin" else 1024
    return f"{int(python('-c', measure, *arguments)) * unit / 1e6:.0f} MB"


def python(*arguments: object) -> bytes:
    """What Python prints. If it fails, the benchmark ends with its output."""
    done = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True)
    if done.returncode:
        sys.exit((done.stdout + done.stderr).decode(errors="replace"))
    return done.stdout
