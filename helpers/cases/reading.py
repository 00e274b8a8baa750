"""One reading of a table: what was asked, what was settled, and what to tell the user."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

import pandas as pd

from helpers.cases.doubts import Answers, Doubt, doubt
from helpers.cases.options import Options
from helpers.cases.table import Role, Table
from helpers.cases.where import EVERY, Where, described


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
    indicators: list[str] = field(default_factory=list)  # the labels that they all share
    steps: list[str] = field(default_factory=list)  # how several rows became one count
    notes: list[str] = field(default_factory=list)  # quirks, which the user is warned of
    caveats: list[str] = field(default_factory=list)  # those that qualify any result
    doubts: list[Doubt] = field(default_factory=list)
    blank_days: list[pd.Timestamp] = field(default_factory=list)  # with a blank or a code
    numbered_weeks: bool = False
    refiled: dict[str, date] = field(default_factory=dict)  # weeks that bore the wrong year
    complete_to: str | None = None  # a date, up to which the file's versions show no more rises
    fractional: bool = False  # whether some counts are no whole numbers

    @property
    def asked_for_a_sum(self) -> bool:
        return bool(self.where.values) or self.options.whole_file

    def ask(self, question: str, answers: Answers) -> None:
        self.doubts.append(doubt(question, answers))

    def doubt_rows(self, question: str, name: str, kept: Mapping[str, str | list[str]]) -> None:
        """A doubt whose answers each keep other values of one column."""
        self.ask(question, {said: self.where.choice(name, kept[said]) for said in kept})

    def varying(self, rows: pd.DataFrame, *roles: Role) -> list[str]:
        return [n for n in self.table.having(*roles) if n in rows and rows[n].nunique() > 1]

    def shared(self, rows: pd.DataFrame, role: Role) -> list[str]:
        """The labels that all these rows have in common."""
        return [rows[name].iloc[0] for name in self.table.having(role) if rows[name].nunique() == 1]

    def sentence(self, sheet: str, what: str) -> str:
        chosen = {name: texts for name, texts in self.where.values.items() if EVERY not in texts}
        if self.region_in:
            chosen.setdefault(self.region_in, [str(self.options.region)])
        said = described(chosen), described(self.where.unwanted, "other than"), self.within
        kept = " and ".join(filter(None, said))
        rows = f"the rows with {kept}" if kept else "every row"
        rows += f" of sheet {sheet!r}" if sheet else ""
        steps = ", ".join(self.steps or ["with nothing summed"])
        return f"Read {rows}: {what}, {steps.replace('), summed over', ') and')}."
