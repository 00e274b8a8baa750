"""Verdicts as the reader sees them: a mark beside a sentence, a line, or a row of the table."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from helpers.paper.claims import WORDS, Claim, agrees, counted_as, problem, tally, within
from helpers.paper.numerals import Numeral
from helpers.paper.printed import Printed, exists
from helpers.paper.record import Record
from helpers.text import anchor, table

MARKS = {"reproduced": "✓", "differs": "≠", "input": "○", "not_comparable": "–"}
SHOWN_DIGITS = 5  # of a computed value, unless its verdict turns on a later one
KEY = (
    "A claim is *reproduced* if our result rounds to its number or bears it out. An *input* is a "
    "number that the original assumes or quotes. A *routine check* only confirms arithmetic or "
    "copying, and a *repeat* follows from another claim."
)
RERUN_KEY = (
    "Each is worded for the paper's own setting, and the computed value is its counterpart in this "
    "run. A result is *unchanged* if it still rounds to the value that the paper's setting gives, "
    "or if its statement comes out the same. Otherwise it has *moved*."
)


def badge(claim: Claim, words: str = "", values: str = "") -> str:
    words = words or f"{WORDS[counted_as(claim)][0]} {within(claim)}".rstrip()
    label = f"{MARKS[claim.verdict]} {words}".replace(" ", "&nbsp;").replace(",&nbsp;", ", ")
    label = f"<b>{label}</b>" if claim.verdict == "differs" else label
    look = "routine" if counted_as(claim) == "routine" else claim.verdict
    return f'<span class="verdict {look}">{label}{values and f": {values}"}</span>'


def moved(entry: Printed, claim: Claim) -> bool | None:
    """Whether a rerun's result has left that of the paper's setting; None if that is unknown."""
    if claim.verdict != "not_comparable":
        return None
    if not entry.differs:
        return not agrees(claim.id, entry, claim.computed)
    if not entry.is_number:
        return claim.computed is not False
    return not entry.explains(claim.computed) if entry.computed else None


def tally_of_rows(paper: Record, claims: Iterable[Claim]) -> str:
    """Each claim is counted once, under the verdict that its row shows."""
    groups: dict[bool | None, list[Claim]] = {True: [], False: [], None: []}
    for claim in claims:
        groups[moved(paper.claims[claim.id], claim)].append(claim)
    if not (groups[True] or groups[False]):
        return tally(groups[None])
    counts = f"{len(groups[True])} moved, {len(groups[False])} unchanged"
    return f"{counts}, {tally(groups[None])}" if groups[None] else counts


def in_line(paper: Record, claim: Claim) -> str:
    """One claim in full, where the notebook's code reaches it."""
    entry = paper.claims[claim.id]
    if isinstance(claim.computed, bool) and not claim.note:
        return f"{badge(claim)} {entry.what if entry.formula else claim.printed}."
    return f"{badge(claim)} {entry.what}. {_compared(entry, claim)}"


def short_mark(paper: Record, claims: Sequence[Claim]) -> str:
    """A tick if all of `claims` hold, and otherwise a sentence for each that does not."""
    differing = [claim for claim in claims if claim.verdict == "differs"]
    if not differing:
        tolerances = " and ".join(dict.fromkeys(filter(None, map(within, claims))))
        words = f"as printed, {tolerances}" if tolerances else "as printed"
        return badge(claims[0], words, _links(paper, claims))
    sentences = (
        f"{_cells_missed(entry, claim)} "
        + (claim.note or f"The paper has {_printed(entry).rstrip('.')}.")
        for claim in differing
        for entry in [paper.claims[claim.id]]
    )
    mark = badge(differing[0], "differs", _links(paper, differing))
    return " ".join([f"{mark}.", *dict.fromkeys(map(str.strip, sentences))])


