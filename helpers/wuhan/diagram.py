"""A compartment diagram, drawn from a list of flows."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from helpers.models.arrays import Floats
from helpers.plotting.canvas import COMPARTMENTS, GREY, INK, drawn

LOWER_ROW = -1.7
PLACES = {"S": (0, 0), "E": (2, 0), "I": (4, 0), "R": (6, 0), "L": (0, LOWER_ROW)}
MEANINGS = {
    "S": "susceptible",
    "L": "locked down",
    "E": "exposed",
    "I": "infectious",
    "R": "removed",
}
HALF = np.array([0.55, 0.36])  # of a box's width and height
SHORT = 5  # characters: a longer label does not fit between two boxes


class Arrow(NamedTuple):
    tail: Floats
    head: Floats
    label_offset: tuple[float, float]  # from halfway between them
    bend: float = 0


@drawn
def compartments(flows: Sequence[tuple[str | None, str | None, str]]) -> Figure:
    """`flows` are (source, target, label), and None is the world outside.

    Compartments that the report lacks go in the lower row.
    """
    figure = Figure(figsize=(8.4, 3.5))
    axes = figure.subplots()
    names = dict.fromkeys(name for flow in flows for name in flow[:2] if name)
    added = [name for name in names if name not in PLACES]
    places = PLACES | {name: (4 + 2.5 * i, LOWER_ROW) for i, name in enumerate(added)}
    width, height = 2 * HALF
    for name in names:
        (x, y), colour = places[name], COMPARTMENTS.get(name, GREY)
        corner = (x - HALF[0], y - HALF[1])
        rounded = "round,pad=0,rounding_size=0.1"
        axes.add_patch(
            FancyBboxPatch(corner, width, height, rounded, fc=f"{colour}26", ec=colour, lw=2)
        )
        axes.text(x, y + 0.08, name, ha="center", va="center", size=17, weight="bold")
        axes.text(x, y - 0.21, MEANINGS.get(name, ""), ha="center", va="center", size=8.5)

    for source, target, label in flows:
        ends = (np.array(places[name], float) if name else None for name in (source, target))
        tail, head, offset, bend = _arrow(*ends, long=len(label) > SHORT)
        name = f"{source or 'outside'} → {target or 'outside'}: {label}"
        axes.plot(*np.transpose([tail, head]), lw=0, label=name)
        look = {"arrowstyle": "-|>", "color": INK, "lw": 1.3, "mutation_scale": 14}
        look["connectionstyle"] = f"arc3,rad={bend}"
        axes.annotate("", tuple(head), tuple(tail), arrowprops=look)
        x, y = (tail + head) / 2 + offset
        axes.text(x, y, label, ha="center", va="center", size=12 if len(label) <= SHORT else 10)
    axes.set(xlim=(-1.6, max(6.8, 3.2 + 2.5 * len(added))), ylim=(-2.2, 1.15), aspect="equal")
    axes.axis("off")
    return figure


def _arrow(start: Floats | None, end: Floats | None, *, long: bool) -> Arrow:
    """The arrow between the centres of two boxes, of which one may be the world outside."""
    if start is None:
        assert end is not None
        start = end - ((2, 0) if end[0] == 0 else (0, 1.45))
    leaves = end is None
    if end is None:
        end = start + ((0, 1.45) if start[1] == 0 else (2, 0))
    across, up = direction = np.sign(end - start)
    if not across:  # upright arrows between two boxes keep to their own side
        lane = np.array([0.17 * up * (not leaves), 0])
        side = (0.24 + 0.3 * long) * up
        return Arrow(start + direction * HALF + lane, end - direction * HALF + lane, (side, 0))
    if up:
        return Arrow(start + direction * HALF, end - direction * HALF, (0.25 + 0.3 * long, 0.1))
    if 0 < end[0] - start[0] < 3:
        above = 0.52 if long else 0.18
        return Arrow(start + direction * HALF, end - direction * HALF, (0, above))
    # An arrow that skips a box, or runs backwards, passes beneath the row.
    tail, head = start + HALF * (0.8 * across, -1), end + HALF * (-0.8 * across, -1)
    return Arrow(tail, head, (0, -0.55), bend=0.7 / (head[0] - tail[0]))
