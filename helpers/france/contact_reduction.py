"""The factor q by which an intervention divided contacts, fitted to the counts that followed."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize_scalar

from helpers.cases.counts import Counts, RecentGrowth
from helpers.france.growth import FEWEST_POINTS, LEVEL
from helpers.france.simulation import Simulation, is_edited
from helpers.models import early_growth
from helpers.models.arrays import Floats, Numbers
from helpers.models.edited import Equations
from helpers.models.seir import State, TwoPhaseSEIR

# Values of 1/q that bracket the search: from no contacts to twenty times as many as before.
SHARES = np.array([0, 0.25, 0.5, 0.75, 1, 2, 5, 20])
FINE_SHARES = np.append(np.linspace(0, 1, 150, endpoint=False), np.geomspace(1, SHARES[-1], 60))


def ends_the_search(q: Numbers) -> Any:
    """Whether a fitted q is only the least that was tried, as once few are left to infect."""
    return np.isclose(q, 1 / SHARES[-1], rtol=1e-3)


def _least(misfit: Callable[[Floats], Floats]) -> float:
    """The q that minimises `misfit`, which takes an array of them. NaN if it gives NaN."""

    @np.errstate(divide="ignore")
    def of_share(share: Floats) -> Floats:
        return misfit(np.divide(1, share))

    coarse = of_share(SHARES)
    if np.isnan(coarse).any():
        return np.nan
    best = int(coarse.argmin())
    bounds = SHARES[max(best - 1, 0)], SHARES[min(best + 1, len(SHARES) - 1)]
    share = minimize_scalar(of_share, bounds=bounds, options={"xatol": 1e-8}).x
    return 1 / share if share > 1e-6 else np.inf


@dataclass(frozen=True)
class ContactReductionFit:
    """The papers' estimate of q: an epidemic that meets the count on the day of the measures.

    The simulation starts some days earlier, with E, I and R in the proportions of exponential
    growth. The methods count days from the measures.

    Parameters
    ----------
    population : float
        N, in persons.
    growth_rate, latency_rate, removal_rate : float
        λ, b and c, per day. They give the contact rate and the start, by the printed formulas.
    count : float
        The cumulative confirmed cases on the day of the measures.
    lead_days : float
        How many days before the measures the simulation starts.
    detected_fraction : float, default 1
        f, the share of the removed who are confirmed.
    delay_days : float, default 0
        How many days after the measures contacts fall.
    equations : callable, optional
        A notebook's `seir(t, y, a)`, to be solved in place of the printed equations.
    a : float, optional
        The contact rate before the measures, per day, in place of the printed formula's.
    intervention_day : float, default 0
        The time t that `equations` are given on the day of the measures.
    """

    population: float
    growth_rate: float
    latency_rate: float
    removal_rate: float
    count: float
    lead_days: float
    detected_fraction: float = 1.0
    delay_days: float = 0.0
    equations: Equations | None = field(default=None, kw_only=True)
    a: float | None = field(default=None, kw_only=True)
    intervention_day: float = field(default=0.0, kw_only=True)

    @cached_property
    def edited(self) -> bool:
        """Whether `equations` differ from the printed ones, for which alone `r0` holds."""
        constants = self.population, self.contact_rate, self.latency_rate, self.removal_rate
        return self.equations is not None and is_edited(self.equations, *constants)

    @property
    def contact_rate(self) -> float:
        if self.a is not None:
            return self.a
        return early_growth.contact_rate(self.growth_rate, self.latency_rate, self.removal_rate)

    @property
    def r0(self) -> float:
        return self.contact_rate / self.removal_rate

    @property
    def possible(self) -> bool:
        """Whether the cases grow, and the population can hold the infections they imply."""
        infected = self.r0 * self.count / self.detected_fraction
        return self.growth_rate > 0 and infected < self.population

    def confirmed(self, q: Numbers, days: ArrayLike) -> Floats:
        """The model's cumulative confirmed cases on `days`, which broadcast with the divisor `q`.

        They are NaN if `q` is, or if the epidemic is not `possible`.
        """
        if not self.possible or np.isnan(q).any():
            return np.full(np.broadcast(q, days).shape, np.nan)[()]
        since_start = np.add(days, self.lead_days)
        removed = self._model(q).at(np.maximum(since_start, 0)).R
        before_start = np.exp(self.growth_rate * np.minimum(since_start, 0))
        return self.detected_fraction * removed * before_start

    def misfit(self, q: Numbers, days: ArrayLike, counts: ArrayLike) -> Floats:
        """The sum of squared differences between the logarithms of model and counts."""
        if not self.possible or np.count_nonzero(counts) < FEWEST_POINTS or np.isnan(q).any():
            return np.full(np.shape(q), np.nan)[()]
        return np.sum(self._squares(q, days, counts), axis=-1)

    def best_of(self, divisors: list[float], days: ArrayLike, counts: ArrayLike) -> float:
        """Which of `divisors` has the least sum of squares."""
        misfits = self.misfit(np.array(divisors), days, counts)
        return np.nan if np.isnan(misfits).any() else divisors[misfits.argmin()]

    def fit(self, days: ArrayLike, counts: ArrayLike) -> float:
        """Estimate q, by least squares on the logarithm of the cumulative `counts` on `days`.

        It is below 1 if growth sped up, and infinite if no contacts at all fit best. It is NaN with
        fewer than three counts, or if the epidemic is not `possible`.
        """
        return _least(lambda q: self.misfit(q, days, counts))

    @np.errstate(divide="ignore")
    def refits(self, days: Floats, counts: Floats) -> Floats:
        """What `fit` gives with the counts up to each of `days`, from one ensemble and a spline."""
        if not self.possible or not len(days):
            return np.full(len(days), np.nan)
        found = []
        for misfits in np.cumsum(self._squares(1 / FINE_SHARES, days, counts), axis=-1).T:
            spline = CubicSpline(FINE_SHARES, misfits)
            trials = np.append(FINE_SHARES[[0, -1]], spline.derivative().roots(extrapolate=False))
            found.append(1 / trials[np.nanargmin(spline(trials))])
        return np.where(np.cumsum(counts > 0) < FEWEST_POINTS, np.nan, found)

    def fit_to_new_cases(self, days: ArrayLike, counts: ArrayLike, poisson: bool = False) -> float:
        """Like `fit`, on the new cases between reports: their logarithms, or as Poisson counts."""
        new = np.diff(counts).clip(0)
        if (len(new) if poisson else np.count_nonzero(new)) < FEWEST_POINTS:
            return np.nan

        def misfit(q: Floats) -> Floats:
            means = np.maximum(np.diff(self.confirmed(np.expand_dims(q, -1), days)), 1e-9)
            if poisson:
                return np.sum(means - new * np.log(means), axis=-1)
            return np.sum(np.log(means[..., new > 0] / new[new > 0]) ** 2, axis=-1)

        return _least(misfit)

    def pace(self, q: float, counted: RecentGrowth) -> RecentGrowth:
        """The model's new cases, with contacts divided by `q`, over the two spans of `counted`."""
        return RecentGrowth.of(lambda day: float(self.confirmed(q, day)), counted.day, counted.span)

    def follows(self, q: float, cases: Counts, last_day: int) -> bool:
        """Whether the curve for `q` follows the new cases of the two weeks up to `last_day`.

        Curve and counts must move the same way, at rates within 0.05 a day and at levels within a
        factor of 1.25. New cases must also bear out any slowing or speeding up that `q` implies.
        """
        latest = cases.pace(last_day)
        modelled = self.pace(q, latest)
        return (
            (modelled.rate > 0) == (latest.rate > 0)
            and abs(modelled.rate - latest.rate) < 0.05
            and latest.new / LEVEL < modelled.new < LEVEL * latest.new
            and (0.9 < q < 1.1 or (q < 1) == (latest.rate > cases.pace(0).rate))
        )

    def _squares(self, q: Numbers, days: ArrayLike, counts: ArrayLike) -> Floats:
        """Each day's share of the misfit, which is none for a count of zero."""
        model = replace(self._restarted, contact_divisor=np.expand_dims(q, -1))
        confirmed = self.detected_fraction * (model.at if self.delay_days else model.after)(days).R
        return np.log(confirmed / np.where(np.asarray(counts) > 0, counts, confirmed)) ** 2

    def _model(self, q: Numbers) -> TwoPhaseSEIR:
        N, b, c = self.population, self.latency_rate, self.removal_rate
        removed = self.count / self.detected_fraction * np.exp(-self.growth_rate * self.lead_days)
        start = early_growth.growing_state(N, self.growth_rate, b, c, removed)
        return self._starting(-self.lead_days, start, q)

    def _starting(self, day: float, start: State, q: Numbers) -> TwoPhaseSEIR:
        """The epidemic from its state on `day`, which counts from the measures."""
        N, a, b, c = self.population, self.contact_rate, self.latency_rate, self.removal_rate
        fall, first = self.delay_days - day, self.intervention_day + day
        if self.equations is None:
            return TwoPhaseSEIR(N, a, b, c, fall, q, start=start)
        return Simulation(
            N, a, b, c, fall, q, start=start, equations=self.equations, first_day=first
        )

    @cached_property
    def _restarted(self) -> TwoPhaseSEIR:
        """The same epidemic from the intervention on, so that a fit integrates the lead once."""
        model = replace(self._model(1), intervention_day=self.lead_days)
        return self._starting(0, model.after(0), 1)
