"""A maximum-likelihood fit of a scenario to counts, with profile-likelihood intervals."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import compress
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import sympy as sp
from scipy.sparse.csgraph import connected_components
from scipy.special import chdtrc

from helpers.compartments import bands, optima
from helpers.compartments.compiler import evaluator
from helpers.compartments.flows import moves_of
from helpers.compartments.formulas import Formula, formula, names_in
from helpers.compartments.noise import NEGATIVE_BINOMIAL, NORMAL, POISSON
from helpers.compartments.observations import Columns, Observations
from helpers.compartments.optima import REACH, STIFFNESS, Function, Surface
from helpers.compartments.scenario import Scenario, can_be_negative
from helpers.errors import InputError, ModelWarning, refuse_unknown
from helpers.models.arrays import Floats

if TYPE_CHECKING:
    from matplotlib.figure import Figure

OPEN = np.log(100)  # a limit this far away is none, if only the edge of the search has set it
TINY = 1e-100
FAILED = 1e30  # the expected counts where the equations cannot be solved
BETTER_GUESSES = (
    "Plot solve(start, rates, days) beside the counts, and give first guesses that come closer, or "
    "free other values"
)


class Fit:
    """What `Model.fit` found.

    Attributes
    ----------
    estimates : pandas.Series
        The maximum-likelihood value of each free rate or starting count.
    log_likelihood : float
        Its greatest value, with all its constants.
    aic : float
        Akaike's criterion: twice the number of estimates, less twice the log likelihood. The SD of
        normal noise and the k of a negative binomial count as estimates. Lower is better.
    dispersion : float or None
        The fitted k of a negative binomial, or σ of normal noise. Poisson noise has none.
    residuals : pandas.DataFrame
        Pearson's: each count less its mean, in standard deviations of the noise.
    """

    def __init__(
        self, scenario: Scenario, observed: Observations, free: Sequence[str], *, wide: bool = True
    ) -> None:
        self._observed, self._noise, self._free = observed, observed.noise, list(free)
        # The search is over the logarithms of the free values, but over the shift itself.
        self._linear = np.array([name == observed.columns.shift for name in free])
        self._unit = max(np.ptp(observed.days) / 8, observed.step)  # of the shift, in days
        guess, noise = self._first_guess(scenario), self._noise
        self._scenario = _with_population_kept(scenario, free)
        self._shares = list(map(evaluator, _shares(self._scenario, free, observed.columns.shift)))
        self._expected = cache(lambda *x: self._solved(np.array(x)))
        self._size = cache(lambda *x: noise.likeliest_size(self._expected(*x)))
        home, near = guess, [guess]
        if wide:
            home, near = optima.candidates(
                lambda x: self._expected(*x), noise.counts, self._margins, guess, ~self._linear
            )
        self._surface = Surface(
            lambda x, anchor: noise.residuals(self._expected(*x), self._size(*anchor)),
            self._margins,
            home,
        )
        self._optima = self._refined(near, wide)
        self._best = self._optima[0]
        self._misfit, means = self._surface.misfit(self._best), self._expected(*self._best)
        self.estimates = pd.Series(self._values(self._best), self._free, name="estimate")
        self.log_likelihood = float(-noise.deviance(self._misfit) / 2)
        self.aic = 2 * (len(free) + (noise.name != POISSON) - self.log_likelihood)
        sd, k = float(np.sqrt(self._misfit / len(means))), float(self._size(*self._best))
        self.dispersion = {NORMAL: sd, NEGATIVE_BINOMIAL: k}.get(noise.name)
        self._pearson = (noise.counts - means) / np.sqrt(noise.variance(means, self.dispersion))
        self.residuals = observed.frame(self._pearson)

    def __repr__(self) -> str:
        return f"Fit with {self._noise.name} noise: {self._listed(self._best)} (AIC {self.aic:.1f})"

    def solve(self, days: Any) -> pd.DataFrame:
        """The fitted curves, as `Model.solve` gives them. Its days are the model's, unshifted."""
        return self._at(self._best).table(days)

    def predict(self, days: Any, level: float = 0.95, also: Iterable[Formula] = ()) -> pd.DataFrame:
        """What rows of `observed` would hold on `days`, with pointwise bands at this `level`.

        Each column has the `estimate`, `low` and `high` of its mean, and the `count_low` and
        `count_high` of a new count. Each formula in `also`, which may hold `t`, has the first
        three.
        """
        observed, own = self._observed, self._observed.columns
        also = [also] if isinstance(also, str | sp.Expr) else also
        labels = [*own.labels, *(x for x in dict.fromkeys(also) if x not in own.labels)]
        columns = Columns(labels, own.stages, own.arrows, own.shift)
        refuse_unknown(columns.rates, self._scenario.values, "the model has no rate or compartment")
        days = observed.calendar.wanted(days)
        self._scenario.refuse_too_many(2 * bands.MOST_SEARCHES * (len(self._free) + 1), days)
        found: dict[tuple[Any, str], Floats] = {}
        for i, band in enumerate(self._bands(columns, days, level)):
            rows = dict(zip(["estimate", "low", "high"], band, strict=True))
            if i < len(own.labels):
                variance = self._variance(i, days, band[0])
                limits = self._noise.count_band(band, variance, len(self._free), level)
                rows["count_low"], rows["count_high"] = limits
            found |= {(str(labels[i]), name): row for name, row in rows.items()}
        return pd.DataFrame(found, observed.calendar.index(days))

    def plot(self) -> "Figure":
        """A Matplotlib figure of the counts, the curve, both 95% bands, and the residuals."""
        from helpers.plotting.export import displayable  # Matplotlib is slow to import
        from helpers.plotting.fitted import fitted

        observed, days = self._observed, self._observed.days
        if np.allclose((days - observed.since)[observed.columns.of_flows], observed.step):
            days = np.union1d(days, np.linspace(days[0], days[-1], 120).round(3))
        counts = observed.frame(observed.table[observed.given])
        return displayable(fitted(counts, self.predict(days), self.residuals))

    def interval(self, expression: Formula, level: float = 0.95) -> tuple[float, float]:
        """The profile-likelihood limits of a formula in the rates and the starting counts.

        They are its least and greatest values among all the fits that are not significantly worse
        than the best. Where the data set no limit, it is 0 or infinite, and there is a warning.
        """
        quantity, best = self._scenario.expanded(formula(expression, {})), self._best
        names, room = names_in(quantity), self._room(level)
        refuse_unknown(names, self._scenario.values, "the model has no rate or compartment")
        if not names & set(self._free):
            raise InputError(f"{expression} was not fitted; use any of {', '.join(self._free)}")
        of = evaluator(quantity)

        def value(x: Floats) -> float:
            return of(self._at(x).values)

        if not np.isfinite(value(best)):
            raise InputError(f"{quantity} has no finite value at the estimates")
        # The search sees a logarithm, down to the least size that matters if the sign can change.
        small = TINY
        positive = {x: sp.Dummy(positive=True) for x in quantity.free_symbols}
        if self._observed.columns.shift in names or not quantity.subs(positive).is_positive:
            small += max(abs(value(x) - value(best)) for x in best + np.eye(len(best)) / 10)
        starts = self._optima_within(room)
        low, open_below = min(self._end(value, small, -1, x, room) for x in starts)
        high, open_above = max(self._end(value, small, 1, x, room) for x in starts)
        if sides := list(compress(("lower", "upper"), (open_below, open_above))):
            _warn(
                f"The data set no {' or '.join(sides)} limit on {expression}. To narrow it, fix "
                "a free value, or observe more."
            )
        return low, high

    def _end(
        self, value: Function, small: float, side: int, start: Floats, room: float
    ) -> tuple[float, bool]:
        """A limit, and whether it is open, which is to say that the data do not set it."""

        def height(x: Floats) -> float:
            return side * float(np.arcsinh(value(x) / small))

        surface, least = self._surface, self._misfit
        lower, higher = sorted([height(self._best), np.nan_to_num(height(surface.home))])
        if small > TINY:  # passing through zero is no sign of an open limit
            lower, higher = max(lower, 0), max(higher, 0)
        end = surface.highest(height, start, least + room, top=higher + 2 * OPEN)
        better = min(surface.visited, key=surface.misfit)
        if surface.misfit(better) < least - self._room() / 20:
            guesses = self._listed(better)
            raise InputError(f"the fit did not converge on the best; start it from {guesses}")
        stopped = surface.misfit(end) < least + 0.95 * room
        at_the_edge = np.abs(end - surface.home).max() > REACH - 1
        if (stopped or at_the_edge) and height(end) > lower + OPEN:
            return (side * np.inf if side * value(end) > 0 else 0.0), True
        return float(value(end)), bool(stopped)

    def _optima_within(self, room: float) -> list[Floats]:
        return [x for x in self._optima if self._surface.misfit(x) < self._misfit + room]

    def _room(self, level: float = 0.95, *, k_held: bool = False) -> float:
        if not (isinstance(level, Real) and 0 < float(level) < 1):
            raise InputError(f"level is {level!r}, but must be between 0 and 1, such as 0.95")
        return self._noise.allowance(self._misfit, len(self._free), level, k_held=k_held)

    @np.errstate(all="ignore")
    def _bands(self, columns: Columns, days: Floats, level: float) -> Floats:
        """By column: the estimate, the low and the high on each day."""
        observed, room = self._observed, self._room(level, k_held=True)
        # One solution gives the observed rows, for the misfit, and then the days wanted.
        size, since = len(observed.days), observed.since_for(days, len(columns.labels))
        curves = partial(columns.at, days=np.append(observed.days, days), since=since)
        estimate = curves(self._at(self._best))[:, size:]

        def solved(points: Floats) -> Floats:
            try:
                return curves(self._at(points.T))
            except InputError:  # one fit that cannot be solved must not take the others with it
                if len(points) == 1:
                    return np.full((*since.shape, 1), np.nan)
                return np.dstack(list(map(solved, np.array_split(points, 2))))

        def evaluate(points: Floats, k: float) -> tuple[Floats, Floats]:
            found = solved(points)
            means = observed.counts_of(found[: len(observed.since), :size]).T
            springs = STIFFNESS * np.sqrt(room) * np.minimum([*map(self._margins, points)], 0)
            residuals = np.hstack([[self._noise.residuals(x, k) for x in means], springs])
            return residuals, found[:, size:].reshape(-1, len(points)).T

        ends, limit = [], self._misfit + room
        for x in self._optima_within(room):
            band, settled = bands.envelope(partial(evaluate, k=self._size(*x)), x, limit, room)
            ends += [estimate, *band.reshape(2, *estimate.shape)]
            if not settled:
                _warn("The data hardly limit these predictions, so their bands may be wider still.")
        return np.stack([estimate, np.min(ends, axis=0), np.max(ends, axis=0)], axis=1)

    def _variance(self, column: int, days: Floats, means: Floats) -> Floats:
        """Of a new count. That of a running total is the sum of those of its increments."""
        observed = self._observed
        variance = partial(self._noise.variance, dispersion=self.dispersion)
        if not observed.totals[column]:
            return variance(means)
        later = np.arange(observed.days[-1], days[-1], observed.step)[1:]
        rows = np.append(observed.days[observed.given[column]], later)
        since = np.tile(rows, (len(observed.since), 1))
        totals = np.append(0, observed.columns.at(self._at(self._best), rows, since)[column])
        summed, before = np.append(0, variance(np.diff(totals)).cumsum()), rows.searchsorted(days)
        return summed[before] + variance(means - totals[before])

    def _values(self, x: Floats) -> Floats:
        return np.where(self._linear, self._unit * x.T, np.exp(x.T * ~self._linear)).T

    def _listed(self, x: Floats) -> str:
        return ", ".join(map("{} = {:.4g}".format, self._free, self._values(x)))

    def _at(self, x: Floats) -> Scenario:
        return self._scenario.with_values(dict(zip(self._free, self._values(x), strict=True)))

    def _solved(self, x: Floats) -> Floats:
        observed = self._observed
        try:
            table = observed.columns.at(self._at(x), observed.days, observed.since)
        except InputError:
            return np.full(len(self._noise.counts), FAILED)
        return np.nan_to_num(observed.counts_of(table), nan=FAILED, posinf=FAILED)

    def _margins(self, x: Floats) -> Floats:
        """A share keeps a little above 0, so that no nudge of it makes a flow negative."""
        return np.array([share(self._at(x).values) - 1e-4 for share in self._shares])

    def _first_guess(self, scenario: Scenario) -> Floats:
        values, size = scenario.values, len(self._noise.counts)
        refuse_unknown(self._free, values, "in free, the model has no rate or compartment")
        if not 0 < len(set(self._free)) == len(self._free) < size:
            raise InputError(
                f"free must name one value or more, each once, and fewer than the {size} counts"
            )
        guess = []
        for name, linear in zip(self._free, self._linear, strict=True):
            if name in scenario.formulas:
                raise InputError(f"{name} is given as a formula, so free the rates in it instead")
            if values[name] <= 0 and not linear:
                raise InputError(f"{name} is free, so it needs a first guess above 0")
            guess.append(values[name] / self._unit if linear else np.log(values[name]))
        scenario.checked_path(self._observed.days)
        return np.array(guess)

    def _refined(self, near: list[Floats], wide: bool) -> list[Floats]:
        """The optima of the likelihood, with the best first, unless the fit has failed."""
        surface, counts = self._surface, self._noise.counts
        found = [surface.least(x) for x in near]
        if wide:
            found += surface.along_the_valley(min(found, key=surface.misfit))
        least = min(map(surface.misfit, found))
        tie = self._noise.allowance(least, len(self._free), 0.95) / 1000
        first, *others = sorted(found, key=lambda x: max(surface.misfit(x), least + tie))
        means = self._expected(*(best := surface.least(first)))
        if surface.misfit(best) < 0.999 * surface.misfit(first) or means.max() >= FAILED:
            raise InputError(f"the fit did not converge. {BETTER_GUESSES}")
        if self._noise.name != NORMAL:
            self._observed.refuse(
                (means <= 0) & (counts > 0),
                "The model has nobody there: check start, which holds on day 0, and the rates",
            )
        if abs(means).sum() < abs(counts).sum() / 10 and counts.min() >= 0:
            raise InputError(
                f"the fit failed, as its curve is far below the counts. {BETTER_GUESSES}"
            )
        return surface.distinct([best, *others], tie)

    def _question(self) -> None:
        noise, size, room = self._noise, len(self._free), self._room()
        slopes = self._surface.slopes(self._best)
        curvature = slopes.T @ slopes / room + 1e-3 * np.eye(size)
        vague = np.diag(np.linalg.inv(curvature)) > np.log(10) ** 2  # by over a factor of ten
        for x in self._optima_within(room):
            vague |= abs(x - self._best) > 0.2
        if names := list(compress(self._free, vague)):
            _warn(
                f"The data hardly identify {' and '.join(names)}: very different values fit about "
                "as well. Quote an interval, and not the estimate."
            )
        freedom = len(noise.counts) - size
        if noise.name == POISSON and chdtrc(freedom, self._misfit - 1) < 1e-4:
            _warn(
                f"With a deviance of {self._misfit - 1:.0f} on {freedom} degrees of freedom, the "
                "counts scatter more than Poisson noise allows, so intervals are too narrow. Try "
                "noise='negative binomial', or another model."
            )
        # Under independent noise, the correlation of neighbours has an SD of 1/√n.
        z = self._pearson
        if z @ z > len(z) / 20 and z[1:] @ z[:-1] > min(3.5 / np.sqrt(len(z)), 0.8) * (z @ z):
            _warn(
                "The counts stay above or below the curve for long stretches, so the model does "
                "not describe them, and its intervals are too narrow. Look at the residuals. If "
                "you fitted running totals, fit their increments instead."
            )


