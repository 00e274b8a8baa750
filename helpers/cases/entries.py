"""The chosen rows as entries: each a line, a day, a count and its labels.

In a table of counts each cell is an entry. In a line list each row is, unless it repeats a case.
"""

from collections import Counter

import pandas as pd

from helpers.cases import words
from helpers.cases.body import respelled
from helpers.cases.dating import Dating
from helpers.cases.doubts import ask_to_set
from helpers.cases.numbers import is_count, is_missing, is_number, read_counts
from helpers.cases.reading import Reading
from helpers.cases.table import LABELS, Role
from helpers.cases.where import EVERY, distinct
from helpers.cases.words import fold, listed, says, says_only
from helpers.errors import InputError

LINE, DAY, CASES = " line", " day", " cases"  # no header starts with a space
COLUMN = "column"  # the label of places that have a column each
MOST_STRAYS = 3  # rows
LONG_GAP = 4  # times the longest recent gap between dates
MANY_UNDATED = 0.05  # the share of the rows that may change their trend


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
        written = dating.texts.loc[with_count.index[with_count]]
        labels = rows.filter(table.having(*LABELS))
        sums = [
            line
            for line, text in written.items()
            if any(map(_names_a_sum, [text] if text else labels.loc[line]))
            or (not text and line == written.index[-1] and _is_sum(line, cells))
        ]
        reading.notes.append(_leave_out(reading, written, sums))
        cells = cells[~undated]
    lines = cells.index.repeat(len(names))
    categories = pd.Categorical.from_codes(*pd.factorize(cells.to_numpy().ravel()))
    texts = respelled(pd.Series(categories, lines))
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
        count, line = sum(times[text] for text in blank), first_lines[blank[0]]
        reading.notes.append(f"Blank counts ({count}, from line {line}) were left out.")
    return entries.dropna(subset=CASES)


def doubt_last_dates(reading: Reading, entries: pd.DataFrame) -> None:
    """A few rows dated well after all the others may be slips, and would move the last week."""
    name, where = reading.date_column, reading.where
    days = entries[DAY].drop_duplicates().sort_values()
    if reading.table.days or where.mentions(name) or len(days) < 2 * MOST_STRAYS:
        return
    for count in range(MOST_STRAYS, 0, -1):
        late = entries[DAY] >= days.iloc[-count]
        lines, others = entries[LINE][late], entries[~late]
        gap, recent = days.diff().iloc[-count], days.diff().iloc[-count - 10 : -count]
        misplaced = others[DAY].is_monotonic_increasing and lines.min() < others[LINE].max()
        suspect = gap > (1.5 * recent.median() if misplaced else LONG_GAP * recent.max())
        # Three dates that close the file months later open a new season, unless the year slipped.
        resumed = count == MOST_STRAYS and not misplaced and 40 < gap.days < 360
        if suspect and not resumed and len(lines) <= MOST_STRAYS:
            # Where each date has one row, or one for each case, adding them up changes nothing.
            plain = reading.options.counts == "rows" or entries[DAY].is_unique
            right = where.choice(name, EVERY) if plain else where.choice(f"{name}!", "")
            slips = where.choice(f"{name}!", distinct(reading.labels[name][lines]))
            question = f"Is the date on line {lines.min()} right, {gap.days} days after all others?"
            return reading.ask(question, {"it is right": right, "it is a slip": slips})


def _is_remark(cells: list[str], dating: Dating) -> bool:
    texts = [cell.strip() for cell in cells]
    return texts == dating.texts.tolist() or not any(map(is_count, texts))


def _is_sum(line: int, cells: pd.DataFrame) -> bool:
    """Whether a line's counts are the sums of the lines above it."""
    digits = cells.loc[:line].apply(lambda column: column.str.replace(r"[\s.,']", "", regex=True))
    counts = digits.apply(pd.to_numeric, errors="coerce").fillna(0)
    return len(counts) > 3 and bool((counts.sum() == 2 * counts.loc[line]).all())


def _leave_out(reading: Reading, texts: pd.Series, sums: list[int]) -> str:
    """`texts` are no dates. They head `sums`, or are slips, or unknown: a sentence tells."""
    if sums:
        reading.notes.append(f"Undated totals ({len(sums)}, from line {sums[0]}) were left out.")
    texts, listing = texts.drop(sums), reading.options.counts == "rows"
    for line, text in texts.items():
        if not ((is_missing(text) and (text or listing)) or says(text, words.UNKNOWN)):
            mend = "or set date_format" if text else "or fill it in, as under a merged cell"
            fault = f"line {line}: {text[:40]!r} is not a date"
            raise InputError(f"{fault}: correct it, write NA if it is unknown, {mend}")
    which = f"{reading.date_column!r} ({len(texts)}, from line {texts.index.min()})"
    return f"Rows with no date in {which} were left out." if len(texts) else ""


