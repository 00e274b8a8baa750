"""Parts added up, one column of labels at a time, with no total counted beside its parts.

`parts` has a row for each part, indexed by its labels, a column for each date, and NaN where the
file has no count. The first level of its index is the same for all, and stands for the whole.
"""

import numpy as np
import pandas as pd

from helpers.cases import words
from helpers.cases.doubts import as_options, ask_to_set
from helpers.cases.overlap import refuse_overlap
from helpers.cases.reading import Reading
from helpers.cases.table import Role, rank
from helpers.cases.where import EVERY
from helpers.cases.words import fold, label_key, listed, says

MOST_UNPLACED = 4  # a total is at most this many times the sum of the parts beside it


def add_up(reading: Reading, parts: pd.DataFrame, *, daily: bool) -> pd.Series:
    while parts.index.nlevels > 1:
        name = parts.index.names[-1]
        totals = _totals(reading, parts, daily)
        own = _sum(parts[totals], daily)
        loose = parts[~totals & ~parts.index.droplevel(-1).isin(own.index)]
        if totals.any():
            taken = listed(dict.fromkeys(_labels(parts[totals])), 2)
            reading.steps.append(f"taking {name} = {taken} as the total")
        if loose.index.droplevel(-1).has_duplicates:
            if not (daily or reading.where.vouches_for(reading.date_column)):
                loose = _join_renamed(reading, _join_respelt(reading, loose))
            if not reading.where.vouches_for(name):
                rivals = _filled(loose[loose.index.droplevel(-1).duplicated(keep=False)], daily)
                if len(rivals):
                    refuse_overlap(reading, rivals, _groups(loose))
            loose = loose if daily else _bridge_gaps(reading, loose)
            reading.steps.append(f"summed over {name!r} ({len(loose):,} parts)")
        # New cases on a date that the total skips would be lost for good.
        rest = _sum(parts[~totals] if daily else loose, daily)
        parts = own.combine_first(rest) if totals.any() else rest
    return parts.iloc[0].dropna()


def _labels(parts: pd.DataFrame) -> list[str]:
    return list(parts.index.get_level_values(-1))


def _groups(parts: pd.DataFrame) -> list[int] | int:
    """The levels that are left once the last one is summed over."""
    return list(range(parts.index.nlevels - 1)) if parts.index.nlevels > 2 else 0


def _filled(parts: pd.DataFrame, daily: bool) -> pd.DataFrame:
    """A part that skips a date has no new cases then, and so keeps its last total."""
    return (parts if daily else parts.ffill(axis=1)).fillna(0)


def _sum(parts: pd.DataFrame, daily: bool) -> pd.DataFrame:
    reported = parts.notna().groupby(level=_groups(parts)).any()
    return _filled(parts, daily).groupby(level=_groups(parts)).sum().where(reported)


def _totals(reading: Reading, parts: pd.DataFrame, daily: bool) -> pd.Series:
    """Which parts are the total of their group. A label can suggest it; the counts must agree."""
    name, labels = parts.index.names[-1], _labels(parts)
    chosen = [values[0] for values in reading.where.values.values() if len(values) == 1]
    above = set(map(label_key, [*chosen, *reading.sole_places]))
    placed = reading.table.roles[name] is not Role.STRATUM
    hints = {
        "named": [bool(words.WHOLE.fullmatch(fold(label))) for label in labels],
        "blank": [not fold(label) for label in labels],
        "likely": [
            bool(words.MAYBE_WHOLE.fullmatch(fold(label)))
            or (placed and label_key(label) in {*above, *map(label_key, parents)} - {""})
            for *parents, label in parts.index
        ],
    }
    groups = parts.index.droplevel(-1)
    totals = pd.Series(False, index=parts.index)
    for hint, marks in hints.items():
        undecided = ~groups.isin(groups[totals])
        marked = pd.Series(marks, index=parts.index) & undecided
        others = ~marked & groups.isin(groups[marked])
        if groups[marked].has_duplicates:  # subtotals: only the largest can be the total
            sizes = parts.sum(axis=1).where(marked, -1)
            largest = sizes.groupby(level=_groups(parts)).rank("first", ascending=False) == 1
            others |= marked & ~largest & ~groups.isin(groups[others])
            marked &= largest
        marked &= groups.isin(groups[others])
        if marked.any() and _is_total(reading, hint, parts[marked], parts[others], daily):
            totals |= marked
    return totals


def _is_total(
    reading: Reading, hint: str, marked: pd.DataFrame, others: pd.DataFrame, daily: bool
) -> bool:
    name, label = marked.index.names[-1], _labels(marked)[0]
    own = marked.droplevel(-1)
    rest = _filled(others, daily).groupby(level=_groups(others)).sum().where(own.notna())
    own, rest = own.where(rest > 0).sum(), rest.sum()  # by date
    own, rest, named = own[rest > 0], rest[rest > 0], hint == "named"
    if rest.empty:
        return named and not reading.where.vouches_for(name)
    ratio, short = own.sum() / rest.sum(), (own < 0.9 * rest).sum()
    equal = (own - rest).abs().sum() <= (0.005 if hint == "likely" else 0.04) * rest.sum()
    if reading.where.vouches_for(name):
        return bool(equal and named)
    if (named and ratio >= 0.9) or (equal and own.nunique() > 1):
        return True
    # A total cannot fall short of its parts, but for a slip.
    if not named and (ratio < 0.9 or (hint == "likely" and short > 1)):
        return False
    # JHU gives a country's mainland a row beside those of its overseas territories, and a county
    # may share its state's name.
    countries = any(says(column, words.COUNTRY) for column in reading.table.having(Role.PLACE))
    least = 1.25 if reading.table.days else MOST_UNPLACED
    mainland = countries and 1 <= rank(name) < 2 and ratio > least
    if not named and (mainland or (hint == "likely" and rank(name) >= 2 and ratio > 1.15)):
        if ratio <= MOST_UNPLACED:
            question = f"Is the row with {name} = {label!r} a part beside the others, or the total?"
            reading.doubt_rows(question, name, {"a part": EVERY, "the total": label})
        return False
    doubt = f"{name} = {label!r} could be a total, but has {ratio:.0%} of the others' sum"
    raise reading.where.ask_to_keep(doubt, name, [label])


