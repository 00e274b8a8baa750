"""The fitted epidemics, simulated past the last day with a drift that suits their own past."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from helpers.models import moving
from helpers.models.arrays import Booleans, Floats
from helpers.models.moving import Transmission
from helpers.trend.fit import DRAWS, SEED, Paths, ReproductionFit, log_reproduction_per_growth
from helpers.trend.reports import WEEK
from helpers.trend.result import HUB_LEVELS, QUANTILES, summary

HALF_LIFE = 7  # days in which ln ℛ returns half way to 0, give or take a factor e
FUTURE_STEP_SD = 0.02  # of a day's step in the growth rate
# A small outbreak may be contained, or run out of people to infect: ℛ then heads for almost 0.
CONTAINED_CHANCE, CONTAINED_REPRODUCTION = 0.35, 0.05
MANY = 20  # cases; from this mean on, a skewed normal has Poisson's quantiles
LARGEST_SHIFT = 0.15  # in the share that a large epidemic reports; more is the office's timing
# An endemic disease returns to its usual level in about RETURN_DAYS, and takes smaller steps.
RETURN_DAYS, LARGEST_EXCESS, ENDEMIC_CALM = 70, 3, 0.25
PAST_WEEKS = 104
ENDEMIC_WEEKS = 26, 52  # with cases: between these an outbreak gradually becomes endemic
SMALL_OUTBREAK = 1500  # cases so far, with each of which an outbreak is e times less small
# Steps of full size change ln(weekly cases) by about USUAL_CHANGE in four weeks. That counts as
# much as PRIOR_WEEKS of a series' own past.
USUAL_CHANGE, PRIOR_WEEKS, SMALLEST_SCALE = 0.7, 4, 0.25


class Drift(NamedTuple):
    """Where ℛ heads in a forecast, and how freely it moves."""

    scale: float  # of the steps: 1 for an epidemic, and less for a series that has been steady
    small: float  # from 1, for a new outbreak of a few cases, to 0
    endemic: float = 0  # from 0 to 1
    excess: float = 0  # ln(the last week's cases), less its mean over the past weeks


def drift_after(history: pd.Series) -> Drift:
    """From all the totals up to the last fitted day."""
    days = (history.index - history.index[-1]).days
    ends = np.arange(0, max(days[0], -WEEK * PAST_WEEKS) - 1, -WEEK)[::-1]
    weeks = np.diff(np.interp(ends, days, history)).clip(0) + 1
    small = np.exp(-history.iloc[-1] / SMALL_OUTBREAK)
    if len(weeks) < 6 or not np.isfinite(weeks).all():
        return Drift(1, small)
    endemic, scale = np.interp(np.sum(weeks > 1), ENDEMIC_WEEKS, [0, 1]), _volatility(weeks)
    excess = np.log(weeks[-1]) - np.log(weeks).mean()
    return Drift(scale, small * scale**2 * (1 - endemic), endemic, excess)


def _volatility(weeks: Floats) -> float:
    """The root mean square of the changes over four weeks, beyond Poisson's, over the usual one.

    A calm past says nothing of a surge that has begun, so the latest changes set a floor.
    """
    monthly, weekly = (
        np.log(weeks[lag:] / weeks[:-lag]) ** 2 - 1 / weeks[lag:] - 1 / weeks[:-lag]
        for lag in (4, 1)
    )
    past = (monthly.sum() + PRIOR_WEEKS * USUAL_CHANGE**2) / (len(monthly) + PRIOR_WEEKS)
    change = np.sqrt(max(past, monthly[-1], 4 * weekly[-1], 0))
    return float(np.clip(change / USUAL_CHANGE, SMALLEST_SCALE, 1))


def simulate(
    fit: ReproductionFit,
    paths: Paths,
    days: int,
    uncounted: float,
    random: np.random.Generator,
    drift: Drift | None,
) -> tuple[Floats, Floats]:
    """Each path's expected cases by day, and a draw of its reported ones, added up day by day.

    ℛ stays as it was, unless there is a `drift`. Then its random walk goes on, with mean reversion,
    and the share of cases that is reported shifts by about the overdispersion.
    """
    logs = np.tile(np.log(paths.reproduction[-1]), (days, 1))
    count, overdispersion = len(paths.step_sd), paths.overdispersion
    shift, reachable = np.ones(count), np.full(count, uncounted)
    if drift:
        fate, share = random.spawn(1)[0].random((2, count))
        logs = _walk(logs, fit.model, drift, fate < CONTAINED_CHANCE * drift.small, random)
        shift_sd = np.minimum(overdispersion, LARGEST_SHIFT + drift.small)
        shift = random.lognormal(0, drift.scale * shift_sd)
        # Not all who are left can become cases. Their share has a triangular prior, highest at 1.
        reachable = np.floor(uncounted * np.sqrt(1 - share))
    reproduction = np.exp(np.minimum(logs, 7))
    susceptible = np.maximum(uncounted - fit.model.not_yet_counted(paths.end), 1)
    with np.errstate(over="ignore", invalid="ignore"):  # with no population, nothing ends growth
        cases = moving.new_cases_among(susceptible, fit.model, reproduction, paths.end)
        expected = np.fmin(shift * cases, 1e15)

    weekdays = paths.weekdays[(len(paths.cases) + np.arange(days)) % WEEK]
    scatter = random.gamma(overdispersion**-2, overdispersion**2, expected.shape)
    reported = poisson_at(expected * weekdays * scatter, random.standard_normal(expected.shape))
    return expected, np.minimum(reported.cumsum(axis=0), reachable)


def _walk(
    logs: Floats,
    model: Transmission,
    drift: Drift,
    contained: Booleans,
    random: np.random.Generator,
) -> Floats:
    """ln ℛ on each day to come, from the last fitted values in `logs`."""
    generation = log_reproduction_per_growth(model)
    persistence = 0.5 ** (1 / random.lognormal(np.log(HALF_LIFE), 1, len(contained)))
    step_sd = FUTURE_STEP_SD * generation * drift.scale * (1 - ENDEMIC_CALM * drift.endemic)
    walk, today, excess = random.normal(0, step_sd, logs.shape), logs[0], drift.excess
    for day, step in enumerate(walk):
        growth = -drift.endemic * np.clip(excess, -LARGEST_EXCESS, LARGEST_EXCESS) / RETURN_DAYS
        level = np.where(contained, np.log(CONTAINED_REPRODUCTION), generation * growth)
        walk[day] = today = level + persistence * (today - level) + step
        excess = excess + today / generation
    return walk


def projected(reproduction: pd.DataFrame, days: int, model: Transmission) -> pd.DataFrame:
    """ℛ with `days` more rows, over which its walk goes on unseen, and so only adds variance."""
    if not days:
        return reproduction
    estimate, low, high = reproduction.iloc[-1]
    step_sd = FUTURE_STEP_SD * log_reproduction_per_growth(model)
    walk = ndtri(QUANTILES["high"]) * step_sd * np.sqrt(np.arange(1, days + 1))
    below, above = (np.exp(np.hypot(np.log(limit / estimate), walk)) for limit in (low, high))
    dates = pd.date_range(reproduction.index[-1], periods=1 + days, name="date")[1:]
    rows = {"estimate": estimate, "low": estimate / below, "high": estimate * above}
    return pd.concat([reproduction, pd.DataFrame(rows, dates)])


def outlook(
    fitted: pd.DataFrame, expected: Floats, reported: Floats, incomplete_days: int
) -> dict[str, Any]:
    """The fields of a `Trend` that come from draws of the days after the `fitted` cases."""
    dates = pd.date_range(fitted.index[-1], periods=1 + len(expected), name="date")
    to_come = np.vstack([np.zeros_like(reported[0]), reported])[incomplete_days:]
    to_come, future = (to_come - to_come[0])[1:], dates[incomplete_days + 1 :]
    week_ends = slice(WEEK - 1, None, WEEK)
    weeks = np.diff(to_come[week_ends], axis=0, prepend=0)
    quantiles = np.quantile(weeks, HUB_LEVELS, axis=1).T
    return {
        "new_cases": pd.concat([fitted, summary(expected, dates[1:])]),
        "forecast": summary(to_come, future),
        "weekly": pd.DataFrame(quantiles, future[week_ends], HUB_LEVELS),
        "last_report": dates[incomplete_days],
        "incomplete_days": incomplete_days,
    }


def after_the_end(silent: int, days: int) -> tuple[Floats, Floats]:
    """As `simulate`, for a steady rate that gave no case in `silent` days (Jeffreys' prior)."""
    random = np.random.default_rng(SEED)
    expected = np.tile(random.gamma(0.5, 1 / silent, DRAWS), (days, 1))
    return expected, poisson_at(expected, random.standard_normal(expected.shape)).cumsum(axis=0)


def poisson_at(means: Floats, normals: Floats) -> Floats:
    """The Poisson counts that have the ranks of `normals`.

    NumPy's sampler rejects some draws, so the last digits of one mean, which depend on the
    processor, could change every later count.
    """
    counts = np.rint(means + np.sqrt(means) * normals + (normals**2 - 1) / 6)  # Cornish-Fisher
    few = means < MANY
    mean, left = means[few], ndtr(normals[few])
    chance, found = np.exp(-mean), np.zeros_like(mean)
    for count in range(1, 3 * MANY):
        left -= chance
        found += left > 0
        chance *= mean / count
    counts[few] = found
    return np.maximum(counts, 0)
