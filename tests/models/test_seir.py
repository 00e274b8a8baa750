import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm

from helpers import TwoPhaseSEIR, attack_rate
from helpers.france import statements, timing
from helpers.models import early_growth
from tests.models.extinction import simulated_final_size
from tools.bench import baselines

FRANCE = 65e6, 2.3275, 0.25, 1.0
EDGES = {
    "N = 10": (10, 2.3275, 0.25, 1, 5, 2),
    "N = 1e12": (1e12, 2.3275, 0.25, 1, 60, 1.5),
    "R0 = 1": (1e6, 1, 0.25, 1, 30, 1),
    "R0 next to 1": (1e6, 1 + 1e-9, 0.25, 1, 30, 1),
    "R0 below 1": (1e6, 0.5, 0.25, 1, 30, 2),
    "b = c": (1e6, 1, 0.5, 0.5, 30, 3),
    "q = R0": (*FRANCE, 43.2, 2.3275),
    "q infinite": (*FRANCE, 43.2, np.inf),
    "q below 1": (*FRANCE, 10, 0.5),
    "T = 0": (*FRANCE, 0, 1.5),
}


@pytest.mark.parametrize("scenario", EDGES.values(), ids=EDGES)
def test_edges_agree_with_another_solver_and_with_the_final_size_equation(scenario):
    model = TwoPhaseSEIR(*scenario)
    assert model.after(40) == approx(tuple(baselines.precise_after(*scenario, 40)), rel=1e-6)
    assert model.final_size() == approx(simulated_final_size(model), rel=1e-6)


def test_random_ensembles_conserve_people_and_stay_positive():
    random = np.random.default_rng(1)
    N, a, b, c, T, q = 10 ** random.uniform([1, -1, -1, -1, 0, 0], [12, 0.7, 0, 0, 2, 1], (60, 6)).T
    model = TwoPhaseSEIR(N, a, b, c, T, q)
    state = np.array(model.after(np.array([0, 1, 30, 3000])[:, None]))
    assert state.shape == (4, 4, 60)
    assert state.min() >= 0
    assert state.sum(axis=0) == approx(np.tile(N, (4, 1)), rel=1e-7)
    assert np.all(state[3] <= model.final_size() * (1 + 1e-7))
    assert approx(state[3, 2], rel=1e-6) == model.at(T + 30).R


def test_one_hard_scenario_among_10_000_easy_ones_keeps_its_accuracy():
    easy, hard = (1e6, 0.1, 0.1, 0.1, 1, 1), (1e12, 9, 2, 3, 8, 1.2)
    scenarios = np.tile(easy, (10_001, 1))
    scenarios[5_000] = hard
    found = np.array(TwoPhaseSEIR(*scenarios.T).after(10))
    assert found[:, 5_000] == approx(baselines.precise_after(*hard, 10), rel=1e-6)
    assert found[:, 0] == approx(baselines.precise_after(*easy, 10), rel=1e-6)


def test_attack_rate_keeps_its_digits_next_to_one():
    r0s = 1 + np.geomspace(1e-15, 200, 150)
    with mpmath.workdps(60):
        exact = [1 + mpmath.lambertw(-r * mpmath.exp(-r)).real / r for r in map(mpmath.mpf, r0s)]
    assert attack_rate(r0s) == approx(np.array(exact, float), rel=1e-12, abs=0)


def test_attack_rate_keeps_the_shape_of_its_argument():
    assert attack_rate([[0, 0.5], [1, np.inf]]).tolist() == [[0, 0], [0, 1]]
    assert isinstance(attack_rate(2), float)
    assert attack_rate([]).shape == (0,)
    r0s = np.linspace(1.1, 5, 30_000).reshape(3, -1)
    assert 1 - attack_rate(r0s) == approx(np.exp(-r0s * attack_rate(r0s)))


@pytest.mark.parametrize(("a", "b", "c"), [(2.3, 0.25, 1), (1, 0.5, 0.5), (0.3, 1, 0.2)])
def test_closed_forms_agree_with_the_linear_system(a, b, c):
    growth = early_growth.growth_rate(a, b, c)
    assert growth == approx(np.linalg.eigvals([[-b, a], [b, -c]]).max())
    assert early_growth.contact_rate(growth, b, c) == approx(a)

    state = early_growth.growing_state(1e9, growth, b, c, 100)
    assert approx(a / c * 100) == state.E + state.I + state.R
    later = expm(np.array([[-b, a], [b, -c]])) @ [state.E, state.I]
    assert later == approx(np.exp(growth) * np.array([state.E, state.I]))


def test_the_simulated_ratio_is_one_percent_off_at_the_plateaus_edges():
    model = TwoPhaseSEIR(*FRANCE, timing.plateau(*FRANCE, 0.01), np.inf)
    assert approx(2.3275 * np.array([1.01, 0.99])) == model.after(300).R / model.after(0).R


def test_a_count_that_is_never_reached_has_no_day():
    assert np.isnan(timing.day_of_count(5000, *FRANCE[1:], 4999))


@pytest.mark.parametrize(("a", "count"), [(2.3275, 1e-4), (2.3275, 5e7), (1.02, 1e4), (0.5, 1.9)])
def test_the_day_of_a_count_has_that_count(a, count):
    day = timing.day_of_count(65e6, a, 0.25, 1, count)
    assert approx(count, rel=1e-7) == TwoPhaseSEIR(65e6, a, 0.25, 1, 0, 1).at(day).R


@pytest.mark.parametrize("c", [1, 0.25, 0.1])
def test_the_closed_form_for_the_peak_delay_meets_a_simulation(c):
    model = TwoPhaseSEIR(65e6, early_growth.contact_rate(0.225, 0.25, c), 0.25, c, 40, np.inf)
    peak = model.after(early_growth.peak_delay(*model.after(0)[1:3], 0.25, c))
    assert approx(c * peak.I) == 0.25 * peak.E
    assert early_growth.peak_delay(0, 1, 0.25, c) == 0


@pytest.mark.parametrize("shape", [1, 2, 4, 9])
def test_infection_age_integrals_match_their_closed_forms(shape):
    ratio = (1 + 0.225 * 4 / shape) ** shape
    r0 = 0.225 * 4 / (1 - 1 / ratio)
    assert statements.gamma_integrals(0.225, 4, shape) == (approx(ratio), approx(r0))
