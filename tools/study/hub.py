"""Score `estimate_trend` beside the European COVID-19 Forecast Hub, on counts as then known.

Everything is read with git from a clone of the hub's repository, whose history holds each day's
version of the counts.
"""

import io
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from helpers import InputError, estimate_trend
from helpers.trend import scores
from tools.study.common import in_parallel

COUNTS = "data-truth/JHU/truth_JHU-Incident Cases.csv"
RIVALS = {"ensemble": "EuroCOVIDhub-ensemble", "baseline": "EuroCOVIDhub-baseline"}
# Saturdays, each with the forecasts that were submitted on the Monday after
ORIGINS = {
    "tuning": pd.date_range("2021-03-06", "2022-02-26", freq="7D"),
    "test": pd.date_range("2022-04-02", "2023-01-28", freq="7D"),
}
LEVELS = {0.05: "low", 0.5: "forecast", 0.95: "high"}
WEEKS, DAY = 4, pd.Timedelta(days=1)
KEY = ["origin", "location", "weeks"]


class Clone:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        log = self._git("log", "--format=%H %ct", "--", COUNTS).split()
        if not log:
            raise InputError(f"{folder} has no {COUNTS}; docs/study.md names the repository")
        self.commit = self._git("rev-parse", "HEAD").strip()
        self._versions = pd.Series(log[::2], pd.to_datetime(list(map(int, log[1::2])), unit="s"))
        self._files = set(self._git("ls-tree", "-r", "--name-only", "HEAD").splitlines())

    def counts(self, commit: str = "HEAD") -> pd.DataFrame:
        """New cases, with a row per day and a column per country."""
        rows = self._table(commit, COUNTS)
        return rows.pivot_table("value", pd.to_datetime(rows.date), "location")

    def counts_known_on(self, origin: pd.Timestamp) -> pd.DataFrame | None:
        """Of the first version to have that Saturday, if one came in time for the Monday."""
        for commit in self._versions.sort_index()[origin : origin + 3 * DAY]:
            if origin in (counts := self.counts(commit)).index:
                return counts[:origin]
        return None

    def submitted(self, method: str, origin: pd.Timestamp) -> pd.DataFrame:
        """A rival's median and 90% interval, with a row for each country and week ahead."""
        model = RIVALS[method]
        path = f"data-processed/{model}/{origin + 2 * DAY:%Y-%m-%d}-{model}.csv"
        if path not in self._files:
            return pd.DataFrame()
        rows = self._table("HEAD", path)
        rows = rows[rows.target.str.fullmatch(f"[1-{WEEKS}] wk ahead inc case")]
        rows = rows.assign(weeks=rows.target.str[0].astype(int), level=rows["quantile"].map(LEVELS))
        table = rows.pivot_table("value", ["location", "weeks"], "level").reset_index()
        return table.assign(origin=origin, method=method)

    def _table(self, commit: str, path: str) -> pd.DataFrame:
        return pd.read_csv(io.StringIO(self._git("show", f"{commit}:{path}")))

    def _git(self, *arguments: str) -> str:
        command = ["git", "-C", str(self.folder), *arguments]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
        if done.returncode:
            raise InputError(f"git cannot read {self.folder}: {done.stderr.strip()}")
        return done.stdout


def forecasts(clone: Clone, origins: pd.DatetimeIndex) -> pd.DataFrame:
    """A row per method, origin, country and week ahead, wherever the ensemble made a forecast.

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
    ours = pd.DataFrame([row for rows in in_parallel(_ours, series) for row in rows])
    table = pd.concat([ours, *theirs], ignore_index=True)
    final = clone.counts()

    def cases(days: int, after: Any) -> np.ndarray:
        """Of the `days` that end so many days `after` each row's origin."""
        ends = pd.MultiIndex.from_arrays([table.origin + after * DAY, table.location])
        return final.rolling(days).sum().stack().reindex(ends).to_numpy()

    change = (cases(14, 14).clip(0) + 1) / (cases(14, 0).clip(0) + 1)
    daily = {(new.index[-1], new.name): (new.iloc[-28:] != 0).sum() >= 16 for new in series}
    return table.assign(
        outcome=cases(7, 7 * table.weeks),
        change=change,
        daily=[daily.get(key, False) for key in zip(table.origin, table.location, strict=True)],
    )


def _ours(new: pd.Series) -> list[dict[str, Any]]:
    """No row if the counts are too few. The fit is told nothing but the country's counts."""
    totals = new.dropna().cumsum()
    try:
        trend = estimate_trend(totals - min(totals.min(), 0), forecast_days=7 * WEEKS)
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
    weekly = trend.weekly[list(LEVELS)].rename(columns=LEVELS)
    return [
        said | {"weeks": (end - new.index[-1]).days // 7, **row} for end, row in weekly.iterrows()
    ]


def scorecard(table: pd.DataFrame) -> pd.DataFrame:
    """A row per method and week ahead, over the forecasts that all made.

    A week whose final count is negative holds a correction, and is not scored.
    """
    table = table[table.outcome >= 0].dropna(subset=list(LEVELS.values()))
    tried = table[table.method == "ensemble"].groupby("weeks").size()
    table = table[table.groupby(KEY).method.transform("size") == table.method.nunique()]
    return pd.DataFrame(
        {"method": method, "weeks": weeks, "tried": tried[weeks], **dict(_scored(rows))}
        for (method, weeks), rows in table.groupby(["method", "weeks"], sort=False)
    )


def _scored(rows: pd.DataFrame) -> Iterator[tuple[str, float]]:
    limits = rows[["low", "high"]]
    ratios = (rows[list(LEVELS.values())].clip(lower=0) + 1).div(rows.outcome + 1, axis=0)
    yield from scores.accuracy(ratios).items()
    misses = limits.sub(rows.outcome, axis=0).mul([1, -1]).clip(lower=0).sum(axis=1)
    yield "raw_interval_score", np.mean(rows.high - rows.low + 2 / scores.MISSES * misses)
    if rows.direction.notna().all():
        yield from scores.calls(rows).items()
        yield "warned", rows.warned.astype(bool).mean()
        yield "any_warning", rows.any_warning.astype(bool).mean()


def study(folder: Path) -> tuple[pd.DataFrame, str]:
    """The scores of both periods, and a line that says what they were computed from."""
    clone = Clone(folder)
    made = {period: forecasts(clone, dates) for period, dates in ORIGINS.items()}
    for daily, rows in made["test"].groupby("daily"):
        made["test, daily" if daily else "test, not daily"] = rows
    cards = {period: scorecard(rows) for period, rows in made.items()}
    table = pd.concat(cards, names=["period"]).reset_index(level=0)
    return table, f"Commit of the hub's repository: {clone.commit}"
