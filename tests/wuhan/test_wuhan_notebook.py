"""Notebook 05: its claims can fail, its fit is SciPy's, and both follow its list of flows."""

import subprocess
import sys
from unittest.mock import patch

import numpy as np
import pytest
import sympy as sp
from pytest import approx
from scipy.integrate import odeint
from scipy.optimize import minimize
from scipy.stats import f, nbinom

from helpers import InputError
from helpers.models.integrate import solve_in_phases
from helpers.paper.record import find_record
from tests import in_process
from tests.abstracts import assert_abstract_says, assert_commentary_says
from tests.reruns import assert_sliders_work, verdicts

NAME = "05_wuhan_sleir"
NUMBERED = [f"equation_{n}" for n in range(16)]
N, EPSILON, ALPHA, GAMMA = 11e6, 1 / 5.2, 1 / 2.9, 3.5e-5
R0 = EPSILON / (EPSILON + GAMMA) / (ALPHA + GAMMA)  # with the illustrative rates
HALF_AS_INFECTIOUS = "Flow(S, E, beta * S * I)", "Flow(S, E, beta * S * (I + E / 2))"
ALGEBRA = "figure_1", "if unit:", "printed_and_corrected", "r0_lasting_lockdown"
FREE = ["growth", "lockdown_rate", "size", "delay"]

# A piece of the notebook, a way to break it, and the claims that must then differ
BREAKS = [
    ("p.lockdown_date).days", "p.lockdown_date).days + 1", ["lockdown_days"]),
    ("range(0, 75, 5)", "range(0, 70, 5)", ["age_classes"]),
    ("400_000 - 51_000", "400_000 - 50_000", ["asymptomatic_cases"]),
    ("Flow(L, S, delta * L)", "Flow(L, S, delta * L / 2)", NUMBERED[1:3] + NUMBERED[6:8]),
    ("Flow(I, R, alpha * I)", "Flow(I, None, alpha * I)", ["equation_5", "conserved"]),
    ("beta * S * I),", "beta * S * I / N),", ["equation_3", "beta_units", "beta1_has_no_mass"]),
    ("Flow(S, L, eta * S)", "Flow(S, L, eta * S / N)", ["rate_units"]),
    ("change.subs(scaling) / N", "change.subs(scaling)", NUMBERED[6:11]),
    ("change / alpha", "change * alpha", NUMBERED[11:]),
]


@pytest.fixture(scope="module")
def default():
    return in_process.run(NAME)


def kept(outcome):
    return outcome.namespace["paper"]._reported.values


def added(flow):
    return "Flow(S, L, eta * S),", f"Flow(S, L, eta * S), {flow},"


def simulated(outcome, name):
    points = outcome.series("printed_and_corrected")
    return points[points.panel.str.startswith("b") & (points.series == name)].y.to_numpy()


def by_hand(growth, entry, size, stages=1, early=False):
    """R0, and a function from days since the lockdown to the removals and to R, without SymPy."""

    def infectivity(rate):  # of one case, discounted at this rate: the Euler–Lotka equation
        rate += GAMMA
        in_e, in_i = ((1 + rate / (stages * x)) ** -stages for x in (EPSILON, ALPHA))
        return (early / 2 * (1 - in_e) + in_e * (1 - in_i)) / rate

    contacts = 1 / infectivity(growth)
    leaving = stages * np.repeat([EPSILON, ALPHA], stages)
    weights = np.repeat([early / 2, 1], stages)

    def change(y, _, eta):
        S, ill, R = y[0], y[1:-2], y[-1]
        moves = np.append(contacts * S / N * (weights @ ill), leaving * ill)
        stay = -np.diff(moves) - GAMMA * ill
        return [GAMMA * (N - S) - moves[0] - eta * S, *stay, moves[-1], moves[-1] - GAMMA * R]

    def solved(days, lockdown=0):
        seed = size * np.exp(-42 * growth)
        start, before = [N - seed, seed, *[0] * (2 * stages + 1)], days < lockdown
        first = odeint(change, start, [-42, *days[before], lockdown], (0,), rtol=1e-10)
        second = odeint(change, first[-1], [lockdown, *days[~before]], (entry,), rtol=1e-10)
        return np.vstack([first[1:-1], second[1:]])[:, -2:].T

    return contacts * infectivity(0), solved


