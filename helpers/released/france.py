"""What only released copies of the France notebooks call.

Those of d8d5405 left their tests of the paper's statements to these functions. Those of 0367fd3
call the last five.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from helpers.cases.counts import Window
from helpers.france.contact_reduction import ContactReductionFit
from helpers.france.growth import Growth
from helpers.france.sentences import (
    appendix,
    assumptions,
    growth_rate,
    hindsight,
    no_contacts,
    plateau,
    robustness,
    threshold,
    verdict,
)
from helpers.france.simulation import Simulation, constants
from helpers.models import early_growth, seir, sir, timing
from helpers.models.arrays import Floats
from helpers.models.final_size import attack_rate
from helpers.models.seir import TwoPhaseSEIR
from helpers.paper.paper import Paper
from helpers.paper.text import about, say, table

DOUBTS: WeakKeyDictionary[Paper, str] = WeakKeyDictionary()  # released cells do not pass them on

intervention_day = no_contacts.intervention_day
show_closed_forms = appendix.show_infectious_periods
show_growth = growth_rate.show_growth
show_hindsight = hindsight.show_extrapolation
show_versions = hindsight.show_versions
stopping_days = timing.stopping_days


def _simulated(model: TwoPhaseSEIR) -> Simulation:
    N, a, b, c = constants(model)

    def equations(t: float, y: Floats, a: float) -> tuple[float | Floats, ...]:
        S, E, I, R = y
        return seir.rates(S, E, I, R, a / N, b, c)

    T, q = model.intervention_day, model.contact_divisor
    return Simulation(N, a, b, c, T, q, start=model.start, equations=equations)


def show_reproduction(paper: Paper, growth: float, r0: float, spectral_radius: float) -> None:
    show_r0_twice(paper, growth, r0, spectral_radius, attack_rate(r0))
    DOUBTS[paper] = assumptions.check_growth(paper, growth)


def show_rule_of_thumb(paper: Paper, r0: float, f: float = 1) -> None:
    no_contacts.show_rule(paper, r0, r0 * paper.counts.on(0), f)


def show_two_phases(paper: Paper, model: TwoPhaseSEIR, f: float | None = None) -> None:
    no_contacts.show_no_contacts(paper, _simulated(model), f)


def check_ratio_statements(paper: Paper, model: TwoPhaseSEIR) -> None:
    N, a, b, c = constants(model)
    growth, rates = early_growth.growth_rate(a, b, c), c * np.array([1.0, 10, 100])
    gap_times, starts = timing.plateau_starts(N, growth, b, rates)
    plateau.show_plateau_start(paper, _simulated(model), rates, gap_times, starts)
    earlier, early, late = timing.ratio(model, np.array([1e-4, 1e-2, 5 * stopping_days(model)[-1]]))
    width, wider = (np.ptp(timing.plateau(n, a, b, c, 0.01)) for n in (N, 100 * N))
    midway = min(np.log(N) / growth / 2, 1e6) if growth > 0 else 1
    _, I, R = sir.simulate(N, max(growth + c, 0), c, 1, midway)
    paper.claim(
        ratio_diverges_early=earlier > 100 * early,
        ratio_tends_to_one=abs(late - 1) < 1e-6,
        rule_holds_for_sir=abs((I + R) / R / (1 + growth / c) - 1) < 0.01,
        plateau_widens=abs((wider - width) * growth / np.log(100) - 1) < 0.01,
        ratio_settles_at_eigenvalue_gap=np.ptp(np.log10(starts / gap_times)) < 1,
    )


def show_peak_delay(paper: Paper, model: TwoPhaseSEIR) -> None:
    (_, _, b, c), (_, E, I, _) = constants(model), map(float, model.after(0))
    delay = early_growth.peak_delay(E, I, b, c)
    no_contacts.show_peak_delay(paper, E, I, delay)
    leaky = replace(model, contact_divisor=10).after(delay)
    paper.claim(peak_later_with_contacts=b * leaky.E > 1.001 * c * leaky.I)


def show_plateau(
    paper: Paper, model: TwoPhaseSEIR, growth: float, stops: Floats, ratios: Mapping[str, Floats]
) -> None:
    N, a, b, c = constants(model)
    width = plateau.formula_width(N, growth)
    edges = timing.plateau(N, a, b, c, 0.01)
    plateau.show_plateau(paper, a / c, (stops, ratios), 0.01, edges, width)


def show_sensitivity(
    paper: Paper, growth: float, periods: tuple[Floats, Floats], r0s: Floats, divisors: Floats
) -> None:
    shares = attack_rate(r0s.clip(0))
    robustness.show_periods(paper, periods, r0s, shares, divisors)


def show_growth_interval(paper: Paper, window: Window, daily: Growth, cumulative: Growth) -> None:
    growth_rate.show_growth_interval(paper, cumulative, new=daily)


def show_final_sizes(
    paper: Paper,
    model: TwoPhaseSEIR,
    small_epidemic: Callable[[Floats], Floats],
    equations: tuple[int, int],
) -> None:
    N, a, _, c = constants(model)
    r0 = a / c

    def exact(q: Floats) -> Floats:
        return np.asarray(replace(model, contact_divisor=q).final_size())

    def large_epidemic(q: Floats) -> Floats:
        return N * attack_rate(r0 / q)

    threshold.show_final_sizes(paper, _simulated(model), small_epidemic, large_epidemic, equations)
    sizes, misses = np.full(2, np.nan), np.full(4, np.nan)
    if r0 > 1:
        above, below = r0 * np.array([2, 1.001]), np.array([(1 + r0) / 2, 0.999 * r0])
        estimates = np.append(small_epidemic(above), large_epidemic(below))
        misses = np.abs(estimates / exact(np.append(above, below)) - 1)
        sizes = exact(r0 * np.array([0.75, 1.25]))
    *some_contacts, none = exact(np.array([1, 2, 5, np.inf]))
    paper.claim(
        no_contacts_is_lower_bound=min(some_contacts) > none,
        approximations_hold=np.all(misses[::2] < 0.01),
        approximations_fail_at_threshold=np.all(misses[1::2] > 0.5),
        final_size_spans_magnitudes=sizes[0] > 100 * sizes[1],
    )


def show_fit(
    paper: Paper,
    epidemic: ContactReductionFit,
    observed: Window,
    q: float,
    best_drawn: float | None = None,
) -> None:
    doubt = DOUBTS.get(paper, "")
    verdict.show_estimate(paper, epidemic, q, best_drawn=best_drawn)
    if best_drawn is not None:
        curve = epidemic.confirmed(best_drawn, observed.days[-5:])
        excess = np.append(0, curve - observed.counts[-5:])
        paper.claim(last_points_below_model=len(excess) > 1 and np.all(np.diff(excess) > 0))
    late_doubt = "" if doubt else assumptions.check_fit(paper, epidemic, q)
    verdict.show_verdict(paper, epidemic.r0, q, (doubt, late_doubt))
    paper.claim(measures_fall_short=np.nan if doubt or np.isnan(q) else q < epidemic.r0)


def show_infection_age(
    paper: Paper, mean: float, by_shape: Mapping[int, tuple[float, float]]
) -> None:
    appendix.show_integrals(paper, mean, by_shape)
    constant, *others = (abs(ratio / r0 - 1) for ratio, r0 in by_shape.values())
    paper.claim(age_ratio_is_r0_for_constant_rates=constant < 1e-8)
    paper.claim(age_ratio_differs=min(others) > 0.01)


def show_r0_twice(
    paper: Paper, growth: float, r0: float, spectral_radius: float, share_infected: float
) -> None:
    growth_rate.show_r0(paper, growth, r0, share_infected)
    paper.claim(r0_next_generation=spectral_radius)


def show_edges(
    paper: Paper, share: float, edges: tuple[float, float], widening: float, expected: float
) -> str:
    paper.keep(plateau_start=edges[0], plateau_end=edges[1])
    wider = f"With 100 times the people that is {widening:.1f} days longer;"
    wider += f" ln(100)/λ is {expected:.1f}."
    say(point := plateau.edges_sentence(share, edges), "" if np.isnan(widening) else wider)
    return point


def show_threshold(r0: float, sizes: Floats, misses: Floats, equation: int) -> None:
    """`sizes` are a quarter below and above the threshold; `misses` far from it and near it."""
    if r0 > 1:
        say(
            f"With q a quarter below R₀, **{about(sizes[0])}** people are infected in the end. "
            f"A quarter above it, **{about(sizes[1])}**. Formula ({equation}) is off by "
            f"{about(100 * misses[0], 1)}% at twice the threshold, and by "
            f"{about(100 * misses[1], 2)}% a thousandth above it."
        )


def show_examples(paper: Paper, divisors: Floats, sizes: Floats, years: Floats) -> None:
    rows = zip(map(about, divisors), map(about, sizes), (about(y, 2) for y in years), strict=True)
    say(table(["q", "Ever infected", "Years until less than one is infected"], rows))
    paper.keep(**{f"final_size_q_{q:g}": n for q, n in zip(divisors, sizes, strict=True)})


def show_best_drawn(paper: Paper, q: float, modelled: Floats, counted: Floats) -> None:
    say(verdict.best_drawn_sentence(paper, q, modelled, counted))
