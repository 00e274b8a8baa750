"""What only released copies of notebook 01 call."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from helpers.models.arrays import Floats
from helpers.paper.paper import Paper
from helpers.paper.text import about, say
from helpers.peak.figures import METHODS
from helpers.plotting import canvas


@canvas.drawn
def errors(populations: Floats, misses: Sequence[Floats]) -> Figure:
    figure, axes = canvas.panels()
    looks = [*METHODS.items(), ("with the constant", canvas.DASHES[2])][1:]
    colours = canvas.RED, canvas.ORANGE, canvas.BLUE
    for (method, dashes), miss, colour in zip(looks, misses, colours, strict=True):
        axes.plot(np.log(populations), np.abs(miss), color=colour, ls=dashes, label=method)
    if np.isfinite(misses).any():
        canvas.counted(axes, log=True)
    else:
        canvas.nothing_to_show(axes, "no epidemic, so no peak to approximate")
    canvas.finish(axes, "Error in the peak time", "ln N", "distance from integral (1) (days)")
    return figure


def show_errors(
    paper: Paper, r0: float, curves: tuple[Floats, Sequence[Floats]], times: Sequence[float]
) -> None:
    paper.figure(
        "peak_time_errors",
        errors(*curves),
        f"The error of each approximation against ln N, for R₀ = {about(r0)} and one first case, "
        "on a logarithmic scale.",
        "Three error curves against the logarithm of the population.",
    )
    exact, simple, two_term = times
    say(
        f"With the constant, the formula is off by **{about(abs(two_term - exact), 1)} days** in "
        f"this run. Without it, by {about(abs(simple - exact), 2)}."
        if exact
        else "With no rise there is no peak to approximate."
    )
    paper.keep(peak_time_two_term=two_term)
