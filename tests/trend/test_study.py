"""The sixth notebook as a whole, and the study that sweeps it."""

import hashlib
import re
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest

from helpers import InputError
from helpers.classroom.selfcheck import CORRECT
from helpers.locations import DATA, PACKAGE
from helpers.paper import results
from helpers.running.executing.source import find
from helpers.trend import scores
from tools import in_process
from tools.study import lockdowns as study

NAME = "06_has_it_turned"
FRANCE = pd.read_csv(DATA / "france.csv", index_col="date", parse_dates=True).cumulative_cases


def run(series, folder, **parameters):
    """The values and the text of a run. Its figures are built, but not rendered."""
    folder.mkdir()
    series.rename("total cases").rename_axis("date").to_csv(folder / "town.csv")
    with (
        patch("helpers.plotting.export.image", return_value=b""),
        patch("helpers.plotting.export.panel_boxes", return_value=[]),
    ):
        outcome = in_process.run(
            NAME, draw=True, cases_file=folder / "town.csv", output_dir=folder / "out", **parameters
        )
    return results.load(folder / "out")["values"], "\n".join(outcome.paragraphs), outcome


def test_later_counts_move_no_estimate_and_no_interval(tmp_path):
    values, text, _ = run(FRANCE, tmp_path / "true")
    surge = FRANCE.where(FRANCE.index <= "2020-04-15", 1000 * FRANCE)
    other = run(surge, tmp_path / "surge")[0]
    assert {key for key in values if values[key] != other[key]} == {
        "observed_cases",
        "observed_change",
    }
    assert values["observed_cases"] == 139_519 - 106_206
    assert values["forecast_cases"] < values["paper_forecast_cases"] / 5
    assert "gives the same solution" in text
    assert text.count(CORRECT) == 3


def test_a_few_dozen_weekly_cases_that_end_early_read_true(tmp_path):
    weekly = pd.Series([0, 2, 7, 19, 42, 80], pd.date_range("2021-01-03", periods=6, freq="7D"))
    values, text, outcome = run(
        weekly, tmp_path / "few", intervention_date="2021-01-12", population=9000
    )
    assert values["reproduction_latest"] > 1
    assert values["last_fitted_day"] == 26
    for key in "observed_cases", "paper_forecast_cases", "reproduction_before":
        assert values[key] is None
    for phrase in "gives no forecast here", "too few reports", "last report up to 31 days":
        assert phrase in text
    assert not re.search(r"\b(nan|inf|none)\b|France|In fact", text)
    (explorer,) = outcome.explorers
    titles = {explorer.frame(*at)[0].split(":")[1] for at in [(-5, 0), (5, 0), (0, 21)]}
    assert len(titles) == 3


@pytest.mark.parametrize(
    ("parameters", "phrase"),
    [
        ({"population": 5000}, "cases counted"),
        ({"intervention_date": "2020-02-25", "fit_days": 1}, "a trend needs"),
    ],
)
def test_counts_that_cannot_be_fitted_are_refused_before_a_kernel_starts(parameters, phrase):
    with pytest.raises(InputError, match=phrase):
        find(NAME).check(parameters)


def test_a_fit_must_reach_a_report_after_the_measures(tmp_path):
    FRANCE[::7].to_csv(tmp_path / "weekly.csv")
    parameters = {"cases_file": str(tmp_path / "weekly.csv"), "intervention_date": "2020-04-08"}
    with pytest.raises(InputError, match="comes 6 days later"):
        find(NAME).check(parameters | {"fit_days": 2})


def test_the_scores_of_a_table_worked_by_hand():
    table = pd.DataFrame(
        [
            ["falling", 0.7, 0.5, 2, 0.5, 4],  # right, and held
            ["too close to tell", 0.9, 2, 1 / 4, 1 / 8, 1 / 2],  # wrong, and missed by 2
            ["growing", 1.3, 1.1, 3, 1, 8],  # no clear change
        ],
        columns=["verdict", "reproduction", "change", "forecast", "low", "high"],
    )
    card = scores.scorecard(table.assign(method="ours")).loc["ours"]
    assert card[["clear", "right", "called", "called_right"]].tolist() == [2, 1, 1, 1]
    assert card[["error", "coverage"]].tolist() == pytest.approx([3, 2 / 3])
    assert card.interval_score == pytest.approx((3 + 2 + 20 + 3) * np.log(2) / 3)


def test_a_lent_interval_never_sees_its_own_error():
    forecasts = np.exp(np.append(np.linspace(-1, 1, 19), 9))
    table = pd.DataFrame({"method": "naive", "forecast": forecasts, "change": 1.0})
    card = scores.scorecard(table.assign(reproduction=np.nan, verdict="", low=np.nan, high=np.nan))
    assert card.coverage.item() == pytest.approx(18 / 20)


def test_the_stored_scores_cover_the_list_and_are_those_of_the_manual():
    stored, regions = scores.stored(), pd.read_csv(DATA / "lockdowns.csv").region.tolist()
    assert [rows.region.tolist() for _, rows in stored.groupby("method")] == [regions] * 7
    page = (PACKAGE.parent / "docs/study.md").read_text(encoding="utf-8")
    for row in scores.scorecard(stored).itertuples():
        assert f"×{row.error:.2f} | {row.coverage:.0%} | {row.interval_score:.1f} |" in page
    for row in scores.stored(scores.CHECKS).query("method == 'step_4'").itertuples():
        assert f"{row.right:.0f} of {row.clear:.0f} | ×{row.error:.2f} | {row.coverage:.0%}" in page


def test_the_study_sweeps_the_notebook_and_stores_ratios_with_the_hash(tmp_path, capsys):
    days = np.arange(90)
    new = 500 * np.exp(np.where(days < 25, 0.2, -0.05) * (days - 25))
    dates = pd.date_range("2021-01-01", periods=len(days), name="date")
    cases, listed, out = (tmp_path / name for name in ("cases.csv", "list.csv", "scores.csv"))
    pd.DataFrame({"North": new.cumsum().round(), "South": days}, dates).to_csv(cases)
    listed.write_text("region,intervention_date,population\nNorth,2021-01-26,1e7", encoding="utf-8")
    options = [str(cases), "--lockdowns", str(listed), "--out", str(out)]
    assert study.main(options) == 0
    stored = out.read_bytes()
    assert hashlib.sha256(cases.read_bytes()).hexdigest().encode() in stored
    rows = scores.stored(out).set_index("method")
    assert rows.change.tolist() == pytest.approx([np.exp(-0.7)] * 7, rel=0.01)
    assert rows.forecast[["step_3", "growth"]].tolist() == pytest.approx([1, 1], rel=0.05)
    assert rows.forecast["level"] == pytest.approx(4 * new[50:57].sum() / new[57:85].sum(), 0.01)

    listed.write_text("region,intervention_date,population\nEast,2021-01-26,1e7", encoding="utf-8")
    assert study.main(options) == 1
    assert out.read_bytes() == stored
    assert "East: " in capsys.readouterr().err
    with pytest.raises(SystemExit):
        study.main([str(tmp_path / "missing.csv")])
    assert "there is no file" in capsys.readouterr().err
