"""A text file, a workbook or a DataFrame as sheets of CSV, so that one parser reads them all."""

import csv
import io
import numbers
import re
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import chardet
import pandas as pd

from helpers.cases.dates import EXCEL_EPOCH, is_date
from helpers.cases.options import Options
from helpers.errors import InputError

MAX_BYTES = 200_000_000
SAMPLE = 200_000  # bytes that the encoding and the separator are judged on
MAX_COLUMNS = 20_000
MAX_CELL = 10_000_000  # characters: enough for the outline of a country
# What spreadsheets save text in: Unicode, or the code page of their language
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "mac_roman"]
ENCODINGS += ["gb18030", "big5", *(f"cp{page}" for page in (874, 932, 949, *range(1250, 1259)))]
WORDS = re.compile(rb"[^0-9,;\t\r\n-]+")
OTHER_ENCODING = "save it as CSV UTF-8, or set encoding to the one that it was saved in"


class Sheet(NamedTuple):
    content: bytes
    separator: str = ","
    doubt: str = ""  # a sentence on what may have been lost on the way
    epoch: date = EXCEL_EPOCH  # day 0 of a spreadsheet's day numbers


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def check_size(path: Path) -> None:
    if not path.is_file():
        raise InputError("it is not a file" if path.exists() else "there is no such file")
    _refuse_over_limit(path.stat().st_size, "it is")


def check_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise InputError(
            f"it has more than the limit of {MAX_COLUMNS:,} columns; keep only those that you need"
        )


def check_cells(rows: int, columns: int) -> None:
    """A few long rows can make a small file a vast table."""
    if rows * columns > MAX_BYTES:
        raise InputError(
            f"its {rows:,} rows and {columns:,} columns are over the limit of {MAX_BYTES:,} cells; "
            "keep only those that you need"
        )


def read_sheets(source: Path | pd.DataFrame, options: Options) -> dict[str, Sheet]:
    """Each sheet by its name. A text file or a DataFrame is one sheet."""
    if isinstance(source, pd.DataFrame):
        return {"": _frame(source)}
    check_size(source)
    with source.open("rb") as file:
        start = file.read(4)
    if start == b"PK\x03\x04":
        return _workbook(source)
    if start.startswith((b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"%PDF")):
        raise InputError("old .xls, compressed and PDF files are not read; save it as CSV or xlsx")
    content, doubt = as_utf8(source, options.encoding)
    # A spreadsheet pads every row that it exports, up to the last column with a style.
    for padding in b",", b";", b"\t":
        if padding * 100 + b"\n" in content[:100_000]:
            content = b"".join(line.rstrip(padding + b"\n") + b"\n" for line in io.BytesIO(content))
    return {"": Sheet(content, find_separator(content, options.pattern), doubt)}


def as_text(value: object) -> str:
    """A typed cell, as a file would have it."""
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, numbers.Integral):
        # Six decimals cannot be mistaken for a thousands separator.
        number = float(value)
        return "" if number != number else f"{number:.{0 if number.is_integer() else 6}f}"
    if isinstance(value, tuple):  # the levels of a DataFrame's header
        return " ".join(map(as_text, value))
    if isinstance(value, pd.Period):
        return str(value.end_time.date())
    if value is None or pd.isna(value) is True:
        return ""
    return " ".join(str(value).replace("\0", "").splitlines())


def _refuse_over_limit(size: int, what: str) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{what} {size / 1e6:,.1f} MB, over the limit of {MAX_BYTES / 1e6:.0f} MB; "
            "keep only the rows and columns that you need"
        )


def _sheet(rows: Iterable[Iterable[str]]) -> Sheet:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return Sheet(text.getvalue().replace("\ufeff", "").replace("\u200b", "").encode())


def _frame(frame: pd.DataFrame) -> Sheet:
    check_columns(frame.shape[1])
    levels = map(frame.index.get_level_values, range(frame.index.nlevels))
    # An index of bare row numbers is no data, and nor is one that repeats a column.
    columns = [
        (level.name, level)
        for level in levels
        if level.name not in list(frame) and (level.name is not None or level.dtype.kind != "i")
    ]

    def texts(name: object, values: pd.Series | pd.Index) -> list[str]:
        try:
            codes, distinct = pd.factorize(values)
        except TypeError:  # cells that hold lists
            codes, distinct = pd.factorize(values.map(str))
        spelled = [*map(as_text, distinct.tolist()), "NA" if values.dtype.kind == "M" else ""]
        return [as_text(name), *map(spelled.__getitem__, codes.tolist())]

    return _sheet(zip(*(texts(*column) for column in [*columns, *frame.items()]), strict=True))


