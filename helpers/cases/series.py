"""Entries as one cumulative series, with the period of each report."""

from dataclasses import replace

import pandas as pd

from helpers.cases import coverage, kinds, parts, words
from helpers.cases.clock import Clock
from helpers.cases.entries import CASES, DAY
from helpers.cases.periods import LENGTHS, as_attribute, regular
from helpers.cases.reading import Reading
from helpers.cases.table import Role
from helpers.cases.totals import add_up
from helpers.errors import InputError


def from_counts(
    reading: Reading, entries: pd.DataFrame, clock: Clock, header: str
) -> tuple[pd.Series, str]:
    """The series, and what kind of counts gave it."""
    table, stated = reading.table, reading.options.counts
    sole = {
        n: entries[n].iloc[0]
        for n in table.having(Role.VERSION, Role.PLACE)
        if entries[n].nunique() == 1
    }
    reading.sole_places = [sole[name] for name in table.having(Role.PLACE) if name in sole]
    # Under a header such as "value", the indicator's name tells the kind.
    indicators = [sole[name] for name in table.having(Role.VERSION) if name in sole]
    names = [
        header,
        *(n for n in indicators if words.says(n, *kinds.COUNTED) or kinds.names_a_count(n)),
    ]
    for name in [header, *filter(kinds.names_a_count, indicators)]:
        stated = stated or kinds.stated_kind(name)
    reading.caveats += kinds.caveat(names, fractional=reading.fractional)

    if not reading.options.counts and _prove_to_be_new(reading, entries, clock, header, stated):
        stated = "daily"
        reading.notes.append("The counts were read as new cases because they often fall.")
    if daily := stated == "daily":
        window = max(map(kinds.days_summed, names))
        entries, clock = coverage.without_overlap(reading, entries, clock, window)
    grid = _grid(reading, entries, daily=daily)
    # Tables by age or by week mostly hold new cases, and a few rising dates prove nothing.
    by_stratum = any(table.roles.get(name) is Role.STRATUM for name in grid.index.names)
    if not stated and (clock.unit == "week" or by_stratum) and grid.shape[1] < 14:
        raise kinds.question("nothing says whether the counts are new or cumulative")

    series = add_up(reading, grid, daily=daily)
    if daily:
        periods, each = coverage.of_new_cases(reading, series, clock, grid)
        return _checked(series.cumsum(), periods, reading.notes), f"new cases each {each}"
    if not reading.options.counts:
        kinds.check_cumulative(series, reading.notes, declared=bool(stated))
    periods, each = coverage.of_totals(series.index, clock)
    kind = "cumulative cases" + f" each {each}" * (each != "day")
    return _checked(series, periods, reading.notes), kind


def from_rows(entries: pd.DataFrame, clock: Clock) -> pd.Series:
    """A line list has no row on a day without cases, so such a day is not missing."""
    new = entries.groupby(DAY)[CASES].sum()
    days = pd.date_range(new.index[0], new.index[-1], freq=LENGTHS[clock.unit], unit="s")
    days = days.union(new.index)
    periods = regular(days, clock.unit, starts=clock.starts)
    return _checked(new.reindex(days, fill_value=0).cumsum(), periods, [])


def _prove_to_be_new(
    reading: Reading, entries: pd.DataFrame, clock: Clock, header: str, stated: str | None
) -> bool:
    """Under a neutral header, or "total" beside a period's start and end, the counts may tell."""
    # Running totals would share their first day.
    periodic = (
        clock.bounds is not None
        and 2 * clock.bounds["first"].nunique() > clock.bounds["last"].nunique()
    )
    if (
        stated == "daily"
        or (stated and not periodic)
        or words.says(header, words.OTHER_MEASURE, words.RUNNING)
    ):
        return False
    trial = replace(reading, steps=[], notes=[])
    disjoint = coverage.without_overlap(trial, entries, clock)[0] if periodic else entries
    new = kinds.are_new(_grid(trial, disjoint, daily=False))
    if not new and len(disjoint) < len(entries):
        raise InputError(
            "some rows lie within the periods of others, so they are no running totals; set "
            "counts='daily' if each holds the new cases of its period",
            choices=[{"counts": "daily"}],
        )
    return new


def _grid(reading: Reading, entries: pd.DataFrame, *, daily: bool) -> pd.DataFrame:
    """A row for each part, and a column for each date."""
    entries, keys = parts.separate(reading, entries, daily=daily)
    labels = [pd.Series("", entries.index), *(entries[name] for name in keys), entries[DAY]]
    grid = entries[CASES].groupby(labels, observed=True).sum().unstack().sort_index(axis=1)
    if keys:
        grid.index = pd.MultiIndex.from_tuples(list(grid.index), names=[None, *keys])
    return grid


def _checked(series: pd.Series, periods: pd.DataFrame, notes: list[str]) -> pd.Series:
    if (series < 0).any():
        raise InputError(f"the cumulative count is negative on {series.idxmin():%Y-%m-%d}")
    falls = -series.diff()[series.diff() < 0]
    if len(falls):
        later = f", and on {len(falls) - 1} later day(s)" if len(falls) > 1 else ""
        notes.append(
            f"The cumulative count falls by {falls.iloc[0]:,.10g} on {falls.index[0]:%Y-%m-%d}"
            f"{later}. It is kept as published."
        )
    days = pd.DatetimeIndex(series.index.to_numpy(), name="date").as_unit("s")
    cases = pd.Series(series.to_numpy(dtype=float), index=days, name="cases")
    cases.attrs["periods"] = as_attribute(periods)
    return cases
