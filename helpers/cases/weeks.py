"""Time that is not written as a date: weeks, months, and days counted from a start."""

import re
from collections.abc import Mapping
from datetime import date, datetime, timedelta
from itertools import pairwise

from epiweeks import Week

from helpers.cases import words
from helpers.errors import InputError

CALENDARS = {"ISO": "iso", "MMWR": "cdc"}  # weeks from Monday, and from Sunday
NAMES = {"ISO": "ISO week", "MMWR": "MMWR week", "month": "month"}
MARK = r"(?:w|wk|ew|kw|cw|s|se|week)\.? ?"
MARKED = re.compile(rf"(?P<year>\d{{4}})[-/_ ]?{MARK}(?P<number>\d\d?)", re.IGNORECASE)
REVERSED = re.compile(rf"{MARK}(?P<number>\d\d?)[-/_, ]+(?P<year>\d{{4}})", re.IGNORECASE)
BARE = re.compile(r"(?P<year>(19|20)\d\d)([-/_ ]|(?=\d\d$))(?P<number>[0-5]?\d)")
MONTHLY = re.compile(r"(?P<year>\d{4})-?M(?P<number>\d\d?)")
NAMED = re.compile(r"([^\W\d]{3,10})\.?[-/ ](\d{4})")
ELAPSED = re.compile(r"(?:[^\W\d]+ ?)?([+-]?\d{1,4})([.,]0+)?")  # 3, 3.0 or Day 3
RESTARTS = [(last, 1) for last in (28, 29, 30, 31, 52, 53)]


def _period(text: str) -> re.Match[str] | None:
    if (named := NAMED.fullmatch(text)) and (month := words.month_number(words.fold(named[1]))):
        text = f"{named[2]}M{month}"
    return next(filter(None, (p.fullmatch(text) for p in (MARKED, REVERSED, BARE, MONTHLY))), None)


def is_period(text: str, *, numbers: bool = False) -> bool:
    """Whether `text` is a year with a week or a month. 202103 counts only if `numbers`."""
    return bool(_period(text)) and (numbers or not text.isdigit())


def is_elapsed(text: str) -> bool:
    return bool(ELAPSED.fullmatch(text))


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
    lines: Mapping[str, int], header: str, calendar: str | None, notes: list[str]
) -> tuple[dict[str, date], str]:
    """The last day of each week or the first of each month, and "month" or the weeks' calendar."""
    found = {text: match for text in lines if (match := _period(text))}
    numbers = {text: (int(match["year"]), int(match["number"])) for text, match in found.items()}
    readings = {
        unit: {text: _day(unit, *numbers[text]) for text in numbers}
        for unit in [*CALENDARS, "month"]
    }
    possible = [unit for unit, days in readings.items() if all(days.values())]

    def question(text: str, doubt: str, units: list[str]) -> InputError:
        monthly = "%Y" + re.sub(r"\d", "", text) + "%m"
        formats = {unit: monthly if unit == "month" else unit for unit in units if unit in possible}
        ways = [f"date_format={form!r} for {NAMES[unit]}s" for unit, form in formats.items()]
        return InputError(
            f"line {lines[text]}: {doubt}; "
            + (f"set {', or '.join(ways)}" if ways else "correct it"),
            choices=[{"date_format": form} for form in formats.values()],
        )

    weekly, monthly = words.says(header, words.WEEK), words.says(header, words.MONTH)
    if all(match.re is MONTHLY for match in found.values()):
        weekly, monthly = False, True
    named = [name for name in CALENDARS if re.search(rf"\b{name}", words.fold(header).upper())]
    unit = calendar or ("month" if monthly and not weekly else [*named, "ISO"][0])
    bare = all(match.re is BARE for match in found.values())
    if not calendar and weekly == monthly and bare and "month" in possible:
        text = next(iter(found))
        raise question(text, f"{text!r} could be a week or a month", list(readings))
    dates = {}
    for text, (year, number) in numbers.items():
        if (day := readings[unit][text]) is None:
            raise question(text, f"{year} has no {NAMES[unit]} {number}", list(CALENDARS))
        dates[text] = day
    # The WHO's epidemiological weeks are ISO's, and those of the Americas are MMWR's.
    if unit == "ISO" and not (calendar or named) and words.says(header, words.EPI_WEEK):
        for text, day in dates.items():
            if "MMWR" in possible and readings["MMWR"][text] != day - timedelta(1):
                raise question(text, f"calendars put {text!r} a week apart", list(CALENDARS))
        notes.append(
            "The weeks were read as ISO weeks, which end on Sundays. If they end on Saturdays, "
            "as in the Americas, set date_format='MMWR'."
        )
    return dates, unit


def _day(unit: str, year: int, number: int) -> date | None:
    try:
        if unit == "month":
            return date(year, number, 1)
        return Week(year, number, CALENDARS[unit]).enddate()
    except ValueError:
        return None


def read_elapsed(lines: Mapping[str, int], header: str, start: date | None) -> dict[str, date]:
    """Days, or weeks if the header says so, of which the earliest falls on `start`."""
    numbers = {text: int(found[1]) for text in lines if (found := ELAPSED.fullmatch(text))}
    for order in list(numbers.values()), list(numbers.values())[::-1]:
        # Weeks of a year and days of a month start again: 52, 53, 1, 2.
        falls = [(a, b) for a, b in pairwise(order) if b < a]
        if len(falls) == 1 and falls[0] in RESTARTS and order[-1] < order[0] - 1:
            numbers = {text: n + falls[0][0] * (n < order[0]) for text, n in numbers.items()}
    first = min(numbers.values(), default=0)
    if start is None:
        raise InputError(
            f"{header!r} holds numbers rather than dates; set start_date to the date of "
            f"number {first}, as in start_date='2021-03-01'"
        )
    step = timedelta(7 if words.says(header, words.WEEK) else 1)
    try:
        return {text: start + (number - first) * step for text, number in numbers.items()}
    except OverflowError:
        raise InputError(f"start_date is {start}, which is too late") from None
