"""A figure's CSV: all that has a label, read from the figure so that the two cannot disagree."""

import csv
import io
from collections.abc import Iterator
from itertools import compress, count, product
from numbers import Real
from string import ascii_lowercase
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.category import StrCategoryConverter
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.colors import to_hex
from matplotlib.container import BarContainer, ErrorbarContainer, StemContainer
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon, Rectangle, StepPatch

from helpers.plotting.export import as_text

Points = dict[str, tuple[Any, Any]]  # x and y, by what to add to the label
UNLABELLED = "_child", "_container", "_nolegend_"  # how Matplotlib names what has no label
EDGES = {"y": (", lowest", ", highest"), "x": (", leftmost", ", rightmost")}


def table(figure: Figure) -> tuple[bytes, list[str]]:
    """The CSV, and the labels of what is plotted but not in it."""
    stream, written, left_out, legends = io.StringIO(), set[str](), [], []
    rows = csv.writer(stream, lineterminator="\n")
    rows.writerow(["panel", "series", "x", "y"])
    for panel, axes in _lettered(figure):
        for label, thing in _plotted(axes):
            if not label or label.startswith(UNLABELLED):
                legends += [axes.get_legend(), *figure.legends]  # which may still name it
            elif (points := _points(thing, axes)) is None:
                left_out.append(label)
            else:
                rows.writerows((panel, *row) for row in _rows(label.lstrip("_"), points))
                written.update(_bare(label) for xs, _ in points.values() if np.size(xs))
    named = (text.get_text() for legend in legends if legend for text in legend.get_texts())
    left_out += [name for name in named if name not in written]
    return stream.getvalue().encode(errors="replace"), list(dict.fromkeys(left_out))


def panels(figure: Figure) -> dict[str, dict[str, Any]]:
    """What it takes to draw the CSV again: each panel's axes, and its curves and dots by colour.

    An axis is its label, its scale (such as "log" or "date") and its two limits.
    """

    def described(axis: Any) -> list[Any]:
        kind = type(converter := _converter(axis)).__name__
        scale = axis.get_scale() if converter is None else "date" if "Date" in kind else "other"
        return [axis.get_label_text(), scale, *map(float, axis.get_view_interval())]

    found = {}
    for panel, axes in _lettered(figure):
        looks: dict[str, dict[str, str]] = {"curves": {}, "dots": {}}
        for label, thing in _plotted(axes):
            if not label or label.startswith(UNLABELLED) or label.endswith(EDGES["y"]):
                continue
            name = as_text(label.lstrip("_"))
            if isinstance(thing, Line2D) and thing.get_transform() is axes.transData:
                kind = "dots" if thing.get_linestyle() == "None" else "curves"
                looks[kind][name] = to_hex(thing.get_color())
            elif isinstance(thing, PathCollection):
                colours: Any = thing.get_facecolor()
                looks["dots"][name] = to_hex(colours[0] if len(colours) else "black")
        if any(looks.values()) and axes.name == "rectilinear":
            title = axes.get_title("left") or axes.get_title()
            found[panel] = {"title": title, "x": described(axes.xaxis), "y": described(axes.yaxis)}
            found[panel] |= looks
    return found


def _lettered(figure: Figure) -> Iterator[tuple[str, Any]]:
    every = [*figure.axes, *(inset for axes in figure.axes for inset in axes.child_axes)]
    letters = ("".join(word) for n in count(1) for word in product(ascii_lowercase, repeat=n))
    return zip(letters, every, strict=False)


def _rows(label: str, points: Points) -> Iterator[tuple[str, str, str]]:
    for end, (xs, ys) in points.items():
        for x, y in zip(np.ravel(xs), np.ravel(ys), strict=True):
            if not (_is_missing(x) or _is_missing(y)):
                yield as_text(label + end), _cell(x), _cell(y)


def _plotted(axes: Axes) -> Iterator[tuple[str, Any]]:
    """Each thing that is drawn, with its label. The bars of one call are one thing."""
    grouped = {id(part) for group in axes.containers for part in group.get_children()}
    parts = *axes.lines, *axes.collections, *axes.patches, *axes.images
    things: list[tuple[str, Any]] = [
        (str(part.get_label()), part) for part in parts if id(part) not in grouped
    ]
    things += [(_label(group), group) for group in axes.containers]
    # A line labelled "_cases", or "_cases, lowest", gives the numbers of a shape labelled "cases".
    spoken_for = {
        _bare(label)
        for label, thing in things
        if isinstance(thing, Line2D) and label.startswith("_")
    }
    for label, thing in things:
        if isinstance(thing, Line2D) or _bare(label) not in spoken_for:
            yield label, thing


