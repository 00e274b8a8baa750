"""What all figures share: the style sheet, the palette, and a few kinds of axis and mark."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial, wraps
from pathlib import Path
from typing import Any, ParamSpec, cast

import matplotlib as mpl
import numpy as np
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart
BLUE, ORANGE, RED, GREEN, PURPLE, SKY = (
    "#0072B2", "#E69F00", "#D55E00", "#009E73", "#CC79A7", "#56B4E9"
)  # fmt: skip
INK, GREY = "#222222", "#8a8a8a"
COMPARTMENTS = {"S": BLUE, "L": SKY, "E": PURPLE, "I": RED, "R": GREEN}
SERIES = [RED, ORANGE, BLUE, PURPLE, GREEN, SKY]
DASHES: list[Any] = ["-", (0, (6, 2)), (0, (5, 1.5, 1, 1.5)), (0, (1.5, 1.5))]
CIRCLES: dict[str, Any] = {"ls": "", "marker": "o", "mfc": "white", "color": INK, "zorder": 3}
STYLE = mpl.rc_params_from_file(
    Path(__file__).with_name("style.mplstyle"), use_default_template=False
)

Arguments = ParamSpec("Arguments")
drawing = True  # off in the processes of a sweep that wants only values


@contextmanager
def styled() -> Iterator[None]:
    """Apply the style sheet, to a block or a function, and leave the user's own settings alone."""
    with mpl.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a region's name in another script
        yield


def drawn(function: Callable[Arguments, Figure]) -> Callable[Arguments, Figure]:
    """For a function that makes a figure: style it, and put it off while `drawing` is off."""

    @wraps(function)
    def draw(*arguments: Arguments.args, **options: Arguments.kwargs) -> Figure:
        call = partial(styled()(function), *arguments, **options)
        return call() if drawing else cast(Figure, _Undrawn(call))

    return draw


class _Undrawn:
    """Stands for a figure, which is drawn after all if a user's own code looks at it."""

    def __init__(self, draw: Callable[[], Figure]) -> None:
        self._draw = draw

    @cached_property
    def _figure(self) -> Figure:
        return self._draw()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._figure, name)


def panels(columns: int = 1) -> tuple[Figure, Any]:
    figure = Figure(figsize=(7.2, 4.2) if columns == 1 else (9.2, 3.7))
    return figure, figure.subplots(1, columns)


def finish(axes: Axes, title: str, x: str, y: str, legend: Any = "best") -> None:
    axes.set(title=title, xlabel=x, ylabel=y)
    if legend and axes.get_legend_handles_labels()[0]:
        axes.legend(loc=legend)


def nth(i: int) -> dict[str, Any]:
    """The look of the i-th of several lines, which differ in dashes as well as colour."""
    return {"color": SERIES[i % len(SERIES)], "ls": DASHES[i % len(DASHES)]}


def counted(axes: Axes, which: str = "y", *, log: bool = False) -> None:
    """Write large numbers as 5,000 and 20 M."""
    axis = getattr(axes, f"{which}axis")
    if log:
        getattr(axes, f"set_{which}scale")("log", nonpositive="mask")
        axis.set_minor_locator(ticker.NullLocator())
    axis.set_major_formatter(lambda n, _: f"{n / 1e6:,.10g} M" if n >= 1e6 else f"{n:,.6g}")


def dated(axes: Axes) -> None:
    locator = dates.AutoDateLocator(minticks=3, maxticks=7, interval_multiples=False)
    first, last = axes.get_xlim()
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(dates.DateFormatter("%d %b" if last - first < 300 else "%b %Y"))


def mark(axes: Axes, text: str, *, x: Any = None, y: Any = None) -> None:
    """A labelled reference line, upright at `x` or level at `y`."""
    line: dict[str, Any] = {"color": GREY, "lw": 0.9, "ls": (0, (2, 2)), "zorder": 1.5}
    note: dict[str, Any] = {"textcoords": "offset points", "color": "#555555", "fontsize": 9}
    if x is not None:
        axes.axvline(x, **line)
        axes.annotate(text, (x, 1), (3, -2), xycoords=("data", "axes fraction"), va="top", **note)
    else:
        axes.axhline(y, **line)
        axes.annotate(text, (1, y), (-2, 3), xycoords=("axes fraction", "data"), ha="right", **note)


def band(axes: Axes, x: ArrayLike, curves: ArrayLike, colour: str, label: str) -> None:
    """The range of `curves`, a row each. Its edges are lines, so they reach the figure's CSV."""
    x, low, high = np.asarray(x), np.min(curves, axis=0), np.max(curves, axis=0)
    axes.fill_between(x, low, high, color=colour, alpha=0.22, lw=0, label=label)
    axes.plot(x, low, color=colour, lw=0.6, label=f"_{label}, lowest")
    axes.plot(x, high, color=colour, lw=0.6, label=f"_{label}, highest")


def nothing_to_show(axes: Axes, reason: str) -> None:
    axes.text(0.5, 0.5, reason, transform=axes.transAxes, ha="center", color=GREY)
    axes.set(xticks=[], yticks=[])
