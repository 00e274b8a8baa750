"""Which of a rebuild's files say what the stored ones say, but for a processor's late digits."""

import io
import json
import math
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pandas as pd

from helpers.paper.results import RESULTS

# An optimiser stops where the misfit is flat, which leaves its last digits to the processor.
TOLERANCE = 1e-3
POINTS = 0.5  # by which a mark in a figure may move
GEOMETRY = "d", "x", "y", "width", "height", "transform"
NUMBER = re.compile(r"-?\d+\.?\d*(?:e[-+]?\d+)?")


def comparable(names: Collection[str]) -> set[str]:
    """results.json and the figures. The other files, such as pages, are always written."""
    figures = {Path(name).stem for name in names if name.endswith(".svg")}
    return {name for name in names if name == RESULTS or Path(name).stem in figures}


def unchanged(folder: Path, files: Mapping[str, bytes]) -> dict[str, bytes]:
    """The files in `folder` that agree with these new ones, and so can stay as they are."""
    stored = (folder / name for name in comparable(files))
    old = {path.name: path.read_bytes() for path in stored if path.is_file()}

    def agrees(name: str) -> bool:
        if name not in old:
            return False
        same = {".json": _same_results, ".csv": _same_series, ".svg": _same_drawing}
        try:
            return old[name] == files[name] or same[Path(name).suffix](old[name], files[name])
        except (KeyError, ValueError, ElementTree.ParseError):  # it is damaged, or of another kind
            return False

    kept = [name for name in old if old[name] == files[name]] + [RESULTS] * agrees(RESULTS)
    for figure in (Path(name).stem for name in files if name.endswith(".svg")):
        series, drawing, picture = (f"{figure}.{kind}" for kind in ("csv", "svg", "png"))
        if agrees(series):
            kept.append(series)
            if agrees(drawing):
                kept += [drawing, picture] if old.get(picture, b"")[-8:-4] == b"IEND" else [drawing]
    return {name: old[name] for name in kept}


def _same_results(old: bytes, new: bytes) -> bool:
    return _same_value(json.loads(old), json.loads(new))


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


def _same_drawing(old: bytes, new: bytes) -> bool:
    """The same words and styles, in the same places."""
    (looks, places), (new_looks, new_places) = _marks(old), _marks(new)
    return looks == new_looks and np.allclose(places, new_places, rtol=0, atol=POINTS)


def _marks(svg: bytes) -> tuple[list[object], list[float]]:
    looks: list[object] = []
    places: list[float] = []
    for element in ElementTree.fromstring(svg).iter():
        looks.append((element.tag, element.text, element.get("style")))
        for attribute in GEOMETRY:
            numbers = [float(number) for number in NUMBER.findall(element.get(attribute, ""))]
            if attribute == "d" and numbers:  # late digits decide which vertices a path drops
                numbers = [end(numbers[axis::2]) for axis in (0, 1) for end in (min, max)]
            places += numbers
    return looks, places
