"""The counts, their growth rate, and the reproduction number that follows from it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from helpers.france import figures
from helpers.paper.paper import Paper
from helpers.paper.text import about, on, say

if TYPE_CHECKING:
    from helpers.cases.counts import Window
    from helpers.france.growth import Growth

LINES = {
    "red": "up to the measures",
    "blue": "in the last days before them, which the paper keeps",
    "green": "since",
}


def show_counts(paper: Paper, shown: "Window", fits: Sequence["Growth"]) -> None:
    """Figure 1. `fits` are for the whole history, the growth window and perhaps the days after."""
    counts, (days, totals) = paper.counts, shown
    lines: list[tuple[str, Any, Any]] = []
    slopes, details = [], []
    for fit, colour in zip(fits, LINES, strict=False):
        if np.isnan(fit.rate):
            lines.append(("_none", counts.dates([]), []))
            setting = "days_after" if colour == "green" else "history_days"
            details.append(f"The {colour} line needs three counts; `{setting}` sets its period.")
            continue
        ends = fit.days[[0, -1]]
        label = f"λ = {fit.rate:.3g} per day"
        lines.append((label, counts.dates(ends), fit.intercept + fit.rate * ends))
        slopes.append(f"**{about(fit.rate)}** {LINES[colour]} ({colour})")
        pace = f"doubles every {fit.doubling_time:.1f} days" if fit.rate > 0 else "does not grow"
        details.append(
            f"From {on(counts.date(ends[0]))} to {on(counts.date(ends[1]))} ({colour}) "
            f"the total {pace}."
        )
    paper.figure(
        "figure_1",
        figures.counts(paper.plain_place, counts.dates(days), totals, counts.dates(0), lines),
        f"a) Cumulative confirmed cases, {paper.place}, {on(counts.date(days[0]))} to "
        f"{on(counts.date(days[-1]))}. b) Their natural logarithm, with regression lines.",
        "Cumulative cases by date, and their logarithm with a straight line through each period.",
    )
    say(
        f"On {on(counts.date(0))} the count stood at **{counts.on(0):,.0f}**.",
        f"The slopes of its logarithm, per day: {'; '.join(slopes)}.",
    )
    say(*details, role="notes")
    overall, recent = fits[:2]
    paper.cite("first_count")
    paper.claim(
        cases_at_intervention=counts.on(0),
        growth_rate_overall=overall.rate,
        doubling_time_overall=overall.doubling_time,
        growth_rate=recent.rate,
        doubling_time=recent.doubling_time,
    )


def show_reproduction(
    paper: Paper, growth: float, r0: float, spectral_radius: float, share_infected: float
) -> None:
    p = paper.parameters
    source = "as fitted, to three digits" if p.growth_rate is None else "as given"
    say(
        f"With λ = {about(growth, 6)} per day ({source}), b = {about(p.latency_rate)} and "
        f"c = {about(p.removal_rate)}, **R₀ = {about(r0, 5)}**.",
        f"Left alone, such an epidemic would infect **{share_infected:.0%}** of the population."
        if r0 > 1
        else "As that is not above 1, there is no epidemic: chains of infection die out unaided.",
    )
    say(f"The next-generation matrix gives {about(spectral_radius, 5)}.", role="notes")
    paper.keep(growth_rate_used=growth, contact_rate=r0 * p.removal_rate)
    paper.cite("population", "latency_rate", "removal_rate")
    paper.claim(r0=r0, r0_next_generation=spectral_radius, attack_rate=share_infected)


def reproduction_point(paper: Paper, growth: float, r0: float, doubt: str) -> str:
    """For the summary. `doubt` is what `assumptions.show_start` returned."""
    found = f"a growth rate of {about(growth)} per day gives"
    if doubt:
        return f"The method's R₀ of {about(r0)} {paper.printed('r0')} **is in doubt**: {doubt}."
    return f"Before the measures, {found} **R₀ = {about(r0)}** {paper.printed('r0')}."


def show_interval(
    paper: Paper, cumulative: "Growth", new: "Growth", longer: "Growth", r0s: Any
) -> None:
    """`longer` is the fit to `new` cases with one more report; `r0s` go with the ends of `new`."""
    paper.keep(growth_rate_daily=new.rate, growth_rate_low=new.low, growth_rate_high=new.high)
    if np.isnan(new.rate):
        enough = max(paper.parameters.growth_window_days + 1, 5 * paper.counts.step)
        say(
            "The window has too few reports with new cases for an interval; "
            f"try a `growth_window_days` of {enough} or more."
        )
        return
    estimates = {"cumulative counts": cumulative, "new cases": new}
    if more := len(longer.days) > len(new.days):
        estimates["new cases, one more report"] = longer
    paper.figure(
        "growth_interval",
        figures.interval(
            paper.counts.dates(new.days),
            new.new,
            new.band,
            {name: (fit.rate, fit.low, fit.high) for name, fit in estimates.items()},
        ),
        f"a) New cases, {paper.place}, with the fitted curve and the band in which a report "
        "should fall. b) The growth rate by each method.",
        "New cases with an exponential curve and its band, and intervals for the growth rate.",
    )
    say(
        f"New cases give λ = **{about(new.rate)}**, between {about(new.low)} and "
        f"{about(new.high)}. The regression on cumulative counts claims {about(cumulative.low)} "
        f"to {about(cumulative.high)}."
    )
    say(
        f"So R₀ lies between {about(r0s[0], 2)} and {about(r0s[1], 2)}.",
        f"Starting one report earlier makes the estimate {about(longer.rate)}." if more else "",
        role="notes",
    )
    paper.keep(growth_rate_daily_longer=longer.rate)


def show_coverage(paper: Paper, trials: int, held: Sequence[float]) -> None:
    """`held` is how often the intervals from new and from cumulative counts held the true rate."""
    if np.isnan(held[0]):
        return
    say(
        f"In {trials} simulated series of this size and noise, the interval from new cases held "
        f"the true rate **{held[0]:.0%}** of the time, and the other **{held[1]:.0%}**. Those "
        "series obey the first method's own assumptions, a steady λ and independent reports. Real "
        "counts need not, so read its interval as the least doubt that there is."
    )
    paper.keep(coverage_daily=held[0], coverage_cumulative=held[1])
