"""The book and the decks, in a real browser."""

import re
from itertools import chain, pairwise
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from helpers.locations import paper_names
from helpers.running.pages.parts import tags
from tests.book.browsing import (
    PHONE,
    assert_drawn,
    assert_no_figure_is_cropped,
    assert_typeset,
    drawing,
    serious_faults,
    served,
    watched,
)
from tools import in_process
from tools.book import live_figure
from tools.book import site as book
from tools.book.executed import executed, outcome
from tools.book.pdf import CHROMIUM

NAMES = paper_names()
CHAPTER = f"notebooks/{NAMES[0]}"
PAGES = ["index", "search", *chain(*book.contents().values())]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The book, built beside a JupyterLite site that has the first paper and the brief only."""
    out = tmp_path_factory.mktemp("pages")
    for name in "lab/index.html", f"files/{NAMES[0]}.ipynb", "files/07_brief.ipynb":
        (out / "lite" / name).parent.mkdir(parents=True, exist_ok=True)
        (out / "lite" / name).touch()
    assert book.build(out / "site") == 0
    return out / "site"


@pytest.fixture(scope="module")
def origin(site):
    with served(site.parent) as address:
        yield f"{address}/site/"


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("no chromium on PATH, so the book and the decks were built but not opened")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])
        context = chromium.new_context(has_touch=True, reduced_motion="reduce")
        context.new_page()
        yield context


@pytest.fixture
def visit(browser, origin, site):
    with watched(browser, origin, site.as_uri()) as visit:
        yield visit


def assert_whole_and_fit_for_a_phone(page, site):
    for link in set(page.evaluate("[...document.links].map(a => a.href)")):
        url = urlsplit(link)
        if url.scheme == "file" or url.hostname == "127.0.0.1":
            target = site / unquote(url.path.rpartition("/site/")[2])
            assert target.is_file(), link
            anchor = f'id="{unquote(url.fragment)}"'
            assert not url.fragment or anchor in target.read_text(encoding="utf-8"), link
    page.set_viewport_size(PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def assert_the_sliders_work(page, name):
    """By keyboard and by touch, and what is drawn is what Python gives for the values shown."""
    (explorer,) = outcome(name).explorers
    values, (_, *start) = explorer.start, drawing(page)
    assert_drawn(explorer, values, *start)
    for i, slider in enumerate(page.locator(".live input").all()):
        box, seen = slider.bounding_box(), [drawing(page)]
        for key in "Home", "ArrowRight", None:
            if key:
                slider.press(key)
            else:
                slider.tap(position={"x": 0.7 * box["width"], "y": box["height"] / 2})
            seen.append(drawing(page))
        assert seen[1][0] != seen[2][0] != seen[3][0]
        assert seen[1][2] != seen[3][2]
        for labels, *drawn in seen[2:]:
            values[i] = live_figure.stops(explorer.sliders[i], explorer.start[i])[labels[i]]
            assert_drawn(explorer, values, *drawn)
        expect(slider).to_have_attribute("aria-valuetext", labels[i])


def test_the_site_has_every_page_and_deck(site):
    found = {
        p.relative_to(site).as_posix() for p in site.rglob("*.html") if "_static" not in p.parts
    }
    others = ["lite/lab/index", *(f"slides/{name}" for name in NAMES)]
    docs = [f"docs/{path.stem}" for path in book.ROOT.glob("docs/*.md")]
    assert found == {f"{page}.html" for page in PAGES + others} >= {f"{doc}.html" for doc in docs}


@pytest.mark.parametrize("name", NAMES)
def test_a_paper_prints_on_at_most_twelve_pages(site, name):
    if not CHROMIUM:
        pytest.skip("no chromium on PATH, so nothing was printed")
    assert 4 <= len(re.findall(rb"/Type /Page\b", (site / f"pdf/{name}.pdf").read_bytes())) <= 12


@pytest.mark.parametrize("name", [page for page in PAGES[1:] if "notebooks/" not in page])
def test_a_page_is_whole_and_fits_a_phone(visit, site, origin, name):
    assert_whole_and_fit_for_a_phone(visit(f"{origin}{name}.html"), site)


def test_the_front_has_three_starts_and_the_findings(visit, site, origin):
    def starts(page):
        return [a.get_attribute("href") for a in page.locator(".starts a:visible").all()]

    page = visit(f"{site.as_uri()}/index.html")  # JupyterLite cannot start from the disk
    assert starts(page) == [f"notebooks/{NAMES[0]}.html", "docs/teaching.html", "docs/brief.html"]
    expect(page.locator(".starts").get_by_text("epipapers brief FILE")).to_be_visible()
    page = visit(f"{origin}index.html")
    assert starts(page)[2:] == ["lite/lab/index.html?path=07_brief.ipynb"]
    assert_typeset(page, "article.bd-article")
    for name, card in zip(NAMES, page.locator(".paper").all(), strict=True):
        (abstract,) = (cell.source for cell, _ in executed(name) if "abstract" in tags(cell))
        numbers = re.findall(r"\d[\d.,]*\d", re.sub(r"\$.*?\$", "", abstract, flags=re.DOTALL))
        about = card.locator(".about").inner_text()
        assert numbers and all(number in about for number in numbers)
        expect(card.locator(".cover").get_by_role("img")).to_be_visible()
        for target in f"notebooks/{name}.html", f"slides/{name}.html", f"pdf/{name}.pdf":
            expect(card.locator(f".ways a[href='{target}']")).to_be_visible()
    assert_whole_and_fit_for_a_phone(page, site)


@pytest.mark.parametrize("name", NAMES)
def test_a_paper_works_from_the_disk(visit, site, name):
    page = visit(f"{site.as_uri()}/notebooks/{name}.html")
    assert_typeset(page, "article.bd-article")
    assert page.locator("a.lite:not([href])").count() == (name == NAMES[0])
    order = ".abstract, .live, article h2"
    first = page.locator(order).evaluate_all("all => all.slice(0, 2).map(e => e.className)")
    assert first == ["abstract", "live"]
    assert not re.search("(?i)run all|run the cell", page.locator("article").inner_text())
    assert page.locator("pre:visible").count() == 0
    page.get_by_label("Show the code").check()
    assert page.locator("pre:visible").count() == page.locator(".code").count() > 5
    page.get_by_label("Show the code").uncheck()

    solutions = page.locator("details.solution")
    assert solutions.count() >= 4
    assert solutions.locator("pre:visible, .shown:visible").count() == 0
    solved = solutions.filter(has_text="check(").first
    solved.locator("summary").click()
    expect(solved.locator("pre").first).to_be_visible()
    expect(solved.locator(".shown")).to_contain_text("Correct")

    assert page.locator(".panels:visible").count() == 0
    assert_whole_and_fit_for_a_phone(page, site)
    assert_no_figure_is_cropped(page)
    outputs = chain(*(cell.get("outputs", []) for cell, _ in executed(name)))
    several = sum(len(output.metadata.get("panels", [])) > 1 for output in outputs)
    assert page.locator(".panels:visible").count() == several
    assert_the_sliders_work(page, name)


@pytest.mark.parametrize(
    ("name", "scheme"), [("index", "light"), (CHAPTER, "light"), ("index", "dark")]
)
def test_the_book_is_accessible(visit, origin, name, scheme):
    page = visit(f"{origin}{name}.html")
    page.emulate_media(color_scheme=scheme)
    page.add_style_tag(content="* { transition: none !important; }")
    expect(page.locator("html")).to_have_attribute("data-theme", scheme)
    if name == CHAPTER:  # on a phone, with the code on show
        page.set_viewport_size(PHONE)
        page.evaluate("document.querySelector('#show-code')?.click()")
        page.evaluate("new Promise(painted => requestAnimationFrame(() => setTimeout(painted)))")
    try:
        assert serious_faults(page) == []
    finally:
        page.emulate_media(color_scheme="light")


def test_a_deck_and_a_brief_are_accessible(visit, origin, tmp_path):
    page = visit(f"{origin}slides/{NAMES[0]}.html")
    for selector in ".figure img", ".live", "details":
        found = f"Reveal.getSlides().findIndex(s => s.firstChild.querySelector('{selector}'))"
        page.evaluate(f"Reveal.slide({found}, 0, 99)")
        assert serious_faults(page) == []
    page.goto("about:blank")
    in_process.run("07_brief", draw=True, output_dir=str(tmp_path))
    page.set_content((tmp_path / "07_brief.html").read_text("utf-8"))
    assert serious_faults(page) == []


def test_search_finds_a_paper(visit, origin):
    page = visit(f"{origin}search.html?q=Kermack")
    expect(page.locator("ul.search")).to_contain_text("epidemic peak?", timeout=30_000)


@pytest.mark.parametrize("name", NAMES)
def test_a_deck_can_be_lectured_from(visit, site, name):
    page = visit(f"{site.as_uri()}/slides/{name}.html")
    assert_typeset(page, ".slides")
    faulty = page.evaluate(
        """Reveal.getSlides().filter((slide, i) => {
            Reveal.slide(i);
            const page = slide.firstChild;
            page.querySelectorAll("details").forEach(hint => hint.open = true);
            return page.scrollHeight > 720 || page.scrollWidth > 1280
                || parseFloat(getComputedStyle(page).fontSize) < 26
                || !page.querySelector(".words");
        }).map(slide => slide.firstChild.textContent.slice(0, 120))"""
    )
    assert faulty == [], "too full for type of 26 px, or a slide without a sentence"
    expect(page.locator("section.present h2")).to_have_text("Summary")
    headings = page.locator(".page h2").all_text_contents()
    solved = [then for now, then in pairwise(headings) if now.startswith("Exercise")]
    assert len(solved) >= 4
    assert solved == [h.replace("Exercise", "Solution") for h in headings if "Exercise" in h]

    at = page.evaluate("Reveal.getSlides().findIndex(slide => slide.querySelector('.live'))")
    page.evaluate(f"Reveal.slide({at}, 0, 99)")
    assert_the_sliders_work(page, name)
    assert page.evaluate("Reveal.getIndices().h") == at
    page.locator(".live input").first.focus()
    before = drawing(page)
    page.keyboard.press("PageDown")  # as a clicker does
    assert (page.evaluate("Reveal.getIndices().h"), drawing(page)) == (at + 1, before)


def test_the_speaker_view_works_from_the_disk(visit, site):
    page = visit(f"{site.as_uri()}/slides/{NAMES[0]}.html")
    page.evaluate("Reveal.slide(Reveal.getSlides().findIndex(s => s.querySelector('.figure img')))")
    caption = page.locator("section.present .notes p").first.text_content()[:20]
    page.keyboard.press("n")
    expect(page.locator(".speaker-notes")).to_contain_text(caption)
    expect(page.locator("section.present h2")).to_be_in_viewport(ratio=1)
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    expect(opened.value.locator(".speaker-controls-notes")).to_contain_text(caption, timeout=60_000)

    preview = opened.value.frame_locator("#current-slide iframe")
    preview.locator(".reveal.ready").wait_for()
    page.evaluate("Reveal.slide(Reveal.getSlides().findIndex(s => s.querySelector('.live')))")
    preview.get_by_role("slider").first.press("Home")
    expect(page.locator(".live input").first).to_have_value("0")
