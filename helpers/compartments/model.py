"""`Model`: all that follows from one list of flows."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from copy import copy
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import sympy as sp

from helpers.compartments import gillespie, next_generation, stages
from helpers.compartments.fitting import Fit
from helpers.compartments.flows import Flow, equations, in_symbols
from helpers.compartments.formulas import CLOCK, Name, latex, name_of, names_in
from helpers.compartments.observations import ASK_ABOUT_GAPS, Columns, Observations
from helpers.compartments.scenario import Given, Scenario
from helpers.errors import InputError, refuse_unknown

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_STAGES, MOST_COMPARTMENTS = 100, 1000


class Model:
    """A compartment model: its equations, diagram, R₀, curves, random runs and fit.

    Displayed in a notebook, it shows its equations.

    Parameters
    ----------
    flows : iterable of Flow
        Names and rates are text or SymPy. `t` is the time, and None the world outside.
    infected : iterable of str, optional
        The compartments that carry the infection, which `reproduction_number` needs.
    infections : iterable of str, optional
        The flows that are new infections, as in "S->I". By default they are those that enter the
        `infected` from elsewhere, but for shedding into a reservoir.

    Notes
    -----
    The methods share these arguments:

    start : mapping
        The people in each compartment at time 0. Those left out are empty. A value may be a
        formula in the rates, such as "N - I0".
    rates : mapping
        The value of every other name, as a number or as a formula in the other rates.
    days : number or sequence
        The last day, for a row on each day from 0 to it; or the days wanted.
    changes : mapping, optional
        From a day to the rates that change on it, as in ``{40: {"beta": 0.5}}``. A new value may be
        a formula such as "beta/q", in which each name means its value in `rates`.
    origin : date or str, optional
        The date of day 0. Days may then be dates, and results are indexed by date.
    """

    def __init__(
        self,
        flows: Iterable[Flow],
        infected: Iterable[Name] = (),
        infections: Iterable[str] | None = None,
    ) -> None:
        self._flows = in_symbols(flows)
        for source, target, _ in self._flows:
            if source == target:
                raise InputError(f"a flow from {source} to {target} moves nobody; check its ends")
        ends = dict.fromkeys(end for flow in self._flows for end in flow[:2] if end is not None)
        if not ends or CLOCK in map(str, ends):
            raise InputError(f"a model needs a flow or more, and {CLOCK} can only be its time")
        _whole("the number of compartments", len(ends), 1, MOST_COMPARTMENTS)
        names = _names(infected)
        refuse_unknown(names, list(map(str, ends)), "in infected, the flows have no compartment")
        self._infected = [X for X in ends if X.name in names]
        self._infections = self._new_infections(infections)
        self._split({X: [X] for X in ends})

    @property
    def flows(self) -> list[Flow]:
        """The flows in SymPy, between stages if the model has any."""
        return [part for _, part in self._parts]

    @property
    def equations(self) -> dict[sp.Symbol, sp.Expr]:
        """Each compartment's rate of change in SymPy, under its symbol. Its name finds it too."""
        return equations([x for parts in self._stages.values() for x in parts], self.flows)

    def __repr__(self) -> str:
        return "\n".join(f"d{X}/dt = {change}" for X, change in self.equations.items())

    def _repr_latex_(self) -> str:
        lines = (rf"\frac{{d{latex(X)}}}{{dt}} &= {latex(y)}" for X, y in self.equations.items())
        return "$$\\begin{aligned}" + r" \\ ".join(lines) + "\\end{aligned}$$"

    def diagram(self, meanings: Mapping[str, str] = {}) -> "Figure":
        """A Matplotlib figure of boxes and arrows, with any `meanings` under the boxes' names."""
        from helpers.compartments.diagram import diagram  # Matplotlib is slow to import
        from helpers.plotting.export import displayable

        return displayable(diagram(self.flows, self._infected_stages, meanings))

    def reproduction_number(self, start: Given | None = None, rates: Given | None = None) -> Any:
        """The spectral radius of the next-generation matrix, as a formula or as a number.

        The formula holds the uninfected compartments, such as S. Given `start` and `rates`, the
        result is its value in that state, which is R₀ if all are susceptible.
        """
        next_generation.refuse_unlisted_carriers(self._flows, self._infected)
        if not any(flow.rate.has(*self._infected) for flow in self._infections):
            raise InputError(
                f"no new infections grow with {', '.join(map(str, self._infected))}. List under "
                "infected every compartment that carries the infection, the exposed too"
            )
        infected = self._infected_stages
        infections = [part for flow, part in self._parts if flow in self._infections]
        if start is not None or rates is not None:
            scenario = self._scenario(start, rates).single("R₀")
            return next_generation.value(scenario, infected, infections)
        random, compartments = np.random.default_rng(0), names_in(*self._stages)
        names = names_in(*(flow.rate for flow in self._flows)) - {CLOCK, *compartments}
        start = {name: random.uniform(0.1, 0.3) for name in sorted(compartments)}
        rates = {name: random.uniform(0.1, 0.3) for name in sorted(names)}
        return next_generation.formula(self._scenario(start, rates), infected, infections)

    def solve(
        self,
        start: Given,
        rates: Given,
        days: Any,
        changes: Given | None = None,
        *,
        origin: Any = None,
    ) -> pd.DataFrame:
        """The people in each compartment by day. The solver restarts at each of the `changes`.

        Arrays in `start` or `rates` give a scenario for each element, indexed by `run` and `day`.
        """
        return self._scenario(start, rates, changes, origin).table(days)

    def sample(
        self,
        start: Given,
        rates: Given,
        days: Any,
        runs: int = 1000,
        seed: int = 0,
        changes: Given | None = None,
        *,
        origin: Any = None,
    ) -> pd.DataFrame:
        """Exact stochastic runs, by Gillespie's method, indexed by `run` and `day`.

        The same `seed` gives the same runs. A rate that holds `t` is refused, and so is work of
        over 2 million events in a run, or a billion in all.
        """
        scenario = self._scenario(start, rates, changes, origin).single("random runs")
        days = scenario.calendar.wanted(days)
        counts = gillespie.sample(scenario, days, _whole("runs", runs, 1), _whole("seed", seed, 0))
        index = scenario.calendar.index(days, runs)
        return pd.DataFrame(scenario.added_up(counts.reshape(len(counts), -1)), index, copy=False)

    def with_stages(self, **counts: int) -> "Model":
        """The model with each named compartment passed in so many stages, as in `E=4`.

        The period keeps its mean, and gets an Erlang distribution. A flow that takes the healthy at
        the same rate, such as natural death, acts on every stage. A start goes into the first
        stage, and results add the stages up under the old names.
        """
        by_name = {X.name: X for X in self._stages}
        refuse_unknown(counts, by_name, "the model has no compartment")
        taken = {*by_name, *names_in(*(flow.rate for flow in self._flows))}
        split = dict(self._stages)
        for name, count in counts.items():
            parts = [f"{name}_{i + 1}" for i in range(_whole(name, count, 1, MOST_STAGES))]
            if count > 1 and (clash := taken & set(parts)):
                raise InputError(f"a stage of {name} would be called {min(clash)}; rename that")
            split[by_name[name]] = list(map(sp.Symbol, parts)) if count > 1 else [by_name[name]]
        _whole("the number of stages", sum(map(len, split.values())), 1, MOST_COMPARTMENTS)
        model = copy(self)
        model._split(split)
        return model

    def fit(
        self,
        start: Given,
        rates: Given,
        observed: pd.DataFrame,
        free: Iterable[Name],
        noise: str,
        changes: Given | None = None,
        *,
        origin: Any = None,
        shift: Name | None = None,
        gaps: str | None = None,
        totals: str = "increments",
        search: str = "wide",
    ) -> Fit:
        """Estimate rates or starting counts by maximum likelihood.

        Parameters
        ----------
        observed : pandas.DataFrame
            Counts, indexed by day or date; blanks are skipped. Each column is named by a formula,
            such as "E + I" or "rho*(E->I)". A flow is counted since the row before, or since day 0.
        free : iterable of str
            What to estimate. Its given value is the first guess, and all but a shift stay positive.
        noise : {"normal", "poisson", "negative binomial"}
            How a count scatters around the model's. One SD, or one k, serves all the columns.
        shift : str, optional
            A rate d, of either sign, such that the row of day x shows the model's day x + d.
        gaps : {"missing", "accumulate"}, optional
            Whether a flow's row after a gap covers the usual step or the whole gap.
        totals : {"increments", "levels"}
            How to fit a running total, such as a compartment that nobody leaves.
        search : {"wide", "local"}
            Whether to look for other optima too, or only to descend from the first guess. The
            second is several times as fast, and suits a refit that starts from earlier estimates.

        Returns
        -------
        Fit
            With `estimates`, `interval(expression)`, `predict(days)` and `plot()`, among others.
        """
        table = observed.to_frame() if isinstance(observed, pd.Series) else observed
        if not isinstance(table, pd.DataFrame) or table.empty or table.columns.has_duplicates:
            raise InputError("observed must be a DataFrame of counts by day, with each column once")
        refuse_unknown([str(search)], ["wide", "local"], "search has no choice")
        shift = None if shift is None else name_of(shift)
        columns = Columns(table.columns, self._stages, self._arrows, shift)
        known = [*map(str, self._stages), *self._arrows]
        for label, names in zip(table.columns, columns.names, strict=True):
            if names.isdisjoint(known):
                lack = "in observed, the model has no compartment or flow"
                refuse_unknown([str(label)], known, lack)
        if shift in [*known, CLOCK]:
            raise InputError(f"shift is {shift}, but must name a rate, such as 'd'")
        scenario = self._scenario(start, rates, changes, origin, columns.rates).single("a fit")
        counts = Observations(table, columns, scenario, noise, gaps, totals)
        free, wide = _names(free), search == "wide"
        fit = Fit(scenario, counts, free, wide=wide)
        is_late = counts.days[0] > counts.step and counts.given[columns.of_flows, 0].any()
        if is_late and gaps is None:
            # A late first row counts from day 0, unless the counts speak against that reading.
            other = fit
            with suppress(InputError):
                counts = Observations(table, columns, scenario, noise, "missing", totals)
                other = Fit(scenario, counts, free, wide=wide)
            if other.log_likelihood > fit.log_likelihood + 1:
                raise InputError(
                    f"the first row comes {counts.days[0]:g} days after day 0, but seems to cover "
                    f"only {counts.step:g}. {ASK_ABOUT_GAPS}"
                )
        fit._question()
        return fit

    def _new_infections(self, named: Iterable[str] | None) -> list[Flow]:
        if named is None:
            return next_generation.new_infections(self._flows, self._infected)
        labels = [named] if isinstance(named, str) else named
        arrows = ["".join(str(label).replace("→", "->").split()) for label in labels]
        entering = [flow for flow in self._flows if flow.target in self._infected]
        lack = "in infections, the model has no flow into an infected compartment"
        refuse_unknown(arrows, list(map(_arrow, entering)), lack)
        return [flow for flow in entering if _arrow(flow) in arrows]

    def _split(self, into: stages.Stages) -> None:
        self._stages, self._parts = into, stages.staged(self._flows, into, self._infected)
        self._infected_stages = [stage for X in self._infected for stage in into[X]]
        self._arrows: dict[str, list[Flow]] = {}
        for whole, part in self._parts:
            if whole:
                self._arrows.setdefault(_arrow(whole), []).append(part)

    def _scenario(self, *given: Any) -> Scenario:
        return Scenario.of(self.flows, self._stages, *given)


def _arrow(flow: Flow) -> str:
    return f"{flow.source}->{flow.target}"


def _names(given: Iterable[Name] | Name) -> list[str]:
    return list(map(name_of, [given] if isinstance(given, str | sp.Symbol) else given))


def _whole(name: str, value: Any, low: int, high: float = np.inf) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        most = f" to {high}" if high < np.inf else " up"
        raise InputError(f"{name} is {value!r}, but must be a whole number from {low}{most}")
    return int(value)
