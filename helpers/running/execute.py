"""One run of a notebook, from its parameters to the files of its folder."""

import json
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from nbformat import NotebookNode

from helpers.errors import RunError
from helpers.locations import DATA
from helpers.paper import local_files, results
from helpers.paper.record import NOTEBOOK_VARIABLE
from helpers.running import forks
from helpers.running.failures import Setting, Unwanted
from helpers.running.injection import TAG, injected, position
from helpers.running.source import Source
from helpers.storage import trees

Files = dict[str, bytes]


@dataclass(frozen=True)
class Job:
    source: Source
    folder: Path  # in which it runs
    parameters: Mapping[str, Any] = field(default_factory=dict)
    values_only: bool = False
    timeout: float | None = None  # seconds
    extensions: Sequence[str] = ()  # modules that add to the outputs what a page needs


class Outcome(NamedTuple):
    files: Files  # of a run's folder
    read: dict[str, str]  # the digest of each local file that it opened, by its path from `folder`


def execute(job: Job, unwanted: Unwanted) -> Outcome:
    """Its files are made in a scratch folder, so a failure leaves none."""
    source = job.source
    with tempfile.TemporaryDirectory(prefix="epipapers-") as name:
        scratch = Path(name).resolve()
        out, log = scratch / "out", scratch / "read"
        trees.write(scratch / "record", source.own_record)
        environment = {
            NOTEBOOK_VARIABLE: str(scratch / "record" / f"{source.paper.name}.py"),
            local_files.LOG_VARIABLE: str(log),
        }
        extensions = [local_files.__name__, *job.extensions]
        setting = Setting(job.folder, environment, unwanted, job.timeout, extensions, source.name)
        parameters = {**job.parameters, "output_dir": str(out)} if source.calls_paper else {}
        if job.values_only:
            cells = source.notebook.cells
            may_fail = [c.source for c in cells if "raises-exception" in c.metadata.get("tags", [])]
            forks.run(source.code(parameters), setting, may_fail=may_fail)
        else:
            notebook = run_notebook(source.notebook, parameters, setting)
        files = {path.name: path.read_bytes() for path in sorted(out.glob("[!.]*"))}
        read = {
            _from(job.folder, path): digest
            for path, digest in sorted(local_files.logged(log).items())
            if not path.resolve().is_relative_to(scratch)
            and not (path.parent == DATA and path.suffix == ".csv")  # which count as the package
        }
    if source.calls_paper and results.RESULTS not in files:
        raise RunError("the notebook wrote no results; it must call paper.save()")
    if job.values_only:
        saved = json.loads(files[results.RESULTS]) | {"values_only": True}
        return Outcome({results.RESULTS: results.dump(saved)}, read)
    if source.calls_paper:
        _as_if_by_hand(notebook, job, json.loads(files[results.RESULTS])["parameters"])
    return Outcome({f"{source.name}.ipynb": nbformat.writes(notebook).encode(), **files}, read)


def run_notebook(
    notebook: NotebookNode, parameters: Mapping[str, Any], setting: Setting | None = None
) -> NotebookNode:
    from helpers.running import kernel  # slow to import, and not needed for values alone

    return kernel.run(injected(notebook, parameters), setting or Setting(Path.cwd()))


def _from(folder: Path, path: Path) -> str:
    home = folder.resolve()  # as the run's own process knows it
    return (path.relative_to(home) if path.is_relative_to(home) else path).as_posix()


def _as_if_by_hand(notebook: NotebookNode, job: Job, stored: Mapping[str, Any]) -> None:
    """Run again in Jupyter, the executed copy should not write to a scratch folder that is gone."""
    cell = notebook.cells[position(notebook, TAG)]
    cell.source = cell.source[: cell.source.rindex("\noutput_dir = ")] + "\n"
    notebook.metadata.papermill.parameters = {n: stored[n] for n in job.parameters if n in stored}
    notebook.metadata.pop("jupytext", None)
