"""Time the models beside the plain loops of `baselines`, and measure their errors."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import mpmath
import numpy as np

from helpers import TwoPhaseSEIR, attack_rate
from tools.bench import baselines
from tools.bench.measures import Row, peak_memory, race, worst_error

FRANCE = 65e6, 2.3275, 0.25, 1.0  # N, a, b, c


def scenarios(count: int) -> tuple[np.ndarray, np.ndarray]:
    return np.linspace(10, 80, count), np.linspace(1, 5, count)


def ensemble(count: int) -> np.ndarray:
    return TwoPhaseSEIR(*FRANCE, *scenarios(count)).after(100).R


def loop(solver: Callable[..., Any], days: Any, count: int, step: int = 1) -> np.ndarray:
    pairs = np.transpose(scenarios(count))[::step].tolist()
    return np.array([solver(*FRANCE, T, q, days) for T, q in pairs])


def ensembles() -> Iterator[Row]:
    ours, plain = partial(ensemble, 1000), partial(loop, baselines.odeint_after, 100, 1000)
    speed = race(ours, plain, "the `odeint` loop")
    exact = loop(baselines.precise_after, 100, 1000)[:, 3]
    errors = f"error {worst_error(ours(), exact)} (the loop's {worst_error(plain()[:, 3], exact)})"
    yield "1,000 scenarios, `.after(100)`", f"{speed}; {errors}", "35×; 1e-6"
    for count in 10_000, 100_000:
        many, step = partial(ensemble, count), count // 100
        speed = race(many, ours, "1,000 at a time", scale=count / 1000)
        memory = peak_memory("-c", f"from tools.bench.models import ensemble; ensemble({count})")
        error = worst_error(many()[::step], loop(baselines.precise_after, 100, count, step)[:, 3])
        yield f"{count:,} scenarios", f"{speed}; {memory}; error {error}", "0.67×; 500 MB; 1e-6"


def trajectories() -> Iterator[Row]:
    def ours() -> Any:
        return TwoPhaseSEIR(*FRANCE, *scenarios(200)).at(days[:, None])

    days = np.arange(365.0)
    speed = race(ours, lambda: loop(baselines.odeint_at, days, 200), "the `odeint` loop")
    exact = loop(baselines.precise_at, days, 200)
    error = worst_error(np.transpose(ours())[:, 1:], exact[:, 1:])  # day 0 has zeros
    yield "200 scenarios with different T, `.at` on 365 days", f"{speed}; error {error}", "3×; 1e-6"


def attack_rates() -> Iterator[Row]:
    r0s = 1 + np.linspace(1e-9, 4, 1_000_000)
    ours, sample = partial(attack_rate, r0s), r0s[::50].tolist()
    speed = race(ours, lambda: list(map(baselines.attack_rate, sample)), "`brentq`", scale=50)
    with mpmath.workdps(50):
        checked = map(mpmath.mpf, r0s[::1000])
        exact = [float(1 + mpmath.lambertw(-r * mpmath.exp(-r)).real / r) for r in checked]
    error = worst_error(ours()[::1000], exact)
    yield "`attack_rate` of 1e6 values", f"{speed}; error {error}", "40×; 1e-9"


def final_sizes() -> Iterator[Row]:
    def ours() -> np.ndarray:
        return TwoPhaseSEIR(*FRANCE, 43.2, divisors).final_size()

    def plain() -> list[float]:
        return [baselines.size_at_extinction(*FRANCE, 43.2, q) for q in divisors]

    divisors = np.sort(np.append(np.linspace(1, 5, 199), FRANCE[1] / FRANCE[3]))
    speed, gap = race(ours, plain, "the integrating loop"), worst_error(plain(), ours())
    yield "Final sizes for 200 q", f"{speed}; they agree to {gap}", "100×; 1e-6"
