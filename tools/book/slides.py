"""Build a reveal.js deck per notebook."""

import shutil
import sys
from pathlib import Path
from string import Template

from helpers.locations import paper_names
from tools.book.deck import slides
from tools.book.executed import executed
from tools.book.vendor import MATHJAX, REVEAL, SHARED, STATIC


def build(out: Path) -> None:
    (out / "static").mkdir(parents=True, exist_ok=True)
    for path in MATHJAX, *REVEAL, *SHARED, STATIC / "slides.css", STATIC / "slides.js":
        shutil.copyfile(path, out / "static" / path.name)
    page = Template((STATIC / "slides.html").read_text(encoding="utf-8"))
    for name in paper_names():
        title, *rest = slides(executed(name))
        body = "\n".join([title.html(1), *(slide.html(2) for slide in rest)])
        text = page.substitute(title=title.heading, slides=body)
        (out / f"{name}.html").write_text(text, encoding="utf-8")
        print(f"{out / name}.html: {1 + len(rest)} slides", flush=True)


if __name__ == "__main__":
    build(Path(sys.argv[1]))
