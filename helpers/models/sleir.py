"""The SLEIR model of Wuhan's lockdown (Fortunato Filho and Cassimiro de Oliveira), in numbers."""

import struct
import warnings
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import ODEintWarning, odeint

from helpers.errors import InputError
from helpers.models import early_growth
from helpers.models.arrays import Floats, Numbers
from helpers.models.integrate import solve_in_phases


class State(NamedTuple):
    S: Floats
    L: Floats
    E: Floats
    I: Floats
    R: Floats
    confirmed: Floats  # everyone who has entered R, including those who have died since

    @property
    def total(self) -> Floats:
        return self.S + self.L + self.E + self.I + self.R


class Growth(NamedTuple):
    """An epidemic that grows exponentially. Persons are counted for each infectious one."""

    rate: Numbers  # per day, before deaths
    exposed: list[Numbers]  # in each stage
    infectious: list[Numbers]
    removals: Numbers  # per day


def _rates(stages: int, *values: Floats) -> tuple[Floats, ...]:
    """`onset` is the factor of E in equation (4): ε when corrected, 1 as printed."""
    S, L, R, _, *infected, births, beta, epsilon, onset, alpha, gamma, eta, delta = values
    exposed, infectious = infected[:stages], infected[stages:]
    infections, confined = beta * S * sum(infectious[1:], infectious[0]), eta * S - delta * L
    leaving = [stages * epsilon * E for E in exposed] + [stages * alpha * I for I in infectious]
    entering = [infections, *leaving[:-1]]
    entering[stages] = stages * onset * exposed[-1]
    return (
        births - infections - confined - gamma * S,
        confined - gamma * L,
        leaving[-1] - gamma * R,
        leaving[-1],
        *(a - b - gamma * X for a, b, X in zip(entering, leaving, infected, strict=True)),
    )


