"""Try `estimate_trend` on later waves and on simulations."""

import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from helpers import CaseWarning, InputError, estimate_trend, read_cases
from helpers.trend import scores
from helpers.trend.baselines import naive_forecasts
from helpers.trend.holdout import HoldOut
from helpers.trend.result import fitted_reproduction
from tools.study.common import Rows, over_outcome, tabulated
from tools.study.lockdowns import FORECAST_DAYS

LATER_DATES = pd.date_range("2020-07-01", "2022-01-01", freq="3MS") + pd.Timedelta(days=14)
FITTED, AHEAD = 56, FORECAST_DAYS
SIMULATIONS = 150
# Name: (new cases per day on the last fitted day, overdispersion, days between reports)
OUTBREAKS = {
    "Simulated, 1,000 cases a day": (1000, 0.25, 1),
    "Simulated, reported weekly": (1000, 0.25, 7),
    "Simulated, 2 cases a day": (2, 0.25, 1),
}


def simulated(
    random: np.random.Generator, size: float, overdispersion: float
) -> tuple[pd.Series, float]:
    """Totals, and ℛ on the last fitted day. This shares no code and no prior with the fit.

    ℛ moves from one random level to another, suddenly or slowly, at any time up to the last
    fitted day. Weekends report less, and one day in fifty is held back until the next.
    """
    days = np.arange(-FITTED, AHEAD + 1)
    first, second = random.uniform(0.8, 1.8), random.uniform(0.6, 1.4)
    when, how_long = random.uniform(-45, 0), random.uniform(1, 10)
    reproduction = first + (second - first) * (1 + np.tanh((days - when) / how_long)) / 2
    E, I, new = 4.0, 1.0, np.zeros(len(days))
    for day in np.repeat(np.arange(len(days)), 20):
        E, I = E + (reproduction[day] * I - E / 4) / 20, I + (E / 4 - I) / 20
        new[day] += I / 20
    weekdays = np.roll([1.2, 1.1, 1.1, 1.1, 1.1, 0.8, 0.6], random.integers(7))[days % 7]
    scatter = random.gamma(overdispersion**-2, overdispersion**2, len(days))
    reported = random.poisson(size * new / new[FITTED] * weekdays * scatter)
    totals = pd.Series(reported.cumsum(), pd.date_range("2021-01-01", periods=len(days)))
    return totals.mask(random.random(len(days)) < 0.02).ffill().fillna(0), reproduction[FITTED]


def rows(whole: pd.Series, end: pd.Timestamp, every: int, truth: float = np.nan) -> Rows:
    """Our forecast and the naive ones, from a report `every` so many days; none if cases are few.

    `truth` is ℛ on the last fitted day, where that is known.
    """
    whole = whole[(whole.index - end).days % every == 0]
    try:
        trend = estimate_trend(whole, end=end)
    except InputError:
        return []
    holdout = HoldOut(whole, whole[:end], 0)
    outcome, naive = holdout.outcome(AHEAD), naive_forecasts(holdout, AHEAD)
    reproduction, low, high = fitted_reproduction(trend).iloc[-1]
    held = np.nan if np.isnan(truth) else low <= truth <= high
    ours = {"reproduction": reproduction, "direction": trend.direction, "held": held}
    level, growth = (np.array([naive.level, naive.growth]) + 1) / (outcome + 1)
    made = {
        "step_4": {**ours, **over_outcome(trend, outcome)},
        "level": {"forecast": level},
        "growth": {"reproduction": naive.weekly_ratio, "forecast": growth},
    }
    return [{"method": method, "change": holdout.change(), **row} for method, row in made.items()]


def scored(name: str, origins: list[tuple]) -> pd.DataFrame:
    """Each of the `origins` holds the arguments of `rows`."""
    table = tabulated([partial(rows, *origin) for origin in origins])
    card = scores.scorecard(table).rename_axis("method").reset_index()
    card.insert(0, "check", name)
    card.insert(2, "tried", len(origins))
    held = table.held.astype(float).groupby(table.method).mean()
    return card.assign(reproduction_coverage=card.method.map(held))


def study(cases: Path, listed: Path) -> pd.DataFrame:
    with warnings.catch_warnings(action="ignore", category=CaseWarning):
        regions = pd.read_csv(listed, encoding="utf-8").region
        series = [read_cases(cases, region=region) for region in regions]
    later = [
        (s, end)
        for s in series
        for end in LATER_DATES
        if (end - s.index[0]).days >= FITTED and (s.index[-1] - end).days >= AHEAD
    ]
    cards = [
        scored(name, [(s, end, every) for s, end in later])
        for name, every in {"Later waves": 1, "Later waves, reported weekly": 7}.items()
        if later
    ]
    for name, (size, overdispersion, every) in OUTBREAKS.items():
        random = np.random.default_rng(6)
        drawn = [simulated(random, size, overdispersion) for _ in range(SIMULATIONS)]
        cards.append(scored(name, [(s, s.index[FITTED], every, r) for s, r in drawn]))
    return pd.concat(cards)
