"""Everything that can be checked before a notebook computes: its parameters and its case file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

from helpers.cases.counts import Counts
from helpers.cases.reader import read_with_notes
from helpers.errors import InputError
from helpers.locations import DATA
from helpers.paper.declaration import plain
from helpers.paper.document import Document
from helpers.paper.parameters import FILE_OPTIONS, converted


@dataclass
class Inputs:
    parameters: SimpleNamespace
    changed: dict[str, tuple[Any, Any]]  # name: (the paper's value, this run's)
    counts: Counts | None = None
    place: str = ""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def checked_inputs(paper: Document, given: Mapping[str, Any]) -> Inputs:
    """Names in `given` that the paper lacks are a user's own, and are taken as they are."""
    values, own = converted(given, paper.parameters), converted({}, paper.parameters)
    changed = {k: (own[k], v) for k, v in values.items() if v != own[k] and k != "output_dir"}
    added = {name: value for name, value in given.items() if name not in own}
    changed |= {name: (None, plain(value)) for name, value in added.items()}
    p = SimpleNamespace(**values, **added)
    inputs = Inputs(p, changed)
    if p.output_dir and Path(p.output_dir).is_file():
        raise InputError(f"output_dir is {p.output_dir!r}, which is a file and not a folder")
    if values.get("initial_infected", 0) >= values.get("population", np.inf):
        raise InputError(
            f"initial_infected is {p.initial_infected:g}, "
            f"but must be below population ({p.population:g})"
        )
    if paper.cases:
        counts = _read(paper, inputs)
        method = import_module(paper.fitted_by)
        _check_population(paper, inputs, method.check_counts(p, counts))
    return inputs


def _read(paper: Document, inputs: Inputs) -> Counts:
    p, dated_by = vars(inputs.parameters), paper.day_zero
    options = [p.get(name) if name in paper.parameters else None for name in FILE_OPTIONS]
    if p["cases_file"] is None:
        for name, value in zip(FILE_OPTIONS, options, strict=True):
            if value is not None:
                raise InputError(f"{name} is {value!r}, but there is no cases_file to apply it to")
        inputs.place = paper.place
    else:
        inputs.place = _place(p["cases_file"], p["region"], p.get("where"))
        inputs.warnings += [
            f"Your file is paired with {paper.place}'s {name} ({shown(p[name])}). "
            "Set it for your outbreak, unless it is the same."
            for name in paper.parameters
            if (name == "population" or isinstance(p[name], date)) and name not in inputs.changed
        ]
    series, notes = read_with_notes(p["cases_file"] or DATA / str(paper.cases), *options)
    inputs.notes = notes if p["cases_file"] else []  # data/README.md has the shipped series' quirks
    counts = inputs.counts = Counts(series, p[dated_by])
    if not counts.days[0] <= 0 <= counts.days[-1]:
        raise InputError(
            f"{dated_by} is {p[dated_by]}, but must lie within the series, "
            f"{counts.date(counts.days[0])} to {counts.date(counts.days[-1])}"
        )
    if 0 not in counts.days:
        before, after = counts.days[counts.days < 0][-1], counts.days[counts.days > 0][0]
        inputs.notes.append(
            f"The count on {p[dated_by]} is interpolated between the reports of "
            f"{counts.date(before)} and {counts.date(after)}."
        )
    return counts


def _place(file: str, region: str | None, where: str | Mapping[str, Any] | None) -> str:
    """What the user chose from the file, or else the file's name."""
    if isinstance(where, str):  # a value may hold a comma, as in country=Korea, South
        chosen = re.split(r"(?:^|,)[^,=]*=", where)[1:]
    else:
        chosen = [str(name) for wanted in (where or {}).values() for name in np.ravel(wanted)]
    whole = (region or "").strip().lower() == "all"
    if whole and not chosen:
        return f"{Path(file).stem.replace('_', ' ')[:26]} (all regions)"
    if region and not whole:
        chosen.insert(0, region)
    names = dict.fromkeys(name.strip() for name in chosen if name.strip("* "))
    if not any(len(name) > 1 and not name.isdigit() for name in names):  # sex=F names no place
        names = {Path(file).stem: None} | names
    place = ", ".join(names).replace("_", " ")
    return place if len(place) <= 40 else f"{place[:39]}…"


def _check_population(paper: Document, inputs: Inputs, cases: float) -> None:
    """With the user's own counts this is a mistake; with the shipped ones, a thought experiment."""
    p = inputs.parameters
    if cases <= p.population:
        return
    if p.cases_file:
        raise InputError(
            f"population is {p.population:g}, but must be at least the {cases:,.0f} cases counted"
        )
    inputs.warnings.append(
        f"{paper.place} counted {cases:,.0f} cases, more than this population holds, so the "
        "model cannot match the counts. Give cases_file for a series of your own."
    )


def shown(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key}={shown(item)}" for key, item in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(map(shown, value))
    return f"{value:,.12g}" if isinstance(value, float) else str(value)
