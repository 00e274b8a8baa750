"""Which days each of a file's counts covers: its period, from a `first` day to a `last`."""

import numpy as np
import pandas as pd

from helpers.cases import words
from helpers.cases.clock import Clock, starts_on
from helpers.cases.entries import CASES, DAY, LINE
from helpers.cases.periods import DAYS, ONE_DAY, regular
from helpers.cases.reading import Reading
from helpers.cases.table import Role
from helpers.cases.where import EVERY, distinct
from helpers.cases.words import says
from helpers.errors import InputError
from helpers.models.arrays import Floats, Integers

FEW = 5  # cases in a report, below which a period may well have none


def of_totals(dates: pd.Index, clock: Clock) -> tuple[pd.DataFrame, str]:
    """A total holds all cases up to the end of its period, so no day between two is unknown."""
    periods, unit, _ = _own_periods(dates, clock, new=False)
    return periods.assign(first=periods["last"].shift() + ONE_DAY), unit


def of_new_cases(
    reading: Reading, new: pd.Series, clock: Clock, parts: pd.DataFrame
) -> tuple[pd.DataFrame, str]:
    """The periods, and the words for their length. `parts` were added up to give `new`."""
    periods, unit, told = _own_periods(new.index, clock, new=True)
    after_previous = periods["last"].shift() + ONE_DAY
    # Rounded, as a weekly report may come a day late after a holiday.
    skipped = ((periods["first"] - after_previous).dt.days / DAYS[unit]).round()
    if clock.bounds is not None:
        joined = periods["first"] < after_previous
    else:
        joined = (skipped <= 0) | _holds_skipped(reading, new, skipped, clock)
    if gaps := skipped.clip(lower=0).sum():
        unknown = skipped[~joined].sum()
        how = "unknown" if unknown == gaps else "part of the next report"
        how = f"unknown ({unknown:.0f}) or as {how}" if 0 < unknown < gaps else how
        reading.notes.append(
            f"{unit.title()}s without a count ({gaps:.0f}) add nothing to the total. Their cases "
            f"are taken as {how}."
        )
    first = periods["first"].mask(joined, after_previous)
    first = first.where(first <= periods["last"])
    return periods.assign(first=first.mask(_lack_a_part(reading, new, parts))), unit + told


def _own_periods(dates: pd.Index, clock: Clock, *, new: bool) -> tuple[pd.DataFrame, str, str]:
    """What each date stands for by itself, the usual length of that, and any assumption made."""
    if clock.bounds is not None:
        by_date = clock.bounds.groupby(clock.days).agg({"first": "min", "last": "max"})
        periods = by_date.loc[dates].cummax()
        length = (periods["last"] - periods["first"]).dt.days.median() + 1
        return periods, _nearest_unit(length) if new else "day", ""
    if clock.unit != "day":
        return regular(dates, clock.unit, starts=clock.starts), clock.unit, ""
    days = pd.DatetimeIndex(dates)
    unit = _spacing(days, clock.header)
    starts = clock.starts or starts_on(days, unit, clock.header, new=new)
    told = f" ({'from' if starts else 'up to'} each date)" * (unit != "day")
    return regular(dates, unit, starts=starts), unit, told


def _spacing(days: pd.DatetimeIndex, header: str) -> str:
    steps = np.diff(days) / ONE_DAY
    if not len(steps) or steps.min() < 5:
        return "day"
    if steps.min() >= 28 and (days.day.nunique() == 1 or days.is_month_end.all()):
        return _nearest_unit(steps.min())
    if (steps % 7 == 0).mean() < 0.6:
        return "day"
    return (
        "week"
        if steps.min() <= 7 or says(header, words.WEEK)
        else "fortnight"
        if steps.min() == 14
        else "day"
    )


def _nearest_unit(days: float) -> str:
    return min(DAYS, key=lambda unit: abs(np.log(DAYS[unit] / days)))


def _holds_skipped(reading: Reading, new: pd.Series, skipped: pd.Series, clock: Clock) -> pd.Series:
    """Which reports also hold the cases of the periods skipped before them.

    After absent rows a report does, unless it is no larger than its neighbours. After blanks it
    does not, unless they recur and it is larger, as a Monday is after each weekend.
    """
    if not (skipped > 0).any():
        return skipped > 0
    level = new.where(~(skipped > 0)).rolling(9, center=True, min_periods=1).median()
    blanks = np.searchsorted(
        np.sort(pd.DatetimeIndex(reading.blank_days).difference(new.index)), new.index
    )
    blank = pd.Series(np.diff(blanks, prepend=0) > 0, new.index)
    # Gaps of one length on one weekday are one habit, and are judged together.
    habit = [blank, skipped.fillna(0), pd.DatetimeIndex(new.index).day_of_week]
    usual = level.groupby(habit).transform("mean")
    size = new.where(level.notna()).groupby(habit).transform("mean")
    # A numbered week or a month holds its own cases alone, whatever its size.
    named = clock.unit != "day" or says(clock.header, words.WEEK, words.MONTH)
    single = (size < usual * np.sqrt(skipped + 1)) | named
    recurs = new.groupby(habit).transform("size") >= 3
    # Some files list only the dates that have cases.
    none = ~(usual >= FEW) | (skipped.sum() > len(new) and not named)
    return (skipped > 0) & (recurs & ~single).where(blank, none | ~single)


