"""Whether the epidemic has turned, in plain words."""

from __future__ import annotations

from datetime import timedelta
from typing import TYPE_CHECKING, Any

import numpy as np

from helpers.paper.text import about, on, say, table
from helpers.trend import figures
from helpers.trend.sentences.steps import (
    against_outcome,
    cases_of,
    days_of,
    is_france,
    reproduction_of,
    scene,
)

if TYPE_CHECKING:
    from helpers.paper.paper import Paper
    from helpers.trend.holdout import HoldOut
    from helpers.trend.result import Trend

PUBLISHED = [
    ["Salje et al. (2020)", "hospital and death data", "2.90", "0.67"],
    ["Di Domenico et al. (2020)", "Île-de-France's hospitals", "3.18", "0.68"],
    ["Roques et al. (2020)", "a statistical model", "7 × 0.47", "0.47"],
]
LEANING = 0.6  # a chance nearer to even than this is no lean at all


def show_answer(paper: Paper, trial: HoldOut, trend: Trend, confirmed: Any) -> None:
    """`confirmed` is the total by the papers' method, for each day from the measures on."""
    later = trial.later(paper.parameters.forecast_days)
    paper.figure(
        "answer",
        figures.answer(
            scene(paper, trial),
            trend.reproduction,
            trend.forecast,
            (later.dates[later.last].to_numpy(), later.cases.cumsum()),
            confirmed[trial.last_day + 1 :] - confirmed[trial.last_day],
        ),
        f"For {paper.place}: a) ℛ on each fitted day, and b) the cases to come, added up. "
        "Bands are 90% intervals.",
        "The reproduction number by date, and the forecast of cases, each with its interval.",
    )
    say(verdict(trial, trend))
    if last_clear := _last_clear(trend):
        say(last_clear, role="notes")
    for warning in trend.warnings:
        paper.warn(warning)
    for name, rows in (
        ("reproduction_latest", trend.reproduction),
        ("forecast_cases", trend.forecast),
    ):
        paper.keep(**dict(zip([name, f"{name}_low", f"{name}_high"], rows.iloc[-1], strict=True)))
    paper.keep(verdict=trend.verdict, chance_growing=trend.chance_growing)


def show_before(paper: Paper, before: Any, growth_before: float, growth_latest: float) -> None:
    latest = f"The latest estimate, if it held, would mean {_pace(growth_latest)}."
    say(_before(before, growth_before), latest, role="notes")
    paper.keep(
        reproduction_before=before.estimate,
        growth_rate_before=growth_before,
        growth_rate_latest=growth_latest,
    )


def show_hindsight(trial: HoldOut, trend: Trend, later: Trend | None) -> None:
    if later is None:
        say("The file has no usable counts for those two weeks.")
        return

    then, revised = (fit.reproduction.loc[trial.last_date] for fit in (trend, later))
    side = "clearly below" if revised.high < 1 else "clearly above" if revised.low > 1 else ""
    say(
        f"For {on(trial.last_date)}, ℛ was put at {reproduction_of(then)}. With the counts to "
        f"{on(later.reproduction.index[-1])} it becomes **{reproduction_of(revised)}**: "
        + (f"{side} 1." if side else "its side of 1 is in doubt.")
    )
    say(f"For its own last day, the refit's answer is: {later.verdict}.", role="notes")


def show_published(
    paper: Paper, before: Any, trend: Trend, slower: list[float], later: Trend | None
) -> None:
    """`slower` is ℛ before and latest for the same growth, with 3 infectious days."""
    p, day = paper.parameters, trend.reproduction.index[-1]
    if not is_france(paper):
        say("We have published values only for the shipped counts and their date.")
        return
    first, latest = about(before.estimate), f"{trend.reproduction.estimate[day]:.2f}"
    ours = [
        ["This notebook", f"cases to {on(day)}", first, latest],
        ["With 1/c = 3 days", "the same", about(slower[0]), f"{slower[1]:.2f}"],
    ]
    if later:
        revised = f"{later.reproduction.estimate[day]:.2f}"
        ours.append(
            ["With hindsight", f"cases to {on(later.reproduction.index[-1])}", first, revised]
        )
    say(table(["Estimate", "From", "ℛ before", "ℛ after"], [*ours, *PUBLISHED]))
    say(
        f"**Before.** Our generation time is {about(1 / p.latency_rate + 1 / p.removal_rate, 2)} "
        f"days. With {about(1 / p.latency_rate + 3, 2)}, the same growth gives {about(slower[0])}. "
        "The assumed periods alone can open or close a gap to the studies.",
        "**After.** They give one value for the lockdown. Ours is for a single day, at the edge of "
        "the data. Salje and Di Domenico use hospital admissions, which depend less than "
        "confirmed cases on how many are tested. Wider testing would hold our ℛ up, and these "
        "counts cannot show by how much.",
        role="notes",
    )


def conclude(
    paper: Paper, trial: HoldOut, trend: Trend, before: Any, growth: float, confirmed: Any
) -> None:
    """`growth` is that before the measures, and `confirmed` as in `show_answer`."""
    rival = confirmed[-1] - confirmed[trial.last_day]
    days = paper.parameters.forecast_days
    forecast, *limits = trend.forecast.iloc[-1]
    paper.conclude(
        verdict(trial, trend) + " See the warnings." * bool(trend.warnings),
        f"{_before(before, growth)} {_last_clear(trend)}".strip(),
        f"The forecast for the {days_of(days)} to {on(trial.last_date + timedelta(days))} is "
        f"**{cases_of(trend)}**. {against_outcome(trial.outcome(days), forecast, limits)}".strip(),
        "" if np.isnan(rival) else f"The papers' method forecasts {about(round(rival))}.",
        "Intervals are 90%. None of this shows what the measures caused.",
    )


def verdict(trial: HoldOut, trend: Trend) -> str:
    latest, day = reproduction_of(trend.reproduction.iloc[-1]), on(trial.last_date)
    if trend.verdict in ("growing", "falling"):
        return f"On {day} the epidemic was **{trend.verdict}**, with ℛ = {latest}."
    chance, side = max((trend.chance_growing, "growing"), (1 - trend.chance_growing, "falling"))
    lean = (
        f"It leans towards {side}, with a chance of {_percent(chance)} in the model."
        if chance >= LEANING
        else "Growing and falling are about as likely."
    )
    return f"On {day} it was **too close to tell**, with ℛ = {latest}. {lean}"


def _last_clear(trend: Trend) -> str:
    rows = trend.reproduction
    clear = rows[(rows.low > 1) | (rows.high < 1)]
    if clear.empty or clear.index[-1] == rows.index[-1]:
        return ""
    side = "above" if clear.low.iloc[-1] > 1 else "below"
    return f"ℛ was clearly {side} 1 on {on(clear.index[-1])}, and has been in doubt since."


def _percent(chance: float) -> str:
    return "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{chance:.0%}"


def _before(before: Any, growth: float) -> str:
    if np.isnan(growth):
        return "Up to the measures there are too few reports or cases to give ℛ."
    already = " So cases were falling already." if before.high < 1 else ""
    return f"Up to the measures ℛ was **{reproduction_of(before)}**: {_pace(growth)}.{already}"


def _pace(growth: float) -> str:
    if abs(growth) < 0.005:
        return "new cases about level"
    change = "doubling" if growth > 0 else "halving"
    days = about(np.log(2) / abs(growth), 2)
    return f"a growth rate of {about(growth, 2)} per day, or new cases {change} in {days} days"
