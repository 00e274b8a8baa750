"""A parameter's value: its conversion from the text that YAML and -p deliver, and its range.

The type is the one in the paper's record, or else the annotation's, or else the default's.
"""

import ast
import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from os import PathLike
from pathlib import Path
from typing import Any

from helpers.errors import InputError

NOTHING = {"", "None", "none", "null", "~"}
TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class Allowed:
    """A parameter's entry in a record, under `[parameters]`."""

    type: str = ""  # as in an annotation: "int", "date", "list[float]"; "float" if it has a range
    low: float = -math.inf
    high: float = math.inf
    unit: str = ""
    most: int = 0  # items in a list, which must then have at least one
    choices: Collection[str] = ()
    local: bool = False  # the default belongs to the paper's own place, and not to a user's counts

    @property
    def annotation(self) -> str:
        return self.type or ("str" if self.choices else "float" if self.range else "")

    @property
    def range(self) -> str:
        low, high = math.isfinite(self.low), math.isfinite(self.high)
        if low and high:
            return f"from {self.low:g} to {self.high:g}"
        return f"of at least {self.low:g}" if low else f"of at most {self.high:g}" if high else ""

    def wording(self, kind: str = "") -> str:
        """What a value must be, for a message. `kind` is a key of `TYPES`."""
        if self.choices:
            *first, last = map(repr, self.choices)
            return " or ".join(filter(None, [", ".join(first), last]))
        kind = kind or next(iter(kinds_in(self.annotation)), "")
        what = TYPES[kind][1] if kind else ""
        if kind in ("list", "tuple") and (self.most or self.range):
            what = f"a list of 1 to {self.most} numbers" if self.most else "a list of numbers"
        return " ".join(filter(None, [what, self.range, self.unit]))


def _truth(value: Any) -> bool:
    return TRUTHS[str(value).lower()]


def _number(value: Any) -> float:
    if isinstance(value, bool):
        raise TypeError
    return float(value)


def _whole(value: Any) -> int:
    if isinstance(value, str) and value.lstrip("+-").isdigit():
        return int(value)
    if not _number(value).is_integer():
        raise ValueError
    return int(float(value))


def _text(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | PathLike):
        raise TypeError
    return str(value)


def _moment(value: Any) -> datetime:
    return datetime.fromisoformat(str(value).strip().replace("/", "-"))


def _mapping(value: Any) -> dict[Any, Any]:
    if not isinstance(mapping := _guessed(value), dict):
        raise TypeError
    return mapping


def _filter(value: Any) -> str | dict[str, Any]:
    if not isinstance(value, Mapping):
        return _text(value)
    return {
        str(column): list(map(str, wanted)) if isinstance(wanted, list | tuple) else str(wanted)
        for column, wanted in value.items()
    }


# Each type's converter, which raises for a value that it cannot take, and its name in a message
TYPES: dict[str, tuple[Callable[[Any], Any], str]] = {
    "bool": (_truth, "true or false"),
    "int": (_whole, "a whole number"),
    "float": (_number, "a number"),
    "str": (_text, "text (in YAML, put quotes around it)"),
    "path": (lambda value: Path(_text(value)), "a path"),
    "datetime": (_moment, "a date and time, written year first"),
    "date": (lambda value: _moment(value).date(), "a date written year first, such as 2020-03-15"),
    "list": (list, "a list, such as 1,2,3"),
    "tuple": (tuple, "a list, such as 1,2,3"),
    "dict": (_mapping, "a mapping, such as {'a': 1}"),
    "filter": (_filter, "pairs of column and value, such as state=Texas,sex=F"),
}
ANYTHING, TEXT = Allowed(), Allowed("str")


def kinds_in(annotation: str) -> list[str]:
    return [word for word in re.findall(r"\w+", annotation.lower()) if word in TYPES]


def converted(
    name: str, given: Any, default: Any, allowed: Allowed = ANYTHING, annotation: str = ""
) -> Any:
    """`given` as a value of the parameter's type, within what is `allowed`."""
    words = given if isinstance(given, str) else None
    if (given is None or words in NOTHING) and default is None:
        return None
    if words == "None" and not allowed.annotation:
        return None
    annotation = allowed.annotation or annotation
    if not (kinds := kinds_in(annotation) or _kinds_of(default)):
        return _guessed(given)
    for kind in kinds[:1] if kinds[0] in ("list", "tuple") else kinds:
        with suppress(KeyError, TypeError, ValueError, OverflowError):
            value = given
            if kind in ("list", "tuple"):
                first = default[0] if isinstance(default, list | tuple) and default else None
                inner = annotation.partition("[")[2]
                items = _items(given, numeric="float" in inner)
                value = [converted(name, item, first, annotation=inner) for item in items]
            return _within(TYPES[kind][0](value), allowed)
    grouped = isinstance(given, tuple) and all(type(part) is int for part in given)
    advice = "; Python takes no comma within a number, so write 120000 or 2.5" if grouped else ""
    raise InputError(f"{name} is {given!r}, but must be {allowed.wording(kind)}{advice}")


def _kinds_of(default: Any) -> list[str]:
    ancestors = [parent.__name__.lower() for parent in type(default).__mro__]
    kinds = [kind for kind in ancestors if kind in TYPES][:1]
    return [*kinds, "float"] if kinds == ["int"] else kinds  # 100 does not rule out 2.5


def _within(value: Any, allowed: Allowed) -> Any:
    items = value if isinstance(value, list | tuple) else [value]
    if allowed.choices:
        return {choice.lower(): choice for choice in allowed.choices}[value.lower()]
    if (
        (allowed.most and not 1 <= len(items) <= allowed.most)
        or (allowed.range and not all(allowed.low <= item <= allowed.high for item in items))
        or (allowed.type == "date" and not 1700 <= value.year <= 2200)  # pandas holds no others
    ):
        raise ValueError
    return value


def _items(given: Any, *, numeric: bool) -> list[Any]:
    if not isinstance(given, str):
        return list(given) if isinstance(given, Iterable) else [given]
    if isinstance(parsed := _guessed(given), list):
        return [str(item) for item in parsed]
    items = re.split(r"[,\s]" if numeric else ",", given.strip("[]() "))
    return [item.strip() for item in items if item.strip()]


def _guessed(given: Any) -> Any:
    """For a parameter of no known type: a Python literal if it is one, and otherwise the text."""
    if isinstance(given, list):
        return [_guessed(item) for item in given]
    if isinstance(given, dict):
        return {key: _guessed(item) for key, item in given.items()}
    if not isinstance(given, str):
        return given
    try:
        parsed = ast.literal_eval(given)
    except (ValueError, SyntaxError, TypeError):
        return {"true": True, "false": False}.get(given, given)
    return parsed if isinstance(parsed, int | float | list | dict | None) else given
