"""A plot whose axes stay put while a slider moves its lines."""

import io
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from itertools import cycle, product
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.image import imsave
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from helpers.models.arrays import Floats
from helpers.plotting.canvas import (
    CIRCLES,
    COMPARTMENTS,
    DASHES,
    GREY,
    SERIES,
    counted,
    finish,
    panels,
    styled,
)

DPI = 115
LINES: dict[str, dict[str, Any]] = {
    **{name: {"color": colour} for name, colour in COMPARTMENTS.items()},
    **{
        f"other {i}": {"color": colour, "ls": dashes}
        for i, (dashes, colour) in enumerate(product(DASHES[:2], SERIES))
    },
    "data": CIRCLES,
    "guide": {"color": GREY, "ls": (0, (4, 2)), "lw": 1.2},
    "point": {**CIRCLES, "mfc": CIRCLES["color"], "ms": 7},
}
BANDS = {f"{name} band": colour for name, colour in COMPARTMENTS.items()}

Series = tuple[ArrayLike, ...]  # (x, y), or (x, low, high) for a band


class Axis(NamedTuple):
    label: str
    low: float
    high: float
    log: bool = False
    day_zero: date | None = None  # if given, the values are days, and are labelled with dates


def looks_of(compartments: Sequence[str]) -> dict[str, str]:
    """S, E, I and R keep their colours. The others take those that are left, and then dashes."""
    taken = [{"color": COMPARTMENTS.get(name), "ls": "-"} for name in compartments]
    free = cycle(look for look in LINES if look.startswith("other") and LINES[look] not in taken)
    return {name: name if name in COMPARTMENTS else next(free) for name in compartments}


def outline(x: ArrayLike, low: ArrayLike, high: ArrayLike) -> Floats:
    """The corners of a band, a row each."""
    known = np.isfinite(np.add(low, high))
    x, low, high = (np.asarray(values, float)[known] for values in (x, low, high))
    return np.column_stack([np.append(x, x[::-1]), np.append(low, high[::-1])])


class LivePlot:
    """`lines` maps each label to a key of `LINES` or `BANDS`."""

    @styled()
    def __init__(self, lines: Mapping[str, str], x: Axis, y: Axis) -> None:
        self._figure, self.axes = panels()
        self._artists = [self._artist(label, look) for label, look in lines.items()]
        counted(self.axes, log=y.log)
        self.axes.set(xlim=(x.low, x.high), ylim=(y.low, y.high))
        if x.log:
            counted(self.axes, "x", log=True)
        if zero := x.day_zero:
            self.axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
            self.axes.xaxis.set_major_formatter(lambda day, _: f"{zero + timedelta(day):%d %b}")
        finish(self.axes, "", x.label, y.label, legend=None)
        self._title = self.axes.set_title("Ag")  # a stand-in, to keep the room for one
        rows = -(-len(lines) // 4)
        self._figure.legend(loc="outside lower center", ncols=-(-len(lines) // rows))

        # Axes and labels take most of the drawing time, so they are drawn once and kept.
        self._figure.set_dpi(DPI)
        self._canvas = FigureCanvasAgg(self._figure)
        self._figure.draw_without_rendering()
        self._figure.set_layout_engine("none")
        self._title.set_text("")
        self._canvas.draw()
        self._background = self._canvas.copy_from_bbox(self._figure.bbox)

    def _artist(self, label: str, look: str) -> Any:
        if look in BANDS:
            band = Polygon(np.empty((0, 2)), color=BANDS[look], alpha=0.22, lw=0, label=label)
            return self.axes.add_patch(band)
        return self.axes.plot([], [], label=label, **LINES[look])[0]

    @styled()
    def png(self, title: str, *series: Series) -> bytes:
        self._canvas.restore_region(self._background)
        for artist, values in zip(self._artists, series, strict=True):
            if isinstance(artist, Polygon):
                corners = outline(*values)
                corners[:, 1] = np.maximum(corners[:, 1], self.axes.get_ylim()[0])  # log of 0
                artist.set_xy(corners)
            else:
                artist.set_data(*values)
            self.axes.draw_artist(artist)
        self._title.set_text(title)
        self.axes.draw_artist(self._title)
        stream = io.BytesIO()
        quickly = {"compress_level": 2}
        imsave(stream, self._canvas.buffer_rgba(), metadata={"Software": ""}, pil_kwargs=quickly)
        return stream.getvalue()
