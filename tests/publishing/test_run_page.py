"""What a run gives its reader: the answer in the terminal, and the page."""

import re
from html import unescape
from pathlib import Path

import pytest
from nbformat.v4 import new_code_cell, new_output
from playwright.sync_api import expect, sync_playwright

from helpers.cli import main
from helpers.locations import NOTEBOOKS, paper_names
from helpers.paper import results
from helpers.paper.inputs import checked_inputs
from helpers.paper.record import find_record
from helpers.publishing import deck, edits, front
from helpers.publishing.chapter import Chapter
from helpers.publishing.pages.page import page
from tests.publishing.browsing import CHROMIUM, PHONE
from tests.publishing.documents import PIXEL, committed, copy_of, main_of, plain, printed, words_of
from tests.running.sweeping import edit, read


def page_of(notebook, name="01_sir_peak", **parameters):
    return page(copy_of(name, notebook, **parameters)).decode()


@pytest.fixture(scope="module")
def tab():
    if not CHROMIUM:
        pytest.skip("no chromium on PATH, so no page was opened")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])
        yield browser.new_context(offline=True).new_page()


@pytest.mark.parametrize("name", paper_names())
def test_a_page_is_typeset_and_whole_and_fits_a_phone(tab, name):
    notebook = committed(name)
    tab.set_content(page_of(notebook, name))
    text = tab.locator("body").inner_text()  # hidden code is not in it
    raw = "$", "\\", "**", "| :--", "```", "&#", "<span", "Exercise ", "Solution", "import "
    assert [mark for mark in raw if mark in text] == []
    assert tab.locator("script, .math, pre:visible").count() == 0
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
    tab.set_viewport_size(PHONE)
    assert tab.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert tab.locator("figcaption:visible").count() == len(figures)


def test_on_a_phone_the_models_code_opens_where_the_reader_is(tab):
    tab.set_viewport_size(PHONE)
    tab.set_content(page_of(committed("01_sir_peak")))
    tab.locator(".model-mark").click()
    expect(tab.locator(".model")).to_be_in_viewport()


def test_the_abstract_gives_way_to_the_summary_once_it_may_be_false():
    def opening(*arguments, **parameters):
        top = page_of(*arguments, **parameters).partition("<header>")[2].partition("</header>")[0]
        return "<h2>Abstract" in top, "In short" in top

    notebook = committed("01_sir_peak")
    assert opening(notebook) == (True, False)
    assert opening(notebook, population=500) == (False, True)
    assert "day 71.4, and" not in page_of(notebook, population=500)
    (model,) = (cell for cell in notebook.cells if "model" in cell.metadata.get("tags", []))
    model.source = model.source.replace("b * I", "2 * b * I")
    assert opening(notebook) == (False, True)


def test_an_abstract_stays_if_it_was_written_anew_or_only_exercises_were_added():
    def holds(notebook, name="03_france_27_march", **parameters):
        inputs = checked_inputs(find_record(name), parameters)
        return edits.holds(edits.words_of(notebook, "abstract"), notebook, committed(name), inputs)

    notebook = committed("03_france_27_march")
    notebook.cells += [new_code_cell('paper.exercise("9", 1)'), new_code_cell('check("9", ...)')]
    assert holds(notebook)
    notebook.cells.insert(9, new_code_cell("b = 2"))
    assert not holds(notebook)
    notebook.cells[1].source = "What we found in our own town."
    assert holds(notebook, population=9e6)


@pytest.mark.parametrize(
    ("new", "is_edit"),
    [
        ('say(f"We found {x}.")  # reworded', False),
        ('caption = "A caption in quite other words."\nsay(caption)', False),
        ('with paper.drawing("x", "A", "B") as axes:\n    axes.plot(x, "o")', False),
        ("if x:\n    say(x)", False),
        ("if x:\n    x = 2", True),
        ('method = "LSODA"', True),
        ("%time x = 2", True),
    ],
)
def test_wording_and_drawing_are_no_edit_of_the_calculation(new, is_edit):
    before, after = ([new_code_cell(f"x = 1\n{code}")] for code in ("say(x)", new))
    assert (edits.argument(before) != edits.argument(after)) == is_edit


def test_every_form_of_an_edited_run_opens_with_what_was_changed():
    notebook = committed("01_sir_peak")
    (model,) = (cell for cell in notebook.cells if "model" in cell.metadata.get("tags", []))
    model.source = model.source.replace("removals = b * I", "removals = 2 * b * I")
    document = copy_of("01_sir_peak", notebook, population=500)
    chapter, html = Chapter(document), page(document).decode()
    forms = {
        "page": html.partition("<header>")[2],
        "chapter": chapter.page("", ""),
        "deck": deck.build([chapter])["01_sir_peak.html"].decode().partition("<section>")[2],
        "card": front._card(chapter, ""),
        "PDF": words_of(printed(document)[:1]),
    }
    said = "population from 65,000,000 to 500; the code from removals = b * I to removals = 2 * b"
    for form, text in forms.items():
        words = " ".join(unescape(re.sub("<.*?>", "", text)).split())
        assert said in words[:400], form
    assert "<strong>500</strong> (default: 65,000,000)" in html
    assert copy_of("01_sir_peak").tagged("changes") == []


@pytest.mark.parametrize(
    ("data", "metadata", "expected"),
    [
        ({"image/png": PIXEL}, {"image/png": {"width": "80%"}}, 'style="width: 80%"'),
        ({"image/png": PIXEL}, {"width": 120.5, "alt": None}, 'style="width: 120.5px"'),
        ({"image/png": PIXEL}, {"width": '1"><script>'}, 'alt="A figure">'),
        ({"image/png": PIXEL}, {"phone": [1, 2]}, 'alt="A figure">'),
        ({"text/markdown": "Half a pair: \ud83d"}, {"role": 3}, "Half a pair: ?"),
    ],
)
def test_an_odd_output_does_not_lose_the_page(data, metadata, expected):
    output = new_output("display_data", data | {"text/plain": "odd"}, metadata=metadata)
    assert expected in main_of(plain(new_code_cell("x", outputs=[output])))


def test_the_terminal_and_the_page_say_each_thing_once_and_a_users_text_stays_text(folder, capsys):
    region = "<b>*N*</b> $x$"
    edit("cases.csv", "North", region)
    told = "paper.warn('Late.')\npaper.conclude(f'**R₀ is 2** in {paper.plain_place}.')\n"
    edit("small.py", "paper.save()", f"{told}print(region, Path.home() / 'x')\npaper.save()")
    Path("O'Brien_&_co").mkdir()
    file = Path("cases.csv").rename(folder / "O'Brien_&_co/cases.csv")
    settings = ["-p", "cases_file", str(file), "-p", "region", region]
    assert main(["run", "small.py", "--out", "out", *settings]) == 0
    printed = "".join(capsys.readouterr())
    html = read("out/small.html")
    top = unescape(re.sub("</?span>", "", html.partition("</header>")[0]))
    for sentence in "Late.", "intervention_date (2020-03-15)", f" is 2 in {region}.":
        assert printed.count(sentence) == top.count(sentence) == 1
    assert printed.count("note: Read ") == 1
    assert [tag for tag in ("<b>*", "<em>", "<math") if tag in html] == []
    assert ["cases.csv" in html, "Brien" in html, str(Path.home() / "x") in html] == [
        True,
        False,
        False,
    ]
