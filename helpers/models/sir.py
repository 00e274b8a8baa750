"""The time of the SIR model's peak (Bacaër, Quadrature 117)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import quad_vec

from helpers.errors import InputError
from helpers.models.arrays import Numbers, checked, common_shape, refuse_shuffled_labels
from helpers.models.final_size import exp_remainder


def sir_peak_time(
    population: ArrayLike,
    contact_rate: ArrayLike,
    removal_rate: ArrayLike,
    initial_infected: ArrayLike = 1,
) -> Numbers:
    """The day on which the number of infected people peaks in the SIR model.

    It is the paper's integral (1), by adaptive quadrature. The arguments broadcast.

    Parameters
    ----------
    population : float or array
        N, in persons.
    contact_rate : float or array
        a, the infecting contacts that a case makes per day.
    removal_rate : float or array
        b, per day: the inverse of the mean infectious period.
    initial_infected : float or array
        Persons infected on day 0. All others are susceptible.

    Returns
    -------
    float or array
        Days. It is 0 where infections fall from the start, as they do when `contact_rate` does not
        exceed `removal_rate`.
    """
    refuse_shuffled_labels(
        population=population,
        contact_rate=contact_rate,
        removal_rate=removal_rate,
        initial_infected=initial_infected,
    )
    N = checked("population", population, strict=True)
    a = checked("contact_rate", contact_rate)
    b = checked("removal_rate", removal_rate, strict=True)
    first = checked("initial_infected", initial_infected, strict=True)
    common_shape(population=N, contact_rate=a, removal_rate=b, initial_infected=first)
    if np.any(first > N):
        raise InputError("initial_infected exceeds population")
    if np.any((first < 1e-300 * N) | (b < 1e-300 * a)):
        raise InputError(
            "population / initial_infected and contact_rate / removal_rate must be below 1e300"
        )
    return _peak_integral(first / N, a, b)


def _peak_integral(share: Numbers, a: Numbers, b: Numbers) -> Numbers:
    """Integral (1) for a first infected `share`, in variables that make its integrand flat.

    With s = s0 exp(-u), the denominator is share + slope u - s0 (exp(-u) - 1 + u), which is
    nearly zero at u = 0. A second change, u = (share/slope)(exp(v) - 1), spreads that spike out.
    """
    rising = a - b > a * share
    if not np.any(rising):
        return np.zeros(np.shape(rising))[()]
    # Any epidemic stands in for those that never rise; its result is dropped.
    share, a, b = np.where(rising, share, 0.1), np.where(rising, a, 2), np.where(rising, b, 1)
    slope = (a - b) / a - share
    length = np.log1p(np.log1p(slope * a / b) * slope / share)

    def integrand(position: float) -> Numbers:
        u = share / slope * np.expm1(position * length)
        return 1 / (1 - (1 - share) * exp_remainder(u) / (share + slope * u))

    mean = quad_vec(integrand, 0, 1, epsrel=1e-11, norm="max", limit=200)[0]
    return np.where(rising, mean * length / (a * slope), 0)[()]
