"""Which column tells the time, and the date of each row."""

from datetime import date
from functools import partial
from typing import NamedTuple

import pandas as pd

from helpers.cases import weeks, words
from helpers.cases.dates import is_date, read_dates, to_local_days
from helpers.cases.header import TIME
from helpers.cases.numbers import is_missing
from helpers.cases.periods import DAYS, ONE_DAY, regular
from helpers.cases.reading import Reading
from helpers.cases.table import TIMES, Role, Table
from helpers.cases.where import distinct
from helpers.cases.words import fold, listed, says, says_only
from helpers.errors import InputError


class Clock(NamedTuple):
    texts: pd.Series  # of each row, or of each column if there is one per day
    days: pd.Series  # NaT where the text is no date
    unit: str  # "day", "week" or "month"
    told: str  # for the sentence that says what was read
    header: str = ""
    starts: bool = False  # whether a date is known to be the first day of its period
    bounds: pd.DataFrame | None = None  # each row's first and last day, if it gives both


def calendar_columns(table: Table) -> list[str]:
    """Columns of years and of months, which complete a column of weeks or of days."""
    return [n for n in table.headers if says_only(n, words.YEAR) or says_only(n, words.MONTH)]


def across(reading: Reading) -> Clock:
    table, options = reading.table, reading.options
    if options.column or options.date_column or options.start_date or options.counts == "rows":
        raise InputError(
            "it has a column per day, so set region or where, and leave out cases_column, "
            "date_column, start_date and counts='rows'"
        )
    texts = pd.Series({name: table.headers[name] for name in table.days})
    headers = " ".join(name for name in table.roles if says_only(name, words.WEEK, words.MONTH))
    dates, unit = _read(reading, dict.fromkeys(texts, table.header_line), headers)
    return _clock(texts, dates, unit, headers)


def down(reading: Reading, rows: pd.DataFrame) -> Clock:
    name = reading.clock = _column(reading, rows)
    start = reading.options.start
    texts = reading.labels[name]
    role = reading.table.roles[name]
    elapsed = role not in (Role.DATE, Role.PERIOD) and (role is Role.ELAPSED or bool(start))
    if elapsed and not start and (completed := _with_year(reading, name)) is not None:
        texts, elapsed = completed, False
    pair = _start_and_end(reading.table)
    lines = _lines(*(reading.labels[n] for n in pair)) if name in pair else _lines(texts)
    if elapsed:
        dates = weeks.read_elapsed(lines, name, start)
        unit = "week" if says(name, words.WEEK) else "day"
        texts, told = texts.loc[rows.index], f", dated by {name!r}, which starts on {start}"
        return Clock(texts, _days(texts, dates), unit, told, name, starts=True)
    if start:
        raise InputError(
            f"{name!r} holds dates, so start_date must be left out", choices=[{"start_date": None}]
        )
    clock = _clock(texts.loc[rows.index], *_read(reading, lines, name), name)
    bounds = _bounds(reading, rows, name)
    bounds = _bounds_by_label(reading, rows, clock) if bounds is None else bounds
    return clock._replace(told=f", dated by {name!r}{clock.told}", bounds=bounds)


def dated_by(reading: Reading) -> str | None:
    """The event that the dates are of, if the date's header, the count's or a title names one."""
    for texts in [reading.clock], reading.counted[:1], reading.table.titles:
        # 'Symptomatic cases' and 'diagnosed cases' say nothing of their dates.
        text = " ".join(t for t in texts if t == reading.clock or says(t, *TIME))
        if events := [event for event, meaning in words.EVENTS.items() if says(text, meaning)]:
            return events[0]
    return None


def _clock(texts: pd.Series, dates: dict[str, date], unit: str, header: str) -> Clock:
    told = {"day": "", "week": " (each week's last day)", "month": " (each month's first)"}
    if unit in weeks.CALENDARS:
        unit, told = "week", {"week": f" (each {unit} week's last day)"}
    return Clock(texts, _days(texts, dates), unit, told[unit], header, starts=unit == "month")


def _start_and_end(table: Table) -> list[str]:
    """The two columns that give each row's period, if there are such."""
    dated = table.having(Role.DATE)
    ends = [name for name in dated if says(name, words.END)]
    starts = [name for name in dated if says(name, words.START) and name not in ends]
    return starts + ends if len(starts) == len(ends) == 1 else []


def _bounds(reading: Reading, rows: pd.DataFrame, name: str) -> pd.DataFrame | None:
    if name not in (pair := _start_and_end(reading.table)):
        return None
    dates, _ = _read(reading, _lines(*(reading.labels[n] for n in pair)), name)
    first, last = (_days(rows[n], dates) for n in pair)
    dated = (first if name == pair[0] else last).notna()
    if not (first <= last)[dated].all():
        line = (dated & ~(first <= last)).idxmax()
        reading.notes.append(f"Line {line} has no period from {pair[0]!r} to {pair[1]!r}.")
        return None
    bounds = pd.DataFrame({"first": first, "last": last})
    # Some files end each period on the day that the next begins.
    ordered = bounds.dropna().drop_duplicates().sort_values("first")
    shared = ordered["last"] == ordered["first"].shift(-1)
    if (last > first)[dated].all() and shared.mean() >= 0.5:
        return bounds.assign(last=last - ONE_DAY)
    return bounds


