"""The book's Markdown pages: the front, with a card for each paper, and all that it links to."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from html import escape, unescape
from pathlib import Path
from urllib.parse import quote, unquote

from markdown_it import MarkdownIt

from helpers.publishing import report
from helpers.publishing.chapter import Chapter, as_text, raw
from helpers.publishing.choosing import FRONT, is_page
from helpers.publishing.pages import html
from helpers.publishing.pages.markdown import linked_files
from helpers.publishing.runs import is_paper
from helpers.publishing.sharing import Shared, absolute, held_back, is_picture
from helpers.storage.trees import Content
from helpers.terminal import remark

PAPERS = "<!-- papers -->"
LINK = re.compile(  # its words, its file, and the rest up to its end
    r"(?<!!)\[((?:[^][]|\[[^][]*\])*)\]\((?:<([^>#:]+)>|((?:[^()#:\s]|\([^()]*\))+))([^):]*\))"
)
OWN_LINK = re.compile(r'href="(?![a-z]+:)([^"]*)"')
BOOK_ONLY = re.compile(r"(?s)<!-- book\n(.*?)-->")  # MyST, which other readers would show raw


def pages(
    named: Sequence[Path], chapters: Mapping[str, Chapter], title: str, shared: Shared
) -> tuple[str, dict[str, Content]]:
    """The book's title, and its files. They keep their layout, so links work in both places.

    The contents list each page under the front page's heading that links to it.
    """
    named = list(map(absolute, named))
    root = Path(os.path.commonpath([path.parent for path in named] or [Path.cwd()]))
    front = _read(root / FRONT) if root / FRONT in named else f"# {as_text(title)}\n"
    contents = {"The papers": [f"notebooks/{name}" for name in chapters]}
    files: dict[str, Content] = {FRONT: b""}
    texts, held = {root / FRONT: front}, []
    waiting = [
        (part.partition("\n")[0][3:] if part.startswith("## ") else "More", link)
        for part in re.split("^(?=## )", front, flags=re.MULTILINE)
        for link in _linked(part, root)
    ] + [("More", (path, False)) for path in named]
    for heading, (path, is_shown) in waiting:  # which grows, by the links of each page
        name = path.relative_to(root).as_posix() if path.is_relative_to(root) else ""
        if name in files or _chapter_at(path, chapters):
            continue
        is_inside = path in named or path in shared or path.resolve().is_relative_to(root.resolve())
        owner = chapters.get(path.parent.name)
        if name and owner and (table := owner.results.get(path.name)):
            files[name] = table
        elif name and is_inside and is_page(path):
            files[name], texts[path] = b"", _read(path)
            contents.setdefault(heading, []).append(name.removesuffix(".md"))
            waiting += [(heading, link) for link in _linked(texts[path], path.parent)]
        elif name and (path in shared or (is_shown and is_picture(path))):
            files[name] = path
        else:
            held.append(path)
    given = {root / name for name in files}
    held = [path for path in held if path not in given]
    remark("warning", held_back("A page links to", held))
    texts[root / FRONT] = front if PAPERS in front else f"{front}\n{PAPERS}\n"
    for path, text in texts.items():
        texts[path] = _for_book(text, path.parent, chapters, held)
        files[path.relative_to(root).as_posix()] = texts[path].encode()
    front = texts[root / FRONT].replace(PAPERS, _findings(list(chapters.values())))
    for heading, names in contents.items():
        entries = "\n".join(names)
        front += f"\n```{{toctree}}\n:hidden:\n:caption: {heading!r}\n\n{entries}\n```\n"
    heading_1 = re.search("^# (.*)", front, re.MULTILINE)
    front = front if heading_1 else f"# {as_text(title)}\n\n{front}"
    words = MarkdownIt().renderInline(heading_1[1]) if heading_1 else escape(title)
    return unescape(re.sub("<.*?>", "", words)).strip(), files | {FRONT: front.encode()}


def _read(page: Path) -> str:
    return page.read_text(encoding="utf-8-sig", errors="replace")


def _linked(text: str, folder: Path) -> Iterator[tuple[Path, bool]]:
    """Each file that it links to, and whether it shows that file."""
    shown = linked_files(text, shown=True)
    for name in linked_files(text):
        if (path := absolute(folder / name)).is_file():
            yield path, name in shown


def _chapter_at(path: Path, chapters: Mapping[str, Chapter]) -> bool:
    is_notebook = path.suffix in (".py", ".ipynb", ".md") and not is_page(path)
    return is_notebook and path.stem in chapters


def _for_book(text: str, folder: Path, chapters: Mapping[str, Chapter], held: list[Path]) -> str:
    """A link to a notebook leads to its chapter, and a picture from its results is this run's.

    A link to a file that is `held` back becomes text.
    """

    def picture(found: re.Match[str]) -> str:
        path = Path(found[1])
        owner = chapters.get(path.parent.name) if path.suffix == ".png" else None
        known = owner and owner.figures.get(path.stem)
        return raw(known) if known else found[0]

    def link(found: re.Match[str]) -> str:
        path = absolute(folder / unquote(found[2] or found[3]))
        if _chapter_at(path, chapters):
            return f"[{found[1]}](/notebooks/{quote(path.stem)}.md{found[4]}"
        return found[1] if path in held else found[0]

    text = re.sub(r"^!\[.*\]\((\S+)\)$", picture, BOOK_ONLY.sub(r"\1", text), flags=re.MULTILINE)
    return LINK.sub(link, text)


def _findings(chapters: Sequence[Chapter]) -> str:
    runs = [chapter.run for chapter in chapters if chapter.run.saved.get("claims")]
    # Other settings or an edited model say nothing of the paper.
    runs = [run for run in runs if not (run.inputs.changed or (run.is_edited and run.cautions))]
    tally = report.tally([run.saved for run in runs], [run.source.paper for run in runs])
    papers = [chapter for chapter in chapters if is_paper(chapter.run.source)]
    cards = "".join(_card(chapter, chapter.ways("")) for chapter in papers or chapters)
    return f"{f'The claims that the papers print: **{tally}**.' if runs else ''}\n\n{raw(cards)}"


def _card(chapter: Chapter, ways: str) -> str:
    page, document = f"notebooks/{quote(chapter.name)}.html", chapter.document
    live = (p.about["for_pages"]["still"] for p in document.parts if "for_pages" in p.about)
    cover = next(live, "") or next(iter(chapter.figures.values()), "")
    prose = [part for part in document.body if part.role == "text" and not part.is_output]
    pieces = [*document.tagged("changes"), *(document.abstract or prose[:1])]
    if not chapter.run.source.is_ours:  # our abstracts give their own warnings
        pieces += document.tagged("warnings", "cautions")
    abstract = OWN_LINK.sub(lambda link: _from_front(link[1], page), html.joined(pieces))
    return (
        f'<div class="paper"><h3><a href="{page}">{escape(document.name)}</a></h3>'
        f'<div class="about">{abstract}</div><div class="aside">'
        + (f'<a class="cover" href="{page}#explore">{cover}</a>' if cover else "")
        + f'<p class="source">{escape(chapter.run.source.paper.citation)}</p>'
        f'<div class="ways"><a href="{page}">Read</a>{ways}</div></div></div>'
    )


def _from_front(target: str, chapter: str) -> str:
    """A chapter's link to another chapter, to a place in itself, or to a file that it offers."""
    if target.partition("#")[0].endswith(".html"):
        return f'href="notebooks/{target}"'
    return f'href="{chapter}{target if target.startswith("#") else ""}"'
