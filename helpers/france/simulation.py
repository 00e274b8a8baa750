"""The two-phase model, solved with the `seir` function that a notebook shows and a reader edits."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from helpers.france import timing
from helpers.models import seir as printed
from helpers.models.arrays import Numbers, Rates
from helpers.models.edited import Equations, rates_of
from helpers.models.integrate import solve_with_floor
from helpers.models.seir import TwoPhaseSEIR

# An epidemic is followed in legs of 30, 60, 120... of its slowest period. The printed equations
# always end, however late. Edited ones may not, and are given up after 21 years at the defaults.
FIRST_LEG, LEGS, LEGS_IF_EDITED = 30, 40, 6
NEGLIGIBLE = 1e-10  # relative to R: the infected who may be left at the end


def is_edited(equations: Equations, N: float, a: float, b: float, c: float) -> bool:
    """Whether `equations` differ from the printed ones at any of many times, states and rates."""
    random = np.random.default_rng(0)
    state = N ** random.uniform(-0.1, 1, (4, 500))
    times, contacts = np.geomspace(0.1, 1e4, 500), a * random.choice([0, 0.2, 0.6, 1], 500)
    *found, _ = rates_of(equations, "SEIR")(*state, times, contacts)
    S, E, I, R = state
    expected = np.array(printed.rates(S, E, I, R, contacts / N, b, c))
    rounding = 1e-12 * np.abs(expected).max(axis=0)
    return not all(np.all(abs(x - y) <= rounding) for x, y in zip(found, expected, strict=True))


@dataclass(frozen=True, eq=False)
class Simulation(TwoPhaseSEIR):
    """A `TwoPhaseSEIR` that integrates `equations`, whose time t is `first_day` at the start.

    The equations hold their own population and rates, so only T, q and the start may be varied.
    """

    equations: Equations = field(kw_only=True)
    first_day: float = field(default=0, kw_only=True)

    @cached_property
    def edited(self) -> bool:
        """Whether the equations are no longer the printed ones."""
        return is_edited(self.equations, *constants(self))

    def with_measures(self, T: Numbers, q: Numbers) -> "Simulation":
        """The same epidemic, with its contact rate divided by `q` from day `T` on.

        `np.inf` stops all contacts. Arrays give one scenario per element.
        """
        return replace(self, intervention_day=T, contact_divisor=q)

    def day_of_count(self, removed: float) -> float:
        """The first day on which R reaches `removed` with no measures, or NaN if it never does."""
        return timing.day_reaching(self, removed)

    def final_size(self) -> Numbers:
        """R(∞), by simulating until nobody is left infected, which near the threshold takes years.

        It is NaN if people leave R again, or if an edited epidemic outlasts 1,890 times the longer
        of the latent and infectious periods.
        """
        return self._final_size

    @cached_property
    def _final_size(self) -> Numbers:
        slowed = self._parameters(self.contact_divisor)
        *state, contacts = np.broadcast_arrays(*self._at_intervention, *slowed)
        sizes, going = np.full(contacts.shape, np.nan), np.ones(contacts.shape, dtype=bool)
        for leg in range(LEGS):
            if not going.any() or (leg == LEGS_IF_EDITED and self.edited):
                break
            days = FIRST_LEG * 2.0**leg * timing.slowest_period(self)
            before = state[3]
            state = list(solve_with_floor(self._system, state, slowed, days * going)[0])
            _, E, I, R, _ = state
            drift = days * self._system(*state, contacts)[3]
            going &= np.minimum(R - before, drift) >= -1e-7 * R  # R counts cases only if it rises
            ended = going & (E + I <= NEGLIGIBLE * R) & (drift <= 1e-6 * R)
            sizes[ended] = R[ended]
            going &= ~ended
        return sizes[()]

    @cached_property
    def _system(self) -> Rates:
        equations, first = self.equations, self.first_day
        return rates_of(
            (lambda t, y, a: equations(first + t, y, a)) if first else equations, "SEIR"
        )

    @property
    def _initial(self) -> Sequence[Numbers]:
        return *self._start, 0.0

    def _parameters(self, divisor: Numbers) -> tuple[Numbers, ...]:
        return (self.contact_rate / divisor,)

    def _check_start(self) -> None:
        """Any start will do, since edited equations may have births or deaths."""


def simulate(seir: Equations, N: float, a: float, b: float, c: float) -> Simulation:
    """An epidemic that obeys `seir`, from one exposed person on day 0 and with no measures yet.

    Parameters
    ----------
    seir : callable
        `seir(t, y, a)` gives the rates of change of y = (S, E, I, R), in persons per day, on day t
        and for the contact rate a. It may use t, and it may branch.
    N : float
        The population, in persons.
    a : float
        The contact rate before any measures, per day.
    b, c : float
        The latency and removal rates, per day. The simulation takes its rates from `seir`. These
        two only set its time scale, and tell whether `seir` is still the printed model.

    Returns
    -------
    Simulation
        Its `with_measures(T, q)` adds the measures. Then `at(days)` and `after(days)` give S, E, I
        and R since day 0 and since day T, and `final_size()` gives R(∞). The solver restarts on day
        T, so that it does not step across the jump in the contact rate.
    """
    return Simulation(N, a, b, c, 0, 1, equations=seir)


def constants(model: TwoPhaseSEIR) -> tuple[float, float, float, float]:
    """N, a, b and c, of a model that has one value of each."""
    N, a, b, c = model.population, model.contact_rate, model.latency_rate, model.removal_rate
    return float(N), float(a), float(b), float(c)


def as_printed(model: TwoPhaseSEIR) -> TwoPhaseSEIR:
    """The same scenarios under the printed equations, in which N, b and c can be varied."""
    return TwoPhaseSEIR(*constants(model), model.intervention_day, model.contact_divisor)
