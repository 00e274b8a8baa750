"""Which column tells the time, and the date of each row."""

import re
from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

import pandas as pd

from helpers.cases import calendars, words
from helpers.cases.dates import ends_of, full_year, is_date, read_dates, to_local_days
from helpers.cases.doubts import as_options, ask_to_set
from helpers.cases.numbers import is_missing
from helpers.cases.periods import ONE_DAY, regular
from helpers.cases.reading import Reading
from helpers.cases.table import LABELS, TIMES, Role, Table
from helpers.cases.where import distinct
from helpers.cases.words import fold, listed, says, says_only
from helpers.errors import InputError

SHORT_YEAR = r"^([^\W\d]{3,10})\.?-(\d\d)$"  # Mar-21, as a spreadsheet shows a month
YEAR_AND_WEEK = r"^([1-3]\d)(0[1-9]|[1-4]\d|5[0-3])$"  # 2103


class Dating(NamedTuple):
    """The time of each row, or of each column if there is one per day."""

    texts: pd.Series
    days: pd.Series  # NaT where the text is no date
    told: str = ""  # for the sentence that says what was read
    unit: str = "day"  # or a longer one, if the texts name it
    starts: bool = False  # whether that is dated by its first day
    own: pd.DataFrame | None = None  # the first and last days, if each has its own length


def across(reading: Reading) -> Dating:
    table, options = reading.table, reading.options
    if options.column or options.date_column or options.start_date or options.counts == "rows":
        raise InputError(
            "it has a column per day, so set region or where, and leave out cases_column, "
            "date_column, start_date and counts='rows'"
        )
    texts = pd.Series({name: table.headers[name] for name in table.days})
    headers = " ".join(name for name in table.roles if says_only(name, words.WEEK, words.MONTH))
    lines = dict.fromkeys(texts, table.header_line)
    return _read(reading, texts, lines, headers, [])._replace(told="")


def down(reading: Reading, rows: pd.DataFrame) -> Dating:
    name = reading.date_column = _column(reading, rows)
    start, role = reading.options.start, reading.table.roles[name]
    texts = reading.labels[name]
    elapsed = role not in (Role.DATE, Role.PERIOD) and (role is Role.ELAPSED or bool(start))
    if elapsed and not start and (completed := _with_year(reading, name)) is not None:
        texts, elapsed = completed, False
    elif elapsed and start:
        texts = _counted_on(reading, rows, name)
    # Whole columns are read, as any row may settle the order of day and month.
    pair = _start_and_end(reading.table)
    whole = pd.concat(reading.labels[n].astype(str) for n in pair) if name in pair else texts
    firsts, texts = whole.drop_duplicates(), texts.loc[rows.index]
    lines = dict(zip(firsts, firsts.index, strict=True))
    if elapsed:
        days = _dated(texts, calendars.read_elapsed(lines, name, start))
        told = f", dated by {name!r}, which starts on {start}"
        return Dating(texts, days, told, calendars.unit_of(name), starts=True)
    if start:
        message = f"{name!r} holds dates, so start_date must be left out"
        raise InputError(message, choices=[{"start_date": None}])
    dating = _read(reading, texts, lines, name, [rows[n] for n in pair if name in pair])
    return dating._replace(told=f", dated by {name!r}{dating.told}")


def dated_by(reading: Reading) -> str | None:
    """The event that the dates are of, if the date's header, the count's or a title names one."""
    for texts in [reading.date_column], reading.counted[:1], reading.table.titles:
        # 'Symptomatic cases' and 'diagnosed cases' say nothing of their dates.
        text = " ".join(t for t in texts if t == reading.date_column or says(t, *words.TIME))
        if events := [event for event, meaning in words.EVENTS.items() if says(text, meaning)]:
            return events[0]
    return None


