"""What tells the rows of one date apart, and whether that makes them parts of one whole.

Places are parts, and so are ages and sexes. Tiers, sources and indicators are alternatives: the
user must choose, unless they agree. Any other column holds parts only if the user asked for a sum.
A second date tells versions apart: each date's count as it stood on several days.
"""

import math
import re
from datetime import date

import pandas as pd

from helpers.cases import words
from helpers.cases.dates import is_date, read_dates
from helpers.cases.dating import dated_by
from helpers.cases.doubts import as_options, ask_to_set
from helpers.cases.entries import CASES, DAY, LINE
from helpers.cases.kinds import header_kind
from helpers.cases.reading import Reading
from helpers.cases.table import LABELS, TIMES, Role, rank
from helpers.cases.where import EVERY, LATEST, distinct
from helpers.cases.words import says
from helpers.errors import InputError

MOST_RIVALS = 4  # more labels than this are parts, and not versions of one count
COMPLETE = 0.98  # a share of the final count
LONGEST_DELAY, LONGEST_BACKDATING = pd.Timedelta(weeks=3), pd.Timedelta(weeks=8)


def separate(
    reading: Reading, entries: pd.DataFrame, *, daily: bool
) -> tuple[pd.DataFrame, list[str]]:
    """Entries with one count for each part and date, and the columns that name the parts."""
    if reading.refiled:  # a week across New Year may have a row under each year
        split = entries[DAY].dt.date.isin(reading.refiled.values())
        same = entries[split].groupby([DAY, *reading.varying(entries, *LABELS)], observed=True)
        whole = same.head(1).assign(**{CASES: same[CASES].transform("sum" if daily else "max")})
        entries = pd.concat([entries[~split], whole]).sort_index()
    entries, keys = _one_count_each(reading, entries, _known_parts(reading, entries), daily)
    _refuse_two_breakdowns(reading, entries, keys)
    return entries, keys


def _one_count_each(
    reading: Reading, entries: pd.DataFrame, keys: list[str], daily: bool
) -> tuple[pd.DataFrame, list[str]]:
    clash = _clashing(entries, keys)
    if clash.empty:
        return entries, keys
    agree = _count(clash, [DAY, *keys, CASES]) == _count(clash, [DAY, *keys])

    alternatives = reading.varying(clash, Role.VERSION, Role.TIER, *TIMES)
    if name := _most_telling(reading, clash, keys, alternatives):
        if not agree and reading.table.roles[name] in (Role.DATE, Role.PERIOD):
            raise _which_version(reading, clash, keys, name)
        if not agree:
            values = list(entries[name].astype(str).value_counts().index)
            values.sort(key=lambda v: says(v, words.OTHER_MEASURE) or not says(v, words.CASES))
            apart = says(name, words.YEAR) or any(says(v, words.OTHER_MEASURE) for v in values)
            or_sum = daily and not apart
            raise reading.where.ask_for_one(_two_counts(clash, keys), name, values, or_sum=or_sum)
        reading.steps.append(f"counting once the rows that repeat under {name!r}")
        return entries.drop_duplicates([DAY, *keys]), keys

    entries = _with_codes(reading, entries)
    others = [n for n in entries if n not in (LINE, DAY, CASES) and _recurs(entries, n)]
    while name := _most_telling(reading, clash := _clashing(entries, keys), keys, others):
        if agree and not (daily or reading.asked_for_a_sum or says(name, words.CODE)):
            break
        # Parts stand side by side on most dates, and do not nearly agree as two reports do.
        usual, values = daily or 2 * len(clash) >= len(entries), distinct(clash[name])
        if not (reading.asked_for_a_sum and usual) or _alike(clash, keys):
            raise reading.where.ask_for_one(_two_counts(clash, keys), name, values)
        if len(values) <= MOST_RIVALS:
            ways = {"they are": EVERY} | {f"only {value!r} counts": value for value in values}
            reading.doubt_rows(f"Are the rows that differ in {name!r} separate parts?", name, ways)
        keys.append(name)
    return entries if clash.empty else _untold(reading, entries, keys, daily=daily), keys


