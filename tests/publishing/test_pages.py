"""The book and the decks, in a real browser."""

import json
import re
from base64 import b64decode
from contextlib import redirect_stderr
from functools import cache
from io import StringIO
from itertools import pairwise

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from helpers.classroom import live_figure
from helpers.cli import main
from helpers.locations import NOTEBOOKS, VERSION, notebook_names, paper_names
from helpers.paper import results
from helpers.publishing import copies, output
from helpers.publishing.withholding import tags
from tests import in_process
from tests.publishing.browsing import (
    PHONE,
    assert_drawn,
    assert_typeset,
    drawing,
    follow_every_link,
    opened_browser,
    serious_faults,
    served,
    smallest_labels,
    smallest_type,
    watched,
)
from tests.publishing.documents import words_of
from tools import add_lite

ROOT, NAMES = NOTEBOOKS.parent, paper_names()
CHAPTER = f"notebooks/{NAMES[0]}"
MANUAL = [
    "README",
    "CHANGELOG",
    "data/README",
    *(f"docs/{page.stem}" for page in sorted(ROOT.glob("docs/*.md"))),
]
WITH_FIGURES = ["outputs/README", *(f"notebooks/{name}" for name in notebook_names())]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """As `make site` builds it, beside a JupyterLite site with the first paper and the brief."""
    out = tmp_path_factory.mktemp("pages")
    files = "jupyter-lite.json", "lab/index.html", f"files/{NAMES[0]}.ipynb", "files/07_brief.ipynb"
    output.install("lite", dict.fromkeys(files, b""), out / "lite")
    with redirect_stderr(StringIO()) as said:
        line = ["publish", str(NOTEBOOKS), str(ROOT / "index.md"), "--solutions"]
        assert main([*line, "--out", f"{out}/site"]) == 0
    # 04 doubts its own fit. Any other warning is of a reference, a solution or a page.
    expected = "warning: 04_france_15_april: Do not forecast", "warning: The book will"
    assert [line for line in said.getvalue().splitlines() if not line.startswith(expected)] == []
    add_lite.main(out / "site", out / "lite")
    return out / "site"


@cache
def explorer_of(name):
    (explorer,) = in_process.run(name, until=".show()").explorers
    return explorer


@pytest.fixture(scope="module")
def origin(site):
    with served(site.parent) as address:
        yield f"{address}/site/"


@pytest.fixture(scope="module")
def browser():
    with opened_browser() as context:
        yield context


@pytest.fixture
def visit(browser, origin, site):
    with watched(browser, origin, site.as_uri()) as visit:
        yield visit