@dataclass(frozen=True, eq=False)
class SLEIR:
    """The report's equations (1) to (5), with a lockdown that starts and ends. Fields broadcast.

    Parameters
    ----------
    population : float or array
        N, in persons.
    contact_rate, latency_rate, removal_rate : float or array
        βN, ε and α, per day.
    lockdown_rate, release_rate : float or array
        η, per day, which acts from `lockdown_day` to `reopening_day`; and δ, which acts afterwards.
    birth_rate, death_rate : float or array
        μ and γ, per day.
    lockdown_day, reopening_day : float or array
        Days since the start. One that is negative acts from day 0, when L is still empty.
    exposed, infectious, removed : float or array
        Persons on day 0. All others are susceptible.
    as_printed : bool
        Whether equation (4) has E in place of εE.
    stages : {1, 2}
        With 2, E and I are each passed in two equal stages. The periods keep their means, but
        have Erlang distributions, which vary less than exponential ones.
    """

    population: Numbers
    contact_rate: Numbers
    latency_rate: Numbers
    removal_rate: Numbers
    lockdown_rate: Numbers = 0.0
    release_rate: Numbers = 0.0
    birth_rate: Numbers = 0.0
    death_rate: Numbers = 0.0
    lockdown_day: Numbers = 0.0
    reopening_day: Numbers = np.inf
    exposed: Numbers = 1.0
    infectious: Numbers = 0.0
    as_printed: bool = False
    removed: Numbers = 0.0
    stages: int = 1

    def __post_init__(self) -> None:
        if self.stages not in (1, 2):
            raise InputError(f"stages is {self.stages}, but must be 1 or 2")

    def at(self, days: ArrayLike) -> State:
        """The persons in each compartment on `days`, which broadcast with the fields."""
        N, epsilon, k = self.population, self.latency_rate, self.stages
        S, *infected, R = self._start()
        onset = 1.0 if self.as_printed else epsilon
        disease = self.contact_rate / N, epsilon, onset, self.removal_rate
        always = self.birth_rate * N, *disease, self.death_rate
        phases = [
            (*always, 0, 0),
            (*always, self.lockdown_rate, 0),
            (*always, 0, self.release_rate),
        ]
        closed = np.maximum(self.lockdown_day, 0)
        switches = [closed, np.maximum(closed, self.reopening_day)]
        start = S, 0, R, R, *infected
        path = solve_in_phases(partial(_rates, k), start, phases, switches, np.asarray(days))
        return State(path[0], path[1], path[4:-k].sum(0), path[-k:].sum(0), path[2], path[3])

    def cases(self, days: Floats) -> tuple[Floats, Floats]:
        """The `confirmed` of `at`, and its E + I. A fit asks for these thousands of times.

        One corrected epidemic before its reopening needs neither L nor R, nor any stacking, and
        takes a third of the time. Any other goes through `at`.
        """
        given = np.broadcast(*(getattr(self, field.name) for field in fields(self)))
        if self.as_printed or given.size > 1 or days.max() > self.reopening_day:
            state = self.at(days)
            return state.confirmed, state.E + state.I
        days = np.round(days, 10)  # LSODA refuses a first stop that is a rounding error away
        closed = np.round(min(max(_one(self.lockdown_day), 0), days.max()), 10)
        stops = np.unique(np.append(days, [0, closed]))
        switch = np.searchsorted(stops, closed)
        start = [_one(persons) for persons in self._start()]
        path = np.tile(start, (len(stops), 1))
        least = 1e-9 * min(sum(start[1:-1]), 1) + 1e-40
        tolerances = [1e-9 * _one(self.population)] + [least] * (len(start) - 1)
        accuracy = {"rtol": 1e-9, "atol": tolerances, "mxstep": 50_000}
        for phase, eta in (slice(switch + 1), 0.0), (slice(switch, None), self.lockdown_rate):
            with warnings.catch_warnings(action="error", category=ODEintWarning):
                try:
                    change = self._quick_rates(_one(eta))
                    path[phase] = odeint(change, path[phase][0], stops[phase], **accuracy)
                except ODEintWarning:
                    raise InputError("the rates are too extreme to integrate") from None
        found = np.maximum(path[np.searchsorted(stops, days)], 0)
        found = found[(None,) * (given.ndim - days.ndim)]  # as `at` broadcasts
        return found[..., -1], found[..., 1:-1].sum(-1)

    @property
    def r0(self) -> Numbers:
        """The reproduction number when everyone is susceptible."""
        # At this contact rate infections just make up for deaths, so that R0 is 1.
        return self.contact_rate / self.contact_rate_for(self.death_rate)

    def contact_rate_for(self, growth: Numbers) -> Numbers:
        """The contact rate at which an early epidemic has this `growth` per day, before deaths."""
        epsilon, alpha = self.stages * self.latency_rate, self.stages * self.removal_rate
        stays = sum((1 + growth / alpha) ** -(j + 1) for j in range(self.stages)) / alpha
        return (1 + growth / epsilon) ** self.stages / stays

    def growth(self, contact_rate: Numbers) -> Growth:
        """The leading eigenvalue and eigenvector of the early epidemic, at this contact rate."""
        epsilon, alpha = self.stages * self.latency_rate, self.stages * self.removal_rate
        if self.stages == 1:
            rate = early_growth.growth_rate(contact_rate, epsilon, alpha)
            return Growth(rate, [(rate + alpha) / epsilon], [1.0], alpha)
        a, e, r, o = np.broadcast_arrays(contact_rate, epsilon, alpha, 0.0)
        matrix = np.array([[-e, o, a, a], [e, -e, o, o], [o, e, -r, o], [o, o, r, -r]])
        rate = np.linalg.eigvals(np.moveaxis(matrix, (0, 1), (-2, -1))).real.max(-1)
        I1, I2 = (alpha + rate) / (2 * alpha + rate), alpha / (2 * alpha + rate)
        E2 = I1 * (alpha + rate) / epsilon
        return Growth(rate, [E2 * (1 + rate / epsilon), E2], [I1, I2], alpha * I2)

    def _start(self) -> list[Numbers]:
        """S, each stage of E and of I, and R. The stages are filled as exponential growth would."""
        E, I, R = self.exposed, self.infectious, self.removed
        infected = [E, I]
        if self.stages > 1:
            growth = self.growth(self.contact_rate)
            early = growth.exposed[0] / np.maximum(sum(growth.exposed), 1e-300)
            infected = [E * early, E * (1 - early), *(I * share for share in growth.infectious)]
        return [self.population - E - I - R, *infected, R]

    def _quick_rates(self, eta: float) -> Callable[[Floats, float], Floats]:
        """The rates of `_start`'s compartments, written out, as a loop would slow the whole fit."""
        N, gamma = _one(self.population), _one(self.death_rate)
        births, beta = _one(self.birth_rate) * N, _one(self.contact_rate) / N
        epsilon, alpha = (self.stages * _one(x) for x in (self.latency_rate, self.removal_rate))
        leave_S, leave_E, leave_I = gamma + eta, gamma + epsilon, gamma + alpha
        change = np.empty(2 + 2 * self.stages)  # packed in place, as in `lsoda`
        pack, memory = struct.Struct(f"{change.size}d").pack_into, change.data

        def one_stage(y: Floats, _: float) -> Floats:
            S, E, I, _ = y.tolist()
            infections = beta * S * I
            pack(
                memory,
                0,
                births - infections - leave_S * S,
                infections - leave_E * E,
                epsilon * E - leave_I * I,
                alpha * I,
            )
            return change

        def two_stages(y: Floats, _: float) -> Floats:
            S, E1, E2, I1, I2, _ = y.tolist()
            infections = beta * S * (I1 + I2)
            pack(
                memory,
                0,
                births - infections - leave_S * S,
                infections - leave_E * E1,
                epsilon * E1 - leave_E * E2,
                epsilon * E2 - leave_I * I1,
                alpha * I1 - leave_I * I2,
                alpha * I2,
            )
            return change

        return one_stage if self.stages == 1 else two_stages


def _one(value: Numbers) -> float:
    """The number in an array of one, as a plain float, on which arithmetic is quickest."""
    return value.item() if isinstance(value, np.ndarray | np.generic) else value