def log_likelihood(totals, growth, entry, size, delay, k, stages=1, early=False, rising=False):
    days = (totals.index - np.datetime64("2020-01-23")).days.to_numpy()
    fine = np.arange(days[0], days[-1] + 0.1, 0.125 if rising else 1)
    new = np.diff(by_hand(growth, entry, size, stages, early)[1](np.maximum(fine - delay, -42))[0])
    if rising:
        new *= np.interp(fine[1:] - 0.0625, [-7, 12], [1 / 3, 1])
    means = np.add.reduceat(new, fine.searchsorted(days[:-1]))
    return nbinom.logpmf(np.diff(totals), k, k / (k + means)).sum()


def likeliest(totals, guess, growth=None, **assumptions):
    """The greatest log likelihood that SciPy finds, and where. The growth rate may be held."""
    held = [] if growth is None else [growth]
    found = minimize(
        lambda x: -log_likelihood(totals, *held, *np.exp(x), **assumptions),
        np.log([*(guess[name] for name in FREE[len(held) :]), 3]),
        method="SLSQP",
        bounds=[(np.log(guess[name]) - 3, np.log(guess[name]) + 8) for name in FREE[len(held) :]]
        + [(-2, 3)],
        options={"eps": 1e-5, "ftol": 1e-5},
    )
    return -found.fun, np.exp(found.x)


def test_the_abstract_and_the_commentary_have_the_numbers_of_the_default_run(default):
    found, values = default.namespace, kept(default)
    assert_abstract_says(
        NAME,
        "= {fitted_r0:.1f}".format_map(values),
        f"{found['week_later']:.1f} times",
        "from {alternative_r0_lowest:.1f} to {alternative_r0_highest:.1f}".format_map(values),
        "by {week_later_lowest:.1f} to {week_later_highest:.1f}".format_map(values),
    )
    assert_commentary_says(
        NAME,
        f"AIC by {-values['two_stage_aic_change']:.0f}",
        "from {fitted_delay:.1f} to {two_stage_delay:.1f} days".format_map(values),
        f"first {len(found['published'][: found['lockdown']])} bulletins",
        "3.54, which is within",
        "87% of infections",
        "4.27 for China",
    )
    assert values["alternative_r0_lowest"] < 3.54 < values["alternative_r0_highest"] < 4.27


def test_the_commentarys_words_are_true(default):
    found = default.namespace
    fits, residuals = found["fits"], found["residuals"]
    assert len(fits) == 8
    assert np.ptp(fits.aic[False]) < 2 > np.ptp(fits.aic[True])
    exposed, detection = (fits.xs(True, level=i) / fits.xs(False, level=i) for i in (1, 2))
    assert max(exposed.r0.max(), detection.r0.max(), detection.later.max()) < 0.9
    assert exposed.later.to_numpy() == approx(1, abs=0.03)
    assert residuals["2020-02-24":"2020-03-01"].min() > 0 > residuals["2020-03-09":].max()
    assert found["losses"][0] > 4 > found["losses"][1]
    assert found["correlated"]
    assert not found["paper"]._warnings


