"""The front page of the book: each paper with its question, a figure and the ways into it."""

from html import escape

from helpers.locations import paper_names
from helpers.paper.document import document
from tools.book.chapter import links
from tools.book.executed import executed

ONWARD = """\
## Check it, rerun it, teach it

- The [reproduction report](outputs/README.md) sets every printed number beside the computed one.
- [Install it](README.md), then [change the parameters](docs/reruns.md) or
  [bring your own counts](docs/case-files.md).
- [Teach from it](docs/teaching.md), with slides, handouts and exercises that check themselves.
"""


def front(readme: str) -> str:
    """As Markdown. It opens with the README's first paragraph."""
    opening = readme.split("\n\n")[1]
    cards = map(_card, paper_names())
    return "\n\n".join(["# Epidemic papers that run", opening, *cards, ONWARD])


def _card(name: str) -> str:
    cells = executed(name).cells
    heading, *paragraphs = cells[0].source.split("\n\n")
    question = next((text for text in paragraphs if "?" in text), paragraphs[0])
    outputs = (output for cell in cells for output in cell.get("outputs", []))
    stills = [o.metadata.still for o in outputs if "still" in o.get("metadata", {})]
    page = f"notebooks/{name}.html"
    return "\n\n".join(
        [
            '<div class="paper"><div class="about">',
            f'<h2><a href="{page}">{escape(heading.lstrip("# "))}</a></h2>',
            question,
            f'<p class="source">{escape(document(name).citation)}</p></div>'
            + "".join(f'<a class="cover" href="{page}#explore">{s}</a>' for s in stills[:1])
            + f'<div class="ways"><a class="first" href="{page}">Read</a>{links(name, "")}</div>'
            "</div>",
        ]
    )
