"""The fitted epidemics, run on past the last day."""

import numpy as np
from scipy.special import ndtr

from helpers.models import moving
from helpers.models.arrays import Values
from helpers.trend.contacts import ContactFit, Paths, generation_days
from helpers.trend.reports import WEEK

HALF_LIFE = 7  # days in which ln ℛ returns half way to 0, give or take a factor e
FUTURE_PACE = 0.02  # of a day's step in the growth rate
MANY = 20  # cases; from this mean on, a skewed normal has Poisson's quantiles


def run_on(
    fit: ContactFit,
    paths: Paths,
    days: int,
    uncounted: float,
    random: np.random.Generator,
    *,
    drifting: bool,
) -> tuple[Values, Values]:
    """Each path's expected cases by day, and a draw of its reported ones, added up day by day.

    Contacts stay as they were, unless `drifting`. Then they go on wandering, with a pull towards
    ℛ = 1, and the share of cases that is reported shifts, by about one day's noise.
    """
    b, c = fit.latency_rate, fit.removal_rate
    logs = np.tile(np.log(paths.reproduction[-1]), (days, 1))
    shift = 1.0
    if drifting:
        kept = 0.5 ** (1 / random.lognormal(np.log(HALF_LIFE), 1, len(paths.pace)))
        steps = random.normal(0, FUTURE_PACE * generation_days(b, c), logs.shape)
        for day in range(days):
            logs[day] = kept * logs[max(day - 1, 0)] + steps[day]
        shift = random.lognormal(0, paths.noise)
    reproduction = np.exp(np.minimum(logs, 7))
    susceptible = np.maximum(uncounted - paths.end.sum(axis=0), 1)
    with np.errstate(over="ignore", invalid="ignore"):  # with no population, nothing ends growth
        cases = moving.new_cases_among(susceptible, reproduction, paths.end, b, c)
    expected = np.fmin(shift * cases, 1e15)

    weekdays = paths.weekdays[(len(paths.cases) + np.arange(days)) % WEEK]
    scatter = random.gamma(paths.noise**-2, paths.noise**2, expected.shape)
    reported = poisson_at(expected * weekdays * scatter, random.standard_normal(expected.shape))
    return expected, np.minimum(reported.cumsum(axis=0), uncounted)


def poisson_at(means: Values, normals: Values) -> Values:
    """The Poisson counts that have the ranks of `normals`.

    NumPy's sampler rejects some draws, so the last digits of one mean, which depend on the
    processor, could change every later count.
    """
    counts = np.rint(means + np.sqrt(means) * normals + (normals**2 - 1) / 6)  # Cornish-Fisher
    few = means < MANY
    mean, left = means[few], ndtr(normals[few])
    chance, found = np.exp(-mean), np.zeros_like(mean)
    for count in range(1, 3 * MANY):
        left -= chance
        found += left > 0
        chance *= mean / count
    counts[few] = found
    return np.maximum(counts, 0)