def assert_fit_for_a_phone(page):
    page.set_viewport_size(PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def assert_the_sliders_work(page, name):
    """By keyboard and by touch, and what is drawn is what Python gives for the values shown."""
    explorer = explorer_of(name)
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


def test_every_link_leads_somewhere_at_the_root_and_under_a_path(site, origin):
    decks = [f"slides/{name}" for name in NAMES]
    pages = ["index", "search", "results/07_brief/07_brief", *MANUAL, *WITH_FIGURES, *decks]
    expected = {f"{page}.html" for page in pages}
    assert follow_every_link(f"{origin}index.html") == expected
    with served(site) as root:
        assert follow_every_link(f"{root}/index.html") == expected


def test_the_site_hands_out_what_init_does_and_every_figures_table(site):
    def words(notebook):
        cells = json.loads(notebook)["cells"]
        said = (o["data"].get("text/markdown") for cell in cells for o in cell.get("outputs", []))
        return [{**cell, "outputs": None} for cell in cells], list(said)

    for name, handout in copies.handouts().items():
        assert words((site / "downloads/student" / name).read_bytes()) == words(handout)
    for name in notebook_names():
        tables = {path.name for path in (site / "results" / name).glob("*.csv")}
        assert tables == {f"{svg.stem}.csv" for svg in (ROOT / "outputs" / name).glob("*.svg")}


@pytest.mark.parametrize("name", WITH_FIGURES)
def test_every_figure_has_a_number_its_data_and_labels_of_9_px_on_a_phone(
    visit, site, origin, name
):
    page = visit(f"{origin}{name}.html")
    shown = [name.partition("/")[2]] if name.startswith("notebooks") else notebook_names()
    drawings = {
        figure["alt"]: (ROOT / "outputs" / run / f"{figure['name']}.svg").read_bytes()
        for run in shown
        for figure in results.load(ROOT / "outputs" / run)["figures"]
    }
    labels = smallest_labels(page, drawings)
    assert labels.keys() == drawings.keys()
    assert min(pixels for pixels, _ in labels.values()) >= 9
    scrolling = [alt for alt, (_, scrolls) in labels.items() if scrolls]
    assert len(scrolling) == ("05_wuhan_sleir" in shown), "only its diagram cannot be redrawn"
    count = page.locator(".picture").count()
    numbers = page.locator("strong").filter(has_text=re.compile(r"^Figure\sA?\d+\.$"))
    assert numbers.count() == count
    if len(shown) == 1:
        assert len(set(numbers.all_inner_texts())) == count
    assert page.locator("article a[download][href$='.csv']").count() >= count - len(scrolling)


def test_the_briefs_own_page_has_labels_of_9_px_on_a_phone(visit, origin):
    page = visit(f"{origin}results/07_brief/07_brief.html")
    assert_fit_for_a_phone(page)
    charts = page.locator("img").evaluate_all("all => all.map(image => [image.src, image.width])")
    assert len(charts) == 1
    for address, width in charts:
        assert smallest_type(b64decode(address.partition(",")[2]).decode(), width) >= 9


def test_a_mark_names_its_value_and_leads_to_its_row_and_that_to_its_code(visit, origin):
    page = visit(f"{origin}notebooks/03_france_27_march.html")
    marks = page.locator("p > .verdict").filter(has_text="printed")
    assert marks.count() == marks.filter(has=page.locator("a")).count() == 5
    mark = page.locator("p").filter(has_text="contact divisor of 1.68").first.locator(".verdict")
    expect(mark).to_have_text("✓ as printed: 1.7")
    mark.get_by_role("link").click()
    row = page.locator("tr:has(:target)")
    expect(row).to_contain_text("Best q")
    expect(row).to_be_in_viewport()
    rows = page.locator("tr:has(.verdict)")
    assert rows.count() == rows.get_by_role("link", name="code").count()
    row.get_by_role("link", name="code").click()
    expect(page.locator(".code:target")).to_contain_text("contact_divisor_fit=q")
    expect(page.locator(".code:target")).to_be_in_viewport()
    expect(page.locator(".code:visible")).to_have_count(1)
    page.go_back()
    expect(row).to_be_in_viewport()


def test_chapters_equations_and_figures_are_cited_by_links(visit, origin):
    page = visit(f"{origin}notebooks/03_france_27_march.html")
    for words, target in ("(14)", ".equation:has(:target)"), ("figure 3", "figure:target"):
        page.locator("article").get_by_role("link", name=words, exact=True).first.click()
        expect(page.locator(target)).to_contain_text(words, ignore_case=True)
        expect(page.locator(target)).to_be_in_viewport()
    page.get_by_role("link", name="notebook 02").first.click()
    expect(page.locator("article h1")).to_contain_text("02 · France, 15 March")


def test_on_a_phone_the_contents_close_once_a_section_is_chosen(visit, origin):
    page = visit(f"{origin}{CHAPTER}.html")
    page.set_viewport_size(PHONE)
    page.locator(".secondary-toggle:visible").click()
    page.locator("dialog[open]").get_by_role("link", name="Summary").click()
    expect(page.locator("dialog[open]")).to_have_count(0)
    expect(page.locator("#summary h2")).to_be_in_viewport()


@pytest.mark.parametrize("name", NAMES)
def test_a_paper_prints_on_at_most_twelve_pages_with_vector_figures(site, name):
    article = PdfReader(site / f"pdf/{name}.pdf")
    assert 4 <= len(article.pages) <= 12
    assert article.metadata.author == "The epipapers contributors"
    words = words_of(article.pages)
    assert f"epipapers, paper {name[1]} of 6 Made with epipapers {VERSION}" in words
    assert [raw for raw in ("$", "\\", "Exercise ", "edited run") if raw in words] == []
    assert not re.search(r"\*\*\w|\w\*\*", words)
    assert sum(len(page.images) for page in article.pages) == 0


@pytest.mark.parametrize("name", ["search", *MANUAL])
def test_a_page_of_the_manual_fits_a_phone(visit, origin, name):
    assert_fit_for_a_phone(visit(f"{origin}{name}.html"))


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
        (abstract,) = (c.source for c in copies.shipped()[name].cells if "abstract" in tags(c))
        numbers = re.findall(r"\d[\d.,]*\d", re.sub(r"\$.*?\$", "", abstract, flags=re.DOTALL))
        about = card.locator(".about").inner_text()
        assert numbers and all(number in about for number in numbers)
        expect(card.locator(".cover").get_by_role("img")).to_be_visible()
        for target in f"notebooks/{name}.html", f"slides/{name}.html", f"pdf/{name}.pdf":
            expect(card.locator(f".ways a[href='{target}']")).to_be_visible()
    assert_fit_for_a_phone(page)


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

    assert_fit_for_a_phone(page)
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


def test_a_deck_and_a_brief_are_accessible(visit, origin):
    page = visit(f"{origin}slides/{NAMES[0]}.html")
    for selector in ".figure img", ".live", "details":
        found = f"Reveal.getSlides().findIndex(s => s.firstChild.querySelector('{selector}'))"
        page.evaluate(f"Reveal.slide({found}, 0, 99)")
        assert serious_faults(page) == []
    page.goto(f"{origin}results/07_brief/07_brief.html")
    assert serious_faults(page) == []


@pytest.mark.parametrize("word", ["Kermack", "Bacaer", "Bacaër", "peak"])
def test_search_finds_a_paper_and_quotes_its_prose(visit, origin, word):
    page = visit(f"{origin}search.html?q={word}")
    found = page.locator("ul.search li").filter(has_text="epidemic peak?").first
    expect(found.locator(".context")).to_be_visible(timeout=30_000)
    excerpt = found.locator(".context").inner_text()
    assert [
        odd for odd in ("\\", "Contents", "Slides", "Show the code", "1,000") if odd in excerpt
    ] == []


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
    numbers = page.locator(".page:has(.figure img) .figure-number").all_text_contents()
    assert len(set(numbers)) == page.locator(".page .figure img").count() > 0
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


@pytest.mark.parametrize("name", ["03_france_27_march", "05_wuhan_sleir"])
def test_notes_fit_beside_their_slide_and_back_stays_in_the_deck(visit, site, name):
    page = visit(f"{site.as_uri()}/slides/{name}.html")
    page.keyboard.press("n")
    faulty = page.evaluate(
        """Reveal.getSlides().flatMap((slide, i) => {
            const notes = document.querySelector(".speaker-notes");
            notes.scrollTop = 999;
            Reveal.slide(i);
            const boxes = [notes, ...notes.querySelectorAll(".wide, .formulas")];
            const isCut = boxes.some(box => box.scrollWidth > box.clientWidth + 1);
            const isOrphan = slide.querySelector(".words")?.textContent.trim().startsWith("†");
            return isCut || isOrphan || (i && notes.scrollTop) ? [i] : [];
        })"""
    )
    assert faulty == []
    link = '.page a[href^="#figure"], .page a[href^="#equation"]'
    at = page.evaluate(f"Reveal.getSlides().findLastIndex(s => s.querySelector('{link}'))")
    page.evaluate(f"Reveal.slide({at}, 0, 99)")
    page.locator("section.present").locator(link).first.click()
    page.wait_for_function(f"Reveal.getIndices().h != {at}")
    page.evaluate("history.back()")
    page.wait_for_function(f"Reveal.getIndices().h == {at}")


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
