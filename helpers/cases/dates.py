"""Dates as people write them. The order of day and month is settled by the whole column."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date, datetime, timedelta
from itertools import pairwise
from statistics import median

from helpers.cases import calendars
from helpers.cases.doubts import Ask
from helpers.cases.words import fold, month_number
from helpers.errors import InputError

TIME = re.compile(
    r"(T|,?\s+)\d{1,2}[:h]\d\d(:\d\d([.,]\d+)?)?\s*([ap]m)?\s*(z|utc|gmt|bst|[cemp][ds]t|[cew]es?t|ae[ds]t|[ijk]st)?"
    r"\s*([+-]\d\d(:?\d\d)?)?$",
    re.IGNORECASE,
)
YEAR_FIRST = re.compile(r"(\d{4})[-/. ](\d\d?)[-/. ](\d\d?)")
YEAR_LAST = re.compile(r"(?:[^\W\d]+[.,]* )?(\d\d?)[-/. ] ?(\d\d?)[-/. ] ?(\d{4}|\d\d)")
COMPACT = re.compile(r"((?:19|20)\d\d)([01]\d)([0-3]\d)")
SERIAL = re.compile(r"([3-6]\d{4})([.,]\d+)?")  # Excel's day numbers from 1982 to 2091
UNIX = re.compile(r"([12]\d{9})(\d{3})?(\.0+)?")  # seconds or milliseconds, from 2001 on
UTC_TIME = re.compile(r"[T ](\d\d):(00|15|30|45)(:00(\.0+)?)? ?(Z|UTC|GMT|\+00(:?00)?)$")
RANGE = re.compile(r"(.{6,}?)(?: (?:to|-|–|au|bis|al?) |/(?=\d{4}-))(.{6,})")
EXCEL_EPOCH = date(1899, 12, 30)


def is_date(text: str, date_format: str | None = None, *, numbers: bool = False) -> bool:
    """Whether `text` has the shape of a date. Bare numbers count only if `numbers`."""
    if len(text) > 60:
        return False
    if (date_format and _formatted(text, date_format)) or len(ends_of(text, date_format)) == 2:
        return True
    day = _without_time(text)
    if SERIAL.fullmatch(day) or COMPACT.fullmatch(day) or UNIX.fullmatch(day):
        return numbers
    return bool(YEAR_FIRST.fullmatch(day) or YEAR_LAST.fullmatch(day) or _with_month_name(day))


def ends_of(text: str, date_format: str | None) -> tuple[str, ...]:
    """The two dates of a range, such as '2021-03-01 to 2021-03-07', or else the text itself."""
    found = RANGE.fullmatch(text)
    ends = found.groups() if found else ()
    return ends if ends and all(is_date(end, date_format) for end in ends) else (text,)


def read_dates(
    lines: Mapping[str, int], date_format: str | None, epoch: date = EXCEL_EPOCH
) -> dict[str, date]:
    """The date of each text. `lines` has the texts in the file's order, each with its line."""
    either_order = {
        text: (int(parts[1]), int(parts[2]), full_year(parts[3]))
        for text in lines
        if (parts := YEAR_LAST.fullmatch(_without_time(text)))
    }
    day_first = not date_format and _day_comes_first(either_order, lines)
    dates = {}
    for text, line in lines.items():
        try:
            if date_format and (stated := _formatted(text, date_format)):
                dates[text] = stated
            elif text not in either_order:
                dates[text] = _unambiguous(_without_time(text), epoch)
            elif date_format:
                raise ValueError(f"it does not match date_format {date_format!r}")
            else:
                first, second, year = either_order[text]
                dates[text] = date(year, *((second, first) if day_first else (first, second)))
        except ValueError as error:
            raise InputError(f"line {line}: {text!r} is not a date: {error}") from None
    if either_order:
        _refuse_scrambled(dates, either_order, stated=bool(date_format))
    return dates


def to_local_days(dates: dict[str, date], ask: Ask, *, stated: bool) -> dict[str, date]:
    """East of Greenwich, a day's first moment is written in UTC with the date of the day before."""
    hours = {text: _utc_hour(text) for text in dates}
    first = min(hours.values(), default=0)
    # Summer time moves midnight by an hour.
    steady = 11 <= first < 24 and first % 0.25 == 0 and set(hours.values()) <= {first, first + 1}
    if not (stated or steady):
        return dates
    # A fixed hour of the afternoon is as likely to be that of a daily bulletin.
    local = stated or first >= 21 or (first >= 13 and all(map(UNIX.fullmatch, dates)))
    if not stated:
        ways = [("they are", {"date_format": "local"}), ("they are not", {"date_format": "UTC"})]
        ask("Are the times local midnights, written in UTC?", dict(ways if local else ways[::-1]))
    return {text: day + timedelta(local and 11 <= hours[text] < 24) for text, day in dates.items()}


