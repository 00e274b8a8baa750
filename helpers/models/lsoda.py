"""Scenarios integrated by LSODA, one by one or stacked into one system.

LSODA copes when a rate makes the system stiff. It measures its error by the worst component, where
Runge-Kutta solvers take an average, so a hard scenario cannot hide among easy ones.
"""

import struct
import warnings
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from helpers.errors import InputError
from helpers.models.arrays import Floats, Integers, Numbers, Rates

RELATIVE_TOLERANCE = 1e-9
# Absolute tolerances, in persons. The finer is slow to fill an empty compartment.
COARSE, FINE = 1e-28, 1e-260
FAINT = COARSE / RELATIVE_TOLERANCE  # the least count that the coarse one gets right
PROBES = np.linspace(0, 1, 17)  # where to look for faint counts, as shares of the horizon
ABSURD = 1e100  # persons a day: beyond this LSODA overflows within, and may not say so
MAX_STEPS = 50_000
NOISE = 1e-18  # of the population: an absolute tolerance that hides the rounding of a rate
# To try in turn: the tolerance of a compartment that starts empty and of any other, and the steps.
Tolerances = Sequence[tuple[float, float, int]]
GIVING_WAY: Tolerances = (COARSE, FINE, 1500), (NOISE, FINE, 15_000), (NOISE, NOISE, MAX_STEPS)
MOST_STATES = 4_000_000  # that a stack stores, if its scenarios want different days
SHORTEST_STACK = 8  # below this, plain floats beat arrays

Derivative = Callable[[Floats, float], Floats]


def paths(rates: Rates, start: Floats, parameters: Floats, days: Floats) -> Floats:
    """The states by compartment, scenario and day."""
    size, count = start.shape
    horizon = days[:, -1]
    # Stacked scenarios each measure time as a share of their horizon, so that they can share steps.
    scaled_days = days if count == 1 else days / horizon[:, None]
    stops = np.unique(np.append(scaled_days, 0 if start.all() else PROBES * scaled_days[0, -1]))
    follow = partial(_follow, getattr(rates, "tolerances", ()), stops)
    if count == 1:
        found = follow(_single(rates, parameters[:, 0].tolist(), size), start[:, 0])
        if found is None:
            raise InputError(f"the rates are too extreme to integrate over {horizon[0]:g} days")
        return found[stops.searchsorted(scaled_days[0])].T[:, None]

    groups: Integers | list[Integers] = np.arange(count)[:, None]
    if count >= SHORTEST_STACK:
        # Scenarios do not interact, so the Jacobian of a stack is a narrow band.
        derivative = _stacked(rates, parameters, horizon, size)
        alike = len(stops) <= max(4 * days.shape[1] + len(PROBES), MOST_STATES / start.size)
        found = follow(derivative, start.T.ravel(), ml=size - 1, mu=size - 1) if alike else None
        if found is not None:
            return found.reshape(-1, count, size).T[:, groups, stops.searchsorted(scaled_days)]
        # Very unlike scenarios can exhaust the steps together, yet be easy apart.
        groups = np.array_split(np.argsort(horizon), 2)
    found = np.empty((size, *days.shape))
    for group in groups:
        found[:, group] = paths(rates, start[:, group], parameters[:, group], days[group])
    return found


def _single(rates: Rates, constants: list[float], size: int) -> Derivative:
    # Packing floats into one array is far quicker than LSODA making an array of each tuple.
    change = np.empty(size)
    pack, memory = struct.Struct(f"{size}d").pack_into, change.data

    def derivative(y: Floats, _: float) -> Floats:
        pack(memory, 0, *rates(*y.tolist(), *constants))
        return change

    return derivative


def _stacked(rates: Rates, parameters: Floats, horizon: Floats, size: int) -> Derivative:
    constants, change = list(np.ascontiguousarray(parameters)), np.empty((len(horizon), size))

    def derivative(y: Floats, _: float) -> Floats:
        for column, rate in enumerate(rates(*y.reshape(-1, size).T, *constants)):
            np.multiply(rate, horizon, out=change[:, column])
        return change.ravel()

    return derivative


def _follow(
    tolerances: Tolerances, stops: Floats, derivative: Derivative, start: Floats, **band: int
) -> Floats | None:
    """A row for each stop, with the coarse tolerance only where it saves time and loses nothing.

    Rates that hold the time or functions bring their own `tolerances`. A rate such as
    1 + tanh(t - 30) rises from zero in steps of rounding error, so no relative tolerance can be met
    in a compartment that it fills. The tolerance then gives way, at first only for the compartments
    that start empty.
    """
    if abs(derivative(start + 1, 0)).max() > ABSURD:
        return None
    short = stops[-1] < 1000
    if not tolerances:
        if not start.all() and not _faint(start):
            found = _odeint(derivative, start, stops, COARSE, band)
            if found is not None and not _fell(found):  # a faint count can also make it fail
                return found
        short = not band and stops[-1] < 1e4
        tolerances = [(FINE, FINE, MAX_STEPS)] * (2 if short else 1)
    # LSODA divides by the counts, and overflows once they are all but 0. A drip keeps them up,
    # but would slow down a short call, which seldom needs it and so is first tried without.
    drip = FINE / 1e5 * (start > 0)
    for i, (empty, filled, steps) in enumerate(tolerances):
        atol = np.where(start > 0, filled, empty)
        atol[atol == NOISE] *= max(start.max(), 1)
        change = derivative if short and i == 0 else lambda y, t: drip + derivative(y, t)
        if (found := _odeint(change, start, stops, atol, band, steps)) is not None:
            return found
    return None


def _fell(counts: Floats) -> bool:
    """Whether a count became faint again, as opposed to being so while its compartment fills."""
    return _faint(counts[np.maximum.accumulate(counts) >= FAINT]) or _faint(counts[-1])


def _faint(counts: Floats) -> bool:
    return bool(counts[counts < FAINT].any())


def _odeint(
    derivative: Derivative,
    start: Floats,
    stops: Floats,
    atol: Numbers,
    band: dict[str, int],
    steps: int = MAX_STEPS,
) -> Floats | None:
    # LSODA's own first step squares the rates. If that overflows, it may report success unmoved.
    pace = abs(derivative(start, 0) / (RELATIVE_TOLERANCE * start + atol)).max()
    root = RELATIVE_TOLERANCE**0.5
    first_step = min(1 / (root * pace), root * stops[1])
    if not first_step > 0:
        return None
    options = {"rtol": RELATIVE_TOLERANCE, "atol": atol, "h0": first_step, "mxstep": steps, **band}
    # The caller reports a failure in the user's terms.
    with warnings.catch_warnings(action="ignore", category=ODEintWarning):
        found, report = odeint(derivative, start, stops, full_output=True, **options)
    succeeded = report["message"] == "Integration successful." and np.isfinite(found).all()
    return found if succeeded else None
