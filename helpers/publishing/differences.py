"""What differs between two runs, in words: their settings, and then their results."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from helpers.errors import InputError
from helpers.paper.inputs import shown
from helpers.paper.record import find_record
from helpers.running.execute import Files
from helpers.text import about

NOISE = 1e-6  # a relative change below this is a solver's, and no result's
# The value at which a result changes its meaning, by a word in its key.
THRESHOLDS = {"r0": 1, "reproduction": 1, "ratio": 1, "growth": 0}
TRACE = 1e-12  # and a value this much smaller than the other run's is rounding error


@dataclass(frozen=True)
class Side:
    label: str
    saved: Mapping[str, Any]  # its results.json
    files: Files
    folder: Path = Path()

    @cached_property
    def glossary(self) -> Mapping[str, Any]:
        """Older runs of a user's paper stored none, but its record may lie near the folder."""
        if "glossary" in self.saved:
            return self.saved["glossary"]
        with suppress(InputError):
            paper = find_record(self.saved["notebook"], [self.folder.absolute()])
            return paper.glossary(self.saved["values"])
        return {"parameters": {}, "values": {}, "headline": []}


class Change(NamedTuple):
    name: str
    meaning: str
    a: str
    b: str
    size: str = ""  # such as "+18%"


def settings(a: Side, b: Side) -> list[Change]:
    """The parameters that differ, and any file of the same name whose content does."""
    meanings = a.glossary["parameters"] | b.glossary["parameters"]
    one, other = a.saved["parameters"], b.saved["parameters"]
    changes = [
        Change(name, meanings.get(name, ""), *(_setting(x.get(name), name) for x in (one, other)))
        for name in one | other
        if one.get(name) != other.get(name)
    ]
    one, other = ((side.saved["provenance"] or {}).get("inputs", {}) for side in (a, b))
    return changes + [
        Change(name, "the content of this file, as its SHA-256", one[name][:8], other[name][:8])
        for name in one
        if other.get(name, one[name]) != one[name]
    ]


def moved(a: Side, b: Side, beyond: float = NOISE) -> list[Change]:
    """First a result that crosses a threshold, then the headline, and then the printed claims."""
    one, other = a.saved["values"], b.saved["values"]
    meanings = a.glossary["values"] | b.glossary["values"]
    headline = list(dict.fromkeys([*a.glossary["headline"], *b.glossary["headline"]]))
    kinds = {row["id"]: row.get("kind", "check") for row in b.saved["claims"]}
    distances = {key: _distance(one[key], other[key]) for key in one if key in other}

    def rank(key: str) -> tuple[bool, int, int, float]:
        place = headline.index(key) if key in headline else len(headline)
        weight = {"check": 0, None: 0 if distances[key] == 3 else 1}.get(kinds.get(key), 2)
        return not _crossing(key, one[key], other[key]), place, weight, -distances[key]

    changes = []
    for key in sorted((key for key in distances if distances[key] > beyond), key=rank):
        before, after, size = _in_words(one[key], other[key])
        size = ", ".join(filter(None, [size, _crossing(key, one[key], other[key])]))
        changes.append(Change(key, meanings.get(key, key.replace("_", " ")), before, after, size))
    return changes


def _crossing(key: str, one: Any, other: Any) -> str:
    for threshold in (THRESHOLDS[word] for word in key.lower().split("_") if word in THRESHOLDS):
        if _is_number(one) and _is_number(other) and (one - threshold) * (other - threshold) < 0:
            return f"crosses {threshold}"
    return ""


def _setting(value: Any, name: str) -> str:
    if value is None:
        return "not set"
    return Path(value).name if name.endswith("_file") and isinstance(value, str) else shown(value)


def _is_number(value: Any) -> bool:
    return type(value) in (int, float)


def _distance(one: Any, other: Any) -> float:
    """Relative, from 0 to 2 for numbers. A result that appears counts 1, and a new verdict 3."""
    if isinstance(one, list) and isinstance(other, list) and len(one) == len(other):
        return max(map(_distance, one, other), default=0)
    if _is_number(one) and _is_number(other):
        return abs(one - other) / (max(abs(one), abs(other)) or 1)
    return 0 if one == other else 1 if None in (one, other) else 3


def _in_words(one: Any, other: Any) -> tuple[str, str, str]:
    """With as many digits as it takes to tell the two apart, and the size of the change."""
    if _is_number(one) and _is_number(other):  # a fit that ends on a bound of 0 leaves a trace
        one, other = (x if abs(x) > TRACE * max(abs(one), abs(other)) else 0 for x in (one, other))
    digits = next((n for n in range(3, 10) if _worded(one, n) != _worded(other, n)), 10)
    size = ""
    if _is_number(one) and _is_number(other) and one * other > 0:
        ratio = other / one
        percent = f"{'+' if ratio > 1 else ''}{about(100 * (ratio - 1), 2)}%"
        size = percent if abs(math.log2(ratio)) < 1 else f"×{about(ratio, 2)}"
    return _worded(one, digits), _worded(other, digits), size


def _worded(value: Any, digits: int) -> str:
    if isinstance(value, list):
        return "; ".join(_worded(cell, digits) for cell in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value:,}"
    return about(value, digits) if _is_number(value) else str(value or "none")
