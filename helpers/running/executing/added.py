"""The type of a parameter that a user added to a copy: its annotation's, or its default's."""

import ast
import re
from datetime import date, datetime
from pathlib import Path
from typing import Any

from helpers.errors import InputError
from helpers.paper.parameters import NOTHING

TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
TYPES: dict[type, str] = {  # a subclass stands before its parent
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    str: "text",
    Path: "a path",
    datetime: "a date and time, written year first",
    date: "a date written year first",
    list: "a list, such as 1,2,3",
    tuple: "a list, such as 1,2,3",
    dict: "a mapping, such as {'a': 1}",
}


def typed(name: str, given: Any, default: Any, annotation: str) -> Any:
    """`given` is text from -p, or the text, lists and mappings of a YAML file."""
    named = {kind.__name__.lower(): kind for kind in TYPES}
    kinds = [named[word] for word in re.findall(r"\w+", annotation.lower()) if word in named]
    if given == "None" or (default is None and isinstance(given, str) and given in NOTHING):
        return None
    if not kinds:
        kinds = [kind for kind in TYPES if isinstance(default, kind)][:1]
        kinds += [float] * (kinds == [int])  # a default of 100 does not rule out 2.5
    if kinds[:1] in ([list], [tuple]):
        first = default[0] if isinstance(default, list | tuple) and default else None
        inner = annotation.partition("[")[2]
        return kinds[0](typed(name, item, first, inner) for item in _items(given))
    for kind in kinds:
        try:
            return _converted(given, kind)
        except (KeyError, TypeError, ValueError, OverflowError):
            continue
    if kinds:
        raise InputError(f"{name} is {given!r}, but must be {TYPES[kinds[-1]]}")
    return _guessed(given)


def _converted(given: Any, kind: Any) -> Any:
    if kind in (dict, list, tuple):
        value = _guessed(given)
        if not isinstance(value, kind):
            raise TypeError
        return value
    if not isinstance(given, str):
        raise TypeError
    if kind is bool:
        return TRUTHS[given.lower()]
    if kind is int and not given.lstrip("+-").isdigit():
        if not float(given).is_integer():
            raise ValueError
        return int(float(given))
    if issubclass(kind, date):
        return kind.fromisoformat(given)
    return kind(given)


def _items(given: Any) -> list[Any]:
    if not isinstance(given, str):
        return given if isinstance(given, list) else [given]
    if isinstance(parsed := _guessed(given), list | tuple):
        return [str(item) for item in parsed]
    return [item.strip() for item in given.strip("[]() ").split(",") if item.strip()]


def _guessed(given: Any) -> Any:
    if isinstance(given, list):
        return [_guessed(item) for item in given]
    if isinstance(given, dict):
        return {key: _guessed(item) for key, item in given.items()}
    try:
        parsed = ast.literal_eval(given)
    except (ValueError, SyntaxError, TypeError):
        return {"true": True, "false": False}.get(given, given)
    return parsed if isinstance(parsed, int | float | list | dict | None) else given
