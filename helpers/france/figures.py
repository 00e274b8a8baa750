"""The author's four figures, which the versions of the France paper share."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.figure import Figure

from helpers.cases.counts import Counts, Window
from helpers.france import timing
from helpers.france.contact_reduction import ContactReductionFit
from helpers.france.growth import Growth
from helpers.france.simulation import Simulation, constants
from helpers.models.arrays import Floats
from helpers.plotting import canvas
from helpers.plotting.canvas import BLUE, CIRCLES, GREEN, RED, counted, dated, drawn, finish, mark


@drawn
def growth_figure(place: str, cases: Counts, shown: Window, fits: Sequence[Growth]) -> Figure:
    """Figure 1: the `shown` counts, and their logarithm with the line of each regression."""
    figure, (left, right) = canvas.panels(2)
    dates, totals = cases.dates(shown.days), shown.counts
    left.plot(dates, totals, label="_confirmed cases", **CIRCLES)
    counted(left)
    right.plot(dates[totals > 0], np.log(totals[totals > 0]), label="_ln cases", **CIRCLES)
    for fit, colour in zip(fits, [RED, BLUE, GREEN], strict=False):
        if fit.days.size:
            ends = fit.days[[0, -1]]
            label = f"{cases.date(ends[0]):%d %b}–{cases.date(ends[1]):%d %b}: {fit.rate:.3g}"
            line = fit.intercept + fit.rate * ends
            right.plot(cases.dates(ends), line, color=colour, zorder=4, label=label)
    for axes in left, right:
        dated(axes)
        if shown.days[-1] > 0:
            mark(axes, "measures", x=cases.dates(0))
    finish(left, f"a) {place}: confirmed cases", "date", "cumulative cases")
    finish(right, "b) Their logarithm", "date", "ln(cumulative cases)", None)
    right.legend(loc="lower right", handlelength=1, title="slope per day")
    return figure


@drawn
def no_contacts_figure(stopped: Simulation, f: float | None = None) -> Figure:
    """Figure 2: an epidemic whose contacts stop, and R(∞)/R(T) for every day T of stopping.

    Given the confirmed fraction `f`, it splits R into R₁ and R₂.
    """
    _, a, _, c = constants(stopped)
    T, stops = float(stopped.intervention_day), timing.stopping_days(stopped)
    after = np.linspace(0, 5 * timing.slowest_period(stopped), 80)
    days = np.union1d(np.linspace(0, T, 120), T + after)
    _, E, I, R = np.array(stopped.at(days))
    removed = {"R₁, confirmed": f * R, "R₂, not confirmed": (1 - f) * R} if f else {"R, removed": R}

    figure, (left, right) = canvas.panels(2)
    for label, persons in {"E, exposed": E, "I, infectious": I, **removed}.items():
        look = {"ls": (0, (2, 2)), "color": canvas.INK} if label.startswith("R₂") else {}
        left.plot(days, persons, label=label, **{"color": canvas.COMPARTMENTS[label[0]], **look})
    mark(left, f"T = {T:g}", x=T)
    counted(left)
    left.set_ylim(top=1.08 * left.get_ylim()[1])
    finish(left, "a) All contacts stop on day T", "days since the first case", "persons", 2)

    ratios, name = timing.ratio(stopped, stops), "R₁(∞)/R₁(T)" if f else "R(∞)/R(T)"
    right.plot(stops, ratios, color=GREEN, label=f"_{name}")
    mark(right, f"ℛ₀ = {a / c:.3g}", y=a / c)
    if np.isnan(ratios).all():
        canvas.nothing_to_show(right, "no final size is reached\n")
    else:  # an edited model may have its plateau far above ℛ₀
        right.set_ylim(0, max(2 * a / c, 2, 1.5 * np.nanmedian(ratios[: len(ratios) // 2])))
    finish(right, "b) The final count, as a multiple", "day T on which contacts stop", name)
    return figure


@drawn
def final_size_figure(
    stopped: Simulation,
    small_epidemic: Callable[[Floats], Floats],
    large_epidemic: Callable[[Floats], Floats],
    equations: tuple[int, int],
) -> Figure:
    """Figure 3: the simulated final size against q, and two approximations with these numbers."""
    N, a, _, c = constants(stopped)
    r0, q = a / c, np.linspace(1, max(5, np.ceil(2 * a / c)), 121)
    if r0 > 1:
        q = np.union1d(q, [0.999 * r0, r0, 1.001 * r0])
    simulated = np.asarray(stopped.with_measures(stopped.intervention_day, q).final_size())

    figure, axes = canvas.panels()
    axes.plot(q, np.log(simulated / N), color=GREEN, label="simulation")
    # Every third point, and all of those beside the threshold, where the formulas fail
    shown = q[(np.arange(len(q)) % 3 == 0) | (np.abs(q / r0 - 1) < 0.02)]
    if r0 > 1:
        above, below = shown[shown > r0], shown[shown < r0]
        for x, sizes, label, look in (
            (above, small_epidemic(above), f"formula ({equations[0]}), for q > ℛ₀", (BLUE, "o")),
            (below, large_epidemic(below), f"equation ({equations[1]}), for q < ℛ₀", (RED, "D")),
        ):
            axes.plot(x, np.log(sizes / N), look[1], color=look[0], mfc="white", label=label)
        mark(axes, "q = ℛ₀", x=r0)
    finish(axes, "Final size when contacts are divided by q", "contact divisor q", "ln(R(∞) / N)")
    return figure


@drawn
def fit_figure(
    place: str,
    cases: Counts,
    last_day: int,
    fit: ContactReductionFit,
    divisors: Sequence[float],
    fitted: float,
) -> Figure:
    """Figure 4: the counts up to `last_day`, and the model for `divisors` and the `fitted` one."""
    figure, axes = canvas.panels()
    grid = np.arange(-fit.lead_days, last_day + 1)
    curves = [(f"q = {q:g}", q, canvas.nth(i)) for i, q in enumerate(sorted(divisors))]
    curves.append((f"our fit, q = {fitted:.3g}", fitted, {"color": canvas.INK}))
    for label, q, look in curves:
        if np.isfinite(confirmed := fit.confirmed(q, grid)).any():
            axes.plot(cases.dates(grid), np.log(confirmed), label=label, **look)
    days, totals = cases.between(grid[0], last_day)
    dates = cases.dates(days[totals > 0])
    axes.plot(dates, np.log(totals[totals > 0]), label="confirmed cases", **CIRCLES)
    mark(axes, "measures", x=cases.dates(0))
    dated(axes)
    finish(axes, f"{place}: after the measures", "date", "ln(cumulative cases)", "lower right")
    return figure
