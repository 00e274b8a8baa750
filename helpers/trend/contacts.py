"""The reproduction number over time, fitted to reports of new cases.

SciPy's least squares finds the most probable path, and the curvature there gives the spread
around it (Laplace's approximation). No sampler runs, so a fit takes a fraction of a second.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import qr, solve_triangular
from scipy.optimize import least_squares
from scipy.special import gammaln, softmax, xlogy

from helpers.models import moving
from helpers.models.arrays import Values
from helpers.trend.reports import WEEK, Reports

# Spreads of ln ℛ are given as spreads of the daily growth rate, which the counts measure whatever
# b and c are. Near ℛ = 1, the one is the other times the generation time 1/b + 1/c.
FIRST_GROWTH = 0.2
PACES = (0.004, 0.008, 0.016)  # of a day's step in the growth rate
NOISES = tuple(2.5 / 1.5 ** np.arange(13))  # a day's scatter beyond chance, as a share of its cases
USUAL_NOISE = 0.3  # give or take a factor e
WEEKDAY_SPREAD = 0.3  # of the logarithm of a weekday's factor
LONGEST_GENERATION = 20  # days; beyond it the proportion above fails
MOST_STEPS = 63  # a longer fit spreads each step over several days
NEGLIGIBLE = 6  # a shortfall in the logarithm of the evidence
DRAWS = 4000


class Paths(NamedTuple):
    """Epidemics that could have given the reports: a column each, and a row per day."""

    reproduction: Values
    cases: Values  # expected, without the weekdays' pattern
    start: Values  # (E, I) before the first day
    end: Values  # and after the last day
    weekdays: Values  # seven factors, from that of day 0 on
    pace: Values
    noise: Values


class Peak(NamedTuple):
    unknowns: Values
    root: Values  # upper triangular; its square is the curvature
    evidence: float  # its logarithm
    pace: float
    noise: float


def generation_days(b: float, c: float) -> float:
    return min(1 / b + 1 / c, LONGEST_GENERATION)


def random_walk(days: int) -> Values:
    """What each independent step of unit spread adds to each day's value, a column per step."""
    every = math.ceil(days / MOST_STEPS)
    starts = np.arange(days - 1 - every, -every, -every)
    return np.clip((np.arange(days)[:, None] - starts) / every, 0, 1) * np.sqrt(every)


@dataclass(frozen=True)
class ContactFit:
    """ln ℛ is a first value plus `changes` @ steps. Each step's spread is one of `paces`.

    The unknowns are the logarithm of the first day's cases, and then, each in units of its prior
    spread: the first ln ℛ, seven weekday effects, and the steps.
    """

    reports: Reports
    latency_rate: float
    removal_rate: float
    changes: Values
    paces: Sequence[float] = PACES
    noises: Sequence[float] = NOISES
    weekday_spread: float = WEEKDAY_SPREAD

    def draw(self, random: np.random.Generator) -> Paths:
        """Paths from each pace and noise, as often as the evidence for that pair warrants."""
        weights = softmax([peak.evidence for peak in self._peaks])
        parts = []
        for peak, pairs in zip(self._peaks, np.rint(weights * DRAWS / 2).astype(int), strict=True):
            normal = random.standard_normal((len(peak.unknowns), pairs))
            spread = solve_triangular(peak.root, np.hstack([normal, -normal])) if pairs else normal
            parts.append(self._paths(peak.unknowns[:, None] + spread, peak.pace, peak.noise))
        return Paths(*(np.concatenate(part, axis=-1) for part in zip(*parts, strict=True)))

    def best(self) -> Paths:
        """The most probable path, as a single column."""
        peak = max(self._peaks, key=lambda peak: peak.evidence)
        return self._paths(peak.unknowns[:, None], peak.pace, peak.noise)

    @cached_property
    def _peaks(self) -> list[Peak]:
        """From much noise to little, each search starting where the last one ended."""
        guess = np.zeros(2 + WEEK + self.changes.shape[1])
        guess[0] = np.log(self.reports.per_day.mean() + 0.1)
        start, noises = self._peak(guess, self.paces[0], 1), list(self.noises)
        peaks: list[Peak] = []
        for pace in self.paces:
            guess, found = start.unknowns.copy(), []
            guess[2 + WEEK :] *= start.pace / pace  # the same path, in the new pace's units
            for noise in noises:
                found.append(self._peak(guess, pace, noise))
                guess, enough = found[-1].unknowns, max(p.evidence for p in found) - NEGLIGIBLE
                if found[-1].evidence < enough:
                    break
            # A faster pace leaves less to noise, so it need not try what was too much here.
            start = next(peak for peak in found if peak.evidence >= enough)
            noises = noises[noises.index(start.noise) :]
            peaks += found
        return peaks

    def _peak(self, guess: Values, pace: float, noise: float) -> Peak:
        y, size = self.reports.cases[:, None], self.reports.spans[:, None] / noise**2
        prior = np.append(0.05, np.ones(len(guess) - 1))[:, None]  # the level is nearly free

        def expected(unknowns: Values) -> Values:
            paths = self._paths(unknowns, pace, noise)
            factors = paths.weekdays[np.arange(len(paths.cases)) % WEEK]
            return np.clip(self.reports.totals(paths.cases * factors), 1e-30, 1e30)

        def residuals(unknowns: Values) -> Values:
            """Their squares add up to −2 ln(probability), but for a constant."""
            mean = expected(unknowns)
            deviance = xlogy(y, y / mean) - (y + size) * np.log1p((y - mean) / (mean + size))
            signed = np.sign(mean - y) * np.sqrt(2 * np.maximum(deviance, 0))
            return np.vstack([signed, prior * unknowns])

        def slopes(unknowns: Values, step: float = 1e-4) -> Values:
            nudged = residuals(unknowns[:, None] + step * np.eye(len(guess), len(guess) + 1))
            return (nudged[:, :-1] - nudged[:, -1:]) / step

        with np.errstate(all="ignore"):  # a trial step may overflow, and is then shortened
            found = least_squares(lambda x: residuals(x[:, None])[:, 0], guess, slopes, ftol=1e-4)
        root = qr(found.jac, mode="economic")[1]
        perfect = gammaln(y + size) - gammaln(size) - gammaln(y + 1)
        perfect += xlogy(y, y / (y + size)) - size * np.log1p(y / size)
        evidence = perfect.sum() - found.cost - np.log(abs(np.diag(root))).sum()
        return Peak(found.x, root, evidence - np.log(noise / USUAL_NOISE) ** 2 / 2, pace, noise)

    def _paths(self, unknowns: Values, pace: float, noise: float) -> Paths:
        b, c = self.latency_rate, self.removal_rate
        level, first, weekdays, steps = np.split(unknowns, [1, 2, 2 + WEEK])
        growth = FIRST_GROWTH * first + pace * self.changes @ steps
        reproduction = np.exp(np.minimum(generation_days(b, c) * growth, 7))
        start = moving.steady_start(reproduction[0], np.exp(level[0]), b, c)
        cases, end = moving.new_cases(reproduction, start, b, c)
        factors = WEEK * softmax(self.weekday_spread * weekdays, axis=0)
        each = np.ones(unknowns.shape[1])
        return Paths(
            reproduction, cases, np.array(start), np.array(end), factors, pace * each, noise * each
        )
