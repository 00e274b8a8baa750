"""Which of a rebuild's files say what the stored ones say, but for a processor's late digits."""

import io
import json
import math
import re
from collections.abc import Collection, Mapping
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from helpers.paper.results import RESULTS
from helpers.running.drawings import same_png, same_svg

# An optimiser stops where the misfit is flat, which leaves its last digits to the processor.
TOLERANCE = 1e-3


def comparable(names: Collection[str]) -> set[str]:
    """results.json and the figures. The other files, such as pages, are always written."""
    figures = {Path(name).stem for name in names if name.endswith(".svg")}
    return {name for name in names if name == RESULTS or Path(name).stem in figures}


def unchanged(folder: Path, files: Mapping[str, bytes]) -> dict[str, bytes]:
    """The files in `folder` that agree with these new ones, and so can stay as they are."""
    stored = (folder / name for name in comparable(files))
    old = {path.name: path.read_bytes() for path in stored if path.is_file()}

    def agrees(name: str) -> bool:
        if not _agrees(old, files, name):
            return False
        return name.endswith((".png", ".svg")) or _frame(old[name]) == _frame(files[name])

    kept = [name for name in old if old[name] == files[name]]
    kept += filter(agrees, [RESULTS])
    for figure in (Path(name).stem for name in files if name.endswith(".svg")):
        kept += takewhile(agrees, (f"{figure}.{kind}" for kind in ("csv", "svg", "png")))
    return {name: old[name] for name in kept}


def _frame(content: bytes) -> bytes:
    """A text without its numbers and its libraries' versions: the words, order and encoding."""
    return re.sub(rb'(?s)"python": .*?"inputs"|-?\d[\d.]*(e[-+]?\d+)?', b"", content).strip()


def same_figure(name: str, old: Mapping[str, bytes], new: Mapping[str, bytes]) -> bool:
    """In its table and in its picture, as the table lacks whatever was drawn without a label."""
    shared = [kind for kind in ("csv", "svg") if all(f.get(f"{name}.{kind}") for f in (old, new))]
    kinds = shared if "svg" in shared else [*shared, "png"]
    return all(_agrees(old, new, f"{name}.{kind}") for kind in kinds)


def _agrees(old: Mapping[str, bytes], new: Mapping[str, bytes], name: str) -> bool:
    same = {".json": _same_results, ".csv": _same_series, ".svg": same_svg, ".png": same_png}
    try:
        return old[name] == new[name] or same[Path(name).suffix](old[name], new[name])
    except (KeyError, ValueError, TypeError, SyntaxError, OSError):  # it is missing, or damaged
        return False


def _same_results(old: bytes, new: bytes) -> bool:
    """Other libraries may give the same results. The stored file then names those that made it."""
    both = json.loads(old), json.loads(new)
    for saved in both:
        saved["provenance"] |= {"python": None, "packages": None}
    return _same_value(*both)


def _same_value(old: Any, new: Any) -> bool:
    if isinstance(old, dict) and isinstance(new, dict):
        return old.keys() == new.keys() and all(_same_value(old[key], new[key]) for key in old)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(_same_value, old, new))
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=TOLERANCE, abs_tol=1e-9)
    return old == new


def _same_series(old: bytes, new: bytes) -> bool:
    """A value near zero is measured against the typical size of its series."""
    before, now = (pd.read_csv(io.BytesIO(content), dtype=str) for content in (old, new))
    if not before[["panel", "series"]].equals(now[["panel", "series"]]):
        return False
    for axis in "xy":
        a, b = (pd.to_numeric(table[axis], errors="coerce") for table in (before, now))
        typical = a.abs().groupby([before.panel, before.series]).transform("median")
        close = (a - b).abs() <= TOLERANCE * np.fmax(a.abs(), typical)
        if not (close | (before[axis] == now[axis])).all():
            return False
    return True
