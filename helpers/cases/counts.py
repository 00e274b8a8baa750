"""A series of cases, with its days counted from the date of an intervention."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd

from helpers.models.arrays import Values


def usual_step(days: Values) -> int:
    return int(np.bincount(np.diff(days).astype(int), minlength=2).argmax()) or 1


class Window(NamedTuple):
    days: Values
    counts: Values

    def new_by_week(self) -> Values:
        """The new cases of each run of seven days; empty if the window is shorter."""
        if len(self.days) < 2:
            return np.array([])
        totals = np.interp(np.arange(self.days[0], self.days[-1] + 1), *self)
        return totals[7:] - totals[:-7]


class RecentGrowth(NamedTuple):
    """The `new` cases of the `span` days up to `day`, and those of the span before.

    The span is a week where the series allows, so that the rhythm of weekdays cancels.
    """

    day: int
    span: int
    earlier: float
    new: float

    @classmethod
    def of(cls, total: Callable[[int], float], day: int, span: int) -> "RecentGrowth":
        first, middle, last = (total(day - back * span) for back in (2, 1, 0))
        return cls(day, span, max(middle - first, 0), max(last - middle, 0))

    @property
    def rate(self) -> float:
        """Of growth, per day. Half a case is added, so that a span with none still gives one."""
        return np.log((self.new + 0.5) / (self.earlier + 0.5)) / self.span

    @property
    def wave(self) -> float:
        """The total that one wave would have reached, growing at this pace from its start."""
        return self.new**2 / (self.new - self.earlier) if self.new > self.earlier else np.inf


class Counts:
    def __init__(self, series: pd.Series, day_zero: date) -> None:
        self.series, self.day_zero = series, day_zero
        self.days: Values = (series.index - pd.Timestamp(day_zero)).days.to_numpy()
        self.counts: Values = series.to_numpy()

    def between(self, first: float, last: float) -> Window:
        """The reports from day `first` to day `last`, both included."""
        inside = (first <= self.days) & (self.days <= last)
        return Window(self.days[inside], self.counts[inside])

    def on(self, day: float) -> float:
        """The count on a day: NaN outside the series, interpolated on a log scale in a gap."""
        if day in self.days:
            return float(self.counts[self.days == day][0])
        return float(np.expm1(np.interp(day, self.days, np.log1p(self.counts), np.nan, np.nan)))

    @property
    def step(self) -> int:
        """The usual number of days between reports: 1, or 7 for weekly counts."""
        return usual_step(self.days)

    def pace(self, day: int) -> RecentGrowth:
        """Of the new cases up to the last report on or before `day`."""
        last = int(self.days[self.days <= day][-1])
        return RecentGrowth.of(
            self.on, last, max(min(max(7, self.step), (last - self.days[0]) // 2), 1)
        )

    def date(self, day: float) -> date:
        return self.day_zero + timedelta(int(day))

    def dates(self, days: Values) -> Values:
        return np.datetime64(self.day_zero) + np.asarray(days).astype(int)
