"""The days that each report covers: calendars, gaps and overlaps, and what the fits get of them."""

import json
from datetime import date

import numpy as np
import pandas as pd
import pytest

from helpers import InputError
from helpers.cases.counts import Counts
from helpers.cases.periods import reports
from helpers.cases.reader import read_with_notes
from tests.cases.tables import ALL, by_date, long, offers, outcome, saved

MMWR = {"date_format": "MMWR"}


@pytest.fixture
def read(tmp_path):
    """Rows may be given on one line, with ' ; ' between them."""

    def read(text, **options):
        return read_with_notes(saved(tmp_path, text.replace(" ; ", "\n")), **options)

    return read


def covered(series):
    return [f"{a:%F} {b:%F} {n:g}" for a, b, n in reports(series).itertuples(index=False)]


def daily(counts, header="date,new_cases", **when):
    return long(header, (None, counts), **when)


@pytest.mark.parametrize(
    ("header", "one", "other", "dated", "period"),
    [
        *(
            (header, "2023-11-20", "2023-11-27", "2023-11-27", "2023-11-27 2023-12-03")
            for header in ["week_start", "Week commencing", "week", "Semaine du", "Wochenbeginn"]
        ),
        ("data_iniSE", "2023-11-19", "2023-11-26", "2023-11-26", "2023-11-26 2023-12-02"),
        ("week_ending", "2023-11-20", "2023-11-27", "2023-11-27", "2023-11-21 2023-11-27"),
        ("date", "2023-11-19", "2023-11-26", "2023-11-26", "2023-11-20 2023-11-26"),
        ("period_start", "2023-11-06", "2023-11-20", "2023-11-20", "2023-11-20 2023-12-03"),
        ("when", "May 2023", "juin 2023", "2023-06-01", "2023-06-01 2023-06-30"),
        ("month", "2023-05", "2023-06", "2023-06-01", "2023-06-01 2023-06-30"),
        ("date", "2024-01-01", "2024-02-01", "2024-02-01", "2024-02-01 2024-02-29"),
        ("date", "2022-01-31", "2022-02-28", "2022-02-28", "2022-02-01 2022-02-28"),
        ("date", "2022-03-31", "2022-06-30", "2022-06-30", "2022-04-01 2022-06-30"),
        ("date", "31/12/2021", "31/12/2022", "2022-12-31", "2022-01-01 2022-12-31"),
        ("month", "Jan-22", "Feb-22", "2022-02-01", "2022-02-01 2022-02-28"),
        ("month", "01/2022", "02/2022", "2022-02-01", "2022-02-01 2022-02-28"),
        ("month", "2022-01-15", "2022-02-15", "2022-02-15", "2022-02-01 2022-02-28"),
        ("year,month", "2021,December", "2022,January", "2022-01-01", "2022-01-01 2022-01-31"),
        ("period", "2021-Q4", "Q1 2022", "2022-01-01", "2022-01-01 2022-03-31"),
        ("year,quarter", "2022,Q1", "2022,Q2", "2022-04-01", "2022-04-01 2022-06-30"),
        ("year", "2021", "2022", "2022-01-01", "2022-01-01 2022-12-31"),
        ("week", "10/2023", "11/2023", "2023-03-19", "2023-03-13 2023-03-19"),
        ("week", "2023.10", "2023.11", "2023-03-19", "2023-03-13 2023-03-19"),
        ("year,week", "2023,W10", "2023,W11", "2023-03-19", "2023-03-13 2023-03-19"),
        (
            "date",
            "2023-03-01 20:00 EST",
            "2023-03-02 20:00 EST",
            "2023-03-02",
            "2023-03-02 2023-03-02",
        ),
        (
            "period",
            "06/03/2023 - 12/03/2023",
            "13/03/2023 - 22/03/2023",
            "2023-03-22",
            "2023-03-13 2023-03-22",
        ),
        ("year,week", "2025.0,52.0", "2026.0,1.0", "2026-01-04", "2025-12-29 2026-01-04"),
        ("MMWR Year,MMWR Week", "2025,53", "2026,1", "2026-01-10", "2026-01-04 2026-01-10"),
        ("By MMWR week ; week", "202553", "202601", "2026-01-10", "2026-01-04 2026-01-10"),
        (
            "start,end",
            "2021-03-01,2021-03-03",
            "2021-03-04,2021-03-13",
            "2021-03-13",
            "2021-03-04 2021-03-13",
        ),
        (
            "von,bis",
            "2021-03-01,2021-03-08",
            "2021-03-08,2021-03-15",
            "2021-03-15",
            "2021-03-08 2021-03-14",
        ),
    ],
)
def test_a_report_keeps_its_date_and_knows_its_period(read, header, one, other, dated, period):
    series, _ = read(f"{header},new_cases ; {one},5 ; {other},8")
    assert by_date(series)[dated] == 13
    assert covered(series)[-1] == f"{period} 8"


