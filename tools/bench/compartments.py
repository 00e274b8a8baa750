"""`Model` beside plain code written for one model, and how often its intervals are right."""

import math
import random
import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from scipy.integrate import odeint
from scipy.optimize import brentq, minimize, minimize_scalar

from helpers.symbolic import Flow, Model
from tools.bench import baselines
from tools.bench.measures import Row, duration, race, timed, worst_error

SIR = Model([Flow("S", "I", "beta*S*I/N"), Flow("I", "R", "gamma*I")], infected=["I"])
SEIR = Model([Flow("S", "E", "a*S*I/N"), Flow("E", "I", "b*E"), Flow("I", "R", "c*I")], ["E", "I"])
START, RATES = {"S": 762, "I": 1}, {"beta": 1.5, "gamma": 0.5, "N": 763}
MEANS = SIR.solve(START, RATES, range(1, 15)).I
GUESS = RATES | {"beta": 2, "gamma": 0.4}
NOISES = {
    "normal": lambda random, mean: random.normal(mean, 15),
    "poisson": lambda random, mean: random.poisson(mean),
    "negative binomial": lambda random, mean: random.negative_binomial(10, 10 / (10 + mean)),
}
# The observed column, the true values of the rates that it adds, and what is free.
SETTINGS = {
    "people ill": ("I", {}, ["beta", "gamma"]),
    "under-reporting": ("rho*(S->I)", {"rho": 0.6}, ["beta", "rho"]),
    "a shift": ("I", {"d": 1.5}, ["beta", "gamma", "d"]),
    "cumulative counts": ("R", {}, ["beta", "gamma"]),
}


def plain_run(people: int, ill: int, days: int) -> list[tuple[int, int]]:
    S, I, t, rows = people - ill, ill, 0.0, []
    while I and t <= days:
        infections = 1.5 * S * I / people
        t -= math.log(1 - random.random()) / (total := infections + 0.5 * I)
        while len(rows) <= days and len(rows) < t:
            rows.append((S, I))
        S, I = (S - 1, I + 1) if random.random() * total < infections else (S, I - 1)
    return rows + [(S, I)] * (days + 1 - len(rows))


def plain_interval(counts: np.ndarray) -> list[float]:
    def minus_log(beta: float, gamma: float) -> float:
        def sir(y: np.ndarray, _: float) -> tuple[float, float]:
            return -(new := beta * y[0] * y[1] / 763), new - gamma * y[1]

        mean = odeint(sir, [762, 1], np.arange(15))[1:, 1]
        return np.sum(mean - counts * np.log(mean))

    best = minimize(lambda x: minus_log(*np.exp(x)), np.log([2, 0.4]), method="Nelder-Mead")
    r0, gamma = np.exp([best.x[0] - best.x[1], best.x[1]])

    def excess(r: float) -> float:
        held = minimize_scalar(lambda g: minus_log(r * g, g), bounds=(gamma / 2, 2 * gamma))
        return held.fun - best.fun - 1.9207

    return [brentq(excess, r0, r0 * far, xtol=1e-3) for far in (0.7, 1.4)]


def covered(setting: str, noise: str, generator: np.random.Generator) -> list[float]:
    """How much of the truth the interval, the mean's band and a count's band hold, in one trial."""
    column, added, free = SETTINGS[setting]
    path = SIR.solve(START, RATES, np.arange(15) + added.get("d", 0))
    means = {"I": path.I[1:], "R": path.R.diff()[1:]}.get(column, -0.6 * path.S.diff()[1:])
    truth = means.to_numpy()
    counts, new = NOISES[noise](generator, truth), NOISES[noise](generator, truth)
    if column == "R":
        truth, counts, new = np.cumsum([truth, counts, new], axis=1)
    guess = RATES | {name: (GUESS | {"rho": 0.3, "d": 0})[name] for name in free}
    observed = pd.DataFrame({column: counts}, MEANS.index)
    with warnings.catch_warnings(action="ignore"):
        fit = SIR.fit(START, guess, observed, free, noise, shift="d" if "d" in added else None)
        low, high = fit.interval("beta/gamma")
        bands = fit.predict(observed.index)[column]
    return [
        low <= 3 <= high,
        np.mean((bands.low <= truth) & (truth <= bands.high)),
        np.mean((bands.count_low <= new) & (new <= bands.count_high)),
    ]


