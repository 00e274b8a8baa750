"""The outbreak brief: its command, its notebook and its form."""

import html
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from helpers.paper import results
from helpers.trend.brief import form
from tests.running.sweeping import grid, read, summary
from tools import in_process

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
    assert values["reproduction_latest"] == approx((1 + 0.03 * 4) * 1.03, abs=0.01)
    counted = f"{RISING[-7:].sum():,.0f} cases  in the 7 days to 3 March 2024, against "
    for phrase in "New cases are rising", f"{counted}{RISING[-14:-7].sum():,.0f}", "for COVID-19":
        assert phrase in page
    assert not re.search(rf"France|{folder}|Warning|backlog|Counted since|\w_\w(?!ases)", page)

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
        (RISING[::7], pd.date_range("2023", periods=9, freq="MS"), ["in the 30 days to 30 Sep"]),
        (np.where(DAYS == "2024-03-01", np.nan, RISING), DAYS, ["in the 6 reported days"]),
        (RISING * (np.arange(63) % 9 % 4 == 0), DAYS, ["on only 10 of the last 28 days"]),
        (RISING[::-1] + 2000 * (DAYS == "2024-02-28"), DAYS, ["falling", "include a backlog"]),
    ],
    ids=["falling", "level", "ended", "weekly", "monthly", "a gap", "batches", "backlog"],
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


def test_the_form_asks_from_a_list_and_recovers_from_each_slip():
    filled = form.Form()
    filled.button.click()
    assert "Choose a file" in filled.read.value
    upload = {"name": "<b>.csv", "type": "", "size": 0, "content": memoryview(two_regions())}
    filled.upload.value = [
        filled.upload.trait_metadata("value", "from_json")([upload | {"last_modified": 0}], None)[0]
    ]
    assert "Cannot read &#x27;&lt;b&gt;.csv&#x27;" in filled.read.value
    filled.button.click()
    (question,) = filled.questions.children
    question.label = "region=South"
    assert "South" in filled.read.value

    filled.fields["generation_mean"].value = "12"
    filled.button.click()
    assert "generation_sd is missing" in filled.result.value.lower()
    filled.fields["generation_sd"].value = "3"
    filled.button.click()
    assert "New cases are falling" in filled.result.value
    question.label = "region=North"
    assert filled.result.value == ""