def _workbook(path: Path) -> dict[str, Sheet]:
    from helpers.cases import workbook  # openpyxl is slow to import

    try:
        with zipfile.ZipFile(path) as archive:
            _refuse_over_limit(sum(part.file_size for part in archive.infolist()), "it unpacks to")
        sheets = {}
        for page in workbook.pages(path, as_text):
            check_cells(len(page.rows), len(page.columns))
            sheets[page.title] = _sheet(page.table())._replace(doubt=page.doubt, epoch=page.epoch)
        return sheets
    except InputError:
        raise
    except Exception as error:  # openpyxl lets zip, XML and key errors through
        raise InputError(f"it is not a readable xlsx workbook ({error})") from None


@contextmanager
def long_cells() -> Iterator[None]:
    """Lift the limit on a cell's length, which `csv` keeps for the whole process."""
    before = csv.field_size_limit(MAX_CELL)
    try:
        yield
    finally:
        csv.field_size_limit(before)


def records(content: bytes, separator: str) -> Iterator[Row]:
    """The rows that hold anything, each with the line that it ends on."""

    def lines() -> Iterator[str]:
        for line in io.BytesIO(content):
            if len(line) > MAX_COLUMNS:  # counted before the cells are made
                unquoted = re.sub(rb'"[^"]*"?', b"", line[:MAX_CELL])
                check_columns(unquoted.count(separator.encode()) + 1)
            yield line.decode(errors="replace")

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    line = 0
    try:
        for cells in reader:
            if reader.line_num > line + 10_000:
                raise csv.Error("a cell runs over thousands of lines")
            line = reader.line_num
            if any(stripped := tuple(map(str.strip, cells))):
                yield Row(line, stripped)
    except csv.Error as error:
        raise InputError(f"line {line + 1}: {error}; is a quote left open?") from None


def as_utf8(path: Path, encoding: str | None) -> tuple[bytes, str]:
    """The content, and a sentence if its code page had to be guessed."""
    used = encoding or chardet.detect(_words(path), include_encodings=ENCODINGS)["encoding"]
    content = io.BytesIO()
    try:
        with path.open(encoding=used or "utf-8") as file:
            while piece := file.read(1_000_000):  # the whole text could take four bytes a letter
                content.write(piece.replace("\ufeff", "").replace("\u200b", "").encode())
    except (LookupError, UnicodeError):
        raise InputError(f"it cannot be read as {used!r} text; {OTHER_ENCODING}") from None
    if b"\0" in (text := content.getvalue().rstrip(b"\0\x1a")):
        raise InputError("it holds NUL bytes, so it is damaged, or not CSV, TSV or xlsx")
    doubt = f"Its text was read as {used}. If names look garbled, {OTHER_ENCODING}."
    return text, "" if encoding or str(used).lower().startswith("utf") else doubt


def _words(path: Path) -> bytes:
    """Each word once, from the first part that is not plain ASCII: chardet expects prose."""
    with path.open("rb") as file:
        parts = iter(lambda: file.read(SAMPLE) + file.readline(), b"")
        sample = next((part for part in parts if not part.isascii() or b"\0" in part), b"")
    return b" ".join(dict.fromkeys(WORDS.findall(sample)))


def find_separator(content: bytes, date_format: str | None) -> str:
    """The one that gives most rows a date of their own, and then the most even rows."""

    def fit(separator: str) -> tuple[int, int]:
        try:
            head = islice(records(content[:SAMPLE], separator), 100)
            rows = [row.cells for row in head if len(row.cells) > 1]
        except InputError:
            return 0, 1  # above a separator that splits nothing, so that the error is met again
        even = max(Counter(map(len, rows)).values(), default=0)
        return sum(any(is_date(cell, date_format) for cell in row[:30]) for row in rows), even

    return max(",;\t|", key=fit)
