"""Score `estimate_trend` beside a forecast hub's ensemble, on the counts as then known."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from helpers import InputError, estimate_trend
from helpers.trend import scores
from helpers.trend.result import HUB_LEVELS
from tools.study.clones import DAY, WEEKS, Europe
from tools.study.common import Rows, tabulated

KEY = ["origin", "location", "weeks"]
LEVELS = {0.05: "low", 0.5: "forecast", 0.95: "high"}


def forecasts(clone: Europe, origins: pd.DatetimeIndex) -> pd.DataFrame:
    """A row per method, origin, place and week ahead, wherever the ensemble made a forecast.

    `outcome` is the week's cases, and `change` the next 14 days' over the last 14 days', in the
    final counts. `daily` is whether at least 16 of the last 28 days then had a count.
    """
    theirs, series = [], []
    for origin in origins:
        ensemble = clone.submitted("ensemble", origin)
        if len(ensemble) and (known := clone.counts_known_on(origin)) is not None:
            theirs += [ensemble, clone.submitted("baseline", origin)]
            series += [known[code] for code in ensemble.location.unique() if code in known]
    if not series:
        raise InputError(
            f"{clone.folder} has no counts as they stood from {origins[0]:%Y-%m-%d}; it must be a "
            "clone with its whole history"
        )
    ours = tabulated([partial(_ours, new, **clone.GENERATION) for new in series])
    table = pd.concat([ours, *theirs], ignore_index=True)
    final = clone.counts()
    step = final.index.diff().min().days

    def cases(days: int, after: Any) -> np.ndarray:
        """Of the `days` that end so many days `after` each row's origin."""
        ends = pd.MultiIndex.from_arrays([table.origin + after * DAY, table.location])
        return final.rolling(days // step).sum().stack().reindex(ends).to_numpy()

    change = (cases(14, 14).clip(0) + 1) / (cases(14, 0).clip(0) + 1)
    daily = {(new.index[-1], new.name): (new.iloc[-28:] != 0).sum() >= 16 for new in series}
    return table.assign(
        **{name: table[level] for level, name in LEVELS.items()},
        outcome=cases(7, 7 * table.weeks),
        change=change,
        daily=[daily.get(key, False) for key in zip(table.origin, table.location, strict=True)],
    )


def _ours(new: pd.Series, **generation: Any) -> Rows:
    """No row if the counts are too few. The fit is told nothing but the counts and the disease."""
    totals = new.dropna().cumsum()
    try:
        trend = estimate_trend(totals - min(totals.min(), 0), forecast_days=7 * WEEKS, **generation)
    except InputError:
        return []
    said = {
        "method": "ours",
        "origin": new.index[-1],
        "location": new.name,
        "direction": trend.direction,
        "warned": any("incomplete_days" in warning for warning in trend.warnings),
        "any_warning": bool(trend.warnings),
    }
    return [
        said | {"weeks": (end - new.index[-1]).days // 7, **row}
        for end, row in trend.weekly.iterrows()
    ]


def scorecard(table: pd.DataFrame) -> pd.DataFrame:
    """A row per method and week ahead, over the forecasts that all made.

    A week whose final count is negative holds a correction, and is not scored.
    """
    table = table[table.outcome >= 0].dropna(subset=list(LEVELS.values()))
    tried = table[table.method == "ensemble"].groupby("weeks").size()
    table = table[table.groupby(KEY).method.transform("size") == table.method.nunique()]
    return pd.DataFrame(
        {"method": method, "weeks": weeks, "tried": tried[weeks], **_scored(rows)}
        for (method, weeks), rows in table.groupby(["method", "weeks"], sort=False)
    )


def _scored(rows: pd.DataFrame) -> dict[str, float]:
    ratios = (rows[list(LEVELS.values())].clip(lower=0) + 1).div(rows.outcome + 1, axis=0)
    misses = (rows.low - rows.outcome).clip(lower=0) + (rows.outcome - rows.high).clip(lower=0)
    card = scores.accuracy(ratios)
    card["raw_interval_score"] = np.mean(rows.high - rows.low + 2 / scores.MISSES * misses)
    card["weighted_interval_score"] = scores.weighted_score(rows[HUB_LEVELS], rows.outcome).mean()
    if rows.direction.notna().all():
        card |= scores.calls(rows) | dict(rows[["warned", "any_warning"]].astype(bool).mean())
    return card


def study(clone: Europe) -> tuple[pd.DataFrame, str]:
    """The scores of both periods, and a line that says what they were computed from."""
    made = {
        period: forecasts(clone, pd.date_range(*dates, freq="7D"))
        for period, dates in clone.PERIODS.items()
    }
    if type(clone) is Europe:  # where many countries came to report seldom, or not at all
        test = made["test"]
        made["test, with cases"] = test[test.outcome > 0]
        for daily, rows in test.groupby("daily"):
            made["test, daily" if daily else "test, not daily"] = rows
    cards = {period: scorecard(rows) for period, rows in made.items()}
    table = pd.concat(cards, names=["period"]).reset_index(level=0)
    return table, f"Commit of the hub's repository: {clone.commit}"
