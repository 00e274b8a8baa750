"""The fitted fall in contacts q, and the verdict on the measures."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from helpers.france import figures
from helpers.paper.paper import Paper
from helpers.paper.text import about, on, say

if TYPE_CHECKING:
    from helpers.cases.counts import Window

NEAR = 0.1  # a q, or an R₀/q, this close to 1 is read as 1


def show_fit(
    paper: Paper, shown: "Window", curves: tuple[Any, Mapping[float, Any]], q: float
) -> None:
    """Figure 4. `curves` are days, and the confirmed cases for each q drawn."""
    counts, (days, totals), (grid, drawn) = paper.counts, shown, curves
    listed = ", ".join(about(divisor, 6) for divisor in sorted(drawn))
    simulated = any(np.isfinite(curve).any() for curve in drawn.values())
    paper.figure(
        "figure_4",
        figures.aftermath(
            paper.plain_place,
            (counts.dates(days), totals),
            counts.dates(0),
            counts.dates(grid),
            drawn,
        ),
        f"The logarithm of the confirmed cases, {paper.place}, {on(counts.date(days[0]))} to "
        f"{on(counts.date(days[-1]))} (circles)"
        + (f", and simulations with q = {listed}, from top to bottom." if simulated else "."),
        "The logarithm of cumulative cases by date, with simulations for several values of q.",
    )
    fitted, asked = int(np.sum(days > 0)), paper.parameters.fit_days
    say(
        f"Each line is one value of q. Least squares on the {fitted} counts after the measures "
        f"gives **q = {about(q, 4)}**."
        if np.isfinite(q)
        else "No finite q can be fitted to these counts."
    )
    if counts.days[-1] < asked:
        say(f"The series ends {counts.days[-1]} days after the measures, short of {asked}.")
    paper.keep(days_fitted=fitted)
    printed = "contact_divisor_fit" in paper.document.claims  # the last version prints no fitted q
    (paper.claim if printed else paper.keep)(contact_divisor_fit=q)


def show_best_drawn(paper: Paper, q: float, modelled: Any, counted: Any) -> None:
    """`modelled` and `counted` end on the last day of the fit."""
    if not np.isnan(q):
        say(
            f"Of the values drawn, **q = {about(q, 6)}** fits best. On the last day it gives "
            f"{modelled[-1]:,.0f} cases, against {counted[-1]:,.0f} counted."
        )
        paper.keep(last_count_modelled=modelled[-1], last_count=counted[-1])
    paper.claim(contact_divisor_best_drawn=q)


def show_verdict(paper: Paper, r0: float, q: float, doubts: tuple[str, str]) -> str:
    """`doubts` are those of `assumptions` on the start and on the end. Returns the verdict."""
    start, end = doubts
    after = r0 / q if np.isfinite(q) else np.nan
    if np.isnan(q):
        verdict = f"**No q is fitted:** {_why_no_fit(paper, r0)}."
    elif start:
        verdict = f"**No verdict on the measures:** {start}. Use notebook 06_has_it_turned."
    elif end:
        verdict = (
            f"**The fit's verdict is not to be trusted:** {end}. At face value, "
            f"{_reading(r0, q).replace('**', '')}. Use notebook 06_has_it_turned."
        )
    else:
        verdict = f"On the days fitted, {_reading(r0, q)}."
    say(verdict)
    paper.keep(reproduction_after=after, verdict_holds=not (np.isnan(q) or start or end))
    return verdict


def divisor_point(paper: Paper, q: float, key: str) -> str:
    """For the summary. `key` is the claim that holds the paper's own q."""
    found = f"The method divides contacts by q = {about(q)} {paper.printed(key)}."
    return found if np.isfinite(q) else ""


def _why_no_fit(paper: Paper, r0: float) -> str:
    p, counts = paper.parameters, paper.counts
    if r0 <= 1:
        return "the method starts from growth, so it needs a positive λ"
    if r0 * counts.on(0) / getattr(p, "detected_fraction", 1) >= p.population:
        return "the counts imply more infections than there are people"
    later = counts.days[counts.days > 0]
    advice = f"; set fit_days to {later[2]} or more" if len(later) > 2 else ""
    return f"there are fewer than three counts after the measures{advice}"


def _reading(r0: float, q: float) -> str:
    if np.isinf(q):
        return "the counts rose by less than even **no contacts at all** would give"
    after = f"A case then causes R₀/q = {about(r0 / q)} others"
    if q < 1 - NEAR:
        return f"growth **sped up** after the measures. {after}"
    if q <= 1 + NEAR:
        return f"contacts **changed by less than about {NEAR:.0%}**. {after}"
    fell = f"contacts fell by {1 - 1 / q:.0%}"
    if abs(r0 / q - 1) < NEAR:
        return f"{fell}, which is **too close to the threshold to call**. {after}"
    if r0 > q:
        return f"{fell}, but **the measures fall short**. {after}"
    return f"{fell}, and **the measures suffice**. {after}"
