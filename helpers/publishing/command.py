"""`epipapers publish`. All is built in a scratch folder first, so a failure changes nothing."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from nbformat.v4 import new_code_cell

from helpers.classroom import live_figure
from helpers.errors import InputError
from helpers.locations import notebook_names
from helpers.paper.record import find_record
from helpers.plotting import phone
from helpers.publishing import (
    article,
    book,
    choosing,
    copies,
    deck,
    handing_out,
    lite,
    output,
    solutions,
    typesetter,
    vendor,
)
from helpers.publishing.chapter import Chapter
from helpers.publishing.pages.document import Document
from helpers.publishing.runs import Run, is_paper
from helpers.publishing.sharing import Shared
from helpers.publishing.withholding import answers_tagged, tags, without_hidden, without_solutions
from helpers.running import loop
from helpers.running.execute import Job
from helpers.running.injection import ADDED
from helpers.running.source import Source
from helpers.running.working_folder import working_folder
from helpers.storage.lock import reserved
from helpers.storage.trees import Tree, under
from helpers.storage.writer import refuse_foreign
from helpers.terminal import remark

EXTENSIONS = {"book": [phone, live_figure], "slides": [live_figure]}
WITHHELD = (
    "The solutions were held back, with any output that depends on them. To publish them, add "
    "--solutions."
)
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
            if part in ("book", "slides", "pdf"):
                files = _for_readers(
                    part, runs, sources, pages, shared, with_solutions, Path(scratch)
                )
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


def _for_readers(
    part: str,
    runs: Iterator[Run],
    sources: list[Source],
    pages: list[Path],
    shared: Shared,
    with_solutions: bool,
    scratch: Path,
) -> Tree:
    """Each run's pages are made while the others are still running."""
    order = [source.name for source in sources]
    papers = [source.name for source in sources if is_paper(source)]
    collection = "epipapers" if sources[0].is_ours else sources[0].path.parent.name
    titles = {
        name: find_record(name).title for name in notebook_names() if sources[0].paper.shipped
    }
    titles |= {source.name: _title_of(source) for source in sources}
    whole, chapters, articles = {}, {}, {}
    with typesetter.opened(scratch) if part == "book" else nullcontext() as typeset:
        for run in runs:
            whole[run.name] = run
            document = None
            if part != "pdf":
                document = Document(run.edition(solutions=with_solutions), order)
                chapters[run.name] = Chapter(document)
            said = document.warnings if document else []
            if part != "slides" and run.name in papers:
                # An article has no solutions, and may name a paper that is not published with it.
                if not document or with_solutions or len(titles) > len(order):
                    document = Document(run.edition(), titles)
                articles[f"{run.name}.pdf"] = article.pdf(document, titles, collection, papers)
                said = list(dict.fromkeys(said + document.warnings))
            remark("warning", said)
        if part == "pdf":
            return articles
        if not with_solutions and any(run.has_solutions() for run in whole.values()):
            remark("note", [WITHHELD])
        decks = deck.build([chapters[name] for name in papers])
        if not typeset:
            return decks
        print("Building the book", flush=True)
        downloads = book.Downloads([whole[name] for name in order], shared, with_solutions)
        files = book.build({n: chapters[n] for n in order}, downloads, pages, collection, typeset)
    return files | under("slides", decks) | under("pdf", articles)


def _title_of(source: Source) -> str:
    """Before it has run: its record's title, or else its first heading."""
    cells = without_hidden(without_solutions(source.notebook.cells))
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    heading = re.search("^# (.*)", prose, re.MULTILINE)
    return heading[1] if heading and not source.calls_paper else source.paper.title


def _for_class(
    part: str, runs: list[Run], shared: Shared, pyodide: Path | None, scratch: Path
) -> Tree:
    runs.sort(key=lambda run: run.name)
    shared.report([run.edition(hidden=shared.names_notebook(run)) for run in runs])
    if part == "nbgrader":
        return handing_out.course(runs, shared)
    files = handing_out.handouts(runs, shared)
    if part == "handouts":
        return files
    python = "includes Pyodide" if pyodide else "loads Pyodide from its CDN"
    print(f"Building JupyterLite, which {python}", flush=True)
    return lite.build(files, scratch, pyodide)
