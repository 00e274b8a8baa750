"""The rows of the region that was named. A name that fits two places is a question."""

import re

import pandas as pd

from helpers.cases import words
from helpers.cases.doubts import as_options
from helpers.cases.entries import DAY
from helpers.cases.reading import Reading
from helpers.cases.table import LABELS, Role, Table, rank
from helpers.cases.where import EVERY, distinct
from helpers.cases.words import fold, label_key, listed, says, suggestions
from helpers.errors import InputError

PARENT = re.compile(r".+[,(]([^,()]+)\)?|([^/:]+?)(?:[/:]| - ).+")


class TwoColumnsError(InputError):
    """The region's name stands in several columns. That matters only if their counts differ."""


def region_rows(reading: Reading, rows: pd.DataFrame) -> pd.DataFrame | None:
    """The rows that bear the region's name, or None if a column of counts does."""
    table, where, region = reading.table, reading.where, str(reading.options.region)
    key, found = label_key(region), {}
    for name in table.having(*LABELS):
        spellings = [text for text in rows[name].cat.categories if label_key(text) == key != ""]
        here = spellings and not says(name, words.ELSEWHERE)
        if here and (matches := rows[name] == spellings[0]).any():
            found[name] = matches
    if not found:
        if not table.days and fold(region) in map(fold, table.numeric):
            return None
        return _rows_within(reading, rows)

    if key.isdigit():  # a department's number may well be someone's age, or id
        found = {n: m for n, m in found.items() if table.roles[n] is Role.PLACE} or found
    # A continent's own row is as good as those of its countries.
    found = {n: m for n, m in found.items() if not rank(n) < 0} or found
    if words.WHOLE.fullmatch(key) and (everywhere := pd.DataFrame(found).all(axis=1)).any():
        found = dict.fromkeys(found, everywhere)  # the total of every column, not of just one
    settled = [name for name in found if name in where.values and found[name].all()]
    countries = [name for name in found if says(name, words.COUNTRY)]
    column = reading.region_in = (settled or countries or list(found))[0]
    rivals = [name for name in found if not found[name].equals(found[column])]
    if rivals and not settled:
        meant = [where.choice(name, rows[name][found[name]].iloc[0]) for name in [column, *rivals]]
        if not countries:
            cause = f"{region!r} stands in several columns ({listed([column, *rivals])})"
            ways = " or ".join(map(as_options, meant))
            raise TwoColumnsError(f"{cause}; set {ways}", choices=meant)
        answers = {"the country": meant[0], "its namesake": meant[1]}
        reading.ask(f"Is {region!r} the country, or its namesake under {rivals[0]!r}?", answers)
    return rows[found[column]]


def _rows_within(reading: Reading, rows: pd.DataFrame) -> pd.DataFrame:
    """The places whose names put them in the region, as 'Elm, Ohio' and 'Ohio / Elm' do."""
    table, region = reading.table, str(reading.options.region)
    places = table.having(Role.PLACE)
    known = {name: distinct(rows[name]) for name in places or table.having(Role.OTHER)}
    for name, texts in known.items():
        parents = {text: found for text in texts if (found := PARENT.fullmatch(text[:200]))}
        if inside := [t for t, m in parents.items() if fold(m[1] or m[2]) == fold(region) != ""]:
            reading.within = f"{name} in {region!r} ({listed(inside, 2)})"
            return rows[rows[name].isin(inside)]
    names = [] if places or table.days else table.numeric
    names = [text for texts in [names, *known.values()] for text in texts if fold(text)]
    among = " among the rows that where keeps" if reading.where.values else ""
    raise InputError(
        f"there is no region {region!r}{among}; {suggestions(region, names)}",
        choices=[{"region": name} for name in dict.fromkeys(names)],
    )


def refuse_mixed_regions(table: Table, entries: pd.DataFrame) -> None:
    """With nothing selected, the table must hold one place. Those of every kind are offered."""
    columns = sorted(table.having(Role.PLACE), key=lambda name: not says(name, words.COUNTRY))
    kinds = {name: list(filter(None, distinct(entries[name]))) for name in columns}
    several = [name for name in kinds if len(kinds[name]) > 1]
    named = [name for name in several if not says(name, words.CODE)] or several
    if regions := list(dict.fromkeys(text for name in named for text in kinds[name])):
        raise InputError(
            f"it holds several regions ({listed(regions)}); set region={regions[0]!r} or "
            "another, or region='all' for the whole file",
            choices=[{"region": region} for region in [*regions, "all"]],
        )


