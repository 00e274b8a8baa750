"""The counts that notebook 05 fits: their window, their corrections, and any backlog."""

import numpy as np
import pandas as pd

from helpers.cases.counts import Counts
from helpers.errors import InputError
from helpers.paper.inputs import Inputs

DAYS_BEFORE_LOCKDOWN = 21  # how far back the fit reads
FEWEST_RISES = 10
SLOWEST_DOUBLING = pd.Timedelta(days=21)  # a first count that takes longer is of an earlier wave


def bulletins(counts: Counts, reopening_day: int) -> pd.Series:
    """Whole cumulative cases by date, from three weeks before the lockdown to the reopening.

    Days count from the lockdown. The result begins with the first case, if that is later. Cases
    that a correction withdrew are taken off the latest earlier days, so the total never falls.
    """
    days, totals = counts.between(-DAYS_BEFORE_LOCKDOWN, reopening_day)
    standing = np.minimum.accumulate(totals[::-1])[::-1].round()
    return pd.Series(standing, pd.DatetimeIndex(counts.dates(days)))[standing > 0]


def from_zero(totals: pd.Series, day_0: pd.Timestamp) -> pd.Series:
    """`totals` after a first row of no cases on `day_0`, so that their first count is fitted too.

    A first count that takes over three weeks to double is mostly of an earlier wave. The totals
    then stay as they are, and that count is only the level from which the others rise.
    """
    if totals.asof(totals.index[0] + SLOWEST_DOUBLING) < 2 * totals.iloc[0]:
        return totals
    return pd.concat([pd.Series([0.0], [day_0]), totals])


def without_silent_days(totals: pd.Series) -> pd.Series:
    """`totals` without the rows that bring no new case, except for the first and the last."""
    return totals[(totals.diff() != 0) | (totals.index == totals.index[-1])]


def spread_backlog(totals: pd.Series) -> tuple[pd.Series, pd.Timestamp | None]:
    """Cumulative cases with any backlog moved to earlier days, and the date of that backlog.

    The largest daily figure is a backlog if it holds a tenth of all the cases and is five times
    the median of the seven reports on either side. That day keeps the mean of its two
    neighbours. The rest goes to the days up to it, in proportion to their own cases.
    """
    counts, spans = totals.to_numpy(float, copy=True), np.diff(totals.index) / pd.Timedelta(days=1)
    daily = np.diff(counts) / spans
    i = int(daily.argmax())
    if not 0 < i < len(daily) - 1:
        return totals, None
    around = np.append(daily[max(i - 7, 0) : i], daily[i + 1 : i + 8])
    if daily[i] <= max(counts[-1] / 10, 5 * np.median(around)):
        return totals, None
    usual = (daily[i - 1] + daily[i + 1]) / 2 * spans[i]
    counts[: i + 1] *= counts[i + 1] / (counts[i] + usual)
    return pd.Series(counts.round(), totals.index), totals.index[i + 1]


def check_inputs(inputs: Inputs) -> None:
    """Refuse counts too few to fit."""
    p, counts = inputs.parameters, inputs.counts
    length = (p.reopening_date - p.lockdown_date).days
    if not 0 < length <= 1000:
        raise InputError(
            f"reopening_date is {p.reopening_date}, "
            f"but must be 1 to 1000 days after lockdown_date ({p.lockdown_date})"
        )
    totals = bulletins(counts, length)
    if (rises := np.sum(totals.diff() > 0)) < FEWEST_RISES:
        raise InputError(
            f"from {DAYS_BEFORE_LOCKDOWN} days before lockdown_date to reopening_date, {rises} "
            f"reports bring new cases that stand, and the fit needs {FEWEST_RISES}"
        )
    inputs.must_hold("population", totals.iloc[-1])
