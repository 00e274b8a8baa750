"""The period that each entry of a file stands for, periods that overlap, and gaps between them."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from helpers.cases import words
from helpers.cases.dating import Dating
from helpers.cases.entries import CASES, DAY, LINE
from helpers.cases.periods import DAYS, ONE_DAY, regular
from helpers.cases.reading import Reading
from helpers.cases.table import Role
from helpers.cases.where import distinct
from helpers.cases.words import fold, says
from helpers.models.arrays import Floats

FIRST, LAST = " first", " last"  # the entries' columns, named as no header can be
FEW = 5  # cases in a report, below which a period may well have none
Bounds = tuple[pd.Index, pd.Index]  # each entry's first day, and its last


class Spans(NamedTuple):
    entries: pd.DataFrame  # each with its FIRST and LAST day
    unit: str  # their usual length
    stated: bool  # whether the file gives each its own length, so that they may overlap
    told: str = ""  # what was assumed

    def by_date(self, dates: pd.Index) -> pd.DataFrame:
        days = self.entries.groupby(DAY).agg(first=(FIRST, "min"), last=(LAST, "max"))
        return days.loc[dates].cummax()


def of_entries(
    reading: Reading, entries: pd.DataFrame, dating: Dating, *, new: bool, window: int = 1
) -> Spans:
    """By the first that applies: a start and an end, a label, a rolling `window`, the dates."""
    dates, header = pd.DatetimeIndex(entries[DAY]), reading.date_column
    steps = np.diff(dates.unique().sort_values()) / ONE_DAY
    own = _as_written(reading, entries, dating.own) or _from_label(reading, entries)
    if not own and len(steps) and np.median(steps) < window - 1:
        own = dates - (window - 1) * ONE_DAY, dates
    if own:
        entries = entries.assign(**{FIRST: own[0], LAST: own[1]})
        return Spans(entries, _usual_length(entries) if new else "day", stated=True)
    unit, starts, told = dating.unit, dating.starts, ""
    if unit == "day" and (unit := _spacing(dates, steps, header)) != "day":
        starts = _starts_on(reading, dates, unit, new=new)
        told = f" ({'from' if starts else 'up to'} each date)"
        if unit == "month" and says(header, words.MONTH) and (dates.day == 15).all():
            dates, starts, told = dates - 14 * ONE_DAY, True, " (around each date)"
    first, last = regular(dates, unit, starts=starts)
    return Spans(entries.assign(**{FIRST: first, LAST: last}), unit, False, told)


def _as_written(reading: Reading, entries: pd.DataFrame, own: pd.DataFrame | None) -> Bounds | None:
    if own is None:
        return None
    own = own.iloc[entries.index % len(own)] if reading.table.days else own.loc[entries[LINE]]
    return pd.Index(own["first"]), pd.Index(own["last"])


def _from_label(reading: Reading, entries: pd.DataFrame) -> Bounds | None:
    """Where a column says that one row is of a year, and another of a month."""
    for name in reading.varying(entries, Role.OTHER, Role.VERSION, Role.TIER):
        if all(fold(label) in words.RESOLUTIONS for label in distinct(entries[name])):
            first, last = entries[DAY].copy(), entries[DAY].copy()
            for label, days in entries[DAY].groupby(entries[name], observed=True):
                unit, dates = words.RESOLUTIONS[fold(label)], pd.DatetimeIndex(days)
                starts = _starts_on(reading, dates, unit, new=True)
                first[days.index], last[days.index] = regular(dates, unit, starts=starts)
            return pd.Index(first), pd.Index(last)
    return None


def _spacing(dates: pd.DatetimeIndex, steps: Floats, header: str) -> str:
    least = steps.min() if len(steps) else 1
    if least >= 28 and (dates.day.nunique() == 1 or dates.is_month_end.all()):
        return _nearest_unit(least)
    # A weekly report may come a day or two late after a holiday.
    if least < 5 or (steps % 7 == 0).mean() < 0.6:
        return "day"
    if least <= 7 or says(header, words.WEEK):
        return "week"
    return "fortnight" if least == 14 else "day"


def _usual_length(entries: pd.DataFrame) -> str:
    return _nearest_unit((entries[LAST] - entries[FIRST]).dt.days.median() + 1)


def _nearest_unit(days: float) -> str:
    return min(DAYS, key=lambda unit: abs(np.log(DAYS[unit] / days)))


def _starts_on(reading: Reading, dates: pd.DatetimeIndex, unit: str, *, new: bool) -> bool:
    """Whether the dates are the first days of their periods, rather than the last."""
    header, convention = reading.date_column, reading.options.convention
    if convention in ("START", "END") or says(header, words.END):
        return convention == "START"
    # Under a plain "date", a total is as of that day, also on the first of a month.
    months = (new or says(header, words.MONTH)) and DAYS[unit] > 28 and (dates.day == 1).all()
    weekdays = set(dates.day_name())
    mondays = says(header, words.WEEK) and weekdays == {"Monday"}
    # 'Début des symptômes' is the start of an illness, and not of a week.
    said = says(header, words.START) and not says(header, words.EVENTS["onset"])
    if months or mondays or said:
        return True
    if new and unit == "week" and weekdays in ({"Monday"}, {"Sunday"}):
        ways = {f"they {edge} them": {"date_format": edge} for edge in ("end", "start")}
        reading.ask(f"Do the {weekdays.pop()}s end their weeks, or start them?", ways)
    return False


def without_overlap(reading: Reading, spans: Spans) -> Spans:
    """New cases with no day counted twice, as by a year and its months or by a rolling sum."""
    entries = spans.entries
    if not spans.stated or _disjoint(entries).all():
        return spans
    # Periods are rivals only within one place, stratum and indicator.
    names = reading.varying(entries, Role.PLACE, Role.STRATUM) + [
        name
        for name in reading.varying(entries, Role.VERSION, Role.OTHER)
        if reading.where.vouches_for(name)
        or any(says(text, words.CASES, words.OTHER_MEASURE) for text in distinct(entries[name]))
    ]
    parts = [part for _, part in entries.groupby(names, observed=True)] if names else [entries]
    kept = pd.concat(map(_disjoint, parts)).sort_index()
    if names and not _disjoint(entries[kept]).all():
        doubt = "the rows cover periods that overlap"
        raise reading.where.ask_for_one(doubt, names[0], distinct(entries[names[0]]), or_sum=False)
    reading.notes.append(
        f"Counts whose days other rows cover ({(~kept).sum():,}, from line "
        f"{entries[LINE][~kept].min()}) were left out."
    )
    return spans._replace(entries=entries[kept], unit=_usual_length(entries[kept]))


def _disjoint(entries: pd.DataFrame) -> pd.Series:
    """Keep the longest and then the latest periods, unless shorter ones fill and add up to them."""
    periods = entries.groupby([FIRST, LAST])[CASES]
    sums = periods.sum().reset_index()
    first, last = sums[[FIRST, LAST]].to_numpy("datetime64[D]").astype(int).T
    lengths, cases, kept = last - first + 1, sums[CASES].to_numpy(), np.full(len(sums), False)
    # A week belongs to the year that has most of its days, but rolling windows may share none.
    tolerated = (lengths - 1) // 2 * (np.ptp(lengths) > 0)
    for i in np.lexsort((-last, -lengths)):
        shared = (np.minimum(last, last[i]) - np.maximum(first, first[i]) + 1).clip(0)
        inner = (shared == lengths) & (lengths < lengths[i])
        filled = lengths[inner].sum() == lengths[i] and cases[inner].sum() == cases[i]
        kept[i] = not filled and shared[kept].sum() <= tolerated[i]
    return pd.Series(kept[periods.ngroup()], entries.index)


def periods_with_gaps(
    reading: Reading, new: pd.Series, spans: Spans, parts: pd.DataFrame
) -> pd.DataFrame:
    """The days that each report covers. `parts` were added up to give `new`."""
    periods, unit = spans.by_date(new.index), spans.unit
    after_previous = periods["last"].shift() + ONE_DAY
    # Rounded, as a weekly report may come a day late after a holiday.
    skipped = ((periods["first"] - after_previous).dt.days / DAYS[unit]).round()
    if spans.stated:
        joined = periods["first"] < after_previous
    else:
        # A numbered week or a month holds its own cases alone, whatever its size.
        named = unit != "day" and not spans.told
        named |= says(reading.date_column, words.WEEK, words.MONTH)
        joined = (skipped <= 0) | _holds_skipped(reading, new, skipped, named=named)
    if gaps := skipped.clip(lower=0).sum():
        unknown = skipped[~joined].sum()
        how = "unknown" if unknown == gaps else "part of the next report"
        how = f"unknown ({unknown:.0f}) or as {how}" if 0 < unknown < gaps else how
        reading.notes.append(
            f"{unit.title()}s without a count ({gaps:.0f}) add nothing to the total. Their cases "
            f"are taken as {how}."
        )
    first = periods["first"].mask(joined, after_previous)
    return periods.assign(first=first.mask(_lack_a_part(reading, new, parts)))


def _holds_skipped(
    reading: Reading, new: pd.Series, skipped: pd.Series, *, named: bool
) -> pd.Series:
    """Which reports also hold the cases of the periods skipped before them.

    After absent rows a report does, unless it is no larger than its neighbours. After blanks it
    does not, unless they recur and it is larger, as a Monday is after each weekend.
    """
    if not (skipped > 0).any():
        return skipped > 0
    level = new.where(~(skipped > 0)).rolling(9, center=True, min_periods=1).median()
    blanks = pd.DatetimeIndex(reading.blank_days).difference(new.index).sort_values()
    blank = pd.Series(np.diff(blanks.searchsorted(new.index), prepend=0) > 0, new.index)
    # Gaps of one length on one weekday are one habit, and are judged together.
    habit = [blank, skipped.fillna(0), pd.DatetimeIndex(new.index).day_of_week]
    usual = level.groupby(habit).transform("mean")
    size = new.where(level.notna()).groupby(habit).transform("mean")
    single = (size < usual * np.sqrt(skipped + 1)) | named
    recurs = new.groupby(habit).transform("size") >= 3
    # Some files list only the dates that have cases. Their gaps are many, unlike off-seasons.
    sparse = skipped.sum() > len(new) and (skipped > 0).mean() > 0.25
    none = ~(usual >= FEW) | (sparse and not named)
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
