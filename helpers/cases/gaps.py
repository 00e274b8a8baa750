"""Between reports of new cases: are the cases of skipped days in the next report, or unknown?"""

import numpy as np
import pandas as pd

from helpers.cases import words
from helpers.cases.periods import DAYS, ONE_DAY
from helpers.cases.reading import Reading
from helpers.cases.spans import Spans

FEW = 5  # cases in a report, below which a period may well have none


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
        named = (unit != "day" and not spans.told) or words.says(
            reading.date_column, words.WEEK, words.MONTH
        )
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
