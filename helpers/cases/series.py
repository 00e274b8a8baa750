"""Entries as one cumulative series, with the period of each report."""

from dataclasses import replace

import pandas as pd

from helpers.cases import calendars, kinds, parts, spans, words
from helpers.cases.dating import Dating
from helpers.cases.doubts import ask_to_set
from helpers.cases.entries import CASES, DAY
from helpers.cases.periods import LENGTHS, ONE_DAY, as_attribute, regular
from helpers.cases.reading import Reading
from helpers.cases.table import Role
from helpers.cases.totals import add_up
from helpers.errors import InputError

ROWS_SAMPLED = 3000
NEW_YEAR = 7 * ONE_DAY  # the last week of a year may end this far into the next


def from_counts(
    reading: Reading, entries: pd.DataFrame, dating: Dating, header: str
) -> tuple[pd.Series, str]:
    """The series, and what kind of counts gave it."""
    stated = given = reading.options.counts
    reading.sole_places = reading.shared(entries, Role.PLACE)
    reading.indicators = reading.shared(entries, Role.VERSION)
    # Under a header such as "value", the indicator's name tells the kind.
    names = [header, *filter(kinds.names_a_count, reading.indicators)]
    for name in names:
        stated = stated or kinds.stated_kind(name)
    names += [name for name in reading.indicators if words.says(name, *kinds.COUNTED)]
    reading.caveats += kinds.caveat(names, entries[CASES].max(), fractional=reading.fractional)

    may_be_new = not (given or words.says(header, words.OTHER_MEASURE, words.RUNNING))
    if may_be_new and not stated and reading.complete_to:  # late reports make no total fall
        filling = entries.groupby(DAY)[CASES].sum()[reading.complete_to :]
        stated = None if filling.is_monotonic_increasing else "daily"
    if may_be_new and stated != "daily" and _prove_to_be_new(reading, entries, dating, stated):
        stated = "daily"
    if stated == "daily":
        return _from_new_cases(reading, entries, dating, max(map(kinds.days_summed, names)))
    return _from_totals(reading, entries, dating, declared=bool(stated))


def _from_new_cases(
    reading: Reading, entries: pd.DataFrame, dating: Dating, window: int
) -> tuple[pd.Series, str]:
    own = spans.of_entries(reading, entries, dating, new=True, window=window)
    own = spans.without_overlap(reading, own)
    grid = _grid(reading, entries.loc[own.entries.index], daily=True)
    new = add_up(reading, grid, daily=True)
    periods = spans.periods_with_gaps(reading, new, own, grid)
    return _checked(new.cumsum(), periods, reading.notes), f"new cases each {own.unit}{own.told}"


def _from_totals(
    reading: Reading, entries: pd.DataFrame, dating: Dating, *, declared: bool
) -> tuple[pd.Series, str]:
    grid = _grid(reading, entries, daily=False)
    # Tables by age or by week mostly hold new cases, and a few rising dates prove nothing.
    by_stratum = any(reading.table.roles.get(name) is Role.STRATUM for name in grid.index.names)
    if not declared and (dating.unit == "week" or by_stratum) and grid.shape[1] < 14:
        raise kinds.question("nothing says whether the counts are new or cumulative")
    totals = add_up(reading, grid, daily=False)
    zeros = (totals == 0) & (totals.cummax() >= 20)
    if declared and zeros.any() and totals[~zeros].is_monotonic_increasing and (~zeros).sum() > 4:
        totals = totals[~zeros]
        reading.notes.append(
            f"Totals of 0 after higher ones ({zeros.sum()}, from {zeros.idxmax():%Y-%m-%d}) were "
            "taken as blanks."
        )
    totals = _without_restarts(reading, totals) if declared else totals
    if not reading.options.counts:
        kinds.check_cumulative(totals, declared=declared)
    if not declared and kinds.could_be_new(totals, grid) and not _never_fall_elsewhere(reading):
        reading.ask("Are the counts running totals, or new on each date?", kinds.KINDS)
    # A total holds all cases up to the end of its period, so no day between two is unknown.
    own = spans.of_entries(reading, entries, dating, new=False)
    periods = own.by_date(totals.index).assign(first=lambda days: days["last"].shift() + ONE_DAY)
    kind = "cumulative cases" if own.unit == "day" else f"cumulative cases each {own.unit}"
    return _checked(totals, periods, reading.notes), kind


