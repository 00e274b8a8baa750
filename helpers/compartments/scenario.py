"""A model's numbers, checked: its start, its rates and their changes, and the curves they give."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from graphlib import CycleError, TopologicalSorter
from itertools import chain
from typing import Any, NoReturn

import numpy as np
import pandas as pd
import sympy as sp

from helpers.compartments.compiler import Expressions, compiled, evaluator
from helpers.compartments.days import Calendar
from helpers.compartments.flows import Flow, balances
from helpers.compartments.formulas import CLOCK, formula, name_of, names_in, substituted
from helpers.compartments.solver import Phases, Solver, Values
from helpers.compartments.stages import Stages
from helpers.errors import InputError, refuse_unknown
from helpers.models.arrays import Floats, Numbers, checked, common_shape, refuse_shuffled_labels

Given = Mapping[Any, Any]  # by name, as text or as a symbol
MOST_COUNTS = 200_000_000  # in a result, at 8 bytes each


@dataclass(frozen=True)
class Scenario:
    """Values that are arrays stand for as many scenarios, which are called runs."""

    flows: tuple[Flow, ...]  # between stages
    stages: Stages
    numbers: Values  # the starting counts and the rates that were given as numbers
    formulas: dict[str, sp.Expr]  # the others, each after those that it uses
    changes: dict[float, dict[str, sp.Expr]]  # in order of time
    calendar: Calendar

    @classmethod
    def of(
        cls,
        flows: Sequence[Flow],
        stages: Stages,
        start: Given,
        rates: Given,
        changes: Given | None = None,
        origin: Any = None,
        also_used: Collection[str] = (),
    ) -> "Scenario":
        calendar, compartments = Calendar(origin), [X.name for X in stages]
        moving = {CLOCK, *compartments, *names_in(*chain(*stages.values()))}
        start, rates = _by_name("start", start, "S"), _by_name("rates", rates, "beta")
        refuse_unknown(start, compartments, "in start, the model has no compartment")
        refuse_shuffled_labels(**(start | rates))
        given = {name: _value(name, x) for name, x in rates.items()}
        given |= {X: _value(f"the start of {X}", start.get(X, 0), 0) for X in compartments}
        formulas = {name: x for name, x in given.items() if isinstance(x, sp.Expr)}
        later: dict[float, dict[str, sp.Expr]] = {}
        for day, changed in _mapping("changes", changes or {}, "{40: {'beta': 0.5}}").items():
            new = later.setdefault(float(calendar.numbers("a day in changes", day)), {})
            for name, x in _by_name(f"the change on day {day}", changed, "beta").items():
                if np.ndim(value := _value(name, x)):
                    raise InputError(f"{name} changes to an array; give that a name in rates")
                new[name] = sp.sympify(value)
        quoted = [*formulas.items(), *(pair for new in later.values() for pair in new.items())]
        for name, x in quoted:
            if held := names_in(x) & moving:
                raise InputError(
                    f"{name} is given as {x}, but may hold only rates and numbers. What depends "
                    f"on {min(held)} belongs in the flows themselves"
                )
        used = names_in(*(flow.rate for flow in flows), *(x for _, x in quoted)) | {*also_used}
        known = sorted(used - moving)
        refuse_unknown(rates, known, "in rates, the model has no rate")
        for day, new in later.items():
            refuse_unknown(new, known, f"in the change on day {day:g}, the model has no rate")
        if missing := [name for name in known if name not in rates]:
            raise InputError(
                f"the formulas use {', '.join(missing)}, which has no value: give it in rates, or "
                "check its spelling, and that there is a * between all factors"
            )
        numbers = {name: x for name, x in given.items() if name not in formulas}
        if len(shape := common_shape(**numbers)) > 1 or 0 in shape:
            raise InputError(f"the arrays have the shape {shape}; give one value for each run")
        later = dict(sorted(later.items()))
        return cls(tuple(flows), stages, numbers, _in_order(formulas), later, calendar)

    def with_values(self, values: Values) -> "Scenario":
        return replace(self, numbers={**self.numbers, **values})

    def single(self, task: str) -> "Scenario":
        if self.runs:
            name = next(name for name, x in self.numbers.items() if np.ndim(x))
            raise InputError(f"{name} is an array, but must be one number for {task}")
        return self

    def expanded(self, expression: sp.Expr) -> sp.Expr:
        """`expression` in those names alone that were given as numbers."""
        for name in reversed(self.formulas):
            expression = substituted(expression, {name: self.formulas[name]})
        return expression

    @cached_property
    def runs(self) -> int | None:
        sizes = (x.size for x in self.numbers.values() if isinstance(x, np.ndarray))
        return max(sizes, default=None)

    @cached_property
    def values(self) -> Values:
        """Of the compartments on day 0, and of the rates before any change."""
        return self._completed(self.numbers)

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        return tuple(chain(*self.stages.values()))

    @cached_property
    def compartments(self) -> tuple[str, ...]:
        return tuple(X.name for X in self.symbols)

    @property
    def start(self) -> list[Numbers]:
        """Everyone starts in the first stage of their compartment."""
        firsts = {parts[0].name: self.values[X.name] for X, parts in self.stages.items()}
        return [firsts.get(stage, 0.0) for stage in self.compartments]

    @cached_property
    def phases(self) -> Phases:
        numbers, found = dict(self.numbers), {0.0: self.values}
        for day, new in self.changes.items():
            numbers |= {name: evaluator(change)(self.values) for name, change in new.items()}
            found[day] = self._completed(numbers)
        return found

    def values_on(self, days: Floats) -> dict[str, Numbers]:
        """The rates that hold on those days, and the time."""
        found = {**self.values, CLOCK: days}
        for day, values in self.phases.items():
            changed = (name for name in values if values[name] is not self.values[name])
            found |= {name: np.where(days >= day, values[name], found[name]) for name in changed}
        return found

    def path(self, days: Floats, counted: Expressions = (), *, quick: bool = False) -> Floats:
        """By stage, day and any run. The integrals of the `counted` rates follow the stages."""
        solver = _solver(self.flows, self.symbols, counted, quick)
        path = solver.path([*self.start, *[0.0] * len(counted)], self.phases, self.by_run(days))
        return np.broadcast_to(path, (*path.shape[:2], self.runs)) if self.runs else path

    def by_run(self, days: Floats) -> Floats:
        return days[:, None] if self.runs and days.ndim == 1 else days

    def table(self, days: Any) -> pd.DataFrame:
        days = self.calendar.wanted(days)
        self.refuse_too_many(self.runs or 1, days)
        people = self.added_up(self.checked_path(days.astype(float)))
        columns = {name: counts.T.flatten() for name, counts in people.items()}
        return pd.DataFrame(columns, self.calendar.index(days, self.runs), copy=False)

    def checked_path(self, days: Floats) -> Floats:
        """`path`, unless a flow is negative on one of the `days` or where the solver restarts."""
        self.check_start()
        signed = any(np.min(x) < 0 for values in self.phases.values() for x in values.values())
        if not signed and not any(can_be_negative(flow.rate) for flow in self.flows):
            return self.path(days)
        stretches = _solver(self.flows, self.symbols, (), False).stretches(self.phases, days.max())
        times = np.union1d(days, [np.max(begin) for begin, _, _ in stretches])
        path = self.path(times)
        self.refuse_negative(path, self.values_on(self.by_run(times)))
        return path[:, times.searchsorted(days)]

    def check_start(self) -> None:
        for name in self.formulas:
            low = 0 if name in map(str, self.stages) else -np.inf
            checked(f"{name} = {self.formulas[name]}", self.values[name], low)
        self.refuse_negative([np.add(x, 1.0) for x in self.start], self.phases[0])

    def flow_rates(self, values: Values) -> Callable[..., Any]:
        """A function from the stages to each flow's rate, by default at time 0."""
        rates = tuple(flow.rate for flow in self.flows)
        names = sorted(names_in(*rates) - set(self.compartments))
        function = compiled(rates, (*names, *self.compartments))
        return partial(function, *(np.float64(values.get(name, 0)) for name in names))

    @np.errstate(all="ignore")
    def refuse_negative(self, state: Any, values: Values) -> None:
        rounding = 1e-14 * max(map(np.max, state))
        for flow, rate in zip(self.flows, self.flow_rates(values)(*state), strict=True):
            if np.any(rate < -rounding) and np.nanmin(rate) < -1e-9 * np.nanmax(rate):
                raise InputError(
                    f"the flow {flow.source}->{flow.target} is negative, as {flow.rate}; check its "
                    "rates, or give people who move the other way a flow of their own"
                )

    def refuse_too_many(self, runs: int, days: Floats) -> None:
        if len(self.compartments) * runs * len(days) > MOST_COUNTS:
            raise InputError(f"that is over {MOST_COUNTS:,} counts; ask for fewer runs or days")

    def added_up(self, by_stage: Any) -> dict[str, Any]:
        """Each compartment under its name, from an array with the stages along its first axis."""
        rows = iter(by_stage)
        return {
            X.name: sum((next(rows) for _ in parts[1:]), next(rows))
            for X, parts in self.stages.items()
        }

    def _completed(self, numbers: Values) -> Values:
        values = dict(numbers)
        for name, definition in self.formulas.items():
            values.setdefault(name, evaluator(definition)(values))
        return values