def _lack_a_part(reading: Reading, new: pd.Series, parts: pd.DataFrame) -> pd.Series:
    """The dates whose sum lacks a part that has been reporting a tenth of the cases."""
    # A part with few cases, or that skips dates by habit, may leave out its zeros.
    level = parts.T.rolling(3).min().ffill(limit=14)
    steady = (level >= 2 * FEW) & (parts.notna().mean(axis=1) >= 0.6)
    lacking = level.where(steady & parts.T.isna()).sum(axis=1).reindex(new.index)
    # Where the file has its own total, nothing is lacking.
    short = (lacking > np.maximum(0.1 * new, FEW)) & np.allclose(parts.sum()[new.index], new)
    if short.any():
        reading.notes.append(
            f"Dates on which a large part has no count ({short.sum()}, from "
            f"{short.idxmax():%Y-%m-%d}) add the other parts to the total, but their own counts "
            "are taken as unknown."
        )
    return short


def without_overlap(
    reading: Reading, entries: pd.DataFrame, clock: Clock, window: int = 1
) -> tuple[pd.DataFrame, Clock]:
    """New cases with no day counted twice: by a year and its months, or by a rolling `window`."""
    steps = entries[DAY].drop_duplicates().sort_values().diff().dt.days
    if rolling := clock.bounds is None and steps.median() < window - 1:
        first = clock.days - (window - 1) * ONE_DAY
        clock = clock._replace(bounds=pd.DataFrame({"first": first, "last": clock.days}))
    if clock.bounds is None or (reading.where.vouches_for(reading.clock) and not rolling):
        return entries, clock
    columns = {day: name for name, day in clock.days.items()} if reading.table.days else {}
    sources = entries[DAY].map(columns) if columns else entries[LINE]
    spans = clock.bounds.loc[sources].set_axis(entries.index).assign(cases=entries[CASES])
    if not _overlap(spans):
        return entries, clock
    names = _labels_of_parts(reading, entries)
    groups = spans.groupby([entries[n] for n in names] or np.zeros(len(spans)), observed=True)
    spans["kept"] = pd.concat(_disjoint(group) for _, group in groups)
    kept, dropped = spans[spans["kept"]], spans[~spans["kept"]]
    if _overlap(kept):
        doubt = "the rows cover periods that overlap"
        raise reading.choice(doubt, names[0], distinct(entries[names[0]]), or_sum=False)
    # Windows that roll have one length, and each day starts one.
    if not rolling and spans["first"].drop_duplicates().sort_values().diff().median() > ONE_DAY:
        _refuse_straddling(reading, entries[LINE], kept, dropped)
    reading.notes.append(
        f"Counts whose days other rows cover ({len(dropped):,}, from line "
        f"{entries[LINE][dropped.index].min()}) were left out."
    )
    bounds = clock.bounds.loc[sources[kept.index].unique()]
    return entries.loc[kept.index], clock._replace(bounds=bounds)


def _labels_of_parts(reading: Reading, entries: pd.DataFrame) -> list[str]:
    """Periods are rivals only within one place, stratum and indicator."""
    return reading.varying(entries, Role.PLACE, Role.STRATUM) + [
        name
        for name in reading.varying(entries, Role.VERSION, Role.OTHER)
        if reading.where.vouches_for(name)
        or any(says(text, words.CASES, words.OTHER_MEASURE) for text in distinct(entries[name]))
    ]


def _overlap(spans: pd.DataFrame) -> bool:
    periods = spans[["first", "last"]].drop_duplicates().sort_values("first")
    return bool((periods["first"] <= periods["last"].cummax().shift()).any())


def _disjoint(spans: pd.DataFrame) -> pd.Series:
    """Keep the longest and then the latest periods, unless shorter ones fill and add up to them."""
    periods = spans.groupby(["first", "last"])["cases"]
    first, last, cases = periods.sum().reset_index().pipe(_as_numbers)
    lengths, kept = last - first + 1, np.full(len(first), False)
    for i in np.lexsort((-last, -lengths)):
        inner = (first >= first[i]) & (last <= last[i]) & (lengths < lengths[i])
        filled = lengths[inner].sum() == lengths[i] and cases[inner].sum() == cases[i]
        kept[i] = not filled and not (kept & (first <= last[i]) & (last >= first[i])).any()
    return pd.Series(kept[periods.ngroup()], spans.index)


def _as_numbers(spans: pd.DataFrame) -> tuple[Integers, Integers, Floats]:
    first, last = spans[["first", "last"]].to_numpy("datetime64[D]").astype(int).T
    return first, last, spans["cases"].to_numpy()


def _refuse_straddling(
    reading: Reading, lines: pd.Series, kept: pd.DataFrame, dropped: pd.DataFrame
) -> None:
    """To leave out a row that others cover only in part would lose cases."""
    covered = pd.IntervalIndex.from_tuples(
        list(set(zip(kept["first"], kept["last"], strict=True))), closed="both"
    )
    outside = np.minimum(*(covered.get_indexer(dropped[end]) for end in ("first", "last"))) < 0
    if outside.any():
        every = {reading.clock: EVERY}
        raise InputError(
            f"the period on line {lines[dropped.index[outside]].min()} overlaps another in part; "
            f"correct it, or set {reading.where.advice(every)} if no case is in two rows",
            choices=[reading.where.choice(every)],
        )