def _links(paper: Record, claims: Iterable[Claim]) -> str:
    """What a mark vouches for: each printed number, or a statement's subject, linked to its row."""
    links = []
    for claim in claims:
        entry = paper.claims[claim.id]
        name = _printed(entry) if entry.is_number else entry.what
        title = escape(entry.what.replace("$", ""))
        links.append(f'<a href="#{anchor("claim", claim.id)}" title="{title}">{name}</a>')
    return "; ".join(links)


def claims_table(paper: Record, claims: Iterable[Claim], *, anchors: bool = False) -> str:
    """With `anchors`, marks can link to its rows."""
    rows = []
    for claim in claims:
        entry, verdict = paper.claims[claim.id], badge(claim)
        if (has_moved := moved(entry, claim)) is not None:
            look, sign = ("moved", "→") if has_moved else ("unchanged", "=")
            verdict = f'<span class="verdict {look}">{sign}&nbsp;{look}</span>'
        if anchors:
            verdict = f'<span id="{anchor("claim", claim.id)}"></span>{verdict}'
        cells = verdict, entry.what, _printed(entry), _computed(entry, claim), claim.where
        rows.append([cell.replace("|", "&#124;") for cell in cells])
    return table(["Verdict", "Claim", "Printed", "Computed", "In the original"], rows)


def differences(paper: Record, claims: Iterable[Claim]) -> str:
    """Each difference once: a repeat is only another sign of one, unless nothing explains it."""
    items = [
        f"- **{paper.claims[c.id].what}**{f' ({c.where})' if c.where else ''}. "
        + _compared(paper.claims[c.id], c)
        for c in claims
        if counted_as(c) == "differs" or (c.verdict == "differs" and not c.note)
    ]
    return "\n".join(items + [f"- *A slip of notation.* {slip}" for slip in paper.slips])


def _compared(entry: Printed, claim: Claim) -> str:
    if entry.is_number:
        compared = f"Printed {_printed(entry)}, computed {_computed(entry, claim)}."
    else:
        compared = (
            f"Printed {_printed(entry)}." if entry.formula else f"Claimed: *{claim.printed}*."
        )
    if claim.verdict == "differs" and claim.tolerance:
        compared += f" That is not within {claim.tolerance}."
    unexplained = f"It {found}." if (found := problem(entry, claim)) else ""
    return " ".join(filter(None, [compared, _cells_missed(entry, claim), claim.note, unexplained]))


def _cells_missed(entry: Printed, claim: Claim) -> str:
    if not entry.is_row or claim.verdict != "differs":
        return ""
    missed = [f"{i + 1} (printed {entry.cells[i]})" for i in entry.misses(claim.computed)]
    if len(missed) == 1:
        return f"Cell {missed[0]} differs."
    return f"Cells {', '.join(missed[:-1])} and {missed[-1]} differ."


def _printed(entry: Printed) -> str:
    if entry.formula:
        return f"${_typeset(entry.text)}$"
    if entry.text[0].isalpha():
        return entry.text
    return "; ".join(cell.replace(" ", "\xa0") for cell in entry.cells)


def _typeset(formula: str) -> str:
    """A record's sum of products, such as "-I1*β1 + μ", in TeX."""
    tex = re.sub(r"(?<=[^\W\d])(\d)", r"_\1", formula).replace("*", " ")
    return re.sub("[α-ω]", lambda letter: f"\\{_greek(letter[0])}", tex)


def _greek(letter: str) -> str:
    name = unicodedata.name(letter).split()[-1].lower()
    return {"epsilon": "varepsilon", "lamda": "lambda"}.get(name, name)


def _computed(entry: Printed, claim: Claim) -> str:
    if isinstance(claim.computed, bool):
        return "holds" if claim.computed else "fails"
    if claim.verdict == "input":
        return ""
    if not isinstance(claim.computed, list) and not exists(claim.computed):
        return "none"
    values = claim.computed if entry.is_row else [claim.computed]
    cells = list(map(_number, values, entry.numbers, entry.cells))
    if entry.is_row and claim.verdict == "differs":
        for i in entry.misses(claim.computed):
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
