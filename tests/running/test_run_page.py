"""What a run gives its reader: the answer in the terminal, and the page."""

import re
import shutil
from html import unescape
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import sync_playwright

from helpers.locations import NOTEBOOKS, paper_names
from helpers.paper import results
from helpers.paper.document import document
from helpers.paper.folder import publish
from helpers.paper.intake import checked_inputs
from helpers.running.cli import main
from helpers.running.pages.answer import answer
from helpers.running.pages.markup import markdown
from helpers.running.pages.page import page
from tests.running.sweeping import edit, read

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


@pytest.fixture(scope="module")
def tab():
    if not CHROMIUM:
        pytest.skip("no chromium on PATH, so no page was opened")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        yield browser.new_context(offline=True, viewport={"width": 375, "height": 700}).new_page()


@pytest.mark.parametrize("name", paper_names())
def test_a_page_is_typeset_and_whole_and_fits_a_phone(tab, name):
    notebook = nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4)
    html = page(notebook, name, checked_inputs(document(name), {}), ["An answer."], []).decode()
    tab.set_content(html)
    text = tab.locator("body").inner_text()  # what is folded is not in it
    raw = "$", "\\", "**", "| :--", "```", "&#", "<span", "Exercise ", "Solution", "import "
    assert [mark for mark in raw if mark in text] == []
    assert tab.locator("script, .tex, h2:text-is('Explore'), details[open]").count() == 0
    assert tab.locator("math").count() > 0
    pairs = "mfrac, msub, msup, mover, munder"  # with more or fewer parts, they are drawn flat
    assert set(tab.locator(pairs).evaluate_all("all => all.map(e => e.children.length)")) == {2}
    spill = "all => all.filter(e => e.scrollWidth > e.clientWidth + 4).map(e => e.textContent)"
    assert tab.locator("mpadded").evaluate_all(spill) == []  # a label over an arrow
    prose = "".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    numbers = re.findall(r"\\tag\{(.*?)\}", prose.partition("## Exercises")[0])
    assert {f"({number})" for number in numbers} <= set(tab.locator(".number").all_inner_texts())
    figures = results.load(NOTEBOOKS.parent / "outputs" / name)["figures"]
    drawn = tab.evaluate("[...document.images].filter(i => i.naturalWidth).map(i => i.alt)")
    assert drawn == [figure["alt"] for figure in figures]
    assert tab.evaluate("document.documentElement.scrollWidth") <= 375


def test_the_terminal_and_the_page_say_each_thing_once_and_a_users_text_stays_text(folder, capsys):
    region = "<b>*N*</b> $x$"
    edit("cases.csv", "North", region)
    told = "paper.warn('Late.')\npaper.conclude(f'**R₀ is 2** in {paper.plain_place}.')\n"
    edit("small.py", "paper.save()", f"{told}print(region)\npaper.save()")
    assert (
        main(
            [
                "run",
                "small.py",
                "--out",
                "out",
                "-p",
                "cases_file",
                "cases.csv",
                "-p",
                "region",
                region,
            ]
        )
        == 0
    )
    printed = "".join(capsys.readouterr())
    html = read("out/small.html")
    top = unescape(html.partition("</header>")[0])
    for sentence in "Late.", "France's intervention_date", f"R₀ is 2 in {region}.":
        assert printed.count(sentence) == top.count(sentence) == 1
    assert printed.count("note: Read ") == 1
    assert [tag for tag in ("<b>*", "<em>", "<math") if tag in html] == []

    publish(Path("out"), {"results.json": b"{}"})
    assert not Path("out/small.html").exists()  # it would pass for the page of the newer run


def test_a_copy_with_no_summary_has_its_main_values_worded():
    claims = [{"id": "peak_time", "printed": "71.4"}]
    values = {"r0": None, "peak_time": 12.3456, "peak_fraction": 0.15342}
    record = {"summary": [], "claims": claims, "values": values}
    assert answer(record, default_settings=False) == [
        "The epidemic peaks after 12.3 days (the paper has 71.4 for its own setting).",
        "At the peak, 15.3% of the population is infected.",
    ]


def test_a_copys_own_markdown_can_neither_run_nor_break_the_page():
    html = markdown('<script>x</script>\n\n<meta name="x">\n\n$\\unknown{a}$ $\\frac{$ $a<b$')
    assert [tag for tag in ("<script", "<meta") if tag in html] == []
    assert (html.count('class="tex"'), html.count("<math")) == (2, 1)
    assert markdown("$$\\begin{aligned}a&=b\\\\c&=d\\end{aligned}$$").count("<mtr>") == 2
