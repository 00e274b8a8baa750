"""Closed forms for the SEIR model while nearly everyone is susceptible, or nobody is exposed."""

from typing import TypeVar, cast

import numpy as np

from helpers.models.arrays import Numbers
from helpers.models.seir import State

Rate = TypeVar("Rate", bound=Numbers)  # the result has the type of the first argument


def growth_rate(a: Rate, b: Numbers, c: Numbers) -> Rate:
    """The larger eigenvalue of the linearised model, in a form that is exact at a = c."""
    return cast(Rate, 2 * b * (a - c) / (b + c + np.sqrt((b - c) ** 2 + 4 * a * b)))


def contact_rate(growth: Rate, b: Numbers, c: Numbers) -> Rate:
    """The contact rate that gives the linearised model this growth rate."""
    return cast(Rate, (growth + c) * (1 + growth / b))


def growing_state(N: Numbers, growth: Numbers, b: Numbers, c: Numbers, R: Numbers) -> State:
    """The state on the growing eigenvector when R persons have been removed."""
    I = growth / c * R
    E = (growth + c) / b * I
    return State(N - E - I - R, E, I, R)


def peak_delay(exposed: float, infectious: float, b: float, c: float) -> float:
    """For how many days I goes on rising after all contacts stop, or 0 if it is already falling.

    `exposed` and `infectious` are E and I at that time. The rates b and c may be equal.
    """
    if b * exposed <= c * infectious:
        return 0.0
    if_equal = (b * exposed - c * infectious) / (b * b * exposed)
    return if_equal if b == c else np.log1p((c - b) * if_equal) / (c - b)
