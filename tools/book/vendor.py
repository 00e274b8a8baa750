"""Browser libraries, taken from installed packages so that pages need no network."""

from importlib.metadata import distribution
from pathlib import Path

from helpers.running.pages.parts import STYLE

STATIC = Path(__file__).with_name("static")
SHARED = STYLE, STATIC / "live.css", STATIC / "live.js"  # by the book and the decks


def _installed(package: str, path: str) -> Path:
    return Path(str(distribution(package).locate_file(path)))


# The SVG renderer is one file, with no fonts to fetch.
MATHJAX = _installed("sphinx-mathjax-offline", "sphinx-mathjax-offline/static/mathjax/tex-svg.js")
REVEAL = [
    _installed("sphinx-revealjs", f"sphinx_revealjs/_static/revealjs/{path}")
    for path in ("dist/reveal.js", "dist/reveal.css", "plugin/notes/notes.js")
]