def _start_and_end(table: Table) -> list[str]:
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
    years = [name for name in table.having(Role.ELAPSED) if says_only(name, words.YEAR)]
    order = TIMES[::-1] if options.start else TIMES
    kinds = [[name for name in table.having(role) if name not in years] for role in order]
    changing = [
        [name for name in names if sum(not is_missing(t) for t in distinct(rows[name])) > 1]
        for names in kinds
    ]
    names = next(filter(None, changing + kinds), years)
    for longer in words.QUARTER, words.MONTH:
        names = [name for name in names if not says_only(name, longer)] or names
    plain = [name for name in names if words.DATE.fullmatch(fold(name)) and not listing]
    if not listing and (pair := _start_and_end(table)) and set(names) == set(pair):
        return pair[1]
    finer = [name for name in table.having(Role.OTHER) if says_only(name, *words.TIME)]
    if names == years and finer:
        raise InputError(f"{finer[0]!r} holds no dates; write them in full, as in 2021-03-01")
    if not names:
        raise InputError(f"no column clearly holds dates ({listed(table.roles)}); set date_column")
    if len(names) > 1 and len(plain) != 1:
        choices = [{"date_column": name} for name in names]
        ways = " or ".join(map(as_options, choices))
        raise InputError(f"several columns hold dates; set {ways}", choices=choices)
    return names[0] if len(names) == 1 else plain[0]


def _counted_on(reading: Reading, rows: pd.DataFrame, name: str) -> pd.Series:
    """Over more than a year the numbers of weeks recur, and only the order of the rows tells."""
    numbers = rows[name].astype(str).map(calendars.number_in).dropna().astype(int)
    names = [] if reading.options.counts == "rows" else reading.table.having(*LABELS)
    parts = rows[[n for n in names if not says(n, words.SEASON)]].astype(str).sum(axis=1)
    for order in numbers, numbers[::-1]:
        counted = calendars.counted_on(list(order), list(parts[order.index]), name)
        if len(set(counted)) > order.nunique():
            return pd.Series(counted, order.index).astype(str).combine_first(rows[name].astype(str))
    return reading.labels[name]


def _with_year(reading: Reading, name: str) -> pd.Series | None:
    """Numbers within a year, joined to the year and the month if those have columns."""
    labels, unit = reading.labels, calendars.unit_of(name)
    texts = labels[name].astype(str)
    if unit == "year":
        return texts
    if unit == "week" and texts.str.fullmatch(YEAR_AND_WEEK).mean() > 0.9:
        return texts.str.replace(YEAR_AND_WEEK, r"\1-W\2", regex=True)
    if unit == "month" and texts.str.fullmatch(SHORT_YEAR).any():
        return texts.str.replace(SHORT_YEAR, lambda m: f"{m[1]} {full_year(m[2])}", regex=True)

    def numbers(column: str) -> pd.Series:
        known = {text: str(calendars.number_in(text)) for text in distinct(labels[column])}
        return labels[column].astype(str).map(known)

    years, months = (
        [numbers(column) for column in labels if says_only(column, longer)]
        for longer in (words.YEAR, words.MONTH)
    )
    if not years or (unit == "day" and not months):
        return None
    seasonal = any(says(column, words.SEASON) for column in labels if says_only(column, words.YEAR))
    restarts = numbers(name).eq("1") & numbers(name).shift().ne("1")
    if seasonal and (restarts & years[0].eq(years[0].shift())).any():
        return None  # the year is that of the whole season, at its start or at its end
    within = months[0] + "-" if unit == "day" else unit[0].upper()
    year = years[0].str.replace(r"^\d\d?$", lambda m: str(full_year(m[0].zfill(2))), regex=True)
    return (year + "-" + within + numbers(name)).where(numbers(name) != "None", texts)


