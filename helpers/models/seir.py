"""The two-phase SEIR model of the three France papers (Bacaër, hal-02509142).

The symbols are the papers': N people, contact rate a, latency rate b, removal rate c, and a
contact rate divided by q from day T on. R counts everyone removed; with a detected fraction f,
the confirmed cases are f R.
"""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from helpers.errors import InputError
from helpers.models.arrays import Numbers, Rates, checked, common_shape, refuse_shuffled_labels
from helpers.models.final_size import lifetime_hazard
from helpers.models.integrate import solve, solve_in_phases, solve_with_floor


class State(NamedTuple):
    """Persons who are susceptible, exposed, infectious and removed."""

    S: Numbers
    E: Numbers
    I: Numbers
    R: Numbers


def rates(
    S: Numbers, E: Numbers, I: Numbers, R: Numbers, a_over_N: Numbers, b: Numbers, c: Numbers
) -> tuple[Numbers, ...]:
    infections, onsets, removals = a_over_N * S * I, b * E, c * I
    return -infections, infections - onsets, onsets - removals, removals


@dataclass(frozen=True, eq=False)
class TwoPhaseSEIR:
    """An SEIR epidemic whose contact rate is divided by `contact_divisor` on `intervention_day`.

    The arguments broadcast, with one scenario per element, and all scenarios are integrated
    together. Every count above 1e-20 persons is right to 1e-6 relative.

    Parameters
    ----------
    population : array_like
        N, in persons.
    contact_rate : array_like
        a, the infections per day that one infectious person causes among susceptible people.
    latency_rate, removal_rate : array_like
        b and c, per day: the reciprocals of the mean latent and infectious periods.
    intervention_day : array_like
        T, in days since day 0. Days are numbers or time differences, never dates.
    contact_divisor : array_like
        q, which divides the contact rate from day T on. Infinity leaves no contacts at all.
    start : tuple of array_like, optional
        (S, E, I, R) on day 0, in persons. By default one person is exposed.

    Raises
    ------
    InputError
        If an argument is out of range, or the shapes do not broadcast.
    """

    population: Numbers
    contact_rate: Numbers
    latency_rate: Numbers
    removal_rate: Numbers
    intervention_day: Numbers
    contact_divisor: Numbers
    start: Sequence[Numbers] | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        refuse_shuffled_labels(**vars(self))
        ranges: dict[str, dict[str, Any]] = {
            "population": {"low": 1},
            "contact_rate": {},
            "latency_rate": {"strict": True},
            "removal_rate": {"strict": True},
            "intervention_day": {"days": True},
            "contact_divisor": {"strict": True, "infinite": True},
        }
        fields = {name: checked(name, vars(self)[name], **ranges[name]) for name in ranges}
        vars(self).update(fields)  # past the guard of a frozen class
        vars(self)["_shape"] = common_shape(**fields, **self._start._asdict())
        self._check_start()

    def at(self, days: ArrayLike) -> State:
        """The state on given days of the epidemic.

        Parameters
        ----------
        days : array_like
            Days since day 0. They broadcast with the scenarios.

        Returns
        -------
        State
            S, E, I and R, in persons.
        """
        phases = self._parameters(1), self._parameters(self.contact_divisor)
        switches = [self.intervention_day]
        path = solve_in_phases(self._system, self._initial, phases, switches, self._days(days))
        return State(*path[:4])

    def after(self, days: ArrayLike) -> State:
        """The state on given days after the intervention.

        Parameters
        ----------
        days : array_like
            Days since the intervention. They broadcast with the scenarios.

        Returns
        -------
        State
            S, E, I and R, in persons.
        """
        slowed = self._parameters(self.contact_divisor)
        return State(*solve(self._system, self._at_intervention, slowed, self._days(days))[:4])

    @np.errstate(over="ignore", invalid="ignore")
    def final_size(self) -> Numbers:
        """R(∞), the number ever infected, by the exact final-size equation from the state on day T.

        Returns
        -------
        float or ndarray
            Persons, for each scenario. No length of simulation is involved.
        """
        S, E, I, R = self._at_intervention[:4]
        slowed = self.contact_rate / self.contact_divisor
        hazard_per_case = slowed / self.population / self.removal_rate
        # Nobody escapes a hazard of 1,000, and a larger one could overflow.
        reproduction, seed = (np.minimum(hazard_per_case * n, 1e3) for n in (S, E + I))
        hazard = np.where((E + I > 0) & (S > 0), lifetime_hazard(reproduction, seed), 0)
        return R + E + I - S * np.expm1(-hazard)

    # A model with other equations overrides the next four. Its state may go on after R.

    @property
    def _system(self) -> Rates:
        return rates

    @property
    def _initial(self) -> Sequence[Numbers]:
        return self._start

    @np.errstate(over="ignore")  # the solver refuses an infinite rate
    def _parameters(self, divisor: Numbers) -> tuple[Numbers, ...]:
        return self.contact_rate / divisor / self.population, self.latency_rate, self.removal_rate

    def _check_start(self) -> None:
        if np.any(np.abs(sum(self._start) - self.population) > 1e-6 * self.population):
            raise InputError("the four compartments of start must add up to population")

    def _days(self, days: ArrayLike) -> Numbers:
        wanted = checked("days", days, days=True)
        common_shape(days=wanted, scenarios=np.broadcast_to(0, vars(self)["_shape"]))
        return wanted

    @cached_property
    def _start(self) -> State:
        if self.start is None:
            return State(self.population - 1, 1.0, 0.0, 0.0)
        return State(*(checked("start", persons) for persons in _compartments(self.start)))

    @cached_property
    def _at_intervention(self) -> list[Numbers]:
        day = self.intervention_day
        return list(solve_with_floor(self._system, self._initial, self._parameters(1), day)[0])


def _compartments(start: Any) -> list[Any]:
    ordered = np.iterable(start) and not isinstance(start, str | bytes | Mapping | Set)
    parts = list(start) if ordered and not hasattr(start, "columns") else []
    labels = tuple(start.index) if hasattr(start, "iloc") else State._fields
    if len(parts) != 4 or (set(labels) == set(State._fields) and labels != State._fields):
        raise InputError("start must be four numbers or arrays, in the order (S, E, I, R)")
    return parts
