"""A notebook's cells as pieces of HTML, from which a run's page, a chapter and a deck are made."""

import re
import struct
from base64 import b64decode
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote
from zlib import crc32

from nbformat import NotebookNode

from helpers.paper.declaration import declarations
from helpers.paper.intake import shown
from helpers.paper.text import about, literal, table
from helpers.running.pages.markup import highlighted, inert, markdown, split_at_headings

STYLE = Path(__file__).with_name("parts.css")
SWITCH = '<label class="switch"><input type="checkbox" id="show-code"> Show the code</label>'
PNG = "data:image/png;base64,"
WIDGET = "application/vnd.jupyter.widget-view+json"
MARGIN = 5  # pixels kept around a panel, which is less than the gap between two


class Part(NamedTuple):
    """`role` is "heading", "text", "code", "figure", "wide figure", or an output's own role."""

    role: str
    html: str
    source: str = ""  # a heading's Markdown


def tags(cell: NotebookNode) -> set[str]:
    return set(cell.metadata.get("tags", []))


def parts(cell: NotebookNode, *, mathjax: bool = False) -> list[Part]:
    """Mathematics is MathML, which needs no script, or with `mathjax` is left to that library."""
    if tags(cell) & {"answer", "notebook-only", "remove-cell"} or not cell.source.strip():
        return []
    if cell.cell_type == "markdown":
        return [
            Part("heading", html, text) if is_heading else Part("text", html)
            for is_heading, text in split_at_headings(_with_attachments(cell))
            if (html := markdown(text, mathjax=mathjax).strip())
        ]
    if cell.cell_type != "code":
        return []
    outputs = (_output(output, mathjax) for output in cell.outputs)
    return [_code(cell), *(part for part in outputs if part.html)]


def parameters(cell: NotebookNode, values: Mapping[str, Any]) -> Part:
    """A parameters cell as a table, without those that are not set."""
    rows = [
        [f"`{name}`", literal(_rounded(value)), literal(declared.comment)]
        for name, declared in declarations(cell.source).items()
        if (value := values.get(name)) is not None and name != "output_dir"
    ]
    return Part("text", markdown(table(["Parameter", "Value", "Meaning"], rows)) if rows else "")


def with_captions(pieces: Iterable[Part]) -> list[Part]:
    """Each caption goes inside its figure, so that no page break parts them."""
    joined: list[Part] = []
    for part in pieces:
        if part.role == "caption" and joined and joined[-1].role.endswith("figure"):
            caption = f"<figcaption>{part.html}</figcaption></figure>"
            joined[-1] = joined[-1]._replace(html=joined[-1].html.replace("</figure>", caption))
        else:
            joined.append(part)
    return joined


def _rounded(value: Any) -> str:
    return about(value, 4) if isinstance(value, float) and value % 1 else shown(value)


def _with_attachments(cell: NotebookNode) -> str:
    text = cell.source
    for name, data in cell.get("attachments", {}).items():
        for kind, content in data.items():
            text = text.replace(f"attachment:{name}", f"data:{kind};base64,{content}")
    return text


def _code(cell: NotebookNode) -> Part:
    code = f"<pre>{highlighted(cell.source.strip())}</pre>"
    if "model" not in tags(cell):
        return Part("code", f'<div class="code">{code}</div>')
    # The prose speaks of this cell, so its place is marked while the code is hidden.
    mark = '<label class="model-mark" for="show-code">Show the model\'s code</label>'
    return Part("code", f'{mark}<div class="code model">{code}</div>')


def _output(output: NotebookNode, mathjax: bool) -> Part:
    data = output.get("data", {})
    try:
        if rich := _rich(data, output.get("metadata", {}), mathjax):
            return rich
    except Exception:  # a user's cell can display anything, which must not cost them the run
        pass
    plain = str(output.get("text") or data.get("text/plain") or "")
    return Part("text", f"<pre>{escape(plain)}</pre>" if plain else "")


def _rich(data: Mapping[str, Any], metadata: Mapping[str, Any], mathjax: bool) -> Part | None:
    role = str(metadata.get("role", "text"))
    if WIDGET in data or role == "explorer":
        return Part(role, "")
    for kind in "image/png", "image/jpeg", "image/gif":
        if kind in data:
            address = f"data:{kind};base64,{data[kind].strip()}"
            return _figure(address, {**metadata, **metadata.get(kind, {})})
    if "image/svg+xml" in data:  # as an image it can run nothing
        return _figure(f"data:image/svg+xml,{quote(data['image/svg+xml'])}", {})
    if text := data.get("text/markdown") or data.get("text/latex"):
        html = markdown(text, mathjax=mathjax)
        return Part(role, f'<div class="role-{escape(role)}">{html}</div>')
    if "text/html" in data and "<script" not in data["text/html"]:
        return Part("text", inert(data["text/html"]))
    return None


def _figure(address: str, metadata: Mapping[str, Any]) -> Part:
    width = re.fullmatch(r"([\d.]+)(%|px|em)?", str(metadata.get("width")))
    size = f' style="width: {width[1]}{width[2] or "px"}"' if width else ""
    alt = escape(str(metadata.get("alt") or "A figure"))
    html, wide = f'<img class="dark-light" src="{escape(address)}" alt="{alt}"{size}>', False
    if address.startswith(PNG):
        pixels = struct.unpack(">II", b64decode(address.removeprefix(PNG)[:32])[16:])
        wide = pixels[0] > 2 * pixels[1]
        if len(panels := metadata.get("panels", [])) > 1:
            stacked = "".join(_views(address, panels, *pixels))
            html += f'<div class="panels" role="img" aria-label="{alt}">{stacked}</div>'
    figure = f'<figure class="{"broad" * wide}"><div class="picture">{html}</div></figure>'
    return Part("wide figure" if wide else "figure", figure)


def _views(address: str, panels: Sequence[Sequence[float]], w: int, h: int) -> Iterator[str]:
    """Each panel as a window on the one image, for a phone to show one below another."""
    name = f"figure-{crc32(address.encode())}"
    content = f'<image id="{name}" href="{escape(address)}" width="{w}" height="{h}"/>'
    for left, top, right, bottom in panels:
        x, y = left * w - MARGIN, top * h - MARGIN
        across, down = (right - left) * w + 2 * MARGIN, (bottom - top) * h + 2 * MARGIN
        box = f"{x:.0f} {y:.0f} {across:.0f} {down:.0f}"
        yield f'<svg viewBox="{box}" width="{0.7 * across:.0f}">{content}</svg>'
        content = f'<use href="#{name}"/>'