def drained(name: object) -> NoReturn:
    raise InputError(
        f"a flow takes people out of {name} when it is empty. Make each flow out of {name} stop "
        f"then, as one in proportion to {name} does"
    )


@lru_cache(maxsize=4096)
def can_be_negative(rate: sp.Expr) -> bool:
    """Whether it might be, although every name in it is positive."""
    if rate.is_Add or rate.is_Mul or rate.is_Pow:
        return any(map(can_be_negative, [rate.base] if rate.is_Pow else rate.args))
    return not (rate.is_Symbol or rate.is_nonnegative or isinstance(rate, sp.exp))


@lru_cache(maxsize=64)
def _solver(
    flows: tuple[Flow, ...], compartments: Expressions, counted: Expressions, quick: bool
) -> Solver:
    changes = *balances(compartments, flows).values(), *counted
    return Solver(changes, [X.name for X in compartments], drained, quick=quick)


def _in_order(formulas: Mapping[str, sp.Expr]) -> dict[str, sp.Expr]:
    try:
        order = TopologicalSorter({name: names_in(x) for name, x in formulas.items()})
        return {name: formulas[name] for name in order.static_order() if name in formulas}
    except CycleError as error:
        raise InputError(f"{error.args[1][0]} is defined by itself; give it a number") from None


def _mapping(what: str, given: Any, example: str) -> dict[Any, Any]:
    if not hasattr(given, "items"):
        raise InputError(f"{what} is {given!r}, but must be a mapping such as {example}")
    return dict(given.items())


def _by_name(what: str, given: Given, example: str) -> dict[str, Any]:
    return {name_of(name): x for name, x in _mapping(what, given, f"{{{example!r}: 1}}").items()}


def _value(name: str, value: Any, low: float = -np.inf) -> Any:
    """A formula if it holds a name, and otherwise a number or an array."""
    if isinstance(value, str | sp.Expr):
        if names_in(value := formula(value, {})):
            return value
        value = complex(value)
    return checked(name, value, low)
