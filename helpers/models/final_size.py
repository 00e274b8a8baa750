"""The final-size equation, solved without the loss of digits that threatens it near R0 = 1."""

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from helpers.models.arrays import Floats, Numbers, checked

NEWTON_STEPS = 4  # from the starting bound below, four reach double precision everywhere
PIECE = 8_000  # values solved at a time, so that they stay in the processor's cache


@overload
def attack_rate(r0: float) -> float: ...
@overload
def attack_rate(r0: Floats) -> Floats: ...
@overload
def attack_rate(r0: ArrayLike) -> Numbers: ...
def attack_rate(r0: ArrayLike) -> Numbers:
    """The share of a population that an unchecked epidemic infects.

    It is the largest root z of the final-size equation 1 - z = exp(-r0 z), found by Newton's
    method. The result is within 1e-12 relative, however close `r0` is to 1.

    Parameters
    ----------
    r0 : array_like
        The basic reproduction number.

    Returns
    -------
    float or ndarray
        A share between 0 and 1, in the shape of `r0`. It is 0 for `r0` up to 1.
    """
    reproduction = np.clip(checked("r0", r0, infinite=True), 1, 100)  # at 100, z is 1.0
    pieces = np.array_split(np.ravel(reproduction), 1 + np.size(reproduction) // PIECE)
    hazards = np.concatenate([lifetime_hazard(piece, 0.0) for piece in pieces])
    return -np.expm1(-hazards.reshape(np.shape(reproduction)))


def lifetime_hazard(reproduction: Numbers, seed: Numbers) -> Floats:
    """The largest root x of x = seed + reproduction (1 - exp(-x)).

    A susceptible person escapes with probability exp(-x), when each new case would infect
    `reproduction` of today's susceptibles and those already infected add the hazard `seed`.
    """
    margin = 1 - reproduction
    # exp(-x) - 1 + x >= x²/(2 + x) turns the equation into a quadratic whose root lies above x.
    half = margin - seed / 2
    root = np.sqrt(half * half + 2 * seed)
    x = np.where(half > 0, 2 * seed / np.where(half > 0, root + half, 1), root - half)
    for _ in range(NEWTON_STEPS):
        bend = exp_remainder(x)
        slope = margin + reproduction * (x - bend)
        x = x - (margin * x + reproduction * bend - seed) / np.where(slope > 0, slope, np.inf)
    return x[()]


def exp_remainder(x: Numbers) -> Floats:
    """exp(-x) - 1 + x, by its series where the subtraction would cancel."""
    series = x * x * (1 / 2 - x * (1 / 6 - x * (1 / 24 - x / 120)))
    return np.where(np.abs(x) < 1e-3, series, np.expm1(-x) + x)
