"""The book: its chapters, decks and articles, with the notebooks and the package to download."""

import re
from base64 import b64decode
from collections.abc import Iterable, Mapping, Sequence
from html import escape, unescape
from pathlib import Path
from urllib.parse import quote, unquote

from helpers.locations import notebook_names
from helpers.paper.record import find_record
from helpers.publishing import article, copies, deck, front, handing_out, output, sharing, wheels
from helpers.publishing.chapter import Chapter
from helpers.publishing.pages.document import Document
from helpers.publishing.runs import Run, is_paper
from helpers.publishing.typesetter import Typeset
from helpers.publishing.withholding import edition
from helpers.running.source import Source
from helpers.storage.trees import Content, Tree, digest, under
from helpers.terminal import remark

EMBEDDED = re.compile(r'data:image/(png|svg)(?:\+xml)?;base64,([^"]+)(?=")')
FILE_LINK = re.compile(r'<a href="([^":#]+)(#[^"]*)?"')
PACKAGE_LINK = (
    'To run the notebook, download <a href="../downloads/{}" download>the package with its '
    "code</a>, and <code>pip install</code> that file."
)
WITHHELD = (
    "The solutions were held back, with any output that depends on them. To publish them, add "
    "--solutions."
)


class Book:
    """For the `part` "slides" it has only its decks, and for "pdf" only its articles."""

    def __init__(
        self, part: str, runs: Iterable[Run], sources: Sequence[Source], with_solutions: bool
    ) -> None:
        first, self._with_solutions = sources[0], with_solutions
        self._names = [source.name for source in sources]
        self._papers = [source.name for source in sources if is_paper(source)]
        self._title = "epipapers" if first.is_ours else first.path.parent.name
        self._runs: dict[str, Run] = {}  # with nothing withheld
        self._chapters: dict[str, Chapter] = {}
        self.articles: dict[str, Content] = {}
        # An article may name a shipped paper that is not published with it.
        self._titles = {n: find_record(n).title for n in notebook_names() if first.paper.shipped}
        self._titles |= {source.name: _title_of(source) for source in sources}
        for run in runs:  # each while the others are still running
            self._add(run, part)
        solved = (run.has_solutions() for run in self._runs.values())
        if part != "pdf" and not with_solutions and any(solved):
            remark("note", [WITHHELD])

    def _add(self, run: Run, part: str) -> None:
        self._runs[run.name], documents = run, list[Document]()
        if part != "pdf":
            documents.append(Document(run.edition(solutions=self._with_solutions), self._names))
            self._chapters[run.name] = Chapter(documents[0])
        if part != "slides" and run.name in self._papers:
            # The chapter's document serves, unless it has solutions or lacks some of the links.
            if not documents or self._with_solutions or len(self._titles) > len(self._names):
                documents.append(Document(run.edition(), self._titles))
            pdf = article.pdf(documents[-1], self._titles, self._title, self._papers)
            self.articles[f"{run.name}.pdf"] = pdf
        remark("warning", dict.fromkeys(text for each in documents for text in each.warnings))

    def decks(self) -> Tree:
        return deck.build([self._chapters[name] for name in self._papers])

    def site(self, named_pages: Sequence[Path], shared: sharing.Shared, typeset: Typeset) -> Tree:
        print("Building the book", flush=True)
        runs = [self._runs[name] for name in self._names]
        handing_out.report(runs, shared, solutions=self._with_solutions)
        student = whole = handing_out.bundles(runs, shared)
        if self._with_solutions:
            whole = handing_out.bundles(runs, shared, solutions=True)
        files = under("downloads", _downloads(whole)) | {".nojekyll": b""}
        files |= under("downloads/student", _downloads(student))
        chapters, code = {name: self._chapters[name] for name in self._names}, ""
        if any(copies.needs_package(chapter.run.notebook) for chapter in chapters.values()):
            wheel, package = wheels.installable(with_solutions=self._with_solutions)
            files[f"downloads/{wheel}"], code = package, PACKAGE_LINK.format(wheel)
        title, sources = front.pages(named_pages, chapters, self._title, shared)
        for name, chapter in chapters.items():
            shows_solutions = self._with_solutions and self._runs[name].has_solutions()
            links = _links(name, whole[name], student[name] if shows_solutions else None)
            page = chapter.page(chapter.ways("../") + links, code)
            sources[f"notebooks/{name}.md"] = _linked(page, chapter.run, whole[name]).encode()
            files |= under(f"results/{name}", chapter.results)
        for name, text in sources.items():
            if name.endswith(".md") and isinstance(text, bytes):
                sources[name] = _with_pictures_apart(text.decode(), "../" * name.count("/"), files)
        files |= under("slides", self.decks()) | under("pdf", self.articles)
        return {**typeset(sources, title), **files}


def _title_of(source: Source) -> str:
    """Before it has run: its record's title, or else its first heading."""
    if source.calls_paper:
        return source.paper.title
    prose = (cell.source for cell in edition(source.notebook.cells) if cell.cell_type == "markdown")
    heading = re.search("^# (.*)", "\n".join(prose), re.MULTILINE)
    return heading[1] if heading else source.paper.title


def _offered(name: str, bundle: Tree) -> str:
    """The notebook, or an archive if it cannot run without the files that go with it."""
    return f"{name}.ipynb" if len(bundle) == 1 else f"{name}.ipynb.zip"


def _downloads(bundles: Mapping[str, Tree]) -> Tree:
    several = {_offered(name, files): files for name, files in bundles.items() if len(files) > 1}
    return sharing.together(bundles) | {name: wheels.zipped(several[name]) for name in several}


def _links(name: str, bundle: Tree, for_students: Tree | None) -> str:
    """From a chapter to its downloads."""
    labels = {_offered(name, bundle): "Notebook"}
    if for_students:
        labels[f"student/{_offered(name, for_students)}"] = "Without solutions"
    others = bundle.keys() - {f"{name}.ipynb"}
    labels |= {file: file for file in sorted(others) if not sharing.is_picture(Path(file))}
    link = '<a href="../downloads/{}" download>{}</a>'
    links = (link.format(quote(file), escape(label)) for file, label in labels.items())
    return "".join(links) + output.link_to_lite(name)


def _linked(page: str, run: Run, bundle: Tree) -> str:
    """A link to one of the user's files leads to its download, or else becomes text."""
    targets = sharing.linked(run.notebook.cells)

    def address(link: re.Match[str]) -> str:
        if (target := unquote(unescape(link[1]))) not in targets:
            return link[0]
        name = Path(target).as_posix()
        return f'<a href="../downloads/{quote(name)}{link[2] or ""}"' if name in bundle else "<a"

    return FILE_LINK.sub(address, page)


def _with_pictures_apart(page: str, root: str, files: dict[str, Content]) -> bytes:
    """They join `files`, so that a phone fetches only the form that it shows."""

    def address(found: re.Match[str]) -> str:
        picture = b64decode(found[2])
        files[name := f"_images/{digest(picture)}.{found[1]}"] = picture
        return root + name

    return EMBEDDED.sub(address, page).encode(errors="replace")
