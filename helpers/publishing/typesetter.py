"""Sphinx, in a process that does its imports while the book's sources are being written."""

import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

from helpers.errors import RunError
from helpers.publishing import vendor
from helpers.storage.trees import Tree, tree, write
from helpers.terminal import remark

Typeset = Callable[[Tree, str], Tree]
# Sphinx keeps nearly all that it makes, so collecting garbage would only cost time.
SCRIPT = """import gc, sys
gc.disable()
import helpers.publishing.conf, myst_parser.parsers.sphinx_, sphinx.cmd.build, sphinx_book_theme
input()
status = sphinx.cmd.build.main(["-qN", "-d", "doctrees", "pages", "html"])
gc.freeze()
sys.exit(status)"""


@contextmanager
def started_sphinx(scratch: Path) -> Iterator[Typeset]:
    """Gives a function from a book's sources and its title to its files."""
    command, pipe = [sys.executable, "-P", "-c", SCRIPT], subprocess.PIPE
    options: dict[str, Any] = {"cwd": scratch, "encoding": "utf-8", "errors": "replace"}
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, **options) as sphinx:
        try:
            yield partial(_typeset, sphinx, scratch)
        finally:
            sphinx.kill()


def _typeset(sphinx: subprocess.Popen[str], scratch: Path, sources: Tree, title: str) -> Tree:
    name = ascii(escape(title, quote=False))  # which the theme puts into HTML as it stands
    settings = f"from helpers.publishing.conf import *\nproject = html_title = {name}\n"
    write(scratch / "pages", {**sources, "conf.py": settings.encode(), **vendor.static("book")})
    _, said = sphinx.communicate("\n")
    said = said.replace(str((scratch / "pages").resolve()), "").replace("WARNING: ", "")
    if sphinx.returncode:
        raise RunError(f"Sphinx could not build the book:\n{said}")
    remark("warning", (line.lstrip("/\\") for line in said.splitlines()))
    return tree(scratch / "html")