def test_scipy_finds_the_same_fit_and_interval(default):
    found, values = default.namespace, kept(default)
    totals, fit, best = found["totals"], found["fit"], found["best"]
    guess = dict(zip(FREE, [0.2, 0.3, 2e4, 8], strict=True))
    greatest, estimates = likeliest(totals, guess)
    assert greatest == approx(fit.log_likelihood, abs=1e-3)
    assert estimates == approx([*best.values(), fit.dispersion], rel=0.02)
    n = len(totals) - 1
    for end in "lowest", "highest":
        growth = values[f"fitted_growth_rate_{end}"]
        fall = 2 * (greatest - likeliest(totals, best, growth)[0])
        assert fall == approx(n * np.log1p(f.ppf(0.95, 1, n - 4) / (n - 4)), abs=0.03)
        assert values[f"fitted_r0_{end}"] == approx(by_hand(growth, 0, 0)[0])


def test_scipy_agrees_on_each_combination_of_assumptions(default):
    totals = default.namespace["totals"]
    for (staged, early, rising), row in default.namespace["fits"].iterrows():
        course = {"stages": 1 + staged, "early": early}
        greatest, estimates = likeliest(totals, row, rising=rising, **course)
        assert row.aic == approx(10 - 2 * greatest, abs=0.02)
        r0, solved = by_hand(*estimates[:3], **course)
        earlier, actual, later = (solved(np.array([76]), day)[1, 0] for day in (-7, 0, 7))
        expected = r0, earlier / actual, later / actual
        assert (row.r0, row.earlier, row.later) == approx(expected, rel=3e-3)


def test_scipy_agrees_on_the_early_bulletins_and_the_empty_ones(default):
    found, best = default.namespace, default.namespace["best"]
    series = found["totals"], found["later_totals"]
    for totals, loss, delay in zip(series, found["losses"], [0.1, 5], strict=True):
        guess = {"lockdown_rate": 0.2, "size": 2e4, "delay": delay}  # the first's best delay is 0
        free, held = likeliest(totals, best)[0], likeliest(totals, guess, 2 * best["growth"])[0]
        assert loss == approx(2 * (free - held), abs=0.05)
    growth = likeliest(found["from_zero"](found["spread"], found["day_0"]), best)[1][0]
    assert found["r0_with_zeros"] == approx(by_hand(growth, 0, 0)[0], rel=3e-3)


def test_the_explorer_starts_on_the_fitted_curve(default):
    found = default.namespace
    _, ((days, cases), _) = default.explorers[0].frame(0, found["best"]["lockdown_rate"])
    assert cases[days == 20] == approx(found["expected"].estimate["2020-02-12"], rel=0.02)
    assert_sliders_work(default)


@pytest.mark.parametrize(("old", "new", "keys"), BREAKS, ids=[keys[0] for *_, keys in BREAKS])
def test_a_claim_differs_when_what_it_tests_is_broken(old, new, keys):
    found = verdicts(in_process.run(NAME, (old, new), only=["claims_table"]))
    assert {found[key] for key in keys} == {"differs"}


def test_every_reproduced_claim_is_broken_above(default):
    found = verdicts(default)
    assert found.keys() == find_record(NAME).claims.keys()
    reproduced = {key for key, verdict in found.items() if verdict == "reproduced"}
    assert reproduced == {key for *_, keys in BREAKS for key in keys}


def test_a_lasting_lockdown_has_the_known_reproduction_number(default):
    N, beta, epsilon, alpha, mu, gamma, eta, delta = sp.symbols("N β ε α μ γ η δ", positive=True)
    S = mu * N * (gamma + delta) / (gamma * (gamma + delta + eta))
    expected = beta * S * epsilon / ((gamma + epsilon) * (gamma + alpha))
    assert sp.cancel(default.namespace["lasting"] - expected) == 0
    expected = beta * N * delta / (alpha * (delta + eta))
    assert sp.cancel(default.namespace["without_births"] - expected) == 0


