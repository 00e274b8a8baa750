"""A reveal.js deck for each chapter."""

from collections.abc import Iterable
from html import escape
from string import Template

from helpers.publishing import vendor
from helpers.publishing.chapter import Chapter, plain
from helpers.publishing.deck import slides
from helpers.publishing.writing import Content, under
from helpers.running.pages.references import without_dead_links


def build(chapters: Iterable[Chapter]) -> dict[str, Content]:
    own = [vendor.STATIC / name for name in ("slides.css", "slides.js")]
    files = under("static", {path.name: path for path in vendor.shared() + vendor.reveal() + own})
    page = Template((vendor.STATIC / "slides.html").read_text(encoding="utf-8"))
    for chapter in chapters:
        title, *rest = slides(chapter.cells)
        title.words[:1] = [chapter.subject + "".join(title.words[:1])]
        body = without_dead_links("\n".join([title.html(1), *(slide.html(2) for slide in rest)]))
        text = page.substitute(title=escape(plain(chapter.title)), slides=body)
        files[f"{chapter.name}.html"] = text.encode(errors="replace")
    return files
