"""Notebook 01: its claims can fail, its figures follow its model, and its sentences stay true."""

import re
from functools import cache
from itertools import product
from unittest.mock import patch

import numpy as np
import pytest
from pytest import approx

from helpers import sir_peak_time
from helpers.classroom.selfcheck import CORRECT
from helpers.models.integrate import solve
from helpers.paper.record import find_record
from helpers.peak import stochastic
from helpers.peak.simulation import Epidemic, evaluate
from tests import in_process
from tests.abstracts import assert_abstract_says, committed_values
from tests.reruns import assert_sliders_work, verdicts

NAME = "01_sir_peak"
# A piece of the notebook, a way to break it, and the claims that must then differ
BREAKS = [
    ("removals = b * I", "removals = 1.01 * b * I", "integral_gives_peak"),
    ("np.log(s / (1 - 1 / N))", "np.log(s)", "integral_gives_peak peak_time"),
    ("1 - b / a + b / a * np.log", "1 - b / a - b / a * np.log", "formula_gives_peak_height"),
    ("p.removal_rate,", "2 * p.removal_rate / 3,", "infectious_days r0 peak_time_asymptotic"),
    ("p.contact_rate,", "2 * p.contact_rate,", "days_between_infections"),
    ("exact = evaluate", "exact = 5 * evaluate", "bounds_bracket_peak asymptotic_errs_both_ways"),
    ("np.log(N) / (a - b)", "np.log(N) / a", "asymptotic_is_equivalent"),
    ("N * (b / a - 1) ** 2)", "N * (a / b - 1) ** 4)", "kermack_mckendrick_best_near_one"),
]
RERUNS = [
    ({"contact_rate": 0}, ["never rises", "die out | 100%", "do not apply"]),
    ({"population": 2, "contact_rate": 0.3}, ["never rises", "The theory is poor here"]),
    ({"population": 1e13, "contact_rate": 100, "removal_rate": 1e-3}, ["peaks on day 0.4"]),
    (
        {"population": 500, "contact_rate": 0.3, "initial_infected": 5},
        ["single case among 500 people", "deviation of 18 days", "gives 92.1 days"],
    ),
]


@pytest.fixture(scope="module", autouse=True)
def shared_outbreaks():
    """The random runs are seeded and follow no edit, so those of the same rates are drawn once."""
    with patch.object(stochastic, "outbreaks", cache(stochastic.outbreaks)):
        yield


@pytest.fixture(scope="module")
def default():
    return in_process.run(NAME)


def said(outcome):
    return "\n".join(p for p in outcome.paragraphs if not p.startswith("| Verdict"))


def curve(outcome, figure, name):
    points = outcome.series(figure).query("series == @name")
    assert len(points)
    return points.x.to_numpy(), points.y.to_numpy()


def test_the_abstract_has_the_numbers_of_the_default_run():
    values = committed_values(NAME)
    assert values["r0"] == 2
    assert_abstract_says(
        NAME,
        f"{find_record(NAME).parameters['population'] / 1e6:g} million people",
        f"day {values['peak_time']:.1f}",
        f"gives {values['peak_time_asymptotic']:.1f}",
        f"{values['mild_r0']:g} others, the formula would be "
        f"{-values['mild_constant']:.0f} days late",
        f"deviation of {values['peak_time_deviation']:.0f} days",
    )


@pytest.mark.parametrize(("old", "new", "keys"), BREAKS, ids=[keys[:30] for *_, keys in BREAKS])
def test_a_claim_differs_when_what_it_tests_is_broken(old, new, keys):
    found = verdicts(in_process.run(NAME, (old, new), only=["paper.claim(", "paper.mark("]))
    assert {found[key] for key in keys.split()} == {"differs"}


def test_every_reproduced_claim_is_broken_above(default):
    found = verdicts(default)
    assert found.keys() == find_record(NAME).claims.keys()
    reproduced = {key for key, verdict in found.items() if verdict == "reproduced"}
    assert reproduced == {key for *_, keys in BREAKS for key in keys.split()}


def test_both_figures_follow_an_edit_to_the_model_and_the_formulas_do_not(default):
    edited = in_process.run(NAME, ("removals = b * I", "removals = 0.8 * b * I"))
    days, infected = curve(edited, "figure_1", "I, infected")
    assert infected == approx(Epidemic.printed().simulate(65e6, 0.5, 0.2, days)["I"], rel=1e-3)
    for r0 in 1.5, 2, 3:
        log_sizes, peak_days = curve(edited, "figure_2", f"ℛ₀ = {r0}: simulation")
        assert peak_days == approx(sir_peak_time(np.exp(log_sizes), r0 / 4, 0.2), rel=1e-4)
        printed = curve(edited, "figure_2", f"ℛ₀ = {r0}: integral (1)")[1]
        assert printed == approx(sir_peak_time(np.exp(log_sizes), r0 / 4, 0.25), rel=1e-4)
    assert f"day {sir_peak_time(1e6, 0.5, 0.2):.1f}" in edited.explorers[0].frame(6, 2)[0]
    assert "circles leave the lines" in said(edited)
    assert "circles leave the lines" not in said(default)


