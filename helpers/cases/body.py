"""The rows under a header, parsed by pandas. Every frame here is indexed by the file's lines."""

import csv
import io
from collections.abc import Callable, Iterator
from itertools import compress

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from helpers.cases.dates import is_date
from helpers.cases.numbers import is_number
from helpers.cases.sheets import Row, Sheet, check_cells, records
from helpers.errors import InputError

SPARE = 2  # columns beyond the header's, which catch cells that slipped
CELLS_AT_ONCE = 500_000


class Body:
    def __init__(self, sheet: Sheet, header_line: int, names: list[str]) -> None:
        self.separator, self.header_line = sheet.separator, header_line
        self.names = {name: place for place, name in enumerate(names)}
        start = 0
        for _ in range(header_line):
            start = sheet.content.find(b"\n", start) + 1
        self.top = self.separator.join(map(str, range(len(names) + SPARE))).encode() + b"\n"
        self.content = b"".join([self.top, memoryview(sheet.content)[start:]])
        count = self.content.count(b"\n") - self.content.endswith(b"\n")
        self.lines = pd.RangeIndex(header_line + 1, header_line + 1 + count)
        check_cells(count, len(names))

    def sample(self, count: int = 200) -> list[Row]:
        """Rows from all over the file, as a column may be empty for months."""
        rows: list[Row] = []
        positions = range(0, len(self.content), len(self.content) // count + 50)
        for start in sorted({self.content.find(b"\n", position) + 1 for position in positions}):
            line = self.content[start : self.content.find(b"\n", start) + 1]
            rows += records(line, self.separator) if start and line.count(b'"') % 2 == 0 else []
        return [row for row in rows if len(row.cells) == len(self.names)]

    def columns(self, names: list[str]) -> pd.DataFrame:
        """Whole columns, as categories: each different text is stored and examined once."""
        spare = list(range(len(self.names), len(self.names) + SPARE))
        wanted = [*(self.names[name] for name in names), *spare]
        try:
            frame = self._categories(wanted)
        except pd.errors.ParserError:
            frame = None
        if frame is None or len(frame) != len(self.lines):
            self._tidy()
            frame = self._categories(wanted)
        frame.index = self.lines
        for place in spare:
            cells = frame[str(place)]
            if numbers := [text for text in cells.cat.categories if is_number(text.strip())]:
                slipped = cells.isin(numbers)
                raise InputError(
                    f"line {slipped.idxmax()} has {place + 1} cells or more under "
                    f"{len(self.names)} headers; "
                    "a value that holds the separator needs quotes around it"
                )
        stripped = {name: respelled(frame[str(self.names[name])]) for name in names}
        return pd.DataFrame(stripped, index=self.lines)

    def cells(self, names: list[str], lines: pd.Index) -> pd.DataFrame:
        """The texts of a few rows. `columns` must have been called, as it checks the lines."""
        wanted = [self.names[name] for name in names]
        keep = pd.Series(False, self.lines).to_numpy(copy=True)
        keep[self.lines.get_indexer(lines)] = True
        content = b"".join(compress(io.BytesIO(self.content), [True, *keep.tolist()]))
        frame = pd.concat(self._chunks(content, wanted))
        return frame[list(map(str, wanted))].set_axis(names, axis=1).set_axis(self.lines[keep])

    def _categories(self, columns: list[int]) -> pd.DataFrame:
        pieces: dict[str, list[pd.Categorical]] = {str(column): [] for column in columns}
        for chunk in self._chunks(self.content, columns):
            for name, piece in pieces.items():
                cells = chunk[name].to_numpy()
                # The spare columns are blank, which is far quicker to see than to look up.
                blank = not any(cells[:1]) and not any(cells.tolist())
                codes, texts = (np.zeros(len(cells), "i1"), [""]) if blank else pd.factorize(cells)
                piece.append(pd.Categorical.from_codes(codes, pd.Index(texts, dtype=object)))
        return pd.DataFrame({name: union_categoricals(piece) for name, piece in pieces.items()})

    def _chunks(self, content: bytes, columns: list[int]) -> Iterator[pd.DataFrame]:
        with pd.read_csv(
            io.BytesIO(content),
            sep=self.separator,
            usecols=columns,
            dtype=object,
            index_col=False,
            na_filter=False,
            skipinitialspace=True,
            skip_blank_lines=False,
            chunksize=CELLS_AT_ONCE // len(self.names) + 1,
            low_memory=False,
        ) as chunks:
            yield from chunks

    def _tidy(self) -> None:
        """Rewrite with one line to a row: slower, but ragged rows and cells can then be placed."""
        text, lines, width = io.StringIO(), [], len(self.names) + SPARE
        writer = csv.writer(text, delimiter=self.separator, lineterminator="\n")
        rows = records(self.content, self.separator)
        next(rows)
        for row in rows:
            lines.append(row.line + self.header_line - 1)
            if "\n" in (joined := self.separator.join(row.cells)):
                self._refuse_swallowed_rows(joined.split("\n")[1:], lines[-2:-1])
            cells = [cell.replace("\n", " ") for cell in row.cells]
            writer.writerow((cells + [""] * width)[:width])
        self.content, self.lines = self.top + text.getvalue().encode(), pd.Index(lines, dtype=int)

    def _refuse_swallowed_rows(self, rest: list[str], before: list[int]) -> None:
        for cells in (line.split(self.separator) for line in rest):
            if len(cells) >= len(self.names) and any(is_date(c.strip()) for c in cells[:-1]):
                line = max(before, default=self.header_line) + 1
                raise InputError(f"line {line}: a quote is left open, and swallows the next rows")


def respelled(column: pd.Series, key: Callable[[str], str] = str.strip) -> pd.Series:
    """A column of categories, with one spelling for all the texts that have the same key."""
    texts = column.cat.categories.tolist()
    codes, _ = pd.factorize(pd.Index(map(key, texts), dtype=object))
    spellings = pd.Series(map(str.strip, texts), dtype=object).groupby(codes).first()
    if spellings.tolist() == texts:
        return column
    merged = pd.Categorical.from_codes(codes[column.cat.codes], pd.Index(spellings, dtype=object))
    return pd.Series(merged, index=column.index)
