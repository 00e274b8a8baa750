"""A series of cases, with its days counted from the date of an intervention."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from helpers.cases.periods import periods_of, reports
from helpers.models.arrays import Dates, Floats, Integers

LONGEST_FILLED = 14  # unknown days in a row whose cases are still estimated


class Window(NamedTuple):
    """The reports of a run of days. It unpacks as `days, counts`.

    Attributes
    ----------
    days : array of int
        Days since day 0.
    counts : array of float
        Cumulative cases at the end of each of those days.
    """

    days: Integers
    counts: Floats


class RecentGrowth(NamedTuple):
    """The new cases of two successive spans of time, and the growth between them."""

    day: int  # the last of the later span
    span: int  # the days in each: a week where the series allows, so that weekday effects cancel
    earlier: float
    new: float

    @classmethod
    def of(cls, total: Callable[[int], float], day: int, span: int) -> "RecentGrowth":
        """From a function that gives the cumulative cases on a day."""
        first, middle, last = (total(day - back * span) for back in (2, 1, 0))
        return cls(day, span, max(middle - first, 0), max(last - middle, 0))

    @property
    def rate(self) -> float:
        """The growth rate per day. Half a case is added, so that a span with none has one."""
        return float(np.log((self.new + 0.5) / (self.earlier + 0.5)) / self.span)

    @property
    def wave(self) -> float:
        """The total that one wave would have reached, had it always grown at this rate."""
        return self.new**2 / (self.new - self.earlier) if self.new > self.earlier else np.inf


class Counts:
    """Cumulative cases by day, as the fits to running totals take them.

    `series` comes from `read_cases`. Days are numbered from `day_zero`, usually the intervention.

    Attributes
    ----------
    days : array of int
        For each report, the last day that its total includes: a week dated by its start counts
        at its end.
    counts : array of float
        The totals. Where up to 14 days in a row have unknown counts, their cases are interpolated
        from the reports on either side, and added.
    caveats : list of str
        A sentence on such days, if there are any.
    """

    def __init__(self, series: pd.Series, day_zero: date) -> None:
        self.series, self.day_zero = series, day_zero
        self.days = self._numbered(periods_of(series)["last"])
        self.counts: Floats = series.to_numpy()
        self.caveats: list[str] = []
        self._fill_unknown_days()

    def between(self, first: float, last: float) -> Window:
        """The reports from one day to another, both included."""
        inside = (first <= self.days) & (self.days <= last)
        return Window(self.days[inside], self.counts[inside])

    def on(self, day: float) -> float:
        """The total on a day: interpolated on a log scale, and NaN outside the series."""
        if day in self.days:
            return float(self.counts[self.days == day][0])
        return float(np.expm1(np.interp(day, self.days, np.log1p(self.counts), np.nan, np.nan)))

    @property
    def step(self) -> int:
        """The commonest number of days between reports: 1, or 7 for weekly counts."""
        return int(np.bincount(np.diff(self.days), minlength=2).argmax()) or 1

    def pace(self, day: int) -> RecentGrowth:
        """The growth of new cases from one week to the next, up to the last report by `day`.

        The spans are shorter if the series is short, and longer if reports are rarer.
        """
        last = int(self.days[self.days <= day][-1])
        span = min(max(7, self.step), (last - int(self.days[0])) // 2)
        return RecentGrowth.of(self.on, last, max(span, 1))

    def date(self, day: float) -> date:
        """The date of a day's number."""
        return self.day_zero + timedelta(int(day))

    def dates(self, days: ArrayLike) -> Dates:
        """The dates of several."""
        return np.datetime64(self.day_zero) + np.asarray(days).astype(int)

    def _numbered(self, dates: pd.Series) -> Integers:
        return (dates - pd.Timestamp(self.day_zero)).dt.days.to_numpy(int)

    def _fill_unknown_days(self) -> None:
        """A total that lacks some days' cases would read as an epidemic that paused."""
        known = reports(self.series)
        first, last = self._numbered(known["first"]), self._numbered(known["last"])
        gaps = np.flatnonzero(first[1:] > last[:-1] + 1)
        if not len(gaps):
            return
        lengths = first[gaps + 1] - last[gaps] - 1
        per_day = np.log1p(known["cases"].clip(lower=0).to_numpy() / (last - first + 1))
        added = np.zeros(len(self.days))
        for i in gaps[lengths <= LONGEST_FILLED]:
            unknown = np.arange(last[i] + 1, first[i + 1])
            cases = np.expm1(np.interp(unknown, (first + last) / 2, per_day)).cumsum()
            # Some of those days may have the counts of some places, which the estimate replaces.
            inside = np.isin(self.days, unknown)
            before = self.on(last[i])
            counted = self.counts[inside].max(initial=before) - before
            missing = max(cases[-1] - counted, 0)
            added += np.interp(self.days, unknown, cases / (cases[-1] or 1), 0, 1) * missing
        if added.any():
            self.counts = self.counts + added.round()
        but = f", but none for gaps of over {LONGEST_FILLED} days"
        self.caveats.append(
            f"The counts of {lengths.sum():,} day(s) are unknown, the last on "
            f"{self.date(first[gaps[-1] + 1] - 1)}. This fit needs running totals, so "
            f"{added[-1]:,.0f} cases were interpolated from the reports around them"
            f"{but if lengths.max() > LONGEST_FILLED else ''}."
        )
