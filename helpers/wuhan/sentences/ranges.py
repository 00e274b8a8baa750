"""What the SLEIR fit pins down: its profiles, its ranges, and how other choices move them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from helpers.paper.paper import Paper
from helpers.paper.text import about, on, say, span, table
from helpers.wuhan import figures

if TYPE_CHECKING:
    from helpers.models.arrays import Values
    from helpers.wuhan.fit import LockdownFit
    from helpers.wuhan.outbreak import Fits, Range

FIELDS = {
    "delay": "the delay",
    "contact_rate": "R₀",
    "lockdown_rate": "η",
    "infectious_at_lockdown": "the number infectious",
}


def with_range(found: Range) -> str:
    edge = ", cut short by a bound of the search" * bool(found.edges)
    return f"{about(found.best, 2)} (95% range {span([found.low, found.high])}{edge})"


def show_profile(
    paper: Paper,
    r0: Range,
    by_r0: tuple[Values, Values],
    by_delay: tuple[Values, Values, Values],
    limit: float,
) -> None:
    """`by_r0` has values of R0 and their misfits, `by_delay` delays, their R0 and their misfits."""
    (r0s, misfits), (delays, best, delay_misfits) = by_r0, by_delay
    least = min(misfits.min(), delay_misfits.min())
    paper.figure(
        "profile",
        figures.profile(
            r0s, misfits / least, limit / least, (delays, best, delay_misfits <= limit)
        ),
        "a) The least misfit with R₀ held at each value. b) The best R₀ with the delay held.",
        "Misfit against R₀, with the limit of its range, and R₀ against the reporting delay.",
    )
    say(
        f"**R₀ = {with_range(r0)}**, given the latent and infectious periods.",
        f"The best R₀ is {about(best[0], 2)}",
        f"with a delay of {delays[0]:g} days, and {about(best[-1], 2)} with {delays[-1]:g}.",
    )
    paper.keep(fitted_r0=r0.best, fitted_r0_lowest=r0.low, fitted_r0_highest=r0.high)
    paper.keep(**{f"fitted_r0_delay_{d}": np.interp(d, delays, best) for d in (0, 7, 9, 14)})


def show_ranges(paper: Paper, bounds: Fits, r0: Range, delay: Range, rate: Range) -> None:
    named = {"R₀": r0, "Reporting delay (days)": delay, "Lockdown rate η (per day)": rate}
    rows = ([name, about(r.best, 2), marked(r)] for name, r in named.items())
    say(table(["Quantity", "Best fit", "95% range"], rows))
    say_edges(list(named.values()))
    if np.isclose(rate.high, bounds.lockdown_rate[1], rtol=0.01):
        say("So the counts cannot rule out a lockdown that was complete within a day.")
    if delay.best < 0.01:
        paper.warn(
            "The best fit has no reporting delay at all, which is implausible.",
            "Contacts may have begun to fall before lockdown_date, or testing may have changed.",
        )
    for key, found in {"fitted_delay": delay, "fitted_lockdown_rate": rate}.items():
        paper.keep(**{key: found.best, f"{key}_lowest": found.low, f"{key}_highest": found.high})


def marked(found: Range, per: float = 1) -> str:
    return span([found.low / per, found.high / per]) + " †" * bool(found.edges)


def say_edges(ranges: Sequence[Range], role: str | None = None) -> None:
    if edges := [word for name, word in FIELDS.items() if any(name in r.edges for r in ranges)]:
        say(
            f"† An end of this range takes {' or '.join(edges)} to a bound of the search,",
            "so a wider search could widen it.",
            role=role,
        )


def show_estimates(
    paper: Paper, ours: Mapping[str, Range], others: Mapping[str, Sequence[float]], odd_day: int
) -> None:
    """`ours` starts with the fit itself, and then that without the odd day."""
    paper.figure(
        "estimates",
        figures.estimates({name: found[:3] for name, found in ours.items()}, others),
        "R₀ and its 95% range under other choices (circles)"
        + (", and published estimates (squares)." if others else "."),
        "A row for each estimate of the reproduction number, with its range.",
    )
    main, without, *_ = ours.values()
    say(
        f"Without {on(paper.counts.date(odd_day))}, R₀ moves from {main.best:.2f} to",
        f"{without.best:.2f}. Over all our choices it runs from",
        f"**{span(found.best for found in ours.values())}**.",
        "The squares are published estimates." if others else "",
    )
    rows = [[name, f"{found.best:.2f}", marked(found)] for name, found in ours.items()]
    say(table(["Fit", "R₀", "95% range"], rows), role="notes")
    say_edges(list(ours.values()), role="notes")
    if others:
        sides = {
            name: "below" if r < main.low else "above" if r > main.high else "within"
            for name, (r, *_) in others.items()
        }
        told = (f"The central value of {name} is {side} our range." for name, side in sides.items())
        say(*told, role="notes")
    paper.keep(
        fitted_r0_without_odd_day=without.best,
        fitted_r0_without_odd_day_lowest=without.low,
        fitted_r0_without_odd_day_highest=without.high,
    )


def show_first_count(paper: Paper, problem: LockdownFit, infected: Values, short: bool) -> None:
    """`infected` has a row for each fit, and a column for each of the problem's days."""
    first = on(paper.counts.date(problem.days[0]))
    say(
        f"The fits behind these ranges have infected {span(infected[:, 0])} people by {first},",
        f"for a count of {problem.standing[0]:,.0f} as fitted.",
        "**Some have infected fewer people than were confirmed.**"
        if short
        else "On no day has any of them infected fewer people than were confirmed"
        + (" and not later withdrawn." if np.any(problem.standing < problem.counts) else "."),
        role="notes",
    )
