"""A sheet's table: its header, and what each column is for, judged from a sample of its cells."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable
from enum import Enum, auto
from itertools import chain, islice, pairwise

import pandas as pd

from helpers.cases import words
from helpers.cases.body import Body, respelled
from helpers.cases.calendars import is_elapsed, is_period, is_year
from helpers.cases.dates import is_date
from helpers.cases.numbers import bounds_of, is_count, is_missing, is_number, is_suppressed
from helpers.cases.options import Options
from helpers.cases.sheets import Row, Sheet, records
from helpers.cases.words import fold, says, says_only, suggestions
from helpers.errors import InputError

HEAD = 150  # rows in which the header and the first dates must stand
YEAR = re.compile(r"(19|20)?\d\d(\.0)?")  # under a header that says so, also with no century


class Role(Enum):
    DATE = auto()
    PERIOD = auto()  # a year with a week, a month or a quarter
    ELAPSED = auto()  # the number of a day, a week, a month, a quarter or a year
    NUMBER = auto()
    PLACE = auto()
    STRATUM = auto()  # age or sex
    TIER = auto()  # the kind of place: nation, region, county
    VERSION = auto()  # the source, or the thing counted
    OTHER = auto()


TIMES = Role.DATE, Role.PERIOD, Role.ELAPSED
LABELS = Role.PLACE, Role.STRATUM, Role.TIER, Role.VERSION, Role.OTHER


class Table:
    def __init__(
        self, sheet: Sheet, head: list[Row], options: Options, header: Row, days: list[int]
    ) -> None:
        self.header_line, self.epoch, self.doubt = header.line, sheet.epoch, sheet.doubt
        self.titles = [" ".join(row.cells)[:500] for row in head if row.line < header.line]
        repeats = Counter(header.cells)
        # A column's name is its header, made unique.
        self.headers = {
            text if text and repeats[text] == 1 else f"{text} column {c}".strip(): text
            for c, text in enumerate(header.cells, 1)
        }
        names = list(self.headers)
        self.days = [names[c] for c in days]  # empty unless there is a column per day
        self.body = Body(sheet, header.line, names)
        sample = [row for row in head if row.line > header.line] + self.body.sample()
        texts = {
            names[c]: _telling(header.cells[c], {row.cell(c)[:200] for row in sample})
            for c in sorted(set(range(len(names))) - set(days))
        }
        for name in names[min(days, default=0) : max(days, default=0)]:
            if texts.get(name):
                raise InputError(f"the header {name!r} stands among dates but is none")
        self.numeric = [name for name in texts if _mostly(texts[name], is_number)]
        for bare in False, True:  # numbers such as 20210301 are dates only for want of others
            self.roles = {
                name: _time_role(self.headers[name], texts[name], options.pattern, bare=bare)
                or _role(self.headers[name], texts[name])
                for name in texts
            }
            if days or any(len(texts[name]) > 1 for name in self.having(Role.DATE, Role.PERIOD)):
                break

    def having(self, *roles: Role) -> list[str]:
        return [name for role in roles for name in self.roles if self.roles[name] is role]

    def named(self, wanted: object, hints: Iterable[str], option: str = "") -> str:
        """The column that the user means. Case, accents and punctuation do not matter."""
        if str(wanted) in self.roles:
            return str(wanted)
        matches = [name for name in self.roles if fold(name) == fold(wanted)]
        if len(matches) != 1:
            hints = matches or list(hints)
            near = suggestions(str(wanted), hints)
            advice = f"choose from {words.listed(hints)}" if matches else near
            choices = [{option: name} for name in hints if option]
            raise InputError(f"there is no column {wanted!r}; {advice}", choices=choices)
        return matches[0]

    def labels(self, also: Iterable[str]) -> pd.DataFrame:
        """Every row's dates and labels. The numbers are read later, for the chosen rows alone."""
        names = dict.fromkeys([*self.having(*TIMES, *LABELS), *also])
        frame = self.body.columns([name for name in names if name in self.headers])
        for name in frame:
            if self.roles[name] in LABELS:
                frame[name] = respelled(frame[name], words.label_key)
        return frame


def find_table(sheet: Sheet, options: Options) -> Table | None:
    head = list(islice(records(sheet.content, sheet.separator), HEAD))
    found = _find_header(head, options)
    return Table(sheet, head, options, *found) if found else None


