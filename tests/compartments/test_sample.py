"""Random runs against what is known of them exactly."""

import tracemalloc

import numpy as np
import pytest
from pytest import approx
from scipy.stats import binom, chisquare, poisson

from helpers import InputError, attack_rate
from helpers.compartments import gillespie
from helpers.symbolic import Model
from tests.compartments.examples import AGES, MALARIA, SEASONAL, SIR, flows

SEIR = Model(flows("S E beta*S*I/N\nE I E/2\nI R gamma*I"), ["E", "I"])


@pytest.fixture(params=[1, 4000, 10**6], ids=["together", "handed over", "alone"])
def each_way(request, monkeypatch):
    monkeypatch.setattr(gillespie, "FEWEST_AT_ONCE", request.param)


def last(runs):
    return runs.groupby("run").last()


def assert_drawn_from(counts, chances):
    seen = np.bincount(counts, minlength=len(chances))
    common = chances * len(counts) > 5
    pooled = [
        np.append(x[: len(chances)][common], x.sum() - x[: len(chances)][common].sum())
        for x in (seen, chances)
    ]
    pooled[1][-1] = max(1 - chances[common].sum(), 1e-9)
    assert chisquare(pooled[0], pooled[1] / pooled[1].sum() * len(counts)).pvalue > 1e-3


def extinction(generating, size):
    """The least fixed point of the offspring's generating function."""
    chance = np.zeros(size)
    for _ in range(500):
        chance = generating(chance)
    return chance[0]


def of_the_ages(q):
    rates = np.array([[2.0, 0.3], [0.3, 0.5]]) * [0.299, 0.7]
    return 0.25 / (0.25 + rates @ (1 - q))


@pytest.mark.parametrize(
    ("model", "example", "removed", "chance"),
    [
        (SIR.model, SIR, "S", 1 / 3),
        (SEIR, SIR, "S", 1 / 3),
        (
            SIR.model.with_stages(I=4),
            SIR,
            "S",
            extinction(lambda q: (1 + 3 * (1 - q) / 4) ** -4, 1),
        ),
        (AGES.model, AGES, "S1", extinction(of_the_ages, 2)),
        (
            MALARIA.model,
            MALARIA,
            "S_h",
            extinction(lambda q: 1 / (1 + [7.5, 0.995] * (1 - q[::-1])), 2),
        ),
    ],
    ids=["SIR", "SEIR", "stages", "ages", "malaria"],
)
def test_the_chance_of_early_extinction_is_the_branching_processes(model, example, removed, chance):
    runs = model.sample(example.start, example.rates, [0, 40], runs=3000, seed=1)
    died_out = np.mean(last(runs)[removed] > example.start[removed] - 12)
    assert died_out == approx(chance, abs=3.5 * np.sqrt(chance * (1 - chance) / 3000))


@pytest.mark.parametrize("model", [SIR.model, SEIR, SEIR.with_stages(E=2, I=3)])
def test_a_major_outbreak_ends_at_the_final_size(model):
    sizes = last(model.sample(SIR.start, SIR.rates, 200, runs=500)).R
    assert sizes[sizes > 100].mean() == approx(763 * attack_rate(3), rel=0.003)


def test_a_small_outbreaks_final_size_has_its_exact_distribution(each_way):
    N, reach = 8, np.zeros((9, 10))  # the chance of ever being in each state (S, I)
    reach[7, 1] = 1
    for S in range(7, -1, -1):
        for I in range(N - S, 0, -1):
            infection = 2 * S / N / (2 * S / N + 1)
            reach[S, I - 1] += reach[S, I] * (1 - infection)
            reach[S - 1, I + 1] += reach[S, I] * infection
    runs = SIR.model.sample({"S": 7, "I": 1}, {"beta": 2, "gamma": 1, "N": N}, [99], runs=20_000)
    assert_drawn_from(runs.S, reach[:, 0])


