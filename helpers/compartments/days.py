"""Days as users give them, in numbers or dates, and as results are indexed by them."""

from typing import Any

import numpy as np
import pandas as pd

from helpers.errors import InputError
from helpers.models.arrays import Floats, checked

MOST_DAYS = 1_000_000  # rows of one run
DAY = pd.Timedelta(days=1)


class Calendar:
    """`origin` is the date of day 0, or None if days are only numbers."""

    def __init__(self, origin: Any = None) -> None:
        self.origin = None if origin is None else _dates("origin", origin)
        if origin is not None and not isinstance(self.origin, pd.Timestamp):
            raise InputError(f"origin is {origin!r}, but must be one date, such as '2014-05-01'")

    def numbers(self, what: str, given: Any) -> Floats:
        """The days since day 0, of one day or of several."""
        if (dates := _dates(what, given)) is None:
            return checked(what, given, days=True)
        if self.origin is None:
            raise InputError(f"{what} holds a date, so give the date of day 0, as origin=")
        days = np.asarray((dates - self.origin) / DAY)
        if (days < 0).any():
            raise InputError(f"{what} has {self.name(days.min())}, so give an earlier origin")
        return checked(what, days)

    def wanted(self, days: Any) -> Any:
        """Each whole day up to `days`, or else the days that it lists."""
        too_many = InputError(f"that is over {MOST_DAYS:,} days; list only the days that you want")
        if isinstance(days, range) and len(days) > MOST_DAYS:
            raise too_many
        if np.ndim(wanted := self.numbers("days", days)) == 0:
            if wanted > MOST_DAYS:
                raise too_many
            wanted = np.union1d(np.arange(float(wanted)), wanted)
        if wanted.ndim > 1 or not wanted.size or (np.diff(wanted) <= 0).any():
            raise InputError("days must be the last day, or a list of days in rising order")
        return wanted if (wanted % 1).any() or wanted[-1] > 2**53 else wanted.astype(int)

    def index(self, days: Floats, runs: int | None = None) -> pd.Index:
        index = pd.Index(days, name="day")
        if self.origin is not None:
            index = pd.DatetimeIndex(self.origin + pd.to_timedelta(days, "D"), name="date")
        if not runs:
            return index
        return pd.MultiIndex.from_product([pd.RangeIndex(runs, name="run"), index])

    def name(self, day: float) -> str:
        return f"day {day:g}" if self.origin is None else f"{self.origin + day * DAY:%Y-%m-%d}"


def _dates(what: str, given: Any) -> Any:
    """`given` as one or more dates, or None if it holds none."""
    several = pd.api.types.is_list_like(given)
    kind = pd.api.types.infer_dtype(given if several else [given])
    if kind == "period":
        raise InputError(f"{what} holds periods; give the date on which each one ends")
    if not kind.startswith("date") and not (kind == "string" and "-" in str(given).strip("-")):
        return None
    try:  # 01-05-2014 could be in January or in May, so only the ISO order is read
        dates = pd.DatetimeIndex(pd.to_datetime([*given] if several else [given], format="ISO8601"))
    except ValueError:
        raise InputError(f"{what} holds text that is no date; write it as 2014-05-31") from None
    return dates.tz_localize(None)[slice(None) if several else 0]
