"""A run as one HTML file, to send to a colleague: it needs no network and runs no script."""

from html import escape
from pathlib import Path
from string import Template

from helpers.paper.provenance import in_words
from helpers.publishing.pages import html
from helpers.publishing.pages.document import Document


def page(document: Document) -> bytes:
    """What was changed, the title, the abstract or the summary, and then the article."""
    run = document.run
    groups = {
        "changes": document.tagged("changes"),
        "title": [document.title],
        "byline": document.byline,
        "warnings": document.tagged("warnings", "cautions"),
        "abstract": document.abstract,
        "main": list(document.article()),
    }
    shown = [part for group in groups.values() for part in group]
    pieces, complaints = html.written(shown, mathjax=False)
    document.warn_of_formulas(complaints)
    rest = iter(pieces)
    text = {name: html.joined([next(rest) for _ in group]) for name, group in groups.items()}
    label = "<h2>Abstract</h2>" if run.abstract_holds else ""
    abstract = text["abstract"] and f'<section class="abstract">{label}{text["abstract"]}</section>'
    header = (
        f'{text["changes"]}{text["title"]}<div class="byline">{text["byline"]}</div>'
        f"{text['warnings']}{abstract}{html.switch(is_on=not run.source.calls_paper)}"
    )
    made = in_words(run.saved["provenance"]) if run.saved else ""
    footer = escape(f"A run of {run.source.paper.name}. {made}")
    return whole_page(escape(document.name), header, text["main"], footer)


def whole_page(title: str, header: str, main: str, footer: str) -> bytes:
    """All four are HTML."""
    frame, own = (Path(__file__).with_name(name) for name in ("page.html", "page.css"))
    style = html.STYLE.read_text("utf-8") + own.read_text("utf-8")
    fill = Template(frame.read_text("utf-8")).substitute
    text = fill(title=title, style=style, header=header, main=main, footer=footer)
    return html.without_dead_links(text).encode(errors="replace")
