"""What the fitted SLEIR model says of other dates for the lockdown, and of the reopening."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from helpers.paper.paper import Paper
from helpers.paper.text import about, on, say, span, table
from helpers.wuhan import figures
from helpers.wuhan.sentences.ranges import marked, say_edges, with_range

if TYPE_CHECKING:
    from helpers.models.arrays import Values
    from helpers.wuhan.fit import LockdownFit
    from helpers.wuhan.outbreak import Range

GIVEN, NEVER = "on the date given", "never"


def _moved(outcomes: Mapping[str, Range], count: float) -> str:
    told = (
        f"**{span([found.low / count, found.high / count])}** for a lockdown {name}"
        for name, found in outcomes.items()
        if name not in (GIVEN, NEVER)
    )
    listed = ", and by ".join(told)
    moved = listed and f"The model multiplies the {count:,.0f} cases by {listed}."
    if never := outcomes.get(NEVER):
        return f"{moved} With none, it gives {span([never.low, never.high])}."
    return moved


def show_shifts(
    paper: Paper,
    problem: LockdownFit,
    outcomes: Mapping[str, Range],
    curves: Mapping[str, Values],
) -> None:
    """For each lockdown: the range of the last count, and the curves of that range's fits."""
    counts, last = paper.counts, problem.counts[-1]
    paper.figure(
        "other_lockdowns",
        figures.counterfactuals(counts.dates(problem.days), curves, problem.counts),
        "Confirmed cases for other dates of the lockdown. Each line is the best fit, and its band "
        "lies between the two fits that end its last count's 95% range.",
        "Cumulative cases for several dates of the lockdown, on a logarithmic scale.",
    )
    say(_moved(outcomes, last))
    rows = (
        [name, about(found.best, 2), marked(found), marked(found, last)]
        if name != GIVEN
        else [name, f"{last:,.0f}", "held to the count", "1"]
        for name, found in outcomes.items()
    )
    until = f"Cases by {on(counts.date(problem.days[-1]))}"
    say(table(["Lockdown", until, "95% range", "Times the count"], rows), role="notes")
    say_edges([found for name, found in outcomes.items() if name != GIVEN], role="notes")
    for name, found in outcomes.items():
        key = "cases_as_it_was" if name == GIVEN else f"cases_{name.replace(' ', '_')}"
        paper.keep(**{key: found.best, f"{key}_low": found.low, f"{key}_high": found.high})


def draw_reopening(paper: Paper, days: Values, infected: Values) -> None:
    counts = paper.counts
    paper.figure(
        "reopening",
        figures.reopening(
            counts.dates(days), infected, np.datetime64(paper.parameters.reopening_date)
        ),
        "The number infected around the reopening: the best fit, and the two fits that end the "
        "95% range of those left on that day.",
        "Exposed and infectious persons before and after the reopening, on a logarithmic scale.",
    )


def show_reopening(
    paper: Paper, problem: LockdownFit, left: Range, regrows: Values, within: int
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


def conclude(
    paper: Paper,
    problem: LockdownFit,
    estimates: Mapping[str, Range],
    outcomes: Mapping[str, Range],
    doubtful: bool,
) -> None:
    """`estimates` of R0 start with the fit itself."""
    p, (r0, *_) = paper.parameters, estimates.values()
    paper.conclude(
        f"Fitted to the counts, **R₀ = {with_range(r0)}** before the lockdown, for a latent period "
        f"of {about(1 / p.latency_rate, 2)} days and an infectious one of "
        f"{about(1 / p.removal_rate, 2)}. The report gives no estimate of its own.",
        "The model or its noise fits these counts poorly, so the ranges are only a guide."
        * doubtful,
        f"Other periods and other choices in the fit move the best R₀ over "
        f"{span(found.best for found in estimates.values())}.",
        _moved(outcomes, problem.counts[-1]),
        "In our text of the report, equation (4) lacks a factor ε. We use the corrected one.",
    )
