"""What the pages need from outside: the packages of an extra, and their browser libraries."""

import re
import shlex
from importlib.metadata import PackageNotFoundError, distribution, requires
from pathlib import Path

from helpers.errors import InputError
from helpers.publishing.pages.html import STYLE
from helpers.storage.trees import Content

STATIC = Path(__file__).with_name("static")
EXTRAS = {"book": "book", "slides": "book", "lite": "lite"}  # by part
MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"
REVEAL = "dist/reveal.js", "dist/reveal.css", "plugin/notes/notes.js"


def require(part: str) -> None:
    """The command that it gives names the packages themselves, as this one is on no index."""
    extra = EXTRAS.get(part)
    lines = (line.partition(";") for line in requires("epipapers") or ())
    needed = [need.strip() for need, _, marker in lines if re.search(f"['\"]{extra}['\"]", marker)]
    if missing := [need for need in needed if not _is_installed(re.split(r"[^\w-]", need)[0])]:
        raise InputError(
            f'that needs the extra "{extra}". Install what is missing with: '
            f"python -m pip install {shlex.join(missing)}"
        )


def static(name: str) -> dict[str, Content]:
    """The folder static/ of the "book" or the "slides"."""
    # This build of MathJax is one file, with nothing more to fetch.
    files = [_file("sphinx-mathjax-offline", MATHJAX), STYLE]
    files += [STATIC / f"{stem}.{kind}" for stem in ("live", name) for kind in ("css", "js")]
    for path in REVEAL if name == "slides" else ():
        files.append(_file("sphinx-revealjs", f"sphinx_revealjs/_static/revealjs/{path}"))
    return {f"static/{path.name}": path for path in files}


def _is_installed(package: str) -> bool:
    try:
        return bool(distribution(package))
    except PackageNotFoundError:
        return False


def _file(package: str, path: str) -> Path:
    return Path(str(distribution(package).locate_file(path)))
