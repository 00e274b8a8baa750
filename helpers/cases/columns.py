"""Which column holds the counts. If several could, that is a question."""

import pandas as pd

from helpers.cases import words
from helpers.cases.doubts import ask_to_set
from helpers.cases.entries import COLUMN
from helpers.cases.kinds import header_kind
from helpers.cases.reading import Reading
from helpers.cases.table import Role, Table
from helpers.cases.words import listed, says
from helpers.errors import InputError

SET_COLUMN = "set cases_column (in read_cases, column)"
ROWS = "counts='rows' if each row is a case"


def _saying(names: list[str], *meanings: words.Meaning, wanted: bool = True) -> list[str]:
    return [name for name in names if says(name, *meanings) == wanted]


def place_columns(table: Table) -> list[str]:
    """The columns of a table that has one for each place, and else none."""
    names = _saying(table.having(Role.NUMBER), words.NOT_A_COUNT, wanted=False)
    measures = _saying(names, words.CASES, words.OTHER_MEASURE, words.RATE)
    measures += [name for name in names if "%" in name]
    kinds = [name for name in names if words.says_only(name, words.DAILY, words.RUNNING)]
    return names if len(names) > 1 and not (measures or kinds) else []


def of_counts(reading: Reading, days: pd.Series) -> list[str]:
    """The one column of cases, or those of all places if they are to be added up."""
    table = reading.table
    if COLUMN not in table.roles.keys() - table.headers.keys():
        return [_cases_column(reading, days)]
    names = [name for name in place_columns(table) if name != reading.date_column]
    taken = {reading.date_column, *names}
    if others := [name for name in table.numeric if name not in taken]:
        reading.notes.append(f"Columns that seem to be no places were left out: {listed(others)}.")
    return names


def _cases_column(reading: Reading, days: pd.Series) -> str:
    table, options = reading.table, reading.options
    numeric = [name for name in table.having(Role.NUMBER) if name != reading.date_column]
    if options.column:
        return table.named(options.column, numeric, "column")
    possible = _saying(numeric, words.OTHER_MEASURE, words.NOT_A_COUNT, wanted=False)
    # A column headed "cases" is the one even if its entries are unreadable: they get the blame.
    headed = _saying(table.having(Role.NUMBER, Role.OTHER), words.CASES)
    headed = _saying(headed, words.OTHER_MEASURE, words.CODE, wanted=False)
    # But beside repeated dates, words under "case_status" describe one case each.
    repeated = days.dropna().duplicated().any()
    headed = [name for name in headed if name in numeric or not repeated]
    candidates = _saying(possible, words.CASES) or possible or headed
    by_kind = {str(header_kind(name)).replace("weekly", "daily"): name for name in candidates}
    if len(candidates) == 2 and by_kind.keys() == {"daily", "cumulative"}:
        return by_kind[options.counts or "cumulative"]
    if len(candidates) == 1:
        return candidates[0]
    if not numeric:
        ways = {"if each row is a case": {"counts": "rows"}}
        raise ask_to_set("no column beside the dates holds counts", ways)
    names = candidates or _saying(numeric, words.NOT_A_COUNT, wanted=False) or numeric
    doubt = "several columns could hold the" if candidates else "no column is clearly a count of"
    option = "region" if place_columns(table) and not options.region else "column"
    advice = ", or region if they are regions" if option == "region" else ""
    choices = [{option: name} for name in names]
    # A line list has days with several cases, and no column that counts them.
    if repeated and not _saying(numeric, words.CASES):
        advice += f", or {ROWS}"
        choices.append({"counts": "rows"})
    raise InputError(f"{doubt} cases ({listed(names)}); {SET_COLUMN}{advice}", choices=choices)
