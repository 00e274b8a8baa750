"""The time and the height of an epidemic's peak."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from helpers.paper.paper import Paper
from helpers.paper.text import about, say, table
from helpers.peak import figures


def show_epidemic(paper: Paper, days: Any, state: Any, r0: float, T: float) -> None:
    p = paper.parameters
    paper.figure(
        "figure_1",
        figures.epidemic(days, state, T),
        f"A simulation of the SIR model with N = {about(p.population)}, I(0) = "
        f"{about(p.initial_infected, 6)}, a = {p.contact_rate:g} and b = {p.removal_rate:g} a day.",
        "Susceptible, infected and removed persons against time, with the peak marked.",
    )
    say(
        f"With **R₀ = {about(r0)}**, the number infected",
        f"peaks on **day {T:.1f}**." if T else "never rises, so the peak is on day 0.",
    )


def show_estimates(paper: Paper, estimates: Mapping[str, float]) -> None:
    rows = ([name, about(day, 4)] for name, day in estimates.items())
    say(table(["Method", "Peak time (days)"], rows))
    p = paper.parameters
    if p.initial_infected != 1:
        say(f"In these formulas, N stands for N/I(0) = {about(p.population / p.initial_infected)}.")


def show_bell_curves(paper: Paper, size: float, curves: Mapping[float, Sequence[Any]]) -> None:
    """`curves` maps each of two R0 to its days, the SIR model's I/N and the bell curve's."""
    paper.figure(
        "bell_curve",
        figures.bell_curves(curves),
        f"The bell curve (2) beside the SIR model, for N = {about(size)} and one first case.",
        "Two epidemic curves, each with the bell curve of Kermack and McKendrick.",
    )
    heights = (
        f"**{bell.max() / exact.max():.0%}** of the true height at R₀ = {r0:g}"
        for r0, (_, exact, bell) in curves.items()
    )
    say(f"The bell reaches {', and '.join(heights)}.")


def show_peak_times(paper: Paper, sizes: Any, r0s: Any, times: Sequence[Any], misses: Any) -> None:
    """Figure 2. `times` are the integral and its two approximations, with a row for each R0;
    `misses` are the relative errors of the last at the largest size."""
    paper.figure(
        "figure_2",
        figures.peak_times(sizes, dict(zip(r0s, zip(*times, strict=True), strict=True))),
        f"The peak time against ln N, with b = {paper.parameters.removal_rate:g} per day: integral "
        "(1) (solid), ln N/(a − b) (long dashes) and Kermack and McKendrick (short dashes).",
        "Peak time against the logarithm of the population: three nearly straight lines, each "
        "with two approximations.",
    )
    say("Each solid line is integral (1). The dashed formulas get its slope, but not its level.")
    say(
        f"At N = {about(sizes[-1])}, for R₀ = {', '.join(map(about, r0s))}, the formula of Kermack "
        f"and McKendrick is off by {', '.join(f'{miss:.1%}' for miss in misses)}. That is the "
        "sense in which it is best near R₀ = 1. In days, the errors are "
        f"{', '.join(map(about, misses * times[0][:, -1]))}.",
        role="notes",
    )


def show_errors(
    paper: Paper, r0: float, curves: tuple[Any, Sequence[Any]], times: Sequence[float]
) -> None:
    """`times` are this run's peak by the integral, by ln N/(a − b), and with the constant."""
    paper.figure(
        "peak_time_errors",
        figures.errors(*curves),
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


def show_chance(paper: Paper, town: int, runs: Any, smooth: tuple[Any, Any], peaks: Any) -> None:
    """`smooth` is the equations' days and I, and `peaks` their peak day and the runs' own."""
    days, infected = smooth
    # A run holds whole persons, so between events it keeps its last value.
    paths = [counts[np.searchsorted(when, days, "right") - 1] for when, counts in runs.paths]
    paper.figure(
        "random_outbreaks",
        figures.chance(days, paths, infected, peaks[1], peaks[0]),
        f"a) The first {len(paths)} of {len(runs.size)} random runs with N = {town:,}. "
        "b) The day of the peak in those that took off.",
        "Random epidemic curves around the smooth one, and a histogram of their peak days.",
    )
    say("The runs share their rates, and differ only in luck.")


def show_luck(paper: Paper, found: Sequence[float], theory: Sequence[float], sharp: bool) -> None:
    """Each is the share that died out, and the deviation and the mean shift of the peak."""
    rows = [["Runs that die out", f"{found[0]:.0%}", f"{theory[0]:.0%}"]]
    if np.isfinite(found[1]):
        names = "Standard deviation of the peak (days)", "Mean shift of the peak (days)"
        pairs = zip(names, found[1:], theory[1:], strict=True)
        rows += [[name, *(about(round(x, 1)) for x in pair)] for name, *pair in pairs]
    say(table(["", "Simulated", "Theory"], rows))
    if not sharp:
        say(
            "Expect little of the theory here: with R₀ so near 1 in so small a town, the runs do "
            "not split cleanly into failures and epidemics."
        )
    paper.keep(share_died_out=found[0], peak_time_deviation=found[1], peak_time_shift=found[2])


def show_shifts(paper: Paper, r0s: Any, constant: Any, luck: Any) -> None:
    paper.figure(
        "peak_shifts",
        figures.shifts(r0s, constant, luck),
        f"What ln N/(a − b) leaves out, for b = {paper.parameters.removal_rate:g} per day. A "
        "negative shift is an earlier peak. Neither depends on N.",
        "The missing constant and the mean shift from luck, in days, against R₀.",
    )
    say(
        f"Both corrections grow as R₀ nears 1. At R₀ = {r0s[0]:g} the constant brings the peak "
        f"forward by **{about(-constant[0])} days**, and luck by {about(-luck[0])} more on average."
    )


def show_latent(paper: Paper, sizes: Any, r0s: Any, peaks: Any, estimates: Any) -> None:
    """`peaks` and `estimates` have a row for each size, and a column for each R0."""
    rows = (
        [f"$10^{{{np.log10(size):.0f}}}$", *map("{:.0f} ({:.0f})".format, found, estimated)]
        for size, found, estimated in zip(sizes, peaks, estimates, strict=True)
    )
    say(table(["N", *(f"R₀ = {r0:g}" for r0 in r0s)], rows))
    error = np.abs(peaks / estimates - 1).max(axis=1)
    say(
        "The day on which I peaks, with ln N/λ in brackets. The largest error goes from "
        f"{error[0]:.0%} to **{error[-1]:.0%}** as N grows."
    )
    paper.keep(seir_peak_error=error[-1])