def _refuse_two_breakdowns(reading: Reading, entries: pd.DataFrame, keys: list[str]) -> None:
    """Groups of parts with the same sum are one whole, split in several ways: by age, by sex."""
    for name in reading.varying(entries, Role.OTHER, Role.VERSION) if keys else []:
        groups = _count(entries, [*keys, name]) == _count(entries, keys) > entries[name].nunique()
        if groups and name not in keys and not reading.where.vouches_for(name):
            sums = entries.groupby([DAY, name], observed=True)[CASES].sum().unstack(fill_value=0)
            if sums.min(axis=1).sum() >= 0.95 * sums.max(axis=1).sum() > 0:
                doubt = "groups of rows add up to the same counts"
                raise reading.where.ask_for_one(doubt, name, distinct(entries[name]))


def _known_parts(reading: Reading, entries: pd.DataFrame) -> list[str]:
    """The columns of places, largest kind first, then of strata, then those vouched for."""
    places = sorted(reading.varying(entries, Role.PLACE), key=lambda n: entries[n].nunique())
    if not any(math.isnan(rank(name)) for name in places):
        places.sort(key=rank)
    named = [n for n in places if not (says(n, words.CODE) or n in reading.table.numeric)]
    vouched = [n for n in _vouched(reading, entries) if _recurs(entries, n)]
    keys: list[str] = []
    for name in [*named, *places, *reading.varying(entries, Role.STRATUM), *vouched]:
        # Codes may change and an age may be a remark, so those must part the rows of one date.
        known = keys if name in named else [DAY, *keys]
        if name not in keys and _count(entries, [*known, name]) > _count(entries, known):
            keys.append(name)
    return keys


def _vouched(reading: Reading, entries: pd.DataFrame) -> list[str]:
    names = filter(reading.where.vouches_for, reading.where.values)
    return [name for name in names if name in entries and name != reading.date_column]


def _most_telling(
    reading: Reading, clash: pd.DataFrame, keys: list[str], names: list[str]
) -> str | None:
    """Of `names`, the column that tells most of the rows apart, if any does."""
    if reading.where.vouches_for(reading.date_column):
        return None
    names = [n for n in names if n not in (reading.date_column, *keys, *_vouched(reading, clash))]
    told = {name: _count(clash, [DAY, *keys, name]) for name in names}
    best = min(names, key=lambda name: (-told[name], clash[name].nunique()), default=None)
    return best if best and told[best] > _count(clash, [DAY, *keys]) else None


def _untold(
    reading: Reading, entries: pd.DataFrame, keys: list[str], *, daily: bool
) -> pd.DataFrame:
    """Rows that nothing tells apart. A total said twice is one total, but new cases may be more."""
    clash = _clashing(entries, keys)
    different = clash.drop_duplicates([DAY, *keys, CASES])
    told_apart = _count(clash, [DAY, *keys, *_vouched(reading, clash)]) == len(clash)
    vouched = told_apart or reading.where.vouches_for(reading.date_column)
    batches = daily and reading.asked_for_a_sum and len(different) == len(clash)
    # A day's or a week's number may come round again.
    if vouched or (batches and not _alike(clash, keys) and not reading.options.start_date):
        if not vouched:
            reading.notes.append(f"{_two_counts(clash, keys)}. Such rows were added up.")
        reading.steps.append("adding up the rows of each date")
        return entries.groupby([DAY, *keys], observed=True)[CASES].sum().reset_index()
    different = _clashing(different, keys)
    timed = not daily and reading.date_column in clash  # a day's reports may differ in their hour
    if timed and _count(different, [DAY, *keys, reading.date_column]) == len(different) > 0:
        reading.steps.append("taking the highest of each day's reports")
        return entries.sort_values(CASES).drop_duplicates([DAY, *keys], keep="last")
    if reading.options.start_date and (entries[DAY].max() - entries[DAY].min()).days > 330:
        raise InputError(f"{_two_counts(clash, keys)}; if numbers recur, add a column of years")
    if daily or len(different):
        choices = [reading.where.choice(reading.date_column, EVERY)]
        advice = f"delete one, or set {as_options(choices[0])} to add up the rows of each date"
        if not (daily or reading.table.days or header_kind(reading.counted[0])):
            advice += ", or counts='rows' if each row is a case"
            choices.append(
                {"counts": "rows"} | ({"column": None} if reading.options.column else {})
            )
        found = _two_counts(different if len(different) else clash, keys)
        raise InputError(f"{found}, and no label tells them apart; {advice}", choices=choices)
    reading.steps.append("counting repeated rows once")
    return entries.drop_duplicates([DAY, *keys])