def test_each_day_has_its_exact_distribution_across_changes(each_way):
    model, changes = Model(flows("- X b\nY - d*Y")), {1.5: {"d": 0, "b": 0}, 3: {"d": 0.5, "b": 4}}
    runs = model.sample({"Y": 12}, {"b": 2, "d": 0.2}, 5, runs=8000, changes=changes)
    for day, born, hazard in (1, 2, 0.2), (2, 3, 0.3), (3, 3, 0.3), (4, 7, 0.8), (5, 11, 1.3):
        counts = runs.xs(day, level="day")
        assert_drawn_from(counts.X, poisson.pmf(range(40), born))
        assert_drawn_from(counts.Y, binom.pmf(range(13), 12, np.exp(-hazard)))


def test_runs_are_whole_people_by_run_and_day_and_follow_the_seed():
    runs = SIR.model.sample(SIR.start, SIR.rates, 9, runs=5, seed=3)
    assert list(runs.index) == [(run, day) for run in range(5) for day in range(10)]
    assert (runs.index.names, set(runs.dtypes)) == (["run", "day"], {np.dtype(int)})
    assert set(runs.sum(axis=1)) == {763}
    assert runs.xs(0, level="day").I.tolist() == [1] * 5
    assert runs.equals(SIR.model.sample(SIR.start, SIR.rates, 9, runs=5, seed=3))
    assert not runs.equals(SIR.model.sample(SIR.start, SIR.rates, 9, runs=5, seed=4))
    assert len(SIR.model.sample(SIR.start, SIR.rates, 0, runs=5)) == 5


def test_a_population_may_die_out_altogether():
    model = Model(flows("S I S*I/(S + I)\nS - S\nI - I"))
    assert not last(model.sample({"S": 2, "I": 2}, {}, 50, runs=50)).to_numpy().any()


def test_memory_does_not_grow_with_the_events():
    model, peaks = Model(flows("A B k*A\nB A k*B")), []
    for k in 0.1, 0.1, 10:
        tracemalloc.start()
        model.sample({"A": 20}, {"k": k}, 10, runs=200)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.2 * peaks[1]


def test_long_work_shows_its_progress_and_short_work_is_silent(capsys, monkeypatch):
    SIR.model.sample(SIR.start, SIR.rates, 30, runs=20)
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(gillespie, "QUIET_SECONDS", 0)
    SIR.model.sample(SIR.start, SIR.rates, 30, runs=60)
    lines = capsys.readouterr().err.splitlines()
    assert 0 < len(lines) < 10
    assert " of about 86," in lines[0]


def test_runs_that_outgrow_their_equations_stop_at_the_limit(monkeypatch, each_way):
    monkeypatch.setattr(gillespie, "MOST_IN_A_RUN", 400)
    with pytest.raises(InputError, match=r"about (500|2,000) events in a run"):
        Model(flows("- X X\nX - X")).sample({"X": 1}, {}, 100)


@pytest.mark.parametrize(
    ("model", "start", "rates", "options", "cause"),
    [
        (*SEASONAL[:3], {}, "changes with t between events"),
        (SIR.model, {"S": 0.99, "I": 0.01}, SIR.rates, {}, "need whole ones"),
        (SIR.model, {"S": 6e7, "I": 9}, SIR.rates | {"N": 6e7}, {}, "limits are 2,000,000 and"),
        (*SIR[:3], {"runs": 10**7}, "fewer runs or days"),
        (*SIR[:3], {"runs": 0}, "runs is 0"),
        (*SIR[:3], {"seed": "x"}, "seed is 'x'"),
        (*SIR[:3], {"changes": {2: {"beta": -1}}}, "S->I is negative"),
        (Model(flows("S V v")), {"S": 50}, {"v": 10}, {}, "out of S when it is empty"),
        (Model(flows("S V v")), {"S": 50}, {"v": 10}, {"runs": 1}, "out of S when it is empty"),
        (Model(flows("- X 3.5 - X")), {}, {}, {"runs": 1}, "None->X is negative"),
        (SIR.model, SIR.start, SIR.rates | {"beta": [1, 2]}, {}, "one number for random runs"),
        (SIR.model, SIR.start, SIR.rates | {"N": 0}, {}, "divides by zero"),
    ],
)
def test_what_cannot_be_run_exactly_is_refused(model, start, rates, options, cause):
    with pytest.raises(InputError, match=cause):
        model.sample(start, rates, 60, **options)
