from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm

from helpers import InputError, TwoPhaseSEIR, attack_rate
from helpers.models import lsoda
from helpers.models.integrate import solve
from helpers.peak.simulation import Epidemic
from helpers.symbolic import Flow, Model
from tests.models.extinction import simulated_final_size
from tools.bench import baselines

FRANCE = 65e6, 2.3275, 0.25, 1.0
DECLINING = 1e6, 0.5, 1, 1
alone_and_in_an_ensemble = pytest.mark.parametrize("copies", [1, 40])


def right(expected):
    return approx(np.array(expected), rel=1e-6, abs=0)


def test_each_scenario_of_a_random_ensemble_is_right_on_each_day():
    random = np.random.default_rng(5)
    scenarios = 10 ** random.uniform([1, -1, -1, -1, 0, -0.5], [12, 0.5, 0, 0, 2, 1], (40, 6))
    days = np.append(0, np.sort(random.uniform(0, 120, 30)))
    shuffled = random.permutation(len(days))
    found = np.array(TwoPhaseSEIR(*scenarios.T).at(days[shuffled, None])).T
    for scenario, rows in zip(scenarios[::3], found[::3], strict=True):
        assert rows == right(baselines.precise_at(*scenario, days)[shuffled])


def city(N, rates, days, changes):
    """Each compartment of an SEIR model with a lockdown, by day and by the population N."""
    moves = "S L eta*S", "L S delta*L", "S E b*S*I/N", "E I a*E", "I R a*I"
    model = Model(Flow(*move.split()) for move in moves)
    return model.solve({"S": N - 1, "E": 1}, rates | {"N": N}, days, changes).unstack("run")


def test_ordinary_ensembles_need_no_lsoda(monkeypatch):
    monkeypatch.delattr(lsoda, "paths")
    N, days = np.geomspace(1e3, 1e9, 30), np.arange(200)[:, None]
    changes = {25: {"eta": 0.1}, 90: {"eta": 0, "delta": 0.05}}
    people = city(N, {"b": 1, "a": 0.2, "eta": 0, "delta": 0}, 199, changes)
    assert sum(people[X].to_numpy() for X in "SLEIR") == right(np.tile(N, (200, 1)))
    S, _, R = Epidemic.printed().simulate(N, 0.5, 0.25, days).values()
    assert right((N - 1) * np.exp(-2 * R / N)) == S


def test_stiff_scenarios_among_others_match_the_linear_system():
    b = np.append(np.linspace(0.1, 1, 20), np.geomspace(1e3, 1e7, 10))
    found = np.array(TwoPhaseSEIR(1e30, 1.2, b, 1, 10, 1).after(20))[1:3].T
    assert found == right([expm(30 * np.array([[-x, 1.2], [x, -1]]))[:, 0] for x in b])


@pytest.mark.parametrize(
    ("rates", "exact"),
    [
        (lambda y, k: (k * np.exp(-y),), lambda k: np.log(np.e + 2 * k)),
        (lambda y, k: (k / y,), lambda k: np.sqrt(1 + 4 * k)),
        (lambda y, k: (k,), lambda k: 1 + 2 * k),
        (lambda y, k: (k + (1 - y),), lambda k: 1 - k * np.expm1(-2)),
    ],
)
def test_ensembles_take_any_rates(rates, exact):
    k = np.linspace(1, 2, 12)
    assert solve(rates, [1], [k], 2)[0] == right(exact(k))


@pytest.mark.parametrize(("T", "copies"), [(200, 1), (200, 40), (1000, 1)])
def test_a_tiny_state_starts_the_second_wave(T, copies):
    model = TwoPhaseSEIR(np.full(copies, 1e6), *DECLINING[1:], T, 0.1)
    rising = T / 4.3
    exact = baselines.precise_at(*DECLINING, T, 0.1, [T, T + rising, T + 500])
    assert exact[0, 1] < 1e-25 < 1e-5 < exact[1, 1] < 1e3
    assert right(exact[:2]) == np.array(model.after([[0], [rising]]))[..., 0].T
    assert np.array(model.at(T + rising))[:, 0] == right(exact[1])
    assert model.after(500).R[0] == right(exact[2, 3]) == model.final_size()[0]
    restarted = replace(model, intervention_day=0, start=model.at(T))
    assert np.array(restarted.at(rising))[:, 0] == right(exact[1])


def test_a_state_too_small_for_floats_is_refused_only_where_it_matters():
    model = TwoPhaseSEIR(*DECLINING, 5000, [0.1, 1])
    assert model.final_size()[0] == approx(1e6 * attack_rate(5), rel=1e-5)
    state = model.after(10)
    assert (state.E[0], state.R[0]) == (0, approx(2, rel=1e-5))
    with pytest.raises(InputError, match="too few to compute with"):
        model.at(9000)


def test_a_simulation_to_extinction_waits_for_the_second_wave():
    model = TwoPhaseSEIR(*DECLINING, 600, 0.45)
    assert simulated_final_size(model) == right(model.final_size())


@alone_and_in_an_ensemble
def test_a_wave_follows_a_long_lockdown(copies):
    # Release is all but instant, so the rebound is that of the linear system.
    N = np.full(copies, 1e30)
    rates, release = {"b": 5, "a": 1, "eta": 1, "delta": 0}, {100: {"eta": 0, "delta": 1e9}}
    low, later = (row for _, row in city(N, rates, [100, 180], release).iterrows())
    assert 0 < low.E[0] < 1e-40
    grown = expm(80 * np.array([[-1, 5], [1, -1]])) @ [low.E[0], low.I[0]]
    assert [later.E[0], later.I[0]] == right(grown)


def test_a_dip_between_the_days_asked_for_is_followed():
    def rates(y, t, depth):
        return depth * (t - 1) * y, 1.0

    assert solve(rates, [1, 0], [300], 2)[0] == right(1)


@alone_and_in_an_ensemble
@pytest.mark.parametrize("start", [(1e6, 0, 0, 0), (6e5, 0, 0, 4e5)])
def test_with_nobody_infected_nothing_happens(start, copies):
    model = TwoPhaseSEIR(1e6, np.full(copies, 3), 1, 1, 10, 0.5, start=start)
    assert np.all(model.final_size() == start[3])
    assert np.all(np.transpose(model.at(1e4)) == start)


@alone_and_in_an_ensemble
@pytest.mark.parametrize("rate", [1e20, 1e150, 1e300])
def test_absurd_rates_give_the_right_state_or_an_error(rate, copies):
    model = TwoPhaseSEIR(1e6, np.full(copies, 2 * rate), rate, rate, 0, 1)
    size = approx(1e6 * attack_rate(2), rel=1e-5)
    assert model.final_size() == size
    with suppress(InputError):
        assert size == model.at(10).R


def test_rates_that_lsoda_would_get_slightly_wrong_are_refused():
    with pytest.raises(InputError, match="too extreme"):
        TwoPhaseSEIR(1e6, 1e200, 0.5, 1e200, 0, 1, start=(1e6 - 3, 1, 1, 1)).at(500)


def test_an_absurd_contact_rate_infects_everyone():
    assert TwoPhaseSEIR(1e6, 1e300, 1, 1, 0, [1, 1e-300]).final_size() == right([1e6, 1e6])
