"""The noise of case reports: equal on some power scale, and carried on from one to the next."""

from typing import NamedTuple

import numpy as np
from scipy.special import boxcox1p

from helpers.models.arrays import Values

# At 1/2 the variance grows like the count, as Poisson's does. At 0, a logarithm, like its square.
POWERS = 1 / 2, 1 / 3, 1 / 4, 0.0
MOST_CARRIED = 0.95


class Noise(NamedTuple):
    """How the new cases of successive reports depart from those expected."""

    observed: Values
    expected: Values
    power: float

    @property
    def residuals(self) -> Values:
        """The mean of a root is below the root of the mean. Ignoring that would overstate R0."""
        observed, expected, power = self
        plain = boxcox1p(observed, power) - boxcox1p(expected, power)
        bend = (1 - power) / 2 * expected / (1 + expected) ** (1 + power)
        return plain + bend * np.mean(plain**2)

    @property
    def carried(self) -> float:
        """The share of a residual that the next one inherits."""
        return _carried(self.residuals)

    def understated(self, fitted: int) -> float:
        """The factor by which variances are too small, as `fitted` numbers absorb slow noise."""
        seen = _likeness(self.residuals)
        true = np.clip(seen + fitted * (1 + seen) / len(self.observed), 0, MOST_CARRIED)
        return (1 + true) / (1 - true) * (1 - self.carried) / (1 + self.carried)

    @property
    def surprises(self) -> Values:
        """What is new in each residual, scaled so that least squares is maximum likelihood."""
        residuals = self.residuals
        carried = _carried(residuals)
        fresh = np.sqrt(1 - carried**2)
        new = np.append(fresh * residuals[0], residuals[1:] - carried * residuals[:-1])
        return new / fresh ** (1 / len(new))

    @property
    def floor(self) -> float:
        """A hundredth of Poisson's misfit, added so that counts with no noise have a best fit."""
        return 0.01 * np.sum((1 + self.observed) ** (2 * self.power - 1))

    @property
    def misfit(self) -> float:
        return np.sum(self.surprises**2) + self.floor

    @property
    def standardised(self) -> Values:
        """The surprises in standard deviations."""
        return self.surprises / np.sqrt(self.misfit / len(self.observed))

    @property
    def deviance(self) -> float:
        """Twice the negative log likelihood, less a constant. It compares powers fairly."""
        stretch = (self.power - 1) * np.log1p(self.observed).sum()
        return len(self.observed) * np.log(self.misfit) - 2 * stretch


def _carried(residuals: Values) -> float:
    return min(max(_likeness(residuals), 0), MOST_CARRIED)


def _likeness(series: Values) -> float:
    """The correlation, about zero, of each term with the next."""
    return series[1:] @ series[:-1] / (series @ series + 1e-300)
