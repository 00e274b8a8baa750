"""A published part put in its folder, and a book joined to the JupyterLite site in its `lite`.

The book holds its links to that site as comments until both are built, so that none is ever dead.
"""

import re
from pathlib import Path
from urllib.parse import quote, unquote

from helpers.storage import ledger
from helpers.storage.trees import Content, Tree, content_of, digest
from helpers.storage.writer import EARLIER, named, write_folder
from helpers.terminal import remark

DORMANT = re.compile(r"<!--lite (\S+) (.*?)-->")


def install(part: str, files: Tree, out: Path, *, overwrite: bool = False) -> None:
    """A file that was edited stays until what it started from changes."""
    files = _awake(files, out) if part == "book" else files
    before = ledger.read(out, part)
    unchanged = (n for n in files if n in before.files and digest(files[n]) == before.files[n])
    kept = [] if overwrite else list(filter(before.is_edited, unchanged))
    moved = write_folder(out, files, part, keep=kept, overwrite=overwrite, earlier=_earlier(out))
    remark("note", [f"Kept {out / name}, as it was edited." for name in kept] + moved)
    if gone := [name for name in before.files if name not in files and "_images/" not in name]:
        remark("note", [f"No longer published, and so removed from {out}: {named(gone)}."])
    if part == "lite" and out.name == "lite":
        _join(out.parent)


def link_to_lite(name: str) -> str:
    """From a chapter to its notebook."""
    file = quote(name).replace("--", "%2D%2D")
    url = f"../lite/lab/index.html?path={file}.ipynb"
    return f'<!--lite {file} <a class="lite" href="{url}">Run it in your browser</a>-->'


def _earlier(out: Path) -> Path:
    """Outside the folder, and outside any book that holds it, so that it is not served too."""
    site = out.resolve()
    if ledger.path_of(site.parent, "book").exists():
        return site.parent.parent / EARLIER / f"{site.parent.name}-{site.name}"
    return site.parent / EARLIER / site.name


def _awake(files: Tree, book: Path) -> dict[str, Content]:
    def link(found: re.Match[str]) -> str:
        is_there = (book / "lite/files" / f"{unquote(found[1])}.ipynb").is_file()
        return found[2] if is_there else found[0]

    def awake(page: Content) -> Content:
        text = content_of(page).decode(errors="surrogateescape")
        return DORMANT.sub(link, text).encode(errors="surrogateescape")

    return {name: awake(file) if name.endswith(".html") else file for name, file in files.items()}


def _join(book: Path) -> None:
    written = ledger.read(book, "book")
    intact = (name for name in written.files if name.endswith(".html") and written.is_intact(name))
    pages = {name: (book / name).read_bytes() for name in intact}
    if changed := {name: page for name, page in _awake(pages, book).items() if page != pages[name]}:
        write_folder(book, changed, "book", keep=written.files.keys() - changed.keys())
        print(f"The book in {book} now links to its JupyterLite site")
