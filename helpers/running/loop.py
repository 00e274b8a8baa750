"""The one loop that runs notebooks for `build`, `run`, `publish` and `compare`."""

import time
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import as_completed
from contextlib import chdir, contextmanager
from typing import Any, NamedTuple

from helpers.errors import InputError, RunError
from helpers.paper import claims, results, verdicts
from helpers.paper.inputs import Inputs
from helpers.running import pools
from helpers.running.execute import Files, Job
from helpers.terminal import remark
from helpers.text import number_of


class Planned(NamedTuple):
    job: Job
    inputs: Inputs


class Finished(NamedTuple):
    job: Job
    inputs: Inputs
    files: Files
    read: Mapping[str, str]
    saved: Mapping[str, Any]  # its results.json; empty for a notebook that has no `Paper`


def planned(job: Job) -> Planned:
    """With its inputs checked, so that a bad one is refused before any kernel starts."""
    source = job.source
    try:
        with chdir(job.folder):
            return Planned(job, source.check(source.values(job.parameters), job.parameters))
    except InputError as error:
        raise InputError(f"in {source.path.name}, {error}") from None


@contextmanager
def running(plans: Sequence[Planned]) -> Iterator[Iterator[Finished]]:
    """Gives the runs as they end, and reports each. On leaving, it stops any that have not."""

    def report(kind: str, job: Job, sentences: Sequence[str]) -> None:
        whose = f"{job.source.name}: " if len(plans) > 1 else ""
        remark(kind, [whose + text for text in sentences])

    def ended() -> Iterator[Finished]:
        for count, future in enumerate(as_completed(futures), 1):
            job, inputs = futures[future]
            try:
                files, read = future.result()
            except RunError as error:
                raise RunError(f"{job.source.path.name} failed: {error}") from None
            saved = results.decode(files[results.RESULTS]) if results.RESULTS in files else {}
            judged = (claims.Claim(**row) for row in saved.get("claims", []))
            tally = verdicts.tally_of_rows(job.source.paper, judged)
            progress = f"[{count}/{len(plans)}] {time.monotonic() - started:3.0f} s"
            print(f"{progress}  {job.source.name:<19} {tally}".rstrip(), flush=True)
            new = [text for text in saved.get("warnings", []) if text not in inputs.warnings]
            report("warning", job, new)
            yield Finished(job, inputs, files, read, saved)

    for job, inputs in plans:  # now, as they may be a reason not to wait
        report("note", job, inputs.notes)
        report("warning", job, inputs.warnings)
    what = plans[0].job.source.name if len(plans) == 1 else number_of(len(plans), "notebook")
    print(f"Running {what}", flush=True)
    started = time.monotonic()
    with pools.local() as pool:
        # Later notebooks tend to be longer, so starting with them keeps the cores busy to the end.
        futures = {pool.submit(plan.job, []): plan for plan in reversed(plans)}
        yield ended()
