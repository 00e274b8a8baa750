"""The growth rate of a series of counts."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from helpers.cases.counts import Counts
from helpers.errors import InputError
from helpers.models.arrays import Floats
from helpers.paper.inputs import Inputs

FEWEST_POINTS = 3
LEVEL = 1.25  # the factor by which counts may differ from what the method expects


class Growth(NamedTuple):
    """A line through the logarithm of cumulative counts. It is NaN if there are too few."""

    rate: float = np.nan  # per day
    intercept: float = np.nan  # on day 0
    days: Floats = np.empty(0)  # of the counts that were fitted

    @property
    def doubling_time(self) -> float:
        return np.log(2) / self.rate if self.rate > 0 else np.nan


def check_inputs(inputs: Inputs) -> None:
    """Refuse counts that give no growth rate."""
    p, counts = inputs.parameters, inputs.counts
    window = counts.between(1 - p.growth_window_days, 0)
    if (points := np.count_nonzero(window.counts)) < FEWEST_POINTS or not counts.on(0):
        advice = "raise growth_window_days or move intervention_date"
        if counts.step > 1:
            advice = (
                f"the counts come every {counts.step} days, so set growth_window_days to "
                f"{FEWEST_POINTS * counts.step} or more, with that much history before the date"
            )
        raise InputError(
            f"the {p.growth_window_days} days up to {p.intervention_date} hold {points} counts "
            f"above zero, and the growth rate needs {FEWEST_POINTS}, the last among them; {advice}"
        )
    rate = log_linear(*window).rate if p.growth_rate is None else p.growth_rate
    if rate <= (floor := -min(p.latency_rate, p.removal_rate)):
        raise InputError(
            f"growth_rate is {rate:g}, but must be above {floor:g}: "
            "with these rates, cases fall no faster than that even with no contacts"
        )
    inputs.must_hold("population", counts.on(0))


def log_linear(days: ArrayLike, counts: ArrayLike) -> Growth:
    """The papers' growth rate: least squares on the logarithm of the cumulative `counts`.

    The result has the slope `rate`, per day, and the `doubling_time`. Zeros are left out.
    """
    positive = np.asarray(counts) > 0
    t, y = np.asarray(days, float)[positive], np.log(np.asarray(counts, float)[positive])
    if len(t) < FEWEST_POINTS:
        return Growth()
    centred = t - t.mean()
    rate = centred @ (y - y[0]) / (centred @ centred)  # exactly 0 for a flat series
    return Growth(rate, y.mean() - rate * t.mean(), t)


def is_one_wave(cases: Counts, growth: float) -> bool:
    """Whether the counts up to the measures are one exponential wave, counted from its start.

    New cases must grow from week to week at a rate within 0.03 a day of `growth`, and the total
    must be within a factor of 1.25 of what such a wave would have reached.
    """
    before = cases.pace(0)
    complete = 1 / LEVEL < cases.on(before.day) / before.wave < LEVEL
    return complete and before.rate > 0 and abs(growth - before.rate) < 0.03
