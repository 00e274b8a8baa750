"""What a sweep leaves beside its runs: summary.csv and a comparison plot."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

NAMES = "comparison.png", "summary.csv"
OUTCOME = "status", "reason", "folder", "warnings"


@dataclass
class Run:
    parameters: dict[str, Any]
    folder: str = ""
    values: dict[str, Any] | None = None
    reason: str = ""  # why it failed
    warnings: list[str] = field(default_factory=list)


def files(runs: Sequence[Run], headline: Sequence[str]) -> dict[str, bytes]:
    return dict(zip(NAMES, [_plot(runs, headline), _table(runs)], strict=True))


def _table(runs: Sequence[Run]) -> bytes:
    parameters = list(dict.fromkeys(name for run in runs for name in run.parameters))
    values = list(dict.fromkeys(key for run in runs for key in run.values or {}))
    own = [*(f"parameter_{name}" if name in OUTCOME else name for name in parameters), *OUTCOME]
    stream = io.StringIO()
    table = csv.writer(stream)
    table.writerow([*own, *(f"computed_{key}" if key in own else key for key in values)])
    for run in runs:
        outcome = ["failed", run.reason, ""] if run.values is None else ["ok", "", run.folder]
        outcome.append(" ".join(run.warnings))
        computed = map((run.values or {}).get, values)
        table.writerow(map(_cell, [*map(run.parameters.get, parameters), *outcome, *computed]))
    return stream.getvalue().encode()


def _cell(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets the apostrophe that keeps it text."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value


def _plot(runs: Sequence[Run], headline: Sequence[str]) -> bytes:
    from helpers.plotting import comparison, export

    finished = [run for run in runs if run.values]
    names = dict.fromkeys(name for run in finished for name in run.parameters)
    settings = {name: [run.parameters.get(name) for run in finished] for name in names}
    values = {key: [(run.values or {}).get(key) for run in finished] for key in headline}
    return export.image(comparison.runs(settings, values))
