"""The scores, and the study that computes them from made-up sources."""

import hashlib
import os
import subprocess

import numpy as np
import pandas as pd
import pytest

from helpers.locations import DATA, PACKAGE
from helpers.trend import scores
from helpers.trend.result import HUB_LEVELS
from tools.study import checks, clones
from tools.study.__main__ import main


def test_the_scores_of_a_table_worked_by_hand():
    table = pd.DataFrame(
        [
            ["falling", 0.7, 0.5, 2, 0.5, 4],  # right, and held
            ["likely falling", 0.9, 2, 1 / 4, 1 / 8, 1 / 2],  # wrong, and missed by 2
            ["rising", 1.3, 1.1, 3, 1, 8],  # no clear change
        ],
        columns=["direction", "reproduction", "change", "forecast", "low", "high"],
    )
    card = scores.scorecard(table.assign(method="ours")).loc["ours"]
    assert card[["clear", "right", "called", "called_right"]].tolist() == [2, 1, 1, 1]
    assert card[["error", "coverage"]].tolist() == pytest.approx([3, 2 / 3])
    assert card.interval_score == pytest.approx((3 + 2 + 20 + 3) * np.log(2) / 3)


@pytest.mark.parametrize("outcome", [0, 95, 130, 900])
def test_the_weighted_score_is_the_weighted_sum_of_interval_scores(outcome):
    levels = np.array(HUB_LEVELS)
    quantiles = 100 * np.sqrt(levels / (1 - levels))
    low, high, alpha = quantiles[:11], quantiles[:11:-1], 2 * levels[:11]
    each = high - low + 2 / alpha * ((low - outcome).clip(0) + (outcome - high).clip(0))
    expected = (abs(outcome - 100) / 2 + np.sum(alpha / 2 * each)) / 11.5
    rows = pd.DataFrame([quantiles, [np.nan, *quantiles[1:]]], columns=HUB_LEVELS)
    found = scores.weighted_score(rows, pd.Series([outcome] * 2))
    assert found.tolist() == pytest.approx([expected, np.nan], nan_ok=True)


def test_a_lent_interval_never_sees_its_own_error():
    forecasts = np.exp(np.append(np.linspace(-1, 1, 19), 9))
    table = pd.DataFrame({"method": "naive", "forecast": forecasts, "change": 1.0})
    card = scores.scorecard(
        table.assign(reproduction=np.nan, direction="", low=np.nan, high=np.nan)
    )
    assert card.coverage.item() == pytest.approx(18 / 20)


def test_the_stored_scores_cover_the_list_and_are_those_of_the_manual():
    stored, regions = scores.stored(), pd.read_csv(DATA / "lockdowns.csv").region.tolist()
    assert [rows.region.tolist() for _, rows in stored.groupby("method")] == [regions] * 7
    page = (PACKAGE.parent / "docs/study.md").read_text(encoding="utf-8")
    tables = [
        scores.scorecard(stored),
        scores.stored(scores.CHECKS).query("method == 'step_4'"),
        scores.stored(scores.OUTBREAKS).tail(1),
    ]
    for row in pd.concat(tables).itertuples():
        assert f"×{row.error:.2f} | {row.coverage:.0%} | {row.interval_score:.2f} |" in page
    europe, flu = scores.stored(scores.HUB), scores.stored(scores.FLUSIGHT)
    for hub in europe, flu:
        for period in hub.period.unique():
            ratios = scores.over_ensemble(hub, period)[[1, 2, 4]]
            assert "| {:.2f} | {:.2f} | {:.2f} |".format(*ratios) in page
    weighted = scores.over_ensemble(flu, "test", "weighted_interval_score")[[1, 2, 4]]
    raw = scores.over_ensemble(europe, "test", "raw_interval_score")
    assert "{:.2f}, {:.2f} and {:.2f} times".format(*weighted) in page
    assert f"{raw.min():.1f} to {raw.max():.1f} times" in page


