"""Verdicts: how they are reached and counted."""

from dataclasses import replace

import numpy as np
import pytest

from helpers.locations import NOTEBOOKS
from helpers.paper import claims, results
from helpers.paper.document import Printed, document
from helpers.running.pages import report

SIR, MARCH_15, MARCH_27, APRIL = NAMES = (
    "01_sir_peak", "02_france_15_march", "03_france_27_march", "04_france_15_april"
)  # fmt: skip


def committed(name):
    return results.load(NOTEBOOKS.parent / "outputs" / name)


def test_the_tally_counts_a_claim_once_and_keeps_routine_checks_apart():
    def record(name, *rows):
        fields = "id", "printed", "verdict", "kind"
        blank = {"where": "", "computed": None, "note": ""}
        return {
            "notebook": name,
            "claims": [dict(zip(fields, r, strict=True)) | blank for r in rows],
        }

    shared = ("r0", "2.33", "reproduced", "check"), ("start", "Early", "differs", "check")
    records = [
        record(SIR, shared[0], ("days", "4", "reproduced", "routine")),
        record(MARCH_15, *shared, ("abstract", "2.3", "reproduced", "repeat")),
        record(MARCH_27, *shared, ("T", "40.1", "reproduced", "check")),
        record(APRIL, *shared, ("T", "43.2", "reproduced", "check")),
    ]
    assert report.tally(records) == "4 reproduced, 1 differs, 1 routine check"


def test_the_report_lists_each_difference_once():
    page = report.report([committed(name) for name in NAMES])
    for difference in "The official bulletins give", "That time is", "over dy where dx":
        assert page.count(difference) == 1


def test_a_printed_equation_is_typeset():
    record = Printed("", "", "-I1*β1 + (γ + ε)*E", formula=True)
    claim = claims.Claim("x", "", record.printed, True, "reproduced", "")
    page = claims.claims_table(replace(document(SIR), claims={"x": record}), [claim])
    assert r"$-I_1 \beta_1 + (\gamma + \varepsilon) E$" in page


@pytest.mark.parametrize(
    ("printed", "agreeing", "differing"),
    [("12 600", 12649, 12651), ("72.0", 71.96, 71.94), ("87%", 0.867, 0.864), ("1.7", 1.7, np.nan)],
)
def test_a_value_must_round_to_the_printed_digits(printed, agreeing, differing):
    assert claims.rounds_to(agreeing, printed)
    assert not claims.rounds_to(differing, printed)


def test_a_shown_value_has_enough_digits_to_bear_out_its_verdict():
    claim = claims.Claim("simulated_cases_at_intervention", "", "5 438", 5438.477, "reproduced", "")
    assert "438.477" in claims.in_line(document("04_france_15_april"), claim)


@pytest.mark.parametrize(
    ("reason", "computed", "problem"),
    [
        ("", None, "never reported"),
        ("", 3.0, "no recorded reason"),
        ("", False, "no recorded reason"),
        ("We get {x}.", 2.0, "now agrees"),
    ],
)
def test_the_audit_fails_when_record_and_notebook_part(reason, computed, problem):
    record = Printed("here", "x", "2", differs=reason)
    judged = {"x": claims.judge("x", record, {"x": computed}, comparable=True)}
    with pytest.raises(claims.ClaimError, match=problem):
        claims.audit(
            replace(document(APRIL), claims={"x": record}), {} if computed is None else judged
        )
