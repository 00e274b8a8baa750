"""Which of a notebook's words and figures go on which slide, by the cells' `slideshow` metadata.

A "slide" cell starts a slide, a "fragment" adds to it, and "notes" go to its speaker notes. A
code cell stands for its outputs. A figure has a slide to itself and the next paragraph, while an
explorer joins the words that introduce it. The Summary comes last.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode

from tools.book.pictures import size

SPOKEN = "caption", "verdict", "notes"  # roles of outputs that go to the notes
UNBROKEN = re.compile(
    r'(?P<display>\\\[.*?\\\])|\(?<span class="math inline">.*?</span>[).,;:?]*|[\w₀/]+ = \d+', re.S
)
WIDE = 2  # a figure this many times wider than high has its sentence below, not at its side


def _for_mathjax(tex: str, options: dict[str, bool]) -> str:
    return (r"\[{}\]" if options["display_mode"] else r"\({}\)").format(escape(tex))


markdown = MarkdownIt(options_update={"typographer": True}).enable(["table", "smartquotes"])
markdown.use(dollarmath_plugin, renderer=_for_mathjax)


def _unbroken(html: str) -> str:
    """Keep a formula on one line with its brackets and punctuation, and "q = 2" in one piece."""
    return UNBROKEN.sub(lambda m: m["display"] or f'<span class="unbroken">{m[0]}</span>', html)


@dataclass
class Slide:
    heading: str
    layout: str = "text"  # or "beside" or "below", for the place of the words by a figure
    figure: str = ""
    words: list[str] = field(default_factory=list)  # all but the first appear on a click
    notes: list[str] = field(default_factory=list)

    def html(self, level: int) -> str:
        fragments = (f'<div class="fragment">{part}</div>' for part in self.words[1:])
        words = _unbroken("".join([*self.words[:1], *fragments]))
        notes = "".join(sorted(self.notes, key=lambda note: 'class="verdict' in note))  # those last
        return (
            f'<section><div class="page {self.layout}">'
            f"<h{level}>{markdown.renderInline(self.heading)}</h{level}>"
            + (f'<div class="figure">{self.figure}</div>' if self.figure else "")
            + (f'<div class="words">{words}</div>' if words else "")
            + f'</div><aside class="notes">{notes}</aside></section>'
        )


def slides(notebook: NotebookNode) -> list[Slide]:
    deck: list[Slide] = []
    heading = ""
    for cell in notebook.cells:
        headings, text = split_headings(cell.source) if cell.cell_type == "markdown" else ([], "")
        heading = headings[-1] if headings else heading
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        if kind not in ("slide", "subslide", "fragment", "notes"):
            continue
        if kind.endswith("slide") or not deck:
            deck.append(Slide(heading))
        for role, part in [("text", text)] if cell.cell_type == "markdown" else _outputs(cell):
            if kind == "notes" or role in SPOKEN:
                deck[-1].notes += [part] if role != "live" else []
            elif part:
                _place(deck, heading, role, part)
    shown = [slide for slide in deck if slide.words or slide.figure or slide.notes]
    return sorted(shown, key=lambda slide: slide.heading == "Summary")


def _place(deck: list[Slide], heading: str, role: str, part: str) -> None:
    last = deck[-1]
    if role in ("beside", "below", "live"):
        if last.figure or (last.words and role != "live"):
            deck.append(Slide(heading))
        deck[-1].layout, deck[-1].figure = "below" if role == "below" else "beside", part
    else:
        if last.figure and (last.words or "<table" in part):
            deck.append(Slide(heading))
        deck[-1].words.append(part)


def split_headings(source: str) -> tuple[list[str], str]:
    """A Markdown cell's headings, and the rest as HTML."""
    tokens = markdown.parse(source)
    opened = [i for i, token in enumerate(tokens) if token.type == "heading_open"]
    rest = [token for i, token in enumerate(tokens) if not {i, i - 1, i - 2} & {*opened}]
    html = markdown.renderer.render(rest, markdown.options, {})
    return [tokens[i + 1].content for i in opened], html


def _outputs(cell: NotebookNode) -> Iterator[tuple[str, str]]:
    """Each output's role, which for a picture is its layout, and its HTML."""
    for output in cell.outputs:
        data, role = output.get("data", {}), output.get("metadata", {}).get("role", "text")
        if role == "live":
            yield role, data["text/html"]
        elif png := data.get("image/png"):
            alt = escape(output.metadata.get("image/png", {}).get("alt", ""))
            width, height = size(output)
            picture = f'<img alt="{alt}" src="data:image/png;base64,{png.strip()}">'
            yield "below" if width > WIDE * height else "beside", picture
        elif "text/markdown" in data:
            yield role, markdown.render(data["text/markdown"])
        elif "text/latex" in data:
            yield role, markdown.render(data["text/latex"])
        else:
            yield role, f"<pre>{escape(data.get('text/plain') or output.get('text', ''))}</pre>"
