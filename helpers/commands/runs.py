"""`epipapers build`, `run` and `sweep`."""

import sys
from collections.abc import Mapping
from contextlib import chdir
from pathlib import Path
from typing import Any

from helpers.errors import InputError
from helpers.locations import notebook_names
from helpers.paper import claims, provenance, results
from helpers.paper.claims import ClaimError
from helpers.paper.record import Record
from helpers.publishing import report
from helpers.publishing.pages.document import Document
from helpers.publishing.pages.page import page
from helpers.publishing.runs import Run
from helpers.running import loop
from helpers.running.execute import Job
from helpers.running.source import find, shipped
from helpers.running.sweeps.grid import read_grid, read_parameters
from helpers.running.working_folder import from_here, working_folder
from helpers.storage.lock import reserved
from helpers.storage.writer import named, refuse_foreign, write_folder
from helpers.terminal import remark, tell

MOST_SHOWN = 5  # failed runs
REPORT = "README.md"
PHONE = "helpers.plotting.phone"  # by name, as only the kernel needs Matplotlib


def build(out: Path) -> int:
    from helpers.running.unchanged import TOLERANCE, comparable, unchanged  # slow to import

    plans = [loop.planned(Job(shipped(name), Path.cwd())) for name in notebook_names()]
    kept, written = 0, list[str]()
    with reserved(out):
        refuse_foreign(out, [REPORT], "report")
        with loop.running(plans) as ended:
            for job, inputs, files, _, saved in ended:
                if not _passes(job.source.paper, saved):
                    return 1
                folder, origin = out / job.source.name, provenance.origin(job.source.path, inputs)
                same = unchanged(folder, files)
                # A fresh clone has the stored results, but no ledger that says whose they are.
                remark("note", write_folder(folder, files | same, origin=origin, overwrite=True))
                kept += len(same)
                written += [f"{folder.name}/{file}" for file in comparable(files) - same.keys()]
        runs = [results.load(out / name) for name in notebook_names()]
        remark("note", write_folder(out, {REPORT: report.report(runs).encode()}, "report"))
    print("Everything was recomputed.")
    if kept:
        print(f"{kept} files agree with the stored ones to {TOLERANCE:.1%}, and stay as they were.")
    if written:
        print(f"Missing or changed, and so written: {named(sorted(written))}")
    print(f"In all: {report.tally(runs)}. The report is {out / REPORT}")
    return 0


def run(
    notebook: str,
    pairs: list[list[str]],
    files: list[Path],
    out: Path | None,
    check: bool = False,
    timeout: float | None = None,
) -> int:
    source = find(notebook)
    out = out or Path(f"{source.name}_results")
    executed, html = f"{source.name}.ipynb", f"{source.name}.html"
    if source.path.resolve() == (out / executed).resolve():
        raise InputError(f"the run would overwrite {executed!r} itself; choose another --out")
    given = {name: value for path in files for name, value in read_parameters(path).items()}
    given |= {name: value for name, value in pairs}
    given = from_here(folder := working_folder(source, given), given)
    with chdir(folder):
        job = Job(source, folder, source.typed(given), timeout=timeout, extensions=[PHONE])
    plan = loop.planned(job)
    if check:
        _refuse_idle_check(source.paper, plan.inputs.changed)
    with reserved(out):
        refuse_foreign(out, [executed, html, results.RESULTS])
        with loop.running([plan]) as ended:
            (finished,) = ended
        made = finished.files
        if html not in made:  # a notebook may attach a page of its own
            document = Document(Run.of(finished).edition())
            made[html] = page(document)
            remark("warning", document.warnings)
        with chdir(folder):
            origin = provenance.origin(source.path, plan.inputs)
        remark("note", write_folder(out, made, origin=origin))
    tell(finished.saved["summary"])
    print(f"Read it in {out / html}", flush=True)
    if not check:
        return 0
    if not _passes(source.paper, finished.saved):
        return 1
    judged = (claims.Claim(**claim) for claim in finished.saved["claims"])
    print(f"The check passed: {claims.tally(judged)}.")
    return 0


def sweep(
    notebook: str,
    grid: Path,
    out: Path,
    scheduler: str | None,
    values_only: bool,
    timeout: float | None,
) -> int:
    from helpers.running.sweeps import sweep as sweeps  # slow to import

    source, rows = find(notebook), read_grid(grid)
    folder = working_folder(source, rows[0])
    rows = [from_here(folder, row) for row in rows]
    job = Job(source, folder, values_only=values_only, timeout=timeout)
    target = out if folder == Path.cwd() else out.absolute()
    with chdir(folder):
        runs = sweeps.sweep(job, rows, target, scheduler)
    failures = [(row, run.reason) for row, run in enumerate(runs, 1) if run.values is None]
    for row, reason in failures[:MOST_SHOWN]:
        print(f"run {row} failed: {reason}", file=sys.stderr)
    warned = sum(bool(run.warnings) for run in runs)
    caveat = f" ({warned} with warnings)" if warned else ""
    print(
        f"{len(runs) - len(failures)} ok{caveat}, {len(failures)} failed: see {out / 'summary.csv'}"
    )
    return 1 if failures else 0


def _refuse_idle_check(paper: Record, changed: Mapping[str, Any]) -> None:
    if changed:
        raise InputError(
            f"--check needs the paper's own settings, but {', '.join(changed)} differs"
        )
    if all(claim.input for claim in paper.claims.values()):
        raise InputError(f"--check has nothing to check, as {paper.path.name} lists no results")


def _passes(paper: Record, saved: Mapping[str, Any]) -> bool:
    try:
        claims.audit(paper, {claim["id"]: claims.Claim(**claim) for claim in saved["claims"]})
    except ClaimError as error:
        print(f"epipapers: the check failed. {error}", file=sys.stderr)
        return False
    return True
