"""The check for right truncation: last days that look low because they are still filling in."""

from typing import NamedTuple

import numpy as np

from helpers.models.arrays import Floats
from helpers.models.moving import SEIR
from helpers.trend.fit import SEED, STEP_SDS, ReproductionFit, random_walk
from helpers.trend.forecast import poisson_at
from helpers.trend.reports import WEEK, Reports, stops_suddenly, tidied, unusual_silence

# How improbable a shortfall must be, and how much so where the dates are known to fill in late
SURPRISING, SURPRISING_IF_BACKDATED = 0.005, 0.1
# The least share to which real cases fall from two days to the next two (0.6 is what COVID-19 would
# do if all transmission stopped), and from one weekly or monthly report to the next
STEEPEST_FALL, STEEPEST_WEEKLY_FALL = 0.6, 0.5
MOST_WEEKS = 3
SMOOTHER = SEIR(0.25, 1)  # the check is of the reporting, so it is the same for any disease


class Shortfall(NamedTuple):
    """The last `days` are improbably low, and `incomplete` unless a real fall could explain it."""

    days: int
    incomplete: bool


def shortfall(published: Reports, *, backdated: bool) -> Shortfall:
    """Find the last days that fall short of what the days before them predict.

    Counts are `backdated` if they are by date of onset or specimen. A shortfall is then expected,
    and is followed further back if it fills the last week.
    """
    zeros = unusual_silence(published) if stops_suddenly(published) else 0
    reports, found = tidied(published)[0], Shortfall(zeros, zeros > 0)
    for _ in range(MOST_WEEKS if backdated else 1):
        low, steep = _last_week(reports, SURPRISING_IF_BACKDATED if backdated else SURPRISING)
        if not low or (found.incomplete and not (steep or backdated)):
            break
        found = Shortfall(len(reports.dates) - int(reports.first[-low]), steep or found.incomplete)
        if low < WEEK - 2:
            break
        reports = reports.only(slice(-low))
    return found


def dip_over_new_year(published: Reports) -> int:
    """The days of a low last week across New Year: some may be filed under the other year."""
    first, last = published.dates[[published.first[-1], published.last[-1]]]
    low = published.per_day[-1] < published.per_day[-2:][0]
    return int(published.spans[-1]) if low and first.year < last.year else 0


def _last_week(reports: Reports, surprising: float) -> tuple[int, bool]:
    """How many of the last reports are too low, and whether they drop too steeply to be real.

    A fit without the last week predicts its reports. For each closing run of reports below their
    predictions, the ratio of its cases to those just before it is compared with the predicted
    ratios. A ratio does not mind a prediction that is too high throughout.
    """
    if not reports.show_a_trend:
        return 0, False
    held_out = reports.last > reports.last[-1] - WEEK
    if not (earlier := reports.only(~held_out)).show_a_trend:
        return 0, False
    width, steepest = (2, STEEPEST_FALL) if held_out.sum() > 2 else (1, STEEPEST_WEEKLY_FALL)
    recent = reports.only(slice(-held_out.sum() - width, None))
    predicted, if_level = _predicted(earlier, recent)
    below = recent.cases < np.median(predicted, axis=1)
    low = int(np.cumprod(below[width:][::-1]).sum())

    def ratios(cases: Floats) -> Floats:
        closing = cases[::-1].cumsum(axis=0)[:low]
        return closing / np.maximum(cases.sum(axis=0) - closing, 0.1)

    def rate(start: int) -> float:
        """Of the reports from `start` on, free of the weekday effects."""
        return recent.cases[start:][:width].sum() / if_level[start:][:width].sum()

    chances = np.mean(ratios(predicted) <= ratios(recent.cases)[:, None], axis=1)
    if not (chances < surprising).any():
        return 0, False
    steep = any(rate(-run) < steepest * rate(-run - width) for run in range(1, low + 1))
    # The run may open with reports that are below their predictions only by a little.
    clearly = (recent.cases < np.quantile(predicted, 0.25, axis=1))[-low:]
    return low - int(clearly.argmax()), steep


def _predicted(earlier: Reports, recent: Reports) -> tuple[Floats, Floats]:
    """Draws of the `recent` reports from a fit to the `earlier`, and their weekday factors."""
    random, days = np.random.default_rng(SEED), len(earlier.dates)
    paths = ReproductionFit(earlier, SMOOTHER, random_walk(days), STEP_SDS[1:2]).draw(random)
    weekdays = paths.weekdays[np.arange(days) % WEEK]
    expected = np.fmin(recent.totals(paths.cases * weekdays), 1e15)
    size = recent.spans[:, None] / paths.overdispersion**2
    counts = poisson_at(expected * random.gamma(size, 1 / size), random.standard_normal(size.shape))
    return counts, recent.totals(np.median(weekdays, axis=1))
