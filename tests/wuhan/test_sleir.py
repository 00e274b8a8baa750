from dataclasses import replace

import numpy as np
import pytest
import sympy as sp
from pytest import approx
from scipy.integrate import solve_ivp

from helpers import InputError, TwoPhaseSEIR
from helpers.models import flows
from helpers.models.flows import is_printed_as
from helpers.models.sleir import SLEIR
from helpers.paper.document import document
from tools import in_process

CITY = SLEIR(1e6, 1.2, 0.2, 0.3, 0.1, 0.05, 0.002, 0.001, lockdown_day=30, reopening_day=60)


NAME = "05_wuhan_sleir"
NUMBERED = [f"equation_{n}" for n in range(16)]

# A piece of the notebook, a way to break it, and the claims that must then differ
BREAKS = [
    ("p.lockdown_date).days", "p.lockdown_date).days + 1", ["lockdown_days"]),
    ("range(0, 75, 5)", "range(0, 70, 5)", ["age_classes"]),
    ("400_000 - 51_000", "400_000 - 50_000", ["asymptomatic_cases"]),
    ("Flow(L, S, delta * L)", "Flow(L, S, delta * S)", NUMBERED[1:3] + NUMBERED[6:8]),
    ("Flow(I, R, alpha * I)", "Flow(I, None, alpha * I)", ["equation_5", "conserved"]),
    ("beta * S * I),", "beta * S * I / N),", ["equation_3", "beta_units", "beta1_has_no_mass"]),
    ("Flow(S, L, eta * S)", "Flow(S, L, eta * S * N)", ["rate_units"]),
    ("change.subs(scaling) / N", "change.subs(scaling)", NUMBERED[6:11]),
    ("t = t1 / alpha", "t = t1 * alpha", NUMBERED[11:]),
]


def verdicts(namespace):
    return {key: claim.verdict for key, claim in namespace["paper"]._claims.items()}


@pytest.fixture(scope="module")
def notebook():
    return in_process.run(NAME, until="without_births =").namespace


@pytest.mark.parametrize(("old", "new", "keys"), BREAKS, ids=[keys[0] for *_, keys in BREAKS])
def test_a_claim_differs_when_what_it_tests_is_broken(old, new, keys):
    found = verdicts(in_process.run(NAME, (old, new), until="compared(dimensionless").namespace)
    assert {found[key] for key in keys} == {"differs"}


def test_every_reproduced_claim_is_broken_above(notebook):
    found = verdicts(notebook)
    assert found.keys() == document(NAME).claims.keys()
    reproduced = {key for key, verdict in found.items() if verdict == "reproduced"}
    assert reproduced == {key for *_, keys in BREAKS for key in keys}


def test_plain_scipy_agrees_until_its_equations_are_changed(notebook):
    assert notebook["solvers_agree"]
    broken = in_process.run(
        NAME, ("onsets - removals", "E - removals"), until="solvers_agree ="
    ).namespace
    assert not broken["solvers_agree"]


@pytest.mark.parametrize("seed", range(6))
def test_the_quick_way_to_the_cases_is_the_whole_model(seed):
    random = np.random.default_rng(seed)
    rates = random.uniform(0, [3, 1, 1, 1, 1, 0.01, 0.01])
    city = SLEIR(1e5, *rates, random.uniform(0, 60), 50 + 20 * (seed > 0), 3, 2, removed=40)
    days = np.append(random.uniform(0, 70, 20), [0, 1e-16, city.lockdown_day, 70])
    whole = city.at(days)
    expected = np.array([whole.confirmed, whole.E + whole.I])
    assert np.array(city.cases(days)) == approx(expected, rel=1e-5, abs=1e-6)


def test_rates_too_extreme_for_the_quick_way_are_refused():
    with pytest.raises(InputError, match="too extreme"):
        replace(CITY, contact_rate=1e300).cases(np.array([50]))


@pytest.mark.parametrize("system", ["model", "as_printed"])
def test_the_numeric_model_is_the_notebooks_symbolic_one(notebook, system):
    rates = sp.symbols("N β ε α μ γ η δ", positive=True)
    change = sp.lambdify([notebook["compartments"], *rates], list(notebook[system].values()))
    y = [1e6 - 1, 0, 1, 0, 0]
    for eta, delta in (0, 0), (0.1, 0), (0, 0.05):
        values = 1e6, 1.2e-6, 0.2, 0.3, 0.002, 0.001, eta, delta
        y = solve_ivp(
            lambda _, y, *v: change(y, *v),
            (0, 30),
            y,
            "DOP853",
            args=values,
            rtol=1e-11,
            atol=1e-14,
        ).y[:, -1]
    found = replace(CITY, as_printed=system == "as_printed").at(90)
    assert found[:5] == approx(tuple(y), rel=1e-6)


def test_the_notebooks_r0_is_the_threshold_of_growth(notebook):
    N, beta, epsilon, alpha, mu, gamma, eta, delta = sp.symbols("N β ε α μ γ η δ", positive=True)
    S = mu * N * (gamma + delta) / (gamma * (gamma + delta + eta))
    expected = beta * S * epsilon / ((gamma + epsilon) * (gamma + alpha))
    assert sp.cancel(notebook["lasting"] - expected) == 0
    assert sp.cancel(notebook["without_births"] - beta * N * delta / (alpha * (delta + eta))) == 0

    city = SLEIR(1e12, 1, 0.2, 0.3, birth_rate=0.01, death_rate=0.01)
    early, late = replace(city, contact_rate=1 / city.r0).at(np.array([100, 200])).I
    assert late == approx(early)


def test_without_a_lockdown_it_is_the_seir_model():
    plain = TwoPhaseSEIR(1e6, 1.2, 0.2, 0.3, 0, 1).at(70)
    S, _, E, I, R, _ = SLEIR(1e6, 1.2, 0.2, 0.3).at(70)
    assert approx(plain, rel=1e-6) == (S, E, I, R)


def test_units_are_solved_for_and_can_be_inconsistent():
    X, k, m = sp.symbols("X k m")
    assert flows.units([k * X**3 - m], [X]) == {
        k: 1 / (flows.PERSONS**2 * flows.TIME),
        m: flows.PERSONS / flows.TIME,
    }
    assert flows.units([k * X + k * X**2], [X]) is None


def test_a_printed_formula_is_compared_by_its_algebra():
    E, I, k = sp.symbols("E I k", positive=True)
    assert is_printed_as(k * E - k * I, "k*(E - I)")
    assert not is_printed_as(k * E - k * I, "E - k*I")
