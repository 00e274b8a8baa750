"""What happens if all contacts stop: the rule R(∞) = R₀ R(T), and the days on which it holds."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from helpers.france import figures
from helpers.paper.paper import Paper
from helpers.paper.text import about, on, say


def show_rule(paper: Paper, r0: float, final_count: float, f: float = 1) -> str:
    """`final_count` is what the rule gives. Returns a point for the summary."""
    count, day = paper.counts.on(0), on(paper.counts.date(0))
    applies = r0 > 1 and final_count / f < paper.parameters.population
    if applies:
        point = (
            f"Had all contacts stopped on {day}, the rule would take {count:,.0f} confirmed cases "
            f"to **{about(final_count)}**"
        )
        infections = f"With f = {f:g}, that is {about(final_count / f)} infections in all."
        say(f"{point}, which is {about(r0, 5)} times as many.", infections if f < 1 else "")
        point += f" {paper.printed('final_size_no_contacts')}."
    else:
        why = "it would infect more people than there are" if r0 > 1 else "it needs a positive λ"
        say(point := f"The rule for stopping all contacts does not apply here: {why}.")
    paper.claim(final_size_no_contacts=final_count if applies else np.nan)
    return point


def show_day(paper: Paper, T: float, matching: float) -> None:
    """`matching` is the day on which the simulation reaches the count, or NaN."""
    count, given = paper.counts.on(0), paper.parameters.intervention_day is not None
    if given:
        say(f"The intervention is set on day **T = {T:g}**, whatever the count.")
    elif np.isnan(matching):
        say(
            f"With these values one first case never leads to {count:,.0f} confirmed ones, so no "
            f"day matches the count. The simulations use **T = {T:g}** as an illustration."
        )
    else:
        say(f"The simulation reaches {count:,.0f} confirmed cases on about day **T = {T:g}**.")
    paper.claim(intervention_day=T if given or not np.isnan(matching) else np.nan)


def show_two_phases(
    paper: Paper,
    T: float,
    r0: float,
    path: tuple[Any, Mapping[str, Any]],
    ratios: tuple[Any, Any],
    confirmed: tuple[float, float],
) -> None:
    """Figure 2. `path` is days and labelled curves, `ratios` is R(∞)/R(T) against T, and
    `confirmed` is the simulated count on day T and in the end."""
    R = "R₁" if any(label.startswith("R₁") for label in path[1]) else "R"
    paper.figure(
        "figure_2",
        figures.two_phases(*path, T, *ratios, r0, R),
        f"a) The two-phase model from one exposed person; S is off the scale. "
        f"b) The ratio {R}(∞)/{R}(T) against the day T on which contacts stop.",
        "Exposed, infectious and removed persons before and after contacts stop, "
        "and the final count as a multiple of the count on that day.",
    )
    multiple = confirmed[1] / confirmed[0]
    say(
        f"On day {T:g} the simulation counts {about(confirmed[0], 4)}, and it ends with "
        f"**{about(multiple, 5)} times** as many (a). The rule says R₀ = {about(r0, 5)}. "
        "Panel b tries every other T.",
        "R₁ and R₂ coincide." if getattr(paper.parameters, "detected_fraction", 1) == 0.5 else "",
    )
    paper.claim(simulated_cases_at_intervention=confirmed[0], final_size_ratio=multiple)


def show_edges(
    paper: Paper, share: float, edges: tuple[float, float], widening: float, expected: float
) -> str:
    """`widening` is what the plateau gains with 100 times the people. Returns a summary point."""
    paper.keep(plateau_start=edges[0], plateau_end=edges[1])
    if np.isnan(widening):
        say(point := "With R₀ this low, the ratio has no plateau: it falls straight towards 1.")
        return point
    point = (
        f"The rule holds to {share:.0%} if contacts stop between **day {edges[0]:.1f} and day "
        f"{edges[1]:.1f}** of the epidemic."
    )
    say(
        point,
        f"In a population 100 times larger that stretch is {widening:.1f} days longer, and "
        f"ln(100)/λ is {expected:.1f}.",
    )
    return point


def show_peak_delay(paper: Paper, exposed: float, infectious: float, delay: float) -> None:
    say(
        f"When contacts stop, {about(exposed, 4)} people are exposed "
        f"and {about(infectious, 4)} infectious.",
        f"New cases go on rising for **{about(delay, 2)} days**."
        if delay
        else "New cases are already falling.",
    )
    paper.claim(
        exposed_at_intervention=exposed, infectious_at_intervention=infectious, peak_delay=delay
    )


def show_plateau(
    paper: Paper,
    r0: float,
    ratios: tuple[Any, Mapping[str, Any]],
    share: float,
    edges: tuple[float, float],
    width: float,
) -> None:
    """`width` is the formula's length of the plateau, NaN where the formula has none."""
    paper.figure(
        "plateau",
        figures.plateau(*ratios, r0, edges, share),
        f"A close view of figure 2b. The grey band is within {share:.0%} of R₀.",
        "The exact ratio, the simulation and the three-term formula against the day T.",
    )
    if np.isnan(length := edges[1] - edges[0]):
        say("With R₀ this low, the ratio never passes through the band: there is no plateau.")
    else:
        say(
            f"The ratio is within {share:.0%} of R₀ for **{length:.1f} days**.",
            f"The formula gives {width:.1f}."
            if np.isfinite(width)
            else f"The formula needs N above {1 / (2 * share**2):,.0f}. Here the two corrections "
            "overlap, and the ratio only crosses the band.",
        )
    paper.keep(plateau_days_formula=width)