def _utc_hour(text: str) -> float:
    """From above 0 to 24, which also stands for a text with no time in UTC."""
    if stamp := UNIX.fullmatch(text):
        return int(stamp[1]) % 86_400 / 3600 or 24
    time = UTC_TIME.search(text)
    return (int(time[1]) + int(time[2]) / 60 if time else 0) or 24


def _without_time(text: str) -> str:
    return TIME.sub("", text.strip("'\"")).replace("–", "-")


def full_year(digits: str) -> int:
    return int(digits) if len(digits) == 4 else datetime.strptime(digits, "%y").year


def _formatted(text: str, date_format: str) -> date | None:
    day = _without_time(text)
    for candidate in text, day, re.sub(r"^[^\W\d]+[.,]* ", "", day):  # with no weekday
        with suppress(ValueError, re.error):
            return calendars.parse(candidate, date_format)
    return None


def _with_month_name(text: str) -> tuple[int, int, int] | None:
    tokens = re.findall(r"\d+|[a-z]+", fold(text))
    numbers = [token for token in tokens if token.isdigit()]
    if len(numbers) != 2 or len(tokens) > 7:
        return None
    months = list(filter(None, map(month_number, tokens)))
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    if not months or len(day) > 2 or len(year) not in (2, 4):
        return None
    return full_year(year), months[-1], int(day)  # the last, as "mar." is also a Tuesday


def _unambiguous(text: str, epoch: date) -> date:
    if parts := YEAR_FIRST.fullmatch(text) or COMPACT.fullmatch(text):
        return date(*map(int, parts.groups()))
    if parts := SERIAL.fullmatch(text):
        return epoch + timedelta(int(parts[1]))
    if parts := UNIX.fullmatch(text):
        return date(1970, 1, 1) + timedelta(seconds=int(parts[1]))
    if named := _with_month_name(text):
        return date(*named)
    raise ValueError("correct it, or describe its form with date_format")


def _day_comes_first(parts: Mapping[str, tuple[int, int, int]], lines: Mapping[str, int]) -> bool:
    day_first = next((text for text, (first, _, _) in parts.items() if first > 12), None)
    month_first = next((text for text, (_, second, _) in parts.items() if second > 12), None)
    if day_first and month_first:
        raise InputError(
            f"the dates mix two orders: {day_first!r} on line {lines[day_first]} and "
            f"{month_first!r} on line {lines[month_first]}; correct them"
        )
    unclear = next((text for text, (first, second, _) in parts.items() if first != second), None)
    if unclear and not day_first and not month_first:
        doubt = f"line {lines[unclear]}: {unclear!r} could have the day or the month first"
        raise _which_order(f"{doubt}, and no other date tells", unclear, "dmy", "mdy")
    return bool(day_first)


def _which_order(doubt: str, text: str, *orders: str) -> InputError:
    """Ask for a `date_format`, with the patterns that fit `text`."""
    _, _, mark, _, other_mark, last = re.split(r"(\d+)", _without_time(text))[:6]
    year = "Y" if len(last) == 4 else "y"
    forms = [f"%{a}{mark}%{b}{other_mark}%{c}".replace("y", year) for a, b, c in map(list, orders)]
    ways = " or ".join(map(repr, forms))
    advice = f"set date_format to {ways} (%d is the day, and %m the month)"
    return InputError(f"{doubt}; {advice}", choices=[{"date_format": form} for form in forms])


def _refuse_scrambled(dates: Mapping[str, date], as_text: Iterable[str], *, stated: bool) -> None:
    """Catch two misreadings that every single date survives."""
    in_order = list(dates.values())
    steps = [(later - earlier).days for earlier, later in pairwise(in_order)]
    text = next(iter(as_text))
    if not stated and steps and median(map(abs, steps)) > 360 and not re.search(r"\d{4}", text):
        written = "dmy" if dates[text].day == int(re.findall(r"\d+", text)[0]) else "mdy"
        raise _which_order("the dates read as a year apart", text, "ymd", written)
    converted = [dates[text] for text in dates.keys() - set(as_text)]
    if converted and all(day.day <= 12 for day in converted) and max(map(abs, steps)) > 26:
        raise InputError(
            "a spreadsheet seems to have swapped day and month in the dates up to the 12th, and "
            "left the others as text; export the file again with the dates imported as text"
        )
