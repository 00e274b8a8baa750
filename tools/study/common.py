"""What the parts of the study share."""

import hashlib
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import TypeVar

import pandas as pd

Task, Result = TypeVar("Task"), TypeVar("Result")
WORTH_A_POOL = 50  # fits


def in_parallel(function: Callable[[Task], Result], tasks: Sequence[Task]) -> list[Result]:
    if len(tasks) < WORTH_A_POOL:
        return list(map(function, tasks))
    with ProcessPoolExecutor() as pool:
        return list(pool.map(function, tasks, chunksize=8))


def store(table: pd.DataFrame, source: str, out: Path) -> None:
    text = table.to_csv(index=False, float_format="%.4g", lineterminator="\n")
    out.write_bytes(f"# {source}\n{text}".encode())
    print(f"Wrote {out}")


def source_line(cases: Path) -> str:
    return f"SHA-256 of the case file: {hashlib.sha256(cases.read_bytes()).hexdigest()}"
