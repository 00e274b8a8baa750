"""What copies of the France notebooks from d8d5405 call. It computes what they left to us."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
from scipy.special import softmax

from helpers.cases.counts import RecentGrowth, Window
from helpers.france.contact_reduction import ContactReductionFit
from helpers.france.growth import Growth, coverage
from helpers.france.sentences import (
    appendix,
    assumptions,
    growth_rate,
    no_contacts,
    robustness,
    threshold,
    verdict,
)
from helpers.models import early_growth, infection_age, sir, timing
from helpers.models.arrays import Values
from helpers.models.final_size import attack_rate
from helpers.models.seir import TwoPhaseSEIR, simulated_final_size
from helpers.models.timing import ratio, stopping_days
from helpers.paper.paper import Paper

DOUBTS: WeakKeyDictionary[Paper, str] = WeakKeyDictionary()  # released cells do not pass them on


def rates_of(model: TwoPhaseSEIR) -> tuple[float, float, float, float]:
    return model.population, model.contact_rate, model.latency_rate, model.removal_rate


def show_growth(paper: Paper, overall: Growth, recent: Growth, later: Growth | None = None) -> None:
    p = paper.parameters
    first, last = min(-p.history_days, 1 - p.growth_window_days), p.days_after if later else 0
    fits = [overall, recent, *([later] if later else [])]
    growth_rate.show_counts(paper, paper.counts.between(first, last), fits)


def show_reproduction(paper: Paper, growth: float, r0: float, spectral_radius: float) -> None:
    growth_rate.show_reproduction(paper, growth, r0, spectral_radius, attack_rate(r0))
    before = paper.counts.pace(0)
    one_wave = 1 / 1.25 < paper.counts.on(before.day) / before.wave < 1.25
    exponential = before.rate > 0 and abs(growth - before.rate) < 0.03
    doubt = assumptions.show_start(
        paper, before, growth, one_wave=one_wave, exponential=exponential
    )
    DOUBTS[paper] = doubt


def show_rule_of_thumb(paper: Paper, r0: float, f: float = 1) -> None:
    no_contacts.show_rule(paper, r0, r0 * paper.counts.on(0), f)


def intervention_day(paper: Paper, matching_day: float) -> float:
    p, matching = paper.parameters, np.maximum(round(matching_day, 1), 0.1)
    T = float(p.intervention_day or (p.history_days if np.isnan(matching) else matching))
    no_contacts.show_day(paper, T, matching)
    return T


def show_two_phases(paper: Paper, model: TwoPhaseSEIR, f: float | None = None) -> None:
    _, a, b, c = rates_of(model)
    T, stops = model.intervention_day, stopping_days(model)
    days = np.union1d(np.linspace(0, T, 120), T + np.linspace(0, 5 / min(b, c), 80))
    _, E, I, R = model.at(days)
    removed = {"R₁, confirmed": f * R, "R₂, not confirmed": (1 - f) * R} if f else {"R, removed": R}
    path = days, {"E, exposed": E, "I, infectious": I, **removed}
    at_T, at_end = (f or 1) * model.after([0, 50 / min(b, c)]).R
    ratios = stops, ratio(model, stops)
    no_contacts.show_two_phases(paper, T, a / c, path, ratios, (at_T, at_end))


def check_ratio_statements(paper: Paper, model: TwoPhaseSEIR) -> None:
    N, a, b, c = rates_of(model)
    growth = early_growth.growth_rate(a, b, c)
    gap_time = 1 / np.ptp(np.linalg.eigvals([[-b, a], [b, -c]]).real)
    earlier, early, at_gap, soon = ratio(model, gap_time * np.array([1e-4, 1e-2, 1, 10]))
    edges = timing.plateau(N, a, b, c, 0.01)
    widening = np.ptp(timing.plateau(100 * N, a, b, c, 0.01)) - np.ptp(edges)
    expected = np.log(100) / growth if growth > 0 else np.nan
    midway = min(np.log(N) / growth / 2, 1e6) if growth > 0 else 1
    _, I, R = sir.simulate(N, max(growth + c, 0), c, 1, midway)
    no_contacts.show_edges(paper, 0.01, edges, widening, expected)
    paper.keep(eigenvalue_gap_days=gap_time, ratio_at_gap=at_gap)
    paper.keep(ratio_within_tenth_day=timing.day_of_ratio(N, a, b, c, 1.1 * a / c))
    paper.claim(
        ratio_diverges_early=earlier > 100 * early,
        ratio_tends_to_one=abs(ratio(model, 5 * stopping_days(model)[-1]) - 1) < 1e-6,
        rule_holds_for_sir=abs((I + R) / R / (1 + growth / c) - 1) < 0.01,
        plateau_widens=abs(widening / expected - 1) < 0.01,
        ratio_settles_at_eigenvalue_gap=abs(soon * c / a - 1) < 0.1,
    )


def show_peak_delay(paper: Paper, model: TwoPhaseSEIR) -> None:
    _, _, b, c = rates_of(model)
    state = model.after(0)
    lead = max(b * state.E - c * state.I, 0) / (b * b * state.E)
    delay = lead if b == c else np.log1p((c - b) * lead) / (c - b)
    no_contacts.show_peak_delay(paper, state.E, state.I, delay)
    leaky = replace(model, contact_divisor=10).after(delay)
    paper.claim(peak_later_with_contacts=b * leaky.E > 1.001 * c * leaky.I)


show_versions = robustness.show_versions


def show_plateau(
    paper: Paper, model: TwoPhaseSEIR, growth: float, stops: Values, ratios: Mapping[str, Values]
) -> None:
    N, a, b, c = rates_of(model)
    width = np.log(2e-4 * N) / growth if growth > 0 and N > 5e3 else np.nan
    edges = timing.plateau(N, a, b, c, 0.01)
    no_contacts.show_plateau(paper, a / c, (stops, ratios), 0.01, edges, width)


def show_closed_forms(paper: Paper, growth: float, mean: float) -> None:
    scaled = np.linspace(0, max(2, 1.2 * growth * mean), 81)[1:]
    shapes = {"constant rate": 1, "gamma, shape 2": 2, "gamma, shape 4": 4, "fixed": np.inf}
    curves = {name: infection_age.gamma_closed_forms(scaled, k) for name, k in shapes.items()}
    fixed = infection_age.gamma_closed_forms(growth * mean, np.inf)
    appendix.show_closed_forms(paper, growth, mean, (scaled, curves), fixed)


def show_sensitivity(
    paper: Paper, growth: float, periods: tuple[Values, Values], r0s: Values, divisors: Values
) -> None:
    robustness.show_periods(paper, periods, r0s, attack_rate(np.maximum(r0s, 0)), divisors)


def show_growth_interval(paper: Paper, window: Window, daily: Growth, cumulative: Growth) -> None:
    b, c = paper.parameters.latency_rate, paper.parameters.removal_rate
    r0s = early_growth.contact_rate(np.maximum([daily.low, daily.high], -min(b, c)), b, c) / c
    growth_rate.show_interval(paper, cumulative, daily, Growth(), r0s)
    if (rate := cumulative.rate * paper.counts.step) > 0 and np.isfinite(daily.rate):
        means = daily.new.sum() * softmax(rate * np.arange(len(daily.new)))
        held = coverage(rate, means, max(daily.dispersion, 1.01), 400, seed=2020)
        growth_rate.show_coverage(paper, 400, held)


def show_hindsight(
    paper: Paper,
    epidemic: ContactReductionFit,
    known: Window,
    refits: tuple[Values, Values],
    q: float,
    best_drawn: float,
) -> None:
    named = {"best drawn": best_drawn, "fitted": q}
    forecasts = {name: (x, epidemic.confirmed(x, known.days)) for name, x in named.items()}
    robustness.show_hindsight(paper, epidemic.r0, known, refits, forecasts)


def show_final_sizes(
    paper: Paper,
    model: TwoPhaseSEIR,
    small_epidemic: Callable[[Values], Values],
    equations: tuple[int, int],
) -> None:
    N, r0 = model.population, model.contact_rate / model.removal_rate

    def exact(q: Values) -> Values:
        return replace(model, contact_divisor=q).final_size()

    q = np.linspace(1, max(5, np.ceil(2 * r0)), 121)
    q = np.sort(np.append(q, r0 * np.array([0.999, 1, 1.001] if r0 > 1 else [])))
    shares = {
        "simulated": simulated_final_size(replace(model, contact_divisor=q)) / N,
        "exact": exact(q) / N,
        "small": small_epidemic(np.where((q > r0) & (r0 > 1), q, np.nan)) / N,
        "large": attack_rate(r0 / q),
    }
    sizes, misses = np.full(2, np.nan), np.full(4, np.nan)
    if r0 > 1:
        above, below = r0 * np.array([2, 1.001]), np.array([(1 + r0) / 2, 0.999 * r0])
        estimates = np.append(small_epidemic(above), N * attack_rate(r0 / below))
        misses = np.abs(estimates / exact(np.append(above, below)) - 1)
        sizes = exact(r0 * np.array([0.75, 1.25]))
    threshold.show_sizes(paper, r0, q, shares, equations)
    threshold.show_threshold(r0, sizes, misses, equations[0])
    paper.claim(
        no_contacts_is_lower_bound=np.all(N * shares["simulated"] > exact(np.inf)),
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
    p, counts, doubt = paper.parameters, paper.counts, DOUBTS.get(paper, "")
    grid = np.arange(-epidemic.lead_days, p.fit_days + 1)
    drawn = {divisor: epidemic.confirmed(divisor, grid) for divisor in p.contact_divisors}
    verdict.show_fit(paper, counts.between(grid[0], grid[-1]), (grid, drawn), q)
    if best_drawn is not None:
        curve, counted = epidemic.confirmed(best_drawn, observed.days[-5:]), observed.counts[-5:]
        verdict.show_best_drawn(paper, best_drawn, curve, counted)
        excess = np.append(0, curve - counted)
        paper.claim(last_points_below_model=len(excess) > 1 and np.all(np.diff(excess) > 0))
    latest = counts.pace(p.fit_days)
    fitted = RecentGrowth.of(lambda day: epidemic.confirmed(q, day), latest.day, latest.span)
    same_way = (fitted.rate > 0) == (latest.rate > 0) and abs(fitted.rate - latest.rate) < 0.05
    follows = same_way and latest.new / 1.25 < fitted.new < 1.25 * latest.new
    follows &= 0.9 < q < 1.1 or (q < 1) == (latest.rate > counts.pace(0).rate)
    late_doubt = "" if doubt else assumptions.show_end(paper, latest, fitted, follows=follows)
    verdict.show_verdict(paper, epidemic.r0, q, (doubt, late_doubt))
    paper.claim(measures_fall_short=np.nan if doubt or np.isnan(q) else q < epidemic.r0)


def show_infection_age(
    paper: Paper, mean: float, by_shape: Mapping[int, tuple[float, float]]
) -> None:
    appendix.show_integrals(paper, mean, by_shape)
    constant, *others = (abs(ratio / r0 - 1) for ratio, r0 in by_shape.values())
    paper.claim(age_ratio_is_r0_for_constant_rates=constant < 1e-8)
    paper.claim(age_ratio_differs=min(others) > 0.01)
