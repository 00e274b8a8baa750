"""A compartment diagram, drawn from a list of flows."""

from collections.abc import Iterable

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from helpers.plotting.canvas import COMPARTMENTS, INK, drawn

PLACES = {"S": (0, 0), "E": (2, 0), "I": (4, 0), "R": (6, 0), "L": (0, -1.7)}
MEANINGS = {
    "S": "susceptible",
    "L": "locked down",
    "E": "exposed",
    "I": "infectious",
    "R": "removed",
}
HALF = np.array([0.55, 0.36])  # of a box's width and height


@drawn
def compartments(flows: Iterable[tuple[str | None, str | None, str]]) -> Figure:
    """`flows` are (source, target, label); None is the world outside."""
    figure = Figure(figsize=(8.4, 3.5))
    axes = figure.subplots()
    width, height = 2 * HALF
    for name, (x, y) in PLACES.items():
        colour = COMPARTMENTS[name]
        corner = (x - HALF[0], y - HALF[1])
        rounded = "round,pad=0,rounding_size=0.1"
        axes.add_patch(
            FancyBboxPatch(corner, width, height, rounded, fc=f"{colour}26", ec=colour, lw=2)
        )
        axes.text(x, y + 0.08, name, ha="center", va="center", size=17, weight="bold")
        axes.text(x, y - 0.21, MEANINGS[name], ha="center", va="center", size=8.5)

    for source, target, label in flows:
        tail, head, beside = _arrow(source, target)
        name = f"{source or 'outside'} → {target or 'outside'}: {label}"
        axes.plot(*np.transpose([tail, head]), lw=0, label=name)
        arrow = {"arrowstyle": "-|>", "color": INK, "lw": 1.3, "mutation_scale": 14}
        axes.annotate("", tuple(head), tuple(tail), arrowprops=arrow)
        axes.text(*(tail + head) / 2 + beside, label, ha="center", va="center", size=12)  # type: ignore[call-arg]
    axes.set(xlim=(-1.6, 6.8), ylim=(-2.2, 1.15), aspect="equal")
    axes.axis("off")
    return figure


def _arrow(source: str | None, target: str | None) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Where an arrow starts and ends, and the offset of its label."""
    start, end = (np.array(PLACES.get(name or "", (0, 0)), float) for name in (source, target))
    if source is None:
        start = end - (2, 0)
    if target is None:
        end = start + ((0, 1.45) if start[1] == 0 else (2, 0))
    direction = np.sign(end - start)
    if direction[0]:
        beside, lane = np.array([0, 0.18]), np.zeros(2)
    else:  # upright arrows between two boxes keep to their own side
        beside = np.array([0.24 * direction[1], 0])
        lane = beside * 0.7 * (target is not None)
    return start + direction * HALF + lane, end - direction * HALF + lane, beside
