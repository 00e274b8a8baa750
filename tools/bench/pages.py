"""Measure the live figures of a built book in Chromium: python -m tools.bench.pages outputs/site"""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from helpers.locations import paper_names
from helpers.text import table
from tools.bench.measures import median_and_slowest

DELAYS = Path(__file__).with_name("delays.js").read_text(encoding="utf-8")


def delay(page: Page, path: Path) -> str:
    page.goto(path.resolve().as_uri())
    page.evaluate("MathJax.startup.promise.then(() => {})")
    page.evaluate(
        "window.Reveal?.slide(Reveal.getSlides().findIndex(s => s.querySelector('.live')))"
    )
    page.locator(".live").scroll_into_view_if_needed()
    return median_and_slowest(page.locator(".live").evaluate(DELAYS))


if __name__ == "__main__":
    print(table(["Live figure", "In the book", "In the deck", "Size"], []))
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for name in paper_names():
            paths = (Path(sys.argv[1], part, f"{name}.html") for part in ("notebooks", "slides"))
            delays = " | ".join(delay(page, path) for path in paths)
            size = page.locator(".live").evaluate("e => new Blob([e.outerHTML]).size")
            print(f"| `{name}` | {delays} | {size / 1e6:.2f} MB |", flush=True)
