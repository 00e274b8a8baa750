"""What the self-checks of notebooks 02 to 04 compare with.

Where they can, they simulate or search, so that no formula is given away here.
"""

from functools import cache

import numpy as np
from scipy.optimize import brentq

from helpers.classroom.keys import Answer
from helpers.france import timing
from helpers.models.seir import TwoPhaseSEIR

HUGE = 1e12  # a population in which nobody runs short of susceptibles


def _growth(a: float, b: float, c: float) -> float:
    return np.linalg.eigvals([[-b, a], [b, -c]]).real.max()


def _contact_rate(growth: float, b: float, c: float) -> float:
    return brentq(lambda a: _growth(a, b, c) - growth, 0, 100)


def _multiple(growth: float, b: float, c: float, q: float = np.inf) -> float:
    """R(∞)/R(T), for a T on the plateau."""
    model = TwoPhaseSEIR(HUGE, _contact_rate(growth, b, c), b, c, 12 / growth, q)
    return float(model.final_size() / model.after(0).R)


@cache
def _divisor_needed(r0: float, multiple: float) -> float:
    return brentq(lambda q: _multiple(_growth(r0, 1, 1), 1, 1, q) - multiple, r0, 1e4)


def _day_of(count: float) -> float:
    return timing.day_of_count(HUGE, _contact_rate(0.225, 0.25, 1), 0.25, 1, count)


def _after_measures_end(q: float) -> float:
    france = 65e6, 2.3275, 0.25, 1
    lifted = TwoPhaseSEIR(*france, 40.1, q).after(180)
    return float(TwoPhaseSEIR(*france, 0, 1, start=lifted).final_size()) / 65e6


ANSWERS = {
    "2.1": Answer(
        lambda: brentq(lambda day: np.exp(0.1 * day) - 2, 0, 100),
        "Start from exp(λt).",
        {"in that time cases grow by a factor e, not 2.": lambda: 10},
    ),
    "2.2": Answer(
        lambda growth, b, c: _contact_rate(growth, b, c) / c,
        "R₀ is the contact rate times the infectious period.",
        {
            "that leaves out the latent period.": lambda growth, b, c: 1 + growth / c,
            "that is the contact rate.": _contact_rate,
        },
        [(0.2, 0.25, 0.5), (0.05, 1, 0.1), (0, 0.3, 0.3)],
    ),
    "2.3": Answer(
        lambda: 200 * (_multiple(0.2, 0.25, 0.5) - 1),
        "Find R₀ first.",
        {"that includes the cases already confirmed.": lambda: 200 * _multiple(0.2, 0.25, 0.5)},
    ),
    "3.1": Answer(
        lambda: brentq(lambda cut: _growth(2.5 * (1 - cut), 1, 1), 0, 1),
        "Turn the threshold for q into a share.",
        {"that is the share of contacts that may remain.": lambda: 0.4, "that is q.": lambda: 2.5},
    ),
    "3.2": Answer(
        _divisor_needed,
        "Put your q back into formula (14).",
        {"that only reaches the threshold.": lambda r0, multiple: r0},
        [(2, 4), (2.5, 10), (1.5, 2)],
    ),
    "3.3": Answer(
        lambda: np.exp(0.2 * 5),
        "Those removed by today are those who had been infected five days ago.",
        {
            "that holds for a constant removal rate, not a fixed period.": lambda: 2,
            "that is R₀, which is no longer the ratio.": lambda: 1 / (1 - np.exp(-0.2 * 5)),
        },
    ),
    "3.4": Answer(
        lambda: _after_measures_end(2),
        "Give the contact rate back after 180 days, and wait for any second wave.",
        {"that is for q = 1.5.": lambda: _after_measures_end(1.5)},
    ),
    "4.1": Answer(
        lambda: 1000 / 0.2 * _multiple(0.225, 0.25, 1),
        "There are two groups that the count misses.",
        {
            "that leaves out those still exposed or infectious.": lambda: 5000,
            "that leaves out those never confirmed.": lambda: 1000 * _multiple(0.225, 0.25, 1),
        },
    ),
    "4.2": Answer(
        lambda: _day_of(1e5) - _day_of(1e4),
        "By what factor must R grow?",
        {"that is one doubling, and more are needed.": lambda: _day_of(2e4) - _day_of(1e4)},
    ),
    "4.3": Answer(
        lambda a, b, c, q: _growth(a / q, b, c),
        "It must be zero when q = a/c.",
        {
            "q divides the contact rate, not the growth rate.": lambda a, b, c, q: (
                _growth(a, b, c) / q
            )
        },
        [(2.3, 0.25, 1, 1.7), (2, 0.5, 0.5, 4), (1, 0.2, 0.4, 5)],
    ),
}