def test_with_the_exposed_half_as_infectious_everything_follows(default):
    edited = in_process.run(NAME, HALF_AS_INFECTIOUS)
    values, text = kept(edited), "\n".join(edited.paragraphs)
    assert values["r0"] == approx(5.50, abs=0.005)
    assert "it is 1.83" in text
    assert r"\frac{dE}{dt} = β S \left(\frac{E}{2} + I\right)" in text
    assert "S → E: βS(E/2 + I)" in set(edited.series("figure_1").series)
    assert simulated(edited, "I").argmax() < simulated(default, "I").argmax() - 20
    assert values["solvers_agree"]
    assert verdicts(edited)["exposed_transmit"] == "reproduced"
    refitted = default.namespace["fits"].r0.xs(True, level=1).to_numpy()
    assert values["fitted_r0"] == approx(refitted[0], rel=1e-3)
    assert edited.namespace["fits"].r0.to_numpy() == approx(refitted, rel=1e-3)


def test_the_fit_follows_an_added_compartment_and_rate():
    isolating = in_process.run(
        NAME,
        (
            'R = compartments = sp.symbols("S L E I R"',
            'R, Q = compartments = sp.symbols("S L E I R Q"',
        ),
        added('Flow(I, Q, sp.Symbol("κ") * I), Flow(Q, R, alpha * Q)'),
        ("numbers = {", 'numbers = {sp.Symbol("κ"): p.removal_rate,'),
        only=[*ALGEBRA, "fits = pd"],
    )
    found = isolating.namespace
    assert "I → Q: κI" in set(isolating.series("figure_1").series)
    assert simulated(isolating, "Q").max() > 1
    assert found["r0"] == approx(R0 / 2, rel=1e-3)
    growth = found["best"]["growth"]
    expected = (1 + growth / EPSILON) * (1 + growth / (2 * ALPHA))
    assert found["fitted_r0"] == approx(expected, rel=1e-3)


def test_an_added_flow_reaches_the_diagram_the_simulation_and_r0(default):
    leaky = in_process.run(NAME, added("Flow(L, E, 0.25 * beta * L * I)"), only=ALGEBRA)
    assert "L → E: 0.25βLI" in set(leaky.series("figure_1").series)
    assert not leaky.namespace["reproduction"].has(sp.Float)
    assert simulated(leaky, "R")[-1] > 1.05 * simulated(default, "R")[-1]
    values = leaky.namespace["paper"]._reported.values
    assert values["r0"] == approx(R0)
    assert values["r0_lasting_lockdown"] == approx(R0 * (1 / 3 + 2 / 3 / 4), rel=1e-3)


def test_a_rate_that_is_a_bare_number_is_simulated_but_has_no_unit(default):
    waning = in_process.run(NAME, added("Flow(R, S, R / 180)"), only=ALGEBRA)
    assert simulated(waning, "S")[-1] > 1.2 * simulated(default, "S")[-1]
    assert any("No units make" in paragraph for paragraph in waning.paragraphs)


def test_a_model_without_deaths_is_said_to_have_no_equilibrium():
    deaths = "*(Flow(X, None, gamma * X) for X in compartments),"
    immortal = in_process.run(NAME, (deaths, ""), only=ALGEBRA)
    assert immortal.paragraphs[-1].endswith("no single equilibrium without the virus.")


def test_a_new_rate_without_a_value_is_named():
    with pytest.raises(InputError, match="use ω, which has no value"):
        in_process.run(NAME, added('Flow(R, S, sp.Symbol("ω") * R)'), only=ALGEBRA)


def test_scipy_bears_out_our_solver_and_would_expose_a_wrong_one(default):
    assert default.namespace["solver_gap"] < 1e-6

    def late(rates, start, phases, switches, days):
        return solve_in_phases(rates, start, phases, np.add(switches, 0.01), days)

    with patch("helpers.compartments.solver.solve_in_phases", late):
        wrong = in_process.run(NAME, only=["solvers_agree"])
    assert not wrong.namespace["paper"]._reported.values["solvers_agree"]


def test_the_answers_import_no_sympy():
    code = "import sys, helpers.wuhan.answers; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