def _read(
    reading: Reading, texts: pd.Series, lines: dict[str, int], header: str, pair: list[pd.Series]
) -> Dating:
    """`pair` holds the starts and the ends of the periods, if they have columns."""
    table, form, convention = reading.table, reading.options.pattern, reading.options.convention
    weekly = calendars.has_weeks(form)
    monthly = bool(form) and not weekly and not re.search("%[dj]", str(form))
    dated = {text: line for text, line in lines.items() if is_date(text, form, numbers=True)}
    undated = [text for text in lines if text not in dated]
    numbered = [t for t in undated if calendars.is_period(t, numbers=True) or calendars.is_year(t)]
    if numbered and (monthly or not dated):
        if any("mmwr" in fold(text) for text in [*table.headers, *table.titles]):
            header += " MMWR"
        calendar = "month" if monthly else convention if convention in calendars.CALENDARS else None
        periods, reading.refiled = calendars.read_periods(lines, header, calendar, reading.ask)
        reading.notes += [
            f"{text} (line {lines[text]}) stands alone, and was taken as days of the week to {end}."
            for text, end in reading.refiled.items()
        ]
        dating = _numbered(texts, periods)
        if dating.own is not None and reading.options.counts == "rows":
            raise InputError("it dates its cases by periods of several lengths; keep to one")
        return dating
    if numbered and weekly:
        cause = f"line {lines[numbered[0]]}: {numbered[0]!r} is no week of date_format {form!r}"
        raise ask_to_set(cause, {"for MMWR weeks": {"date_format": "MMWR"}}, "correct it")
    ends = {text: ends_of(text, form) for text in dated}
    dates = read_dates({end: dated[text] for text in ends for end in ends[text]}, form, table.epoch)
    if not form and convention != "UTC":
        dates = to_local_days(dates, reading.ask, stated=convention == "LOCAL")
    if weekly or monthly:
        return _numbered(texts, {t: ("week" if weekly else "month", d) for t, d in dates.items()})
    days = _dated(texts, {text: dates[ends[text][-1]] for text in ends})
    if pair:
        first, last = (_dated(column, dates) for column in pair)
    elif any(len(both) == 2 for both in ends.values()):
        first, last = _dated(texts, {text: dates[ends[text][0]] for text in ends}), days
    else:
        return Dating(texts, days)
    return Dating(texts, days, own=_between(first, last, days))


def _numbered(texts: pd.Series, periods: dict[str, tuple[str, date]]) -> Dating:
    """Weeks, dated by their last days, and longer periods, dated by their first."""
    days = _dated(texts, {text: day for text, (_, day) in periods.items()})
    kinds = {kind for kind, _ in periods.values()}
    if len(kinds) > 1:
        first, last = {}, {}
        for text, (kind, day) in periods.items():
            unit, starts = (kind, True) if kind in calendars.MONTHS_IN else ("week", False)
            first[text], last[text] = regular(pd.Timestamp(day), unit, starts=starts)
        own = pd.DataFrame({"first": _dated(texts, first), "last": _dated(texts, last)})
        return Dating(texts, days, own=own)
    if (kind := max(kinds, default="week")) in calendars.MONTHS_IN:
        return Dating(texts, days, f" (each {kind}'s first)", kind, starts=True)
    return Dating(texts, days, f" (each {calendars.NAMES.get(kind, kind)}'s last day)", "week")


def _between(first: pd.Series, last: pd.Series, days: pd.Series) -> pd.DataFrame | None:
    """The periods from starts to ends, if that is what they are. A slip stands for its one day."""
    valid = first <= last
    if valid.sum() < 0.9 * days.count():
        return None
    # Some files end each period on the day that the next begins.
    ends = last.groupby(first).max()
    if (last > first)[valid].all() and (ends == ends.index.to_series().shift(-1)).mean() >= 0.5:
        last = last - ONE_DAY
    return pd.DataFrame({"first": first.where(valid, days), "last": last.where(valid, days)})


def _dated(texts: pd.Series, dates: Mapping[str, date]) -> pd.Series:
    codes, seen = pd.factorize(texts)
    days = pd.Series([dates.get(text) for text in seen], dtype="datetime64[s]")
    return days.take(codes).set_axis(texts.index)
