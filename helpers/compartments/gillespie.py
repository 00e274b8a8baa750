"""Exact random runs by Gillespie's direct method: many step at once, and a few one by one."""

import sys
import time
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import chain, count, pairwise
from typing import Any

import numpy as np
import sympy as sp

from helpers.compartments.compiler import defined, source
from helpers.compartments.flows import Flow, moves_of
from helpers.compartments.formulas import CLOCK, names_in
from helpers.compartments.scenario import Scenario, drained
from helpers.compartments.solver import Values
from helpers.errors import InputError
from helpers.models.arrays import Floats, Integers

MOST_IN_A_RUN, MOST_IN_ALL = 2_000_000, 1_000_000_000  # events; either takes about a minute
FEWEST_AT_ONCE = 90  # runs: below this, plain floats beat arrays
QUIET_SECONDS = 5  # before progress is shown
UNSET = -1


def sample(scenario: Scenario, days: Floats, runs: int, seed: int) -> Integers:
    """The people by stage, run and day. Only the present state of each run is held besides."""
    for flow in scenario.flows:
        if CLOCK in names_in(flow.rate):
            raise InputError(
                f"the rate {flow.rate} changes with t between events, which exact runs cannot "
                "follow. Make it a rate that steps, through changes, or use solve"
            )
    for X, people in zip(scenario.compartments, scenario.start, strict=True):
        if people % 1:
            raise InputError(f"{X} starts with {people:g} people, but random runs need whole ones")
    scenario.refuse_too_many(runs, days)
    scenario.check_start()
    sampler = _Sampler(scenario, days, runs, seed)
    _limit(sampler.expected / runs, sampler.expected)
    begins = [day for day in scenario.phases if day < days[-1]]
    for begin, end in pairwise([*begins, days[-1]]):
        sampler.advance(begin, end, scenario.phases[begin])
    return sampler.finished()


class _Sampler:
    def __init__(self, scenario: Scenario, days: Floats, runs: int, seed: int) -> None:
        self.scenario, self.days, self.random = scenario, days, np.random.default_rng(seed)
        self.state = np.repeat(np.array(scenario.start)[:, None], runs, axis=1)
        self.counts = np.full((len(self.state), runs, len(days)), UNSET)
        self.moves = moves_of(scenario.flows, scenario.symbols)
        self.expected = runs * _expected_events(scenario, days[-1])
        self.events = np.zeros(2, int)  # of the longest run, and of all
        self.draws, self.drawn = chain.from_iterable(self._blocks()), 0
        self.began, self.quiet = time.monotonic(), float(QUIET_SECONDS)

    def advance(self, begin: float, end: float, values: Values) -> None:
        """Waiting times have no memory, so one that passes the `end` of a phase is just dropped."""
        stops, runs = np.append(self.days[self.days < end], end), np.arange(self.state.shape[1])
        left = self._together(runs, np.full(len(runs), begin), stops, values, FEWEST_AT_ONCE)
        for run, now in zip(*left, strict=True):
            reached = self._alone(run, float(now), stops, values)
            if reached <= end:  # the arrays take 0/0 as no flow, and name any other fault
                self._together(np.array([run]), np.array([reached]), stops, values, 1)

    @np.errstate(all="ignore")  # a run in which nothing can happen waits for ever
    def _together(
        self, going: Integers, now: Floats, stops: Floats, values: Values, fewest: int
    ) -> tuple[Integers, Floats]:
        """Step the runs until under `fewest` are left, and give those with their times."""
        state, due = self.state[:, going].copy(), stops[stops.searchsorted(now)]
        flow_rates = self.scenario.flow_rates(values)
        risky = any(map(_can_drain, self.scenario.flows))
        rates = np.empty((len(self.scenario.flows), len(going)))
        for step in count():
            if len(going) < fewest:
                break
            for row, rate in zip(rates, flow_rates(*state), strict=True):
                row[:] = rate
            if not rates.min() >= 0:
                self.scenario.refuse_negative(state, values)
                np.fmax(rates, 0, out=rates)  # 0/0, as in S*I/(S + I + R) once nobody is left
            for i in range(1, len(rates)):
                rates[i] += rates[i - 1]
            if step == 0 and np.isinf(rates[-1]).any():
                raise InputError("a rate divides by zero; check start and rates")
            now += self.random.standard_exponential(len(now)) / rates[-1]
            draws = self.random.random(len(now)) * rates[-1]
            chosen = (rates[:-1] <= draws).sum(axis=0, dtype=np.int16)
            if (passing := (now > due).nonzero()[0]).size:
                # The state is noted for the first day passed, and holds until the next note.
                day = stops.searchsorted(due[passing])
                self.counts[:, going[passing], day] = state.take(passing, axis=1)
                reached = now[passing]
                due[passing] = stops.take(stops.searchsorted(reached), mode="clip")
                if (over := passing[reached > stops[-1]]).size:
                    self.state[:, going[over]] = state[:, over]
                    left = (now <= stops[-1]).nonzero()[0]
                    going, now, due, chosen = going[left], now[left], due[left], chosen[left]
                    state, rates = state.take(left, axis=1), np.empty((len(rates), len(left)))
            state += self.moves.take(chosen, axis=1)
            if risky and state.min(initial=0) < 0:
                drained(self.scenario.compartments[state.min(axis=1).argmin()])
            if step % 500 == 499:
                self.events += 500, 500 * len(going)
                self._account(self.events[0])
        self.state[:, going] = state
        return going, now

    def _alone(self, run: int, now: float, stops: Floats, values: Values) -> float:
        """Take one run to the end of the phase, or to a fault, and give the time reached."""
        loop, parameters = _loop(self.scenario.flows, self.scenario.compartments)
        numbers = *self.state[:, run].tolist(), *(float(values[x]) for x in parameters)
        first, self.drawn = int(stops.searchsorted(now)), 0
        now, self.state[:, run], rows = loop(*numbers, now, stops[first:].tolist(), self.draws)
        self.counts[:, run, first : first + len(rows)] = np.transpose(rows)
        return now

    def _blocks(self) -> Iterator[Iterator[tuple[float, float]]]:
        """For each event of `_alone`, a waiting time and a number that picks the flow."""
        while True:
            waits, picks = self.random.standard_exponential(2000), self.random.random(2000)
            yield zip(waits.tolist(), picks.tolist(), strict=True)
            self.drawn += len(waits)
            self.events[1] += len(waits)
            self._account(self.events[0] + self.drawn)

    def finished(self) -> Integers:
        self.counts[..., -1] = self.state
        for day in np.flatnonzero((self.counts[0] == UNSET).any(axis=0)):
            today = self.counts[..., day]
            np.copyto(today, self.counts[..., day - 1], where=today == UNSET)
        return self.counts

    def _account(self, in_a_run: int) -> None:
        _limit(in_a_run, self.events[1])
        if (seconds := time.monotonic() - self.began) > self.quiet:
            self.quiet = 2 * seconds  # so that a log gets a few lines, however long the work is
            print(f"{self.events[1]:,} of about {self.expected:,.0f} events", file=sys.stderr)


