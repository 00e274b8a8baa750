"""The outbreak brief: its command, its notebook and its form."""

import html
import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import sync_playwright
from pytest import approx

from helpers import estimate_trend
from helpers.brief.brief import NAME, Brief
from helpers.brief.charts import charts
from helpers.brief.page import page as as_html
from helpers.cases.doubts import doubt
from helpers.paper import results
from helpers.paper.inputs import checked_inputs
from helpers.paper.record import find_record
from helpers.trend.doubts import Answer, weighed
from tests import in_process
from tests.running.sweeping import grid, read, summary

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
DAYS = pd.date_range("2024-01-01", periods=63)
RISING = np.round(100 * np.exp(0.03 * np.arange(63)))


def saved(new, name="town.csv", days=DAYS):
    pd.DataFrame({"date": days, "new_cases": new}).to_csv(name, index=False)
    return name


@pytest.fixture
def brief(folder, epipapers):
    """Run the command, and give its record and the words of its page."""

    def run(arguments):
        assert epipapers(f"brief {arguments} --out out")[0] == 0
        body = read("out/07_brief.html").split("</style>")[1]
        return results.load(Path("out")), html.unescape(re.sub("<.*?>", " ", body))

    return run


def test_a_file_alone_gives_the_answer_for_its_last_day(folder, brief):
    record, page = brief(folder / saved(RISING))
    values = record["values"]
    assert (values["last_report_date"], values["direction"]) == ("2024-03-03", "rising")
    assert values["doubling_days"] == approx(np.log(2) / 0.03, rel=0.05)
    assert [values[f"reproduction_latest{end}"] for end in ("", "_low", "_high")] == [None] * 3
    assert "ℛ" not in page + " ".join(record["summary"])
    assert "set disease" in " ".join(record["summary"])
    counted = f"{RISING[-7:].sum():,.0f} cases  in the 7 days to 3 March 2024, against "
    for phrase in "New cases are rising", f"{counted}{RISING[-14:-7].sum():,.0f}", "+23% a week":
        assert phrase in page
    assert not re.search(rf"France|{folder}|Warning|backlog|turn|to an end|Counted since", page)
    assert set(re.findall(r"\w+_\w+", page)) == {"new_cases", "generation_mean", "generation_sd"}

    table = pd.read_csv("out/forecast_quantiles.csv")
    assert " ".join(table) == (
        "reference_date target horizon location target_end_date output_type output_type_id value"
    )
    median = table[table.output_type_id == 0.5]
    assert list(median.target_end_date) == ["2024-03-10", "2024-03-17", "2024-03-24", "2024-03-31"]
    assert median.value.iloc[0] == round(values["next_week_cases"])


def test_the_notebook_writes_what_the_command_does(brief):
    record, _ = brief(f"{saved(RISING)} -p generation_mean 12 -p generation_sd 2")
    given = {"cases_file": "town.csv", "generation_mean": 12, "generation_sd": 2}
    in_process.run("07_brief", draw=True, output_dir="notebook", **given)
    assert results.load(Path("notebook")) | {"figures": []} == record
    for name in "07_brief.html", "forecast_quantiles.csv":
        words = {re.sub('src=".*?"', "", read(f"{route}/{name}")) for route in ("notebook", "out")}
        assert len(words) == 1
    assert "12 days with a standard deviation of 2 (as given)" in record["summary"][-1]


def test_later_counts_stand_beside_the_forecast_and_move_nothing(brief):
    before, _ = brief(f"{saved(RISING[:49], days=DAYS[:49])}")
    after, page = brief(f"{saved(np.append(RISING[:49], [3] * 14))} -p as_of 2024-02-18")
    assert after["values"] == before["values"]
    assert (page.count("Counted since"), page.count(" 21 ")) == (1, 2)