def _names_a_sum(text: str) -> bool:
    whole = words.WHOLE.fullmatch(fold(text)) or words.MAYBE_WHOLE.fullmatch(fold(text))
    return bool(whole) or says(text, words.TOTAL)


def one_per_row(reading: Reading, rows: pd.DataFrame, dating: Dating) -> pd.DataFrame:
    _leave_out_undated(reading, rows, dating)
    rows = rows[dating.days.notna()]
    if rows.empty:
        raise InputError(f"no row has a date in {reading.date_column!r}; set date_column")
    for name in _ids_of_cases(reading, rows):
        ids = rows[name][rows[name] != ""]
        if len(ids) > ids.nunique() > len(ids) / 2 and not reading.where.vouches_for(name):
            rows = _once_each(reading, rows, name)
    for name in reading.table.having(Role.NUMBER):
        if says_only(name, words.CASES, words.DAILY, words.TOTAL) and fold(name) != "case":
            reading.notes.append(f"Each row was counted as one case, whatever {name!r} says.")
    _doubt_discarded(reading, rows)
    return rows.assign(**{DAY: dating.days, CASES: 1.0}).rename_axis(LINE).reset_index()


def _leave_out_undated(reading: Reading, rows: pd.DataFrame, dating: Dating) -> None:
    texts = dating.texts[dating.days.isna()].astype(str)
    # A title, a footnote or an empty line fills one cell at most, and a row of totals two.
    filled = (rows.loc[texts.index] != "").sum(axis=1)
    remarks = (filled <= (rows.shape[1] > 2)) | ((filled == 1) & texts.str.fullmatch(r"\D{9,}"))
    texts = texts[~remarks & (texts != reading.date_column)]
    heads = texts.mask((texts == "") & (filled <= 2), rows.iloc[:, 0].astype(str))
    said = _leave_out(reading, texts, [line for line, text in heads.items() if _names_a_sum(text)])
    if said and len(texts) >= MANY_UNDATED * len(rows):
        others = [name for name in reading.table.having(Role.DATE) if name != reading.date_column]
        said += f" They are {len(texts) / len(rows):.0%} of the rows, and can look like a fall."
        reading.caveats.append(said + (f" Try date_column={others[0]!r} too." if others else ""))
    else:
        reading.notes.append(said)


def _ids_of_cases(reading: Reading, rows: pd.DataFrame) -> list[str]:
    """Beside a case's own id, any other is that of a contact, a household or a sample."""
    names = [name for name in reading.table.having(Role.OTHER) if says(name, words.ID)]
    names = [name for name in names if not says(name, *words.PLACES)]
    own = [name for name in names if says_only(name, words.PERSON)]
    return own or [name for name in names if (rows[name] != "").mean() > 0.5]


def _doubt_discarded(reading: Reading, rows: pd.DataFrame) -> None:
    """A list may keep the rows of those who proved to be no cases."""
    where = reading.where
    for name in reading.varying(rows, Role.OTHER, Role.VERSION):
        # Only cells that are wholly a known word are quoted, and so no remark on a patient is.
        void = [text for text in distinct(rows[name]) if words.NO_CASE.fullmatch(fold(text))]
        if void and not where.mentions(name):
            rest = [text for text in distinct(rows[name]) if text not in void]
            confirmed = len(rest) == 1 and words.CASES.fullmatch(fold(rest[0]))
            kept = where.choice(name, rest) if confirmed else where.choice(f"{name}!", void)
            ways = {"they count": where.choice(name, EVERY), "they do not": kept}
            reading.ask(f"Do the rows with {name} = {listed(void, 3)} count as cases?", ways)


def _once_each(reading: Reading, rows: pd.DataFrame, name: str) -> pd.DataFrame:
    """Count a case once if its row is repeated, and ask if its id has rows that differ."""
    # Two people may share a household's id, and all else that the file tells.
    copies = rows.duplicated() & (rows[name] != "") & says_only(name, words.PERSON)
    rows = rows[~copies]
    again = rows[name][rows[name].duplicated(keep=False) & (rows[name] != "")]
    if len(again):
        first, second, *_ = again.index[again == again.iloc[0]]
        cause = f"lines {first} and {second} have the same {name}, {distinct(again)[0]!r}"
        ways = {"to count every row": reading.where.choice(name, EVERY)}
        raise ask_to_set(cause, ways, "keep one row a case")
    reading.notes.append(
        f"Rows that repeat a case ({copies.sum()}, from line {copies.idxmax()}) were left out."
    )
    return rows