def test_a_total_is_as_of_its_date_unless_the_header_names_a_period(read):
    rows = "total_cases ; 2023-05-01,5 ; 2023-06-01,13"
    assert covered(read(f"date,{rows}")[0]) == ["2023-05-02 2023-06-01 8"]
    assert covered(read(f"month,{rows}")[0]) == ["2023-06-01 2023-06-30 8"]


@pytest.mark.parametrize("day", [6, 5])  # a Monday, and a Sunday
def test_weeks_that_may_start_on_their_dates_are_warned_of(read, day):
    text = daily([5, 8], start=date(2023, 3, day), step=7)
    assert "date_format='start'" in read(text)[1][1]
    for convention, last in ("start", day + 13), ("end", day + 7):
        series, notes = read(text, date_format=convention)
        assert (reports(series)["last"].iloc[-1].day, notes[1:]) == (last, [])


def test_numbered_months_are_a_month_apart(read):
    series, _ = read("month,new_cases ; 11,5 ; 12,6 ; 1,8", start_date="2021-11-01")
    assert covered(series)[-1] == "2022-01-01 2022-01-31 8"


@pytest.mark.parametrize(
    ("text", "counts", "cause"),
    [
        ("year,date,new ; 2021,1 Mar,5 ; 2022,2 Mar,8", None, "'date' holds no dates"),
        ("id,month ; 1,2021-03 ; 2,2021-04 ; 3,2021", "rows", "periods of several lengths"),
    ],
)
def test_a_year_does_not_stand_in_for_a_finer_date(read, text, counts, cause):
    with pytest.raises(InputError, match=cause):
        read(text, counts=counts)


def test_one_week_of_each_year_is_still_a_week(read):
    series, _ = read("year,week,new ; 2021,10,5 ; 2022,10,8")
    assert covered(series)[-1] == "2022-03-07 2022-03-13 8"


def test_a_season_is_not_a_week(read):
    text = "season,week,new_cases ; 2020-21,52,1 ; 2020-21,1,2 ; 2021-22,52,5 ; 2021-22,1,8"
    with pytest.raises(InputError, match="set start_date to the date of number 52"):
        read(text)
    series, _ = read(text, start_date="2021-12-27", where="season=2021-22")
    assert covered(series) == ["2021-12-27 2022-01-02 5", "2022-01-03 2022-01-09 8"]


def test_months_quarters_and_years_in_one_column_count_once(read):
    text = "month,new_cases ; 2021,500 ; 2021-12,40 ; 2022-01,5 ; 2022-Q1,30 ; 2022-04,8"
    expected = ["2021-01-01 2021-12-31 500", "2022-01-01 2022-03-31 30", "2022-04-01 2022-04-30 8"]
    assert covered(read(text)[0]) == expected
    assert covered(read(text, date_format="%Y-%m")[0]) == expected


@pytest.mark.parametrize(
    ("header", "dates", "reported"),
    [
        ("week_start", ["03-06", "03-20"], ["03-06 03-12", "03-13 03-19", "03-20 03-26"]),
        ("month", ["01-31", "03-31", "04-30"], ["01-01 01-31", "02-01 02-28", "03-01 03-31"]),
        ("week", ["03-06 to 2023-03-12", "03-13 to 2023-03-19"], ["03-06 03-12", "03-13 03-19"]),
        ("onset", ["03-06", "03-13"], ["03-06 03-06", "03-07 03-07", "03-08 03-08"]),
    ],
)
def test_a_line_list_has_the_periods_of_its_dates(read, header, dates, reported):
    rows = "".join(f" ; {case},2023-{day}" for case, day in enumerate(dates))
    found = reports(read(f"id,{header}{rows}", counts="rows")[0])
    assert [f"{a:%m-%d} {b:%m-%d}" for a, b, _ in found.to_numpy()[:3]] == reported
    assert found["cases"].sum() == len(dates)


