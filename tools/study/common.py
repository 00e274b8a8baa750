"""What the parts of the study share."""

import hashlib
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import TypeVar

Task, Result = TypeVar("Task"), TypeVar("Result")
WORTH_A_POOL = 50  # fits


def in_parallel(function: Callable[[Task], Result], tasks: Sequence[Task]) -> list[Result]:
    if len(tasks) < WORTH_A_POOL:
        return list(map(function, tasks))
    with ProcessPoolExecutor() as pool:
        return list(pool.map(function, tasks, chunksize=8))


def source_line(cases: Path) -> str:
    return f"SHA-256 of the case file: {hashlib.sha256(cases.read_bytes()).hexdigest()}"
