"""Workbooks, other scripts, and the limits on size."""

import csv
import tracemalloc
from datetime import date

import openpyxl
import pandas as pd
import pytest
from openpyxl.styles import Font
from openpyxl.utils.datetime import MAC_EPOCH

from helpers import InputError, read_cases
from helpers.cases.reader import read_with_notes
from helpers.cases.sheets import as_utf8
from tests.cases.tables import AB, ALL, A, B, by_date, long, outcome, saved

DAYS = [date(2021, 3, day) for day in (1, 2, 3)]


def workbook(folder, rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(folder / "cases.xlsx")
    return folder / "cases.xlsx"


def test_day_numbers_count_from_the_workbooks_epoch(tmp_path):
    rows = [["date", "total"], *([(day - MAC_EPOCH.date()).days, 5] for day in DAYS)]
    path = workbook(tmp_path, rows, lambda sheet: setattr(sheet.parent, "epoch", MAC_EPOCH))
    assert list(by_date(read_cases(path))) == list(map(str, DAYS))


@pytest.mark.parametrize("row", [[DAYS[0], "=1+1"], ["=TODAY()", 5]])
def test_formulas_with_no_stored_value_are_named(tmp_path, row):
    with pytest.raises(InputError, match=r"Formulas such as [AB]2 have no stored value"):
        read_cases(workbook(tmp_path, [["date", "new_cases"], row, row]))


def test_a_merged_date_holds_for_its_rows_and_a_merged_count_once(tmp_path):
    rows = [["date", "region", "new_cases"]]
    for day, north, south in zip(DAYS, A, B, strict=True):
        rows += [[day, "N", north], [None, "S", south]]

    def merge(*ranges):
        return lambda sheet: [sheet.merge_cells(cells) for cells in ranges]

    dates = "A2:A3", "A4:A5", "A6:A7"
    assert outcome(workbook(tmp_path, rows, merge(*dates)), region="S") == [1, 3, 6]
    assert outcome(workbook(tmp_path, rows, merge(*dates, "C6:C7")), **ALL) == [11, 33, 73]


@pytest.mark.parametrize("value", [None, "note"])
def test_a_cell_far_to_the_right_costs_no_memory(tmp_path, value):
    def style(sheet):
        for line in range(1, 302):
            sheet.cell(line, 16_384, value).font = Font(bold=True)

    days = pd.date_range("2021-03-01", periods=300)
    path = workbook(tmp_path, [["date", "new_cases"], *([day, 2] for day in days)], style)
    tracemalloc.start()
    try:
        assert read_cases(path).iloc[-1] == 600
        assert tracemalloc.get_traced_memory()[1] < 10e6  # the padded rows would take 40 MB
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("separator", ",;\t")
def test_too_many_columns_are_refused(tmp_path, separator):
    text = "".join(f"{first}{f'{separator}1' * 20_000}\n" for first in ["date", *DAYS])
    assert "limit of 20,000 columns" in str(outcome(saved(tmp_path, text)))


def test_a_frame_or_a_ragged_file_that_is_too_large_is_refused(tmp_path):
    assert "limit of 20,000 columns" in str(outcome(pd.DataFrame([range(20_001)])))
    text = "date,total" + "," * 15_000 + "note\n" + "2021-03-01,1\n" * 15_000
    assert "limit of 200,000,000 cells" in str(outcome(saved(tmp_path, text)))


def test_the_padding_of_an_exported_sheet_is_no_columns(tmp_path):
    text = long("date,total", (None, A)).replace("\n", "," * 30_000 + "\n")
    assert outcome(saved(tmp_path, text)) == A


def test_a_map_outline_in_a_cell_is_read(tmp_path):
    outline, limit = '"POLYGON ((' + "4.5 50.25, " * 25_000 + '))"', csv.field_size_limit()
    text = long("date,region,shape,total_cases", (f"N,{outline}", A), (f"S,{outline}", B))
    assert outcome(saved(tmp_path, text), **ALL) == AB
    assert csv.field_size_limit() == limit


LANGUAGES = [
    ("cp1250", "data,województwo,nowe przypadki", "śląskie"),
    ("cp1250", "datum,kraj,nové případy", "Plzeňský"),
    ("cp1250", "date,region,total", "Łódź"),
    ("cp1251", "Дата,Регион,Случаи", "Москва"),
    ("cp1251", "date,region,total", "Москва"),
    ("cp1252", "Datum,Kreis,neue Fälle", "Nord"),
    ("cp1252", "date,département,cas confirmés", "Rhône"),
    ("cp1252", "fecha,región,número de casos", "Bogotá"),
    ("cp1253", "ημερομηνία,περιοχή,κρούσματα", "Αττική"),
    ("cp1254", "date,region,total", "Muğla"),
    ("cp1256", "تاريخ,محافظة,حالات", "صنعاء"),
    ("cp932", "日付,都道府県,新規陽性者数", "北海道"),
    ("cp936", "日期,省份,新增确诊", "湖北"),
    ("cp949", "날짜,지역,확진자", "서울"),
    ("cp949", "date,region,total", "서울"),
    ("cp950", "日期,縣市,確診", "臺北"),
]


@pytest.mark.parametrize(("page", "header", "place"), LANGUAGES)
def test_unicode_and_the_languages_code_page_give_the_same_text(tmp_path, page, header, place):
    path, text = tmp_path / "cases.csv", long(header, (place, range(30)), ("X", range(30)))
    for encoding in "utf-8", "utf-16", page:
        path.write_bytes(text.encode(encoding))
        assert as_utf8(path, None)[0].decode() == text
    assert outcome(path, region=place, counts="cumulative") == list(range(30))


def test_a_first_accent_far_down_the_file_tells_the_code_page(tmp_path):
    path, text = tmp_path / "cases.csv", "2021-03-01,Angola,1\n" * 20_000 + "2021-03-01,Côte,1\n"
    path.write_bytes(text.encode("cp1252"))
    assert as_utf8(path, None)[0].decode() == text


def test_a_guessed_code_page_is_named_and_encoding_overrules_it(tmp_path):
    path = tmp_path / "cases.csv"
    path.write_bytes(long("date,region,total", ("Москва", A)).encode("koi8_r"))
    assert "set encoding" in str(outcome(path, region="Москва"))
    assert "Its text was read as" in read_with_notes(path)[1][1]
    assert outcome(path, region="Москва", encoding="koi8_r") == A
    assert "cannot be read as 'utf-8' text" in str(outcome(path, encoding="utf-8"))
    assert "cannot be read as 'russian' text" in str(outcome(path, encoding="russian"))
