"""The SLEIR fit: how close it is, and whether its noise is as assumed."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from helpers.paper.paper import Paper
from helpers.paper.text import about, on, say
from helpers.wuhan import figures

if TYPE_CHECKING:
    from helpers.models.arrays import Values
    from helpers.wuhan.fit import LockdownFit
    from helpers.wuhan.noise import Noise

SCALES = {1 / 2: "square roots", 1 / 3: "cube roots", 1 / 4: "fourth roots", 0: "logarithms"}


def scale(power: float) -> str:
    return SCALES.get(power, f"powers of {power:g}")


def show_fit(
    paper: Paper,
    problem: LockdownFit,
    published: Values,
    backlog: int | None,
    fitted: Values,
    error: float,
    close: bool,
) -> None:
    """`published` and `fitted` are cumulative, and `error` is a share of the last count."""
    counts, days = paper.counts, problem.days
    raw, spread, curve = map(problem.per_day, (published, problem.counts, fitted))
    paper.figure(
        "fit",
        figures.fit(paper.plain_place, counts.dates(days[1:]), raw, spread, curve, counts.dates(0)),
        f"The corrected model fitted to new cases, {paper.place}.",
        "New cases per day, with the fitted curve and the date of the lockdown.",
    )
    if backlog is None:
        moved = "No day stands out as a backlog."
    else:
        excess = np.diff(published - problem.counts)[backlog - 1]
        moved = (
            f"A backlog of {about(excess)} cases on {on(counts.date(days[backlog]))} "
            "is spread over the days before."
        )
    say(moved, f"Added up, fit and counts never part by more than **{error:.1%}** of the total.")
    if not close:
        paper.warn(
            f"The SLEIR model fits these counts poorly: its running total strays by {error:.0%} of",
            "the last count. Its estimates, ranges and other lockdowns may be far out.",
        )
    if problem.earlier:
        paper.warn(
            f"The {problem.earlier:,.0f} cases counted by {on(counts.date(days[0]))} are too many",
            "for the growth that follows. They start in R, as an earlier wave, and R₀ is that of",
            "the contacts just before this lockdown.",
        )
    if problem.population != problem.fixed.population:
        paper.warn(
            "The cases would use up the population, so the fit and the other lockdowns take",
            f"a population of {about(problem.population)} instead.",
        )
    if days[-1] < 21:
        paper.warn(
            f"The counts fitted end {days[-1]} days after the lockdown,",
            "which is too soon to show much of its effect.",
        )
    paper.keep(fit_largest_error=error)


def show_noise(
    paper: Paper,
    problem: LockdownFit,
    noise: Noise,
    odd: int,
    sizes: Mapping[float, Values],
    even: bool,
    even_with_odd: bool,
    independent: bool,
) -> None:
    """`sizes` has, for each power, the typical surprise in each third of the other reports."""
    named = {scale(power): size for power, size in sizes.items()}
    paper.figure(
        "residuals",
        figures.residuals(paper.counts.dates(problem.reports), noise.standardised, odd, named),
        "The best fit's surprises: a) in time, with two standard deviations shaded, "
        "b) their size against the level of the counts, the odd day aside.",
        "Standardised surprises by date, and their size in quiet, middle and busy reports.",
    )
    size = "alike in size" if even else "unequal in size"
    say(
        f"On the likeliest scale, **{scale(noise.power)}**, the surprises test as",
        "unrelated," if independent else "still related,",
        f"and, the largest aside, as {size}.",
    )
    say(
        f"Each residual carries on ρ = {noise.carried:.2f} of the one before. The largest of the",
        f"{len(noise.observed)} surprises is on {on(paper.counts.date(problem.reports[odd]))}:",
        f"{noise.observed[odd]:,.0f} cases as fitted,",
        f"for {about(noise.expected[odd], 2)} expected, a surprise of",
        f"{abs(noise.standardised[odd]):.1f} standard deviations. With that day, the test of size",
        "passes." if even_with_odd else "fails.",
        role="notes",
    )
    if not (even and independent):
        faults = ["differ in size between quiet and busy days"] * (not even)
        faults += ["follow a pattern in time"] * (not independent)
        paper.warn(
            f"The SLEIR fit's residuals {' and '.join(faults)}, beyond what its noise model",
            "allows. Its 95% ranges are only a guide.",
        )
    paper.keep(fit_noise_power=noise.power, fit_noise_carried=noise.carried)
