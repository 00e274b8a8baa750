"""Copy the JupyterLite site into the book once both are built, which wakes its links."""

import sys
from pathlib import Path

from helpers.publishing import joining, lite, writing


def main(book: Path, site: Path) -> None:
    if (book / "index.html").is_file() and (site / lite.SETTINGS).is_file():
        files = {name: path for name, path in writing.tree(site).items() if name != lite.RECORD}
        writing.update(book / "lite", files, lite.RECORD, overwrite=True, prune=True)
        joining.join(book)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
