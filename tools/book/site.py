"""Build the book with Sphinx, from the committed notebooks, the report and the docs.

Its folder holds the decks and the PDFs too, and the JupyterLite site if that is built beside it.
"""

import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

from sphinx.cmd.build import build_main

from helpers.locations import NOTEBOOKS, paper_names
from helpers.running import copies
from tools.book import pdf, site_lite, slides
from tools.book.chapter import chapter
from tools.book.front import front
from tools.book.vendor import MATHJAX, SHARED, STATIC

ROOT = NOTEBOOKS.parent
API = "\n## Reference\n\n```{eval-rst}\n.. automodule:: helpers\n   :members:\n```\n"


def build(out: Path) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        pages, html = Path(scratch, "pages"), Path(scratch, "html")
        _write(pages, _sources())
        options = ["-W", "-q", "-b", "html", "-d", f"{scratch}/doctrees"]
        if status := build_main([*options, str(pages), str(html)]):
            return status
        shutil.copytree(html, out, dirs_exist_ok=True)
    for name, handout in copies.handouts().items():
        whole = (NOTEBOOKS / name).read_bytes()
        _write(out / "downloads", {name: whole, f"student/{name}": handout})
    slides.build(out / "slides")
    if pdf.CHROMIUM:
        pdf.build(out / "pdf")
    else:
        print("There is no Chromium on PATH, so the book has no PDFs")
    site_lite.join(out, out.resolve().with_name("lite"))
    print(f"Open {out / 'index.html'}")
    return 0


def contents() -> dict[str, list[str]]:
    """The pages, by part. The manual has all of docs/, in the order of the README's links."""
    linked = re.findall(r"docs/[\w-]+", _readme())
    found = sorted(f"docs/{path.stem}" for path in ROOT.glob("docs/*.md"))
    manual = dict.fromkeys(page for page in linked + found if page in found)
    return {
        "The papers": [f"notebooks/{name}" for name in paper_names()],
        "The evidence": ["outputs/README", "data/README"],
        "The manual": ["README", *manual],
    }


def _sources() -> dict[str, bytes]:
    """The pages keep the repository's layout, so that links between them work in both."""
    files = {"conf.py": Path(__file__).with_name("conf.py").read_bytes()}
    index = front(_readme())
    for part, pages in contents().items():
        entries = "\n".join("Getting started <README>" if p == "README" else p for p in pages)
        index += f"\n```{{toctree}}\n:hidden:\n:caption: {part}\n\n{entries}\n```\n"
        for page in pages:
            folder, _, name = page.rpartition("/")
            if folder == "notebooks":
                files[f"{page}.md"] = chapter(name).encode()
            else:
                files |= _with_attachments(f"{page}.md")
    files["index.md"] = index.encode()
    files["docs/python.md"] += API.encode()
    for path in MATHJAX, *SHARED, STATIC / "book.css", STATIC / "book.js":
        files[f"static/{path.name}"] = path.read_bytes()
    return files


def _with_attachments(page: str) -> dict[str, bytes]:
    """A page, and the pictures and files that it links to. Sphinx reports any that is missing."""
    text = (ROOT / page).read_text(encoding="utf-8")
    for name in paper_names():  # a link to a paper's notebook leads to its chapter
        text = re.sub(rf"(\]\([./]*notebooks/{name})\.ipynb", r"\1.md", text)
    links = re.findall(r"\]\(([^)#:]+)[)#]", text) + re.findall(r'<img src="([^":]+)"', text)
    targets = {os.path.normpath(Path(page).parent / link) for link in links}
    attached = [t for t in targets if not t.endswith(".md") and (ROOT / t).is_file()]
    return {page: text.encode()} | {name: (ROOT / name).read_bytes() for name in attached}


def _readme() -> str:
    return (ROOT / "README.md").read_text(encoding="utf-8")


def _write(folder: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


if __name__ == "__main__":
    sys.exit(build(Path(sys.argv[1])))
