"""Score `estimate_trend` on outbreaks of any disease, from a folder of daily counts.

The folder holds NAME.csv for each outbreak, and origins.csv, whose columns are `outbreak`,
`generation_mean`, `generation_sd`, `first_row`, `last_row`, `step` and `forecast_days`. The first
`first_row` rows are fitted, and then `step` more each time, up to `last_row` or, if that is blank,
for as long as the outcome is known.
"""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from helpers import InputError, estimate_trend, read_cases
from helpers.trend import scores
from tools.study.common import over_outcome


def study(folder: Path) -> pd.DataFrame:
    """A row for each outbreak in the folder's origins.csv, and a last one for all together."""
    if not (listed := folder / "origins.csv").is_file():
        raise InputError(f"there is no file {str(listed)!r}; tools/study/outbreaks.py describes it")
    plans = pd.read_csv(listed, encoding="utf-8").itertuples()
    made = pd.DataFrame(row for plan in plans for row in _forecasts(folder, plan))
    return pd.DataFrame(
        {"outbreak": name, "tried": len(rows), **scores.accuracy(rows.dropna())}
        for name, rows in [*made.groupby("outbreak", sort=False), ("All", made)]
    )


def _forecasts(folder: Path, plan: Any) -> Iterator[dict[str, Any]]:
    cases = read_cases(folder / f"{plan.outbreak}.csv", counts="daily")
    last = len(cases) - plan.forecast_days if pd.isna(plan.last_row) else int(plan.last_row)
    for rows in range(plan.first_row, last + 1, plan.step):
        ratios = {}
        with suppress(InputError):  # too few cases; `tried` shows how often
            trend = estimate_trend(
                cases.iloc[:rows],
                forecast_days=plan.forecast_days,
                generation_mean=plan.generation_mean,
                generation_sd=plan.generation_sd,
                incomplete_days=0,
            )
            outcome = cases.iloc[rows - 1 + plan.forecast_days] - cases.iloc[rows - 1]
            ratios = over_outcome(trend, outcome)
        yield {"outbreak": plan.outbreak, **ratios}
