"""The runs of a sweep, side by side."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from helpers.models.arrays import Floats
from helpers.plotting import canvas
from helpers.plotting.canvas import BLUE, drawn

Columns = Mapping[str, Any]  # an entry per run under each name
MOST_LABELS, MOST_IN_LEGEND = 80, 8


@drawn
def runs(settings: Columns, values: Columns) -> Figure:
    """Curves against a numeric parameter if the runs form any, and otherwise a row per run."""
    varied = {name: column for name, column in settings.items() if len(set(map(str, column))) > 1}
    results = {key: np.array(column, float) for key, column in values.items()}
    size = len(next(iter(results.values())))
    numeric = [name for name in varied if all(isinstance(x, int | float) for x in varied[name])]
    for name in sorted(numeric, key=lambda name: -len(set(varied[name]))):
        groups = _labels({other: varied[other] for other in varied if other != name}, size)
        if len(set(groups)) <= size / 2:
            return _curves(name, np.array(varied[name]), groups, results)
    # One column of distinct names, such as the region, is label enough.
    naming = [n for n in varied if n not in numeric and len(set(map(str, varied[n]))) == size]
    labels = [str(x)[:60] for x in varied[naming[0]]] if naming else _labels(varied, size)
    return _rows(labels, results)


def _labels(columns: Columns, size: int) -> list[str]:
    def entry(name: str, value: Any) -> str:
        return f"{name} {value:g}" if isinstance(value, float) else f"{name} {value}"

    return [", ".join(entry(n, c[i]) for n, c in columns.items())[:60] for i in range(size)]


def _curves(name: str, x: Floats, groups: Sequence[str], results: Columns) -> Figure:
    members = defaultdict(list)
    for i in np.argsort(x):
        members[groups[i]].append(i)
    figure = Figure(figsize=(9.2, 4))
    row = figure.subplots(1, len(results), squeeze=False)[0]
    for axes, (key, y) in zip(row, results.items(), strict=True):
        for i, (label, which) in enumerate(members.items()):
            axes.plot(x[which], np.take(y, which), marker="o", lw=1, label=label, **canvas.nth(i))
        if x.min() > 0 and x.max() >= 100 * x.min():
            axes.set_xscale("log")
        canvas.counted(axes, "x")
        canvas.finish(axes, key, name, "", legend=None)
        if not np.isfinite(y).any():
            canvas.nothing_to_show(axes, "no values")
    if 1 < len(members) <= MOST_IN_LEGEND:
        figure.legend(*row[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def _rows(labels: Sequence[str], results: Columns) -> Figure:
    figure = Figure(figsize=(9.2, 1.6 + 0.22 * min(len(labels), MOST_LABELS)))
    row = figure.subplots(1, len(results), sharey=True, squeeze=False)[0]
    positions = np.arange(1, len(labels) + 1)
    for axes, (key, x) in zip(row, results.items(), strict=True):
        axes.plot(x, positions, "o", color=BLUE)
        axes.set_title(key)
        known = x[np.isfinite(x)]
        wide = len(known) and known.min() > 0 and known.max() >= 1000 * known.min()
        canvas.counted(axes, "x", log=bool(wide))
        axes.locator_params(axis="x", **{"numticks" if wide else "nbins": 4})
        if not np.isfinite(x).any():
            axes.text(0.5, 0.5, "no values", transform=axes.transAxes, ha="center")
    if len(labels) <= MOST_LABELS:
        row[0].set_yticks(positions, labels)
    else:
        row[0].set_ylabel("finished runs, in the order of summary.csv")
    row[0].set_ylim(len(labels) + 0.7, 0.3)
    return figure
