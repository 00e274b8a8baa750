"""Where a diagram's boxes, arrows and labels go, so that none lies over another. In inches."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import sympy as sp
from scipy.spatial.distance import cdist

from helpers.compartments.flows import Flow
from helpers.compartments.stages import background
from helpers.models.arrays import Floats

Ends = tuple[sp.Symbol | None, sp.Symbol | None]
Boxes = Mapping[sp.Symbol, Floats]  # their centres
ByArrow = dict[Ends, Floats]

ALONG = np.linspace(0, 1, 161)[:, None]  # where an arrow is looked at
BENDS = 0, 0.3, -0.3, 0.55, -0.55, 0.8, -0.8, 1.1, -1.1, 1.5, -1.5, 2, -2
OUTWARDS = (0, 1), (0, -1), (1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1), (-1, 0)  # by preference
LOOSE_END, LANE, ROOM = 0.62, 0.14, 0.07  # an arrow to outside; half a two-way road; any clearance


def cells(flows: Sequence[Flow], infected: Collection[sp.Symbol]) -> dict[sp.Symbol, Floats]:
    """A column and a row for each compartment. A row follows the course of an infection."""
    names = list(dict.fromkeys(X for flow in flows for X in flow[:2] if X))
    links, aside = [flow for flow in flows if all(flow[:2])], background(flows, infected)
    caught = [flow for flow in links if flow.rate.has(*set(names) - {flow.source})]
    others = (flow for flow in links if flow not in aside)
    onward = caught + sorted(others, key=lambda flow: flow.target not in infected)
    found: dict[sp.Symbol, Floats] = {}
    while left := [X for X in names if X not in found]:
        fed = {flow.target for flow in onward if flow.source in left}
        row, then = [], [flow.source for flow in caught] + [X for X in left if X not in fed] + left
        while then := [X for X in then if X in left and X not in row]:
            row.append(then[0])
            then = [flow.target for flow in onward if flow.source == row[-1]]
        # A new row goes below the others, unless another place is clearly better.
        below = min((int(y) for _, y in found.values()), default=1) - 1
        options = [
            (0.2 * (y != below), found | {X: np.array([x + i, y]) for i, X in enumerate(row)})
            for y, x in product(range(below, 2), range(len(found) + 1))
        ]
        found = min(options, key=lambda option: option[0] + _untidiness(option[1], links))[1]
    return found


def _untidiness(cells: Mapping[sp.Symbol, Floats], links: Sequence[Flow]) -> float:
    """The length of all the arrows, with more for those that run backwards or cross."""
    if len({tuple(cell) for cell in cells.values()}) < len(cells):
        return np.inf
    lines = [(cells[a], cells[b]) for a, b, _ in links if a in cells and b in cells]
    ends = np.reshape(lines, (-1, 2, 2)) @ [1, 1j]  # a tail and a head for each, as complex numbers
    along = ends[:, 1] - ends[:, 0]
    sides = ((ends[:, :, None] - ends[:, 0]) * along.conj()).imag
    parted = sides.prod(axis=1) < -1e-9  # whether each line's ends lie on both sides of another
    return float(np.sum(parted & parted.T) + sum((abs(along) + 0.3 * (along.real < 0)).tolist()))


def arranged(boxes: Boxes, half: Floats, sizes: ByArrow) -> tuple[ByArrow, ByArrow, int]:
    """Each arrow's points from tail to head, the centre of its label, and the number of clashes.

    Each arrow takes the straightest free route, and each label the nearest free place.
    `half` is half a box's width and height, and `sizes` has the same for each arrow's label.
    """
    arrows: ByArrow = {}
    labels: ByArrow = {}

    def length(ends: Ends) -> float:
        return float(np.hypot(*(boxes[ends[0]] - boxes[ends[1]]))) if all(ends) else np.inf

    def obstacles(points: Floats) -> float:
        through = sum(_inside(points, centre, half + ROOM / 2).any() for centre in boxes.values())
        gaps = (cdist(other, points[::2]).min(axis=0) for other in arrows.values())
        near = [np.sum(gap < 2 * ROOM) for gap in gaps]
        return float(10 * through + sum(1 + count / 10 for count in near if count))

    def covered(centre: Floats, size: Floats) -> int:
        others = [(box, half) for box in boxes.values()] + [(labels[e], sizes[e]) for e in labels]
        crossed = sum(_inside(points, centre, size + ROOM / 2).any() for points in arrows.values())
        return crossed + sum(_inside(at, centre, size + other + ROOM / 2) for at, other in others)

    def crowding(size: Floats, centre: Floats) -> tuple[int, int]:
        """A label that is close to a second arrow could be taken for that one's."""
        near = sum(_inside(points, centre, size + 2.5 * ROOM).any() for points in arrows.values())
        return covered(centre, size), max(near, 1)

    clashes = 0
    for ends in sorted(sizes, key=lambda ends: (length(ends), ends[0] is not None)):
        route = _best(_routes(ends, boxes, half, two_way=ends[::-1] in sizes), obstacles, 0)
        clashes += obstacles(route) >= 10
        arrows[ends] = route
    for ends, route in arrows.items():
        place = _best(_beside(route, sizes[ends]), partial(crowding, sizes[ends]), (0, 1))
        clashes += covered(place, sizes[ends])
        labels[ends] = place
    return arrows, labels, clashes


def _best(options: Iterator[Floats], flaws: Callable[[Floats], Any], none: Any) -> Floats:
    """The first option with the fewest flaws. The search ends at one that has `none`."""
    tried = []
    for option in options:
        tried.append((flaws(option), option))
        if tried[-1][0] == none:
            break
    return min(tried, key=lambda pair: pair[0])[1]


def _routes(ends: Ends, boxes: Boxes, half: Floats, *, two_way: bool) -> Iterator[Floats]:
    edge = half + 0.6 * ROOM
    if not all(ends):
        centre, entering = boxes[ends[0] or ends[1]], ends[0] is None
        directions = np.array([(-1, 0), *OUTWARDS] if entering else OUTWARDS)
        # An arrow that points at another box would seem to go there.
        taken = {tuple(np.sign(box - centre)) for box in boxes.values()}
        for direction in sorted(directions, key=lambda direction: tuple(direction) in taken):
            points = centre + direction * (edge + ALONG * LOOSE_END / np.hypot(*direction))
            yield points[::-1] if entering else points
        return
    start, end = boxes[ends[0]], boxes[ends[1]]
    left = _left_of(end - start)
    for bend in BENDS:
        points = start + ALONG * (end - start) - left * LANE * two_way
        points -= left * bend * 4 * ALONG * (1 - ALONG)
        yield points[~(_inside(points, start, edge) | _inside(points, end, edge))]


def _beside(route: Floats, size: Floats) -> Iterator[Floats]:
    """Places for a label, from the middle of its arrow outwards, above or to the right first."""
    for share in 0.5, 0.65, 0.35, 0.8, 0.2, 0.95, 0.05:
        i = int(share * (len(route) - 1))
        side = _left_of(route[i + 1] - route[i])
        side *= np.sign(side @ (0.1, 1))
        for sign in 1, -1:
            yield route[i] + sign * side * (np.abs(side) @ size + 1.3 * ROOM)
    yield route[-1] + np.sign(route[-1] - route[0]) * (size + ROOM)  # past a loose end


def _left_of(direction: Floats) -> Floats:
    return np.array([-direction[1], direction[0]]) / np.hypot(*direction)


def _inside(points: Floats, centre: Floats, half: Floats) -> Any:
    return (np.abs(points - centre) < half).all(axis=-1)