def _with_codes(reading: Reading, entries: pd.DataFrame) -> pd.DataFrame:
    """Add the columns of numbers that behave as labels: the same few values on every date."""
    table = reading.table
    names = [n for n in table.having(Role.NUMBER) if n not in entries and n not in reading.counted]
    names = [name for name in names if not says(name, words.CASES, words.OTHER_MEASURE)]
    if not names:
        return entries
    cells = table.body.cells(names, pd.Index(entries[LINE])).loc[entries[LINE]]
    codes = cells.loc[:, cells.nunique() <= entries[DAY].value_counts().max()]
    return entries.join(codes.set_axis(entries.index).astype("category"))


def _clashing(entries: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    return entries[entries.duplicated([DAY, *keys], keep=False)]


def _count(entries: pd.DataFrame, names: list[str]) -> int:
    """How many different rows there are, seen in these columns."""
    return len(entries) - int(entries.duplicated(names).sum()) if names else 1


def _recurs(entries: pd.DataFrame, name: str) -> bool:
    """A part has rows on several dates, unlike the id of a row."""
    return bool(entries[name].nunique() <= 0.75 * len(entries) or entries[DAY].nunique() == 1)


def _alike(clash: pd.DataFrame, keys: list[str]) -> bool:
    counts = clash.groupby([DAY, *keys], observed=True)[CASES]
    return bool(counts.min().sum() >= 0.6 * counts.max().sum() > 0)


def _two_counts(clash: pd.DataFrame, keys: list[str]) -> str:
    same = clash[(clash[[DAY, *keys]] == clash[[DAY, *keys]].iloc[0]).all(axis=1)]
    first, second = same[LINE].iloc[:2]
    return f"{same[DAY].iloc[0]:%Y-%m-%d} has two counts, on lines {first} and {second}"


def latest_versions(reading: Reading, entries: pd.DataFrame) -> pd.DataFrame:
    """For each date and part, the entries with the latest value in a column that `where` names."""
    for name in filter(reading.where.wants_latest, reading.where.values):
        labels = reading.varying(entries, Role.PLACE, Role.STRATUM, Role.VERSION)
        keys = [entries[key] for key in [DAY, *labels] if key != name]
        order, published = _in_order(reading, entries[name])
        newest = order == order.groupby(keys, observed=True).transform("max")
        final = entries[CASES].where(newest).groupby(keys, observed=True).transform("max")
        sums = entries[[CASES]].assign(final=final)[~newest].groupby(published - entries[DAY]).sum()
        if len(sums):
            short = sums.index[sums[CASES] < COMPLETE * sums.final]
            delay = short[-1] + pd.Timedelta(days=1) if len(short) else pd.Timedelta(0)
            delay = min(delay, LONGEST_BACKDATING if dated_by(reading) else LONGEST_DELAY)
            reading.complete_to = f"{published.max() - delay:%Y-%m-%d}"
        entries = entries[newest]
    return entries


def _which_version(reading: Reading, clash: pd.DataFrame, keys: list[str], name: str) -> InputError:
    """Under a second date the rows are versions of a count, or else the cases added each time."""
    in_order = clash.iloc[_in_order(reading, clash[name])[0].argsort()]
    changes = in_order.groupby([DAY, *keys], observed=True)[CASES].pct_change().dropna()
    ways = {"for the newest count of each date": reading.where.choice(name, LATEST)}
    if (changes < -0.2).mean() > 0.2:  # a revision seldom takes much away
        ways["if each row holds further cases"] = reading.where.choice(name, EVERY)
    return ask_to_set(f"{_two_counts(clash, keys)}, which differ in {name!r}", ways)


def _in_order(reading: Reading, versions: pd.Series) -> tuple[pd.Series, pd.Series]:
    """Each version's rank, by its date and then by its numbers, and that date if it has one."""
    texts = distinct(versions)
    dated = {text: 0 for text in texts if is_date(text, reading.options.pattern, numbers=True)}
    days = read_dates(dated, reading.options.pattern, reading.table.epoch)
    texts.sort(key=lambda t: (days.get(t, date.min), list(map(int, re.findall(r"\d+", t)))))
    ranks = {text: place for place, text in enumerate(texts)}
    return versions.astype(str).map(ranks), pd.to_datetime(versions.astype(str).map(days))
