"""`Trend`: what a fit says, and the rules that turn its probabilities into words."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from helpers.cases.doubts import as_options
from helpers.models.arrays import Floats
from helpers.trend.reports import WEEK

GROWING, FALLING, TOO_CLOSE = "growing", "falling", "too close to tell"
QUANTILES = {"estimate": 0.5, "low": 0.05, "high": 0.95}
HUB_LEVELS = [0.01, 0.025, *(twentieth / 20 for twentieth in range(1, 20)), 0.975, 0.99]
FIRM, LIKELY = 0.95, 0.75  # so a firm direction is one whose 90% interval excludes no growth


class Outcome(NamedTuple):
    """What follows from one answer to a doubt."""

    answer: str
    choice: dict[str, Any]
    direction: str
    last_week: float
    when: str

    def __str__(self) -> str:
        return (
            f"If {self.answer}: {self.direction}, with {self.last_week:,.0f} {self.when} "
            f"(set {as_options(self.choice)})."
        )


class Question(NamedTuple):
    """A doubt that changes the answer. It is `decisive` if the direction hangs on it."""

    text: str
    outcomes: tuple[Outcome, ...]
    decisive: bool

    def __str__(self) -> str:
        return " ".join([self.text, *map(str, self.outcomes), "The figures take the first answer."])


@dataclass(frozen=True, eq=False)
class Trend:
    """What `estimate_trend` found.

    `estimate` is a median, and `low` and `high` bound a 90% interval. The last fitted day is
    `incomplete_days` before `last_report`.

    Attributes
    ----------
    direction : str
        Of the expected cases on the last fitted day, against a week before: "rising" or "falling"
        if that is 95% probable, "likely rising" or "likely falling" from 75%, or "unclear".
    chance_rising : float
        The probability behind `direction`.
    growth_rate : pandas.Series
        The `estimate`, `low` and `high` of the growth rate over that week, per day.
    verdict : str
        Of ℛ on the last fitted day: "growing" if its interval lies above 1, "falling" if below,
        and otherwise "too close to tell".
    chance_growing : float
        The probability that ℛ is above 1 on that day.
    reproduction : pandas.DataFrame
        The `estimate`, `low` and `high` of ℛ, by date, up to `last_report`. Over days that were
        left out it is a projection: the estimate stays, and the interval widens.
    new_cases : pandas.DataFrame
        The same for a day's expected cases, from the first fitted day to the forecast's end.
    forecast : pandas.DataFrame
        The same for all the cases after `last_report`, added up to each date.
    weekly : pandas.DataFrame
        The cases of each whole week after `last_report`, dated by its last day. The columns are the
        23 quantile levels of the forecast hubs, from 0.01 to 0.99.
    notes, warnings : tuple of str
        Which reports were left out, and why the answer may be wrong.
    generation_mean, generation_sd : float
        The generation time that was assumed, in days.
    last_report : pandas.Timestamp
        The last day that the last report covers.
    incomplete_days : int
        How many of the last days were left out as incomplete.
    ended : bool
        Whether cases stopped so long ago that the outbreak is taken to be over. `direction` is then
        "falling" and `growth_rate` NaN, as is ℛ if too few cases are left to fit.
    questions : tuple
        The doubts that change the answer, each also among the `warnings`. If one is `decisive`,
        `direction` is "unclear", and the other fields are those of its first outcome.
    """

    verdict: str
    chance_growing: float
    reproduction: pd.DataFrame
    new_cases: pd.DataFrame
    forecast: pd.DataFrame
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    direction: str = "unclear"
    chance_rising: float = math.nan
    weekly: pd.DataFrame = field(default_factory=pd.DataFrame)
    growth_rate: pd.Series = field(default_factory=lambda: pd.Series(np.nan, list(QUANTILES)))
    generation_mean: float = math.nan
    generation_sd: float = math.nan
    last_report: pd.Timestamp = pd.NaT
    incomplete_days: int = 0
    ended: bool = False
    questions: tuple[Question, ...] = ()


def fitted_reproduction(trend: Trend) -> pd.DataFrame:
    """ℛ up to the last fitted day, without its projection over the days that were left out."""
    return trend.reproduction.iloc[: len(trend.reproduction) - trend.incomplete_days]


def direction_of(chance_rising: float) -> str:
    chance, side = max((chance_rising, "rising"), (1 - chance_rising, "falling"))
    return side if chance >= FIRM else f"likely {side}" if chance >= LIKELY else "unclear"


def weekly_change(growth_rate: float) -> str:
    return f"{math.expm1(WEEK * growth_rate):+.0%}".replace("-", "−")


def verdict_of(reproduction: pd.DataFrame) -> str:
    _, low, high = reproduction.iloc[-1]
    return GROWING if low > 1 else FALLING if high < 1 else TOO_CLOSE


def summary(draws: Floats, index: ArrayLike) -> pd.DataFrame:
    """The median and the 90% interval of each row of `draws`."""
    values = np.quantile(draws, list(QUANTILES.values()), axis=1).T
    return pd.DataFrame(values, index, list(QUANTILES))
