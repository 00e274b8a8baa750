"""What the parts of the study share."""

import operator
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import chain
from typing import Any

import pandas as pd

from helpers import Trend

Rows = list[dict[str, Any]]
WORTH_A_POOL = 50  # fits


def tabulated(fits: Sequence[Callable[[], Rows]]) -> pd.DataFrame:
    """The rows that all the `fits` give, in their order."""
    if len(fits) < WORTH_A_POOL:
        return pd.DataFrame(row for fit in fits for row in fit())
    with ProcessPoolExecutor() as pool:
        return pd.DataFrame(chain.from_iterable(pool.map(operator.call, fits, chunksize=8)))


def over_outcome(trend: Trend, outcome: float) -> pd.Series:
    """The `forecast`, `low` and `high` of all the days ahead, as multiples of the outcome."""
    return (trend.forecast.iloc[-1].rename({"estimate": "forecast"}) + 1) / (outcome + 1)
