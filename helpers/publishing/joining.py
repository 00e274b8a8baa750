"""Link a book to the JupyterLite site in its folder `lite`, whichever of the two is built first.

The book holds its links as comments until then, so that none is ever dead.
"""

import re
from pathlib import Path
from urllib.parse import quote, unquote

from helpers.publishing.writing import recorded, update

BOOK_RECORD = ".epipapers-book"
DORMANT = re.compile(r"<!--lite (\S+) (.*?)-->")


def link(name: str) -> str:
    """From a chapter to its notebook."""
    file = quote(name).replace("--", "%2D%2D")
    url = f"../lite/lab/index.html?path={file}.ipynb"
    return f'<!--lite {file} <a class="lite" href="{url}">Run it in your browser</a>-->'


def join(book: Path) -> None:
    def awake(found: re.Match[str]) -> str:
        is_there = (book / "lite/files" / f"{unquote(found[1])}.ipynb").is_file()
        return found[2] if is_there else found[0]

    names = (name for name in recorded(book, BOOK_RECORD) if name.endswith(".html"))
    pages = {name: (book / name).read_bytes().decode() for name in names if (book / name).is_file()}
    changed = {
        n: new.encode() for n, old in pages.items() if (new := DORMANT.sub(awake, old)) != old
    }
    if changed:
        update(book, changed, BOOK_RECORD)
        print(f"The book in {book} now links to its JupyterLite site")
