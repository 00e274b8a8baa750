"""The brief's charts. Each is narrow enough for a phone, and both fit across a sheet."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, DateFormatter
from matplotlib.figure import Figure

from helpers.brief.brief import Brief
from helpers.plotting import canvas
from helpers.plotting.canvas import BLUE, GREY, INK, ORANGE, drawn
from helpers.trend.result import fitted_reproduction

SIZE = 4.3, 3.2  # inches
HEADROOM = 1.5  # times the highest count
DAY = pd.Timedelta(days=1)
Charts = dict[str, tuple[Figure, str]]  # by name, each with its description


def charts(brief: Brief) -> Charts:
    curves = "the fitted curve and its forecast" if brief.answers else "the fitted curve"
    found = {"cases": (_cases(brief), f"New {brief.counted} by date, with {curves}.")}
    estimated = fitted_reproduction(brief.trend).estimate.notna().any()
    if brief.answers and brief.knows_generation_time and estimated:
        found["reproduction"] = _reproduction(brief), "The reproduction number ℛ by date."
    return found


@drawn
def _cases(brief: Brief) -> Figure:
    figure = Figure(figsize=SIZE)
    axes, trend, last_fitted = figure.subplots(), brief.trend, brief.figures.last_fitted
    curve = trend.new_cases[: None if brief.answers else trend.last_report]
    rows = brief.figures.reports
    rows = rows[rows["last"].between(curve.index[0], curve.index[-1]) & (rows.cases >= 0)]
    unit, days = ("week", 7) if rows.days.median() >= 7 else ("day", 1)
    rows, curve = rows.assign(height=days * rows.cases / rows.days), days * curve
    later = rows["last"] > trend.last_report
    incomplete = (rows["last"] > last_fitted) & ~later
    _bars(axes, rows[~later & ~incomplete], "counted", "#c4c4c4")
    _bars(axes, rows[incomplete], "incomplete", ORANGE)
    if later.any():
        middles = rows["last"] - (rows.days - 1) * DAY / 2
        axes.plot(middles[later], rows.height[later], ".", color=INK, label="counted since")

    _band(axes, curve if brief.answers else curve[:last_fitted])
    axes.plot(curve.estimate[:last_fitted], color=BLUE, label="fit")
    if brief.answers:
        axes.plot(curve.estimate[last_fitted:], color=BLUE, ls=canvas.DASHES[3], label="forecast")
    # The counts set the scale. The forecast may leave the top, so that it does not flatten them.
    busiest = max(*rows.height, 1)
    axes.set_ylim(0, np.clip(1.05 * curve.high.max(), 1.05 * busiest, HEADROOM * busiest))
    canvas.counted(axes)
    without_forecast = ", by the first answer" if brief.question else ""
    title = ", and the forecast" if brief.answers else without_forecast
    _finish(axes, f"New {brief.counted}{title}", f"new {brief.counted} per {unit}")
    axes.figure.legend(loc="outside lower center", ncols=3, fontsize=9, columnspacing=1.2)
    return figure


@drawn
def _reproduction(brief: Brief) -> Figure:
    figure = Figure(figsize=SIZE)
    axes, table = figure.subplots(), fitted_reproduction(brief.trend)
    _band(axes, table, "90% interval")
    axes.plot(table.estimate, color=BLUE, label="estimate")
    axes.axhline(1, color=GREY, lw=1, zorder=1.5)
    axes.set_ylim(0, 1.1 * max(min(table.high.max(), 2 * table.estimate.max()), 1.2))
    _finish(axes, "ℛ: above 1, cases grow", "reproduction number ℛ")
    axes.figure.legend(loc="outside lower center", ncols=2, fontsize=9)
    return figure


def _bars(axes: Axes, rows: pd.DataFrame, label: str, colour: str) -> None:
    """A report is as wide as the days that it covers, so that its area is its cases."""
    if len(rows):
        margin = DAY * np.where(rows.days > 1, 0.2, 0.5)  # so that equal weeks stand apart
        edges = np.column_stack([rows["first"] - margin, rows["last"] + margin]).repeat(2, axis=1)
        heights = np.outer(rows.height, [0, 1, 1, 0])
        axes.fill_between(edges.ravel(), heights.ravel(), color=colour, lw=0, label=label)
        axes.plot(rows["last"], rows.height, lw=0, label=f"_{label}")  # for the figure's CSV


def _band(axes: Axes, table: pd.DataFrame, label: str = "_90% interval") -> None:
    canvas.band(axes, table.index, [table.low, table.high], BLUE, label)


def _finish(axes: Axes, title: str, quantity: str) -> None:
    axes.margins(x=0.01)
    axes.xaxis.set_major_locator(AutoDateLocator(minticks=3, maxticks=5))
    axes.xaxis.set_major_formatter(DateFormatter("%d %b"))
    canvas.finish(axes, title, "", quantity, None)
