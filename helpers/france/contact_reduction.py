"""The factor q by which an intervention divided contacts, fitted to the counts that followed."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize_scalar

from helpers.france.growth import FEWEST_POINTS
from helpers.models import early_growth
from helpers.models.arrays import Values
from helpers.models.seir import State, TwoPhaseSEIR

# Values of 1/q that bracket the search: from no contacts to twenty times as many as before.
SHARES = np.array([0, 0.25, 0.5, 0.75, 1, 2, 5, 20])
FINE_SHARES = np.append(np.linspace(0, 1, 150, endpoint=False), np.geomspace(1, SHARES[-1], 60))


def _least(misfit: Callable[[Values], Values]) -> float:
    """The q that minimises `misfit`, which takes an array of them. NaN if it gives NaN."""

    @np.errstate(divide="ignore")
    def of_share(share: Values) -> Values:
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
    """The papers' section 4: an epidemic anchored to the `count` at the intervention.

    It starts `lead_days` earlier on the growing eigenvector. Days count from the intervention,
    and contacts fall `delay_days` after it.
    """

    population: float
    growth_rate: float
    latency_rate: float
    removal_rate: float
    count: float
    lead_days: float
    detected_fraction: float = 1.0
    delay_days: float = 0.0

    @property
    def contact_rate(self) -> float:
        return early_growth.contact_rate(self.growth_rate, self.latency_rate, self.removal_rate)

    @property
    def r0(self) -> float:
        return self.contact_rate / self.removal_rate

    @property
    def possible(self) -> bool:
        """Whether the cases grow, and the population can hold the infections they imply."""
        infected = self.r0 * self.count / self.detected_fraction
        return self.growth_rate > 0 and infected < self.population

    def confirmed(self, q: Values, days: Values) -> Values:
        """Cumulative confirmed cases; NaN where there is no such epidemic, or no q."""
        if not self.possible or np.isnan(q).any():
            return np.full(np.broadcast(q, days).shape, np.nan)[()]
        since_start = np.add(days, self.lead_days)
        removed = self._model(q).at(np.maximum(since_start, 0)).R
        before_start = np.exp(self.growth_rate * np.minimum(since_start, 0))
        return self.detected_fraction * removed * before_start

    def misfit(self, q: Values, days: Values, counts: Values) -> Values:
        """The sum of squared differences between the logarithms of model and counts."""
        if not self.possible or np.count_nonzero(counts) < FEWEST_POINTS or np.isnan(q).any():
            return np.full(np.shape(q), np.nan)[()]
        return np.sum(self._squares(q, days, counts), axis=-1)

    def best_of(self, divisors: list[float], days: Values, counts: Values) -> float:
        misfits = self.misfit(np.array(divisors), days, counts)
        return np.nan if np.isnan(misfits).any() else divisors[misfits.argmin()]

    def fit(self, days: Values, counts: Values) -> float:
        """The q of least misfit: below 1 if growth sped up, infinite if no contacts fit best."""

        return _least(lambda q: self.misfit(q, days, counts))

    @np.errstate(divide="ignore")
    def refits(self, days: Values, counts: Values) -> Values:
        """What `fit` gives with the counts up to each of `days`, from one ensemble and a spline."""
        if not self.possible or not len(days):
            return np.full(len(days), np.nan)
        found = []
        for misfits in np.cumsum(self._squares(1 / FINE_SHARES, days, counts), axis=-1).T:
            spline = CubicSpline(FINE_SHARES, misfits)
            trials = np.append(FINE_SHARES[[0, -1]], spline.derivative().roots(extrapolate=False))
            found.append(1 / trials[np.nanargmin(spline(trials))])
        return np.where(np.cumsum(counts > 0) < FEWEST_POINTS, np.nan, found)

    def fit_to_new_cases(self, days: Values, counts: Values) -> float:
        """Like `fit`, on the logarithms of the new cases between reports, where there are any."""
        new = np.diff(counts)
        if np.sum(new > 0) < FEWEST_POINTS:
            return np.nan

        def misfit(q: Values) -> Values:
            modelled = np.maximum(np.diff(self.confirmed(np.expand_dims(q, -1), days)), 1e-9)
            return np.sum(np.log(modelled[..., new > 0] / new[new > 0]) ** 2, axis=-1)

        return _least(misfit)

    def _squares(self, q: Values, days: Values, counts: Values) -> Values:
        """Each day's share of the misfit, which is none for a count of zero."""
        model = replace(self._restarted, contact_divisor=np.expand_dims(q, -1))
        confirmed = self.detected_fraction * (model.at if self.delay_days else model.after)(days).R
        return np.log(confirmed / np.where(np.asarray(counts) > 0, counts, confirmed)) ** 2

    def _model(self, q: Values) -> TwoPhaseSEIR:
        N, b, c = self.population, self.latency_rate, self.removal_rate
        removed = self.count / self.detected_fraction * np.exp(-self.growth_rate * self.lead_days)
        start = early_growth.growing_state(N, self.growth_rate, b, c, removed)
        fall = self.lead_days + self.delay_days
        return TwoPhaseSEIR(N, self.contact_rate, b, c, fall, q, start=start)

    @cached_property
    def _restarted(self) -> TwoPhaseSEIR:
        """The same epidemic from the intervention on, so that a fit integrates the lead once."""
        model = replace(self._model(1), intervention_day=self.lead_days)
        return replace(model, intervention_day=self.delay_days, start=State(*model.after(0)))
