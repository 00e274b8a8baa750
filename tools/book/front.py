"""The front page of the book: where to start, and what each paper finds."""

from html import escape

from helpers.locations import NOTEBOOKS, paper_names
from helpers.paper import results
from helpers.paper.document import document
from helpers.running.pages import report
from tools.book import live_figure, site_lite
from tools.book.chapter import html, links, raw
from tools.book.executed import executed, outcome, tagged


def front(readme: str) -> str:
    """As Markdown. It opens with the README's first paragraph."""
    records = [results.load(NOTEBOOKS.parent / "outputs" / name) for name in paper_names()]
    return "\n\n".join(
        [
            "# Epidemic papers that run",
            readme.split("\n\n")[1],
            raw(_starts()),
            "## The findings",
            "The [reproduction report](outputs/README.md) sets each of the papers' claims beside "
            f"our result: **{report.tally(records)}**.",
            raw("".join(map(_finding, paper_names()))),
        ]
    )


def _starts() -> str:
    first = f"notebooks/{paper_names()[0]}.html"
    return f"""<div class="starts">
<div><b>To read</b><p>Each paper is a short article, with a figure that you can move.</p>
<a href="{first}">Start with the first</a></div>
<div><b>To teach</b><p>Each has slides, a handout, and exercises that check themselves.</p>
<a href="docs/teaching.html">Plan a class</a></div>
<div><b>With an outbreak</b><p>A file of case counts in, one page out: is it growing now?
<span class="otherwise">Run <code>epipapers brief FILE</code>.</span></p>
{site_lite.link("07_brief", "", "Write a brief")}
<a class="otherwise" href="docs/brief.html">Get a brief</a></div>
</div>"""


def _finding(name: str) -> str:
    page, title = f"notebooks/{name}.html", executed(name)[0][1][0].source.lstrip("# ")
    return (
        f'<div class="paper"><h3><a href="{page}">{escape(title)}</a></h3>'
        f'<div class="about">{html(tagged(name, "abstract"))}</div>'
        f'<div class="aside"><a class="cover" href="{page}#explore">'
        f"{live_figure.still(outcome(name).explorers[0])}</a>"
        f'<p class="source">{escape(document(name).citation)}</p>'
        f'<div class="ways"><a href="{page}">Read</a>{links(name, "")}</div></div></div>'
    )