def test_the_study_sweeps_the_notebook_and_stores_ratios_with_the_hash(folder, capsys, monkeypatch):
    monkeypatch.setattr(checks, "SIMULATIONS", 1)
    days = np.arange(90)
    new = 500 * np.exp(np.where(days < 25, 0.2, -0.05) * (days - 25))
    dates = pd.date_range("2021-01-01", periods=len(days), name="date")
    cases, listed, out = (folder / name for name in ("cases.csv", "list.csv", scores.SCORES.name))
    pd.DataFrame({"North": new.cumsum().round(), "South": days}, dates).to_csv(cases)
    listed.write_text("region,intervention_date,population\nNorth,2021-01-26,1e7", encoding="utf-8")
    options = ["--cases", str(cases), "--hub", "", "--lockdowns", str(listed), "--out", "."]
    assert main(options) == 0
    stored = out.read_bytes()
    assert hashlib.sha256(cases.read_bytes()).hexdigest().encode() in stored
    rows = scores.stored(out).set_index("method")
    assert rows.direction["step_4"] == "falling"
    assert rows.change.tolist() == pytest.approx([np.exp(-0.7)] * 7, rel=0.01)
    assert rows.forecast[["step_3", "growth"]].tolist() == pytest.approx([1, 1], rel=0.05)
    assert rows.forecast["level"] == pytest.approx(4 * new[50:57].sum() / new[57:85].sum(), 0.01)
    assert set(checks.OUTBREAKS) == set(scores.stored(folder / scores.CHECKS.name).check)

    listed.write_text("region,intervention_date,population\nEast,2021-01-26,1e7", encoding="utf-8")
    assert main(options) == 1
    assert out.read_bytes() == stored
    assert "East: " in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "phrase"),
    [(["--cases", "", "--hub", ""], "give CASES"), (["--hub", "missing"], "there is no file")],
)
def test_the_study_says_what_it_needs(folder, capsys, options, phrase):
    with pytest.raises(SystemExit):
        main(options)
    assert phrase in capsys.readouterr().err


