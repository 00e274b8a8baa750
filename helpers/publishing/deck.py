"""A reveal.js deck for each chapter, laid out by the cells' `slideshow` metadata.

A "slide" cell starts a slide, a "fragment" adds to it, "-" continues it, and "notes" go to its
speaker notes. A figure has a slide to itself and the next paragraph, while an explorer joins the
words that introduce it. A solution follows its exercise. In a notebook that has no such metadata,
each Markdown cell starts a slide and outputs add to it.

In a paper, a code cell stands for its outputs, a cell with no slide type stays out, and the Summary
is last. In any other notebook the code is shown, and such a cell continues the slide.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from html import escape
from itertools import groupby
from string import Template
from urllib.parse import quote

from nbformat import NotebookNode

from helpers.classroom.selfcheck import CORRECT
from helpers.publishing import vendor
from helpers.publishing.chapter import Chapter
from helpers.publishing.pages.html import joined, without_dead_links
from helpers.publishing.pages.parts import Part
from helpers.storage.trees import Content

SPOKEN = "caption", "verdict", "notes"  # roles of outputs that go to the notes
PHONE_FORM = re.compile("<source .*?>")  # of a figure, for which a slide has no use
FILE_LINK = re.compile(r'<a href="([^":#]+)(?:#[^"]*)?">(.*?)</a>')
MOST_LINES = 4  # of a solution's code on its slide; longer code is in the notes


@dataclass
class Slide:
    heading: str
    layout: str = "text"
    figure: str = ""
    words: list[str] = field(default_factory=list)  # all but the first appear on a click
    notes: list[str] = field(default_factory=list)

    def html(self, level: int) -> str:
        fragments = (f'<div class="fragment">{part}</div>' for part in self.words[1:])
        words = "".join([*self.words[:1], *fragments])
        notes = "".join(sorted(self.notes, key=lambda note: "role-verdict" in note))  # those last
        return (
            f'<section><div class="page {self.layout}"><h{level}>{self.heading}</h{level}>'
            + (f'<div class="figure">{self.figure}</div>' if self.figure else "")
            + (f'<div class="words">{words}</div>' if words else "")
            + f'</div><aside class="notes">{notes}</aside></section>'
        )


def build(chapters: Sequence[Chapter]) -> dict[str, Content]:
    files = vendor.static("slides")
    page = Template((vendor.STATIC / "slides.html").read_text(encoding="utf-8"))
    decks = {f"{quote(chapter.name)}.html" for chapter in chapters}

    def to_deck(link: re.Match[str]) -> str:
        """No other file is at hand, and a deck has no anchors for its headings."""
        return f'<a href="{link[1]}">{link[2]}</a>' if link[1] in decks else link[2]

    for chapter in chapters:
        document, cell = chapter.document, chapter.document.title.cell
        first = document.byline + [part for part in document.body if part.cell is cell]
        spoken = [replace(part, role="notes", cell=cell) for part in document.abstract]
        others = [part for part in document.body if part.cell is not cell]
        parts = [document.title, *first, *spoken, *others]
        title, *rest = slides(parts, is_paper=chapter.run.source.calls_paper)
        title.words[:1] = [joined(document.tagged("changes")) + "".join(title.words[:1])]
        text = without_dead_links("\n".join([title.html(1), *(slide.html(2) for slide in rest)]))
        text = page.substitute(title=escape(document.name), slides=FILE_LINK.sub(to_deck, text))
        files[f"{chapter.name}.html"] = text.encode(errors="replace")
    return files


def slides(parts: Sequence[Part], *, is_paper: bool) -> list[Slide]:
    deck: list[Slide] = []
    heading, planned = "", any(_kind(part.cell) not in ("", "-", "skip") for part in parts)
    for _, group in groupby(parts, lambda part: id(part.cell)):
        pieces = list(group)
        cell, tags = pieces[0].cell, pieces[0].tags
        headings = [part.html[4:-5] for part in pieces if part.role == "heading"]
        heading = headings[-1 if is_paper and deck else 0] if headings else heading
        title, kind = "Explore" if "explorer" in tags else heading, _kind(cell)
        is_exercise = headings and heading.startswith("Exercise ")
        if kind in ("", "-") and (not planned or not deck or is_exercise):
            kind = "slide" if cell.cell_type == "markdown" else "fragment"
        kind = kind or ("skip" if is_paper else "-")
        if "solution" in tags:
            deck.append(_solution(heading, pieces))
        elif kind != "skip":
            if kind.endswith("slide") or not deck:
                deck.append(Slide(title))
            for part in pieces:
                is_title = part.level and (is_paper or part.html[4:-5] == deck[-1].heading)
                if not (is_title or (is_paper and part.role in ("code", "parameters"))):
                    _place(deck, title, part, kind)
    if not is_paper:
        return deck
    shown = [slide for slide in deck[1:] if slide.words or slide.figure or slide.notes]
    return deck[:1] + sorted(shown, key=lambda slide: slide.heading == "Summary")


def _kind(cell: NotebookNode) -> str:
    return cell.metadata.get("slideshow", {}).get("slide_type") or ""


def _place(deck: list[Slide], heading: str, part: Part, kind: str) -> None:
    last = deck[-1]
    number = re.search("<strong>(Figure\xa0.*?)\\.</strong>", part.html)
    if number and part.role == "caption" and kind != "notes":
        last.figure += f'<span class="figure-number">{number[1]}</span>'
    if kind == "notes" or part.role in SPOKEN:
        last.notes += [part.html] if part.role != "live" else []
    elif part.role in ("figure", "live"):
        if last.figure or (last.words and part.role != "live"):
            deck.append(Slide(heading))
        deck[-1].layout = "below" if part.is_wide else "beside"  # where the words go
        deck[-1].figure = PHONE_FORM.sub("", part.html)
    elif last.figure and (last.words or "<table" in part.html):
        deck.append(Slide(heading, words=[part.html]))
    elif last.words and (kind == "-" or part.role == "heading"):
        last.words[-1] += part.html
    else:
        last.words.append(part.html)


def _solution(heading: str, pieces: Sequence[Part]) -> Slide:
    """Its words, and what its code displays or else the number. A table stands at their side."""
    slide = Slide(heading.replace("Exercise", "Solution", 1))
    code = "".join(part.html for part in pieces if part.role in ("code", "listing"))
    if words := "".join(p.html for p in pieces if p.role == "text" and not p.is_output):
        slide.words.append(words)
    if code:
        (slide.words if code.count("\n") <= MOST_LINES or not words else slide.notes).append(code)
    shown = [part for part in pieces if part.is_output and CORRECT not in part.html]
    for part in [part for part in shown if part.role != "answer"] or shown:
        if part.role in ("figure", "live"):
            slide.layout, slide.figure = "beside", PHONE_FORM.sub("", part.html)
        elif "<table" in part.html:
            slide.layout, slide.figure = "halves", slide.figure + part.html
        else:
            slide.words.append(part.html)
    return slide