def refuse_merged_cells(reading: Reading, rows: pd.DataFrame) -> None:
    """A spreadsheet may name a place once, above all its rows."""
    name, labels = reading.region_in, reading.labels
    if name and len(rows) == 1 and not reading.table.days:
        below = labels[labels.index > rows.index[0]].head(1)
        if ((below[name] == "") & (below[reading.date_column] != "")).any():
            one = reading.where.choice(name, rows[name].iloc[0])
            raise InputError(
                f"line {below.index[0]} has no {name}, as under a merged cell; fill it in on "
                f"every row, or set {as_options(one)} in place of region if it has just the one",
                choices=[one | {"region": None}],
            )


def refuse_namesakes(reading: Reading, entries: pd.DataFrame) -> None:
    """A region's name must not stand for two places, as Orange does in California and Florida."""
    where, roles = reading.where, reading.table.roles
    asked = [n for n in where.values if roles[n] is Role.PLACE and not where.vouches_for(n)]
    asked = [name for name in [reading.region_in or "", *asked] if name in reading.labels]
    varying = reading.varying(entries, Role.PLACE)
    if reading.options.counts == "rows":  # where a patient's row may name any number of places
        varying = [n for n in varying if any(rank(n) < rank(name) - 0.5 for name in asked)]
    names = [name for name in varying if not says(name, words.CODE)]
    for other in varying:
        if where.vouches_for(other) or other not in reading.labels:
            continue
        code = other not in names
        if code and entries.groupby([DAY, *names], observed=True)[other].nunique().max() == 1:
            continue  # it says no more than the names do
        if outside := [name for name in asked if not _lies_within(reading, other, name)]:
            place, parents = entries[outside[0]].iloc[0], distinct(entries[other])
            if reading.region_in in outside:
                raise reading.where.ask_for_one(f"{place!r} names several places", other, parents)
            ways = {"all are": EVERY} | {f"that in {one!r} is": one for one in parents[:4]}
            reading.doubt_rows(f"Which of the places called {place!r} is meant?", other, ways)


def _lies_within(reading: Reading, inner: str, outer: str) -> bool:
    """By the kinds of place that the headers name, or else by how the whole file nests them."""
    gap = rank(inner) - rank(outer)
    if gap > 0.5:
        return True
    pairs = reading.labels[[inner, outer]].drop_duplicates().astype(str)
    pairs = pairs.loc[[bool(t) and not says(t, words.TOTAL, words.UNKNOWN) for t in pairs[inner]]]
    shared, sizes = pairs[inner].duplicated(keep=False), pairs[outer].value_counts()
    nested = not shared.any() and (sizes > 1).sum() > 1
    if gap < -0.5:
        return bool(nested and rank(inner) == 0 and rank(outer) == 1)  # as in WHO's regions
    finer = pairs[inner].nunique() > len(sizes) and shared.mean() < 0.5
    # In a file of one place, nothing nests. Its parts are many, or of a kind that is no larger.
    alone = len(sizes) <= 1 and (gap >= 0 or len(pairs) > 4 or says(outer, words.LAND))
    return bool(nested or alone or (finer and gap > 0)) and not says(inner, words.CODE)


def one_tier(reading: Reading, entries: pd.DataFrame) -> pd.DataFrame:
    """Places of several tiers overlap. The region's own row settles it, or else the user."""
    places = reading.varying(entries, Role.PLACE)
    for tier in reading.varying(entries, Role.TIER):
        if not places or reading.where.vouches_for(tier):
            continue
        units = entries[[tier, *places]].drop_duplicates().astype(str)
        sizes = units[tier].value_counts(ascending=True)
        own = units[units[places].map(lambda t: not t or says(t, words.TOTAL)).all(axis=1)][tier]
        own = own[own.map(sizes) == 1]
        if len(own) != 1:
            doubt = "places of several tiers may overlap"
            raise reading.where.ask_for_one(doubt, tier, list(sizes.index))
        reading.steps.append(f"taking {tier} = {own.iloc[0]!r} as the total")
        entries = entries[entries[tier] == own.iloc[0]]
    return entries
