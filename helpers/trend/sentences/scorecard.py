"""The stored scores of the study of lockdowns, and of the further checks."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from helpers.paper.text import about, literal, say, table
from helpers.trend import figures
from helpers.trend.sentences.steps import STEPS

if TYPE_CHECKING:
    from helpers.paper.paper import Paper

OURS = "step_4"
METHODS = {
    "paper": "The papers' method",
    **{f"step_{number}": f"{number}. {title}" for number, title in STEPS.items()},
    "level": "Naive: last week's count",
    "growth": "Naive: last week's growth",
}
NAIVE = {"level": "last week's count", "growth": "last week's growth"}
# The scores on which a naive forecast could win: their names, and +1 if more is better
CONTESTS = {
    "right": ("direction", 1),
    "error": ("median error", -1),
    "interval_score": ("interval score", -1),
}


def show_scores(paper: Paper, scores: Any, card: Any) -> None:
    ours, theirs = card.loc[OURS], card.loc["paper"]
    gains, covers = -card.error.loc[:OURS].diff(), card.coverage.loc["step_1":OURS].diff()
    header = ["Method", "Direction", "Error", "Held", "Score"]
    lent = {name: " †" for name in ("paper", *NAIVE)}
    rows = ([METHODS[name] + lent.get(name, ""), *_cells(row)] for name, row in card.iterrows())
    say(f"**Stored scores** for {ours.forecasts:.0f} lockdowns († interval lent by its errors).")
    say(table(header, rows))
    say(
        "The columns give the directions that were right, the median error, the share of intervals "
        "that held the outcome, and the mean interval score, for which lower is better.",
        role="notes",
    )
    ratios = {METHODS[name]: made.forecast for name, made in scores.groupby("method", sort=False)}
    paper.figure(
        "study",
        figures.errors(ratios, METHODS[OURS]),
        f"Stored forecasts for {ours.forecasts:.0f} lockdowns. The shaded strip is within a factor "
        "of 2 of the outcome.",
        "For each method, a row of dots that shows how far each forecast was from its outcome.",
    )
    say(
        f"The four steps take the median error from ×{theirs.error:.2f} to **×{ours.error:.2f}**, "
        f"and the direction from {theirs.right:.0f} to **{ours.right:.0f}** right of "
        f"{ours.clear:.0f}.",
        _winners(card) or "Neither naive forecast does better on direction, error or interval.",
    )
    say(
        f"Step {gains.idxmax()[-1]} takes most off the median error, and step "
        f"{covers.idxmax()[-1]} adds most to the share of intervals that held.",
        f"The plain answer is more cautious. Of those {ours.clear:.0f} it calls {ours.called:.0f} "
        f"growing or falling, {ours.called_right:.0f} of them rightly. The other "
        f"{ours.clear - ours.called:.0f} are too close to tell, and in "
        f"{ours.right - ours.called_right:.0f} of those the estimate lies on the right side of 1. "
        f"The forecast's intervals are wide: the top is typically {about(ours.width, 2)} times "
        "the bottom.",
        role="notes",
    )


def show_misses(worst: Any) -> None:
    def row(miss: Any) -> list[str]:
        factor, side = max((miss.forecast, "high"), (1 / miss.forecast, "low"))
        held = "yes" if miss.low <= 1 <= miss.high else "no"
        off = f"{about(factor, 2)} times too {side}"
        return [literal(miss.region), f"{miss.reproduction:.2f}", miss.verdict, off, held]

    header = ["Country", "ℛ", "Answer", "Forecast", "Interval held"]
    held = np.sum((worst.low <= 1) & (worst.high >= 1))
    say(f"The interval still held the outcome in {held} of these {len(worst)}.")
    say(table(header, map(row, worst.itertuples())))


def show_checks(checks: Any) -> None:
    cards = {name: rows.set_index("method") for name, rows in checks.groupby("check", sort=False)}

    def row(name: str, card: Any) -> list[str]:
        ours = card.loc[OURS]
        held = "–" if np.isnan(ours.reproduction_coverage) else f"{ours.reproduction_coverage:.0%}"
        return [name, *_cells(ours)[:3], held]

    header = ["Check", "Direction", "Error", "Held", "ℛ held"]
    say(table(header, (row(*item) for item in cards.items())))
    wins = [f"*{name}.* {won}" for name, card in cards.items() if (won := _winners(card))]
    say(*wins or ["In none of these does a naive forecast do better."], role="notes")


def _cells(row: Any) -> list[str]:
    right = "–" if np.isnan(row.right) else f"{row.right:.0f} of {row.clear:.0f}"
    return [right, f"×{row.error:.2f}", f"{row.coverage:.0%}", f"{row.interval_score:.1f}"]


def _winners(card: Any) -> str:
    wins = {
        name: [
            contest
            for score, (contest, sign) in CONTESTS.items()
            if sign * card.loc[method, score] > sign * card.loc[OURS, score]
        ]
        for method, name in NAIVE.items()
    }
    return " ".join(
        f"Carrying on {name} beats us on {' and '.join(won)}." for name, won in wins.items() if won
    )