def _never_fall_elsewhere(reading: Reading) -> bool:
    """Whether the file's other places show that its counts are totals, where one is too short."""
    table, labels = reading.table, reading.labels.head(ROWS_SAMPLED)
    places = [labels[name] for name in reading.varying(labels, Role.PLACE)]
    counts = table.body.cells(reading.counted, labels.index).apply(pd.to_numeric, errors="coerce")
    steps = counts.diff(axis=1) if table.days else counts.groupby(places or labels.index * 0).diff()
    fewer, more = sorted([(steps < 0).sum().sum(), (steps > 0).sum().sum()])  # in either order
    return bool(more >= kinds.LONGEST_RISE and fewer <= more / 50)


def _without_restarts(reading: Reading, totals: pd.Series) -> pd.Series:
    """A total for the year or the season so far collapses once a year, and then grows again."""
    before, dates = totals.shift(), totals.index.to_series()
    new_year = (dates.shift() - NEW_YEAR).dt.year < dates.dt.year
    collapses = (totals < before / 2) & ~(totals.shift(-1) >= before)
    restarts = collapses & (new_year | (totals.shift(-2) < before / 3))
    if not restarts.any() or (dates[restarts].diff() < 300 * ONE_DAY).any():
        return totals
    reading.notes.append(
        f"The total starts again on {restarts.idxmax():%Y-%m-%d}, as one for the year or the "
        "season so far does, so the earlier cases were added to it."
    )
    return totals + before.where(restarts, 0).cumsum()


def from_rows(reading: Reading, entries: pd.DataFrame, dating: Dating) -> pd.Series:
    """A line list has no row for a period without cases, so such a period is not missing."""
    own = spans.of_entries(reading, entries, dating, new=True)
    new = entries.groupby(DAY)[CASES].sum()
    starts = own.entries[spans.LAST].gt(entries[DAY]).any()
    shift = ONE_DAY * int(not starts)  # months are stepped from their first days
    days = pd.date_range(*new.index[[0, -1]] + shift, freq=LENGTHS[own.unit], unit="s") - shift
    # A few cases may fall a week apart by chance.
    chance = len(new) < 6 and dating.unit == calendars.unit_of(reading.date_column) == "day"
    unit = "day" if chance or not new.index.isin(days).all() else own.unit
    days = pd.date_range(*new.index[[0, -1]], unit="s") if unit == "day" else days
    first, last = regular(days, unit, starts=starts)
    periods = pd.DataFrame({"first": first, "last": last}, days)
    return _checked(new.reindex(days, fill_value=0).cumsum(), periods, [])


def _prove_to_be_new(
    reading: Reading, entries: pd.DataFrame, dating: Dating, stated: str | None
) -> bool:
    """Under a neutral header, or "total" beside a period's start and end, the counts may tell."""
    trial = replace(reading, steps=[], notes=[], doubts=[])
    own = spans.of_entries(trial, entries, dating, new=True)
    # Running totals would share their first day.
    if own.stated and 2 * own.entries[spans.FIRST].nunique() > own.entries[spans.LAST].nunique():
        own = spans.without_overlap(trial, own)
    elif stated:
        return False
    new = kinds.are_new(_grid(trial, entries.loc[own.entries.index], daily=False))
    if not new and len(own.entries) < len(entries):
        cause = "some rows lie within the periods of others, so they are no running totals"
        raise ask_to_set(cause, {"if each holds the new cases of its period": {"counts": "daily"}})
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
    covers_days = periods["first"] <= periods["last"]
    cases.attrs["periods"] = as_attribute(periods.assign(first=periods["first"].where(covers_days)))
    return cases
