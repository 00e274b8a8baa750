"""A notebook as a chapter of the book."""

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from tools.book import pictures, site_lite
from tools.book.executed import executed


def links(name: str, root: str) -> str:
    """The other ways to take a paper, from a page whose way to the top of the book is `root`."""
    return (
        f'<a href="{root}slides/{name}.html">Slides</a>'
        f'<a href="{root}downloads/{name}.ipynb" download>Notebook</a>'
        f'<a href="{root}downloads/student/{name}.ipynb" download>Without solutions</a>'
        + site_lite.link(name, root)
    )


def chapter(name: str) -> dict[str, bytes]:
    """The files for Sphinx: the notebook, and its pictures."""
    notebook, files = executed(name), {}
    title, *cells = (c for c in notebook.cells if "answer" not in c.metadata.get("tags", []))
    for cell in cells:
        tags = cell.metadata.get("tags", [])
        if "solution" in tags:
            cell.source = _solution(cell)
        elif cell.cell_type == "code" and "hide-input" not in tags:
            cell.metadata.tags = [*tags, "hide-input", "open"]  # book.js unfolds these
        for output in cell.get("outputs", []):
            metadata = output.get("metadata", {})
            if figure := metadata.get("figure"):
                path = f"static/figures/{name}/{figure}.png"
                files[path] = pictures.png(output)
                output.data = {"text/html": pictures.html(output, f"../_{path}")}
            elif "role" in metadata and (text := output.data.get("text/markdown")):
                output.data["text/markdown"] = _boxed(f"role-{metadata.role}", text)
    ways = new_markdown_cell(f'<div class="ways">{links(name, "../")}</div>')
    notebook.cells = [title, ways, *cells]
    return files | {f"notebooks/{name}.ipynb": nbformat.writes(notebook).encode()}


def _solution(cell: NotebookNode) -> str:
    """Its fold, with what its code displays put at the end."""
    inside = cell.source.rpartition("</details>")[0]
    shown = _boxed("shown", "\n\n".join(cell.metadata.shown)) if cell.metadata.shown else ""
    return inside.replace("<details>", '<details class="solution">', 1) + f"\n{shown}\n\n</details>"


def _boxed(kind: str, text: str) -> str:
    return f"````{{container}} {kind}\n{text}\n````"
