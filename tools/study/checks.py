"""Try `estimate_trend` on later waves and on simulations: `python -m tools.study.checks FILE`."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from helpers import CaseWarning, InputError, estimate_trend, read_cases
from helpers.trend import scores
from helpers.trend.holdout import HoldOut
from tools.study import lockdowns as study

LATER_DATES = pd.date_range("2020-07-01", "2022-01-01", freq="3MS") + pd.Timedelta(days=14)
FITTED, AHEAD = 56, study.FORECAST_DAYS
SIMULATIONS = 150
# Name: (new cases per day on the last fitted day, noise, days between reports)
OUTBREAKS = {
    "Simulated, 1,000 cases a day": (1000, 0.25, 1),
    "Simulated, reported weekly": (1000, 0.25, 7),
    "Simulated, 2 cases a day": (2, 0.25, 1),
}


def simulated(random: np.random.Generator, size: float, noise: float) -> tuple[pd.Series, float]:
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
    mean = size * new / new[FITTED] * weekdays * random.gamma(noise**-2, noise**2, len(days))
    totals = pd.Series(
        random.poisson(mean).cumsum(), pd.date_range("2021-01-01", periods=len(days))
    )
    return totals.mask(random.random(len(days)) < 0.02).ffill().fillna(0), reproduction[FITTED]


def rows(whole: pd.Series, end: pd.Timestamp, every: int, truth: float) -> Iterator[dict[str, Any]]:
    """Our forecast and the naive ones, from reports `every` so many days."""
    whole = whole[(whole.index - end).days % every == 0]
    trial = HoldOut(whole, whole[:end], 0)
    trend = estimate_trend(whole, end=end)
    outcome, week = trial.outcome(AHEAD) + 1, trial.last_week()
    ratio = (week + 1) / (trial.last_week(1) + 1)
    reproduction, low, high = trend.reproduction.iloc[-1]
    limits = dict(zip(["forecast", "low", "high"], (trend.forecast.iloc[-1] + 1) / outcome))  # noqa: B905
    held = np.nan if np.isnan(truth) else low <= truth <= high
    ours = {"reproduction": reproduction, "verdict": trend.verdict, "held": held, **limits}
    carried = week * np.sum(ratio ** np.arange(1, 5))
    for method, row in {
        "step_4": ours,
        "level": {"forecast": (4 * week + 1) / outcome},
        "growth": {"reproduction": ratio, "forecast": (carried + 1) / outcome},
    }.items():
        yield {"method": method, "change": trial.change(), **row}


def scored(name: str, trials: list[tuple[pd.Series, pd.Timestamp, int, float]]) -> pd.DataFrame:
    found: list[dict[str, Any]] = []
    for trial in trials:
        with suppress(InputError):  # too few cases; `tried` shows how often
            found += rows(*trial)
    table = pd.DataFrame(found)
    card = scores.scorecard(table).rename_axis("method").reset_index()
    card.insert(0, "check", name)
    card.insert(2, "tried", len(trials))
    held = table.held.astype(float).groupby(table.method).mean()
    return card.assign(reproduction_coverage=card.method.map(held))


def main(given: list[str] | None = None) -> int:
    options = study.arguments(__doc__, scores.CHECKS, given)
    regions = pd.read_csv(options.lockdowns, encoding="utf-8").region
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", CaseWarning)
        series = [read_cases(options.cases, region=region) for region in regions]
    cards = [
        scored(name, [(cases, end, every, np.nan) for cases in series for end in LATER_DATES])
        for name, every in {"Later waves": 1, "Later waves, reported weekly": 7}.items()
    ]
    for name, (size, noise, every) in OUTBREAKS.items():
        random = np.random.default_rng(6)
        drawn = [simulated(random, size, noise) for _ in range(SIMULATIONS)]
        cards.append(scored(name, [(s, s.index[FITTED], every, truth) for s, truth in drawn]))
    table = pd.concat(cards)
    study.store(table, options.cases, options.out)
    print(table.round(2).to_string(index=False))
    return 0


if __name__ == "__main__":
    sys.exit(main())
