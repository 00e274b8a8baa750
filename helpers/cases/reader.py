"""`read_cases`: the steps from a file to a series, in order."""

import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from helpers.cases import columns, dating, entries, parts, places, series, words
from helpers.cases.doubts import in_words
from helpers.cases.options import Options
from helpers.cases.reading import Reading
from helpers.cases.sheets import long_cells, read_sheets
from helpers.cases.table import TIMES, Role, Table, find_table
from helpers.cases.where import Where
from helpers.errors import CaseWarning, InputError
from helpers.locations import expanded


def read_cases(
    path: str | PathLike[str] | pd.DataFrame,
    *,
    region: str | None = None,
    column: str | None = None,
    counts: str | None = None,
    date_format: str | None = None,
    where: Mapping[str, object] | str | None = None,
    date_column: str | None = None,
    start_date: date | str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> pd.Series:
    """Read cumulative cases by date from a file or a DataFrame, as its publisher laid it out.

    Each option is needed only where the file is ambiguous, and the error then says what to set.

    Parameters
    ----------
    path : str, path or pandas.DataFrame
        A CSV, TSV or xlsx file of up to 200 MB and 20,000 columns, or the table itself.
    region : str, optional
        The place whose rows, column or sheet to read, or "all" for the whole file.
    column : str, optional
        The column of counts.
    counts : {"cumulative", "daily", "rows"}, optional
        Running totals; new cases on each date, also if the dates are weeks; or a row per case.
    date_format : str, optional
        A `strptime` pattern; "MMWR" or "ISO" for numbered weeks; "start" or "end" for dates that
        start or end their periods; or, for times in UTC, "local" if they stand for local
        midnights and "UTC" if not.
    where : dict or str, optional
        Keeps the rows with these values, as in "state=California,county=Orange". "status!=void"
        leaves rows out, and "as_of=latest" keeps the newest version of each date's count.
    date_column : str, optional
        The column of dates.
    start_date : date or str, optional
        Where days or weeks are numbered, the first day of the earliest.
    sheet : str, optional
        A workbook's sheet.
    encoding : str, optional
        A text file's encoding, such as "cp1250". By default chardet detects it.

    Returns
    -------
    pandas.Series
        Cumulative cases, oldest first. A date with no count is absent. Its `attrs` hold `read`,
        a sentence that says what was read; `caveats`, sentences that qualify any result;
        `dated_by`, which is "onset", "specimen", "diagnosis" or None; `periods`, the days that
        each report covers, which the fits use; and `doubts`, a dict for each guess, with its
        `question`, its `answers` (the first was taken), and the `choices` that settle it each way.

    Raises
    ------
    InputError
        If the file cannot be read, or could be read in several ways. Its `choices` then hold
        the options for each way.

    Warns
    -----
    CaseWarning
        Of each doubt, and each quirk, such as suppressed counts or a total that falls.
    """
    cases, notes = read_with_notes(
        path, region, column, counts, date_format, where, date_column, start_date, sheet, encoding
    )
    for note in notes[1:]:
        warnings.warn(note, CaseWarning, stacklevel=2)
    return cases


def read_with_notes(
    path: str | PathLike[str] | pd.DataFrame, *given: Any, **named: Any
) -> tuple[pd.Series, list[str]]:
    """As `read_cases`, but with sentences: first what was read, and then its quirks."""
    options = Options(*given, **named)
    path = path.to_frame() if isinstance(path, pd.Series) else path
    source = path if isinstance(path, pd.DataFrame) else expanded(path)
    sheet, table = "", None
    try:
        with long_cells():
            sheet, table, options = _table(source, options)
            reading, cases, what = _read_any_way(table, options)
    except (InputError, OSError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        name = "the DataFrame" if isinstance(path, pd.DataFrame) else repr(str(path))
        doubt = f". {table.doubt}" if table and table.doubt else ""
        choices = getattr(error, "choices", [])
        if sheet and not options.sheet and any("region" in choice for choice in choices):
            doubt += f", with sheet={sheet!r}"  # which the region has named so far
            choices = [choice | {"sheet": sheet} for choice in choices]
        raise InputError(f"cannot read {name}: {cause}{doubt}", choices=choices) from None
    cases.attrs.update(
        read=reading.sentence(sheet, what),
        dated_by=dating.dated_by(reading),
        caveats=tuple(reading.caveats),
        counted=" ".join([*(reading.counted or [reading.date_column])[:1], *reading.indicators]),
        complete_to=reading.complete_to,
        numbered_weeks=reading.numbered_weeks,
        doubts=tuple(reading.doubts),
    )
    said = *map(in_words, reading.doubts), *reading.notes, *reading.caveats
    return cases, list(filter(None, dict.fromkeys([cases.attrs["read"], table.doubt, *said])))


def _table(source: Path | pd.DataFrame, options: Options) -> tuple[str, Table, Options]:
    """The one table, its sheet's name if there was a choice, and the options left to apply."""
    sheets = read_sheets(source, options)
    tables = {name: t for name, sheet in sheets.items() if (t := find_table(sheet, options))}
    if not tables:
        if not any(sheet.doubt or sheet.content.strip(b' \t\n,;"') for sheet in sheets.values()):
            raise InputError("it is empty")
        listing = replace(options, counts="rows", column=None)
        could_be_list = any(find_table(sheet, listing) for sheet in sheets.values())
        raise InputError(
            "it has no dates with counts beside or below them; dates need a year; set date_format "
            "for an unusual form, date_column and start_date for a column of day numbers, or "
            f"{columns.ROWS}. {max(sheet.doubt for sheet in sheets.values())}".rstrip(". "),
            choices=[{"counts": "rows"}] if could_be_list else [],
        )
    if len(tables) == 1 and not options.sheet:
        return "", next(iter(tables.values())), options
    wanted = options.sheet or options.region
    for name, table in tables.items():
        if wanted and words.fold(name) == words.fold(wanted):
            return name, table, options if options.sheet else replace(options, region=None)
    if list(tables) == [""]:
        raise InputError("it is no workbook, so sheet must be left out", choices=[{"sheet": None}])
    problem = f"no sheet {wanted!r} holds" if options.sheet else "several sheets hold"
    advice = f"set {'sheet' if wanted else 'sheet, or region,'} to one of {words.listed(tables)}"
    option = "sheet" if wanted else "region"  # which every paper has
    raise InputError(f"{problem} a table; {advice}", choices=[{option: name} for name in tables])


def _start(table: Table, options: Options) -> Reading:
    # Headers that are dates or places get a name, by which `where` can speak of them.
    if table.days:
        table.roles.setdefault("date", Role.DATE)
    elif options.whole_file and not options.column and columns.place_columns(table):
        table.roles.setdefault(entries.COLUMN, Role.PLACE)
    if options.column and not table.days:  # a header such as "Current week" may head counts
        table.roles[table.named(options.column, table.having(Role.NUMBER), "column")] = Role.NUMBER
    where = Where(options.where, table)
    also = [*where.values, *where.unwanted]
    if options.date_column and not table.days:
        also.append(table.named(options.date_column, table.having(*TIMES), "date_column"))
    return Reading(table, options, where, table.labels(also))


def _read_any_way(table: Table, options: Options) -> tuple[Reading, pd.Series, str]:
    """A region that stands in two columns is no question if both give the same series."""
    try:
        return (reading := _start(table, options)), *_read(reading)
    except places.TwoColumnsError as question:
        with suppress(InputError):
            first, *others = (_read_any_way(table, replace(options, **c)) for c in question.choices)
            if all(first[1].equals(cases) for _, cases, _ in others):
                return first
        raise


def _read(reading: Reading) -> tuple[pd.Series, str]:
    """The series, and the words for the counts that gave it."""
    table, options = reading.table, reading.options
    rows, own_column = _rows(reading)
    time = dating.across(reading) if table.days else dating.down(reading, rows)
    reading.numbered_weeks = time.unit == "week"

    if options.counts == "rows":
        cases = entries.one_per_row(reading, rows, time)
        places.refuse_namesakes(reading, cases)
        entries.doubt_last_dates(reading, cases)
        reading.steps.append(f"{len(cases):,} in all")
        return series.from_rows(reading, cases, time), f"one case a row{time.told}"

    counted = reading.counted = table.days or own_column or columns.of_counts(reading, time.days)
    places.refuse_merged_cells(reading, rows)
    found = parts.latest_versions(reading, entries.counted(reading, rows, time))
    entries.doubt_last_dates(reading, found)
    if not (options.region or reading.where.values):
        places.refuse_mixed_regions(table, found)
    places.refuse_namesakes(reading, found)
    found = places.one_tier(reading, found)
    # A place's name says nothing of the kind of count.
    of_places = len(counted) > 1 or (own_column and not words.says(counted[0], words.CASES))
    cases, kind = series.from_counts(reading, found, time, "" if of_places else counted[0])
    what = f"{'columns' if len(counted) > 1 else 'column'} {words.listed(counted, 3)}"
    return cases, f"{'the dated columns' if table.days else what} as {kind}{time.told}"


def _rows(reading: Reading) -> tuple[pd.DataFrame, list[str]]:
    """The rows that `where` and `region` keep, and the region's column if it has one instead."""
    table, options = reading.table, reading.options
    rows = reading.where.keep(reading.labels)
    if not options.region or options.whole_file:
        return rows, []
    if (named := places.region_rows(reading, rows)) is not None:
        return named, []
    column = table.named(options.region, table.roles)
    if options.column and table.named(options.column, table.roles) != column:
        message = f"region {column!r} is a column, so cases_column must be left out"
        raise InputError(message, choices=[{"column": None}])
    return rows, [column]
