"""A notebook's cells as parts, each with a role. An output takes the form that JupyterLab shows."""

import re
import struct
from base64 import b64decode, b64encode
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby
from json import dumps
from typing import Any

from nbformat import NotebookNode

from helpers.publishing.pages.pandoc import Nodes, listing, plain
from helpers.publishing.withholding import tags

PLACE = "place"  # of a cell in its author's notebook, counted from 1
WIDGET = "application/vnd.jupyter.widget-view+json"
PICTURES = "image/svg+xml", "image/png", "image/jpeg", "image/gif", "image/webp"
UNSHOWN = {"answer", "notebook-only"}  # the tags that keep a cell off the pages
TERMINAL_CODE = re.compile(r"\x1b\[[\d;?]*[A-Za-z]")  # such as a colour
LIVE_HTML = re.compile(r"<(script|iframe|video|audio|object|embed|canvas|svg|math|input)\b", re.I)


@dataclass(eq=False)
class Part:
    """Its `role` is "heading", "text", "code", "figure", "live", or an output's own role."""

    role: str
    cell: NotebookNode
    source: str = ""  # Markdown, or HTML, that is yet to be read into `blocks`
    is_html: bool = False
    blocks: Nodes = field(default_factory=list)
    about: dict[str, Any] = field(default_factory=dict)  # an output's metadata, and its picture
    is_output: bool = False
    lost: str = ""  # what JupyterLab would show of it, and the pages cannot
    html: str = ""  # once it is written

    @property
    def tags(self) -> set[str]:
        return tags(self.cell)

    @property
    def level(self) -> int:
        """Of a heading. Any other part has 0."""
        return self.blocks[0]["c"][0] if self.role == "heading" else 0

    @property
    def words(self) -> str:
        return plain(self.blocks)

    @property
    def is_wide(self) -> bool:
        """Whether it is a picture of more than twice the width of its height."""
        if self.about.get("kind") != "image/png":
            return False
        width, height = struct.unpack(">II", self.about["picture"][16:24].ljust(8))
        return bool(width > 2 * height)


def parts(cell: NotebookNode) -> Iterator[Part]:
    if tags(cell) & UNSHOWN:
        return
    if cell.cell_type == "markdown":
        is_solution = "solution" in tags(cell)  # which each kind of page folds in its own way
        unfolded = re.sub(r"(?s)\A\s*<details.*?</summary>|</details>\s*\Z", "", cell.source)
        yield Part("text", cell, unfolded if is_solution else cell.source, lost=_live(cell.source))
    elif source := cell.source.strip():
        role, language = ("code", "python") if cell.cell_type == "code" else ("text", "")
        yield Part(role, cell, blocks=[listing(source, language)])
    for stream, outputs in groupby(cell.get("outputs", []), lambda output: output.get("name")):
        shown = [_printed(cell, "".join(output.text for output in outputs))] if stream else []
        for part in shown or (_output(cell, output) for output in outputs):
            yield replace(part, is_output=True)


def _output(cell: NotebookNode, output: NotebookNode) -> Part:
    if output.output_type == "error":
        return _printed(cell, "\n".join(output.traceback))
    data, about = output.data, dict(output.metadata)
    role, html = str(about.get("role", "text")), data.get("text/html", "")
    if role == "explorer":
        return Part("live", cell, about=about)
    if html and not _live(html):
        styled = re.search(r"<style(?! scoped)[^>]*>\s*[^<\s]", html)
        return Part(role, cell, html, True, lost="its style sheet" if styled else "")
    if text := data.get("text/markdown") or data.get("text/latex"):
        return Part(role, cell, text, about=about, lost=_live(text))
    for kind in filter(data.get, PICTURES):
        try:
            picture = data[kind].encode() if "svg" in kind else b64decode(data[kind])
        except ValueError:
            return Part(role, cell, lost="a damaged picture")
        about |= about.get(kind, {}) | {"kind": kind, "picture": picture}
        return Part("figure", cell, about=about)
    if "application/json" in data:
        return _printed(cell, dumps(data["application/json"], indent=1, ensure_ascii=False))
    if others := [kind for kind in data if kind != "text/plain"]:
        what = "a widget" if WIDGET in data else _live(html) or f"an output of type {others[0]}"
        return Part(role, cell, html, True, lost=what)
    return _printed(cell, data.get("text/plain", ""))


def _live(html: str) -> str:
    found = LIVE_HTML.search(re.sub(r"(?s)(`+).*?\1", "", html))
    return f"an element <{found[1]}>" if found else ""


def _printed(cell: NotebookNode, text: str) -> Part:
    """As a terminal shows it, where a line of progress is written over its earlier states."""
    lines = []
    for line in TERMINAL_CODE.sub("", text).split("\n"):
        shown = ""
        for state in line.split("\r"):
            while "\b" in state:
                state = re.sub("[^\b]?\b", "", state, count=1)
            shown = state + shown[len(state) :]
        lines.append(shown)
    printed = "\n".join(lines).strip("\n")
    return Part("text", cell, blocks=[listing(printed)] if printed.strip() else [])


def address(kind: str, picture: bytes) -> str:
    return f"data:{kind};base64,{b64encode(picture).decode()}"


def attachments(cell: NotebookNode) -> dict[str, str]:
    """The address of each picture that was pasted into the cell, by the name that it has there."""
    found = {}
    for name, forms in cell.get("attachments", {}).items():
        for kind, content in forms.items():
            text = "".join(content)
            picture = text.encode() if text.lstrip().startswith("<") else b64decode(text)
            found[f"attachment:{name}"] = address(kind, picture)
    return found
