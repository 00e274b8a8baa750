"""The two models of transmission, each against a second route."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from helpers.models.final_size import attack_rate
from helpers.models.moving import SEIR, Renewal, new_cases_among


@pytest.mark.parametrize(("b", "c"), [(0.25, 1), (0.3, 0.3), (2, 0.1)])
def test_the_daily_solution_is_that_of_the_equations(b, c):
    path = np.append(np.random.default_rng(1).uniform(0.3, 3, 12), 0)
    states = [[40, 7, 0]]
    for r in path:
        matrix = np.array([[-b, c * r, 0], [b, -c, 0], [0, c, 0]])
        day = solve_ivp(lambda _, y, m=matrix: m @ y, (0, 1), states[-1], rtol=1e-11, atol=1e-11)
        states.append(day.y[:, -1])
    cases, end = SEIR(b, c).new_cases(path, (40, 7))
    assert cases == pytest.approx(np.diff(states, axis=0)[:, 2], rel=1e-6)
    assert end == pytest.approx(states[-1][:2], rel=1e-6)


def test_a_forecast_runs_out_of_susceptibles_as_the_equations_do():
    def seir(_, y):
        infections = 2 * y[0] / 1e4 * y[2]
        return [-infections, infections - y[1] / 4, y[1] / 4 - y[2], y[2]]

    removed = solve_ivp(seir, (0, 80), [1e4, 40, 10, 0], t_eval=range(1, 81), rtol=1e-9).y[3]
    cases = new_cases_among(1e4, SEIR(0.25, 1), np.full(80, 2.0), (40, 10))
    assert cases.cumsum() == pytest.approx(removed, rel=0.01)


def test_the_renewal_equation_reaches_the_final_size():
    model, reproduction = Renewal(8, 2), np.full((400, 1), 2.0)
    start = model.steady_state(reproduction[0], 1.0)
    cases = new_cases_among(np.array([1e6]), model, reproduction, start)
    assert cases.sum() / 1e6 == pytest.approx(attack_rate(2), rel=0.005)


@pytest.mark.parametrize(("mean", "sd"), [(2.6, 1.5), (14.9, 3.9), (5, 8), (12, 0), (7.5, 0.2)])
def test_the_weights_have_the_generation_times_mean_and_sd(mean, sd):
    weights = Renewal(mean, sd).weights
    lags = 1 + np.arange(len(weights))
    assert weights @ lags == pytest.approx(mean, rel=1e-3)
    rounding = weights @ (lags - mean) ** 2 - sd**2
    assert -0.01 <= rounding <= 0.25


@pytest.mark.parametrize("growth", [-0.05, 0, 0.1])
@pytest.mark.parametrize(("mean", "sd"), [(14.9, 3.9), (4, 2)])
def test_a_steady_state_grows_at_the_rate_of_euler_and_lotka(growth, mean, sd):
    scale = sd**2 / (mean - 1)
    reproduction = np.full((30, 1), np.exp(growth) * (1 + growth * scale) ** ((mean - 1) / scale))
    model = Renewal(mean, sd)
    cases, _ = model.new_cases(reproduction, model.steady_state(reproduction[0], 50.0))
    assert cases[:, 0] == pytest.approx(50 * np.exp(growth * np.arange(30)), rel=0.01)