@pytest.mark.parametrize(
    ("cell", "usual", "total"),
    [(9999, 40, 80), (999, 400, 1799), ("Not reported", 40, 80), ("<5*", 40, 82.5)],
)
def test_other_codes_add_no_cases_of_their_own(read, cell, usual, total):
    assert read(daily([usual, cell, usual]))[0].iloc[-1] == total


def test_a_total_of_zero_after_higher_ones_is_a_blank(read):
    series, notes = read(daily([0, 30, 40, 0, 60, 70, 0], "date,total_cases"))
    assert series.tolist() == [0, 30, 40, 60, 70]
    assert "(2, from 2021-03-04)" in notes[1]


def test_a_weekly_report_may_come_a_day_late(read):
    days = ["03-01", "03-08", "03-16", "03-22", "03-29", "04-05", "04-12"]
    series, notes = read("date,new_cases" + "".join(f" ; 2021-{day},50" for day in days))
    assert covered(series)[2:4] == ["2021-03-09 2021-03-16 50", "2021-03-17 2021-03-22 50"]
    assert notes[1:] == []


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("YEAR,WEEK", "{},{}", {}),
        ("epiweek", "{}{:02}", {}),
        ("epiweek", "{}{:02}", {"date_format": "%Y%U"}),
    ],
)
def test_a_week_that_only_mmwr_has_is_a_question_with_one_answer(read, header, row, options):
    weeks = [(2025, 51), (2025, 52), (2025, 53), (2026, 1), (2026, 2)]
    text = f"{header},new_cases" + "".join(f" ; {row.format(*week)},10" for week in weeks)
    with pytest.raises(InputError, match="date_format='MMWR'") as question:
        read(text, **options)
    assert offers(question.value) == [MMWR]
    saturdays = pd.date_range("2025-12-20", "2026-01-17", freq="7D").strftime("%F")
    assert by_date(read(text, **MMWR)[0]) == dict(zip(saturdays, range(10, 60, 10), strict=True))


def test_epidemiological_weeks_are_a_question_where_the_calendars_are_a_week_apart(read):
    text = "epi_week,new_cases ; 2026-01,5 ; 2026-02,8"
    with pytest.raises(InputError, match="a week apart") as question:
        read(text)
    firsts = [f"{read(text, **offer)[0].index[0]:%F}" for offer in offers(question.value)]
    assert firsts == ["2026-01-04", "2026-01-10"]
    assert "date_format='MMWR'" in read(text.replace("2026", "2024"))[1][1]


@pytest.mark.parametrize(
    ("times", "options", "last", "note"),
    [
        (["2021-03-27T23:00:00Z", "2021-03-28T22:00:00Z"], {}, 29, "local midnights"),
        (["2021-03-28 00:00:00+00:00", "2021-03-28 23:00:00+00:00"], {}, 29, "local midnights"),
        (["2021-03-27T23:00:00Z", "2021-03-28T23:00:00Z"], {"date_format": "UTC"}, 28, ""),
        (["2021-03-27T15:00:00Z", "2021-03-28T15:00:00Z"], {}, 28, "date_format='local'"),
        (["2021-03-27T15:00:00Z", "2021-03-28T15:00:00Z"], {"date_format": "local"}, 29, ""),
        (["2021-03-27T23:59:59Z", "2021-03-28T23:59:59Z"], {}, 28, ""),
        (["2021-03-27T23:00:00+01:00", "2021-03-28T23:00:00+02:00"], {}, 28, ""),
        (["1616803200000", "1616889600000"], {}, 28, ""),
        (["1616803200", "1616889600"], {}, 28, ""),
        (["1616770800000", "1616857200000"], {}, 28, "local midnights"),  # in Tokyo
    ],
)
def test_a_timestamp_is_dated_by_its_local_day(read, times, options, last, note):
    series, notes = read("date,new_cases ; {},5 ; {},8".format(*times), **options)
    assert by_date(series) == {f"2021-03-{last - 1}": 5, f"2021-03-{last}": 13}
    assert [note in said for said in notes[1:]] == [True] * bool(note)