def _with_population_kept(scenario: Scenario, free: Sequence[str]) -> Scenario:
    """Each free starting count comes from the largest compartment that flows connect it with."""
    numbers, formulas = dict(scenario.numbers), dict(scenario.formulas)
    touched = abs(moves_of(scenario.flows, scenario.symbols))
    labels = connected_components(touched @ touched.T)[1]
    by_stage = dict(zip(scenario.symbols, labels, strict=True))
    group = {X.name: by_stage[parts[0]] for X, parts in scenario.stages.items()}
    for name in (name for name in free if name in group):
        connected = (X for X in group if group[X] == group[name])
        largest = max(connected, key=scenario.values.__getitem__)
        if largest not in free:
            given = formulas[largest] if largest in formulas else numbers.pop(largest)
            formulas[largest] = sp.Float(numbers[name]) - sp.Symbol(name) + given
    return replace(scenario, numbers=numbers, formulas=formulas)


def _shares(scenario: Scenario, free: Sequence[str], shift: str | None) -> list[sp.Expr]:
    """The factors of the rates, such as 1 - p, that the search must keep from turning negative."""
    changed = (new for change in scenario.changes.values() for new in change.values())
    compartments = {X.name for X in scenario.stages}
    named = {name: x for name, x in scenario.formulas.items() if name not in {*compartments, shift}}
    rates = *(flow.rate for flow in scenario.flows), *changed, *named.values()
    fixed, found = scenario.values.keys() - compartments, set()
    for X in compartments & scenario.formulas.keys():
        start = scenario.expanded(sp.Symbol(X))  # such as N - I0, held relative to its guess
        if names_in(start) & set(free) and can_be_negative(start):
            found.add(start / (scenario.values[X] or 1))
    for factor in {factor for rate in rates for factor in sp.Mul.make_args(rate) if factor.is_Add}:
        for end in -1, 1:  # a seasonal factor is lowest where its wave is at one end or the other
            lowest = factor.xreplace(dict.fromkeys(factor.atoms(sp.sin, sp.cos), end))
            names = names_in(scenario.expanded(lowest))
            signs = {term.could_extract_minus_sign() for term in lowest.args}
            can_fall = len(signs) == 2  # with one sign throughout, as in -a - b, it never changes
            if can_fall and names & set(free) and names_in(lowest) <= fixed:
                found.add(lowest)
    return sorted(found, key=str)


def _warn(message: str) -> None:
    warnings.warn(message, ModelWarning, stacklevel=4)
