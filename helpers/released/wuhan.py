"""What only released copies of the Wuhan notebook call."""

from collections.abc import Mapping

import numpy as np
import sympy as sp
from matplotlib.figure import Figure

from helpers.models.arrays import Booleans, Dates, Floats
from helpers.models.sleir import SLEIR
from helpers.paper.paper import Paper
from helpers.paper.text import say, span
from helpers.plotting import canvas
from helpers.wuhan.figures import with_band
from helpers.wuhan.fit import LockdownFit
from helpers.wuhan.outbreak import Fits, Range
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
    numbers = {sp.Symbol(name, positive=True): float(value) for name, value in values.items()}
    algebra.show_reproduction(paper, float(city.r0), lasting, numbers)


def show_fit(
    paper: Paper,
    problem: LockdownFit,
    published: Floats,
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
    goodness_of_fit.show_best_fit(paper, problem, best, published, backlog)


def show_profile(
    paper: Paper, problem: LockdownFit, profile: Fits, limit: float, allowed: Fits
) -> None:
    best = problem.best_of(profile)
    r0, delay, rate = (
        problem.range(quantity, best, allowed)
        for quantity in (problem.r0, lambda fit: fit.delay, lambda fit: fit.lockdown_rate)
    )
    ranges.show_profiles(paper, problem, profile, r0, delay, rate)


def show_counterfactuals(
    paper: Paper,
    problem: LockdownFit,
    totals: Mapping[str, Floats],
    days: Floats,
    infected: Floats,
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
    show_reopening(paper, problem, left, regrows, days[-1] - reopening)


def _range(values: Floats) -> tuple[Range, list[int]]:
    """Of a value for each allowed fit, of which the best comes first; and its rows."""
    rows = [0, int(values.argmin()), int(values.argmax())]
    best, low, high = values[rows]
    return Range(best, low, high, Fits(*[np.nan] * 4), []), rows


def show_system(
    paper: Paper, system: Mapping[sp.Symbol, sp.Expr], first: int, time: str = "t"
) -> None:
    algebra.show_system(system, first, time)
    paper.claim(**algebra.compare_with_report(paper, system, first))


@canvas.drawn
def _reopening(dates: Dates, infected: Floats, day: np.datetime64) -> Figure:
    figure, axes = canvas.panels()
    if infected.any():
        with_band(axes, dates, infected, canvas.RED, "_exposed or infectious")
        canvas.counted(axes, log=True)
        canvas.mark(axes, "reopening", x=day)
        canvas.mark(axes, "one person", y=1)
        canvas.dated(axes)
    else:
        canvas.nothing_to_show(axes, "the infection has died out")
    canvas.finish(axes, "", "date", "exposed or infectious persons")
    return figure


def draw_reopening(paper: Paper, days: Floats, infected: Floats) -> None:
    counts = paper.counts
    paper.figure(
        "reopening",
        _reopening(counts.dates(days), infected, np.datetime64(paper.parameters.reopening_date)),
        "The number infected around the reopening: the best fit, and the two fits that end the "
        "95% range of those left on that day.",
        "Exposed and infectious persons before and after the reopening, on a logarithmic scale.",
    )


def show_reopening(
    paper: Paper, problem: LockdownFit, left: Range, regrows: Booleans, within: int
) -> None:
    """`regrows` says of each of the three fits of `left` whether it does so `within` some days."""
    answers = {0: "Their number does not rise", len(regrows): "Their number rises"}
    which = answers.get(regrows.sum(), "In some fits their number rises")
    say(
        f"The model leaves **{span(np.round([left.low, left.high], 3))}** people infected",
        "at the reopening.",
        f"{which} within {within} days.",
        "A real outbreak cannot regrow from a fraction of a person." if left.low < 1 else "",
    )
    unseen = (paper.parameters.reopening_date - paper.counts.date(problem.days[-1])).days
    say(
        "With so few left, chance and imported cases decide, and the model has neither."
        if left.low < 1
        else "",
        f"The last count fitted is {unseen} days before the reopening." if unseen > 1 else "",
        "The model's infections can fade no faster than its two fixed periods allow, and it has no "
        "unconfirmed cases, so this number leans on both assumptions.",
        "An end of its range lies on a bound of the search." if left.edges else "",
        role="notes",
    )
    paper.keep(infected_at_reopening_low=left.low, infected_at_reopening_high=left.high)
