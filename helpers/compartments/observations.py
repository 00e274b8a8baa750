"""What is observed of a model: columns that are formulas, and counts with the days they cover."""

import re
from collections.abc import Mapping, Sequence
from statistics import multimode
from typing import Any

import numpy as np
import pandas as pd
import sympy as sp

from helpers.compartments.compiler import evaluator
from helpers.compartments.flows import Flow
from helpers.compartments.formulas import CLOCK, formula, names_in
from helpers.compartments.noise import NORMAL, Noise
from helpers.compartments.scenario import Scenario
from helpers.compartments.stages import Stages
from helpers.errors import InputError, refuse_unknown
from helpers.models.arrays import Floats

Arrows = Mapping[str, list[Flow]]  # the flows between stages that a name such as "S->E" stands for
ARROW = re.compile(r"\(\s*(\w+)\s*->\s*(\w+)\s*\)")
ASK_ABOUT_GAPS = (
    "Give gaps='missing' if its count covers only the usual step, or gaps='accumulate' if it "
    "covers the whole gap"
)


class Columns:
    """A row of day x shows the model's day x + `shift`, which is the name of a rate or None."""

    def __init__(
        self, labels: Sequence[Any], stages: Stages, arrows: Arrows, shift: str | None
    ) -> None:
        self.labels, self.stages, self.arrows, self.shift = list(labels), stages, arrows, shift
        self._counted: dict[sp.Expr, sp.Symbol] = {}  # the rates that the solver adds up
        written = [self._parsed(label) for label in labels]
        self.names = [names_in(x) for x in written]
        self.of_flows = np.array([bool(names & set(arrows)) for names in self.names])
        self._formulas = [sp.Add(*map(self._with_counters, sp.Add.make_args(x))) for x in written]
        self.rates = (names_in(*written) | {shift or CLOCK}) - {CLOCK, *arrows, *map(str, stages)}

    def at(self, scenario: Scenario, days: Floats, since: Floats) -> Floats:
        """By column, day and any run. Each column's flows are counted from its row of `since`."""
        times = np.union1d(days, since[self.of_flows])
        clock = scenario.by_run(times) + (scenario.values[self.shift] if self.shift else 0.0)
        clock, rows = np.maximum(clock, 0), times.searchsorted(days)
        path = scenario.path(clock, tuple(self._counted), quick=True)
        now = path[:, rows]
        values = scenario.values_on(clock[rows]) | scenario.added_up(now)
        found = np.empty((len(self.labels), *now.shape[1:]))
        for i, column in enumerate(self._formulas):
            if self.of_flows[i]:
                taken = (now - path[:, times.searchsorted(since[i])])[len(scenario.compartments) :]
                values |= dict(zip(map(str, self._counted.values()), taken, strict=True))
            found[i] = evaluator(column)(values)
        return found

    def is_running_total(self, column: int, scenario: Scenario) -> bool:
        """Whether no flow can lower it, as none lowers R, I + R or N - S in the SIR model."""
        weights = {X: self._formulas[column].diff(sp.Symbol(X.name)) for X in self.stages}
        is_linear = names_in(*weights.values()).isdisjoint(names_in(*self.stages))
        if not is_linear or self.names[column] & {CLOCK, *self.arrows}:
            return False
        size = {x: evaluator(weights[X])(scenario.values) for X in weights for x in self.stages[X]}
        gains = [size.get(flow.target, 0) - size.get(flow.source, 0) for flow in scenario.flows]
        return min(gains) >= 0 < max(gains)

    def _parsed(self, label: Any) -> sp.Expr:
        if isinstance(label, sp.Expr):
            return formula(label, {name: sp.Symbol(name) for name in names_in(label)})
        text, symbols = str(label).replace("→", "->"), {}
        text = f"({text})" if ARROW.fullmatch(f"({text})") else text
        for i, found in enumerate(list(ARROW.finditer(text))):
            name = "->".join(found.groups())
            refuse_unknown([name], self.arrows, "the model has no flow")
            symbols[f"_flow{i}"] = sp.Symbol(name)
            text = text.replace(found[0], f"(_flow{i})")
        if "->" in text:
            raise InputError(f"in {label!r}, put each flow in brackets, as in 'rho*(E->I)'")
        return formula(text, symbols)

    def _with_counters(self, term: sp.Expr) -> sp.Expr:
        """A multiple of flows is integrated whole, since its factor may change within a row."""
        arrows = (x for x in term.free_symbols if x.name in self.arrows)
        flows = {x: sp.Add(*(flow.rate for flow in self.arrows[x.name])) for x in arrows}

        def counter(rate: sp.Expr) -> sp.Symbol:
            return self._counted.setdefault(rate, sp.Symbol(f"counter {len(self._counted)}"))

        linear = not names_in(*map(term.diff, flows)) & {*self.arrows, *map(str, self.stages)}
        if flows and linear and term.xreplace(dict.fromkeys(flows, sp.S.Zero)) == 0:
            return counter(term.xreplace(flows))
        return term.xreplace({x: counter(rate) for x, rate in flows.items()})


