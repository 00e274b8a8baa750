"""Scores of forecasts, and the stored ones of the study."""

from pathlib import Path

import numpy as np
import pandas as pd

from helpers.locations import DATA
from helpers.models.arrays import Values

SCORES, CHECKS = DATA / "lockdown_scores.csv", DATA / "trend_checks.csv"
CLEAR = 0.85  # a fortnight with less than this share of the one before is a clear fall
MISSES = 0.1  # the share of outcomes that an interval may miss


def stored(path: Path = SCORES) -> pd.DataFrame:
    return pd.read_csv(path, comment="#", encoding="utf-8")


def interval_score(low: Values, high: Values) -> Values:
    """The interval score on the log scale, for limits given as multiples of the outcome."""
    low, high = np.log(low), np.log(high)
    return high - low + 2 / MISSES * (np.maximum(low, 0) + np.maximum(-high, 0))


def scorecard(scores: pd.DataFrame) -> pd.DataFrame:
    """A row per method, from a row per forecast.

    In `scores`, `forecast`, `low` and `high` are multiples of the outcome. `reproduction` gives
    the direction by its side of 1, whatever the `verdict`; `change` is what then happened.
    """
    groups = scores.groupby("method", sort=False)
    return pd.DataFrame({method: _scored(rows) for method, rows in groups}).T


def _scored(rows: pd.DataFrame) -> dict[str, float]:
    clear = rows[(rows.change < CLEAR) | (rows.change > 1 / CLEAR)]
    right = np.sign(clear.reproduction - 1) == np.sign(clear.change - 1)
    called = clear.verdict.isin(["growing", "falling"])
    low, high = (rows.low, rows.high) if rows.low.notna().any() else _from_errors(rows.forecast)
    return {
        "forecasts": len(rows),
        "clear": len(clear),
        "right": right.sum() if rows.reproduction.notna().any() else np.nan,
        "called": called.sum(),
        "called_right": (called & right).sum(),
        "error": np.exp(abs(np.log(rows.forecast)).fillna(np.inf).median()),
        "coverage": np.mean((low <= 1) & (high >= 1)),
        "width": pd.Series(high / low).median(),
        "interval_score": pd.Series(interval_score(low, high)).mean(),
    }


def _from_errors(forecasts: pd.Series) -> Values:
    """For a method with no interval: the one that its errors on the other forecasts suggest."""
    logs = np.log(forecasts.to_numpy(float))
    if np.isfinite(logs).sum() < 2:
        return np.full((2, len(logs)), np.nan)
    others = np.where(np.eye(len(logs), dtype=bool), np.nan, logs)
    over, under = np.nanquantile(others, [1 - MISSES / 2, MISSES / 2], axis=1, method="weibull")
    return np.exp(logs - over), np.exp(logs - under)