def coverage(trials: int = 100) -> Iterator[Row]:
    for setting in SETTINGS:
        for noise in NOISES:
            generator = np.random.default_rng([23, *map(len, (setting, noise))])
            held = np.array([covered(setting, noise, generator) for _ in range(trials)])
            shares = zip(held.mean(axis=0), held.std(axis=0) / np.sqrt(trials), strict=True)
            measured = "; ".join(f"{share:.1%} ± {error:.1%}" for share, error in shares)
            yield f"Interval; mean's band; count's band: {setting}, {noise}", measured, "95%"


def curves(count: int, target: str) -> Row:
    contacts, days = np.linspace(0.3, 1, count), np.arange(366.0)
    rates, start = {"a": contacts, "b": 0.2, "c": 0.2, "N": 1e6}, [1e6 - 10, 0, 10, 0]

    def ours() -> pd.DataFrame:
        return SEIR.solve(dict(zip("SEIR", start, strict=True)), rates, 365)

    def plain() -> list[np.ndarray]:
        solve = partial(odeint, baselines.seir, start, days, rtol=1e-8, tfirst=True)
        return [solve((a / 1e6, 0.2, 0.2)) for a in contacts.tolist()]

    gap = np.abs(ours().to_numpy() - np.vstack(plain())).max() / 1e6
    measured = f"{race(ours, plain, 'the `odeint` loop')}; they agree to {gap:.0e} of N"
    return f"Daily curves of a `Model`: {count:,}", measured, target


def random_runs(runs: int, people: int, target: str) -> Row:
    ours = partial(SIR.sample, {"S": people - 10, "I": 10}, RATES | {"N": people}, 40, runs)
    speed = race(ours, lambda: [plain_run(people, 10, 40) for _ in range(runs)], "a plain loop")
    return f"Random runs of a `Model`: {runs:,} among {people:,} people", speed, target


def age_groups(count: int) -> Row:
    """Timed once, as a second model would find the first one's code in a cache."""
    groups, generator = range(count), np.random.default_rng(0)
    rates = {f"c{i}_{j}": generator.uniform(0, 1e-6) for i in groups for j in groups}
    start = {f"S{i}": 1e5 for i in groups} | {"I0": 1}

    def work() -> None:
        flows = []
        for i in groups:
            force = " + ".join(f"c{i}_{j}*I{j}" for j in groups)
            flows.append(Flow(f"S{i}", f"E{i}", f"S{i}*({force})"))
            flows += [Flow(f"E{i}", f"I{i}", f"E{i}/5"), Flow(f"I{i}", f"R{i}", f"I{i}/4")]
        model = Model(flows, [f"{X}{i}" for X in "EI" for i in groups])
        model.solve(start, rates, 365)
        model.reproduction_number(start, rates)

    (seconds,) = timed(work, repeats=1)
    return f"{count} age groups: built, solved and given R₀", f"**{duration(seconds)}**", "3 s"


def fit_with_interval() -> Row:
    counts = NOISES["poisson"](np.random.default_rng(0), MEANS)
    observed, plain = pd.DataFrame({"I": counts}, MEANS.index), partial(plain_interval, counts)

    def ours() -> tuple[float, float]:
        return SIR.fit(START, GUESS, observed, ["beta", "gamma"], "poisson").interval("beta/gamma")

    gap, speed = worst_error(ours(), plain()), race(ours, plain, "plain SciPy")
    return "A fit of a `Model`, with an interval", f"{speed}; they agree to {gap}", "0.67×"


def compartments() -> Iterator[Row]:
    yield from (curves(1000, "10×"), curves(30, "1×"), curves(1, "1×"))
    for runs, people in (1, 100_000), (20, 5000), (70, 2000), (200, 1000):
        yield random_runs(runs, people, "0.8×")
    yield from (random_runs(1000, 500, "3×"), age_groups(16), fit_with_interval())
