# ruff: noqa: E501
"""Each claim that the France notebooks reproduce has an edit that makes it fail."""

import pytest

from helpers.france import timing
from helpers.locations import NOTEBOOKS
from helpers.paper import results
from helpers.paper.record import find_record
from tests import in_process
from tests.reruns import verdicts

MARCH_15, MARCH_27, APRIL = NAMES = "02_france_15_march", "03_france_27_march", "04_france_15_april"
RATES = "b * E - c * I, c * I]"
# A notebook, something that it tests, that thing broken, and the claims that must then differ
BREAKS = [
    (
        MARCH_15, "N, b, c = p.", "cases.counts = cases.counts**1.05\nN, b, c = p.",
        "growth_rate_overall doubling_time_overall growth_rate doubling_time r0 r0_abstract "
        "r0_next_generation attack_rate final_size_no_contacts",
    ),
    (
        MARCH_15, RATES, "b * E - 2 * c * I, 2 * c * I]",
        "intervention_day simulated_cases_at_intervention final_size_ratio exposed_at_intervention "
        "infectious_at_intervention peak_delay",
    ),
    (MARCH_15, RATES, "b * E - c * I, c * I + 1e6 * (t < 1e-5)]", "ratio_diverges_early"),
    (MARCH_15, "a * S * I / N", "a * S * I / N / (1 + I / 10)", "ratio_tends_to_one"),
    (MARCH_15, "plateau_statements(stopped, growth)", "plateau_statements(stopped, 1.1 * growth)", "plateau_widens"),
    (MARCH_15, "sir_multiple(N, growth, c)", "sir_multiple(N, growth + 0.1, c)", "rule_holds_for_sir"),
    (MARCH_15, "q=10)", "q=np.inf)", "peak_later_with_contacts"),
    (
        MARCH_27, "N, b, c = p.", "cases.counts = cases.counts * 0.9**np.maximum(cases.days, 0)\nN, b, c = p.",
        "cases_at_end growth_rate_after doubling_time_after contact_divisor_fit "
        "best_fit_between_drawn measures_fall_short",
    ),
    (APRIL, "(1 - 1 / q) / (1 - r0 / q)", "1 / (1 - r0 / q)", "approximations_hold"),
    (APRIL, "R_T * r0 * (1 - 1 / q) / (1 - r0 / q)", "epidemic.with_measures(T, np.fmax(q, r0)).final_size()", "approximations_fail_at_threshold"),
    (APRIL, "a * S * I / N", "2 * a * S * I / N", "final_size_spans_magnitudes"),
    (APRIL, "(T, q=np.inf)", "(T, q=10)", "no_contacts_is_lower_bound"),
    (APRIL, "gamma_integrals(growth, 4, shape)", "gamma_integrals(growth, 4, 2)", "age_ratio_is_r0_for_constant_rates"),
    (APRIL, "gamma_integrals(growth, 4, shape)", "gamma_integrals(growth, 4, 1)", "age_ratio_differs"),
    (
        APRIL, "N, b, c = p.", "cases.counts = cases.counts * 1.1 * 1.04**np.maximum(cases.days, 0)\nN, b, c = p.",
        "cases_at_intervention cases_at_end doubling_time_after intervention_day "
        "simulated_cases_at_intervention contact_divisor_best_drawn",
    ),
    (APRIL, "anchored.confirmed(best_drawn, observed", "anchored.confirmed(2.5, observed", "last_points_below_model"),
    (APRIL, "0.2 * 5,", "0.2 * 10,", "mean_infectious_days"),
]  # fmt: skip
# The claims that a cell does not name, since a helper tests them
HELPERS = {
    "plateau_statements(": "ratio_diverges_early ratio_tends_to_one plateau_widens",
    "threshold_statements(": "approximations_hold approximations_fail_at_threshold final_size_spans_magnitudes no_contacts_is_lower_bound",
    "appendix_statements(": "age_ratio_is_r0_for_constant_rates age_ratio_differs",
}
JUDGED_BY = {key: call for call, keys in HELPERS.items() for key in keys.split()}


@pytest.mark.parametrize(
    ("name", "whole", "broken", "keys"), BREAKS, ids=[b[3][:30] for b in BREAKS]
)
def test_breaking_what_a_claim_tests_changes_its_verdict(name, whole, broken, keys):
    cells = {JUDGED_BY.get(key, f"{key}=") for key in keys.split()}
    found = verdicts(in_process.run(name, (whole, broken), strict=False, only=cells))
    assert {key: found[key] for key in keys.split()} == dict.fromkeys(keys.split(), "differs")


def test_every_reproduced_claim_has_such_a_break():
    def matter(name, key):
        printed = find_record(name).claims[key].printed
        return key, printed[0].isdigit() and printed

    broken = {matter(name, key) for name, _, _, keys in BREAKS for key in keys.split()}
    reproduced = {
        matter(name, claim["id"])
        for name in NAMES
        for claim in results.load(NOTEBOOKS.parent / "outputs" / name)["claims"]
        if claim["verdict"] == "reproduced"
    }
    assert reproduced <= broken


def test_the_plateaus_start_would_be_reproduced_if_it_followed_the_gap(monkeypatch):
    monkeypatch.setattr(timing, "plateau_starts", lambda *given: (1 / given[3], 15 / given[3]))
    outcome = in_process.run(MARCH_15, only=["plateau_statements("])
    assert verdicts(outcome)["ratio_settles_at_eigenvalue_gap"] == "reproduced"


def test_the_solvers_are_said_to_agree_only_if_they_do():
    slightly_off = "simulate(seir, N, a,", "simulate(seir, N, 1.00001 * a,"
    for edits, verdict in ((), "solvers agree"), ((slightly_off,), "solvers disagree"):
        assert verdict in in_process.run(MARCH_15, *edits, only=["five_days_on"]).paragraphs[-1]
