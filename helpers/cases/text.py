"""A text file as UTF-8 with plain line ends, and its separator, whatever it was saved with."""

import codecs
import csv
import io
import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from helpers.errors import InputError

SAMPLE = 200_000  # bytes that the encoding and the separator are judged on
MAX_COLUMNS = 20_000
MAX_CELL = 10_000_000  # characters: enough for the outline of a country
# Words that a table of cases is all but sure to hold, in the code pages of other scripts
SCRIPTS = {
    "cp932": "日付|年月日|都道府県|陽性|感染|東京|市区町村",
    "gb18030": "日期|时间|确诊|病例|新增|累计|省份",
    "cp950": "日期|確診|病例|縣市|個案",
    "cp949": "날짜|일자|확진|지역|시도|기준일",
    "cp1251": "(?i)дата|датум|случа|випадк|област|регион",
    "cp1253": "(?i)ημερομην|κρο[υύ]σμ",
    "cp1255": "תאריך",
    "cp1256": "تاريخ",
    "cp874": "วันที่",
}
STRAYS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@contextmanager
def long_cells() -> Iterator[None]:
    """Lift the limit on a cell's length, which `csv` keeps for the whole process."""
    before = csv.field_size_limit(MAX_CELL)
    try:
        yield
    finally:
        csv.field_size_limit(before)


def check_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise InputError(
            f"it has more than the limit of {MAX_COLUMNS:,} columns; keep only those that you need"
        )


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


def as_utf8(path: Path, names: list[str]) -> tuple[bytes, str]:
    """The content, and a sentence if its encoding is in doubt. `names` may stand in it."""
    with path.open("rb") as file:
        head = file.read(SAMPLE)
    encoding = json.detect_encoding(head).removesuffix("-sig")  # UTF-8, -16 or -32
    try:
        content, doubt = _transcoded(path, encoding, "strict"), ""
    except UnicodeDecodeError as error:
        sample = head + error.object[max(error.start - 100, 0) :][:SAMPLE]
        content, doubt = _legacy(path, sample, [name for name in names if not name.isascii()])
    content = content.rstrip(b"\0\x1a")
    if b"\0" in content:
        raise InputError("it holds NUL bytes, so it is damaged, or not CSV, TSV or xlsx")
    return content, doubt


def _legacy(path: Path, sample: bytes, names: list[str]) -> tuple[bytes, str]:
    """A file in an old code page, or in UTF-8 with a few stray bytes of one."""
    for page, known in SCRIPTS.items():
        if re.search(known, sample[:5000].decode(page, "replace")):
            return _transcoded(path, page, "replace"), ""
    text = sample.decode("utf-8-sig", "replace")
    if len(text) - len(text.encode("ascii", "ignore")) >= 2 * text.count("\ufffd"):
        return _transcoded(path, "utf-8", "surrogateescape"), ""

    # The right page turns the odd bytes into everyday accented letters.
    def accents(page: str) -> int:
        return sum(map(sample.decode(page, "replace").count, "àáâãäçèéêëíîïñóôõöúûüß\xa0"))

    pages = sorted(["cp1252", "mac_roman", "cp850"], key=accents, reverse=True)
    # A name that the user typed tells the page, if the file holds it.
    raw = path.read_bytes() if names else b""
    for page in [*pages, "cp1250", "cp1254", "cp1257", *SCRIPTS] if names else []:
        if all(name.encode(page, "xmlcharrefreplace") in raw for name in names):
            return _transcoded(path, page, "replace"), ""
    page = pages[0]
    content = _transcoded(path, page, "replace").removeprefix(codecs.BOM_UTF8.decode(page).encode())
    doubt = f"Its encoding is not UTF-8, and {page} seems to garble it: save it as CSV UTF-8."
    return content, doubt if re.search(rb"[\x80-\xff]{4}", sample) else ""


def _transcoded(path: Path, encoding: str, errors: str) -> bytes:
    if encoding == "utf-8" and (plain := path.read_bytes()).isascii() and b"\r" not in plain:
        return plain
    plain = b""
    # Piece by piece, as the whole text could take four bytes a letter.
    content = io.BytesIO()
    with path.open(encoding=encoding, errors=errors) as file:
        while piece := file.read(1_000_000):
            piece = piece.translate(STRAYS) if errors == "surrogateescape" else piece
            content.write(piece.replace("\ufeff", "").replace("\u200b", "").encode())
    return content.getvalue()


def find_separator(content: bytes, is_date: Callable[[str], bool]) -> str:
    """The one that gives most rows a date of their own, and then the most even rows."""

    def fit(separator: str) -> tuple[int, int]:
        try:
            head = islice(records(content[:SAMPLE], separator), 100)
            rows = [row.cells for row in head if len(row.cells) > 1]
        except InputError:
            return 0, 1  # above a separator that splits nothing, so that the error is met again
        even = max(Counter(map(len, rows)).values(), default=0)
        return sum(any(map(is_date, cells[:30])) for cells in rows), even

    return max(",;\t|", key=fit)
