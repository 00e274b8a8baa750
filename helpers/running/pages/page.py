"""A run as one HTML file, to be sent to a colleague: it needs no network and no script."""

import re
import struct
from base64 import b64decode
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from itertools import groupby
from pathlib import Path
from typing import Any
from urllib.parse import quote
from zlib import crc32

from nbformat import NotebookNode

from helpers.paper.intake import Inputs, shown
from helpers.running.pages.markup import inert, markdown

POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; form-action 'none'"
FOR_A_CLASS = re.compile(r"##\s+(Explore|Exercises)\s*$|###\s+Exercise\b", re.MULTILINE)
PNG = "data:image/png;base64,"
WIDGET = "application/vnd.jupyter.widget-view+json"


def page(
    notebook: NotebookNode,
    name: str,
    inputs: Inputs,
    answer: Sequence[str],
    warnings: Sequence[str],
) -> bytes:
    body = "\n".join(_merged(part for cell in notebook.cells for part in _cell(cell)))
    heading = re.search(r"<h1>(.*?)</h1>", body)
    title = heading[1] if heading else escape(name)
    body = body.replace(heading[0], "", 1) if heading else body
    # A paper's title names its own place, which a run on other counts must not seem to be about.
    own_counts = getattr(inputs.parameters, "cases_file", None)
    subject = f"Run on the counts of {escape(inputs.place)}" if own_counts else ""
    style = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{f"{escape(inputs.place)} · " * bool(own_counts)}{re.sub("<.*?>", "", title)}</title>
<style>{style}</style>
<header>
<p class="subject">{subject}</p>
<h1>{title}</h1>
{_outcome(inputs, answer, warnings)}
</header>
<main>
{body}
</main>
<footer>Written by epipapers from the notebook {escape(name)}.</footer>
</html>
""".encode()


def _outcome(inputs: Inputs, answer: Sequence[str], warnings: Sequence[str]) -> str:
    parts = [f'<p class="role-warning"><b>⚠ Warning.</b> {escape(text)}</p>' for text in warnings]
    if answer:
        points = "".join(f"<li>{escape(point)}</li>" for point in answer)
        parts.append(f'<section class="role-summary"><h2>In short</h2><ul>{points}</ul></section>')
    settings = [
        f"<code>{escape(name)}</code>&nbsp;{escape(shown(used))}"
        for name, (_, used) in inputs.changed.items()
    ]
    said = f"Set for this run: {'; '.join(settings)}." if settings else "Default settings."
    return "\n".join([*parts, f'<p class="settings">{said}</p>'])


def _cell(cell: NotebookNode) -> Iterator[tuple[bool, str]]:
    """Its parts, each with whether it is code."""
    if {"answer", "solution", "remove-cell"} & set(cell.metadata.get("tags", [])):
        return
    if cell.cell_type == "markdown":
        sections = re.split(r"^(?=##\s)", cell.source, flags=re.MULTILINE)
        text = "".join(section for section in sections if not FOR_A_CLASS.match(section))
        for name, data in cell.get("attachments", {}).items():
            for kind, content in data.items():
                text = text.replace(f"attachment:{name}", f"data:{kind};base64,{content}")
        if text.strip():
            yield False, markdown(text)
    elif cell.cell_type == "code" and cell.source.strip() and not _is_explorer(cell):
        yield True, f"<pre>{escape(cell.source.strip())}</pre>"
        yield from ((False, html) for output in cell.outputs if (html := _output(output)))


def _is_explorer(cell: NotebookNode) -> bool:
    """Without ipywidgets an explorer is a picture, which still invites a drag that does nothing."""
    return bool(re.fullmatch(r"\S*explorer.*\.show\(\)", cell.source.strip(), re.DOTALL))


def _merged(parts: Iterable[tuple[bool, str]]) -> Iterator[str]:
    """Code cells with nothing between them share one fold."""
    for is_code, group in groupby(parts, key=lambda part: part[0]):
        html = "\n".join(part[1] for part in group)
        yield f'<details class="code"><summary>Code</summary>{html}</details>' if is_code else html


def _output(output: NotebookNode) -> str:
    if output.output_type == "stream":
        return f"<pre>{escape(output.text)}</pre>"
    data, metadata = output.get("data", {}), output.get("metadata", {})
    if WIDGET in data:
        return ""
    for kind in "image/png", "image/jpeg":
        if kind in data:
            return _figure(
                f"data:{kind};base64,{data[kind].strip()}", {**metadata, **metadata.get(kind, {})}
            )
    if "image/svg+xml" in data:  # as an image it can run nothing
        return _figure(f"data:image/svg+xml,{quote(data['image/svg+xml'])}", {})
    if text := data.get("text/markdown") or data.get("text/latex"):
        return f'<div class="role-{escape(metadata.get("role", "text"))}">{markdown(text)}</div>'
    if "text/html" in data and "<script" not in data["text/html"]:
        return inert(data["text/html"])
    return f"<pre>{escape(data['text/plain'])}</pre>" if "text/plain" in data else ""


def _figure(address: str, metadata: Mapping[str, Any]) -> str:
    width = int(metadata.get("width", 0))
    size = f' style="width: {width}px"' if width else ""
    alt = escape(metadata.get("alt", "A figure"))
    whole = f'<img src="{escape(address)}" alt="{alt}"{size}>'
    return f"<figure>{whole}{_stacked(address, metadata.get('panels', []), alt)}</figure>"


def _stacked(address: str, panels: Sequence[Sequence[float]], alt: str) -> str:
    """The panels one below another, for a phone, with any legend that is under them."""
    if len(panels) < 2 or not address.startswith(PNG):
        return ""
    left, top, right, bottom = zip(*panels, strict=True)
    if max(min(left), min(top), 1 - max(right)) > 0.05:  # something else would be cut off
        return ""
    if max(bottom) < 0.95:
        panels = [*panels, (0, max(bottom), 1, 1)]
    w, h = struct.unpack(">II", b64decode(address.removeprefix(PNG)[:32])[16:])
    name = f"figure-{crc32(address.encode())}"
    image = f'<image id="{name}" href="{escape(address)}" width="{w}" height="{h}"/>'
    again = f'<use href="#{name}"/>'
    views = "".join(
        f'<svg viewBox="{x * w - 3:.0f} {y * h - 3:.0f} {(x1 - x) * w + 6:.0f} '
        f'{(y1 - y) * h + 6:.0f}">{again if i else image}</svg>'
        for i, (x, y, x1, y1) in enumerate(panels)
    )
    return f'<div class="panels" role="img" aria-label="{alt}">{views}</div>'
