"""The parts from which the book and the decks are made, without a browser."""

import json
import re
from base64 import b64encode
from dataclasses import replace
from datetime import date
from itertools import product

import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from helpers import InputError
from helpers.classroom import live_figure
from helpers.classroom.explorer import Explorer, Slider
from helpers.plotting import export
from helpers.plotting.canvas import panels, styled
from helpers.plotting.live import Axis
from helpers.publishing import deck
from helpers.publishing.chapter import Chapter
from tests.publishing import documents
from tests.publishing.browsing import assert_drawn

DAYS = np.arange(-5.0, 30)


def growth(rates, tops):
    for rate, top in zip(rates, tops, strict=True):
        curve = np.where(DAYS == 3, np.nan, np.minimum(np.exp(rate * DAYS), top))
        seen = int(top) % 7  # none, at times
        lines = [(DAYS, curve * (DAYS > 9), 2 * curve), (DAYS, curve), (DAYS[:seen], curve[:seen])]
        yield f"</script> {rate:.2f} & {top:g}", lines


GROWTH = Explorer(
    growth,
    [Slider("<rate>", -0.25, 0.5, 0.01, 0.123, page_step=0.1), Slider("top", 5, 705, 350, 9999)],
    {"range": "I band", "<b>": "I", "counts": "data"},
    Axis("date", -5, 25, day_zero=date(2020, 3, 1)),
    Axis("cases", 0.1, 1000, log=True),
    "Growth.",
)


def test_every_stored_frame_is_the_one_for_its_labels():
    page = live_figure.live(GROWTH)
    stored = json.loads(re.search('json">(.*?)</script>', page)[1])
    rates, tops = stored["labels"]
    assert " ".join(rates) == "−0.25 −0.20 −0.10 0.00 0.10 0.12 0.20 0.30 0.40 0.50"
    assert tops == ["5", "350", "700", "705"]
    for labels, (title, *lines) in zip(product(rates, tops), stored["frames"], strict=True):
        values = [0.123 if x == "0.12" else float(x.replace("−", "-")) for x in labels]
        assert_drawn(GROWTH, values, title, [stored["paths"][line] for line in lines])
    assert re.findall(r'value="(\d+)"', page) == ["5", "3"]
    assert "<rate>" not in page
    assert "<b>" not in page
    assert GROWTH.draw(0.2, 5) != GROWTH.draw(0.2, 700)


def test_ticks_stand_at_their_values():
    page = live_figure.still(GROWTH)
    assert 'style="left:16.67%">01 Mar<' in page
    assert re.findall(r'bottom:(\d+).00%">([^<]+)', page) == [
        ("0", "0.1"), ("25", "1"), ("50", "10"), ("75", "100"), ("100", "1,000"),
    ]  # fmt: skip


def test_an_explorer_too_large_for_a_page_says_what_to_do(monkeypatch):
    monkeypatch.setattr(live_figure, "MOST_BYTES", 1000)
    with pytest.raises(InputError, match=r"40 positions.*page_step"):
        live_figure.live(GROWTH)


def test_a_logarithmic_slider_shows_real_units_on_the_page_and_in_jupyter():
    people = Slider("People", 3, 8, 0.1, np.log10(65e6), page_step=2.5, base=10)
    assert list(live_figure.stops(people, people.start)) == [
        "1,000", "100,000", "32 million", "65 million", "100 million",
    ]  # fmt: skip
    slider = replace(GROWTH, sliders=[GROWTH.sliders[0], people]).widget(b"").children[1]
    assert (slider.description, slider.readout) == ("People: 65 million", False)
    slider.value = 4
    assert slider.description == "People: 10,000"


@styled()
def picture(columns):
    figure, _ = panels(columns)
    return new_output("display_data", {"image/png": b64encode(export.image(figure)).decode()})


def cell(kind, *content):
    metadata = {"slideshow": {"slide_type": kind}} if kind else {}
    if isinstance(content[0], str):
        return new_markdown_cell(content[0], metadata=metadata)
    return new_code_cell("code", outputs=list(content), metadata=metadata)


