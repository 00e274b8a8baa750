"""Model arguments as arrays, one scenario per element, checked against their ranges."""

import reprlib
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from helpers.errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Booleans: TypeAlias = NDArray[np.bool_]
Dates: TypeAlias = NDArray[np.datetime64]
Numbers: TypeAlias = float | Floats  # a float for one scenario, an array for many
# (*compartments, *parameters) -> the compartments' rates of change, for floats or for arrays
Rates: TypeAlias = Callable[..., tuple[Numbers, ...]]

# NumPy's units of time. Its months and years have no fixed length.
PER_DAY = {"W": 1 / 7, "D": 1, "h": 24, "m": 1440} | {
    unit: 86_400 * 1000.0**power
    for power, unit in enumerate(["s", "ms", "us", "ns", "ps", "fs", "as"])
}


def checked(
    name: str,
    value: object,
    low: float = 0,
    *,
    strict: bool = False,
    infinite: bool = False,
    days: bool = False,
) -> Floats:
    """`value` as floats, each at least `low` (above it if `strict`), finite unless `infinite`.

    If it counts `days`, it may hold time differences.
    """
    try:
        array = np.array(_numbers(name, value, days), dtype=float)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        shown = " ".join(reprlib.repr(value).split())
        raise InputError(f"{name} is {shown}, but must be a number or an array") from None
    valid = (array > low if strict else array >= low) & (infinite | np.isfinite(array))
    if not valid.all():
        allowed = f"{'' if infinite else 'finite and '}{'above' if strict else 'at least'} {low:g}"
        raise InputError(f"{name} is {array[~valid].flat[0]:g}, but must be {allowed}")
    return array[()]


def common_shape(**arrays: ArrayLike) -> tuple[int, ...]:
    shapes = {name: np.shape(array) for name, array in arrays.items() if np.ndim(array)}
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise InputError(f"these shapes do not broadcast together: {listed}") from None


def refuse_shuffled_labels(**arguments: Any) -> None:
    """Scenarios pair up by position, where a user of pandas may expect them to by label."""
    seen: dict[frozenset[object], tuple[str, list[object]]] = {}
    for name, value in arguments.items():
        if hasattr(value, "iloc"):
            labels = list(value.index)
            other, order = seen.setdefault(frozenset(labels), (name, labels))
            if labels != order and len(labels) == len(order):
                raise InputError(
                    f"{other} and {name} have the same labels in different orders: "
                    "call sort_index() on both, or to_numpy() to pair them by position"
                )


def _numbers(name: str, value: Any, days: bool) -> object:
    """`value` without all that NumPy would turn into floats of another meaning."""
    if type(value) in (float, int, np.float64):
        return value
    if isinstance(value, list | tuple):  # item by item, or [1 hour, 2] would become two hours
        return [_numbers(name, item, days) for item in value]
    if np.ma.isMaskedArray(value) and np.ma.is_masked(value):
        raise InputError(f"{name} has masked values: fill them in or leave them out")
    array = np.asarray(value)
    kind = array.dtype.kind
    if kind == "O" and (array.ndim or isinstance(value, np.ndarray)):
        return _numbers(name, array.tolist(), days)
    is_pandas_nat = isinstance(value, date) and value != value
    if value is None or is_pandas_nat or (kind in "mM" and np.isnat(array).any()):
        raise InputError(f"{name} has a missing value: fill it in or leave it out")
    if kind == "M" or isinstance(value, date):
        wanted = "count days: subtract the date of day 0" if days else "be a number"
        raise InputError(f"{name} holds a date, but must {wanted}")
    if kind == "m" or isinstance(value, timedelta):
        if not days:
            raise InputError(f"{name} holds a time difference, but must be a plain number")
        return _in_days(name, array) if kind == "m" else value / timedelta(days=1)
    if kind in "bV" or (kind == "c" and array.imag.any()):
        held = {"b": "True or False", "c": "a complex number", "V": "records"}[kind]
        raise InputError(f"{name} holds {held}, but must be a real number or an array of them")
    return array.real


def _in_days(name: str, differences: NDArray[np.timedelta64]) -> Floats:
    unit, multiple = np.datetime_data(differences.dtype)
    if unit not in PER_DAY:
        raise InputError(f"{name} is in a unit of no fixed length ({unit}): give it in days")
    return differences.astype(float) * multiple / PER_DAY[unit]
