"""Sweep notebook 06 over the lockdowns, and store its scores."""

import argparse
import hashlib
import sys
import tempfile
from contextlib import redirect_stdout
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from helpers.locations import DATA
from helpers.running import cli
from helpers.trend import scores

NOTEBOOK = "06_has_it_turned"
FIT_DAYS, FORECAST_DAYS = 31, 28
# The names in the notebook's values of each method's ℛ, its verdict and its forecast
KEYS = {
    "paper": ("paper_reproduction_after", "", "paper_forecast_cases"),
    **{
        step: (f"{step}_reproduction", f"{step}_verdict", f"{step}_forecast_cases")
        for step in ("step_1", "step_2", "step_3")
    },
    "step_4": ("reproduction_latest", "verdict", "forecast_cases"),
    "level": ("", "", "naive_level_forecast_cases"),
    "growth": ("naive_weekly_ratio", "", "naive_growth_forecast_cases"),
}


def arguments(description: str | None, out: Path, given: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("cases", type=Path, help="JHU's time_series_covid19_confirmed_global.csv")
    parser.add_argument("--lockdowns", type=Path, default=DATA / "lockdowns.csv")
    parser.add_argument("--out", type=Path, default=out, help="the table to write")
    parsed = parser.parse_args(given)
    for path in parsed.cases, parsed.lockdowns:
        if not path.is_file():
            parser.error(f"there is no file {str(path)!r}; docs/study.md says what is needed")
    return parsed


def store(table: pd.DataFrame, cases: Path, out: Path) -> None:
    digest = hashlib.sha256(cases.read_bytes()).hexdigest()
    text = table.to_csv(index=False, float_format="%.4g", lineterminator="\n")
    out.write_bytes(f"# SHA-256 of the case file: {digest}\n{text}".encode())


def against_outcomes(runs: pd.DataFrame) -> pd.DataFrame:
    """A row per region and method. It holds ratios only, and so none of the file's counts."""

    def rows(method: str, reproduction: str, verdict: str, forecast: str) -> pd.DataFrame:
        ratios = {
            column: (runs.get(forecast + suffix, np.nan) + 1) / (runs.observed_cases + 1)
            for column, suffix in {"forecast": "", "low": "_low", "high": "_high"}.items()
        }
        said = {"reproduction": runs.get(reproduction, np.nan), "verdict": runs.get(verdict, "")}
        return pd.DataFrame(
            {"region": runs.region, "method": method, **said, "change": runs.observed_change}
            | ratios
        )

    return pd.concat([rows(method, *keys) for method, keys in KEYS.items()], ignore_index=True)


def main(given: list[str] | None = None) -> int:
    options = arguments(__doc__, scores.SCORES, given)
    grid = {
        "cases_file": str(options.cases.resolve()),
        "fit_days": FIT_DAYS,
        "forecast_days": FORECAST_DAYS,
        "runs": pd.read_csv(options.lockdowns, encoding="utf-8").to_dict("records"),
    }
    with tempfile.TemporaryDirectory() as folder:
        plan, out = Path(folder, "grid.yaml"), Path(folder, "sweep")
        plan.write_text(yaml.safe_dump(grid), encoding="utf-8")
        with redirect_stdout(None):  # it would point to a folder that is about to go
            status = cli.main(["sweep", NOTEBOOK, str(plan), "--out", str(out), "--values-only"])
        if not (out / "summary.csv").is_file():
            return status
        runs = pd.read_csv(out / "summary.csv", encoding="utf-8")
    unscored = runs[runs.reindex(columns=["observed_cases"]).observed_cases.isna()]
    for run in unscored.itertuples():
        reason = run.reason if run.status == "failed" else "the file ends too soon"
        print(f"{run.region}: {reason}", file=sys.stderr)
    if len(unscored):
        print(f"error: not all could be scored, so {options.out} is unchanged", file=sys.stderr)
        return 1
    store(against_outcomes(runs), options.cases, options.out)
    print(scores.scorecard(scores.stored(options.out)).round(2).to_string())
    print(f"Wrote {options.out}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