def said(text, role=None):
    metadata = {"role": role} if role else {}
    return new_output("display_data", {"text/markdown": text}, metadata=metadata)


def slides_of(cells, *, is_paper=True):
    document = Chapter(documents.plain(*cells)).document
    return deck.slides([document.title, *document.body], is_paper=is_paper)


def plain(parts):
    return " ".join(re.sub("<.*?>", "", " ".join(parts).replace("><", "> <")).split())


def test_cells_become_slides_and_notes():
    live = cell("fragment", said("", "explorer"))
    live.outputs[0].metadata.for_pages = {"live": "LIVE"}
    solution = cell(None, "<details><summary>Solution</summary>\n\nSo.\n\n</details>")
    solution.metadata.tags, solution.outputs = ["solution"], [said("✓ Correct."), said("It is 3.")]
    cells = [
        cell("slide", "# Title\n\nAsk.\n\n```\n# code\n```"),
        cell("notes", "Long."),
        cell(None, "## Result\n\nDropped."),
        cell(
            "fragment", picture(2), said("Cap.", "caption"), said("See."), said("Aside.", "notes")
        ),
        cell("fragment", said("More."), said("Fine.", "verdict")),
        cell("slide", picture(1)),
        cell("fragment", "Look."),
        cell("slide", "## Explore\n\nMove."),
        live,
        cell("slide", "## Summary"),
        cell("fragment", said("Answer.", "summary")),
        cell("slide", "## Exercises\n\n### Exercise 1\n\nTry."),
        solution,
    ]

    found = slides_of(cells)
    assert [(s.heading, s.layout, plain(s.words), plain(s.notes)) for s in found] == [
        ("Title", "text", "Ask. # code", "Long."),
        ("Result", "below", "See.", "Figure 1. Cap. Aside."),
        ("Result", "text", "More.", "Fine."),
        ("Result", "beside", "Look.", "Figure 2."),
        ("Explore", "beside", "Move.", ""),
        ("Exercise 1", "text", "Try.", ""),
        ("Solution 1", "text", "So. It is 3.", ""),
        ("Summary", "text", "Answer.", ""),
    ]


def test_a_notebook_with_no_plan_for_its_slides_still_gets_a_deck():
    cells = [cell(None, "# Title"), cell("-", "## One\n\nWords."), cell(None, said("Result."))]
    found = slides_of(cells)
    assert [(s.heading, len(s.words)) for s in found] == [("Title", 0), ("One", 2)]


def test_without_a_paper_the_code_is_shown_and_a_cell_with_no_type_continues_its_slide():
    cells = [
        cell("skip", said("Set up.")),
        cell("slide", "# Lecture"),
        cell("slide", "## Growth\n\nFirst."),
        cell("-", "Dash."),
        cell("-", said("Output.")),
        cell(None, "None."),
        cell("fragment", "Later."),
        cell("slide", "## Only a heading"),
        cell("subslide", "## End"),
    ]
    found = slides_of(cells, is_paper=False)
    assert [(s.heading, [plain([words]) for words in s.words]) for s in found] == [
        ("Lecture", []),
        ("Growth", ["First. Dash. code Output. None.", "Later."]),
        ("Only a heading", []),
        ("End", []),
    ]


def test_a_slider_computes_at_the_value_on_its_label():
    seen = []
    sliders = [Slider("a", 3, 8, 0.1, 4.5, base=10), Slider("b", 0, 3, 0.01, 2.3275)]
    explorer = replace(GROWTH, sliders=sliders, frames=lambda *at: [seen.extend(at)])
    explorer.frame(*explorer.start)
    assert [sliders[0].reading(4.5), sliders[1].reading(2.3275, 2)] == ["32,000", "2.33"]
    assert [10 ** seen[0][0], seen[1][0]] == pytest.approx([32_000, 2.33], rel=1e-12)
