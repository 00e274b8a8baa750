"""Time that is not written as a date: numbered weeks, months, quarters, years and days."""

import re
from collections.abc import Mapping
from datetime import date, datetime, timedelta
from itertools import pairwise

import pandas as pd
from epiweeks import Week

from helpers.cases import words
from helpers.cases.doubts import Ask, ask_to_set
from helpers.cases.periods import LENGTHS
from helpers.errors import InputError

CALENDARS = {"ISO": "iso", "MMWR": "cdc"}  # weeks from Monday, and from Sunday
NAMES = {"ISO": "ISO week", "MMWR": "MMWR week", "month": "month"}
MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}
MARKS = {"": "", "m": "month", "q": "quarter", "t": "quarter"} | dict.fromkeys(
    ["w", "wk", "ew", "kw", "cw", "s", "se", "week"], "week"
)
YEAR = r"(?P<year>(19|20)\d\d)"
NUMBER = rf"(?P<mark>{'|'.join(MARKS)})(?:(?<=[a-z])\.? ?)?(?P<number>[0-5]?\d)"
YEAR_FIRST = re.compile(rf"{YEAR}([-/_ ]|\.?(?=\d\d)|(?=[a-z])){NUMBER}")
YEAR_LAST = re.compile(rf"{NUMBER}[-/_, ]+{YEAR}")
SHORT_YEAR = re.compile(r"^(?=\d\d[-/_ ]?(?:k?w|q))")  # where 21-W03 lacks its century
NAMED = re.compile(rf"([^\W\d]{{3,10}})\.?[-/ ]{YEAR}")
ELAPSED = re.compile(r"(?:[^\W\d]+ ?)?([+-]?\d{1,4})([.,]0+)?")  # 3, 3.0 or Day 3


def _period(text: str) -> tuple[str, int, int] | None:
    """The unit, if the text marks one, the year, and the number within that year."""
    if (named := NAMED.fullmatch(text)) and (month := words.month_number(words.fold(named[1]))):
        return "month", int(named["year"]), month
    written = SHORT_YEAR.sub("20", text.lower())
    if found := YEAR_FIRST.fullmatch(written) or YEAR_LAST.fullmatch(written):
        return MARKS[found["mark"]], int(found["year"]), int(found["number"])
    return ("year", int(text[:4]), 1) if is_year(text) else None


def is_year(text: str) -> bool:
    return bool(re.fullmatch(YEAR, text.removesuffix(".0")))


def is_period(text: str, *, numbers: bool = False) -> bool:
    """Whether `text` is a part of a year. 202103 and 2021.03 count only if `numbers`."""
    bare = text.replace(".", "").isdigit()
    return bool(_period(text)) and not is_year(text) and (numbers or not bare)


def number_in(text: str) -> int | None:
    """3, in '3.0', 'Day 3', 'Q3' or 'March'."""
    found = ELAPSED.fullmatch(text)
    return int(found[1]) if found else words.month_number(words.fold(text))


def is_elapsed(text: str) -> bool:
    return number_in(text) is not None


def unit_of(header: str) -> str:
    """What the numbers under this header count."""
    return next((unit for unit, names in words.UNITS.items() if words.says(header, names)), "day")


def has_weeks(date_format: str | None) -> bool:
    return bool(re.search("%[VWU]", date_format or ""))


def parse(text: str, date_format: str) -> date:
    """As `strptime`, but a week that names no weekday is dated by its last day."""
    if has_weeks(date_format) and not re.search("%[aAuwdj]", date_format):
        text, date_format = f"{text} {6 if '%U' in date_format else 7}", f"{date_format} %u"
    iso = "%V" in date_format
    day = datetime.strptime(text, date_format.replace("%Y", "%G") if iso else date_format).date()
    # strptime carries a 53rd week that the year lacks on into the next year.
    carried = day.isocalendar().week == 1 if iso else (day - timedelta(6)).month == 1
    if has_weeks(date_format) and carried and re.search(r"(?<!\d)(\d{4})?53(?!\d)", text):
        raise ValueError("no week 53")
    return day


