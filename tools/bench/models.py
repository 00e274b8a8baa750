"""Time the models beside the plain loops of `baselines`, and measure their errors."""

from collections.abc import Callable, Iterator
from typing import Any

import mpmath
import numpy as np

from helpers import TwoPhaseSEIR, attack_rate
from tools.bench import baselines
from tools.bench.measures import Row, peak_megabytes, timed

FRANCE = 65e6, 2.3275, 0.25, 1.0  # N, a, b, c
MANY = 99  # repeats of quick work, so that a busy moment of the machine cannot set the median


def worst(found: Any, exact: Any) -> str:
    return f"{np.max(np.abs(np.divide(found, exact) - 1)):.0e}"


def scenarios(count: int) -> tuple[np.ndarray, np.ndarray]:
    return np.linspace(10, 80, count), np.linspace(1, 5, count)


def ensemble(count: int) -> np.ndarray:
    return TwoPhaseSEIR(*FRANCE, *scenarios(count)).after(100).R


def loop(solver: Callable[..., Any], days: Any, count: int, step: int = 1) -> np.ndarray:
    pairs = np.transpose(scenarios(count))[::step].tolist()
    return np.array([solver(*FRANCE, T, q, days) for T, q in pairs])


def ensembles() -> Iterator[Row]:
    slow, looped = timed(lambda: loop(baselines.odeint_after, 100, 1000)[:, 3])
    fast, stacked = timed(lambda: ensemble(1000), MANY)
    exact = loop(baselines.precise_after, 100, 1000)[:, 3]
    yield (
        "1,000 scenarios, `.after(100)`",
        f"{1e3 * fast:.0f} ms, **{slow / fast:.0f}×** the `odeint` loop; "
        f"error {worst(stacked, exact)} (the loop's {worst(looped, exact)})",
        "35×; 1e-6",
    )
    for count in 10_000, 100_000:
        seconds, found = timed(lambda count=count: ensemble(count))
        step = count // 100
        error = worst(found[::step], loop(baselines.precise_after, 100, count, step)[:, 3])
        memory = peak_megabytes("-c", f"from tools.bench.models import ensemble; ensemble({count})")
        each = seconds / count / (fast / 1000)
        measured = f"**{each:.1f}×** the time per scenario; {memory:.0f} MB; error {error}"
        yield f"{count:,} scenarios", measured, "1.5×; 500 MB; 1e-6"


def trajectories() -> Iterator[Row]:
    days = np.arange(365.0)
    slow = timed(lambda: loop(baselines.odeint_at, days, 200), 5)[0]
    fast, found = timed(lambda: TwoPhaseSEIR(*FRANCE, *scenarios(200)).at(days[:, None]), MANY)
    exact = loop(baselines.precise_at, days, 200)
    error = worst(np.transpose(found)[:, 1:], exact[:, 1:])  # day 0 has zeros
    yield (
        "200 scenarios with different T, `.at` on 365 days",
        f"{1e3 * fast:.0f} ms, **{slow / fast:.1f}×** the `odeint` loop; error {error}",
        "3×; 1e-6",
    )


def attack_rates() -> Iterator[Row]:
    r0s = 1 + np.linspace(1e-9, 4, 1_000_000)
    fast, found = timed(lambda: attack_rate(r0s), 5)
    sample = r0s[::50].tolist()
    slow = 50 * timed(lambda: [baselines.attack_rate(r0) for r0 in sample])[0]
    with mpmath.workdps(50):
        exact = [
            float(1 + mpmath.lambertw(-r * mpmath.exp(-r)).real / r)
            for r in map(mpmath.mpf, r0s[::1000])
        ]
    measured = f"{1e3 * fast:.0f} ms, **{slow / fast:.0f}×** the `brentq` loop; "
    yield (
        "`attack_rate` of 1e6 values",
        f"{measured}error {worst(found[::1000], exact)}",
        "40×; 1e-9",
    )


def final_sizes() -> Iterator[Row]:
    divisors = np.sort(np.append(np.linspace(1, 5, 199), FRANCE[1] / FRANCE[3]))
    fast, exact = timed(lambda: TwoPhaseSEIR(*FRANCE, 43.2, divisors).final_size(), MANY)
    slow, found = timed(lambda: [baselines.size_at_extinction(*FRANCE, 43.2, q) for q in divisors])
    measured = f"{1e3 * fast:.1f} ms, **{slow / fast:,.0f}×** the integrating loop; "
    yield "Final sizes for 200 q", f"{measured}they agree to {worst(found, exact)}", "100×; 1e-6"
