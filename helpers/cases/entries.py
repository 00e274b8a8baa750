"""The chosen rows as entries: each a line, a day, a count and its labels."""

from collections import Counter

import pandas as pd

from helpers.cases import words
from helpers.cases.body import respelled
from helpers.cases.dating import Dating
from helpers.cases.numbers import is_count, is_missing, is_number, read_counts
from helpers.cases.reading import Reading
from helpers.cases.table import LABELS, Role
from helpers.cases.where import EVERY, distinct
from helpers.cases.words import fold, says
from helpers.errors import InputError

LINE, DAY, CASES = " line", " day", " cases"  # no header starts with a space
COLUMN = "column"  # the label of places that have a column each


def counted(reading: Reading, rows: pd.DataFrame, dating: Dating) -> pd.DataFrame:
    """An entry for each cell of the columns of counts."""
    table, names = reading.table, reading.counted
    cells = table.body.cells(names, rows.index)
    if table.days:  # a repeated header, a footnote or an empty line
        odd = cells[~cells[names[0]].map(is_number).astype(bool) | is_number(dating.texts.iloc[0])]
        pairs = zip(odd.index, odd.to_numpy().tolist(), strict=True)
        cells = cells.drop([line for line, row in pairs if _is_remark(row, dating)])
    else:
        undated = dating.days.isna()
        with_count = cells[undated].map(lambda text: is_count(text.strip())).any(axis=1)
        _leave_out(reading, rows.loc[with_count.index[with_count]], dating)
        cells = cells[~undated]
    lines = cells.index.repeat(len(names))
    texts = respelled(
        pd.Series(pd.Categorical.from_codes(*pd.factorize(cells.to_numpy().ravel())), lines)
    )
    first_lines = {text: line for line, text in texts.drop_duplicates().items()}
    times = Counter(texts.value_counts(sort=False).to_dict())
    numbers = read_counts(first_lines, times, reading.notes, reading.caveats)
    reading.fractional = any(n % 1 > 0 and is_number(text) for text, n in numbers.items())

    entries = rows.loc[lines].rename_axis(LINE).reset_index()
    entries[CASES] = texts.map(numbers).to_numpy(float)
    turn = (entries.index % len(names)).to_numpy()
    entries[DAY] = (dating.days.iloc[turn] if table.days else dating.days.loc[lines]).to_numpy()
    if len(names) > 1 and not table.days:
        entries[COLUMN] = pd.Categorical.from_codes(turn, names)
        entries = reading.where.keep(entries)
    unknown = entries[CASES].isna()
    if unknown.all():
        raise InputError("it holds no counts")
    reading.blank_days = entries[DAY][unknown].unique().tolist()
    if blank := [text for text in times if is_missing(text)]:
        reading.notes.append(
            f"Blank counts ({sum(times[text] for text in blank)}, from line "
            f"{first_lines[blank[0]]}) were left out."
        )
    return entries.dropna(subset=CASES)


def one_per_row(reading: Reading, rows: pd.DataFrame, dating: Dating) -> pd.DataFrame:
    """An entry for each case of a line list."""
    undated = rows[dating.days.isna()]
    # A title, a footnote or an empty line fills one cell at most.
    undated = undated[(undated != "").sum(axis=1) > (rows.shape[1] > 2)]
    _leave_out(reading, undated[dating.texts.loc[undated.index] != reading.date_column], dating)
    rows = rows[dating.days.notna()]
    if rows.empty:
        raise InputError(f"no row has a date in {reading.date_column!r}; set date_column")
    for name in reading.table.having(Role.OTHER):
        ids = rows[name][rows[name] != ""]
        personal = says(name, words.ID) and not says(name, *words.PLACES)
        if personal and len(ids) > ids.nunique() > len(ids) / 2:
            rows = rows if reading.where.vouches_for(name) else _once_each(reading, rows, name)
    for name in reading.table.having(Role.NUMBER):
        if words.says_only(name, words.CASES, words.DAILY, words.TOTAL) and fold(name) != "case":
            reading.notes.append(f"Each row was counted as one case, whatever {name!r} says.")
    return rows.assign(**{DAY: dating.days, CASES: 1.0}).rename_axis(LINE).reset_index()


def _is_remark(cells: list[str], dating: Dating) -> bool:
    texts = [cell.strip() for cell in cells]
    return texts == dating.texts.tolist() or not any(map(is_count, texts))


def _leave_out(reading: Reading, undated: pd.DataFrame, dating: Dating) -> None:
    """Rows with cases but no date may be totals, or say that it is unknown. Else it is a slip."""
    unknown = []
    labels = undated[[name for name in reading.table.having(*LABELS) if name in undated]]
    texts = dating.texts.loc[undated.index]
    listing = reading.options.counts == "rows"
    for (line, text), cells in zip(texts.items(), labels.to_numpy().tolist(), strict=True):
        said = [text] if text else cells
        if any(_names_a_sum(cell) for cell in said):
            reading.notes.append(f"Line {line} holds a total and no date, and was left out.")
        elif (is_missing(text) and (text or listing)) or says(text, words.UNKNOWN):
            unknown.append(line)
        elif not (listing and sum(map(bool, cells)) < 1 and not any(map(str.isdigit, text))):
            mend = "correct it or set date_format" if text else "fill it in, as under a merged cell"
            raise InputError(
                f"line {line}: {text[:40]!r} is not a date: {mend}, or write NA if it is unknown"
            )
    if unknown:
        reading.notes.append(
            f"Rows with no date in {reading.date_column!r} ({len(unknown)}, from line "
            f"{unknown[0]}) were left out."
        )


def _names_a_sum(text: str) -> bool:
    whole = words.WHOLE.fullmatch(fold(text)) or words.MAYBE_WHOLE.fullmatch(fold(text))
    return bool(whole) or says(text, words.TOTAL)


def _once_each(reading: Reading, rows: pd.DataFrame, name: str) -> pd.DataFrame:
    """Count a case once if its row is repeated, and ask if its id has rows that differ."""
    # Two people may share a household's id, and all else that the file tells.
    copies = rows.duplicated() & (rows[name] != "") & words.says_only(name, words.PERSON)
    rows = rows[~copies]
    again = rows[name][rows[name].duplicated(keep=False) & (rows[name] != "")]
    if len(again):
        first, second, *_ = again.index[again == again.iloc[0]]
        raise InputError(
            f"lines {first} and {second} have the same {name}, {distinct(again)[0]!r}; keep one "
            f"row a case, or set {reading.where.advice({name: EVERY})} to count every row",
            choices=[reading.where.choice({name: EVERY})],
        )
    reading.notes.append(
        f"Rows that repeat a case ({copies.sum()}, from line {copies.idxmax()}) were left out."
    )
    return rows
