"""What each command does. Each returns its exit status."""

import sys
import time
from collections.abc import Iterable
from concurrent.futures import as_completed
from pathlib import Path

import nbformat

from helpers.errors import InputError
from helpers.locations import expanded, notebook_names
from helpers.paper import results
from helpers.paper.claims import ClaimError
from helpers.paper.folder import publish, refuse_foreign, reserved
from helpers.running import copies, listing
from helpers.running.executing import pools
from helpers.running.executing.execute import Job, RunError
from helpers.running.executing.source import find
from helpers.running.pages import report
from helpers.running.pages.answer import answer
from helpers.running.pages.page import page
from helpers.running.sweeps import sweep as sweeps
from helpers.running.sweeps.grid import read_grid, read_parameters

MOST_FAILURES_SHOWN = 5


def build(out: Path) -> int:
    names, started = notebook_names(), time.monotonic()
    refuse_foreign(out, ["README.md"])
    print(f"Running {len(names)} notebooks", flush=True)
    failed = False
    with reserved(out), pools.local() as pool:
        # The later notebooks are the longer ones, so starting with them keeps the cores busy.
        jobs = {pool.submit(Job(find(name)), []): name for name in reversed(names)}
        for done, job in enumerate(as_completed(jobs), 1):
            name = jobs[job]
            try:
                files = job.result()
                record = results.decode(files[results.RESULTS])
                report.audit(record)
                publish(out / name, files)
                outcome = report.tally([record])
            except (RunError, ClaimError) as error:
                outcome, failed = f"FAILED: {error}", True
            elapsed = time.monotonic() - started
            print(f"[{done}/{len(names)}] {elapsed:3.0f} s  {name:<19} {outcome}", flush=True)
    if failed:
        return 1
    records = [results.load(out / name) for name in names]
    publish(out, {"README.md": report.report(records).encode()})
    print(f"In all: {report.tally(records)}. The report is {out / 'README.md'}")
    return 0


def run(notebook: str, pairs: list[list[str]], files: list[Path], out: Path) -> int:
    source = find(notebook)
    given = {name: value for path in files for name, value in read_parameters(path).items()}
    parameters = source.typed(given | {name: value for name, value in pairs})
    executed, html = f"{source.name}.ipynb", f"{source.name}.html"
    refuse_foreign(out, [executed, html, results.RESULTS])
    if expanded(notebook).is_file() and expanded(notebook).resolve() == (out / executed).resolve():
        raise InputError(f"the run would overwrite {notebook!r} itself; choose another --out")
    inputs = source.check(source.values(parameters), parameters)
    with reserved(out), pools.local() as pool:
        _remark("note", inputs.notes)
        _remark("warning", inputs.warnings)  # now, as they may be a reason not to wait
        print(f"Running {source.name}", flush=True)
        try:
            made = pool.submit(Job(source, parameters), []).result()
        except RunError as error:
            print(f"epipapers: {error}", file=sys.stderr)
            return 1
        record = results.decode(made[results.RESULTS])
        points = answer(record, default_settings=not inputs.changed)
        shown = nbformat.reads(made[executed].decode(), as_version=4)
        if html not in made:  # a notebook may attach a page of its own
            made[html] = page(shown, source.name, inputs, points, record["warnings"])
        publish(out, made)
    for point in points:
        print(*listing.wrapped(point, "- ", "  "), sep="\n", flush=True)
    _remark("warning", [text for text in record["warnings"] if text not in inputs.warnings])
    print(f"Read it in {out / html}")
    return 0


def _remark(kind: str, sentences: Iterable[str]) -> None:
    for sentence in sentences:
        print(*listing.wrapped(sentence, f"{kind}: ", "  "), sep="\n", file=sys.stderr)


def list_(notebook: str | None) -> int:
    print(listing.parameters(find(notebook)) if notebook else listing.notebooks())
    return 0


def sweep(
    notebook: str,
    grid: Path,
    out: Path,
    scheduler: str | None,
    values_only: bool,
    timeout: float | None,
) -> int:
    job = Job(find(notebook), values_only=values_only, timeout=timeout)
    runs = sweeps.sweep(job, read_grid(grid), out, scheduler)
    failures = [(row, run.reason) for row, run in enumerate(runs, 1) if run.values is None]
    for row, reason in failures[:MOST_FAILURES_SHOWN]:
        print(f"run {row} failed: {reason}", file=sys.stderr)
    warned = sum(bool(run.warnings) for run in runs)
    caveat = f" ({warned} with warnings)" if warned else ""
    print(
        f"{len(runs) - len(failures)} ok{caveat}, {len(failures)} failed: see {out / 'summary.csv'}"
    )
    return 1 if failures else 0


def init(folder: Path, student: bool, nbgrader: bool) -> int:
    if nbgrader:
        copies.write_new(folder, copies.nbgrader_sources())
        print(f"Wrote source notebooks for nbgrader to {folder}")
        print(f"Next, in that folder: nbgrader generate_assignment {notebook_names()[0]}")
        return 0
    copies.write_new(folder, copies.handouts() if student else copies.pairs())
    print(f"Copied the notebooks to {folder}, {'without' if student else 'with'} the solutions")
    return 0
