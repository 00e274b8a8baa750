"""`epipapers publish`. All is built in a scratch folder first, so a failure changes nothing."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from nbformat.v4 import new_code_cell

from helpers.classroom import live_figure
from helpers.errors import InputError
from helpers.plotting import phone
from helpers.publishing import choosing, copies, handing_out, lite, output, solutions, vendor
from helpers.publishing.book import Book
from helpers.publishing.runs import Run, is_paper
from helpers.publishing.sharing import Shared, together
from helpers.publishing.typesetter import started_sphinx
from helpers.publishing.withholding import answers_tagged, tags
from helpers.running import loop
from helpers.running.execute import Job
from helpers.running.injection import ADDED
from helpers.running.source import Source
from helpers.running.working_folder import working_folder
from helpers.storage.lock import reserved
from helpers.storage.trees import Tree
from helpers.storage.writer import refuse_foreign
from helpers.terminal import remark

EXTENSIONS = {"book": [phone, live_figure], "slides": [live_figure]}
NEXT = {
    "book": "Open {out}/index.html",
    "slides": "The decks are in {out}",
    "pdf": "The PDFs are in {out}",
    "handouts": "The handouts are in {out}",
    "nbgrader": "The course is in {out}. Next, in that folder: nbgrader generate_assignment NAME",
    "lite": "To try the site, run: python3 -m http.server --bind 127.0.0.1 --directory {out}",
}


def publish(
    paths: Sequence[str],
    out: Path,
    only: str | None = None,
    pyodide: Path | None = None,
    overwrite: bool = False,
    include: Sequence[Path] = (),
    with_solutions: bool = False,
    timeout: float | None = None,
) -> int:
    part = only or "book"
    vendor.require(part)
    pages, sources = choosing.pages(paths), choosing.sources(paths)
    if any(source.path.parent.resolve() == out.resolve() for source in sources):
        raise InputError(f"{str(out)!r} holds the notebooks themselves; choose another --out")
    if part in ("slides", "pdf") and not (sources := list(filter(is_paper, sources))):
        raise InputError("a brief has no deck and no article; print the page that it writes")
    if pyodide and part != "lite":
        raise InputError("--pyodide is for JupyterLite, and so needs --only lite")
    if pyodide:
        lite.check_distribution(pyodide)
    shared = Shared(include, sources, out)
    plans = [loop.planned(_job(source, part, timeout)) for source in sources]
    with reserved(out), tempfile.TemporaryDirectory(prefix="epipapers-") as scratch:
        if part in ("book", "lite") and not overwrite:  # now, rather than after the wait
            refuse_foreign(out, ["index.html"], part)
        with loop.running(plans) as ended:
            runs = _reported(ended)
            if part == "book":
                with started_sphinx(Path(scratch)) as typeset:
                    files = Book(part, runs, sources, with_solutions).site(pages, shared, typeset)
            elif part in ("slides", "pdf"):
                book = Book(part, runs, sources, with_solutions)
                files = book.decks() if part == "slides" else book.articles
            else:
                files = _for_class(part, list(runs), shared, pyodide, Path(scratch))
        output.install(part, files, out, overwrite=overwrite)
    print(NEXT[part].format(out=out))
    return 0


def _job(source: Source, part: str, timeout: float | None) -> Job:
    """But for an article, the code of each folded solution is run after it."""
    notebook, cells = copies.stored(source.notebook), []
    for cell in answers_tagged(notebook.cells):
        cells.append(cell)
        if part != "pdf" and "solution" in tags(cell) and cell.cell_type == "markdown":
            cells.append(new_code_cell(solutions.code_to_run(cell.source), metadata={ADDED: True}))
    notebook.cells = cells
    extensions = [module.__name__ for module in (solutions, *EXTENSIONS.get(part, []))]
    folder = working_folder(source, beside=True)
    return Job(replace(source, notebook=notebook), folder, timeout=timeout, extensions=extensions)


def _reported(ended: Iterator[loop.Finished]) -> Iterator[Run]:
    for run in map(Run.of, ended):
        remark("warning", [f"{run.name}: {text}" for text in (*run.cautions, *run.faults())])
        yield run


def _for_class(
    part: str, runs: list[Run], shared: Shared, pyodide: Path | None, scratch: Path
) -> Tree:
    runs.sort(key=lambda run: run.name)
    handing_out.report(runs, shared)
    if part == "nbgrader":
        return handing_out.course(runs, shared)
    files = together(handing_out.bundles(runs, shared))
    if part == "handouts":
        return files
    python = "includes Pyodide" if pyodide else "loads Pyodide from its CDN"
    print(f"Building JupyterLite, which {python}", flush=True)
    return lite.build(files, scratch, pyodide)
