"""When an SEIR epidemic reaches a given size or ends, and what stopping it on a day leaves."""

from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from helpers.models.arrays import Values
from helpers.models.seir import TwoPhaseSEIR, run_out


def day_of_count(
    N: float, a: float, b: float, c: float, count: float, detected_fraction: float = 1
) -> float:
    """The day on which the confirmed cases reach `count`; NaN if they never do."""
    epidemic = TwoPhaseSEIR(N, a, b, c, intervention_day=0, contact_divisor=1)
    removed = count / detected_fraction
    if not 0 < removed < epidemic.final_size() * (1 - 1e-7):
        return np.nan
    ladder = np.append(0, 2.0 ** np.arange(-4, 8))
    while (reached := removed <= epidemic.after(ladder).R).sum() == 0:
        if ladder[-1] > 1e12:
            return np.nan
        ladder = ladder * 2**8
    late = ladder[reached.argmax()]
    return brentq(lambda day: epidemic.after(day).R - removed, 0, 1.01 * late, rtol=1e-10)


def days_to_last_case(scenarios: TwoPhaseSEIR) -> Values:
    """Days from the intervention until E + I stays below one person, to within 1%."""
    days = np.minimum(np.append(0, np.geomspace(0.1, 1e9, 2400))[:, None], run_out(scenarios, 1)[0])
    state = scenarios.after(days)
    return np.max(days * (state.E + state.I >= 1), axis=0)


def day_of_ratio(N: float, a: float, b: float, c: float, ratio: float) -> float:
    """The day T from which stopping all contacts gives R(∞)/R(T) below `ratio`; NaN if none."""

    def excess(R: float) -> float:
        return (1 - (N - 1) * np.expm1(-a / c * R / N)) / R - ratio

    if ratio <= 1:
        return np.nan
    return day_of_count(N, a, b, c, brentq(excess, 1e-9 / ratio, N, rtol=1e-13))


def plateau(N: float, a: float, b: float, c: float, share: float) -> tuple[float, float]:
    """The first and last T for which R(∞)/R(T) is within `share` of R0."""
    r0 = a / c
    return day_of_ratio(N, a, b, c, r0 * (1 + share)), day_of_ratio(N, a, b, c, r0 * (1 - share))


def stopping_days(model: TwoPhaseSEIR) -> Values:
    """Values of T from the first case to the end of the unchecked epidemic."""
    b, c = model.latency_rate, model.removal_rate
    size = replace(model, contact_divisor=1).final_size()
    end = day_of_count(model.population, model.contact_rate, b, c, 0.999 * size)
    return np.linspace(0, np.ceil(np.fmax(end, 5 / min(b, c))), 241)[1:]


def ratio(model: TwoPhaseSEIR, T: Values) -> Values:
    """R(∞)/R(T) when all contacts stop on day T."""
    stopped = replace(model, intervention_day=T, contact_divisor=np.inf)
    return stopped.final_size() / stopped.after(0).R
