"""A workbook's sheets, cell by cell.

openpyxl's own readers either keep every styled cell in memory, or pad each row to its last styled
cell and know nothing of merged ones. So this drives the parser that lies under both.
"""

import sys
import warnings
from collections.abc import Callable, Iterator
from datetime import date
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from helpers.cases.numbers import is_count

NEAR = 100  # empty columns beyond these are dropped
LAST_ROW = 1_048_576


class Page(WorkSheetParser):
    """The cells of one sheet that hold anything, as text."""

    def __init__(self, sheet: Any, as_text: Callable[[object], str]) -> None:
        book = sheet.parent
        self.title: str = sheet.title
        self.doubt = ""
        self.rows: dict[int, dict[int, str]] = {}
        with sheet._get_source() as source:
            formats = book._date_formats, book._timedelta_formats
            super().__init__(source, sheet._shared_strings, True, book.epoch, *formats)
            for line, cells in self.parse():
                if filled := [cell for cell in cells if cell["value"] is not None]:
                    self.rows[line] = {c["column"]: sys.intern(as_text(c["value"])) for c in filled}
                self.row_dimensions.clear()
        self.epoch: date = book.epoch.date()
        for merged in self.merged_cells.mergeCell if self.merged_cells else []:
            self._fill_down(merged.ref)
        used = {column for row in self.rows.values() for column in row}
        self.columns = sorted(used.union(range(1, min(max(used, default=0), NEAR))))

    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        # A formula whose result is empty text is marked as a string.
        unstored = cell["value"] is None and element.get("t") != "str"
        if unstored and element.find(FORMULA_TAG) is not None:
            self.doubt = self.doubt or (
                f"Formulas such as {get_column_letter(cell['column'])}{cell['row']} have no stored "
                "value, and read as blank: open the workbook in a spreadsheet program and save it."
            )
        return cell

    def _fill_down(self, cells: str) -> None:
        """A merged date or label holds for each of its rows. A merged count is still one count."""
        column, top, _, bottom = range_boundaries(cells)
        text = self.rows.get(top or 0, {}).get(column or 0, "")
        if column and top and bottom and text and not is_count(text):
            for line in range(top + 1, min(bottom, LAST_ROW) + 1):
                if line not in self.rows:
                    break
                self.rows[line][column] = text

    def table(self) -> Iterator[list[str]]:
        for line in range(1, min(max(self.rows, default=0), LAST_ROW) + 1):
            row = self.rows.get(line)
            yield [row.get(column, "") for column in self.columns] if row else []


def pages(path: Path, as_text: Callable[[object], str]) -> Iterator[Page]:
    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # about styles, which are not read
        for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
            yield Page(sheet, as_text)
