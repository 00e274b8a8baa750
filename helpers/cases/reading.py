"""One reading of a table: what was asked, what was settled, and what to tell the user."""

from dataclasses import dataclass, field

import pandas as pd

from helpers.cases.options import Options
from helpers.cases.table import Role, Table
from helpers.cases.where import EVERY, Where, described
from helpers.cases.words import listed
from helpers.errors import InputError

MOST_LISTED = 70  # labels in one suggestion


@dataclass
class Reading:
    table: Table
    options: Options
    where: Where
    labels: pd.DataFrame  # of every row in the file
    region_in: str | None = None  # the column in which the region was found
    within: str = ""  # the words for the places in the region, if it has no row of its own
    date_column: str = "date"
    counted: list[str] = field(default_factory=list)  # the columns of counts
    sole_places: list[str] = field(default_factory=list)  # that all the chosen rows lie in
    steps: list[str] = field(default_factory=list)  # how several rows became one count
    notes: list[str] = field(default_factory=list)  # quirks, which the user is warned of
    caveats: list[str] = field(default_factory=list)  # those that qualify any result
    blank_days: list[pd.Timestamp] = field(default_factory=list)  # with a blank or a code
    fractional: bool = False  # whether some counts are no whole numbers

    @property
    def asked_for_a_sum(self) -> bool:
        return bool(self.where.values) or self.options.whole_file

    def varying(self, rows: pd.DataFrame, *roles: Role) -> list[str]:
        return [n for n in self.table.having(*roles) if n in rows and rows[n].nunique() > 1]

    def choice(
        self, doubt: str, name: str, values: list[str], *, or_sum: bool = True
    ) -> InputError:
        """Ask for one of a column's values."""
        one = f"{self.where.advice({name: values[0]})} or another"
        return InputError(
            f"{doubt}: {name!r} has {listed(values)}; set {one}{self._or_sum(name) * or_sum}",
            choices=[self.where.choice({name: value}) for value in values + [EVERY] * or_sum],
        )

    def narrowing(self, doubt: str, name: str, kept: list[str]) -> InputError:
        """Ask whether to keep just these of a column's values."""
        only = self.where.advice({name: kept}) if len(kept) <= MOST_LISTED else "where"
        return InputError(
            f"{doubt}; set {only} to read only the rows that do not overlap{self._or_sum(name)}",
            choices=[self.where.choice({name: kept}), self.where.choice({name: EVERY})],
        )

    def _or_sum(self, name: str) -> str:
        return f", or {self.where.advice({name: EVERY})} to add all up, if they are separate parts"

    def sentence(self, sheet: str, what: str) -> str:
        chosen = {name: texts for name, texts in self.where.values.items() if EVERY not in texts}
        if self.region_in:
            chosen.setdefault(self.region_in, [str(self.options.region)])
        kept = " and ".join(filter(None, [described(chosen), self.within]))
        rows = f"the rows with {kept}" if kept else "every row"
        rows += f" of sheet {sheet!r}" if sheet else ""
        steps = ", ".join(self.steps or ["with nothing summed"])
        return f"Read {rows}: {what}, {steps.replace('), summed over', ') and')}."
