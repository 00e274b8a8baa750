"""How the fitted q stands up: to other assumptions, and to the counts that came later."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from helpers.france import figures
from helpers.paper.document import document
from helpers.paper.paper import Paper
from helpers.paper.text import about, on, say, span, table

if TYPE_CHECKING:
    from helpers.cases.counts import Window


def show_periods(
    paper: Paper, periods: tuple[Any, Any], r0s: Any, shares: Any, divisors: Any
) -> None:
    """The three grids have a row per latent period and a column per infectious period."""
    if r0s.max() <= 1:
        say("As λ is not positive, R₀ is at most 1 whatever the two periods are.")
        return
    latent, infectious = periods
    after = np.where(np.isfinite(divisors), r0s / divisors, np.nan)
    paper.figure(
        "sensitivity",
        figures.sensitivity(infectious, latent, r0s, shares, after),
        "R₀, the final size with no measures, and R₀/q, all from the same counts.",
        "Three panels against the infectious period, each with a line per latent period.",
    )
    fitted = after[np.isfinite(after)]
    if not fitted.size:
        side = "No finite q can be fitted."
    else:
        side = f"R₀/q is **{span(fitted)}**"
        side += " where a finite q fits" if fitted.size < after.size else ""
        side += (
            ": the periods decide on which side of the threshold the fit falls."
            if fitted.min() < 1 < fitted.max()
            else ": these periods do not move the fit across the threshold."
        )
    say(f"R₀ runs from **{span(r0s.flat)}**.", side)
    say(f"With no measures, {shares.min():.0%} to {shares.max():.0%} are infected.", role="notes")
    paper.keep(r0_lowest=r0s.min(), r0_highest=r0s.max())


def show_delays(paper: Paper, r0: float, delays: Any, divisors: Any, misfits: Any) -> str:
    """The fit with contacts falling `delays` days later, the first being 0. Returns a point."""
    if np.isnan(divisors).any():
        say("With no fitted q there is nothing to vary.")
        return ""
    after, worse = r0 / divisors, misfits / max(misfits[0], 1e-300)
    dates = [on(paper.counts.date(delay)) for delay in delays]
    rows = zip(dates, map(about, divisors), map(about, after), worse, strict=True)
    say(
        table(
            ["Contacts fall after", "q", "R₀/q", "Misfit, times the first"],
            ([*row, about(times, 2)] for *row, times in rows),
        )
    )
    flipped = np.flatnonzero((after > 1) != (after[0] > 1))
    point = (
        f"If contacts fell only after {dates[flipped[0]]}, the fit **crosses the threshold** to "
        f"R₀/q = {about(after[flipped[0]], 2)}, at {about(worse[flipped[0]], 2)} times the misfit."
        if flipped.size
        else "None of these dates moves the fit across the threshold."
    )
    say(point)
    paper.keep(
        **{f"reproduction_after_delay_{d}": x for d, x in zip(delays[1:], after[1:], strict=True)}
    )
    return point if flipped.size else ""


def show_sequel(paper: Paper, reproduction: float, later: "Window", weekly: Any) -> str:
    """`weekly` are the new cases of each run of seven days in `later`. Returns a point."""
    if not np.isfinite(reproduction) or not weekly.size:
        say("Without a fitted q and a week of later counts, there is nothing to compare.")
        return ""
    last, peak = later.days[-1], later.days[0] + 7 + weekly.argmax()
    if last <= paper.parameters.fit_days:
        say("The series ends with the fit, so what came next is not known here.")
        return ""
    turned = weekly[-1] < weekly.max() / 2
    seen = (
        f"The worst week ended on {on(paper.counts.date(peak))}, with {about(weekly.max(), 2)} new "
        f"cases. The week to {on(paper.counts.date(last))} had {about(max(weekly[-1], 0), 2)}."
    )
    if turned and reproduction > 1:
        point = f"The fit's R₀/q above 1 **did not hold**: the epidemic turned. {seen}"
    elif peak == last and reproduction < 1:
        point = f"The fit's R₀/q below 1 **did not hold**: new cases rose. {seen}"
    else:
        point = ""
    say(point or seen)
    return point


def show_hindsight(
    paper: Paper,
    r0: float,
    known: "Window",
    refits: tuple[Any, Any],
    forecasts: Mapping[str, tuple[float, Any]],
) -> str:
    """`refits` are the last day of each fit, and its q. `forecasts` hold a q and its curve on the
    `known` days, for "best drawn" and "fitted". Returns a point for the summary."""
    (drawn_q, drawn), (fitted_q, fitted) = forecasts["best drawn"], forecasts["fitted"]
    if np.isnan(fitted_q):
        say("With no fitted q there is no forecast to test.")
        return ""
    counts, fitted_until = paper.counts, min(paper.parameters.fit_days, known.days[-1])
    days, divisors = refits
    paper.figure(
        "hindsight",
        figures.hindsight(
            paper.plain_place,
            (counts.dates(days), np.where(np.isfinite(divisors), divisors, np.nan)),
            r0,
            (counts.dates(known.days), known.counts),
            counts.dates(fitted_until),
            {f"q = {about(q)}, {name}": curve for name, (q, curve) in forecasts.items()},
        ),
        "a) The q that fits the counts known on each day; a fit to very few can be off the scale. "
        "b) The model against the counts.",
        "The fitted contact divisor by date, and two forecasts beside the confirmed cases.",
    )
    if known.days[-1] == fitted_until:
        point = ""
        say("The series ends with the fit, so there is nothing to test the forecast on.")
    else:
        outcome = known.counts[-1]
        point = (
            f"For {on(counts.date(known.days[-1]))} the model gives **{about(drawn[-1])}** cases "
            f"with q = {about(drawn_q)}, and {about(fitted[-1])} with the fitted q. The count was "
            f"**{outcome:,.0f}**."
        )
        say(point)
        paper.keep(
            forecast_best_drawn=drawn[-1], forecast_fitted=fitted[-1], forecast_outcome=outcome
        )
    weekly = {day: divisor for day, divisor in zip(*refits, strict=True) if day % 7 == 0}
    if weekly:
        row = ["Fitted q", *(about(divisor, 4) for divisor in weekly.values())]
        say(table(["Days of data", *map(str, weekly)], [row]), role="notes")
    paper.keep(**{f"contact_divisor_day_{day}": divisor for day, divisor in weekly.items()})
    return point


def show_new_case_fit(paper: Paper, r0: float, q: float, q_new: float, doubt: str) -> None:
    """`q_new` is fitted to new cases; `doubt` is what `assumptions.show_end` returned."""
    paper.keep(contact_divisor_new_cases=q_new)
    if np.isnan(q) or np.isnan(q_new):
        say("There are too few new cases, or there is no model, for this comparison.")
        return
    same = (q < r0) == (q_new < r0)
    say(
        f"Fitted to new cases, **q = {about(q_new)}**, against {about(q)} from cumulative counts.",
        f"Both are {'below' if q < r0 else 'above'} R₀ = {about(r0)}."
        if same
        else f"They lie on opposite sides of R₀ = {about(r0)}, so the choice of counts matters.",
        "So the choice of counts is not what misleads here. That leaves **the single, fixed change "
        "of contacts** as the first suspect."
        if same and doubt
        else "",
    )


def show_versions() -> None:
    names = "02_france_15_march", "03_france_27_march", "04_france_15_april"
    versions = [document(name).claims for name in names]
    subjects = {
        "Cases on 15 March": ["cases_at_intervention"],
        "Detected fraction f": ["detected_fraction"],
        "R₀": ["r0"],
        "Day T of the measures": ["intervention_day"],
        "Days from T to the peak": ["peak_delay"],
        "Doubling time after the measures": ["doubling_time_after"],
        "Contact divisor q": ["contact_divisor_fit", "contact_divisor_best_drawn"],
    }
    rows = (
        [subject, *(next((v[key].printed for key in keys if key in v), "–") for v in versions)]
        for subject, keys in subjects.items()
    )
    say(table(["Data up to", "15 March", "27 March", "15 April"], rows))
