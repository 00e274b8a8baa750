"""Integrates many scenarios of one system of differential equations at a time.

Ensembles go by Taylor series. LSODA takes small calls, and the scenarios that series would be slow
on. Both hold each compartment of each scenario to a relative error, however small it becomes: a
billionth of a case can start the next wave.
"""

import warnings
from collections.abc import Callable, Sequence
from itertools import compress

import numpy as np

from helpers.errors import InputError, ModelWarning
from helpers.models import lsoda, taylor
from helpers.models.arrays import Booleans, Floats, Numbers, Rates

FLOOR = 1e-250  # persons: floats cannot follow a count below this, so it is held here
ROUNDING = 1e-12  # of the population
STACK = 1_000  # scenarios at a time: enough to pay for Python, few enough to stay in the cache


def warn_below_zero(name: str) -> None:
    warnings.warn(
        f"The model drives {name} below zero. It is shown as 0, so the counts no longer add up and "
        f"the results do not hold. Make each flow out of {name} stop when it is empty, as one in "
        f"proportion to {name} does.",
        ModelWarning,
        stacklevel=2,
    )


def watched(
    rates: Rates, compartments: Sequence[str], react: Callable[[str], None] = warn_below_zero
) -> Rates:
    """Have the solvers `react` to each compartment that a user's `rates` drive below zero."""
    vars(rates).update(compartments=compartments, react=react)
    return rates


def solve(
    rates: Rates, start: Sequence[Numbers], parameters: Sequence[Numbers], days: Numbers
) -> Floats:
    """The state on `days`, with the compartments along the first axis.

    Start, parameters and days broadcast. A scenario asked for at many days is integrated once.
    """
    return _floor_as_zero(solve_with_floor(rates, start, parameters, days)[0])


def solve_in_phases(
    rates: Rates,
    start: Sequence[Numbers],
    phases: Sequence[Sequence[Numbers]],
    switches: Sequence[Numbers],
    days: Numbers,
) -> Floats:
    """Like `solve`, with new parameters from each switch on. The solver restarts at each."""
    if not len(switches):
        return solve(rates, start, phases[0], days)
    shape = _shape(*start, *switches, *(value for phase in phases for value in phase))
    # The days get a first axis that no scenario has, so that a phase can skip the rows outside it.
    wanted = np.broadcast_shapes(shape, np.shape(days))
    days = np.array(days, ndmin=len(shape) + 1)
    result = np.empty((len(start), *np.broadcast_shapes(shape, days.shape)))
    last = np.max(days, initial=0)
    begin: Numbers = 0.0
    for i, (parameters, switch) in enumerate(zip(phases, [*switches, np.inf], strict=True)):
        end = np.minimum(switch, last)
        within = ((days >= begin) | (i == 0)) & (days <= end)
        rows = within.any(axis=tuple(range(1, within.ndim)))
        inside, at_end = solve_with_floor(
            rates, start, parameters, np.clip(days[rows] - begin, 0, end - begin), end - begin
        )
        if not within[rows].all():
            inside = np.where(within[rows], inside, result[:, rows])
        result[:, slice(None) if rows.all() else rows] = inside
        begin, start = end, list(at_end)
    return _floor_as_zero(result.reshape(len(result), *wanted))


def solve_with_floor(
    rates: Rates, start: Sequence[Numbers], parameters: Sequence[Numbers], *days: Numbers
) -> list[Floats]:
    """`solve` for each array of `days`. What underflows stays at `FLOOR`, for a later phase."""
    shape = _shape(*start, *parameters)
    columns = np.empty((len(start) + len(parameters), *shape))
    for i, column in enumerate([*start, *parameters]):
        columns[i] = column
    size, scenarios = len(start), columns.reshape(len(columns), -1)
    # The axes along which only the days vary are moved last, which gives each scenario a row.
    requests, moves = [], []
    for wanted in days:
        axes = [i for i in range(-np.ndim(wanted), 0) if i < -len(shape) or shape[i] == 1]
        moves.append((axes, range(-len(axes), 0)))
        spread = np.broadcast_to(wanted, np.broadcast_shapes(shape, np.shape(wanted)))
        requests.append(np.moveaxis(spread, *moves[-1]))
    rows = [request.reshape(scenarios.shape[1] or 1, -1) for request in requests]
    time = np.asarray(np.hstack(rows) if len(rows) > 1 else rows[0], float)  # one needs no copy
    paths = _paths_in_any_order(rates, scenarios[:size], scenarios[size:], time)
    states = []
    for request, row, (axes, last) in zip(requests, rows, moves, strict=True):
        state, paths = paths[..., : row.shape[1]], paths[..., row.shape[1] :]
        states.append(np.moveaxis(state.reshape(size, *request.shape), last, axes))
    return states