@lru_cache(maxsize=64)
def _loop(
    flows: tuple[Flow, ...], compartments: tuple[str, ...]
) -> tuple[Callable[..., Any], list[str]]:
    """The loop that one would write by hand for these flows, and the rates that it takes."""
    parameters = sorted(names_in(*(flow.rate for flow in flows)) - set(compartments))
    names = [*compartments, *parameters]
    variable = {name: f"x{i}" for i, name in enumerate(names)}
    state = f"({', '.join(variable[X] for X in compartments)},)"
    sums, events = ["total = 0.0"], []
    for i, flow in enumerate(flows):
        sums.append(f"rate = {source(flow.rate, names, 'math')}")
        if _can_drain(flow):
            sums.append(f"if rate and not {variable[str(flow.source)]}: return now, {state}, rows")
        sums += [f"if rate < 0.0: return now, {state}, rows", f"sum{i} = total = total + rate"]
        moves = zip(flow[:2], ("-= 1.0", "+= 1.0"), strict=True)
        steps = "; ".join(f"{variable[X.name]} {move}" for X, move in moves if X)
        events.append(f"if pick < sum{i}: {steps}; continue")
    body = [
        "rows = []",
        "for due in stops:",
        "    for wait, pick in draws:",
        "        try:",
        *(f"            {line}" for line in sums),
        f"        except (ArithmeticError, TypeError, ValueError): return now, {state}, rows",
        f"        if not total: return math.inf, {state}, rows + [{state}]",
        "        now += wait / total",
        "        if now > due: break",
        "        pick *= total",
        *(f"        {line}" for line in events),
        f"    now = due; rows.append({state})",
        f"return math.inf, {state}, rows",
    ]
    return defined([*variable.values(), "now", "stops", "draws"], body), parameters


@lru_cache(maxsize=4096)
def _can_drain(flow: Flow) -> bool:
    """Only a flow that goes on when its source is empty can take a count below zero."""
    return bool(flow.source) and flow.rate.subs(flow.source, 0) != 0


def _expected_events(scenario: Scenario, last: float) -> float:
    """By the equations, or 0 if they fail, where the runs will give their own reason."""
    try:
        every = sp.Add(*(flow.rate for flow in scenario.flows))
        return scenario.path(np.array([float(last)]), (every,), quick=True)[-1, 0]
    except InputError:
        return 0


def _limit(in_a_run: float, in_all: float) -> None:
    if in_a_run > MOST_IN_A_RUN or in_all > MOST_IN_ALL:
        raise InputError(
            f"that takes about {in_a_run:,.0f} events in a run and {in_all:,.0f} in all, and "
            f"the limits are {MOST_IN_A_RUN:,} and {MOST_IN_ALL:,}. Ask for fewer runs, days or "
            "people; among so many, chance matters only at the start, and solve gives the rest"
        )
