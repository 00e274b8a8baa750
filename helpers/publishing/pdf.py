"""A run as an article: its page, printed by Chromium."""

import shutil
import subprocess
import tempfile
from base64 import b64encode
from pathlib import Path

import matplotlib

from helpers.publishing import vendor
from helpers.publishing.runs import Run
from helpers.running.executing.companions import at_home
from helpers.running.executing.execute import RunError
from helpers.running.pages.page import page

# The sandbox will not start as root, and the page's policy lets no script run.
OPTIONS = """--headless --no-sandbox --disable-gpu --no-pdf-header-footer
    --generate-pdf-document-outline --no-first-run --disable-extensions --disable-component-update
    --disable-background-networking --disable-features=InitialWebUI,WebUIOmniboxPopup"""
FACES = {
    "": (400, "normal"),
    "Italic": (400, "italic"),
    "Bol": (700, "normal"),
    "BolIta": (700, "italic"),
}


def article(run: Run) -> bytes:
    """The page, with each figure as its SVG, which stays sharp on paper."""
    warnings = run.record.get("warnings", [])
    with at_home(run.source, beside=True):
        html = page(run.notebook, run.source.paper, run.inputs, run.summary, warnings).decode()
    for name, png in run.files.items():
        if name.endswith(".png") and (svg := run.files.get(f"{name[:-4]}.svg")):
            html = html.replace(
                f"image/png;base64,{_text(png)}", f"image/svg+xml;base64,{_text(svg)}"
            )
    return html.replace("</style>", f"{_fonts()}</style>", 1).encode()


def printed(html: bytes) -> bytes:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        source, target = Path(scratch, "page.html"), Path(scratch, "page.pdf")
        source.write_bytes(html)
        places = f"--user-data-dir={scratch}", f"--print-to-pdf={target}", source.as_uri()
        browser = str(vendor.chromium())
        # It takes the time that the notebooks and Sphinx leave idle.
        command = [*filter(None, [shutil.which("nice")]), browser, *OPTIONS.split(), *places]
        try:
            said = subprocess.run(
                command, capture_output=True, errors="replace", timeout=300
            ).stderr
        except subprocess.TimeoutExpired:
            said = "It took over five minutes."
        if not target.is_file():
            raise RunError(f"{browser} did not print a page:\n{said}")
        return target.read_bytes()


def _fonts() -> str:
    """Matplotlib's copy of STIX, so that the text is set alike on every machine."""
    folder = Path(matplotlib.get_data_path(), "fonts/ttf")
    return "".join(
        f"@font-face {{ font-family: STIX; font-weight: {weight}; font-style: {style}; src: url("
        f"data:font/ttf;base64,{_text((folder / f'STIXGeneral{face}.ttf').read_bytes())}); }}"
        for face, (weight, style) in FACES.items()
    )


def _text(content: bytes) -> str:
    return b64encode(content).decode()
