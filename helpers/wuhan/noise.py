"""The noise of case reports: of equal variance after a Box–Cox transform, and AR(1) in time."""

from typing import NamedTuple

import numpy as np
from scipy.special import boxcox1p, chdtrc

from helpers.models.arrays import Floats

# At 1/2 the variance grows like the count, as Poisson's does. At 0, a logarithm, like its square.
POWERS = 1 / 2, 1 / 3, 1 / 4, 0.0
MOST_AUTOCORRELATION = 0.95
LAGS = 7  # reports, so that daily counts are tested for a weekly pattern


class Noise(NamedTuple):
    """How the new cases of successive reports depart from those expected.

    Parameters
    ----------
    observed, expected : array
        New cases in each report.
    power : float
        The Box–Cox exponent with which both are transformed, after adding one case.
    """

    observed: Floats
    expected: Floats
    power: float

    @property
    def residuals(self) -> Floats:
        """The mean of a root is below the root of the mean. Ignoring that would overstate R0."""
        observed, expected, power = self
        plain = boxcox1p(observed, power) - boxcox1p(expected, power)
        bias = (1 - power) / 2 * expected / (1 + expected) ** (1 + power)
        return plain + bias * np.mean(plain**2)

    @property
    def autocorrelation(self) -> float:
        """The AR(1) coefficient: the share of a residual that the next one inherits."""
        return _ar1_coefficient(self.residuals)

    def variance_inflation(self, fitted: int) -> float:
        """Corrects variances for the autocorrelation that `fitted` parameters have absorbed."""
        seen, used = _lag_one_correlation(self.residuals), self.autocorrelation
        true = np.clip(seen + fitted * (1 + seen) / len(self.observed), 0, MOST_AUTOCORRELATION)
        return (1 + true) / (1 - true) * (1 - used) / (1 + used)

    @property
    def innovations(self) -> Floats:
        """What is new in each residual, scaled so that least squares is maximum likelihood."""
        residuals = self.residuals
        rho = _ar1_coefficient(residuals)
        fresh = np.sqrt(1 - rho**2)
        new = np.append(fresh * residuals[0], residuals[1:] - rho * residuals[:-1])
        return new / fresh ** (1 / len(new))

    @property
    def floor(self) -> float:
        """A hundredth of Poisson's misfit, added so that counts with no noise have a best fit."""
        return 0.01 * np.sum((1 + self.observed) ** (2 * self.power - 1))

    @property
    def misfit(self) -> float:
        return np.sum(self.innovations**2) + self.floor

    @property
    def standardised(self) -> Floats:
        """The innovations in standard deviations."""
        return self.innovations / np.sqrt(self.misfit / len(self.observed))

    @property
    def deviance(self) -> float:
        """Twice the negative log likelihood, less a constant. It compares powers fairly."""
        log_jacobian = (self.power - 1) * np.log1p(self.observed).sum()
        return len(self.observed) * np.log(self.misfit) - 2 * log_jacobian

    @property
    def outlier(self) -> int:
        """The position of the report with the largest innovation."""
        return int(np.abs(self.innovations).argmax())

    @property
    def other_power(self) -> float:
        """A scale to set against this one: square roots, or else fourth roots."""
        return 1 / 2 if self.power < 1 / 2 else 1 / 4

    def size_by_third(self, without: int = -1) -> Floats:
        """The root mean square of `standardised` in the quiet, middle and busy reports."""
        scaled, ranked = self.standardised, self.expected.argsort()
        thirds = np.array_split(ranked[ranked != without], 3)
        return np.sqrt([np.mean(scaled[third] ** 2) for third in thirds])

    def box_pierce(self) -> float:
        """The p-value of the Box–Pierce test that innovations up to 7 apart are uncorrelated."""
        scaled, n = self.standardised, len(self.observed)
        correlations = [scaled[lag:] @ scaled[:-lag] / n for lag in range(1, LAGS + 1)]
        return chdtrc(LAGS - 1, n * np.sum(np.square(correlations)))

    def bartlett(self, without: int = -1) -> float:
        """The p-value of Bartlett's test that quiet, middle and busy reports vary alike.

        Parameters
        ----------
        without : int
            The position of a report to leave out.
        """
        variances = self.size_by_third(without) ** 2
        return chdtrc(2, len(self.observed) * np.log(variances.mean() / variances).mean())


def _ar1_coefficient(residuals: Floats) -> float:
    return min(max(_lag_one_correlation(residuals), 0), MOST_AUTOCORRELATION)


def _lag_one_correlation(series: Floats) -> float:
    """The correlation, about zero, of each term with the next."""
    return float(series[1:] @ series[:-1] / (series @ series + 1e-300))