def test_incomplete_days_are_left_out_of_the_weeks_that_are_compared(brief):
    record, page = brief(saved(RISING * np.append(np.ones(59), [0.6, 0.4, 0.2, 0.1]) // 1))
    assert record["values"]["cases_last_week"] == RISING[52:59].sum()
    assert "28 February 2024, the last complete day" in page
    assert page.index("incomplete_days") < page.index("What was read")


@pytest.mark.parametrize(
    ("new", "days", "phrases"),
    [
        (
            RISING[::-1],
            DAYS,
            ["New cases are falling", "was lower", "only if the last days", "Halving in 2"],
        ),
        ([40, 41] * 31 + [40], DAYS, ["It is unclear", "weekly change is −"]),
        ([30] * 9 + [0] * 190, pd.date_range("2024", periods=199), ["no recent cases", "0 cases"]),
        (RISING[::7], DAYS[::7], ["in the 7 days to", "against 435 in the 7 before"]),
        (
            RISING[::7],
            DAYS[::7] + pd.to_timedelta([0] * 6 + [210] * 3, "D"),
            ["537 cases  in the 7 days"],
        ),
        (RISING[::7], pd.date_range("2023", periods=9, freq="MS"), ["in the 30 days to 30 Sep"]),
        (np.where(DAYS == "2024-03-01", np.nan, RISING), DAYS, ["in the 6 reported days"]),
        (RISING * (np.arange(63) % 9 % 4 == 0), DAYS, ["on only 10 of the last 28 days"]),
        (RISING[::-1] + 2000 * (DAYS == "2024-02-22"), DAYS, ["falling", "include a backlog"]),
    ],
    ids=[
        "falling",
        "level",
        "ended",
        "weekly",
        "a new season",
        "monthly",
        "a gap",
        "batches",
        "backlog",
    ],
)
def test_each_kind_of_series_is_worded_truly(brief, new, days, phrases):
    _, page = brief(saved(new, days=days))
    assert [phrase for phrase in phrases if phrase not in page] == []
    assert not re.search(r"\b(nan|inf|NaT)\b", page)


def test_a_users_words_stay_text(brief):
    _, page = brief(f"{saved(RISING)} -p place '=1<script>x</script>'")
    assert "=1<script>x</script>" in page
    assert "<script" not in read("out/07_brief.html")
    assert pd.read_csv("out/forecast_quantiles.csv").location[0].startswith("'=1")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("town.csv -p as_of 2020-01-01", "must be after the first count, of 2024-01-01"),
        ("town.csv -p generation_mean 9", "generation_sd is missing"),
        ("town.csv -p asof 2024-02-01", "did you mean 'as_of'"),
        ("town.csv -p cases_file cases.csv", "as FILE and --out set it"),
        ("none", "cannot read 'none'"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(folder, epipapers, arguments, cause):
    saved(RISING)
    status, error = epipapers(f"brief {arguments} --out out")
    assert (status, cause in error, Path("out").exists()) == (2, True, False)


def two_regions():
    table = pd.DataFrame({"date": DAYS, "North": RISING, "South": RISING[::-1]})
    rows = table.melt("date", var_name="region", value_name="new_cases")
    return rows.to_csv(index=False).encode()


def test_a_sweep_gives_a_row_for_each_region(folder, epipapers):
    Path("counties.csv").write_bytes(two_regions())
    grid("cases_file: counties.csv\nregion: [North, South]")
    assert epipapers("sweep 07_brief grid.yaml --out out --values-only")[0] == 0
    assert dict(zip(summary().region, summary().direction, strict=True)) == {
        "North": "rising",
        "South": "falling",
    }


@pytest.mark.parametrize(("disease", "known"), [("measles", True), ("German measles", False)])
def test_only_a_known_disease_gives_a_reproduction_number(brief, disease, known):
    Path("ward.csv").write_text(read(saved(RISING)).replace("cases", "admissions"), "utf-8")
    record, page = brief(f"ward.csv -p disease '{disease}'")
    euler_lotka = np.exp(0.03 * 14.9 - (0.03 * 3.9) ** 2 / 2)
    assert record["values"]["reproduction_latest"] == (
        approx(euler_lotka, abs=0.03) if known else None
    )
    assert f"{disease} · Admissions to 3 March" in page
    assert "New admissions are rising" in page
    assert ("ℛ =" in page, "No reproduction number is given" in page) == (known, not known)


def test_the_latest_week_is_set_beside_four_weeks_ago_and_the_earlier_peak(brief):
    weeks = pd.date_range("2024-01-06", periods=12, freq="7D")
    new = [50, 400, 300, 200, 120, 90, 80, 80, 85, 90, 95, 100]
    _, page = brief(saved(new, days=weeks))
    assert "+25% in four weeks,  from 80" in page
    assert "25% of the earlier peak, 400 in the week to 13 January 2024" in page
    assert "highest in the file" in brief(saved(RISING))[1]


def test_a_rate_that_the_two_weeks_totals_belie_is_explained(brief):
    turned = np.round(2000 * np.exp(0.06 * abs(np.arange(63) - 54)))
    assert "the fitted curve's rate" in brief(saved(turned))[1]
    assert "the fitted curve's rate" not in brief(saved(RISING))[1]


def test_figures_that_run_against_the_headline_are_explained(brief):
    weeks = pd.date_range("2022-01-01", periods=80, freq="7D")
    fading = np.round(50_000 * np.exp(-0.15 * np.arange(-50, 30).clip(0)))
    assert "The forecast has the fall coming to an end" in brief(saved(fading, days=weeks))[1]
    peaked = np.round(9000 * np.exp(-0.04 * abs(np.arange(63) - 50)))
    assert "as the turn is recent" in brief(f"{saved(peaked)} -p incomplete_days 0")[1]


@pytest.mark.parametrize("size", [30, 200], ids=["below the last week", "hardly above it"])
def test_a_forecast_that_belies_a_fast_rise_is_explained(brief, size):
    new = np.round(size * 2 ** (np.arange(-41, 1) / 9))
    record, page = brief(f"{saved(new, days=DAYS[:42])} -p disease measles -p incomplete_days 3")
    week_after = sum(size * 2 ** (day / 9) for day in range(1, 8))
    for words in page, " ".join(record["summary"]):
        said = re.search(
            r"The forecast has the rise coming to an end.* would have about ([\d,]+)", words
        )
        assert int(said[1].replace(",", "")) == approx(week_after, rel=0.05)


def test_a_fall_by_date_of_onset_heads_the_page_with_a_question(brief):
    text = read(saved(RISING[:28][::-1], days=DAYS[:28])).replace("date", "onset")
    Path("town.csv").write_text(text, "utf-8")
    record, page = brief("town.csv")
    assert record["values"]["direction"] == "unclear"
    assert "<h1>How many of the last days, by date of onset," in read("out/07_brief.html")
    assert "If the last 14 days are incomplete: falling, with " in page
    assert not re.search("in the next|Halving|Warning", page)


def test_weekly_counts_are_drawn_by_the_week_and_set_the_scale(folder):
    given = {"cases_file": saved(RISING[::7] ** 2, days=DAYS[::7])}
    (axes,) = charts(Brief.of(checked_inputs(find_record(NAME), given)))["cases"][0].axes
    assert axes.get_ylabel() == "new cases per week"
    assert 1 < axes.get_ylim()[1] / RISING[56] ** 2 <= 1.5


def test_reports_that_stopped_head_the_page_and_give_no_forecast(brief):
    record, page = brief(saved(np.append(RISING[:38], [0] * 25)))
    assert "Reports stopped on 7 February 2024" in record["summary"][0]
    assert not re.search("in the next|each case now|batches", page)


def neutral(new, days=DAYS):
    Path("town.csv").write_text(read(saved(new, days=days)).replace("new_", ""), "utf-8")
    return "town.csv"


def test_readings_that_point_different_ways_head_the_page_with_their_question(brief):
    name = neutral([20, 45, 90, 160, 260, 350, 420, 465, 490], DAYS[5::7])
    record, page = brief(name)
    assert record["values"]["direction"] == "unclear"
    assert "<h1>Are the counts running totals, or new on each date?" in read("out/07_brief.html")
    assert re.search(
        "falling, with 25 .*counts='cumulative'.*with 490 .*counts='daily'", page, re.S
    )
    assert not re.search("in the next|ℛ =|Warning", page)
    assert brief(f"{name} -p counts daily")[0]["values"]["cases_last_week"] == 490


def test_a_decisive_doubt_does_not_make_a_harmless_one_decisive():
    rising, falling = (
        Answer(estimate_trend(pd.Series(new, DAYS).cumsum(), incomplete_days=0), 100, "")
        for new in (RISING, RISING[::-1])
    )
    grave, harmless = (doubt(text, {"yes": {}, "no": {}}) for text in ("Grave?", "Harmless?"))
    trend = weighed(rising, grave, lambda _: falling)
    trend = weighed(rising._replace(trend=trend), harmless, lambda _: rising)
    assert [question.text for question in trend.questions] == ["Grave?"]


def test_readings_that_differ_in_the_count_give_a_warning(brief):
    record, _ = brief(neutral(RISING))
    assert record["values"]["direction"] == "rising"
    (warning,) = record["warnings"]
    assert f"with {RISING[-1] - RISING[-8]:.0f} " in warning
    assert f"with {RISING[-7:].sum():,.0f} " in warning


def test_readings_that_agree_give_no_word(brief):
    record, page = brief(saved(RISING[::7], days=DAYS[::7]))  # Mondays may end or start their weeks
    assert (record["warnings"], "?" in page) == ([], False)


def test_a_slip_of_the_date_is_named_though_the_count_agrees(brief):
    days = [*DAYS[:35].repeat(np.arange(35) // 9 + 1).date, "2024-03-01"]
    Path("list.csv").write_text("\n".join(map(str, ["date", *days])), "utf-8")
    assert f"line {len(days) + 1} " in " ".join(brief("list.csv -p counts rows")[0]["warnings"])


def test_proportions_are_called_so(folder, epipapers):
    assert "proportions" in epipapers(f"brief {saved(RISING[:9] / 1e4, days=DAYS[:9])}")[1]


def test_a_triangle_is_fitted_to_its_last_complete_day(brief):
    rows = [
        f"{day.date()},{DAYS[i + delay].date()},{round((i + 5) * 2 * share)}"
        for i, day in enumerate(DAYS[:28])
        for delay, share in enumerate([0.3, 0.6, 0.8, 0.95, 1][: 28 - i])
    ]
    Path("late.csv").write_text("\n".join(["date,as_of,confirm", *rows]), "utf-8")
    values = brief("late.csv -p where as_of=latest")[0]["values"]
    assert values["cases_last_week"] == sum((i + 5) * 2 for i in range(17, 24))
    assert (values["days_left_out"], values["place_name"]) == (4, "late")


def test_versions_that_never_changed_vouch_for_a_fall_by_onset(brief):
    rows = [
        f"{day.date()},{published.date()},{cases:.0f}"
        for published in DAYS[[20, 27]]
        for day, cases in zip(DAYS[published >= DAYS], RISING[::-1], strict=False)
    ]
    Path("late.csv").write_text("\n".join(["onset,as_of,new_cases", *rows]), "utf-8")
    values = brief("late.csv -p date_column onset -p where as_of=latest")[0]["values"]
    assert (values["direction"], values["days_left_out"]) == ("falling", 0)


@pytest.fixture(scope="module")
def tab():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM).new_page()


@pytest.mark.skipif(not CHROMIUM, reason="needs chromium")
@pytest.mark.parametrize(("warnings", "notes"), [(0, 0), (2, 3), (4, 34), (9, 200)])
def test_the_page_prints_on_one_sheet(folder, tab, warnings, notes):
    inputs = checked_inputs(find_record(NAME), {"cases_file": saved(RISING), "forecast_weeks": 8})
    inputs.warnings += [f"{i}: " + "Some words of warning. " * 18 for i in range(warnings)]
    inputs.notes += [f"Line {i} was left out, for a reason." for i in range(notes)]
    found = Brief.of(inputs)
    tab.set_content(as_html(found, charts(found)).decode())
    assert len(re.findall(rb"/Type /Page\b", tab.pdf(prefer_css_page_size=True))) == 1
