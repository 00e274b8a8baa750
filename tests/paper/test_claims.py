"""Verdicts: how they are reached and counted."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from helpers import InputError
from helpers.locations import NOTEBOOKS
from helpers.paper import claims, results
from helpers.paper.document import document
from helpers.paper.printed import Printed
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
    assert report.tally(records) == "4 reproduced, 1 differs, 1 routine check, 5 repeats"


def test_the_report_lists_each_difference_once():
    page = report.report([committed(name) for name in NAMES])
    reasons = {c["note"] for name in NAMES for c in committed(name)["claims"] if c["note"]}
    assert reasons
    for difference in *reasons, "over dy where dx":
        assert page.count(difference) == 1


def test_the_reports_table_adds_up_by_row_and_by_column():
    page = report.report([committed(name) for name in NAMES])
    rows = re.findall(r"^\| [^|]+ \|((?: \d+ \|){4,})$", page, re.M)
    *papers, total = (np.array(row.replace("|", "").split(), int) for row in rows)
    assert [row[-1] for row in papers] == [len(committed(name)["claims"]) for name in NAMES]
    assert [row[:-1].sum() for row in papers] == [row[-1] for row in papers]
    assert list(sum(papers)) == list(total)


def test_a_tally_counts_the_labels_that_its_table_shows():
    record = committed("05_wuhan_sleir")
    judged = [claims.Claim(**claim) for claim in record["claims"]]
    page = claims.claims_table(document(record["notebook"]), judged).replace("&nbsp;", " ")
    labels = Counter(re.findall(r"[✓≠○] (\w{5})", page))
    tallied = {word: int(n) for n, word in re.findall(r"(\d+) (\w{5})", claims.tally(judged))}
    assert (tallied, sum(tallied.values())) == (labels, len(judged))
    assert {"repro", "routi", "repea"} <= tallied.keys()


def test_a_printed_equation_is_typeset():
    record = Printed("", "-I1*β1 + (γ + ε)*E", formula=True)
    claim = claims.Claim("x", "", record.printed, True, "reproduced", "")
    page = claims.claims_table(replace(document(SIR), claims={"x": record}), [claim])
    assert r"$-I_1 \beta_1 + (\gamma + \varepsilon) E$" in page


@pytest.mark.parametrize(
    ("printed", "agreeing", "differing"),
    [
        ("72.0", 71.96, 71.94),
        ("87%", 0.867, 0.864),
        ("100%", 0.996, 0.55),
        ("10", 10.4, 14),
        ("0", -0.4, 0.5),
        ("2.5", 2.45, 2.55),
        ("1.7", 1.7, np.nan),
        ("1.7", 1.7, 1e300),
        (".05", 0.054, 0.5),
        ("12,600", 12600.4, 12601),
        ("12\u202f600", 12600, 12.6),
        ("1,234.5", 1234.54, 1234.56),
        ("0,225", 0.2252, 225),
        ("2,33", 2.3275, 233),
        ("−0.3", -0.31, 0.3),
        ("1.2 million", 1.249e6, 1.251e6),
        ("6.5e7", 6.46e7, 6.44e7),
        ("3.5 × 10⁻⁵", 3.54e-5, 3.5e-4),
        ("1/3", 1 / 3, 0.333),
        ("9007199254740993", 9007199254740993, 9007199254740992),
    ],
)
def test_every_printed_digit_counts(printed, agreeing, differing):
    assert Printed("x", printed).is_met_by(agreeing)
    assert not Printed("x", printed).is_met_by(differing)


def test_digits_lets_off_the_last_zeros_only():
    rounded = Printed("x", "12 600", digits=3)
    assert list(map(rounded.is_met_by, [12549, 12550, 12649, 12651])) == [False, True, True, False]
    assert not Printed("x", "100", digits=1).is_met_by(55)


def test_a_number_meets_its_own_rounding_and_not_the_next():
    random = np.random.default_rng(1)
    for _ in range(500):
        value, places = random.normal() * 10.0 ** random.integers(-2, 7), random.integers(5)
        printed = Printed("x", f"{value:,.{places}f}")
        assert printed.is_met_by(value)
        assert not printed.is_met_by(value + random.choice([-1.0, 1.0]) * 10.0**-places)


@pytest.mark.parametrize(
    ("printed", "computed"), [("71.4", True), ("1", True), ("It grows", 1.0), ("3", "3")]
)
def test_a_number_and_a_statement_cannot_stand_for_each_other(printed, computed):
    with pytest.raises(InputError, match="x is printed as the"):
        claims.judge("x", Printed("x", printed), {"x": computed}, comparable=True)


def test_a_shown_value_has_enough_digits_to_bear_out_its_verdict():
    claim = claims.Claim("simulated_cases_at_intervention", "", "5 438", 5438.477, "reproduced", "")
    assert "438.477" in claims.in_line(document("04_france_15_april"), claim)


@pytest.mark.parametrize(
    ("reason", "computed", "problem"),
    [
        ("", None, "never reported"),
        ("", 3.0, "no recorded reason"),
        ("We get {x}.", 2.0, "now agrees"),
    ],
)
def test_the_audit_fails_when_record_and_notebook_part(reason, computed, problem):
    record = Printed("x", "2", differs=reason)
    judged = {"x": claims.judge("x", record, {"x": computed}, comparable=True)}
    with pytest.raises(claims.ClaimError, match=problem):
        claims.audit(
            replace(document(APRIL), claims={"x": record}), {} if computed is None else judged
        )
