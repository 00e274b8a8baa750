"""Sweep notebook 06 over the lockdowns, and set its forecasts against their outcomes."""

import tempfile
from contextlib import redirect_stdout
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from helpers import InputError, cli
from helpers.trend import scores

NOTEBOOK = "06_has_it_turned"
FIT_DAYS, FORECAST_DAYS = 31, 28
# The names in the notebook's values of each method's ℛ, its direction and its forecast
KEYS = {
    "paper": ("paper_reproduction_after", "", "paper_forecast_cases"),
    "step_1": ("step_1_reproduction", "step_1_direction", "step_1_forecast_cases"),
    "step_2": ("step_2_reproduction", "step_2_direction", "step_2_forecast_cases"),
    "step_3": ("step_3_reproduction", "step_3_direction", "step_3_forecast_cases"),
    "step_4": ("reproduction_latest", "direction", "forecast_cases"),
    "level": ("", "", "naive_level_forecast_cases"),
    "growth": ("naive_weekly_ratio", "", "naive_growth_forecast_cases"),
}


def against_outcomes(runs: pd.DataFrame, method: str) -> pd.DataFrame:
    """A row per region. It holds ratios only, and so none of the file's counts."""
    reproduction, direction, forecast = KEYS[method]
    rows = runs[["region"]].assign(
        method=method,
        reproduction=runs.get(reproduction, np.nan),
        direction=runs.get(direction, ""),
        change=runs.observed_change,
    )
    for column, suffix in {"forecast": "", "low": "_low", "high": "_high"}.items():
        rows[column] = (runs.get(forecast + suffix, np.nan) + 1) / (runs.observed_cases + 1)
    return rows


def study(cases: Path, listed: Path) -> pd.DataFrame:
    grid = {
        "cases_file": str(cases.resolve()),
        "fit_days": FIT_DAYS,
        "forecast_days": FORECAST_DAYS,
        "runs": pd.read_csv(listed, encoding="utf-8").to_dict("records"),
    }
    with tempfile.TemporaryDirectory() as folder:
        plan, out = Path(folder, "grid.yaml"), Path(folder, "sweep")
        plan.write_text(yaml.safe_dump(grid), encoding="utf-8")
        with redirect_stdout(None):  # it would point to a folder that is about to go
            cli.main(["sweep", NOTEBOOK, str(plan), "--out", str(out), "--values-only"])
        if not (out / "summary.csv").is_file():
            raise InputError("the sweep over the lockdowns did not run")
        runs = pd.read_csv(out / "summary.csv", encoding="utf-8")
    unscored = runs[runs.reindex(columns=["observed_cases"]).observed_cases.isna()]
    if reasons := [
        f"{run.region}: {run.reason if run.status == 'failed' else 'the file ends too soon'}"
        for run in unscored.itertuples()
    ]:
        raise InputError("\n".join(["not all could be scored, so nothing is written", *reasons]))
    table = pd.concat([against_outcomes(runs, method) for method in KEYS], ignore_index=True)
    print(scores.scorecard(table).round(2).to_string())
    return table
