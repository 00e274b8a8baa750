"""Verdicts as the reader sees them: a mark beside a sentence, a line, or a row of the table."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from helpers.paper.claims import WORDS, Claim, agrees, counted_as, problem, tally, within
from helpers.paper.document import Document
from helpers.paper.numerals import Numeral
from helpers.paper.printed import Printed, exists
from helpers.paper.text import anchor, table

MARKS = {"reproduced": "✓", "differs": "≠", "input": "○", "not_comparable": "–"}
SHOWN_DIGITS = 5  # of a computed value, unless its verdict turns on a later one
KEY = (
    "An *input* is a number that the original assumes or quotes. A *routine check* only confirms "
    "arithmetic or copying, and a *repeat* restates another claim."
)
RERUN_KEY = (
    "A result is *unchanged* if it still rounds to the value that the paper's own setting gives, "
    "or if its statement comes out the same. Otherwise it has *moved*."
)


def badge(claim: Claim, words: str = "", values: str = "") -> str:
    words = words or f"{WORDS[counted_as(claim)][0]} {within(claim)}".rstrip()
    label = f"{MARKS[claim.verdict]} {words}".replace(" ", "&nbsp;").replace(",&nbsp;", ", ")
    label = f"<b>{label}</b>" if claim.verdict == "differs" else label
    look = "routine" if counted_as(claim) == "routine" else claim.verdict
    return f'<span class="verdict {look}">{label}{values and f": {values}"}</span>'


def moved(record: Printed, claim: Claim) -> bool | None:
    """Whether a rerun's result has left that of the paper's setting; None if that is unknown."""
    if claim.verdict != "not_comparable":
        return None
    if not record.differs:
        return not agrees(claim.id, record, claim.computed)
    if not record.is_number:
        return claim.computed is not False
    return not record.explains(claim.computed) if record.computed else None


def tally_of_rows(paper: Document, claims: Iterable[Claim]) -> str:
    """Each claim is counted once, under the verdict that its row shows."""
    groups: dict[bool | None, list[Claim]] = {True: [], False: [], None: []}
    for claim in claims:
        groups[moved(paper.claims[claim.id], claim)].append(claim)
    if not (groups[True] or groups[False]):
        return tally(groups[None])
    counts = f"{len(groups[True])} moved, {len(groups[False])} unchanged"
    return f"{counts}, {tally(groups[None])}" if groups[None] else counts


def in_line(paper: Document, claim: Claim) -> str:
    """One claim in full, where the notebook's code reaches it."""
    record = paper.claims[claim.id]
    if isinstance(claim.computed, bool) and not claim.note:
        return f"{badge(claim)} {record.what if record.formula else claim.printed}."
    return f"{badge(claim)} {record.what}. {_compared(record, claim)}"


def short_mark(paper: Document, claims: Sequence[Claim]) -> str:
    """A tick if all of `claims` hold, and otherwise a sentence for each that does not."""
    differing = [claim for claim in claims if claim.verdict == "differs"]
    if not differing:
        tolerances = " and ".join(dict.fromkeys(filter(None, map(within, claims))))
        words = f"as printed, {tolerances}" if tolerances else "as printed"
        return badge(claims[0], words, _links(paper, claims))
    sentences = (
        f"{_cells_missed(record, claim)} "
        + (claim.note or f"The paper has {_printed(record).rstrip('.')}.")
        for claim in differing
        for record in [paper.claims[claim.id]]
    )
    mark = badge(differing[0], "differs", _links(paper, differing))
    return " ".join([mark, *dict.fromkeys(map(str.strip, sentences))])


def _links(paper: Document, claims: Iterable[Claim]) -> str:
    """What a mark vouches for: each printed number, or a statement's subject, linked to its row."""
    links = []
    for claim in claims:
        record = paper.claims[claim.id]
        name = _printed(record) if record.is_number else record.what
        title = escape(record.what.replace("$", ""))
        links.append(f'<a href="#{anchor("claim", claim.id)}" title="{title}">{name}</a>')
    return "; ".join(links)


