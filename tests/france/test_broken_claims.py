# ruff: noqa: E501
"""Verdicts: how they are reached and counted, and that each can fail."""

from pathlib import Path

import pytest

from helpers.locations import NOTEBOOKS
from helpers.paper import results
from helpers.paper.document import document
from tools import in_process

SIR, MARCH_15, MARCH_27, APRIL = NAMES = (
    "01_sir_peak", "02_france_15_march", "03_france_27_march", "04_france_15_april"
)  # fmt: skip
MODEL = "TwoPhaseSEIR(N, a, b, c, intervention_day=T, contact_divisor=np.inf"
# A notebook, something that it tests, that thing broken, and the claims that must then differ
BREAKS = [
    (SIR, "- b * I, b * I]", "- 1.01 * b * I, 1.01 * b * I]", "integral_gives_peak"),
    (SIR, "1 - b / a + b / a * np.log", "1 - b / a - b / a * np.log", "formula_gives_peak_height"),
    (
        SIR, "p.contact_rate, p.removal_rate,", "p.contact_rate, 2 * p.removal_rate / 3,",
        "infectious_days r0 peak_time peak_time_asymptotic",
    ),
    (SIR, "p.population, p.contact_rate,", "p.population, 2 * p.contact_rate,", "days_between_infections"),
    (SIR, "exact = sir_peak_time(", "exact = 5 * sir_peak_time(", "bounds_bracket_peak asymptotic_errs_both_ways"),
    (SIR, "* (contacts - b) / np.log(vast)", "* contacts / np.log(vast)", "asymptotic_is_equivalent"),
    (SIR, "sizes * (b / contacts - 1) ** 2", "sizes * (contacts / b - 1) ** 4", "kermack_mckendrick_best_near_one"),
    (
        MARCH_15, "N, b, c = p.", "cases.counts = cases.counts**1.05\nN, b, c = p.",
        "growth_rate_overall doubling_time_overall growth_rate doubling_time r0 r0_abstract "
        "r0_next_generation attack_rate final_size_no_contacts",
    ),
    (MARCH_15, "day_of_count(N, a,", "day_of_count(N, 1.1 * a,", "intervention_day"),
    (
        MARCH_15, "b * E - c * I, c * I]", "b * E - 2 * c * I, 2 * c * I]",
        "simulated_cases_at_intervention final_size_ratio exposed_at_intervention "
        "infectious_at_intervention peak_delay",
    ),
    (MARCH_15, MODEL, f"{MODEL}, start=(N - 2, 1, 0, 1)", "ratio_diverges_early"),
    (MARCH_15, "return stopped.final_size() /", "return N /", "ratio_tends_to_one"),
    (MARCH_15, "timing.plateau(100 * N, a,", "timing.plateau(100 * N, 1.1 * a,", "plateau_widens"),
    (MARCH_15, "max(growth + c, 0), c,", "max(growth + c, 0), 0.9 * c,", "rule_holds_for_sir"),
    (MARCH_15, "contact_divisor=10)", "contact_divisor=np.inf)", "peak_later_with_contacts"),
    (
        MARCH_27, "N, b, c = p.", "cases.counts = cases.counts * 0.9**np.maximum(cases.days, 0)\nN, b, c = p.",
        "cases_at_end growth_rate_after doubling_time_after contact_divisor_fit "
        "best_fit_between_drawn measures_fall_short",
    ),
    (MARCH_27, "(1 - 1 / q) / (1 - r0 / q)", "1 / (1 - r0 / q)", "approximations_hold"),
    (MARCH_27, "R_T * r0 * (1 - 1 / q) / (1 - r0 / q)", "final_size(np.fmax(q, 1))", "approximations_fail_at_threshold"),
    (MARCH_27, "contact_divisor=q).final_size()", "contact_divisor=q / 2).final_size()", "final_size_spans_magnitudes"),
    (MARCH_27, "R_end = solve(growing[:, -1], 0,", "R_end = solve(growing[:, -1], a / 4,", "no_contacts_is_lower_bound"),
    (MARCH_27, "gamma_integrals(growth, mean, shape)", "gamma_integrals(growth, mean, 2)", "age_ratio_is_r0_for_constant_rates"),
    (MARCH_27, "gamma_integrals(growth, mean, shape)", "gamma_integrals(growth, mean, 1)", "age_ratio_differs"),
    (
        APRIL, "N, b, c, f = p.", "cases.counts = cases.counts * 1.1 * 1.04**np.maximum(cases.days, 0)\nN, b, c, f = p.",
        "cases_at_intervention cases_at_end doubling_time_after intervention_day "
        "simulated_cases_at_intervention contact_divisor_best_drawn",
    ),
    (APRIL, "epidemic.confirmed(best_drawn, observed", "epidemic.confirmed(2.5, observed", "last_points_below_model"),
    (APRIL, "0.2 * 5)", "0.2 * 10)", "mean_infectious_days"),
]  # fmt: skip
LAST_CELL = {SIR: "formula_gives_peak_height", MARCH_15: "show_peak_delay"}


def committed(name):
    return results.load(NOTEBOOKS.parent / "outputs" / name)


@pytest.mark.parametrize(
    ("name", "whole", "broken", "keys"), BREAKS, ids=[b[3][:30] for b in BREAKS]
)
def test_breaking_what_a_claim_tests_changes_its_verdict(folder, name, whole, broken, keys):
    until = LAST_CELL.get(name, "age_ratio_differs")
    in_process.run(name, (whole, broken), until=until, strict=False, output_dir="out").namespace[
        "paper"
    ].save()
    verdicts = {claim["id"]: claim["verdict"] for claim in results.load(Path("out"))["claims"]}
    assert {key: verdicts[key] for key in keys.split()} == dict.fromkeys(keys.split(), "differs")


def test_every_reproduced_claim_has_such_a_break():
    def matter(name, key):
        printed = document(name).claims[key].printed
        return name == SIR, key, printed[0].isdigit() and printed

    broken = {matter(name, key) for name, _, _, keys in BREAKS for key in keys.split()}
    reproduced = {
        matter(name, claim["id"])
        for name in NAMES
        for claim in committed(name)["claims"]
        if claim["verdict"] == "reproduced"
    }
    assert reproduced <= broken


@pytest.mark.parametrize("rate", [1, 0.25, 0.1])
def test_the_closed_form_for_the_peak_delay_meets_a_simulation(rate):
    found = in_process.run(MARCH_15, until="show_peak_delay", removal_rate=rate).namespace
    peak = found["model"].after(found["delay"])
    assert pytest.approx(rate * peak.I) == 0.25 * peak.E
