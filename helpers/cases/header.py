"""Which of a sheet's first rows is the header, and which way the dates run."""

import re
from collections.abc import Callable
from itertools import chain, pairwise

from helpers.cases import words
from helpers.cases.calendars import is_elapsed, is_period, is_year
from helpers.cases.dates import is_date
from helpers.cases.numbers import is_count, is_number
from helpers.cases.options import Options
from helpers.cases.text import Row


def counts_time(header: str) -> bool:
    """Whether small numbers under this header are days or weeks: 'Day number', not 'Daily'."""
    since = re.match(r"(day|week)s? (since|after|from)\b", words.fold(header))
    return bool(since) or words.says_only(header, *words.TIME)


def find_header(rows: list[Row], options: Options) -> tuple[Row, list[int]] | None:
    """The header, and its cells that are days if there is a column per day."""

    def named(header: str) -> bool:
        return bool(header) and words.fold(header) == words.fold(options.date_column or "")

    def timed(header: str) -> bool:
        return named(header) or words.says(header, *words.TIME)

    # The plainest form first. A bare number is a time only under a header that says so.
    forms: list[tuple[Callable[[str], bool], Callable[[str], bool] | None]] = [
        (lambda text: is_date(text, options.pattern), None),
        (is_period, None),
        (lambda text: is_date(text, numbers=True) or is_period(text, numbers=True), timed),
        (is_elapsed, lambda header: named(header) or counts_time(header)),
        (is_year, lambda header: words.says_only(header, words.YEAR)),
    ]
    narrowest = 1 if options.counts == "rows" else 2
    for is_time, needed in forms:
        may_head = is_time not in (is_elapsed, is_year)  # or counts would pass for headers
        dated = ({c for c, text in enumerate(row.cells) if is_time(text)} for row in rows)
        for i, (here, below) in enumerate(pairwise(chain(dated, [set[int]()]))):
            last = i + 1 == len(rows)
            if len(here) > max(1, 2 * len(here & below)) and not last and may_head:
                if any(is_count(rows[i + 1].cell(column)) for column in here):
                    return rows[i], sorted(here)
            # A title may hold a date too, but the row under it has none in the same column.
            elif len(rows[i].cells) >= narrowest and (here & below or (here and last)):
                above = [row for row in reversed(rows[:i]) if any(row.cells[narrowest - 1 :])]
                heads = needed or timed
                headed = [row for row in above if any(heads(row.cell(c)) for c in here)]
                if headed or not needed:
                    return _best(headed, above, rows[i]), []
    if options.counts == "rows":  # so many dates may be missing that no two stand together
        for i, row in enumerate(rows):
            if i and any(is_date(text, options.pattern) for text in row.cells):
                return _best([], rows[i - 1 :: -1], row), []
    return None


def _best(headed: list[Row], above: list[Row], first: Row) -> Row:
    """The nearest row that looks like a header, or a blank one if the file has none."""
    untagged = [row for row in headed if not row.cells[0].startswith("#")]
    wordy = [row for row in above if all(row.cells[1:]) and not any(map(is_number, row.cells))]
    blank = Row(first.line - 1, ("",) * len(first.cells))
    return (untagged or headed or wordy or above or [blank])[0]
