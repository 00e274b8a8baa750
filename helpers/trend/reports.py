"""Cumulative counts as reports of new cases, each with the days that it covers."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from helpers.models.arrays import Values

WEEK = 7
BACKLOG = 3  # times the busiest day within a week of it
CHANCE = 10  # cases: a surplus or a shortfall below this may be luck
SUDDEN_END = 100  # cases in a week, after which silence is no real end


class Reports(NamedTuple):
    """Report i holds the `cases` of days `first[i]` to `last[i]`. Day 0 is `dates[0]`."""

    dates: pd.DatetimeIndex
    first: Values
    last: Values
    cases: Values

    @property
    def spans(self) -> Values:
        return self.last - self.first + 1

    @property
    def per_day(self) -> Values:
        return self.cases / self.spans

    @property
    def middles(self) -> Values:
        """The date on which to draw each report."""
        return self.dates[self.last - self.spans // 2].to_numpy()

    def only(self, kept: Values) -> "Reports":
        return Reports(self.dates, self.first[kept], self.last[kept], self.cases[kept])

    def totals(self, daily: Values) -> Values:
        """What each report would hold, given a row of `daily` cases for each day."""
        days = np.arange(len(self.dates))
        return ((self.first[:, None] <= days) & (days <= self.last[:, None])) @ daily


def as_published(totals: pd.Series) -> Reports:
    """The differences between successive totals, negative ones included."""
    days = (totals.index - totals.index[0]).days.to_numpy()
    dates = pd.date_range(totals.index[0], totals.index[-1])[1:]
    return Reports(dates, days[:-1], days[1:] - 1, np.diff(totals.to_numpy(float)))


def tidied(published: Reports) -> tuple[Reports, list[str], list[str]]:
    """The reports that say how cases moved; notes on the rest; and doubts about the last days."""
    reports = _joined(published)
    notes: list[str] = []
    doubts: list[str] = []

    def named(which: Values) -> str:
        days = [f"{day.day} {day:%B %Y}" for day in reports.dates[reports.last[which]]]
        return ", ".join(days[:3]) + (f" and {len(days) - 3} more" if len(days) > 3 else "")

    if (falls := reports.cases < 0).any():
        notes.append(f"Left out as a correction, since the total falls: {named(falls)}.")
        reports = reports.only(~falls)
    if silent := _days_unreported(reports):
        since = reports.dates[reports.first[-1]]
        (doubts if silent > WEEK else notes).append(
            f"From {since.day} {since:%B %Y} on, no case is reported, which is too sudden to be "
            "real. Those days are taken as not yet reported."
        )
        reports = reports.only(slice(-1))

    if (backlogs := _backlogs(reports)).any():
        notes.append(f"Left out as a backlog, far above the reports around it: {named(backlogs)}.")
    if backlogs[-1:].any() or _jumps(reports):
        doubts.append(
            f"The last report, of {named([-1])}, is over {BACKLOG} times the recent level. "
            + (
                "It is left out as a backlog. If it is a real surge, the answer is too hopeful."
                if backlogs[-1]
                else "It is taken as real. If it is a backlog, the answer is too gloomy."
            )
        )
    return reports.only(~backlogs), notes, doubts


def _joined(reports: Reports) -> Reports:
    """A day with no case joins the next report, as a weekend joins its Monday."""
    ends = reports.cases != 0
    ends[-1:] = True
    last = reports.last[ends]
    return Reports(reports.dates, np.append(0, last + 1)[:-1], last, reports.cases[ends])


def _days_unreported(reports: Reports) -> int:
    """The length of a closing run of zeros, if the week before it makes that run incredible."""
    if len(reports.cases) < 2 or reports.cases[-1]:
        return 0
    silent, before = int(reports.spans[-1]), reports.only(slice(-1))
    week = before.only(before.last > before.last[-1] - WEEK)
    usual = np.median(week.per_day)
    missing = usual * min(silent, WEEK)
    return silent if missing > (CHANCE if silent < WEEK else SUDDEN_END) else 0


def _backlogs(reports: Reports) -> Values:
    """Which reports tower over their neighbours, where these are enough to judge by."""
    order = np.arange(len(reports.cases))
    apart, days_apart = abs(order - order[:, None]), abs(reports.last - reports.last[:, None])
    near = ((days_apart <= WEEK) | (apart == 1)) & (apart > 0)

    def towering(over: Values) -> Values:
        busiest = np.max(over * reports.per_day, axis=1, initial=0)
        return reports.cases > BACKLOG * busiest * reports.spans + CHANCE

    # Two backlogs in one week must not hide each other. A week apart, they are a weekday's habit.
    rival = (near * reports.per_day).argsort(axis=1)[:, -1:] == order
    many = near.sum(axis=1) >= 4
    suspects = towering(near & (~rival | (days_apart == WEEK))) & many
    inside = (order > 0) & (order < len(order) - 1)
    return towering(near & (~suspects | (days_apart == WEEK))) & (inside | many)


def _jumps(reports: Reports) -> bool:
    """Whether the last of a few far-apart reports outruns even the growth before it."""
    if len(reports.cases) < 3 or reports.spans[-1] < WEEK / 2:
        return False
    first, second, _ = reports.per_day[-3:]
    expected = second * max(second / first, 1) * reports.spans[-1]
    return reports.cases[-1] > BACKLOG * expected + CHANCE
