"""Equations in SymPy, solved with a restart wherever a rate changes abruptly.

An adaptive solver steps over a pulse that it never samples. But a formula can only switch, bend or
peak where one of its inner parts changes sign or turns, as t - 60 does in exp(-(t - 60)^2). Those
parts are easy to follow however brief the pulse is, so the solver is restarted at their zeros.
"""

import struct
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from itertools import combinations, pairwise, zip_longest

import numpy as np
import sympy as sp
from scipy.optimize import brentq

from helpers.compartments.compiler import evaluator, for_solvers, is_arithmetic
from helpers.compartments.formulas import CLOCK, names_in
from helpers.errors import InputError
from helpers.models.arrays import Floats, Numbers
from helpers.models.integrate import solve_in_phases, warn_below_zero, watched
from helpers.models.lsoda import GIVING_WAY

SAMPLES_A_DAY = 32  # at which the inner parts are looked at
LONGEST, MOST_MOMENTS = 200_000, 20_000  # days; restarts of the solver
NUDGE = 1e-4  # days, on each side of a slope

Values = Mapping[str, Numbers]  # by name
Phases = Mapping[float, Values]  # from each day on which the rates change, beginning with day 0


class Solver:
    """The rates of change of the `compartments`, and then of any running totals, compiled.

    `react` is called with the name of a compartment that is driven below zero. A `quick`
    solver does not follow the first minute fraction of a person who enters an empty compartment.
    """

    def __init__(
        self,
        changes: Sequence[sp.Expr],
        compartments: Sequence[str],
        react: Callable[[str], None] = warn_below_zero,
        *,
        quick: bool = False,
    ) -> None:
        used = names_in(*changes) - set(compartments)
        self.parameters, self._timed = sorted(used - {CLOCK}), CLOCK in used
        self._parts = _inner_parts(changes, compartments)
        self._timing = sorted(names_in(*self._parts) - {CLOCK})
        state = [*compartments, *[""] * (len(changes) - len(compartments))]
        names = *state, *self.parameters
        if self._timed:  # LSODA looks past the end of a stretch, and must not see what follows it
            names = *state, CLOCK, *self.parameters, "first time", "last time"
            changes = [*changes, sp.S.One]
        function = for_solvers(tuple(changes), names, timed=self._timed)
        self._rates = watched(function, compartments, react)
        if quick or self._timed or not is_arithmetic(changes):
            vars(self._rates)["tolerances"] = GIVING_WAY[quick:]

    def path(self, start: Sequence[Numbers], phases: Phases, days: Floats) -> Floats:
        """The state along the first axis, then the axes of `days` and the scenarios."""
        begins, values = [], []
        for begin, end, rates in self.stretches(phases, days.max()):
            margin = 1e-12 * (1 + end)
            limits = [begin + margin, end - margin] * self._timed
            begins.append(begin)
            values.append([*(rates[name] for name in self.parameters), *limits])
        try:
            state = [*start, *[0.0] * self._timed]
            return solve_in_phases(self._rates, state, values, begins[1:], days)[: len(start)]
        except InputError:
            raise
        except (ArithmeticError, NameError, TypeError, ValueError, struct.error) as error:
            message = f"a rate cannot be computed ({error}); check start and rates"
            raise InputError(message) from None

    def stretches(self, phases: Phases, last: float) -> Iterator[tuple[Numbers, Numbers, Values]]:
        """The beginning, the end and the rates of each stretch of time between two restarts."""
        begins = [day for day in phases if day < last or day == 0]
        for begin, end in pairwise([*begins, last]):
            edges = [begin, *self._restarts(phases[begin], begin, end), end]
            yield from ((*stretch, phases[begin]) for stretch in pairwise(edges))

    def _restarts(self, rates: Values, begin: float, end: float) -> Sequence[Numbers]:
        if not self._parts:
            return []
        columns = np.broadcast_arrays(0, *(rates[name] for name in self._timing))
        found = [
            _moments(self._parts, tuple(zip(self._timing, row, strict=True)), begin, end)
            for _, *row in zip(*map(np.ravel, columns), strict=True)
        ]
        if all(np.array_equal(each, found[0]) for each in found):
            return found[0].tolist()
        return [np.reshape(row, columns[0].shape) for row in zip_longest(*found, fillvalue=end)]


def _inner_parts(rates: Sequence[sp.Expr], compartments: Collection[str]) -> tuple[sp.Expr, ...]:
    """Those that depend on time but on no compartment, from the innermost outwards."""
    found = []
    for node in sp.postorder_traversal(sp.Tuple(*(x for x in rates if CLOCK in names_in(x)))):
        for part in _deciding(node):
            factors = sp.Mul.make_args(part) if names_in(part) & {*compartments} else [part]
            found += [x for x in factors if names_in(x) & {CLOCK, *compartments} == {CLOCK}]
    return tuple(dict.fromkeys(found))


def _deciding(node: sp.Basic) -> Iterator[sp.Expr]:
    """The expressions at whose zeros `node` may do something sudden."""
    if isinstance(node, sp.sin | sp.cos):
        yield sp.sin(2 * node.args[0], evaluate=False)
    elif isinstance(node, sp.floor | sp.ceiling | sp.frac | sp.Mod):
        yield sp.sin(sp.pi * node.args[0] / sp.Mul(*node.args[1:]), evaluate=False)
    elif isinstance(node, sp.Min | sp.Max | sp.Rel):
        yield from (one - other for one, other in combinations(node.args, 2))
    elif isinstance(node, sp.Pow | sp.Function) and not isinstance(node, sp.Piecewise):
        yield from node.args
        if node.is_Pow and node.base.is_Add and node.exp.is_negative:  # a sigmoid's midpoint
            yield node.base - 2 * node.base.args[0]


@lru_cache(maxsize=256)
@np.errstate(all="ignore")
def _moments(
    parts: tuple[sp.Expr, ...], values: tuple[tuple[str, float], ...], begin: float, end: float
) -> Floats:
    """The times between `begin` and `end` at which any of the `parts` changes sign or turns."""
    if end > LONGEST:
        raise InputError(f"a rate that holds t is followed for at most {LONGEST:,} days")
    grid, found = np.linspace(begin, end, int(SAMPLES_A_DAY * (end - begin)) + 200), np.empty(0)

    def height(part: sp.Expr, time: Numbers) -> Floats:
        return evaluator(part)({**dict(values), CLOCK: time})

    def slope(part: sp.Expr, time: Numbers) -> Floats:
        before, after = height(part, time - NUDGE), height(part, time + NUDGE)
        return (after - before) * (abs(after - before) > 1e-14 * (abs(after) + time))

    for part in parts:
        for function in [height] if isinstance(part, sp.sin) else [slope, height]:
            # A part may jump at a moment found earlier, so it is looked at on both sides.
            times = np.sort(np.hstack([grid, found - 1e-9, found, found + 1e-9]), kind="stable")
            found = np.union1d(found, _zeros(partial(function, part), times, len(found)))
    return found[(begin < found) & (found < end)]


def _zeros(function: Callable[[Numbers], Floats], times: Floats, earlier: int) -> Floats:
    signs = np.sign(function(times))
    times, signs = times[abs(signs) == 1], signs[abs(signs) == 1]
    crossings = np.flatnonzero(signs[1:] != signs[:-1])
    if max(earlier, len(crossings)) > MOST_MOMENTS:
        raise InputError(f"the rates switch or turn over {MOST_MOMENTS:,} times; solve fewer days")
    zeros = [brentq(function, *times[i : i + 2], xtol=1e-14, disp=False) for i in crossings]
    return np.round(zeros, 12)
