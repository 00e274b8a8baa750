"""03 and 04 on counts that their method cannot read: no verdict without its warning."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from helpers import TwoPhaseSEIR
from helpers.paper import results
from tests import in_process

MARCH_27, APRIL = "03_france_27_march", "04_france_15_april"
DAY = np.arange(60) - 24  # from the measures, on a Thursday


def new_cases(before, after, level=1000):
    return level * np.exp(np.where(DAY < 0, before, after) * DAY)


def batched(new):
    """Saturday's and Sunday's cases are reported on Monday."""
    return np.diff(np.maximum.accumulate(np.cumsum(new) * ((DAY + 3) % 7 < 5)), prepend=0)


SLOWING = 1000 * np.exp(np.cumsum(np.interp(DAY, [-16, -10], [0.3, 0.04])) - 3.7)
TURNING = 1000 * np.exp(np.where(DAY < 0, 0.2 * DAY, 0.15 * DAY - 0.004 * DAY**2))
BACKLOG = new_cases(0.2, 0) + 15_000 * (DAY == 26)
START, END = "assumes one exponential wave", "misses the latest new cases"
# The notebook, new cases, cases before the series, other parameters, and the assumption that fails
OUTBREAKS = {
    "second wave": (APRIL, new_cases(0.1, 0.03), 50_000, {}, START),
    "with its rate": (MARCH_27, new_cases(0.1, 0.03), 5e4, {"growth_rate": 0.1}, START),
    "mid-outbreak": (APRIL, new_cases(0.05, 0.05) * (DAY > -10), 0, {}, START),
    "falling": (MARCH_27, new_cases(-0.05, -0.05), 0, {}, START),
    "slowed before": (MARCH_27, SLOWING, 0, {}, START),
    "a wrong rate": (MARCH_27, new_cases(0.2, 0), 37, {"growth_rate": 0.1}, START),
    "weekends": (APRIL, batched(new_cases(0.15, 0)), 170, {"growth_window_days": 14}, "assumes"),
    "a backlog": (APRIL, BACKLOG, 37, {}, END),
    "a turn": (APRIL, TURNING, 37, {}, END),
    "a turn in March": (MARCH_27, TURNING, 37, {"fit_days": 31}, END),
    "a handful": (MARCH_27, new_cases(0, 0, 1), 0, {}, START),
}


def analysed(name, new, old, **parameters):
    dates = pd.Timestamp("2021-03-25") + pd.to_timedelta(DAY, "D")
    totals = pd.DataFrame({"date": dates, "total cases": (old + np.cumsum(new)).round()})
    totals[totals["total cases"] > 0].to_csv("cases.csv", index=False)
    own = {"cases_file": "cases.csv", "population": 1e8, "intervention_date": "2021-03-25"}
    namespace = in_process.run(
        name,
        only=["verdict_holds=", "decided and not follows"],
        output_dir="out",
        **own,
        **parameters,
    ).namespace
    namespace["paper"].save()
    return namespace["verdict"], results.load(Path("out"))


@pytest.mark.parametrize("outbreak", OUTBREAKS)
def test_a_verdict_is_withheld_or_warned_of_with_its_cause(folder, outbreak):
    name, new, old, parameters, cause = OUTBREAKS[outbreak]
    verdict, record = analysed(name, new, old, **parameters)
    (warning,) = record["warnings"]
    assert cause in warning
    assert "07_brief" in warning
    assert verdict.startswith("No verdict") or verdict.endswith("cannot be trusted.")
    assert record["values"]["verdict_holds"] is False


@pytest.mark.parametrize(
    ("q", "reading"),
    [
        (0.8, "fall short"),
        (1, "fall short"),
        (1.5, "fall short"),
        (2.2, "too close"),
        (3, "measures suffice"),
    ],
)
def test_an_epidemic_that_obeys_the_model_gets_its_verdict_unwarned(folder, q, reading):
    truth = TwoPhaseSEIR(1e8, 2.16, 0.25, 1, 45, q).at(45 + np.append(DAY[0] - 1, DAY)).R / 2
    new = np.random.default_rng(5).poisson(np.diff(truth))
    verdict, record = analysed(APRIL, new, truth[0], fit_days=21)
    assert (record["warnings"], record["values"]["verdict_holds"]) == ([], True)
    assert reading in verdict
    assert record["values"]["contact_divisor_fit"] == pytest.approx(q, rel=0.02)
