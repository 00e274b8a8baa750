"""Print each paper as an article: the page of its committed run, through Chromium."""

import shutil
import subprocess
import sys
import tempfile
from base64 import b64encode
from pathlib import Path

import matplotlib
import nbformat

from helpers.locations import NOTEBOOKS, paper_names
from helpers.paper.document import document
from helpers.paper.intake import checked_inputs
from helpers.running.pages.page import page

BROWSERS = "chromium", "chromium-browser", "google-chrome"
CHROMIUM = next(filter(None, map(shutil.which, BROWSERS)), None)
# The sandbox will not start as root, and the page is our own and has no script.
OPTIONS = """--headless --no-sandbox --disable-gpu --no-pdf-header-footer
    --generate-pdf-document-outline"""
FACES = {
    "": (400, "normal"),
    "Italic": (400, "italic"),
    "Bol": (700, "normal"),
    "BolIta": (700, "italic"),
}


def build(out: Path) -> None:
    if not CHROMIUM:
        sys.exit(
            f"make pdf needs one of {', '.join(BROWSERS)} on PATH. Without it, print the page "
            "that `epipapers run NAME` writes from your own browser"
        )
    out.mkdir(parents=True, exist_ok=True)
    for name in paper_names():
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            source, printed = Path(scratch, "page.html"), Path(scratch, "page.pdf")
            source.write_bytes(article(name))
            places = f"--user-data-dir={scratch}", f"--print-to-pdf={printed}", source.as_uri()
            command = [CHROMIUM, *OPTIONS.split(), *places]
            done = subprocess.run(command, capture_output=True, text=True, timeout=300)
            if not printed.is_file():
                sys.exit(f"{CHROMIUM} did not print {name}:\n{done.stderr}")
            shutil.copyfile(printed, out / f"{name}.pdf")
        print(f"{out / name}.pdf", flush=True)


def article(name: str) -> bytes:
    """The page, with each figure as the SVG of outputs/, which stays sharp on paper."""
    notebook, paper = nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4), document(name)
    html = page(notebook, paper, checked_inputs(paper, {}), [], []).decode()
    for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
        if figure := output.metadata.get("figure"):
            svg = _base64(NOTEBOOKS.parent / "outputs" / name / f"{figure}.svg")
            png = f"image/png;base64,{output.data['image/png'].strip()}"
            html = html.replace(png, f"image/svg+xml;base64,{svg}")
    return html.replace("</style>", f"{_fonts()}</style>", 1).encode()


def _fonts() -> str:
    """Matplotlib's copy of STIX, so that the text is set alike on every machine."""
    folder = Path(matplotlib.get_data_path(), "fonts/ttf")
    return "".join(
        f"@font-face {{ font-family: STIX; font-weight: {weight}; font-style: {style}; src: url("
        f"data:font/ttf;base64,{_base64(folder / f'STIXGeneral{face}.ttf')}); }}"
        for face, (weight, style) in FACES.items()
    )


def _base64(path: Path) -> str:
    return b64encode(path.read_bytes()).decode()


if __name__ == "__main__":
    build(Path(sys.argv[1]))
