"""Put the JupyterLite site inside the book and link to it, once both are built, in either order.

The book holds its links as comments until then, so that none is ever dead.
"""

import re
import shutil
import sys
from pathlib import Path

DORMANT = re.compile(r"<!--lite (\S+) (.*?)-->")


def link(name: str, root: str, words: str = "Run it in your browser") -> str:
    """The link to a notebook, from a page whose way to the top of the book is `root`."""
    url = f"{root}lite/lab/index.html?path={name}.ipynb"
    return f'<!--lite {name} <a class="lite" href="{url}">{words}</a>-->'


def join(site: Path, lite: Path) -> None:
    if not (site / "index.html").is_file() or not (lite / "lab/index.html").is_file():
        return
    shutil.rmtree(site / "lite", ignore_errors=True)
    shutil.copytree(lite, site / "lite")

    def awake(found: re.Match[str]) -> str:
        return found[2] if (lite / "files" / f"{found[1]}.ipynb").is_file() else found[0]

    for page in site / "index.html", *site.glob("notebooks/*.html"):
        page.write_text(DORMANT.sub(awake, page.read_text(encoding="utf-8")), encoding="utf-8")
    print(f"{site} now holds the JupyterLite site too, and links to it")


if __name__ == "__main__":
    join(*map(Path, sys.argv[1:]))
