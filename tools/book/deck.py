"""Which of a notebook's words and figures go on which slide, by the cells' `slideshow` metadata.

A "slide" cell starts a slide, a "fragment" adds to it, and "notes" go to its speaker notes. A
code cell stands for its outputs. A figure has a slide to itself and the next paragraph, while an
explorer joins the words that introduce it. A solution follows its exercise. The Summary is last.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from nbformat import NotebookNode

from helpers.classroom.selfcheck import ANSWERS, CORRECT
from helpers.classroom.solutions import solution_code, solution_words
from helpers.paper.text import about
from helpers.running.pages.markup import markdown
from helpers.running.pages.parts import Part, tags

SPOKEN = "caption", "verdict", "notes"  # roles of outputs that go to the notes
LAYOUTS = {"figure": "beside", "live": "beside", "wide figure": "below"}  # where the words go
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


def slides(cells: Iterable[tuple[NotebookNode, list[Part]]]) -> list[Slide]:
    deck: list[Slide] = []
    heading = ""
    for cell, pieces in cells:
        headings = [part.html[4:-5] for part in pieces if part.role == "heading"]
        heading = headings[-1] if headings else heading
        title = "Explore" if "explorer" in tags(cell) else heading
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        if "solution" in tags(cell):
            deck.append(_solution(heading, cell))
        elif kind in ("slide", "subslide", "fragment", "notes"):
            if kind.endswith("slide") or not deck:
                deck.append(Slide(title))
            for part in (part for part in pieces if part.role not in ("heading", "code")):
                if kind == "notes" or part.role in SPOKEN:
                    deck[-1].notes += [part.html] if part.role != "live" else []
                else:
                    _place(deck, title, part)
    shown = [slide for slide in deck if slide.words or slide.figure or slide.notes]
    return sorted(shown, key=lambda slide: slide.heading == "Summary")


def _place(deck: list[Slide], heading: str, part: Part) -> None:
    last = deck[-1]
    if part.role in LAYOUTS:
        if last.figure or (last.words and part.role != "live"):
            deck.append(Slide(heading))
        deck[-1].layout = LAYOUTS[part.role]
        deck[-1].figure = re.sub('<div class="panels".*?</div>', "", part.html)
    else:
        if last.figure and (last.words or "<table" in part.html):
            deck.append(Slide(heading))
        deck[-1].words.append(part.html)


def _solution(heading: str, cell: NotebookNode) -> Slide:
    """Its words, and what its code displays or else the number. A table stands at their side."""
    slide, code = Slide(heading.replace("Exercise", "Solution", 1)), solution_code(cell.source)
    slide.words.append(markdown(solution_words(cell.source), mathjax=True))
    if code:
        place = slide.words if len(code.splitlines()) <= MOST_LINES else slide.notes
        place.append(markdown(f"```python\n{code}```"))
    checked = [ANSWERS[key] for key in re.findall(r'check\("(.+?)"', code)]
    numbers = [f"The answer is **{about(key.right())}**." for key in checked if not key.trials[0]]
    for text in [text for text in cell.shown if not text.startswith(CORRECT)] or numbers:
        if text.startswith("|"):
            slide.layout, slide.figure = "halves", slide.figure + markdown(text, mathjax=True)
        else:
            slide.words.append(markdown(text, mathjax=True))
    return slide
