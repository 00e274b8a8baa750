"""A paper's record in `data/`: its title and the values that it prints."""

import tomllib
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from helpers.errors import InputError
from helpers.locations import DATA
from helpers.paper.declaration import constants, shipped_cell


@dataclass(frozen=True)
class Printed:
    where: str
    what: str
    printed: str
    input: bool = False  # assumed or cited by the paper, so not ours to reproduce
    formula: bool = False
    routine: bool = False  # arithmetic on inputs, or a thing set beside itself: no real check
    same_as: str = ""  # the claim of which this one is a repeat or a consequence
    differs: str = ""  # the recorded reason; {braces} quote the notebook's values


@dataclass(frozen=True)
class Document:
    name: str
    title: str
    citation: str
    headline: list[str]  # the values that a sweep plots
    claims: dict[str, Printed]
    slips: list[str]
    cases: str | None = None
    place: str = ""
    day_zero: str = "intervention_date"  # the parameter from which the counts' days are counted
    fitted_by: str = (
        "helpers.france.growth"  # the module of `fitting` whose `check_counts` vets them
    )
    work: str = ""  # shared by versions of one paper, whose common claims count once

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """The paper's settings: the defaults of the shipped notebook."""
        values = constants(shipped_cell(self.name))
        if values is None:
            raise InputError(f"the parameters cell of {self.name} must hold plain values")
        return values


@cache
def document(name: str) -> Document:
    path = DATA / f"{name}.toml"
    if not path.is_file():
        raise InputError(f"there is no paper called {name!r}")
    record = tomllib.loads(path.read_text(encoding="utf-8"))
    record["claims"] = {key: Printed(**claim) for key, claim in record.get("claims", {}).items()}
    return Document(name, **{"slips": [], **record})
