"""When an SEIR epidemic reaches a given size, and what stopping it on a day leaves."""

from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from helpers.models.arrays import Floats, Numbers
from helpers.models.early_growth import contact_rate
from helpers.models.seir import TwoPhaseSEIR


def day_reaching(model: TwoPhaseSEIR, removed: float) -> float:
    """The first day on which R reaches `removed` with no measures; NaN if it never does."""
    epidemic = replace(model, intervention_day=0, contact_divisor=1)
    days = np.append(0, 2.0 ** np.arange(-4, 8))
    if not removed > 0:
        return np.nan
    while np.all((R := np.asarray(epidemic.after(days).R)) < removed):
        size = epidemic.final_size()  # NaN for a model that has no end
        if removed >= size * (1 - 1e-7) or days[-1] > (1e3 if np.isnan(size) else 1e12):
            return np.nan
        days = 8 * days
    # One integration gives a whole grid of days, which is far quicker than a root finder's many.
    for _ in range(2):
        reached = max(int(np.argmax(np.append(R[:-1], np.inf) >= removed)), 1)
        days = np.linspace(days[reached - 1], days[reached], 200)
        R = np.asarray(epidemic.after(days).R)
    return float(np.interp(removed, R, days))


def day_of_count(N: float, a: float, b: float, c: float, count: float) -> float:
    """The day on which R reaches `count` in the printed model; NaN if it never does."""
    return day_reaching(TwoPhaseSEIR(N, a, b, c, 0, 1), count)


def day_of_measures(matching_day: float, given: float | None, otherwise: float) -> float:
    """The day T of a simulation: the one `given`, or `matching_day` to one decimal, as printed.

    If the simulation never matches the count, so that `matching_day` is NaN, it is `otherwise`.
    """
    matching = otherwise if np.isnan(matching_day) else max(round(matching_day, 1), 0.1)
    return float(given or matching)


def day_of_ratio(N: float, a: float, b: float, c: float, ratio: float) -> float:
    """The day T from which stopping all contacts gives R(∞)/R(T) below `ratio`; NaN if none."""

    def excess(R: float) -> float:
        return (1 - (N - 1) * np.expm1(-a / c * R / N)) / R - ratio

    if ratio <= 1:
        return np.nan
    return day_of_count(N, a, b, c, brentq(excess, 1e-9 / ratio, N, rtol=1e-13))


def plateau(N: float, a: float, b: float, c: float, share: float) -> tuple[float, float]:
    """The first and last day on which stopping all contacts makes R(∞)/R(T) close to R₀.

    `share` is the distance allowed, relative to R₀. The final-size equation gives the two values
    of R(T), and a simulation gives their days. A day is NaN if the ratio never passes that edge.
    """
    r0 = a / c
    return day_of_ratio(N, a, b, c, r0 * (1 + share)), day_of_ratio(N, a, b, c, r0 * (1 - share))


def plateau_starts(
    N: float, growth: float, b: float, removal_rates: Floats
) -> tuple[Floats, Floats]:
    """1/gap, which is the papers' time scale for the start of the plateau, and the start itself.

    Each of the `removal_rates` is given the contact rate that keeps the `growth` rate. The gap lies
    between the eigenvalues of the linear model, and the plateau starts within 10% of R₀.
    """
    pairs = ((contact_rate(growth, b, c), c) for c in removal_rates)
    starts = [day_of_ratio(N, a, b, c, 1.1 * a / c) for a, c in pairs]
    return 1 / (2 * growth + b + removal_rates), np.array(starts)  # the eigenvalues sum to -b - c


def stopping_days(model: TwoPhaseSEIR) -> Floats:
    """Values of T from the first case to the end of the unchecked epidemic."""
    size = replace(model, contact_divisor=1).final_size()
    end = day_reaching(model, 0.999 * float(size))
    last = 3 * float(model.intervention_day) if np.isnan(end) else end  # an edit may have no end
    return np.linspace(0, np.ceil(max(last, 5 * slowest_period(model))), 241)[1:]


def slowest_period(model: TwoPhaseSEIR) -> float:
    """The longer of the mean latent and infectious periods, in days."""
    return float(1 / np.minimum(model.latency_rate, model.removal_rate))


def ratio(model: TwoPhaseSEIR, T: Numbers) -> Floats:
    """R(∞)/R(T) when all contacts stop on day T."""
    stopped = replace(model, intervention_day=T, contact_divisor=np.inf)
    return np.divide(stopped.final_size(), stopped.after(0).R)
