"""Scores of forecasts, and the stored ones of the study.

The table of lockdowns has a row per forecast. Its `forecast`, `low` and `high` are multiples of the
outcome, after one is added to each count, and `change` is the next 14 days' cases over the last 14
days'. For last week's growth, `reproduction` is the ratio of the last two weeks.

The other tables have a row of scores per method, as `scorecard`, `calls` and `accuracy` give them.
`width` is the median of high/low. In the hubs' tables, `raw_interval_score` and
`weighted_interval_score` are on raw counts, and `warned` and `any_warning` are the shares of
forecasts that warn of incomplete days, and of anything. We tuned on both of Europe's periods,
although its table calls the second "test".
"""

from pathlib import Path

import numpy as np
import pandas as pd

from helpers.locations import DATA
from helpers.models.arrays import Floats

SCORES, CHECKS = DATA / "lockdown_scores.csv", DATA / "trend_checks.csv"
HUB, OUTBREAKS = DATA / "hub_scores.csv", DATA / "outbreak_scores.csv"
FLUSIGHT = DATA / "flusight_scores.csv"
TABLES = SCORES, CHECKS, HUB, OUTBREAKS, FLUSIGHT
CLEAR = 0.85  # a fortnight with less than this share of the one before is a clear fall
MISSES = 0.1  # the share of outcomes that an interval may miss


def stored(path: Path = SCORES) -> pd.DataFrame:
    """One of the study's `TABLES`; by default that of the lockdowns."""
    return pd.read_csv(path, comment="#", encoding="utf-8")


def interval_score(low: Floats, high: Floats) -> Floats:
    """The interval score on the log scale, for limits given as multiples of the outcome."""
    low, high = np.log(low), np.log(high)
    return high - low + 2 / MISSES * (np.maximum(low, 0) + np.maximum(-high, 0))


def weighted_score(quantiles: pd.DataFrame, outcomes: pd.Series) -> pd.Series:
    """The hubs' weighted interval score of each row of `quantiles`, whose columns are the levels.

    It is twice the mean quantile loss (Bracher et al., 2021), and NaN if a quantile is missing.
    """
    excess = quantiles.sub(outcomes, axis=0)
    losses = excess * ((excess > 0) - quantiles.columns.to_numpy(float))
    return 2 * losses.mean(axis=1, skipna=False)


def scorecard(scores: pd.DataFrame) -> pd.DataFrame:
    """A row per method, from a row per forecast.

    `right` counts the clear cases in which `reproduction` is on the right side of 1, however
    uncertain it is. The other columns are those of `calls` and `accuracy`.
    """

    def scored(rows: pd.DataFrame) -> dict[str, float]:
        clear = _clear(rows)
        right = np.sum(np.sign(clear.reproduction - 1) == np.sign(clear.change - 1))
        sided = rows.reproduction.notna().any()
        return {"right": right if sided else np.nan, **calls(rows), **accuracy(rows)}

    groups = scores.groupby("method", sort=False)
    return pd.DataFrame({method: scored(rows) for method, rows in groups}).T


def over_ensemble(hub: pd.DataFrame, period: str, score: str = "interval_score") -> pd.Series:
    """Our `score` divided by the ensemble's in one `period` of a hub's table, by weeks ahead."""
    by_method = hub[hub.period == period].set_index(["method", "weeks"])[score]
    return by_method["ours"] / by_method["ensemble"]


def calls(rows: pd.DataFrame) -> dict[str, float]:
    """How often cases clearly changed, `direction` was firm about it, and it was then right.

    `change` is the next 14 days' cases over the last 14 days'.
    """
    clear = _clear(rows)
    called = clear.direction.isin(["rising", "falling"])
    right = called & ((clear.direction == "falling") == (clear.change < 1))
    return {"clear": len(clear), "called": called.sum(), "called_right": right.sum()}


def accuracy(rows: pd.DataFrame) -> dict[str, float]:
    """The scores of a `forecast` with its `low` and `high`, all as multiples of the outcome."""
    low, high = (rows.low, rows.high) if rows.low.notna().any() else _from_errors(rows.forecast)
    return {
        "forecasts": len(rows),
        "error": np.exp(abs(np.log(rows.forecast)).fillna(np.inf).median()),
        "coverage": np.mean((low <= 1) & (high >= 1)),
        "width": pd.Series(high / low).median(),
        "interval_score": pd.Series(interval_score(low, high)).mean(),
    }


def _clear(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[(rows.change < CLEAR) | (rows.change > 1 / CLEAR)]


def _from_errors(forecasts: pd.Series) -> Floats:
    """For a method with no interval: the one that its errors on the other forecasts suggest."""
    logs = np.log(forecasts.to_numpy(float))
    if np.isfinite(logs).sum() < 2:
        return np.full((2, len(logs)), np.nan)
    others = np.where(np.eye(len(logs), dtype=bool), np.nan, logs)
    return np.exp(logs - np.nanquantile(others, [1 - MISSES / 2, MISSES / 2], 1, method="weibull"))