@pytest.mark.parametrize(
    ("counts", "last"),
    [
        *(([90, 100, 110, *[gap] * 4, 120], "03-08") for gap in ["NA", "", None, "*", -999]),
        ([90, 100, 110, *[None] * 4, 600], "03-04"),  # it holds five days' cases
        ([1, 2, 1, *[None] * 4, 1], "03-04"),  # days with no case are not listed
        ([90, 100, 110, *["NA"] * 4, 600], "03-08"),
    ],
)
def test_skipped_days_are_unknown_unless_the_next_report_holds_them(read, counts, last):
    series, notes = read(daily(counts))
    assert covered(series)[-1] == f"2021-{last} 2021-03-08 {counts[-1]}"
    assert ("taken as unknown" in " ".join(notes)) == (last == "03-08")


@pytest.mark.parametrize("gap", ["", None])
@pytest.mark.parametrize(("monday", "first"), [(270, "03-20"), (110, "03-22")])
def test_a_monday_holds_its_weekend_if_mondays_are_large(read, gap, monday, first):
    series, _ = read(daily([monday, 100, 100, 100, 100, gap, gap] * 3 + [monday]))
    assert covered(series)[-1] == f"2021-{first} 2021-03-22 {monday}"


def test_a_total_after_blanks_holds_their_cases(read):
    series, _ = read(daily([100, "NA", "NA", 130], "date,total_cases"))
    assert covered(series) == ["2021-03-02 2021-03-04 30"]


def test_a_day_that_lacks_a_large_part_is_unknown(read):
    north, south = [50, 52, 54, 56, "NA", 60], [30, 35, 31, 33, 32, 34]
    series, notes = read(long("date,region,new_cases", ("N", north), ("S", south)), **ALL)
    assert series.iloc[-1] == 467
    assert list(reports(series)["last"].dt.day) == [1, 2, 3, 4, 6]
    assert "a large part has no count (1, from 2021-03-05)" in notes[-1]


YEARS = "start,end,new,resolution ; 2020-01-01,2020-12-31,800,Year ; 2021-01-01,2021-12-31,{},Year"
MONTHS = [
    f" ; {month.start_time:%F},{month.end_time:%F},100,Month"
    for month in pd.period_range("2021-01", "2021-12", freq="M")
]


@pytest.mark.parametrize("date_column", [None, "start", "end"])
@pytest.mark.parametrize(("months", "year", "rows"), [(3, 1000, 2), (12, 1250, 2), (12, 1200, 13)])
def test_a_year_is_not_added_to_its_own_months(read, date_column, months, year, rows):
    series, notes = read(YEARS.format(year) + "".join(MONTHS[:months]), date_column=date_column)
    assert (series.iloc[-1], len(series)) == (800 + year, rows)
    assert "whose days other rows cover" in notes[1]
    assert f"new cases each {'year' if rows == 2 else 'month'}" in notes[0]


@pytest.mark.parametrize("days", [("01-01", "01-01", "02-01"), ("12-31", "01-31", "02-28")])
def test_a_label_can_give_the_length_of_a_period(read, days):
    rows = "2020-{0},Year,800 ; 2021-{0},Year,1000 ; 2021-{1},Month,900 ; 2021-{2},Month,950"
    text = "date,resolution,cases ; " + rows.format(*days)
    with pytest.raises(InputError, match="within the periods of others"):
        read(text)
    series, _ = read(text, counts="daily")
    assert covered(series) == ["2020-01-01 2020-12-31 800", "2021-01-01 2021-12-31 1000"]


@pytest.mark.parametrize(
    ("week", "total"), [("2021-12-27,2022-01-02", 900), ("2021-12-30,2022-01-05", 908)]
)
def test_a_week_belongs_to_the_year_that_has_most_of_its_days(read, week, total):
    series, _ = read(f"start,end,new ; 2021-01-01,2021-12-31,900 ; {week},8")
    assert series.iloc[-1] == reports(series)["cases"].sum() == total


def test_rolling_windows_with_a_start_and_an_end_count_each_day_once(read):
    rows = "".join(f" ; 2021-03-{day:02},2021-03-{day + 6:02},70" for day in range(1, 18))
    assert read(f"start,end,new{rows}")[0].tolist() == [70, 140, 210]


def test_totals_since_one_start_are_no_overlap(read):
    text = "start,end,cases ; 2020-01-01,2020-01-31,8 ; 2020-01-01,2020-02-29,10"
    assert covered(read(text)[0]) == ["2020-02-01 2020-02-29 2"]