def claims_table(paper: Document, claims: Iterable[Claim], *, anchors: bool = False) -> str:
    """With `anchors`, marks can link to its rows."""
    rows = []
    for claim in claims:
        record, verdict = paper.claims[claim.id], badge(claim)
        if (has_moved := moved(record, claim)) is not None:
            look, sign = ("moved", "→") if has_moved else ("unchanged", "=")
            verdict = f'<span class="verdict {look}">{sign}&nbsp;{look}</span>'
        if anchors:
            verdict = f'<span id="{anchor("claim", claim.id)}"></span>{verdict}'
        cells = verdict, record.what, _printed(record), _computed(record, claim), claim.where
        rows.append([cell.replace("|", "&#124;") for cell in cells])
    return table(["Verdict", "Claim", "Printed", "Computed", "In the original"], rows)


def differences(paper: Document, claims: Iterable[Claim]) -> str:
    """Each difference once: a repeat is only another sign of one, unless nothing explains it."""
    items = [
        f"- **{paper.claims[c.id].what}**{f' ({c.where})' if c.where else ''}. "
        + _compared(paper.claims[c.id], c)
        for c in claims
        if counted_as(c) == "differs" or (c.verdict == "differs" and not c.note)
    ]
    return "\n".join(items + [f"- *A slip of notation.* {slip}" for slip in paper.slips])


def _compared(record: Printed, claim: Claim) -> str:
    if record.is_number:
        compared = f"Printed {_printed(record)}, computed {_computed(record, claim)}."
    else:
        compared = (
            f"Printed {_printed(record)}." if record.formula else f"Claimed: *{claim.printed}*."
        )
    if claim.verdict == "differs" and claim.tolerance:
        compared += f" That is not within {claim.tolerance}."
    unexplained = f"It {found}." if (found := problem(record, claim)) else ""
    return " ".join(filter(None, [compared, _cells_missed(record, claim), claim.note, unexplained]))


def _cells_missed(record: Printed, claim: Claim) -> str:
    if not record.is_row or claim.verdict != "differs":
        return ""
    missed = [f"{i + 1} (printed {record.cells[i]})" for i in record.misses(claim.computed)]
    if len(missed) == 1:
        return f"Cell {missed[0]} differs."
    return f"Cells {', '.join(missed[:-1])} and {missed[-1]} differ."


def _printed(record: Printed) -> str:
    if record.formula:
        return f"${_typeset(record.text)}$"
    if record.text[0].isalpha():
        return record.text
    return "; ".join(cell.replace(" ", "\xa0") for cell in record.cells)


def _typeset(formula: str) -> str:
    """A record's sum of products, such as "-I1*β1 + μ", in TeX."""
    tex = re.sub(r"(?<=[^\W\d])(\d)", r"_\1", formula).replace("*", " ")
    return re.sub("[α-ω]", lambda letter: f"\\{_greek(letter[0])}", tex)


def _greek(letter: str) -> str:
    name = unicodedata.name(letter).split()[-1].lower()
    return {"epsilon": "varepsilon", "lamda": "lambda"}.get(name, name)


def _computed(record: Printed, claim: Claim) -> str:
    if isinstance(claim.computed, bool):
        return "holds" if claim.computed else "fails"
    if claim.verdict == "input":
        return ""
    if not isinstance(claim.computed, list) and not exists(claim.computed):
        return "none"
    values = claim.computed if record.is_row else [claim.computed]
    cells = list(map(_number, values, record.numbers, record.cells))
    if record.is_row and claim.verdict == "differs":
        for i in record.misses(claim.computed):
            cells[i] = f"**{cells[i]}**"
    return "; ".join(cells)


def _number(value: Any, numeral: Numeral, printed: str) -> str:
    """With enough digits to bear out the verdict: 5438.477 rounds to 5438, and 5438.5 would not."""
    if not exists(value):
        return "none"
    unit, scale = ("%", 100) if printed.endswith("%") else ("", 1)
    for digits in range(max(SHOWN_DIGITS - len(unit), numeral.digits), 18):
        whole = len(f"{abs(value * scale):.0f}")
        text = f"{value * scale:,.{max(digits, whole)}g}"
        if numeral.is_met_by(float(text.replace(",", "")) / scale) == numeral.is_met_by(value):
            break
    return text.replace(",", "\xa0") + unit