def test_bounds_bracket_the_peak(default):
    random = np.random.default_rng(2)
    grid = 10 ** random.uniform(1, 12, 300), random.uniform(1.2, 10, 300), 1.0
    assert np.all(evaluate(default.namespace["lower_bound"], *grid) < sir_peak_time(*grid))
    assert np.all(sir_peak_time(*grid) < evaluate(default.namespace["upper_bound"], *grid))


@pytest.mark.parametrize("name", ["asymptotic", "kermack_mckendrick", "closer_formula"])
def test_no_formula_applies_without_a_rise(default, name):
    assert np.isnan(evaluate(default.namespace[name], 10, np.array([0, 0.25]), 0.25)).all()


@pytest.mark.parametrize("r0", [1.1, 2, 10])
def test_the_closer_formula_becomes_exact_in_a_large_population(default, r0):
    closer = default.namespace["closer_formula"](1e14, r0, 1)
    assert closer == approx(sir_peak_time(1e14, r0, 1), rel=1e-9)


def test_the_explorers_title_is_the_librarys_result(default):
    title, _ = default.explorers[0].frame(4, 3)
    assert title.endswith(f"peak on day {sir_peak_time(1e4, 0.75, 0.25):.1f}")


def test_the_peak_of_a_mild_epidemic_is_in_view(default):
    (explorer,) = default.explorers
    for people, r0 in product([2, np.log10(65e6), 9], [explorer.sliders[1].low, 2, 5]):
        _, (_, ([day], [height]), _) = explorer.frame(people, r0)
        assert 0 < day < explorer.x.high
        assert np.log(height / explorer.y.low) / np.log(explorer.y.high / explorer.y.low) > 0.1


def test_the_bell_curves_heights_are_those_of_the_figure(default):
    drawn = default.series("bell_curve").groupby(["panel", "series"]).y.max().unstack()
    ratios = drawn["curve (2)"] / drawn["simulation"]
    assert list(ratios) == approx(list(default.namespace["heights"].values()), rel=1e-3)


def test_a_compartment_can_be_added():
    edited = in_process.run(
        NAME,
        (
            "S, I, _R = y\n    infections = a * S * I / N\n",
            "S, E, I, _R = y\n    infections = a * S * I / N\n",
        ),
        ("infections - removals,", "infections - E / 4, E / 4 - removals,"),
        ('"SIR"', '"SEIR"'),
    )
    assert curve(edited, "figure_1", "E, exposed")[1].max() > 1e6
    assert edited.namespace["simulated"].day > 2 * edited.namespace["T"]


def test_a_model_with_no_peak_is_said_to_have_none():
    edited = in_process.run(NAME, ("removals = b * I", "removals = 0"))
    assert "never turns down" in edited.namespace["paper"]._summary[0]
    assert not re.search(r"\b(nan|inf)\b", said(edited))


def test_scipy_bears_out_our_solver_and_would_expose_a_wrong_one(default):
    assert default.namespace["solver_gap"] < 1e-6

    def hasty(rates, start, parameters, days):
        return solve(rates, start, parameters, 1.001 * days)

    with patch("helpers.peak.simulation.solve", hasty):
        wrong = in_process.run(NAME, only=["agreement(solver_gap)"])
    assert wrong.namespace["solver_gap"] > 1e-3
    assert "% apart" in said(wrong)
    assert "% apart" not in said(default)


def test_the_last_exercise_lowers_the_peak_and_hardly_moves_it(default):
    found = default.namespace
    assert found["infected"] / 1e6 == approx(found["peak_share"](1e6, 0.5, 0.25) / 3, rel=0.05)
    assert found["day"] == approx(sir_peak_time(1e6, 0.5, 0.25) + 3, abs=0.5)
    assert_sliders_work(default)


@pytest.mark.parametrize(("parameters", "phrases"), RERUNS)
def test_a_rerun_reads_true(parameters, phrases):
    outcome = in_process.run(NAME, **parameters)
    text, found = said(outcome), outcome.namespace
    for phrase in ["This run differs from the paper", *phrases]:
        assert phrase in text
    assert text.count(CORRECT) == 4
    assert not re.search(r"\b(nan|inf)\b|reproduced|as&nbsp;printed|circles leave|% apart", text)
    assert found["T"] == approx(found["simulated"].day, rel=1e-4)