def _unknown(parts: pd.DataFrame) -> pd.Series:
    return pd.Series([says(label, words.UNKNOWN) for label in _labels(parts)], index=parts.index)


def _seldom_skip(parts: pd.DataFrame, due: pd.DataFrame | bool = True) -> bool:
    """Whether named places have a count on nearly every date between their first and last."""
    inner = parts.isna() & parts.ffill(axis=1).notna() & parts.bfill(axis=1).notna() & due
    named = ~_unknown(parts)
    return bool(inner[named].sum().sum() <= 0.02 * parts[named].count().sum())


def _bridge_gaps(reading: Reading, parts: pd.DataFrame) -> pd.DataFrame:
    """A cumulative part keeps its last total on the dates it skips, unless its cases moved."""
    where = reading.where
    reported = parts.notna().groupby(level=_groups(parts)).transform("any")
    gaps = parts.isna() & parts.ffill(axis=1).notna() & reported
    if where.vouches_for(reading.date_column) or not gaps.any(axis=None):
        return parts.mask(gaps, 0)
    unknown = _unknown(parts)
    # Where every place has a row on every date, one that has none has lost its cases to another.
    if _seldom_skip(parts, reported):
        parts, gaps = parts.mask(gaps.mul(unknown, axis=0), 0), gaps[~unknown]
    if (skipping := gaps.any(axis=1)).any():
        reading.notes.append(
            f"Parts that skip a date ({skipping.sum()}, such as {_labels(gaps[skipping])[0]!r}) "
            "keep their last total on it."
        )
    return parts


def _join_respelt(reading: Reading, parts: pd.DataFrame) -> pd.DataFrame:
    """Two parts that take turns to carry on one total are one place, spelt in two ways."""
    counts = parts.to_numpy(copy=True)
    known, kept, labels = ~np.isnan(counts), np.full(len(parts), True), list(parts.index)
    gaps = ~known & parts.ffill(axis=1).notna() & parts.bfill(axis=1).notna()
    for one in np.flatnonzero(gaps.any(axis=1)):
        fills = (known[:, gaps.iloc[one]].mean(axis=1) >= 0.5) & ~known[:, known[one]].any(axis=1)
        for other in np.flatnonzero(fills & kept & kept[one]):
            both = np.fmax(counts[one], counts[other])
            totals = both[~np.isnan(both)]
            carried_on = (np.diff(totals) >= 0).all() and len(set(totals)) > 3
            if carried_on and labels[one][:-1] == labels[other][:-1] and totals[-1] >= 20:
                counts[one], kept[other] = both, False
                reading.steps.append(f"reading {labels[other][-1]!r} as {labels[one][-1]!r}")
    return pd.DataFrame(counts, parts.index, parts.columns)[kept]


def _join_renamed(reading: Reading, parts: pd.DataFrame) -> pd.DataFrame:
    """A part that ends just as another starts, from where it stood, is that part renamed."""
    name, where = parts.index.names[-1], reading.where
    counts = parts.to_numpy(copy=True)
    known = ~np.isnan(counts)
    starts, stops = known.argmax(axis=1), known.shape[1] - known[:, ::-1].argmax(axis=1)
    labels, kept = list(parts.index), np.full(len(parts), True)
    named = ~_unknown(parts).to_numpy()
    # Where places often skip a date, one that ends may only have had no more cases.
    if where.vouches_for(name) or not _seldom_skip(parts):
        return parts
    for old in sorted(np.flatnonzero(named & (stops < known.shape[1])), key=stops.__getitem__):
        day, total = stops[old], counts[old, stops[old] - 1]
        heirs = [i for i in np.flatnonzero(named & (starts == day)) if counts[i, day] >= total > 2]
        if not (heirs := [i for i in heirs if labels[i][:-1] == labels[old][:-1]]):
            continue
        new = min(heirs, key=lambda i: counts[i, day])
        before, after = labels[old][-1], labels[new][-1]
        change = f"{before!r} ends and {after!r} starts on {parts.columns[day]:%Y-%m-%d}"
        apart = where.choice(name, EVERY)
        if total >= 20 and counts[new, day] <= 1.25 * total:
            counts[new, :day], starts[new], kept[old] = counts[old, :day], starts[old], False
            reading.notes.append(
                f"In {name!r}, {change} with about its total, so it was read as renamed. "
                f"If they are two places, set {as_options(apart)}."
            )
        elif total >= 20 or total > 0.01 * np.nansum(counts[:, day]):
            renamed = where.choice(reading.date_column, EVERY)
            ways = {"if it was renamed, to add up the rows of each date": renamed}
            raise ask_to_set(f"in {name!r}, {change}", ways | {"to keep its last total": apart})
    return pd.DataFrame(counts, parts.index, parts.columns)[kept]
