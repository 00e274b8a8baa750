"""A compartment diagram, drawn from a list of flows."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
import sympy as sp
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from helpers.compartments import layout
from helpers.compartments.flows import Flow
from helpers.compartments.formulas import latex, plain
from helpers.errors import InputError
from helpers.models.arrays import Floats
from helpers.plotting.canvas import COMPARTMENTS, GREY, INK, drawn

NAME, LABEL = 18, 13  # points
WIDEST = 1.5  # inches: a longer rate is written out under the diagram
MOST_BOXES, MOST_ARROWS = 60, 70  # more can neither be read nor laid out in a few seconds
LINE, MARGIN = 0.32, 0.12  # inches


@drawn
def diagram(
    flows: Sequence[Flow], infected: Collection[sp.Symbol], meanings: Mapping[str, str]
) -> Figure:
    """`meanings` has a word to write under the name of any compartment."""
    rates: dict[layout.Ends, sp.Expr] = {}
    for source, target, rate in flows:
        rates[source, target] = rates.get((source, target), 0) + rate
    if len({X for ends in rates for X in ends if X}) > MOST_BOXES or len(rates) > MOST_ARROWS:
        raise InputError(
            f"a diagram holds at most {MOST_BOXES} compartments and {MOST_ARROWS} arrows; draw "
            "the model without its stages, or with fewer groups"
        )
    labels = {ends: _tex(rate) for ends, rate in rates.items()}
    key: list[str] = []
    for ends, label in labels.items():
        if 2 * _half_size(label)[0] > WIDEST:
            labels[ends] = f"({len(key) + 1})"
            key.append(rf"{labels[ends]}\quad {label}")

    cells = layout.cells(flows, infected)
    half = np.array([max(0.5, *(_half_size(_tex(X), NAME)[0] + MARGIN for X in cells)), 0.33])
    sizes = {ends: _half_size(label) for ends, label in labels.items()}
    widest = max((size[0] for ends, size in sizes.items() if all(ends)), default=0)
    pitch = 2 * half + (max(0.8, 2 * widest + 0.25), 0.95)
    for stretch in 1, 1.25, 1.6, 2, 2.5:
        boxes = {X: cell * pitch * stretch for X, cell in cells.items()}
        arrows, places, clashes = layout.arranged(boxes, half, sizes)
        if not clashes:
            break

    corners = [centre + side * half for centre in boxes.values() for side in (-1, 1)]
    corners += [centre + side * sizes[ends] for ends, centre in places.items() for side in (-1, 1)]
    points = np.vstack([*corners, *arrows.values()])
    low, high = points.min(axis=0) - MARGIN, points.max(axis=0) + MARGIN
    high[0] = max([high[0], *(low[0] + 2 * _half_size(line)[0] + 2 * MARGIN for line in key)])
    low[1] -= LINE * len(key) + MARGIN * bool(key)
    figure = Figure(figsize=tuple(high - low))
    figure.set_layout_engine("none")
    axes = figure.add_axes((0, 0, 1, 1), xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    axes.axis("off")

    def write(x: float, y: float, tex: str, size: float = LABEL, ha: str = "center") -> None:
        axes.text(x, y, f"${tex}$", size=size, ha=ha, va="center", parse_math=True)

    for X, (x, y) in boxes.items():
        colour, meaning = COMPARTMENTS.get(X.name[0], GREY), meanings.get(X.name, "")
        box = FancyBboxPatch((x - half[0], y - half[1]), *2 * half, fc=f"{colour}26", ec=colour)
        axes.add_patch(box).set(boxstyle="round,pad=0,rounding_size=0.09", lw=2)
        write(x, y + 0.06 * bool(meaning), _tex(X), NAME)
        axes.text(x, y - 0.2, meaning, ha="center", va="center", size=9)
    for ends, route in arrows.items():
        tail, middle, head = route[0], (route + route[::-1])[len(route) // 2] / 2, route[-1]
        control = 2 * middle - (tail + head) / 2
        curve = Path([tail, control, head], [Path.MOVETO, Path.CURVE3, Path.CURVE3])
        axes.add_patch(FancyArrowPatch(path=curve, arrowstyle="-|>", mutation_scale=14, color=INK))
        write(places[ends][0], places[ends][1], labels[ends])
        name = f"{ends[0] or 'outside'} → {ends[1] or 'outside'}: {plain(rates[ends])}"
        axes.plot(*np.transpose([tail, head]), lw=0, label=name)  # for the figure's CSV
    for i, line in enumerate(reversed(key)):
        write(low[0] + MARGIN, low[1] + LINE * (i + 0.7), line, ha="left")
    return figure


def _tex(rate: sp.Expr) -> str:
    """On one line, where a stacked fraction would be too small to read."""
    top, bottom = sp.fraction(rate)
    if bottom == 1:
        return latex(rate)
    above = f"({latex(top)})" if top.is_Add else latex(top)
    below = latex(bottom) if bottom.is_Atom else f"({latex(bottom)})"
    return f"{above}/{below}"


def _half_size(tex: str, points: float = LABEL) -> Floats:
    font = FontProperties(size=points)
    width, height, _ = text_to_path.get_text_width_height_descent(f"${tex}$", font, True)
    return np.array([1.05 * width, max(height, 1.2 * points)]) / 144  # as rendering may round up
