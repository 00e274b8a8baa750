"""The forecasts that ours is compared with: the France papers' method, and two naive ones."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from helpers.cases.counts import Counts
from helpers.france.contact_reduction import ContactReductionFit
from helpers.france.growth import log_linear
from helpers.models.moving import SEIR
from helpers.text import significant
from helpers.trend.holdout import HoldOut
from helpers.trend.reports import WEEK

PRINTED_DIVISOR = 1.7  # the q of the paper of 15 April


class Extrapolation(NamedTuple):
    """One reduction of contacts, fitted and then carried on past the last fitted day."""

    reproduction: float  # after the measures
    confirmed: pd.Series  # the total on each date from the measures to the forecast's end
    forecast: float  # the new cases after the last fitted day
    total_as_printed: float  # the last total, with the paper's own q


class Naive(NamedTuple):
    level: float  # the cases to come, if each week is like the last
    growth: float  # and if each is `weekly_ratio` times the one before
    weekly_ratio: float


def papers_method(
    counts: Counts,
    holdout: HoldOut,
    model: SEIR,
    population: float,
    days: int,
    *,
    new_cases: bool = False,
) -> Extrapolation:
    """Fit one reduction of contacts to the cumulative cases, and extrapolate the curve.

    As in the paper of 15 April, the growth rate is that of the nine days up to the measures, half
    of all cases are confirmed, and the fit is by least squares on logarithms.

    The curve goes `days` beyond the last fitted day. With `new_cases`, q is fitted to those, as
    Poisson counts, and nothing else changes. The result is NaN if the counts do not suit it.
    """
    growth = significant(log_linear(*counts.between(-8, 0)).rate, 3)
    b, c = model.latency_rate, model.removal_rate
    fit = ContactReductionFit(population, growth, b, c, counts.on(0), 8, detected_fraction=0.5)
    if new_cases:
        q = fit.fit_to_new_cases(*counts.between(0, holdout.last_day), poisson=True)
    else:
        q = fit.fit(*counts.between(1, holdout.last_day))
    span = np.arange(holdout.last_day + days + 1)
    confirmed = np.asarray(fit.confirmed(q, span))
    return Extrapolation(
        fit.r0 / q,
        pd.Series(confirmed, counts.dates(span)),
        confirmed[-1] - confirmed[holdout.last_day],
        float(fit.confirmed(PRINTED_DIVISOR, span[-1])),
    )


def naive_forecasts(holdout: HoldOut, days: int) -> Naive:
    """Carry on the last fitted week's count, and its growth over the week before.

    The forecasts are of the total of the `days` after the last fitted one.
    """
    week = holdout.last_week()
    ratio = (week + 1) / (holdout.last_week(1) + 1)
    weeks_ahead = 1 + np.arange(days) // WEEK
    return Naive(week / WEEK * days, week / WEEK * np.sum(ratio**weeks_ahead), ratio)
