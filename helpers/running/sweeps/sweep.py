"""Many runs of one notebook.

A run's folder is named by a hash of its declared inputs, and then of the files that it read. So a
finished run is found again after an interruption, and a changed input makes a new folder.
"""

import errno
from collections.abc import Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import Any

from tqdm import tqdm

from helpers.errors import InputError, RunError
from helpers.paper import results
from helpers.running import pools
from helpers.running.execute import Job, Outcome
from helpers.running.source import Source
from helpers.running.sweeps import summary
from helpers.running.sweeps.hashing import KNOWN, Inputs, changed, hashed
from helpers.running.sweeps.summary import Run
from helpers.storage import ledger
from helpers.storage.lock import WriteError, reserved
from helpers.storage.writer import foreign, refuse_foreign, write_folder
from helpers.terminal import remark

SUMMARY = "summary"  # the kind of its own ledger
DISK_FAULTS = errno.ENOSPC, errno.EDQUOT, errno.EROFS


def sweep(
    job: Job, grid: list[dict[str, Any]], out: Path, scheduler: str | None = None
) -> list[Run]:
    """Do `job` with each of the grid's sets of parameters."""
    source = job.source
    source.refuse_unknown(dict.fromkeys(name for given in grid for name in given))
    source.values({})  # a copy whose first cells fail is refused once, and not for each run
    with reserved(out), reserved(out / "runs"):
        refuse_foreign(out, summary.NAMES, SUMMARY)
        inputs = Inputs(source)
        runs = [_planned(source, given, inputs) for given in grid]
        planned = [run.folder for run in runs]
        distinct = {run.folder: run for run in runs if not run.reason}
        for folder in sorted((out / "runs").iterdir()):
            if (run := distinct.get(f"runs/{folder.name[:KNOWN]}")) and run.values is None:
                _recall(run, folder, job.values_only)
        if missing := [run for run in distinct.values() if run.values is None]:
            done = len(distinct) - len(missing)
            with (
                _pool(job, scheduler) as pool,
                tqdm(total=len(distinct), initial=done, unit="run", desc=source.name) as bar,
            ):
                _complete(job, missing, inputs, out, pool, bar)
        # Repeats of a setting share one run.
        runs = [distinct.get(folder, run) for folder, run in zip(planned, runs, strict=True)]
        files = summary.files(runs, source.paper)
        theirs = foreign(out, files, SUMMARY)
        remark("note", [f"{out / name} is yours, so it was not rewritten." for name in theirs])
        remark("note", write_folder(out, files, SUMMARY, keep=theirs))
    return runs


def _pool(job: Job, scheduler: str | None) -> AbstractContextManager[pools.Pool]:
    if not scheduler:
        return pools.local(kernels=not job.values_only)
    from helpers.running.sweeps.cluster import cluster

    return cluster(scheduler)


def _planned(source: Source, given: Mapping[str, Any], inputs: Inputs) -> Run:
    run = Run(dict(given))
    for name, value in given.items():
        try:
            run.parameters |= source.typed({name: value})
        except InputError as error:
            run.reason = run.reason or str(error)
    if not run.reason:
        try:
            run.folder = f"runs/{inputs.digest(source.values(run.parameters))}"
        except InputError as error:
            run.reason = str(error)
    return run


def _recall(run: Run, folder: Path, values_only: bool) -> None:
    """Take the run's values from a folder that is whole, and whose inputs have not changed."""
    written = ledger.read(folder, ledger.RUN)
    if written.origin is None or changed(written.origin) or not written.is_intact(results.RESULTS):
        return
    saved = results.load(folder)
    is_whole = all((folder / name).is_file() for name in written.files)
    if values_only or (is_whole and not saved.get("values_only")):
        _take(run, folder, saved)


def _take(run: Run, folder: Path, saved: Mapping[str, Any]) -> None:
    run.folder, run.values, run.warnings = f"runs/{folder.name}", saved["values"], saved["warnings"]


def _complete(
    job: Job, runs: Iterable[Run], inputs: Inputs, out: Path, pool: pools.Pool, bar: tqdm
) -> None:
    """Keep the pool just full, so that memory does not grow with the size of the grid."""
    pending: dict[Future[Outcome], Run] = {}

    def collect(leaving: int) -> None:
        while len(pending) > leaving:
            done = wait(pending, timeout=1, return_when=FIRST_COMPLETED).done
            for future in done:
                _store(pending.pop(future), future, out, pool.is_remote)
                bar.update()
            pool.check()

    warned = set()
    for run in runs:
        try:
            values = job.source.values(run.parameters)
            warnings = job.source.check(values, run.parameters).warnings
        except (InputError, OSError) as error:
            run.reason = str(error)
            bar.update()
            continue
        pending[pool.submit(replace(job, parameters=run.parameters), inputs.files(values))] = run
        for warning in warnings:
            if warning not in warned:
                warned.add(warning)
                bar.write(f"warning: {warning}", bar.fp)
        collect(leaving=pool.width)
    collect(leaving=0)


def _store(run: Run, future: Future[Outcome], out: Path, is_remote: bool) -> None:
    """A run fails alone, unless the disk is full: then the others would be wasted."""
    try:
        files, read = future.result()
        if is_remote and (other := changed(read)):
            raise RunError(f"the worker lacks your {other[0]}; name it in a parameter, to send it")
        folder = out / f"{run.folder}{hashed(read)[:8]}"
        remark("note", write_folder(folder, files, origin=read))
        _take(run, folder, results.decode(files[results.RESULTS]))
    except (InputError, RunError, ImportError) as error:
        run.reason = str(error)
    except CancelledError:
        run.reason = "the cluster cancelled it"
    except Exception as error:  # such as a worker that it killed: the other runs go on
        if isinstance(error, WriteError) or getattr(error, "errno", None) in DISK_FAULTS:
            raise
        run.reason = " ".join(f"{type(error).__name__}: {error}".split())
