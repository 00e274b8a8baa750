"""Notebook 05, rerun on other dates and other counts, says only what is true of them."""

import re
from unittest.mock import patch

import numpy as np
import pandas as pd

from helpers.classroom.selfcheck import CORRECT
from tools import in_process


def rerun(**parameters):
    """What the notebook says, and its variables. Its figures are made, but not rendered."""
    with (
        patch("helpers.plotting.export.image", return_value=b"\x89PNG\r\n\x1a\n"),
        patch("helpers.plotting.export.panel_boxes", return_value=[]),
    ):
        outcome = in_process.run("05_wuhan_sleir", draw=True, **parameters)
    text = "\n".join(p for p in outcome.paragraphs if not p.startswith("| Verdict"))
    assert not re.search(r"\b(nan|inf)\b|reproduced|as it was|do not identify", text)
    assert text.count(CORRECT) == 3
    return text, outcome.namespace


def test_a_fictitious_date_is_not_called_real_and_its_fit_is_doubted():
    text, found = rerun(lockdown_date="2020-02-01", latency_rate=0.3)
    r0 = found["r0"]
    assert f"(95% range {r0.low:.2g} to {r0.high:.2g})" in text
    assert "latent period of 3.3 days" in text
    assert "| on the date given | 50,007 |" in text
    assert "no reporting delay at all" in text
    assert not found["short"]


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
    for phrase in [
        "No day stands out",
        "as an earlier wave",
        "would use up the population",
        "Cases by 6 April 2021",
        "25 days before the reopening",
    ]:
        assert phrase in text
    assert not re.search("Wuhan|Kucharski|backlog left", text)
    assert ("†" in text) == any(r.edges for r in (found["ranges"] | found["estimates"]).values())
    assert not found["short"]
