"""The `where` option: reading it, applying it, and writing one for the user to copy."""

import re
from collections.abc import Mapping

import pandas as pd

from helpers.cases.doubts import as_options
from helpers.cases.sheets import as_text
from helpers.cases.table import TIMES, Table
from helpers.cases.words import fold, label_key, listed, suggestions
from helpers.errors import InputError

EVERY = "*"  # keeps every value, and vouches that they are separate parts
LATEST = "latest"  # keeps the newest version of each date's count
MOST_LISTED = 70  # labels in one suggestion
TO_ADD_UP = "to add all up, if they are separate parts"


class Where:
    def __init__(self, given: Mapping[str, object] | str | None, table: Table) -> None:
        self.table, self._names = table, set(map(fold, table.roles))
        self.values: dict[str, list[str]] = {}
        self.unwanted: dict[str, list[str]] = {}  # given as column!=value
        pairs = self._split(given) if isinstance(given, str) else (given or {}).items()
        for name, value in pairs:
            several = value if isinstance(value, list | tuple | set) else [value]
            negated = str(name).endswith("!") and name not in table.roles
            values = self.unwanted if negated else self.values
            column = table.named(name, table.roles)
            values.setdefault(column, []).extend(as_text(one).strip() for one in several)

    def _split(self, text: str) -> list[tuple[str, str]]:
        """A comma ends a value only before a column's name and '=', so 'Korea, South' is whole."""
        if not text.strip():
            return []
        if "=" not in text:
            raise InputError(f"where is {text!r}, but must be column=value, as in 'state=Texas'")
        cuts = [(0, text.index("="))]  # where each name starts and ends
        for start in [0, *(comma.end() for comma in re.finditer(",", text))]:
            end = text.find("=", start)
            if end > cuts[-1][1] and start > cuts[-1][1] and fold(text[start:end]) in self._names:
                cuts.append((start, end))
        stops = [start - 1 for start, _ in cuts[1:]] + [len(text)]
        return [(text[a:b].strip(), text[b + 1 : c]) for (a, b), c in zip(cuts, stops, strict=True)]

    def vouches_for(self, name: str) -> bool:
        """Whether the user has said that this column's values are parts, to be added up."""
        values = self.values.get(name, [])
        return len(values) > 1 or EVERY in values

    def wants_latest(self, name: str) -> bool:
        asked = list(map(fold, self.values.get(name, []))) == [LATEST]
        return asked and (self.table.roles[name] in TIMES or name in self.table.numeric)

    def mentions(self, name: str) -> bool:
        return name in self.values or name in self.unwanted

    def keep(self, rows: pd.DataFrame) -> pd.DataFrame:
        kept: dict[str, list[str]] = {}
        for name, values in [*self.unwanted.items(), *self.values.items()]:
            if name not in rows or EVERY in values or self.wants_latest(name):
                continue
            negated = values is self.unwanted.get(name)
            present = distinct(rows[name])
            keys = set(map(label_key, present))
            for value in values or ["[]"]:
                if not values or (label_key(value) not in keys and (value or not negated)):
                    if mistyped := re.search(r",([^,=]*\w[^,=]*)=", value):
                        self.table.named(mistyped[1].strip(), self.table.roles)
                    among = f" among those with {described(kept)}" if kept else ""
                    near, right = suggestions(value, present), [v for v in values if v != value]
                    key = f"{name}!" if negated else name
                    raise InputError(
                        f"where finds no row with {name} = {value!r}{among}; {near}",
                        choices=[self.choice(key, [*right, text]) for text in present],
                    )
            named = set(map(label_key, values))
            rows = rows[rows[name].isin([t for t in present if (label_key(t) in named) != negated])]
            kept |= {} if negated else {name: values}
        return rows

    def choice(self, column: str, kept: str | list[str]) -> dict[str, object]:
        """The whole option, with what the user has already set: as text, if that can hold it."""
        values = self.values | {f"{name}!": texts for name, texts in self.unwanted.items()}
        values[column] = [kept] if isinstance(kept, str) else kept
        pairs = [(name, value) for name in values for value in values[name]]
        text = ",".join(f"{name}={value}" for name, value in pairs)
        return {"where": text if self._split(text) == pairs else values}

    def ask_for_one(
        self, doubt: str, name: str, values: list[str], *, or_sum: bool = True
    ) -> InputError:
        """A question that each of a column's values answers."""
        choices = [self.choice(name, value) for value in values]
        message = f"{doubt}: {name!r} has {listed(values)}; set {as_options(choices[0])} or another"
        if or_sum:
            choices.append(self.choice(name, EVERY))
            message += f", or {as_options(choices[-1])} {TO_ADD_UP}"
        return InputError(message, choices=choices)

    def ask_to_keep(self, doubt: str, name: str, kept: list[str]) -> InputError:
        """A question whether to keep just these of a column's values."""
        some, every = self.choice(name, kept), self.choice(name, EVERY)
        return InputError(
            f"{doubt}; set {'where' if len(kept) > MOST_LISTED else as_options(some)} to read only "
            f"the rows that do not overlap, or {as_options(every)} {TO_ADD_UP}",
            choices=[some, every],
        )


def distinct(column: pd.Series) -> list[str]:
    return list(column.unique())


def described(values: Mapping[str, list[str]], relation: str = "=") -> str:
    return " and ".join(
        f"{name} {relation} {' or '.join(map(repr, texts))}" for name, texts in values.items()
    )
