import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from helpers import InputError, sir_peak_time
from helpers.peak import stochastic
from helpers.peak.simulation import Epidemic


def integral_1(N, a, b):
    """The paper's integral as printed, with enough digits and pieces to survive its spike."""
    with mpmath.workdps(40):
        s0, k = 1 - 1 / mpmath.mpf(N), mpmath.mpf(b) / a
        pieces = [s0 - (s0 - k) / 10**i for i in range(15)] + [s0]
        return float(mpmath.quad(lambda s: 1 / (s * (1 - s + k * mpmath.log(s / s0))), pieces) / a)


def simulated_peak_time(N, a, b, first):
    """The day on which dI/dt changes sign in a simulation: a route that avoids the integral."""

    def rising(day):
        return float(a * Epidemic.printed().simulate(N, a, b, day, first)["S"] / N - b)

    if rising(0) <= 0:
        return 0.0
    late = 1 / a
    while rising(late) > 0:
        late *= 2
    return brentq(rising, 0, late, rtol=1e-10)


@pytest.mark.parametrize(
    ("N", "r0"), [(10, 1.5), (65e6, 2), (1e12, 3), (1e12, 1 + 1e-9), (1e4, 1.001), (100, 50)]
)
def test_peak_time_is_the_papers_integral(N, r0):
    assert sir_peak_time(N, r0 / 4, 0.25) == approx(integral_1(N, r0 / 4, 0.25), rel=1e-8)


def test_peak_time_is_where_the_simulation_turns():
    random = np.random.default_rng(1)
    for _ in range(12):
        N, r0, b = 10 ** random.uniform(2, 12), random.uniform(1.2, 8), random.uniform(0.05, 2)
        scenario = N, r0 * b, b, random.integers(1, 10)
        assert sir_peak_time(*scenario) == approx(simulated_peak_time(*scenario), rel=1e-6)


def test_without_a_rise_the_peak_is_on_day_zero():
    times = sir_peak_time(10, [0, 0.2, 0.25, 0.27, 0.375], 0.25)
    assert times == approx([0, 0, 0, 0, 6.58041022])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((-1, 1, 1), "population is -1"),
        ((10, np.nan, 1), "contact_rate is nan"),
        ((10, 1, 0), "removal_rate is 0"),
        ((10, 1, 1, 11), "initial_infected"),
        ((1e6, 2, 1, 1e-305), "below 1e300"),
        ((1e6, 1e300, 1e-300), "below 1e300"),
        (([1, 2], [1, 2, 3], 1), "do not broadcast"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        sir_peak_time(*arguments)


def test_luck_shifts_the_mean_peak_as_the_branching_process_says():
    runs = stochastic.outbreaks(20_000, 0.375, 0.25, runs=2000, seed=1)
    shift = runs.peak_day[runs.size > 5000].mean() - sir_peak_time(20_000, 0.375, 0.25)
    assert shift == approx((np.euler_gamma + np.log(1 / 3)) / 0.125, abs=1.2)  # three errors


def test_random_outbreaks_match_a_plain_event_by_event_simulation():
    N, a, b, runs = 30, 2.0, 1.0, 2500
    random, plain = np.random.default_rng(3), []
    for _ in range(runs):
        S, I, day, peak = N - 1, 1, 0.0, (1, 0.0)
        while I:
            infections = a * S * I / N
            day += random.exponential(1 / (infections + b * I))
            infects = random.random() < infections / (infections + b * I)
            S, I = (S - 1, I + 1) if infects else (S, I - 1)
            peak = (I, day) if peak[0] < I else peak
        plain.append((N - S, peak[1]))
    fast = stochastic.outbreaks(N, a, b, runs, seed=4)
    for ours, theirs in zip((fast.size, fast.peak_day), np.transpose(plain), strict=True):
        assert ours.mean() == approx(theirs.mean(), abs=4 * theirs.std() * np.sqrt(2 / runs))