def read_periods(
    lines: Mapping[str, int], header: str, calendar: str | None, ask: Ask
) -> tuple[dict[str, tuple[str, date]], dict[str, date]]:
    """Each period's unit, or a week's calendar, with its date; and the weeks that were refiled."""
    found = {text: period for text in lines if (period := _period(text))}
    numbers = {text: period[1:] for text, period in found.items() if period[0] not in MONTHS_IN}
    readings = {unit: {text: _day(unit, *numbers[text]) for text in numbers} for unit in NAMES}
    possible = [unit for unit, days in readings.items() if numbers and all(days.values())]

    def question(text: str, doubt: str, units: list[str]) -> InputError:
        monthly = re.sub(r"\d+", "%m", re.sub(r"\d{4}", "%Y", text))
        formats = {unit: monthly if unit == "month" else unit for unit in units if unit in possible}
        ways = {f"for {NAMES[unit]}s": {"date_format": form} for unit, form in formats.items()}
        return ask_to_set(f"line {lines[text]}: {doubt}", ways, "" if ways else "correct it")

    marked = any(unit == "week" for unit, _, _ in found.values())
    weekly, monthly = marked or words.says(header, words.WEEK), words.says(header, words.MONTH)
    named = [name for name in CALENDARS if re.search(rf"\b{name}", words.fold(header).upper())]
    usual = calendar or ("month" if monthly and not weekly else [*named, "ISO"][0])
    if not (calendar or marked) and weekly == monthly and "month" in possible:
        text = next(iter(numbers))
        raise question(text, f"{text!r} could be a week or a month", list(readings))
    periods, refiled = {}, _refiled(numbers, usual) if usual in CALENDARS else {}
    for text, (unit, year, number) in found.items():
        unit = usual if text in numbers else unit
        if (day := refiled.get(text) or _day(unit, year, number)) is None:
            raise question(text, f"{year} has no {NAMES.get(unit, unit)} {number}", list(CALENDARS))
        periods[text] = unit, day
    # The WHO's epidemiological weeks are ISO's, and those of the Americas are MMWR's.
    if usual == "ISO" and not (calendar or named) and words.says(header, words.EPI_WEEK):
        for text, saturday in readings["MMWR"].items():
            if "MMWR" in possible and saturday != periods[text][1] - timedelta(1):
                raise question(text, f"calendars put {text!r} a week apart", list(CALENDARS))
        ends = {"Sundays": {"date_format": "ISO"}, "Saturdays": {"date_format": "MMWR"}}
        ask("Do the weeks end on Sundays, or on Saturdays as in the Americas?", ends)
    return periods, refiled


def _refiled(weeks: Mapping[str, tuple[int, int]], calendar: str) -> dict[str, date]:
    """Days across New Year may bear their calendar year: 31 December 2024 is then 2024, week 1.

    Such a week stands alone, a year from where it would continue a run of weeks.
    """
    ends = {end for week in weeks.values() if (end := _day(calendar, *week))}

    def near(end: date, reach: int) -> bool:
        return any(end + timedelta(weeks=k) in ends for k in range(-reach, reach + 1) if k)

    refiled: dict[str, date] = {}
    for text, (year, number) in weeks.items():
        end = _day(calendar, year + (1 if number == 1 else -1), number)
        if end and year in (end.year, (end - timedelta(6)).year) and near(end, 1):
            stated = _day(calendar, year, number) or end + timedelta(weeks=53)
            refiled |= {} if near(stated, 3) else {text: end}
    # Among scattered weeks, one that stands alone tells nothing.
    return refiled if sum(near(end, 1) for end in ends) >= 0.75 * len(ends) else {}


def _day(unit: str, year: int, number: int) -> date | None:
    """The last day of a week, or the first of a longer period, if the year has that number."""
    try:
        if unit in MONTHS_IN:
            return date(year, 1 + (number - 1) * MONTHS_IN[unit], 1)
        return Week(year, number, CALENDARS[unit]).enddate()
    except ValueError:
        return None


def counted_on(numbers: list[int], parts: list[object], header: str) -> list[int]:
    """Numbers in the file's order, as 52, 53, 54 for 52, 1, 2, if each part's rows run in order."""
    counted, seen, passed = numbers[:1], set(parts[:1]), 0
    for (before, number), part in zip(pairwise(numbers), parts[1:], strict=True):
        if number < before:
            if part in seen and (before, number) in _restarts(header):
                passed += before
            elif part not in seen and number == numbers[0]:
                passed = 0
            else:
                return []
        counted.append(passed + number)
        seen.add(part)
    return counted


def _restarts(header: str) -> list[tuple[int, int]]:
    lasts = {"month": [12], "quarter": [4]}.get(unit_of(header), [28, 29, 30, 31, 52, 53])
    return [(last, 1) for last in lasts]


def read_elapsed(lines: Mapping[str, int], header: str, start: date | None) -> dict[str, date]:
    """Days, or what else the header counts, of which the earliest falls on `start`."""
    numbers = {text: number for text in lines if (number := number_in(text)) is not None}
    for order in list(numbers.values()), list(numbers.values())[::-1]:
        # Weeks of a year and days of a month start again: 52, 53, 1, 2.
        falls = [(a, b) for a, b in pairwise(order) if b < a]
        if len(falls) == 1 and falls[0] in _restarts(header) and order[-1] < order[0] - 1:
            numbers = {text: n + falls[0][0] * (n < order[0]) for text, n in numbers.items()}
    first = min(numbers.values(), default=0)
    if start is None:
        raise InputError(
            f"{header!r} holds numbers rather than dates; set start_date to the date of "
            f"number {first}, as in 2021-03-01"
        )
    origin, step = pd.Timestamp(start), LENGTHS[unit_of(header)]
    try:
        return {text: (origin + (n - first) * step).date() for text, n in numbers.items()}
    except (OverflowError, ValueError, NotImplementedError):  # pandas, past the year 9999
        raise InputError(f"start_date is {start}, which is too late") from None
