"""Solves the model that the reader of notebook 01 sees, and evaluates the formulas beside it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.integrate import fixed_quad
from scipy.special import expit, logit

from helpers.errors import InputError
from helpers.models.arrays import Floats, Integers, Numbers
from helpers.models.edited import Equations, rates_of
from helpers.models.integrate import solve
from helpers.models.sir import sir_peak_time

GRID = np.linspace(0, 1, 129)  # where to look for the peak, as shares of an interval
OVER = 1e-3  # an epidemic is over when I has fallen to this share of its peak
EXTENSIONS = 6  # times that one which is not over is followed for twice as long
ZOOMS = 4  # each narrows the interval that holds the peak by the number of steps in GRID

Formula = Callable[[float, float, float], float]  # of N, a and b


class Peak(NamedTuple):
    day: Numbers
    infected: Numbers


@dataclass(frozen=True)
class Epidemic:
    """An epidemic model, solved from a few infected people in a susceptible population.

    Parameters
    ----------
    equations : callable
        `equations(t, y, N, a, b)` returns the rate of change of each compartment of `y`, in
        persons per day, as for SciPy's `solve_ivp`.
    compartments : sequence of str
        Their names, in the order of `y`, such as "SIR". All but S and I start empty.
    """

    equations: Equations
    compartments: Sequence[str] = "SIR"

    def __post_init__(self) -> None:
        if not {"S", "I"} <= set(self.compartments):
            raise InputError(f"compartments is {self.compartments!r}, but must include S and I")

    @classmethod
    def printed(cls) -> "Epidemic":
        """The SIR model as the paper prints it, whatever the notebook's reader has edited."""
        return cls(_sir)

    def simulate(
        self, N: Numbers, a: Numbers, b: Numbers, days: Numbers, first: Numbers = 1
    ) -> dict[str, Floats]:
        """The persons in each compartment on `days`, from `first` cases among N people on day 0.

        The contact rate `a` and the removal rate `b` are per day. All arguments broadcast.
        """
        states = self._solve(self._start(N, first), (N, a, b), days)
        return dict(zip(self.compartments, states[:-1], strict=True))

    def peak(self, N: Numbers, a: Numbers, b: Numbers, first: Numbers = 1) -> Peak:
        """The `day` on which I is highest, and the persons `infected` then.

        The highest point on a grid of days is refined to where dI/dt changes sign. Arguments are
        those of `simulate`. The day is 0 if I never rises, and NaN if it never turns down.
        """
        N, a, b, first = np.broadcast_arrays(N, a, b, first)
        parameters, I = (N, a, b), self.compartments.index("I")
        grid = GRID.reshape(-1, *[1] * N.ndim)
        span = 2 * sir_peak_time(N, a, b, first) + 10 / b  # only a first guess at its duration
        states = self._solve(self._start(N, first), parameters, grid * span)
        for _ in range(EXTENSIONS):
            if np.all(states[I, -1] < OVER * states[I].max(axis=0)):
                break
            later = self._solve(list(states[:, -1]), parameters, grid[1:] * states[-1, -1])
            states = np.concatenate([states, later], axis=1)
        highest, after = states[I].max(axis=0), states[I].argmax(axis=0)
        endless = (states[I, -1] > (1 - 1e-6) * highest) & (highest > first)

        state = _on(states, after - 1)
        span = _on(states, after + 1)[-1] - state[-1]
        slopes = rates_of(self.equations, self.compartments)
        for _ in range(ZOOMS):
            states = self._solve(list(state), parameters, grid * span * ~endless)
            rising = slopes(*states, *parameters)[I] > 0
            state, span = _on(states, np.cumprod(rising, axis=0).sum(axis=0) - 1), span * GRID[1]
        return Peak(*(np.where(endless, np.nan, value)[()] for value in (state[-1], state[I])))

    def _start(self, N: Numbers, first: Numbers) -> list[Numbers]:
        """Each compartment on day 0, and last the time."""
        return [*({"S": N - first, "I": first}.get(name, 0) for name in self.compartments), 0]

    def _solve(self, start: list[Numbers], parameters: Sequence[Numbers], days: Numbers) -> Floats:
        return solve(rates_of(self.equations, self.compartments), start, parameters, days)


def _sir(_: float, y: Floats, N: float, a: float, b: float) -> Sequence[Numbers]:
    infections, removals = a * y[0] * y[1] / N, b * y[1]
    return -infections, infections - removals, removals


def _on(states: Floats, index: Integers) -> Floats:
    """Each scenario's state on its own day of the grid, or on the nearest that exists."""
    days = np.clip(index, 0, states.shape[1] - 1)
    return np.take_along_axis(states, days[None, None], axis=1)[:, 0]


def evaluate(
    formula: Formula, N: Numbers, a: Numbers, b: Numbers, otherwise: float = np.nan
) -> Numbers:
    """`formula(N, a, b)` in each scenario whose infections rise at first, and else `otherwise`.

    N is the number of persons for each first case. It broadcasts with the rates `a` and `b`.
    """

    def one(N: float, a: float, b: float) -> float:
        return formula(N, a, b) if a * (1 - 1 / N) > b else otherwise

    return np.vectorize(one, otypes=[float])(N, a, b)[()]


def quadrature(integrand: Callable[[Floats], Floats], low: float, high: float) -> float:
    """The integral of a function of a share, between limits strictly inside 0 and 1.

    It uses Gauss–Legendre quadrature in the logit of the share, which spreads out steep ends.
    """

    def stretched(x: Floats) -> Floats:
        share = expit(x)
        return integrand(share) * share * (1 - share)

    return float(fixed_quad(stretched, logit(low), logit(high), n=100)[0])
