"""`estimate_trend`: whether an epidemic is growing or falling, and what comes next."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from helpers.errors import InputError
from helpers.models.arrays import Values, checked
from helpers.trend import totals
from helpers.trend.contacts import ContactFit, Paths, random_walk
from helpers.trend.forecast import run_on
from helpers.trend.reports import Reports, as_published, tidied

GROWING, FALLING, UNCLEAR = "growing", "falling", "too close to tell"
QUANTILES = {"estimate": 0.5, "low": 0.05, "high": 0.95}
FEWEST_CASES, FEWEST_REPORTS = 10, 3
FEW_RECENT_CASES = 30
ERRATIC = 0.9  # a day's noise
SEED = 2020
EXHAUSTED = (
    "The forecast infects over a quarter of the people not yet counted, so it hangs on population, "
    "and on the assumption that every infection is counted."
)


@dataclass(frozen=True, eq=False)
class Trend:
    """What `estimate_trend` found.

    Each table has a row per date, and the columns `estimate` (a median), `low` and `high` (a 90%
    interval).
    """

    verdict: str  # "growing", "falling", or "too close to tell" if the last interval holds 1
    chance_growing: float  # that the reproduction number is above 1 on the last fitted day
    reproduction: pd.DataFrame  # up to the last fitted day
    new_cases: pd.DataFrame  # a day's expected cases, over the fit and the forecast
    forecast: pd.DataFrame  # all cases reported after the last fitted day, up to each date
    notes: tuple[str, ...]  # what was left out
    warnings: tuple[str, ...]  # why the verdict may be wrong


def estimate_trend(
    cases: pd.Series,
    *,
    start: date | str | None = None,
    end: date | str | None = None,
    forecast_days: int = 28,
    population: float = math.inf,
    latency_rate: float = 0.25,
    removal_rate: float = 1.0,
) -> Trend:
    """Fit an SEIR model whose contacts move over time to `cases`, and forecast from it.

    `cases` holds cumulative counts by date, daily or not, as `read_cases` returns them. The last
    fitted day is the last count up to `end`, and nothing later is read. The fit reaches back to
    `start`: 8 weeks by default, and 26 at most. The rates are per day. `population` only limits
    the forecast. The same input gives the same result.

    Raises `InputError` for bad input, and if the counts are too few to show a trend.
    """
    b = _number("latency_rate", latency_rate, 1e-3, 100)
    c = _number("removal_rate", removal_rate, 1e-3, 100)
    days = _number("forecast_days", forecast_days, 1, 365)
    if days % 1:
        raise InputError(f"forecast_days is {days:g}, but must be a whole number")
    known = totals.window(cases, start, end)
    left = uncounted(_number("population", population, 1, math.inf), known)
    reports, notes, doubts = usable(known)
    fit = ContactFit(reports, b, c, random_walk(len(reports.dates)))
    return trend_of(fit, int(days), left, drifting=True, notes=notes, doubts=doubts)


def trend_of(
    fit: ContactFit,
    days: int,
    left: float,
    *,
    drifting: bool = False,
    notes: Sequence[str] = (),
    doubts: Sequence[str] = (),
) -> Trend:
    """What `fit` says of the last day, and of the `days` after it, with `left` people uncounted."""
    random = np.random.default_rng(SEED)
    paths = fit.draw(random)
    expected, reported = run_on(fit, paths, days, left, random, drifting=drifting)
    dates = pd.date_range(fit.reports.dates[0], periods=len(paths.cases) + days, name="date")
    reproduction = summary(paths.reproduction, dates[:-days])
    _, low, high = reproduction.iloc[-1]
    return Trend(
        GROWING if low > 1 else FALLING if high < 1 else UNCLEAR,
        float(np.mean(paths.reproduction[-1] > 1)),
        reproduction,
        summary(np.vstack([paths.cases, expected]), dates),
        summary(reported, dates[-days:]),
        tuple(notes),
        (*doubts, *_doubts(fit, paths), *[EXHAUSTED] * bool(np.median(reported[-1]) > left / 4)),
    )


def summary(draws: Values, dates: Any) -> pd.DataFrame:
    values = np.quantile(draws, list(QUANTILES.values()), axis=1).T
    return pd.DataFrame(values, dates, list(QUANTILES))


def usable(known: pd.Series) -> tuple[Reports, list[str], list[str]]:
    """The tidied reports, with their notes and doubts, if they are enough to show a trend."""
    reports, notes, doubts = tidied(as_published(known))
    cases, count = reports.cases.sum(), np.count_nonzero(reports.cases)
    if cases < FEWEST_CASES or count < FEWEST_REPORTS:
        raise InputError(
            f"the counts from {known.index[0]:%Y-%m-%d} to {known.index[-1]:%Y-%m-%d} hold "
            f"{cases:,.0f} usable new cases, in {count} report(s), and a trend needs "
            f"{FEWEST_CASES} cases in {FEWEST_REPORTS} reports; fit other dates, or more of them"
        )
    return reports, notes, doubts


def uncounted(population: float, known: pd.Series) -> float:
    if population < known.iloc[-1]:
        raise InputError(
            f"population is {population:g}, but must be at least the "
            f"{known.iloc[-1]:,.0f} cases counted"
        )
    return population - known.iloc[-1]


def _doubts(fit: ContactFit, paths: Paths) -> list[str]:
    reports = fit.reports
    recent = reports.only(reports.last > reports.last[-1] - 14)
    counted = recent.cases.sum()
    fitted = recent.totals(np.median(paths.cases, axis=1)).sum()
    doubts = []
    if counted < FEW_RECENT_CASES:
        doubts.append(
            f"New cases in the last {recent.spans.sum()} days that were fitted: {counted:,.0f}. "
            "With so few, one cluster or a few imported cases can change the answer."
        )
    elif np.median(paths.noise) > ERRATIC:
        doubts.append(
            "The reports are erratic: a day's count scatters by about its own size or more. The "
            "answer may follow the reporting, and not the epidemic."
        )
    if max(counted, fitted) > 1.5 * min(counted, fitted) + FEW_RECENT_CASES:
        doubts.append(
            f"The model does not follow the latest counts: it has {fitted:,.0f} cases where "
            f"{counted:,.0f} were reported. Either the reporting changed, or cases moved faster "
            "than latency_rate and removal_rate allow."
        )
    return doubts


def _number(name: str, value: Any, low: float, high: float) -> float:
    number = checked(name, value, low, infinite=math.isinf(high))
    if np.ndim(number) or number > high:
        raise InputError(f"{name} is {value!r}, but must be one number from {low:g} to {high:g}")
    return float(number)
