"""The counts on either side of the last fitted day, kept apart, and ℛ before the measures."""

from contextlib import suppress
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from helpers.cases.counts import Counts
from helpers.errors import InputError
from helpers.models.moving import SEIR
from helpers.paper.inputs import Inputs
from helpers.trend import estimate as trend
from helpers.trend import totals
from helpers.trend.fit import SEED, ReproductionFit
from helpers.trend.reports import WEEK, Reports, as_published
from helpers.trend.result import QUANTILES, summary

DAYS_BEFORE = 21  # how far before the measures a fit starts
FEWEST_DAYS = 42


class HoldOut(NamedTuple):
    """`known` are the totals that a fit may see, and `whole` all that the file has."""

    whole: pd.Series
    known: pd.Series
    last_day: int  # the last fitted one, in days after the measures

    @property
    def first_date(self) -> pd.Timestamp:
        return self.known.index[0]

    @property
    def last_date(self) -> pd.Timestamp:
        return self.known.index[-1]

    @property
    def published(self) -> Reports:
        """The reports that a fit may see, with a fall of the total taken as no new cases."""
        reports = as_published(self.known)
        return reports._replace(cases=reports.cases.clip(0))

    def later(self, days: int) -> Reports:
        """The reports of the `days` after the fit."""
        return as_published(self.whole[self.last_date : self.last_date + pd.Timedelta(days=days)])

    def last_week(self, weeks_earlier: int = 0) -> float:
        """The new cases of the last seven fitted days, or of an earlier seven."""
        end = -WEEK * weeks_earlier
        return self._new(self.known, end - WEEK, end)

    def outcome(self, days: int) -> float:
        """The new cases of the `days` after the fit; NaN if the file ends too soon."""
        return self._new(self.whole, 0, days)

    def change(self) -> float:
        """The new cases of the 14 days after the fit, over those of the 14 before."""
        return (self.outcome(14) + 1) / (self._new(self.known, -14, 0) + 1)

    def _new(self, series: pd.Series, after: int, until: int) -> float:
        days = (series.index - self.last_date).days
        first, last = np.interp([after, until], days, series, np.nan, np.nan)
        return float(np.maximum(last - first, 0))


def split(counts: Counts, fit_days: int) -> HoldOut:
    """Hold out the counts after the last report that is within `fit_days` of the measures.

    The `known` totals start three weeks before the measures, and cover at least six weeks.
    """
    whole = totals.up_to(counts.series)
    days = (whole.index - pd.Timestamp(counts.day_zero)).days
    last = int(max(days[days <= fit_days], default=days[0]))
    start = counts.date(min(-DAYS_BEFORE, last - FEWEST_DAYS))
    return HoldOut(whole, totals.window(whole, start, counts.date(last)), last)


def check_inputs(inputs: Inputs) -> None:
    """Refuse counts that show no trend, or that the population cannot hold."""
    p, counts = inputs.parameters, inputs.counts
    whole, known, last_day = split(counts, p.fit_days)
    if last_day < 0:
        first = whole.index[len(whole[: known.index[-1]])]
        raise InputError(
            f"fit_days is {p.fit_days}, but must reach the first report after intervention_date, "
            f"which comes {(first.date() - counts.day_zero).days} days later"
        )
    trend.uncounted(p.population, known)
    trend.usable(known)


def steady_reproduction(cases: pd.Series, end: date, b: float, c: float) -> pd.Series:
    """Fit one ℛ to the new cases of the two weeks up to `end`, or three or four if they are few.

    `cases` are cumulative, and `b` and `c` are the latency and removal rates. The result has the
    `estimate`, `low` and `high` of ℛ, which are NaN if even four weeks hold too few cases.
    """
    for weeks in 2, 3, 4:
        with suppress(InputError):
            start = pd.Timestamp(end) - pd.Timedelta(weeks=weeks)
            reports = trend.usable(totals.window(cases, start, end))[0]
            fit = ReproductionFit(reports, SEIR(b, c), np.zeros((len(reports.dates), 0)), [1])
            paths = fit.draw(np.random.default_rng(SEED))
            return summary(paths.reproduction[:1], [len(reports.dates)]).iloc[0]
    return pd.Series(np.nan, list(QUANTILES))