def _paths_in_any_order(rates: Rates, start: Floats, parameters: Floats, days: Floats) -> Floats:
    if not days.size:
        return np.empty((len(start), *days.shape))
    if (days[:, 1:] >= days[:, :-1]).all():  # sorting would take as long as the integration
        return _paths_if_determined(rates, start, parameters, days)
    scenario, order = np.arange(len(days))[:, None], days.argsort(kind="stable")
    paths = _paths_if_determined(rates, start, parameters, days[scenario, order])
    return paths[:, scenario, order.argsort(kind="stable")]


def _shape(*values: Numbers) -> tuple[int, ...]:
    return np.broadcast_shapes(*{np.shape(x) for x in values if not isinstance(x, float)})


def _floor_as_zero(state: Floats) -> Floats:
    state[state <= FLOOR] = 0
    return state


def _paths_if_determined(rates: Rates, start: Floats, parameters: Floats, days: Floats) -> Floats:
    """The paths. A starting count at `FLOOR` stands for anything between 0 and `FLOOR`.

    Both extremes are integrated, and the result is refused if it depends on which is true.
    """
    least = np.where(start > FLOOR, start, 0)
    try:
        paths = _paths(rates, least, parameters, days)
    except InputError:
        if hasattr(rates, "compartments"):  # a count that went negative early may be the cause
            _emptied(rates, start, _paths(rates, least, parameters, days / 16))
        raise
    floor = np.where(_emptied(rates, start, paths), 0, FLOOR * (start > 0)[..., None])
    if (unsure := (least != start).any(axis=0)).any():
        most = np.where(start > 0, np.maximum(start, FLOOR), 0)[:, unsure]
        others = _paths(rates, most, parameters[:, unsure], days[unsure])
        noise = 1e4 * lsoda.NOISE * max(start.max(), 1) if hasattr(rates, "tolerances") else 1e-26
        if not np.allclose(paths[:, unsure], others, rtol=1e-6, atol=noise):
            raise InputError(
                f"the epidemic returns from under {FLOOR:g} persons, too few to compute with: "
                "shorten its decline, or start it afresh"
            )
    return np.maximum(paths, floor, out=paths)


def _emptied(rates: Rates, start: Floats, paths: Floats) -> Booleans | bool:
    """Where a count of a `watched` model is below zero by more than the solver's error."""
    if not (names := getattr(rates, "compartments", ())) or paths.min() >= 0:
        return False
    people = np.maximum(start[: len(names)].sum(axis=0), paths[: len(names)].max(axis=(0, 2)))
    below = paths < -ROUNDING * people[:, None]
    for name in compress(names, below.any(axis=(1, 2))):
        vars(rates)["react"](name)
    return below


@np.errstate(all="ignore")  # an overflow ends as an InputError
def _paths(rates: Rates, start: Floats, parameters: Floats, days: Floats) -> Floats:
    """By compartment, scenario and day. Each scenario is a column, and has a rising row of days."""
    moving = np.flatnonzero(days[:, -1] > 0)
    if len(moving) == len(days) == 1:
        return lsoda.paths(rates, start, parameters, days)
    paths = np.empty((len(start), *days.shape))
    paths[:, days[:, -1] <= 0] = start[:, days[:, -1] <= 0, None]
    for first in range(0, len(moving), STACK):
        stack = moving[first : first + STACK]
        if len(stack) >= taylor.FEWEST:
            found, done = taylor.paths(rates, start[:, stack], parameters[:, stack], days[stack])
            if done.sum() == len(days):
                return found
            paths[:, stack], stack = found, stack[~done]
        if len(stack):
            paths[:, stack] = lsoda.paths(rates, start[:, stack], parameters[:, stack], days[stack])
    return paths