@pytest.mark.parametrize(
    ("header", "label"),
    [
        ("date,new cases (updated weekly)", None),
        ("date,new cases within 14 days of travel", None),
        ("date,source,new_cases", "Weekly media bulletin"),
    ],
)
def test_not_every_mention_of_a_week_is_a_rolling_sum(read, header, label):
    series, _ = read(long(header, (label, [2] * 15)), counts="daily")
    assert (series.iloc[-1], series.attrs["caveats"]) == (30, ())


def test_places_whose_periods_overlap_are_a_question(tmp_path):
    text = "region,start,end,new\nN,2021-01-01,2021-12-31,90\nS,2021-01-01,2021-01-31,7\n"
    path = saved(tmp_path, text)
    assert [outcome(path, **ALL | offer) for offer in offers(outcome(path, **ALL))] == [[90], [7]]


@pytest.mark.parametrize("header", ["weekly_cases", "cases_last_7_days", "Fälle 7 Tage"])
@pytest.mark.parametrize("counts", [None, "daily"])
def test_a_rolling_sum_counts_each_day_once(read, header, counts):
    new = np.arange(1, 22)
    series, _ = read(daily(np.convolve(new, np.ones(7, int))[:21], f"date,{header}"), counts=counts)
    assert series.tolist() == new.cumsum()[6::7].tolist()
    assert covered(series)[-1] == "2021-03-15 2021-03-21 126"


@pytest.mark.parametrize(
    ("header", "event"),
    [
        ("onset_date,new", "onset"),
        ("Erkrankungsdatum,new", "onset"),
        ("Fecha inicio síntomas,new", "onset"),
        ("Cases by date of symptom onset ; date,new", "onset"),
        ("Specimen date,new", "specimen"),
        ("date,newCasesBySpecimenDate", "specimen"),
        ("date de prélèvement,new", "specimen"),
        ("data_diagnosi,new", "diagnosis"),
        ("date,new symptomatic cases", None),
        ("report_date,new", None),
    ],
)
def test_the_event_that_the_dates_are_of(read, header, event):
    assert read(daily([5, 8], header))[0].attrs["dated_by"] == event


def test_periods_stay_right_when_the_series_is_cut(read):
    series, _ = read(daily([10, 20, 30, "NA", 50, 60, 70], "week_start,new_cases", step=7))
    assert json.loads(json.dumps(series.attrs))["periods"] == series.attrs["periods"]
    assert covered(series[:"2021-03-08"]) == covered(series)[:2]
    assert covered(series.iloc[2:]) == covered(series)[3:]
    assert covered(series.iloc[[1, 3, 5]]) == ["2021-04-05 2021-04-18 130"]
    # Moved to other dates, it is a series like any other.
    assert covered(series.iloc[:2].shift(1, "D")) == ["2021-03-03 2021-03-09 20"]


def test_a_series_of_ones_own_has_reports_from_date_to_date():
    series = pd.Series([4, 9, 7], pd.to_datetime(["2021-03-01", "2021-03-04", "2021-03-05"]))
    assert covered(series) == ["2021-03-02 2021-03-04 5", "2021-03-05 2021-03-05 -2"]


def test_a_fit_to_totals_counts_a_week_at_its_end(read):
    series, _ = read(daily([10, 20, 30], "week_start,new_cases", step=7))
    counts = Counts(series, date(2021, 3, 14))
    assert (counts.days.tolist(), counts.on(0), counts.caveats) == ([-7, 0, 7], 30, [])


def test_a_fit_to_totals_is_not_misled_by_unknown_days(read):
    new = (100 * 1.1 ** np.arange(21)).round().astype(int)
    series, _ = read(daily([*new[:15], *["NA"] * 4, *new[19:]]))
    counts = Counts(series, date(2021, 3, 21))
    assert counts.on(0) == pytest.approx(new.sum(), abs=2)
    assert counts.pace(0).rate == pytest.approx(np.log(1.1), abs=0.002)
    assert "4 day(s) are unknown" in counts.caveats[0]


def test_a_long_gap_is_not_filled(read):
    series, _ = read(daily([50, 50, *["NA"] * 15, 50, 50]))
    counts = Counts(series, date(2021, 3, 19))
    assert counts.on(0) == 200
    assert "over 14 days" in counts.caveats[0]
