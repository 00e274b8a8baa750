"""How counts scatter around their means: the likelihood, its limits, and the range of a count."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import betaln, chdtri, digamma, fdtri, gammaln, ndtr, xlog1py, xlogy

from helpers.errors import refuse_unknown
from helpers.models.arrays import Floats

NORMAL, POISSON, NEGATIVE_BINOMIAL = NOISES = "normal", "poisson", "negative binomial"
FAINT = 1e-200  # the least expected count, so that a likelihood still slopes towards the data


class Noise:
    def __init__(self, name: str, counts: Floats) -> None:
        self.name, self.counts = str(name).lower().replace("_", " "), counts
        refuse_unknown([self.name], NOISES, "there is no noise")

    def residuals(self, expected: Floats, k: float) -> Floats:
        """Their squares add up to the misfit, from which `deviance` gives the likelihood.

        For counts they are deviance residuals. The last is for what a negative binomial's `k` adds.
        """
        y, mean = self.counts, np.maximum(expected, FAINT)
        if self.name == NORMAL:  # even a perfect fit has the misfit of the solver's error
            return np.append(y - expected, 1e-7 * np.abs(y).max() + 1e-12)
        rest, last = y - mean, 1.0
        if self.name == NEGATIVE_BINOMIAL:
            seen = y[y > 0]
            rest = xlog1py(y + k, (y - mean) / (mean + k))
            saturated = np.log(seen) + betaln(seen, k) + k * np.log1p(seen / k)
            last = np.sqrt(2 * np.sum(saturated + seen * np.log1p(k / seen)) + 1)
        return np.append(np.sign(y - mean) * np.sqrt(2 * np.abs(xlogy(y, y / mean) - rest)), last)

    def critical(self, fitted: int, level: float) -> float:
        """The squared standard errors to a limit: χ², or F if the noise's size is fitted too."""
        n = len(self.counts)
        if self.name == POISSON:
            return chdtri(1, 1 - level)
        return fdtri(1, n - fitted, level) * n / (n - fitted)

    def allowance(self, misfit: float, fitted: int, level: float, *, k_held: bool = False) -> float:
        """How far above the least `misfit` an interval ends."""
        n, critical = len(self.counts), self.critical(fitted, level)
        if self.name == NORMAL:
            return misfit * critical / n
        return critical if self.name == POISSON or k_held else n * np.log1p(critical / n)

    def deviance(self, misfit: float) -> float:
        """Twice the negative log likelihood."""
        y, n = self.counts, len(self.counts)
        if self.name == NORMAL:
            return n * (np.log(2 * np.pi * misfit / n) + 1)
        saturated = 2 * np.sum(y - xlogy(y, y) + gammaln(y + 1)) if self.name == POISSON else 0
        return misfit - 1 + saturated

    def likeliest_size(self, expected: Floats) -> float:
        """The k of a negative binomial, whose variance is mean + mean²/k."""
        y, mean = self.counts, np.maximum(expected, FAINT)

        def score(log_k: float) -> float:
            k = np.exp(log_k)
            terms = digamma(y + k) - digamma(k) - np.log1p(mean / k) + (mean - y) / (mean + k)
            return terms.sum()

        low, high = np.log([1e-3, 1e5])  # at the top it is all but Poisson noise
        if self.name != NEGATIVE_BINOMIAL or score(high) > 0:
            return np.exp(high)
        return np.exp(low if score(low) < 0 else brentq(score, low, high, xtol=1e-6))

    def variance(self, mean: Floats, dispersion: float | None) -> Floats:
        if self.name == NORMAL:
            return np.full_like(mean, np.square(dispersion or 0))
        return np.maximum(mean + mean**2 / (dispersion or np.inf), FAINT)

    def count_band(self, band: Floats, variance: Floats, fitted: int, level: float) -> Floats:
        """The two limits of a new count, from the estimate, low and high of its mean in `band`.

        The count's own scatter and the error of its mean are independent, so they add as squares.
        Whole counts are skewed, and are added on the scale of their square roots.
        """
        from scipy.stats import nbinom  # slow to import

        mean, sides = band[0], np.array([[-1], [1]])
        reach = np.sqrt(self.critical(fitted, level))  # in standard deviations
        if self.name == NORMAL:
            return mean + sides * np.hypot(reach * np.sqrt(variance), band[1:] - mean)
        mean = np.maximum(mean, 1e-12)
        k = mean / np.maximum(variance / mean - 1, 1e-9)
        own = nbinom.ppf(ndtr(sides * min(reach, 8)), k, k / (k + mean))
        root = np.sqrt(mean)
        spread = np.hypot(np.sqrt(own) - root, np.sqrt(np.maximum(band[1:], 0)) - root)
        return np.round(np.maximum(root + sides * spread, 0) ** 2)
