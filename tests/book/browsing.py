"""What the tests of the pages need in order to serve them, open them and read them."""

import io
import re
import threading
from base64 import b64decode
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
from matplotlib.image import imread

from helpers.locations import NOTEBOOKS
from tools.book.live_figure import HEIGHT, WIDTH

AXE = NOTEBOOKS.parent / ".node_cache/node_modules/axe-core/axe.min.js"
PHONE = {"width": 390, "height": 800}
# For each figure on show: its image, the windows on it, and whether any box around it cuts it.
FIGURES = """figures => figures.map(figure => {
    const shown = [...figure.querySelectorAll("img, svg")].filter(e => e.checkVisibility());
    const cut = shown.some(e => {
        const box = e.getBoundingClientRect();
        let left = 0, right = innerWidth;
        for (let outer = e.parentElement; outer; outer = outer.parentElement) {
            if (getComputedStyle(outer).overflowX === "visible") continue;
            left = Math.max(left, outer.getBoundingClientRect().left);
            right = Math.min(right, outer.getBoundingClientRect().right);
        }
        return box.left < left - 0.5 || box.right > right + 0.5;
    });
    const {src, alt} = figure.querySelector("img");
    return {src, alt, cut, windows: shown.map(e => e.getAttribute("viewBox"))};
})"""


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def served(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@contextmanager
def watched(context, *allowed):
    """A function that opens a page. Any error or outside request fails the test."""
    problems = []

    def refuse(route):
        problems.append(route.request.url)
        route.abort()

    context.route(lambda url: not url.startswith(allowed), refuse)
    listeners = {
        "console": lambda line: line.type == "error" and problems.append(line.text),
        "weberror": lambda error: problems.append(error.error),
        "response": lambda reply: reply.status >= 400 and problems.append(reply.url),
    }
    for listener in listeners.items():
        context.on(*listener)
    page = context.pages[0]  # a new one for each test would cost more than the test
    page.set_viewport_size({"width": 1280, "height": 720})

    def visit(url):
        page.goto(url)
        page.evaluate("window.MathJax?.startup?.promise.then(() => {})")
        assert page.evaluate("[...document.images].every(i => i.naturalWidth && i.alt)")
        assert page.locator("[data-mjx-error], [data-mml-node=mtext][fill=red]").count() == 0
        return page

    yield visit
    for popup in context.pages[1:]:
        popup.close()
    page.goto("about:blank")
    context.unroute_all()
    for listener in listeners.items():
        context.remove_listener(*listener)
    assert problems == []


def assert_typeset(page, selector):
    assert page.locator("mjx-container svg").count() > 0
    text = page.locator(selector).evaluate(
        """e => {
            e = e.cloneNode(true);
            e.querySelectorAll("pre, code, script, mjx-container").forEach(code => code.remove());
            return e.textContent;
        }"""
    )
    assert [raw for raw in ("$", "\\(", "\\[", "\\frac", "**", "| :--", "```") if raw in text] == []


def assert_no_figure_is_cropped(page):
    """On a phone: nothing cuts a figure's box, and its panels between them show all its ink."""
    page.set_viewport_size(PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    figures = page.locator(".picture").evaluate_all(FIGURES)
    assert figures
    for figure in figures:
        assert figure["windows"] and not figure["cut"], figure["alt"]
        if figure["windows"] != [None]:
            image = imread(io.BytesIO(b64decode(figure["src"].partition(",")[2])))
            ink = image[..., :3].min(axis=2) < 0.9
            for x, y, across, down in (map(int, box.split()) for box in figure["windows"]):
                ink[max(y, 0) : y + down, max(x, 0) : x + across] = False
            assert not ink.any(), figure["alt"]


def serious_faults(page):
    """What axe-core holds to be serious or critical for a reader with a disability."""
    if not AXE.is_file():
        pytest.skip("axe-core is missing; make test installs it if there is an npm on PATH")
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE.read_text(encoding="utf-8") + ";0")
    # The glyphs of formulas are hidden from screen readers, and would take most of the time.
    glyphs = page.locator("mjx-container > svg[aria-hidden=true]")
    glyphs.evaluate_all("all => all.forEach(svg => svg.replaceChildren())")
    found = page.evaluate("axe.run({resultTypes: ['violations']}).then(r => r.violations)")
    return [
        (fault["id"], node["html"][:150], node["failureSummary"])
        for fault in found
        for node in fault["nodes"]
        if fault["impact"] in ("serious", "critical")
    ]


def drawing(page):
    """The sliders' values as the page shows them, its title and its lines."""
    return page.locator(".live").evaluate(
        """e => [
            [...e.querySelectorAll(".live-value")].map(value => value.textContent),
            e.querySelector(".live-title").textContent,
            [...e.querySelectorAll(".live-axes g")].map(line => line.lastChild.getAttribute("d")),
        ]"""
    )


def assert_drawn(explorer, values, title, paths):
    """A stored frame against the one that the explorer computes for these values alone."""
    expected, series = explorer.frame(*values)
    assert title == expected
    for path, (x, *heights) in zip(paths, series, strict=True):
        corners = np.array(re.findall(r"[ML](-?\d+) (-?\d+)", path), float).reshape(-1, 2)
        for y in heights:
            points = np.column_stack(
                [WIDTH * _share(explorer.x, x), HEIGHT * (1 - _share(explorer.y, y))]
            )
            for point in points[np.all((points >= 0) & (points <= (WIDTH, HEIGHT)), axis=1)]:
                assert _distance(point, corners) < 2, (values, point)


def _share(axis, values):
    with np.errstate(all="ignore"):
        scale = np.log if axis.log else np.asarray
        return (scale(values) - scale(axis.low)) / (scale(axis.high) - scale(axis.low))


def _distance(point, corners):
    """From a point to the line through the corners."""
    along = np.diff(corners, axis=0, append=corners[-1:])
    reach = np.sum((point - corners) * along, axis=1) / np.maximum(np.sum(along**2, axis=1), 1)
    return np.hypot(*(corners + reach.clip(0, 1)[:, None] * along - point).T).min()
