"""Notebook 05, rerun on other dates and other counts, says only what is true of them."""

import re

import numpy as np
import pandas as pd

from helpers.classroom.selfcheck import CORRECT
from tests import in_process
from tests.reruns import assert_unsaid


def rerun(**parameters):
    """What the notebook says, and its variables."""
    outcome = in_process.run("05_wuhan_sleir", **parameters)
    assert all(figure.axes for figure in outcome.figures.values())
    text = "\n".join(p for p in outcome.paragraphs if not p.startswith("| Verdict"))
    assert not re.search(r"\b(nan|inf)\b", text)
    assert_unsaid("05_wuhan_sleir", text, "reproduced")
    assert "as&nbsp;printed" not in text
    assert text.count(CORRECT) == 4
    return text, outcome.namespace


def test_a_fictitious_date_is_not_called_real_and_its_fit_is_doubted():
    text, found = rerun(lockdown_date="2020-02-01", latency_rate=0.3)
    assert "(95% interval {r0_low:.1f} to {r0_high:.1f})".format_map(found) in text
    assert "With 3.3 days exposed" in text
    assert "the 50,007 confirmed" in text
    assert "finds no reporting delay" in text


def test_weekly_counts_of_a_second_wave_in_too_small_a_town(tmp_path):
    t = np.arange(-21, 71, 7)
    new = 900 * np.exp(np.minimum(0.1 * t, 2 - 0.06 * t)) * (1 + 0.1 * np.cos(t))
    dates = pd.Timestamp("2021-01-26") + pd.to_timedelta(t, "D")
    table = pd.DataFrame({"date": dates, "total cases": (5e4 + np.cumsum(new)).round()})
    table.to_csv(tmp_path / "$^$.csv", index=False, encoding="utf-8")
    text, found = rerun(
        cases_file=tmp_path / "$^$.csv",
        population=table["total cases"].max(),
        lockdown_date="2021-01-26",
        reopening_date="2021-05-01",
        birth_rate=0,
        death_rate=0,
    )
    assert "No day in these counts stands out" in text
    assert "cases are an earlier wave" in text
    assert found["cases"] == np.ptp(table["total cases"])
    assert_unsaid("05_wuhan_sleir", text, "a backlog on", "lacks a factor")
