r"""Numbers for a notebook's figures and equations, and what its references to them print.

`\label{x}` numbers an equation, `\eqref{x}` cites it, and `\ref{name}` gives a figure's number.
"""

import re
from collections.abc import Sequence
from copy import deepcopy
from itertools import count

from nbformat import NotebookNode

from helpers.publishing.pages.markdown import TOKENS
from helpers.publishing.pages.parts import Part, parts
from helpers.text import anchor

LABEL = re.compile(r"\\label\{([^{}]+)\}")
NUMBER = re.compile(r"\\tag(\*?)\{([^{}]*)\}")
REFERENCE = re.compile(r"\\(eq)?ref\{([^{}]+)\}")
UNKNOWN = "(??)"


def chapter_number(name: str) -> str:
    """The two digits that open a notebook's name, if any do."""
    return found[0] if (found := re.match(r"\d\d(?=[-_ .])", name)) else ""


def figure_numbers(names: Sequence[str], *, reproduces: bool) -> list[str]:
    """ "figure_2" keeps its number. Beside an original's figures, the added ones are A1, A2…"""
    given = [name.removeprefix("figure_") if name.startswith("figure_") else "" for name in names]
    prefix = "A" if reproduces and any(given) else ""
    free = (number for n in count(1) if (number := f"{prefix}{n}") not in given)
    return [number or next(free) for number in given]


class Numbers:
    """Making it puts each figure's number in its part."""

    def __init__(self, pieces: Sequence[Part], *, reproduces: bool) -> None:
        figures = [p.about for p in pieces if p.role == "figure" and "solution" not in p.tags]
        given = [str(about.get("figure", f"#{i}")) for i, about in enumerate(figures)]
        names = [  # as `Paper` stores the earlier figures of one name
            f"{name}-{given[: i + 1].count(name)}" if name in given[i + 1 :] else name
            for i, name in enumerate(given)
        ]
        self.figures = dict(zip(names, figure_numbers(names, reproduces=reproduces), strict=True))
        for about, name in zip(figures, names, strict=True):
            about.update(figure=name, number=self.figures[name])

        tokens = (token for part in pieces for token in TOKENS.finditer(part.source))
        rows = [row for t in tokens if t["display"] or t["inline"] for row in t[0].split(r"\\")]
        self.tagged = {number for row in rows for _, number in NUMBER.findall(row)}
        free = (str(n) for n in count(1) if str(n) not in self.tagged)
        self.labelled = {
            label[1]: own[2] if (own := NUMBER.search(row)) else next(free)
            for row in rows
            if (label := LABEL.search(row))
        }

    def resolve(self, reference: re.Match[str]) -> tuple[str, str]:
        """What a reference prints, and the id to which it leads."""
        if number := self.labelled.get(reference[2]):
            return f"({number})" if reference[1] else number, anchor("equation", number)
        if number := self.figures.get(reference[2].removeprefix("fig:")):
            return number, anchor("figure", number)
        return UNKNOWN, ""

    def applied(self, tex: str) -> str:
        """With a tag in place of each label, and a number in place of each reference."""

        def tag(label: re.Match[str]) -> str:
            has_own = NUMBER.search(label.string)  # in its row
            return "" if has_own else rf"\tag{{{self.labelled.get(label[1], '')}}}"

        numbered = r"\\".join(LABEL.sub(tag, row) for row in tex.split(r"\\"))
        return REFERENCE.sub(lambda reference: self.resolve(reference)[0], numbered)


def numbered(cells: Sequence[NotebookNode], *, reproduces: bool) -> list[NotebookNode]:
    """A copy with the numbers written out, as Jupyter cannot work them out."""
    cells = deepcopy(list(cells))
    numbers = Numbers([part for cell in cells for part in parts(cell)], reproduces=reproduces)

    def written_out(token: re.Match[str]) -> str:
        source = token[0].replace("~", "\xa0").replace("$", "") if token["reference"] else token[0]
        return token["code"] or numbers.applied(source)

    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = TOKENS.sub(written_out, cell.source)
    return cells