def commit(clone, when, files):
    for name, table in files.items():
        (clone / name).parent.mkdir(parents=True, exist_ok=True)
        table.to_csv(clone / name, index=False)
    git = ["git", "-C", clone, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    dated = os.environ | {"GIT_COMMITTER_DATE": f"{when}T07:00:00Z"}
    for step in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", when]:
        subprocess.run([*git, *step], env=dated, check=True, capture_output=True)


def counts(per_day, until):
    dates = pd.date_range("2021-01-01", until)
    return {clones.Europe.COUNTS: pd.DataFrame({"location": "AT", "date": dates, "value": per_day})}


def submission(model):
    rows = [
        (f"{weeks} wk ahead inc {what}", "AT", level, value * scale)
        for weeks in range(1, 5)
        for what, scale in [("case", 1), ("death", 0.01)]
        for level, value in [(0.05, 700), (0.25, 900), (0.5, 1050), (0.95, 1200), (np.nan, 1)]
    ]
    table = pd.DataFrame(rows, columns=["target", "location", "quantile", "value"])
    return {f"data-processed/{model}/2021-03-08-{model}.csv": table}


def test_the_hub_is_forecast_from_the_counts_as_then_known(folder, capsys, monkeypatch):
    monkeypatch.setattr(clones.Europe, "PERIODS", {"test": ("2021-03-06", "2021-03-13")})
    clone, options = folder / "hub", ["--hub", "hub", "--out", "."]
    commit(clone, "2021-03-06", counts(5, "2021-03-05") | submission("EuroCOVIDhub-ensemble"))
    assert main(options) == 1
    assert "whole history" in capsys.readouterr().err

    commit(clone, "2021-03-07", counts(100, "2021-03-06"))
    commit(clone, "2021-03-08", counts(900, "2021-03-07") | submission("EuroCOVIDhub-baseline"))
    commit(clone, "2021-05-01", counts(200, "2021-04-30"))
    assert main(options) == 0
    stored = scores.stored(folder / scores.HUB.name)
    assert set(stored.period) == {"test", "test, daily", "test, with cases"}
    card = stored[stored.period == "test"].set_index(["method", "weeks"])
    assert card.forecasts.tolist() == [1] * 12
    assert card.error["ours", 1] == pytest.approx(2, rel=0.05)
    ensemble = card.loc["ensemble", 4]
    assert ensemble.raw_interval_score == 500 + 20 * 200
    expected = np.log(1201 / 701) + 20 * np.log(1401 / 1201)
    assert ensemble.interval_score == pytest.approx(expected, rel=1e-3)


def test_flusights_horizon_0_is_the_week_after_the_archived_counts(folder, monkeypatch):
    monkeypatch.setattr(clones.FluSight, "PERIODS", {"test": ("2024-03-02", "2024-03-09")})
    weeks = pd.date_range("2023-12-02", periods=20, freq="7D")
    final = pd.DataFrame({"date": weeks, "location": "01", "value": 200 + np.arange(20)})
    rows = [
        (horizon, "01", "wk inc flu hosp", kind, level, 214 + horizon + off)
        for horizon in range(-1, 4)
        for kind, level, off in [
            *[("quantile", level, 20 * level - 10) for level in HUB_LEVELS],
            ("pmf", "stable", 999),
        ]
    ]
    columns = "horizon location target output_type output_type_id value"
    archive = "auxiliary-data/target-data-archive/target-hospital-admissions_2024-03-02.csv"
    files = {clones.FluSight.COUNTS: final, archive: final[:14].assign(value=100)}
    for model in "FluSight-ensemble", "FluSight-baseline":
        table = pd.DataFrame(rows, columns=columns.split())
        files[f"model-output/{model}/2024-03-09-{model}.csv"] = table
    commit(folder / "hub", "2024-06-01", files)
    assert main(["--flusight", "hub", "--out", "."]) == 0
    card = scores.stored(folder / scores.FLUSIGHT.name).set_index(["method", "weeks"])
    assert card.error["ensemble"].tolist() == [1] * 4
    losses = [20 * abs(level - 0.5) * min(level, 1 - level) for level in HUB_LEVELS]
    assert card.weighted_interval_score["ensemble", 1] == pytest.approx(2 * np.mean(losses), 1e-3)
    assert card.error["ours", 1] == pytest.approx(215 / 101, rel=0.05)


@pytest.mark.parametrize(("option", "phrase"), [("--hub", "git"), ("--outbreaks", "origins.csv")])
def test_a_folder_of_another_kind_is_refused(folder, capsys, option, phrase):
    assert main([option, ".", "--out", "."]) == 1
    assert phrase in capsys.readouterr().err


def test_other_outbreaks_are_scored_from_each_origin(folder):
    dates = pd.date_range("2021-01-01", periods=40, name="date")
    pd.Series([0] * 15 + [500] * 25, dates, name="cases").to_csv("level.csv")
    (folder / "origins.csv").write_text(
        "outbreak,generation_mean,generation_sd,first_row,last_row,step,forecast_days\n"
        "level,3,1,13,,20,7",
        encoding="utf-8",
    )
    assert main(["--outbreaks", ".", "--out", "."]) == 0
    whole = scores.stored(folder / scores.OUTBREAKS.name).iloc[-1]
    assert whole[["outbreak", "tried", "forecasts", "coverage"]].tolist() == ["All", 2, 1, 1]


def test_the_list_of_lockdowns_may_lie_in_the_home_folder(folder, capsys, monkeypatch):
    monkeypatch.setenv("HOME", str(folder))
    (folder / "cases.csv").write_text("date,North,South\n2021-01-01,1,1", encoding="utf-8")
    (folder / "list.csv").write_text("region\nEast", encoding="utf-8")
    assert main(["--cases", "~/cases.csv", "--lockdowns", "~/list.csv", "--out", "."]) == 1
    assert "East: " in capsys.readouterr().err
