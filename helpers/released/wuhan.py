"""What copies of the Wuhan notebook from d8d5405 call. It computes what they left to us."""

from collections.abc import Mapping

import numpy as np
import sympy as sp

from helpers.models.arrays import Values
from helpers.models.flows import is_printed_as
from helpers.models.sleir import SLEIR
from helpers.paper.paper import Paper
from helpers.paper.text import say
from helpers.wuhan.fit import Fits, LockdownFit
from helpers.wuhan.outbreak import Range
from helpers.wuhan.sentences import algebra, counterfactuals, goodness_of_fit, ranges


def show_reproduction(paper: Paper, city: SLEIR, lasting: sp.Expr) -> None:
    values = {
        "N": city.population,
        "β": city.contact_rate / city.population,
        "ε": city.latency_rate,
        "α": city.removal_rate,
        "η": city.lockdown_rate,
        "δ": city.release_rate,
        "μ": city.birth_rate,
        "γ": city.death_rate,
    }
    if city.birth_rate == city.death_rate:  # cancel them first, as both may be zero
        named = {symbol.name: symbol for symbol in lasting.free_symbols}
        lasting = sp.cancel(lasting.subs(named["μ"], named["γ"]))
    number = lasting.xreplace({s: sp.Float(values[s.name]) for s in lasting.free_symbols})
    algebra.show_reproduction(paper, city.r0, number)


def show_fit(
    paper: Paper,
    problem: LockdownFit,
    published: Values,
    backlog: int | None,
    best: Fits,
    allowed: Fits,
) -> None:
    scale = goodness_of_fit.scale(problem.noise(best).power)
    say(
        "**The fit has been corrected since this copy's text was written.** It now has to explain",
        f"the first and last counts, it compares {scale} of",
        "new cases, and each range is a 95% profile of its own quantity, with no fits drawn at",
        "random. `epipapers init` gives a copy that explains this, and tests the residuals.",
    )
    fitted = problem.published(best, problem.days)
    error = np.abs(fitted - problem.counts).max() / problem.counts[-1]
    goodness_of_fit.show_fit(paper, problem, published, backlog, fitted, error, error < 0.1)


def show_profile(
    paper: Paper, problem: LockdownFit, profile: Fits, limit: float, allowed: Fits
) -> None:
    best = profile.pick(problem.misfit(profile).argmin())
    r0, delay, rate = (
        problem.range(quantity, best, allowed)
        for quantity in (problem.r0, lambda fit: fit.delay, lambda fit: fit.lockdown_rate)
    )
    along = problem.profile_r0(r0.low * (r0.high / r0.low) ** np.linspace(-0.25, 1.25, 13))
    by_delay = profile.delay, problem.r0(profile), problem.misfit(profile)
    by_r0 = problem.r0(along), problem.misfit(along)
    ranges.show_profile(paper, r0, by_r0, by_delay, limit)
    ranges.show_ranges(paper, problem.bounds, r0, delay, rate)


def show_counterfactuals(
    paper: Paper,
    problem: LockdownFit,
    totals: Mapping[str, Values],
    days: Values,
    infected: Values,
) -> None:
    """`totals` and `infected` have a row per allowed fit; `days` are those of `infected`."""
    outcomes, curves = {}, {}
    for name, total in totals.items():
        label = counterfactuals.GIVEN if name == "as it was" else name
        outcomes[label], rows = _range(total[:, -1])
        curves[label] = total[rows]
    counterfactuals.show_shifts(paper, problem, outcomes, curves)

    reopening = (paper.parameters.reopening_date - paper.counts.day_zero).days
    left, rows = _range(infected[:, days == reopening].ravel())
    regrows = np.any(np.diff(infected[rows][:, days >= reopening]) > 0, axis=1)
    counterfactuals.show_reopening(paper, problem, left, regrows, days[-1] - reopening)


def _range(values: Values) -> tuple[Range, list[int]]:
    """Of a value for each allowed fit, of which the best comes first; and its rows."""
    rows = [0, values.argmin(), values.argmax()]
    best, low, high = values[rows]
    return Range(best, low, high, Fits(*[np.nan] * 4), []), rows


def show_system(
    paper: Paper, system: Mapping[sp.Symbol, sp.Expr], first: int, time: str = "t"
) -> None:
    algebra.show_system(system, first, time)
    keyed = {f"equation_{n}": change for n, change in enumerate(system.values(), first)}
    claims = paper.document.claims
    paper.claim(**{key: is_printed_as(side, claims[key].printed) for key, side in keyed.items()})
