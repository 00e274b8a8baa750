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
STEEPEST_FALL = 0.6  # an epidemic itself seldom drops to less than this share within a week
MOST_DAYS = 21
SMOOTHER = SEIR(0.25, 1)  # the check is of the reporting, so it is the same for any disease


class Shortfall(NamedTuple):
    """The last `days` are improbably low, and if `too_steep`, more so than a real fall would be."""

    days: int = 0
    too_steep: bool = False


def shortfall(published: Reports, *, backdated: bool) -> Shortfall:
    """Find the last days that fall short of what the days before them predict.

    Counts are `backdated` if they are by date of onset or specimen, where a shortfall is expected.
    """
    zeros = unusual_silence(published) if stops_suddenly(published) else 0
    reports, found = tidied(published)[0], Shortfall(zeros, zeros > 0)
    while found.days < MOST_DAYS + zeros:
        low, steep = _last_week(reports, SURPRISING_IF_BACKDATED if backdated else SURPRISING)
        if not low:
            break
        days = len(reports.dates) - int(reports.first[-low])
        found = Shortfall(days, found.too_steep or steep or backdated)
        # If a whole week of daily reports is low, the shortfall may have begun earlier.
        if low < WEEK - 2 or not found.too_steep:
            break
        reports = reports.only(slice(-low))
    return found


def _last_week(reports: Reports, surprising: float) -> tuple[int, bool]:
    """How many of the last reports are too low, and whether they drop too steeply to be real.

    A fit without the last week predicts its reports. For each closing run of reports below their
    predictions, the ratio of its cases to those of the rest of the week is compared with the
    predicted ratios. A ratio does not mind a prediction that is too high throughout.
    """
    if not reports.show_a_trend:
        return 0, False
    days = reports.last[-1] + 1
    reports = reports._replace(dates=reports.dates[:days])
    held_out = reports.last >= days - WEEK
    if not (earlier := reports.only(~held_out)).show_a_trend:
        return 0, False
    random = np.random.default_rng(SEED)
    paths = ReproductionFit(earlier, SMOOTHER, random_walk(days), STEP_SDS[1:2]).draw(random)
    week = reports.only(slice(-max(held_out.sum(), 2), None))  # a weekly report needs another
    weekdays = paths.weekdays[np.arange(days) % WEEK]
    expected = np.fmin(week.totals(paths.cases * weekdays), 1e15)
    size = week.spans[:, None] / paths.overdispersion**2
    predicted = poisson_at(
        expected * random.gamma(size, 1 / size), random.standard_normal(size.shape)
    )
    below = week.cases < np.median(expected, axis=1)
    low = min(int(np.cumprod(below[::-1]).sum()), int(held_out.sum()))

    def ratios(cases: Floats) -> Floats:
        closing = cases[::-1].cumsum(axis=0)[: min(low, len(cases) - 1)]
        return closing / np.maximum(cases.sum(axis=0) - closing, 0.1)

    seen, if_level = ratios(week.cases), ratios(week.totals(np.median(weekdays, axis=1)))
    improbable = np.mean(ratios(predicted) <= seen[:, None], axis=1) < surprising
    steep = improbable & (seen < STEEPEST_FALL * if_level)
    if not improbable.any():
        return 0, False
    # The run may open with reports that are below their predictions only by a little.
    clearly = (week.cases < np.quantile(predicted, 0.25, axis=1))[-low:]
    return low - int(clearly.argmax()), bool(steep.any())