def _counts_time(header: str) -> bool:
    """Whether small numbers under this header are days or weeks: 'Day number', not 'Daily'."""
    since = re.match(r"(day|week)s? (since|after|from)\b", fold(header))
    return bool(since) or says_only(header, *words.TIME)


def _find_header(rows: list[Row], options: Options) -> tuple[Row, list[int]] | None:
    """The header, and its cells that are days if there is a column per day."""

    def named(header: str) -> bool:
        return bool(header) and fold(header) == fold(options.date_column or "")

    def timed(header: str) -> bool:
        return named(header) or says(header, *words.TIME)

    # The plainest form first. A bare number is a time only under a header that says so.
    forms: list[tuple[Callable[[str], bool], Callable[[str], bool] | None]] = [
        (lambda text: is_date(text, options.pattern), None),
        (is_period, None),
        (lambda text: is_date(text, numbers=True) or is_period(text, numbers=True), timed),
        (is_elapsed, lambda header: named(header) or _counts_time(header)),
        (is_year, lambda header: says_only(header, words.YEAR)),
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


def rank(header: str) -> float:
    """How small a kind of place the header names: 0 for countries, 3 for cities, or NaN."""
    return next((size for kind, size in words.PLACES.items() if says(header, kind)), math.nan)


def _telling(header: str, cells: set[str]) -> list[str]:
    """The cells that show what a column is for, with 0 for each suppressed count."""
    texts = [text for text in cells - {header} if not is_missing(text)]
    # Ages come in several ranges, and suppressed counts in one.
    ranges = sum(bool(bounds_of(text)) for text in texts)
    counts = all(map(is_count, texts)) and (ranges == 1 if ranges else any(map(is_number, texts)))
    if (counts or says(header, words.CASES, words.DAILY)) and not says_only(header, words.STRATUM):
        return ["0" if is_suppressed(text) else text for text in texts]
    return texts


def _mostly(texts: list[str], test: Callable[[str], object], share: float = 0.5) -> bool:
    return sum(map(bool, map(test, texts))) >= share * len(texts) > 0


def _time_role(header: str, texts: list[str], form: str | None, *, bare: bool) -> Role | None:
    timed = says(header, *words.TIME)
    bare &= timed and not (says(header, words.CASES) and says(header, words.DAY, words.WEEK))
    if _mostly(texts, lambda text: is_date(text, form), 0.1 if timed else 0.3):
        return Role.DATE
    if bare and _mostly(texts, lambda text: is_date(text, numbers=True)):
        return Role.DATE
    # The season 2021-22 is not that year's week 22.
    season = says(header, words.SEASON) and not timed
    if not season and _mostly(texts, lambda text: is_period(text, numbers=bare)):
        return Role.PERIOD
    if says_only(header, words.YEAR) and _mostly(texts, YEAR.fullmatch):
        return Role.ELAPSED
    return Role.ELAPSED if _counts_time(header) and _mostly(texts, is_elapsed) else None


def _role(header: str, texts: list[str]) -> Role:
    if _mostly(texts, is_number):
        # 'City code' and 'Age' head labels, but 'Mexico City' and 'Age 0-19' head counts.
        banded = any(map(str.isdigit, words.split(header))) and not says(header, words.CODE)
        if banded or not says_only(header, *words.PLACES, words.STRATUM, words.CODE, words.TIER):
            coded = says(header, words.ID) or fold(header).endswith(" code")
            return Role.OTHER if coded else Role.NUMBER
    elif not texts and says(header, words.CASES, words.OTHER_MEASURE):
        return Role.NUMBER
    placed = says(header, *words.PLACES) and not says(header, words.CASES, words.ELSEWHERE)
    if says(header, words.VERSION):
        return Role.VERSION
    if says(header, words.STRATUM):
        return Role.STRATUM
    if says(header, words.TIER) or (placed and says(header, words.TYPE)):
        return Role.TIER
    if placed and not (says(header, words.CODE) and math.isnan(rank(header))):
        return Role.PLACE
    # A header such as 'type' leaves it to the labels.
    if _mostly(texts, lambda text: says_only(text, *words.PLACES) or says(text, words.TIER), 0.9):
        return Role.TIER
    measures = words.CASES, words.OTHER_MEASURE, words.RUNNING
    return Role.VERSION if _mostly(texts, lambda text: says(text, *measures)) else Role.OTHER
