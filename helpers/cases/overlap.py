"""Rows that hold other rows' cases, found from their counts or their names.

`rows` has a row for each label and a column for each date. A finding is a label, and those that
it may hold.
"""

import math
import re

import pandas as pd

from helpers.cases.reading import Reading
from helpers.cases.table import Role, rank
from helpers.cases.where import EVERY
from helpers.cases.words import listed
from helpers.models.arrays import Floats

Overlap = tuple[str, list[str]] | None
TRIALS = 3000  # for one table: enough for a few dozen rows, and then the search gives up


def refuse_overlap(reading: Reading, parts: pd.DataFrame, groups: list[int] | int) -> None:
    """Ask if a part holds others, over all the groups together or within one. Doubt if it might."""
    name = parts.index.names[-1]
    places = reading.table.roles[name] is not Role.STRATUM
    views = [group.droplevel(groups) for _, group in parts.groupby(level=groups)]
    views = views if len(views) == 1 else [parts.groupby(level=-1).sum(), *views]
    # The top level of a whole file often has a row for the country, under any name.
    national = reading.options.whole_file and parts.index.nlevels == 2

    def find(rows: pd.DataFrame, alone: bool = True) -> Overlap:
        """Chance has more room in one of many groups, so more is asked for there."""
        return (
            _near_total(rows, 1.15, places=places, needed=2 if alone else 5)
            or _exact_sum(rows, places=places, needed=3 if alone else 5)
            or (_nested_names(rows) if rank(name) < 2 else None)
            or (None if places else _nested_ages(rows))
            or (_near_total(rows, 2, places=places, needed=7) if national else None)
        )

    for rows in views:
        if found := find(rows, rows is views[0]):
            whole, within = found
            while found:
                rows = rows.drop(found[1])
                found = find(rows)
            # Other groups may use the same labels, so only one group's can be listed safely.
            kept = list(rows.index) if len(views) == 1 else [whole]
            doubt = f"in {name!r}, rows such as {whole!r} may hold the cases of {listed(within, 4)}"
            raise reading.where.ask_to_keep(doubt, name, kept)
    found = _near_total(views[0], 2, places=places, needed=2)
    if found := found or _exact_sum(views[0], places=places, needed=3, share=0):
        kept = [label for label in views[0].index if label not in found[1]]
        question = f"In {name!r}, does {found[0]!r} hold the cases of {listed(found[1], 4)}?"
        reading.doubt_rows(question, name, {"all are separate": EVERY, "it holds them": kept})


def _near_total(rows: pd.DataFrame, most: float, *, places: bool, needed: int) -> Overlap:
    """A row with the cases of all the others, or up to `most` times as many if some are unplaced.

    It must take `needed` different values, to rule out chance.
    """
    labels, counts = _largest_first(rows)
    if len(labels) < 3 or _values(counts[0]) < needed:
        return None
    whole, rest = counts[0], counts[1:].sum(axis=0)
    near = ((0.98 * rest <= whole) & (whole <= most * rest))[whole + rest > 0].mean() >= 0.9
    # Women are near the sum of men and of the few unknown, and are no total.
    if near and (places or counts[1].sum() <= 0.8 * rest.sum() or (whole == rest).all()):
        return labels[0], labels[1:]
    return None


def _exact_sum(rows: pd.DataFrame, *, places: bool, needed: int, share: float = 0.05) -> Overlap:
    """A row that is the sum of others, or one whole that is split in two ways.

    Two `places` may also be one under two names, if each has this `share` of all cases.
    """
    labels, counts = _largest_first(rows)
    needed += max(0, math.ceil(2 * math.log2(len(labels) or 1)) - 6)  # more rows, more chance
    trials = TRIALS
    half = [(-1, counts.sum(axis=0) / 2)] if places and len(labels) > 3 else []
    for i, whole in [*enumerate(counts), *half]:
        if _values(whole) < needed or whole.max() < 10:
            continue
        # Depth first, largest row first: what is left to explain, by which rows, and from which.
        stack = [(whole, list[int](), pd.RangeIndex(i + 1, len(counts)).to_numpy())]
        while stack and (trials := trials - 1) > 0:
            left, used, free = stack.pop()
            if not left.any():
                if len(used) > 1 or (places and whole.sum() >= share * counts.sum()):
                    holder = i if i >= 0 else min(set(range(len(labels))) - set(used))
                    return labels[holder], [labels[j] for j in used]
                continue
            free = free[(counts[free] <= left).all(axis=1)]
            if len(free) and (counts[free].sum(axis=0) >= left).all():
                stack.append((left, used, free[1:]))
                stack.append((left - counts[free[0]], [*used, free[0]], free[1:]))
            trials -= len(free) // 50
    return None


def _nested_names(rows: pd.DataFrame) -> Overlap:
    """Small places beside large ones, as 'Cook, IL' or 'Illinois / Cook' beside 'Illinois'."""
    labels = set(rows.index)
    small = [
        label
        for label in rows.index
        if re.search(r", [A-Z]{2}$| County\b", label)
        or labels & ({piece.strip() for piece in re.split("[,/:]| - ", label)} - {label, ""})
    ]
    large = [label for label in rows.index if label not in small and label]
    at_once = (rows.loc[small].sum() > 0) & (rows.loc[large].sum() > 0)
    return (rows.loc[large].sum(axis=1).idxmax(), small) if at_once.any() else None


def _nested_ages(rows: pd.DataFrame) -> Overlap:
    """A band of ages within another, as '80+' or '60-69' beside '60+'."""
    found = {k: re.search(r"(\d+)(?: ?\+|\D+(\d+))", k.replace("<", "0-")) for k in rows.index}
    bands = {label: (int(m[1]), int(m[2] or 999)) for label, m in found.items() if m}
    for label, (low, high) in bands.items():
        inner = [k for k, (a, b) in bands.items() if low <= a < b <= high and b - a < high - low]
        if within := [k for k in inner if 0 < rows.loc[k].sum() <= rows.loc[label].sum()]:
            return label, within
    return None


def _largest_first(rows: pd.DataFrame) -> tuple[list[str], Floats]:
    sizes = rows.sum(axis=1).sort_values(ascending=False, kind="stable")
    labels = list(sizes.index[sizes > 0])
    return labels, rows.loc[labels].to_numpy()


def _values(counts: Floats) -> int:
    return len(set(counts[counts > 0].tolist()))
