"""Which column tells the time, and the date of each row."""

from datetime import date
from typing import NamedTuple

import pandas as pd

from helpers.cases import weeks, words
from helpers.cases.dates import is_date, read_dates, to_local_days
from helpers.cases.header import TIME
from helpers.cases.numbers import is_missing
from helpers.cases.reading import Reading
from helpers.cases.table import TIMES, Role, Table
from helpers.cases.where import distinct
from helpers.cases.words import fold, listed, says, says_only
from helpers.errors import InputError


class Dating(NamedTuple):
    texts: pd.Series  # of each row, or of each column if there is one per day
    dates: dict[str, date]  # of each text that is one
    unit: str  # "day", "week" or "month"
    starts: bool  # whether a week or a month is dated by its first day
    told: str  # for the sentence that says what was read

    @property
    def days(self) -> pd.Series:
        return self.dated(self.texts)

    def dated(self, texts: pd.Series) -> pd.Series:
        """NaT where the text is no date."""
        codes, seen = pd.factorize(texts)
        days = pd.Series([self.dates.get(text) for text in seen], dtype="datetime64[s]")
        return days.take(codes).set_axis(texts.index)


def calendar_columns(table: Table) -> list[str]:
    """Columns of years and of months, which complete a column of weeks or of days."""
    return [n for n in table.headers if says_only(n, words.YEAR) or says_only(n, words.MONTH)]


def across(reading: Reading) -> Dating:
    table, options = reading.table, reading.options
    if options.column or options.date_column or options.start_date or options.counts == "rows":
        raise InputError(
            "it has a column per day, so set region or where, and leave out cases_column, "
            "date_column, start_date and counts='rows'"
        )
    texts = pd.Series({name: table.headers[name] for name in table.days})
    headers = " ".join(name for name in table.roles if says_only(name, words.WEEK, words.MONTH))
    return _read(reading, texts, dict.fromkeys(texts, table.header_line), headers)._replace(told="")


def down(reading: Reading, rows: pd.DataFrame) -> Dating:
    name = reading.date_column = _column(reading, rows)
    start = reading.options.start
    texts = reading.labels[name]
    role = reading.table.roles[name]
    elapsed = role not in (Role.DATE, Role.PERIOD) and (role is Role.ELAPSED or bool(start))
    if elapsed and not start and (completed := _with_year(reading, name)) is not None:
        texts, elapsed = completed, False
    # Whole columns are read, as any row may settle the order of day and month.
    pair = start_and_end(reading.table)
    whole = pd.concat(reading.labels[n].astype(str) for n in pair) if name in pair else texts
    firsts, texts = whole.drop_duplicates(), texts.loc[rows.index]
    lines = dict(zip(firsts, firsts.index, strict=True))
    if elapsed:
        unit = "week" if says(name, words.WEEK) else "day"
        told = f", dated by {name!r}, which starts on {start}"
        return Dating(texts, weeks.read_elapsed(lines, name, start), unit, True, told)
    if start:
        raise InputError(
            f"{name!r} holds dates, so start_date must be left out", choices=[{"start_date": None}]
        )
    dating = _read(reading, texts, lines, name)
    return dating._replace(told=f", dated by {name!r}{dating.told}")


def dated_by(reading: Reading) -> str | None:
    """The event that the dates are of, if the date's header, the count's or a title names one."""
    for texts in [reading.date_column], reading.counted[:1], reading.table.titles:
        # 'Symptomatic cases' and 'diagnosed cases' say nothing of their dates.
        text = " ".join(t for t in texts if t == reading.date_column or says(t, *TIME))
        if events := [event for event, meaning in words.EVENTS.items() if says(text, meaning)]:
            return events[0]
    return None


def start_and_end(table: Table) -> list[str]:
    """The two columns that give each row's period, if there are such."""
    dated = table.having(Role.DATE)
    ends = [name for name in dated if says(name, words.END)]
    starts = [name for name in dated if says(name, words.START) and name not in ends]
    return starts + ends if len(starts) == len(ends) == 1 else []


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
    if not listing and (pair := start_and_end(table)) and set(names) == set(pair):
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


def _read(reading: Reading, texts: pd.Series, lines: dict[str, int], header: str) -> Dating:
    table, form, convention = reading.table, reading.options.pattern, reading.options.convention
    dated = {text: line for text, line in lines.items() if is_date(text, form, numbers=True)}
    numbered = [text for text in lines if text not in dated and weeks.is_period(text, numbers=True)]
    if numbered and not dated:
        header += " MMWR" * any("mmwr" in fold(text) for text in [*table.headers, *table.titles])
        calendar = convention if convention in weeks.CALENDARS else None
        dates, kind = weeks.read_periods(lines, header, calendar, reading.notes)
    elif numbered and weeks.has_weeks(form):
        raise InputError(
            f"line {lines[numbered[0]]}: {numbered[0]!r} is no week of date_format {form!r}; "
            "correct it, or set date_format='MMWR' for MMWR weeks",
            choices=[{"date_format": "MMWR"}],
        )
    else:
        monthly = form and not any(code in form for code in ("%d", "%j"))
        kind = "week" if weeks.has_weeks(form) else "month" if monthly else "day"
        dates = read_dates(dated, form, table.epoch)
        if not form and convention != "UTC":
            dates = to_local_days(dates, reading.notes, stated=convention == "LOCAL")
    if kind == "day":
        return Dating(texts, dates, kind, False, "")
    if kind == "month":
        return Dating(texts, dates, kind, True, " (each month's first)")
    return Dating(texts, dates, "week", False, f" (each {weeks.NAMES.get(kind, kind)}'s last day)")