def _bounds_by_label(reading: Reading, rows: pd.DataFrame, clock: Clock) -> pd.DataFrame | None:
    """Where a column says that one row is of a year, and another of a month."""
    for name in reading.varying(rows, Role.OTHER, Role.VERSION, Role.TIER):
        labels = distinct(rows[name][clock.days.notna()])
        units = {
            label: unit
            for label in labels[:9]
            for unit, meaning in words.RESOLUTIONS.items()
            if meaning.fullmatch(fold(label))
        }
        if len(units) == len(labels) > 1:
            periods = []
            for label, unit in units.items():
                days = pd.DatetimeIndex(clock.days[rows[name] == label])
                starts = starts_on(days, unit, clock.header, new=True)
                periods.append(
                    regular(days, unit, starts=starts).set_axis(rows.index[rows[name] == label])
                )
            return pd.concat(periods).reindex(rows.index)
    return None


def starts_on(days: pd.DatetimeIndex, unit: str, header: str, *, new: bool) -> bool:
    """Whether dates are the first days of their periods, rather than the last."""
    if unit == "day" or says(header, words.END):
        return False
    # Under a plain "date", a total is as of that day, also on the first of a month.
    months = (new or says(header, words.MONTH)) and DAYS[unit] > 28 and (days.day == 1).all()
    mondays = says(header, words.WEEK) and (days.day_of_week == 0).all()
    # 'Début des symptômes' is the start of an illness, and not of a week.
    said = says(header, words.START) and not says(header, words.EVENTS["onset"])
    return bool(months or mondays or said)


def _lines(*columns: pd.Series) -> dict[str, int]:
    """Whole columns are read, as any row may settle the order of day and month."""
    firsts = [texts.drop_duplicates() for texts in columns]
    return {text: line for texts in firsts for text, line in zip(texts, texts.index, strict=True)}


def _column(reading: Reading, rows: pd.DataFrame) -> str:
    """The user's choice, or else the plainest kind of time that changes from row to row."""
    table, options = reading.table, reading.options
    if options.date_column:
        return table.named(options.date_column, table.having(*TIMES) or table.roles, "date_column")
    listing = options.counts == "rows"  # where a few rows tell little, and every date is a choice
    rows = reading.labels if listing else rows
    kinds = [table.having(role) for role in (TIMES[::-1] if options.start else TIMES)]
    changing = [
        [name for name in names if sum(not is_missing(t) for t in distinct(rows[name])) > 1]
        for names in kinds
    ]
    names = next(filter(None, changing + kinds), [])
    names = [name for name in names if not says_only(name, words.MONTH)] or names
    plain = [name for name in names if words.DATE.fullmatch(fold(name)) and not listing]
    if not listing and (pair := _start_and_end(table)) and set(names) == set(pair):
        return pair[1]
    if not names:
        raise InputError(f"no column clearly holds dates ({listed(table.roles)}); set date_column")
    if len(names) > 1 and len(plain) != 1:
        ways = " or ".join(f"date_column={name!r}" for name in names)
        raise InputError(
            f"several columns hold dates; set {ways}",
            choices=[{"date_column": name} for name in names],
        )
    return names[0] if len(names) == 1 else plain[0]


def _with_year(reading: Reading, name: str) -> pd.Series | None:
    """Week or day numbers, joined to the year and the month if those have columns of their own."""
    columns = {
        n: reading.labels[n].astype(str).str.removesuffix(".0")
        for n in [name, *calendar_columns(reading.table)]
    }
    years = [columns[n] for n in columns if says(n, words.YEAR)]
    months = [columns[n] for n in columns if says(n, words.MONTH)]
    if years and says(name, words.WEEK):
        return (years[0] + "-W" + columns[name]).mask(columns[name].map(is_missing), columns[name])
    if years and months:
        return years[0] + "-" + months[0] + ("" if says(name, words.MONTH) else "-" + columns[name])
    return None


def _read(reading: Reading, lines: dict[str, int], header: str) -> tuple[dict[str, date], str]:
    form, convention = reading.options.pattern, reading.options.convention
    dated = {text: line for text, line in lines.items() if is_date(text, form, numbers=True)}
    if weeks.has_weeks(form) and dated:
        for text in filter(partial(weeks.is_period, numbers=True), lines.keys() - dated):
            raise InputError(
                f"line {lines[text]}: {text!r} is no week of date_format {form!r}; correct it, or "
                "set date_format='MMWR' for MMWR weeks",
                choices=[{"date_format": "MMWR"}],
            )
    if not dated and any(weeks.is_period(text, numbers=True) for text in lines):
        if any("mmwr" in fold(text) for text in [*reading.table.headers, *reading.table.titles]):
            header += " MMWR"
        calendar = convention if convention in weeks.CALENDARS else None
        return weeks.read_periods(lines, header, calendar, reading.notes)
    monthly = form and not any(code in form for code in ("%d", "%j"))
    unit = "week" if weeks.has_weeks(form) else "month" if monthly else "day"
    dates = read_dates(dated, form, reading.table.epoch)
    if not form and convention != "UTC":
        dates = to_local_days(dates, reading.notes, stated=convention == "LOCAL")
    return dates, unit


def _days(texts: pd.Series, dates: dict[str, date]) -> pd.Series:
    codes, seen = pd.factorize(texts)
    days = pd.Series([dates.get(text) for text in seen], dtype="datetime64[s]")
    return days.take(codes).set_axis(texts.index)
