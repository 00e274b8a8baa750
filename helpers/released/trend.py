"""What only the released copies of notebook 06 call."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from numpy.typing import ArrayLike

from helpers.models.moving import SEIR
from helpers.trend.fit import OVERDISPERSIONS, STEP_SDS, WEEKDAY_SD, ReproductionFit
from helpers.trend.reports import Reports


@dataclass(frozen=True)
class ContactFit:
    """A `ReproductionFit` under the field names that the copies give to `dataclasses.replace`."""

    reports: Reports
    latency_rate: float
    removal_rate: float
    changes: ArrayLike
    paces: Sequence[float] = STEP_SDS
    noises: Sequence[float] = OVERDISPERSIONS
    weekday_spread: float = WEEKDAY_SD

    @cached_property
    def _fit(self) -> ReproductionFit:
        model = SEIR(self.latency_rate, self.removal_rate)
        priors = self.paces, self.noises, self.weekday_spread
        return ReproductionFit(self.reports, model, self.changes, *priors)

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._fit, name)