def _bare(label: str) -> str:
    return label.lstrip("_").removesuffix(EDGES["y"][0])


def _label(group: Any) -> str:
    """`hist` puts its label on the first bar, and `bar` puts a list of labels on one bar each."""
    labels = (str(each.get_label()) for each in (group, *group.get_children()))
    return "; ".join(label for label in labels if label and not label.startswith(UNLABELLED))


def _points(thing: Any, axes: Axes) -> Points | None:
    """None for what is no list of points, such as an image."""
    if axes.name == "3d":
        return None
    if isinstance(thing, StemContainer):
        thing = thing.markerline
    if isinstance(thing, Line2D):
        return {"": (thing.get_xdata(), thing.get_ydata())}
    if (found := _coordinates(thing)) is None:
        return None
    return {end: (_shown(x, axes.xaxis), _shown(y, axes.yaxis)) for end, (x, y) in found.items()}


def _coordinates(thing: Any) -> Points | None:
    if isinstance(thing, BarContainer):
        boxes = np.reshape([bar.get_bbox().bounds for bar in thing], (-1, 4))
        left, bottom, width, height = boxes.T
        lying = thing.orientation == "horizontal"
        return {"": (width, bottom + height / 2) if lying else (left + width / 2, height)}
    if isinstance(thing, ErrorbarContainer):
        return _error_bars(thing)
    if isinstance(thing, PolyCollection):
        return _band(thing)
    if isinstance(thing, StepPatch):
        heights, edges, _ = thing.get_data()
        steps = (edges[:-1] + edges[1:]) / 2, heights
        return {"": steps if thing.orientation == "vertical" else steps[::-1]}
    if isinstance(thing, PathCollection):
        corners = np.ma.filled(thing.get_offsets(), np.nan)
    elif isinstance(thing, LineCollection):
        corners = np.concatenate([np.empty((0, 2)), *thing.get_segments()])
    elif isinstance(thing, Polygon):
        corners = thing.get_xy()
    elif isinstance(thing, Rectangle):  # a span is, like a reference line, from 0 to 1 across
        corners = thing.get_bbox().get_points()
    else:
        return None
    return {"": (corners[:, 0], corners[:, 1])}


def _error_bars(bars: ErrorbarContainer) -> Points:
    line, _, whiskers = bars.lines
    found: Points = {} if line is None else {"": tuple(np.transpose(line.get_xydata()))}
    directions = compress("xy", (bars.has_xerr, bars.has_yerr))
    for direction, drawn in zip(directions, whiskers, strict=True):
        ends = np.reshape([s for s in drawn.get_segments() if len(s) == 2], (-1, 2, 2))
        found |= {name: tuple(ends[:, i].T) for i, name in enumerate(EDGES[direction])}
    return found


def _band(band: Any) -> Points | None:
    """Each piece of its outline runs out along one edge, and back along the other."""
    edges = [np.empty((2, 0, 2))]
    for outline in (np.asarray(path.vertices) for path in band.get_paths()):
        n, even = divmod(len(outline) - 3, 2)
        if even or n < 1:
            return None
        edges.append(np.array([outline[1 : n + 1], outline[2 * n + 1 : n + 1 : -1]]))
    both = np.concatenate(edges, axis=1)
    along_x, along_y = (both[0] == both[1]).all(axis=0)
    if not (along_x or along_y):  # some other shape
        return None
    across = int(along_x)
    both[..., across] = np.sort(both[..., across], axis=0)
    return {name: tuple(edge.T) for name, edge in zip(EDGES["xy"[across]], both, strict=True)}


def _converter(axis: Any) -> Any:
    # The browser's Matplotlib is older, and has only the attribute.
    return axis.get_converter() if hasattr(axis, "get_converter") else axis.converter


def _shown(positions: Any, axis: Any) -> Any:
    """Positions along an axis, as the dates or the categories that it shows."""
    converter = _converter(axis)
    if isinstance(converter, StrCategoryConverter):
        names = [label.get_text() for label in axis.get_majorticklabels()]
        return [names[round(x)] if 0 <= x + 0.5 < len(names) else np.nan for x in positions]
    if "Date" in type(converter).__name__:
        days = pd.to_timedelta(positions, "D").round("s")
        return (pd.Timestamp(dates.get_epoch()) + days).to_numpy()
    return positions


def _is_missing(value: Any) -> bool:
    return value is None or value is np.ma.masked or value is pd.NA or bool(value != value)


def _cell(value: Any) -> str:
    if isinstance(value, np.datetime64):
        return str(value.astype("datetime64[D]"))
    return f"{value:.7g}" if isinstance(value, Real) else as_text(str(value))
