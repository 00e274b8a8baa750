"""Tests of what the France papers state in words, under the keys that their records use."""

from collections.abc import Callable, Mapping

import numpy as np
from scipy.integrate import quad, solve_ivp
from scipy.special import gammaincc, gammaln, xlogy

from helpers.france import timing
from helpers.france.simulation import Simulation, as_printed, constants
from helpers.models.arrays import Floats


def next_generation_r0(a: float, b: float, c: float) -> float:
    """R₀ as the spectral radius of the next-generation matrix of (E, I)."""
    infections, transitions = np.array([[0, a], [0, 0]]), np.array([[b, 0], [-b, c]])
    return float(abs(np.linalg.eigvals(infections @ np.linalg.inv(transitions))).max())


def sir_multiple(N: float, growth: float, c: float) -> float:
    """(I + R)/R in an SIR epidemic with this growth rate, half way up its exponential growth."""

    def sir(t: float, y: Floats) -> list[float]:
        S, I, _ = y
        infections = (growth + c) * S * I / N
        return [-infections, infections - c * I, c * I]

    half_way = min(np.log(N) / growth / 2, 1e6) if growth > 0 else 1
    _, I, R = solve_ivp(sir, (0, half_way), [N - 1, 1, 0], "LSODA", rtol=1e-10, atol=1e-14).y[:, -1]
    return (I + R) / R


def plateau_statements(
    stopped: Simulation, growth: float
) -> tuple[dict[str, bool], dict[str, float]]:
    """Test the papers' reading of their figure 2b, the ratio R(∞)/R(T) against T.

    The ratio must grow a hundredfold as T falls from 0.01 to 0.0001 days, and tend to 1 for a large
    T. With 100 times the people, the plateau must lengthen by ln(100)/`growth`, to 1%. Its start
    must stay in proportion to 1/gap, within a factor of ten, as removal gets 100 times faster.
    The verdicts are for `paper.claim`, and the values for `paper.keep`.
    """
    N, a, b, c = constants(stopped)
    extremes = np.array([1e-4, 1e-2, 1000 + 30 * stopped.intervention_day])
    earliest, early, late = timing.ratio(stopped, extremes)
    edges, wider = (timing.plateau(n, a, b, c, share=0.01) for n in (N, 100 * N))
    gap_times, starts = timing.plateau_starts(N, growth, b, c * np.array([1, 10, 100]))
    proportions = starts / gap_times
    verdicts = {
        "ratio_diverges_early": earliest > 100 * early,
        "ratio_tends_to_one": abs(late - 1) < 1e-6,
        "plateau_widens": abs((np.ptp(wider) - np.ptp(edges)) * growth / np.log(100) - 1) < 0.01,
        "ratio_settles_at_eigenvalue_gap": proportions.max() < 10 * proportions.min(),
    }
    return verdicts, {
        "plateau_start": edges[0],
        "plateau_end": edges[1],
        "eigenvalue_gap_days": gap_times[0],
        "ratio_at_gap": float(timing.ratio(as_printed(stopped), gap_times[0])),
        "ratio_within_tenth_day": starts[0],
    }


def threshold_statements(
    stopped: Simulation,
    small_epidemic: Callable[[Floats], Floats],
    large_epidemic: Callable[[Floats], Floats],
) -> dict[str, bool]:
    """Test the papers' reading of their figure 3, given its two approximations as functions of q.

    Any q must leave a larger epidemic than `stopped`, which has no contacts. Each approximation
    must be within 1% of the simulation far from the threshold, and over 50% off a thousandth away
    from it. From a quarter below it to a quarter above, the final size must fall a hundredfold.
    """
    _, a, _, c = constants(stopped)
    r0 = a / c
    above, below = r0 * np.array([2, 1.001]), np.array([(1 + r0) / 2, 0.999 * r0])  # far, then near
    q = np.concatenate([above, below, [0.75 * r0, 1.25 * r0, 1, 5, 100]])
    sizes = np.asarray(stopped.with_measures(stopped.intervention_day, q).final_size())
    errors = abs(np.append(small_epidemic(above), large_epidemic(below)) / sizes[:4] - 1)
    return {
        "no_contacts_is_lower_bound": all(sizes[6:] > stopped.final_size()),
        "approximations_hold": all(errors[::2] < 0.01),
        "approximations_fail_at_threshold": all(errors[1::2] > 0.5),
        "final_size_spans_magnitudes": sizes[4] > 100 * sizes[5],
    }


def _discounted(function: Callable[[float], float], growth: float) -> float:
    """The integral of exp(-growth x) function(x) over all ages x."""
    return quad(lambda x: np.exp(-growth * x) * function(x), 0, np.inf, epsabs=0, epsrel=1e-10)[0]


def gamma_integrals(growth: float, mean: float, shape: float) -> tuple[float, float]:
    """(I + R)/R and R₀ for a gamma infectious period, by integrating the appendix's formulas.

    The period has this `mean`, in days, and a `shape` of 1 is a constant removal rate. The contact
    rate does not depend on the age of infection. Both are NaN unless `growth` is positive.
    """
    if growth <= 0:
        return np.nan, np.nan
    rate = shape / mean

    def survival(x: float) -> float:  # the paper's exp(-∫b)
        return gammaincc(shape, rate * x)

    def density(x: float) -> float:  # b(x) times that
        return rate * np.exp(xlogy(shape - 1, rate * x) - rate * x - gammaln(shape))

    infectious, removed = _discounted(survival, growth), _discounted(density, growth)
    return 1 + growth * infectious / removed, _discounted(survival, 0) / infectious


def appendix_statements(by_shape: Mapping[int, tuple[float, float]]) -> dict[str, bool]:
    """Test the papers' appendix on the (ratio, R₀) of each gamma shape, of which the first is 1.

    The two must agree to 1e-8 for that constant removal rate, and be 1% apart for the others.
    """
    constant, *others = (abs(ratio / r0 - 1) for ratio, r0 in by_shape.values())
    return {
        "age_ratio_is_r0_for_constant_rates": constant < 1e-8,
        "age_ratio_differs": min(others) > 0.01,
    }
