"""Figures of the SIR paper."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from helpers.plotting import canvas
from helpers.plotting.canvas import COMPARTMENTS, INK, RED, counted, drawn, finish, mark

METHODS: dict[str, Any] = {
    "integral (1)": "-",
    "ln N / (a − b)": (0, (7, 3)),
    "Kermack–McKendrick": (0, (1.5, 1.5)),
    "with the constant": (0, (5, 1.5, 1, 1.5)),
}


@drawn
def epidemic(days: Any, state: Any, peak_day: float) -> Figure:
    figure, axes = canvas.panels()
    for name, meaning in {"S": "susceptible", "I": "infected", "R": "removed"}.items():
        axes.plot(days, getattr(state, name), color=COMPARTMENTS[name], label=f"{name}, {meaning}")
    mark(axes, f"peak, day {peak_day:.1f}", x=peak_day)
    counted(axes)
    finish(axes, "An SIR epidemic", "time t (days)", "persons", "center left")
    return figure


@drawn
def bell_curves(curves: Mapping[float, Sequence[Any]]) -> Figure:
    """`curves` maps each of two R0 to its days, the SIR model's I/N and the bell curve's."""
    figure, row = canvas.panels(2)
    for axes, letter, (r0, (days, exact, bell)) in zip(row, "ab", curves.items(), strict=True):
        axes.plot(days, 100 * exact, color=RED, label="SIR model")
        axes.plot(days, 100 * bell, color=INK, ls=METHODS["Kermack–McKendrick"], label="curve (2)")
        finish(axes, f"{letter}) R₀ = {r0:g}", "time t (days)", "infected (%)", "upper left")
    return figure


@drawn
def peak_times(populations: Any, curves: Mapping[float, Sequence[Any]]) -> Figure:
    """`curves` maps each R0 to the integral and its two approximations."""
    figure, axes = canvas.panels()
    x = np.log(populations)
    for (r0, times), colour in zip(curves.items(), [RED, canvas.BLUE, canvas.GREEN], strict=True):
        for (method, dashes), days in zip(METHODS.items(), times, strict=False):
            axes.plot(x, days, color=colour, ls=dashes, lw=1.5, label=f"R₀ = {r0:g}: {method}")
        axes.text(x[-1] + 0.2, times[0][-1], f"R₀ = {r0:g}", color=colour, va="center")
    axes.set_xlim(right=x[-1] + 2)
    finish(axes, "The peak comes later in a larger population", "ln N", "peak time T (days)", None)
    axes.legend(
        [Line2D([], [], color=INK, ls=dashes) for dashes in [*METHODS.values()][:3]], [*METHODS][:3]
    )
    return figure


@drawn
def errors(populations: Any, misses: Sequence[Any]) -> Figure:
    """`misses` are the errors of the three approximations, in the order of `METHODS`."""
    figure, axes = canvas.panels()
    for (method, dashes), miss, colour in zip(
        [*METHODS.items()][1:], misses, [RED, canvas.ORANGE, canvas.BLUE], strict=True
    ):
        axes.plot(np.log(populations), np.abs(miss), color=colour, ls=dashes, label=method)
    if np.isfinite(misses).any():
        counted(axes, log=True)
    else:
        canvas.nothing_to_show(axes, "no epidemic, so no peak to approximate")
    finish(axes, "Error in the peak time", "ln N", "distance from integral (1) (days)")
    return figure


@drawn
def shifts(r0s: Any, constant: Any, luck: Any) -> Figure:
    figure, axes = canvas.panels()
    axes.axhline(0, color=INK, lw=0.8)
    axes.plot(r0s, constant, color=canvas.BLUE, label="the missing constant")
    axes.plot(r0s, luck, color=RED, ls=canvas.DASHES[1], label="the mean effect of luck")
    finish(axes, "Two corrections to ln N / (a − b)", "R₀", "shift of the peak (days)")
    return figure


@drawn
def chance(days: Any, paths: Sequence[Any], smooth: Any, peak_days: Any, peak: float) -> Figure:
    figure, (left, right) = canvas.panels(2)
    for i, infected in enumerate(paths):
        left.step(
            days, infected, where="post", color=RED, lw=0.7, alpha=0.55, label=f"_run {i + 1}"
        )
    left.plot([], [], color=RED, lw=0.7, label="random runs")
    left.plot(days, smooth, color=INK, label="differential equations")
    counted(left)
    left.set_ylim(top=1.25 * left.get_ylim()[1])
    finish(left, "a) Same rates, different luck", "time t (days)", "infected persons", "upper left")
    if len(peak_days):
        runs, edges = np.histogram(peak_days, bins=20)
        right.stairs(runs, edges, fill=True, color=RED, alpha=0.25)
        right.step(edges, [*runs, 0], where="post", color=RED, lw=1, label="_runs")
        mark(right, "integral (1)", x=peak)
        right.set_ylim(0, 1.12 * runs.max())
    else:
        canvas.nothing_to_show(right, "no run took off")
    finish(right, "b) Runs that took off", "day of the peak", "number of runs")
    return figure
