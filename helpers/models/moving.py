"""Two models of transmission whose reproduction number ℛ changes from one day to the next.

Both are linear in the infected, so a day needs no integrator: the thousands of scenarios of a fit
take a millisecond. Arrays have a column per scenario, and a row per day or per compartment.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from scipy.special import exprel, gammainc, gammaincinv, logsumexp

from helpers.models.arrays import Floats
from helpers.models.early_growth import growth_rate

LEAST_REPRODUCTION = 1e-9  # at ℛ = 0 and b = c the two eigenvalues would meet
LONGEST_LAG = 365  # days


@dataclass(frozen=True)
class SEIR:
    """The papers' model, with ℛ = aS/(cN) held for a day at a time. Its state is (E, I).

    Parameters
    ----------
    latency_rate, removal_rate : float
        b and c, per day. The generation time is the sum of two exponential stages with these rates.
    """

    latency_rate: float
    removal_rate: float

    @property
    def generation_mean(self) -> float:
        return 1 / self.latency_rate + 1 / self.removal_rate

    @property
    def generation_sd(self) -> float:
        return math.hypot(1 / self.latency_rate, 1 / self.removal_rate)

    def steady_state(self, reproduction: Floats, cases_per_day: Floats) -> Floats:
        """The state in the proportions to which a constant ℛ settles."""
        b, c = self.latency_rate, self.removal_rate
        I = cases_per_day / c
        growth = growth_rate(np.maximum(reproduction, LEAST_REPRODUCTION) * c, b, c)
        return np.array([(growth + c) / b * I, I])

    def new_cases(self, reproduction: Floats, state: Floats) -> tuple[Floats, Floats]:
        """Each day's new cases, and the state after the last day."""
        E, I = state
        cases = []
        for ee, ei, ie, ii, ce, ci in zip(*self._one_day(reproduction), strict=True):
            cases.append(ce * E + ci * I)
            E, I = ee * E + ei * I, ie * E + ii * I
        return np.array(cases), np.array([E, I])

    def not_yet_counted(self, state: Floats) -> Floats:
        """How many are infected, but have yet to become cases."""
        return state[0] + state[1]

    def _one_day(self, reproduction: Floats) -> tuple[Floats, ...]:
        """exp(M) for M = [[-b, cℛ], [b, -c]], row by row, then the row that gives c∫I dt."""
        b, c = self.latency_rate, self.removal_rate
        a = c * np.maximum(reproduction, LEAST_REPRODUCTION)
        slow = growth_rate(a, b, c)
        fast = -b - c - slow
        gap = slow - fast

        def of_matrix(at_slow: Floats, at_fast: Floats) -> tuple[Floats, ...]:
            slope = (at_slow - at_fast) / gap  # Sylvester's formula
            return at_fast - slope * (b + fast), slope * a, slope * b, at_fast - slope * (c + fast)

        *_, from_E, from_I = of_matrix(exprel(slow), exprel(fast))
        return *of_matrix(np.exp(slow), np.exp(fast)), c * from_E, c * from_I


@dataclass(frozen=True)
class Renewal:
    """The renewal equation: a day's cases are ℛ times a weighted mean of the earlier days'.

    Its state is the cases of those days, oldest first.

    Parameters
    ----------
    generation_mean, generation_sd : float
        Of the generation time, in days. As in Cori et al. (2013), that time is one day plus a gamma
        variable, so that nobody passes the infection on within the day.
    """

    generation_mean: float
    generation_sd: float

    @cached_property
    def weights(self) -> Floats:
        """The probabilities of a generation time of 1, 2, ... days.

        A time between two whole days is shared between them in proportion, which keeps the mean.
        """
        mean, sd = max(self.generation_mean - 1, 1e-6), max(self.generation_sd, 1e-3)
        shape, scale = (mean / sd) ** 2, sd**2 / mean
        longest = min(scale * gammaincinv(shape + 1, 1 - 1e-5), LONGEST_LAG)
        days = np.maximum(np.arange(-1, longest + 2), 0)
        # The second differences of the integral of the distribution function
        integral = days * gammainc(shape, days / scale) - mean * gammainc(shape + 1, days / scale)
        weights = np.maximum(np.diff(integral, 2), 0)
        return weights / weights.sum()

    def steady_state(self, reproduction: Floats, cases_per_day: Floats) -> Floats:
        """The exponential past that a constant ℛ would have left."""
        growth = np.interp(np.log(reproduction), *self._euler_lotka)
        return cases_per_day * np.exp(np.multiply.outer(np.arange(-len(self.weights), 0), growth))

    def new_cases(self, reproduction: Floats, state: Floats) -> tuple[Floats, Floats]:
        """Each day's new cases, and the state after the last day."""
        lags, oldest_first = len(self.weights), self.weights[::-1].copy()
        cases = np.concatenate([state, np.empty_like(reproduction)])
        for day, today in enumerate(reproduction):
            cases[lags + day] = today * (oldest_first @ cases[day : lags + day])
        return cases[lags:], cases[-lags:]

    def not_yet_counted(self, state: Floats) -> Floats:
        """Nobody, since this model dates each infection by its report."""
        return np.zeros_like(state[0])

    @cached_property
    def _euler_lotka(self) -> tuple[Floats, Floats]:
        """ln ℛ on a fine grid of growth rates, and that grid."""
        growth, lags = np.linspace(-1, 1, 1001), 1 + np.arange(len(self.weights))
        return -logsumexp(-np.outer(growth, lags), b=self.weights, axis=1), growth


Transmission: TypeAlias = SEIR | Renewal


def new_cases_among(
    susceptible: Floats, model: Transmission, reproduction: Floats, state: Floats
) -> Floats:
    """Each day's new cases, as ℛ shrinks with the share of `susceptible` that is left.

    That share is renewed daily, from the value expected for noon.
    """
    left, infected, cases = np.ones_like(susceptible), np.zeros_like(susceptible), []
    for today in reproduction:
        noon = np.maximum(left - infected / 2, 0)
        (new,), end = model.new_cases((today * noon)[None], state)
        infected = (new + model.not_yet_counted(end) - model.not_yet_counted(state)) / susceptible
        left, state = left - infected, end
        cases.append(new)
    return np.array(cases)
