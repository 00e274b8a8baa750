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
    return stream.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a local encoding


def _cell(value: Any) -> Any:
    from helpers.plotting.export import as_text  # Matplotlib is slow to import

    return as_text(value) if isinstance(value, str) else value


def _plot(runs: Sequence[Run], headline: Sequence[str]) -> bytes:
    from helpers.plotting import comparison, export

    finished = [run for run in runs if run.values]
    names = dict.fromkeys(name for run in finished for name in run.parameters)
    settings = {name: [run.parameters.get(name) for run in finished] for name in names}
    numbers = [
        {key: value for key, value in (run.values or {}).items() if type(value) in (int, float)}
        for run in finished
    ]
    keys = headline or [*dict.fromkeys(key for row in numbers for key in row)][:3] or ["values"]
    values = {key: [row.get(key) for row in numbers] for key in keys}
    return export.image(comparison.runs(settings, values))