class Observations:
    """`table` has a row for each of the `columns`, and `since` the day from which a flow counts.

    `noise.counts` holds what is fitted: all that is not blank, with running totals as increments.
    """

    def __init__(
        self,
        table: pd.DataFrame,
        columns: Columns,
        scenario: Scenario,
        noise: str,
        gaps: str | None,
        totals: str,
    ) -> None:
        refuse_unknown([str(gaps or "missing")], ["missing", "accumulate"], "gaps has no choice")
        refuse_unknown([str(totals)], ["increments", "levels"], "totals has no choice")
        self.columns, self.calendar = columns, scenario.calendar
        days = self.calendar.numbers("the index of observed", table.index)
        self.days = np.sort(days)
        if (repeated := self.days[1:][np.diff(self.days) == 0]).size:
            raise InputError(f"observed has {self.calendar.name(repeated[0])} twice")
        try:
            numbers = table.replace(r"^\s*$", np.nan, regex=True).astype("Float64")
        except (TypeError, ValueError) as error:
            raise InputError(f"observed must hold only numbers and blanks ({error})") from None
        self.table = numbers.to_numpy(float, na_value=np.nan)[days.argsort()].T
        self.given = ~np.isnan(self.table)
        if not (filled := self.given.any(axis=1)).all():
            raise InputError(f"the column {table.columns[filled.argmin()]} is blank; leave it out")
        running = [columns.is_running_total(i, scenario) for i in range(len(self.table))]
        self.totals = np.logical_and(running, totals != "levels")
        self.step = min(multimode(np.diff(self.days).round(9)), default=self.days[0] or 1)
        self.since = np.array([self._since(given, gaps) for given in self.given])

        self.noise = Noise(noise, counts := self.counts_of(self.table))
        self.refuse(np.isinf(counts), "Leave a blank for a count that is not known")
        instant = columns.of_flows[:, None] & (self.days == 0) & (self.table != 0)
        self.refuse(instant[self.given], "A flow counts from day 0, so put day 0 a step earlier")
        if self.noise.name != NORMAL:
            self.refuse(
                (counts < 0) & self.totals[np.nonzero(self.given)[0]],
                "It is a running total, which cannot fall. Leave a blank for a count that was "
                "revised later, or give totals='levels' if each count was measured afresh",
            )
            whole = (counts >= 0) & (counts == np.round(counts))
            self.refuse(~whole, "It gives whole counts from 0 up; for others use noise='normal'")

    def counts_of(self, table: Floats) -> Floats:
        """What is fitted, from any array by column, row and perhaps run."""
        columns = [column[given] for column, given in zip(table, self.given, strict=True)]
        for i in np.flatnonzero(self.totals):
            columns[i] = np.diff(columns[i], axis=0, prepend=0)
        return np.concatenate(columns)

    def frame(self, counts: Floats) -> pd.DataFrame:
        """A value for each count, laid out like the user's table."""
        table = np.full(self.table.shape, np.nan)
        table[self.given] = counts
        index = self.calendar.index(self.calendar.wanted(self.days))
        return pd.DataFrame(table.T, index, self.columns.labels)

    def since_for(self, days: Floats, columns: int) -> Floats:
        """`since`, for the observed days followed by `days`, and for perhaps more `columns`.

        A flow is predicted over the usual step, or on the observed days over those rows.
        """
        days = np.append(self.days, days)
        since, past = np.tile(days - self.step, (columns, 1)), days[days <= self.days[-1]]
        rows = self.days.searchsorted(past if np.isin(past, self.days).all() else self.days)
        since[: len(self.since), : len(rows)] = self.since[:, rows]
        return since

    def refuse(self, impossible: Any, advice: str) -> None:
        if impossible.any():
            column, row = np.argwhere(self.given)[impossible.argmax()]
            raise InputError(
                f"{self.columns.labels[column]} is {self.table[column, row]:g} on "
                f"{self.calendar.name(self.days[row])}, which {self.noise.name} noise cannot have "
                f"produced. {advice}"
            )

    def _since(self, given: Any, gaps: str | None) -> Floats:
        before = np.append(0, self.days[:-1])
        if gaps == "accumulate":
            return np.maximum.accumulate(before * np.append(True, given[:-1]))
        if gaps == "missing":
            return np.maximum(before, self.days - self.step)
        uneven = ~np.isclose(np.diff(self.days), self.step)
        if self.columns.of_flows.any() and uneven.any():
            row = uneven.argmax() + 1
            raise InputError(
                f"the row of {self.calendar.name(self.days[row])} comes "
                f"{self.days[row] - before[row]:g} days after the one before, and the usual step "
                f"is {self.step:g}. {ASK_ABOUT_GAPS}"
            )
        return before
