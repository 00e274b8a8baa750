"""The days that each report covers."""

import numpy as np
import pandas as pd

ONE_DAY = pd.Timedelta(days=1)
DAYS = {"day": 1, "week": 7, "fortnight": 14, "month": 30.44, "quarter": 91.3, "year": 365.25}
LENGTHS = {
    unit: pd.DateOffset(days=days) if days < 28 else pd.DateOffset(months=round(days / 30.44))
    for unit, days in DAYS.items()
}


def reports(cases: pd.Series) -> pd.DataFrame:
    """Split a cumulative series into reports of new cases, each with the days that it covers.

    `cases` may come from `read_cases`, whole or sliced. In any other series, a report covers the
    days since the date before it. A row has the report's `first` and `last` day, and its new
    `cases`, negative for a correction. Days whose counts are unknown lie in no row. The first total
    is a report only if it is known to hold the new cases of one period.
    """
    periods = periods_of(cases)
    new = np.diff(cases.to_numpy(float), prepend=0)
    return periods.assign(cases=new)[periods["first"].notna()]


def periods_of(cases: pd.Series) -> pd.DataFrame:
    """For each date, the `last` day that its total includes, and the `first` of its increase.

    `first` is NaT where the increase is not the count of one run of days.
    """
    dates = pd.DatetimeIndex(cases.index)
    stored = np.array(cases.attrs.get("periods", "").split(), "datetime64[s]").reshape(-1, 3)
    rows = pd.DatetimeIndex(stored[:, 0]).get_indexer(dates)
    if not len(rows) or rows.min() < 0 or (np.diff(rows) <= 0).any():  # not the dates as read
        last = dates.to_series()
        return pd.DataFrame({"first": last.shift() + ONE_DAY, "last": last})
    _, first, last = stored.T
    # Where dates were dropped, a report takes in theirs, unless unknown days lie between.
    since = np.append(0, rows[:-1] + 1)
    breaks = np.append(0, first[1:] != last[:-1] + np.timedelta64(1, "D")).cumsum()
    whole = breaks[since] == breaks[rows]
    whole[0] = rows[0] == 0
    periods = pd.DataFrame({"first": first[since], "last": last[rows]}, index=dates)
    return periods.assign(first=periods["first"].where(whole))


def regular(dates: pd.Index, unit: str, *, starts: bool) -> tuple[pd.Index, pd.Index]:
    """The first and the last days of one `unit` of time that starts or ends on each date."""
    if starts:
        return dates, dates + LENGTHS[unit] - ONE_DAY
    return dates + ONE_DAY - LENGTHS[unit], dates


def as_attribute(periods: pd.DataFrame) -> str:
    """Each date, first day and last day, as one text: pandas copies `attrs` at every step."""
    days = np.column_stack([periods.index, periods["first"], periods["last"]])
    return " ".join(days.astype("datetime64[D]").astype(str).flat)
