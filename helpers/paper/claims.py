"""Verdicts on printed values, and how they are shown."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from helpers.errors import InputError
from helpers.paper.document import Document
from helpers.paper.printed import Printed
from helpers.paper.text import significant, table

MARKS = {"reproduced": "✓", "differs": "≠", "input": "○", "not_comparable": "–"}
WORDS = {  # for one claim, and for several
    "reproduced": ("reproduced", "reproduced"),
    "differs": ("differs", "differ"),
    "routine": ("routine check", "routine checks"),
    "input": ("input", "inputs"),
    "not_comparable": ("not comparable", "not comparable"),
    "repeat": ("repeat", "repeats"),
}


class ClaimError(AssertionError):
    """The notebook and the record of printed values are out of step."""


class Claim(NamedTuple):
    """A row of "claims" in results.json."""

    id: str
    where: str
    printed: str
    computed: Any
    verdict: str
    note: str
    kind: str = "check"  # or "routine", or "repeat" of another claim


def judge(key: str, claim: Printed, values: Mapping[str, Any], *, comparable: bool) -> Claim:
    kind = "repeat" if claim.same_as else "routine" if claim.routine else "check"
    if claim.input:
        return Claim(key, claim.where, claim.printed, None, "input", "", kind)
    agrees = _agrees(key, claim, computed := values[key])
    verdict = "not_comparable" if not comparable else "reproduced" if agrees else "differs"
    note = ""
    if verdict == "differs":
        with suppress(LookupError, ValueError):  # an edited copy may not compute what it quotes
            note = claim.differs.format_map(values)
    return Claim(key, claim.where, claim.printed, computed, verdict, note, kind)


def _agrees(key: str, claim: Printed, computed: Any) -> bool:
    if computed is None or computed != computed:  # the result does not exist in this run
        return False
    if claim.is_number and type(computed) in (int, float):
        return claim.is_met_by(computed)
    if not claim.is_number and isinstance(computed, bool):
        return computed
    printed, wanted = ("number", "a number") if claim.is_number else ("statement", "True or False")
    raise InputError(
        f"{key} is printed as the {printed} {claim.printed!r}, so it must be claimed with "
        f"{wanted}, and not with {computed!r}"
    )


def audit(paper: Document, claims: Mapping[str, Claim]) -> None:
    """Raise unless every printed value was reported, and has the verdict that is on record."""
    problems = [f"{key} is printed but never reported" for key in paper.claims if key not in claims]
    for key, claim in claims.items():
        if claim.verdict == "differs" and not claim.note:
            problems.append(
                f"{key} differs with no recorded reason "
                f"(printed {claim.printed}, computed {claim.computed})"
            )
        elif claim.verdict == "reproduced" and paper.claims[key].differs:
            problems.append(f"{key} is recorded as differing, but now agrees")
    if problems:
        raise ClaimError(f"{paper.name}.toml: {'; '.join(problems)}")


def counted_as(claim: Claim) -> str:
    """The one key of `WORDS` under which a claim is tallied and labelled."""
    apart = claim.kind == "repeat" or (claim.kind, claim.verdict) == ("routine", "reproduced")
    return claim.kind if apart else claim.verdict


def tally(claims: Iterable[Claim]) -> str:
    counts = Counter(map(counted_as, claims))
    parts = (f"{counts[k]} {forms[counts[k] > 1]}" for k, forms in WORDS.items() if counts[k])
    return ", ".join(parts) or "no printed claims"


def badge(claim: Claim, words: str = "") -> str:
    label = f"{MARKS[claim.verdict]} {words or WORDS[counted_as(claim)][0]}".replace(" ", "&nbsp;")
    label = f"<b>{label}</b>" if claim.verdict == "differs" else label
    look = "routine" if counted_as(claim) == "routine" else claim.verdict
    return f'<span class="verdict {look}">{label}</span>'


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
        return badge(claims[0], "as printed")
    sentences = (
        claim.note or f"The paper has {_printed(paper.claims[claim.id]).rstrip('.')}."
        for claim in differing
    )
    return " ".join([badge(differing[0], "differs"), *dict.fromkeys(sentences)])


def _compared(record: Printed, claim: Claim) -> str:
    if record.is_number:
        compared = f"Printed {_printed(record)}, computed {_computed(record, claim)}."
    else:
        compared = (
            f"Printed {_printed(record)}." if record.formula else f"Claimed: *{claim.printed}*."
        )
    return f"{compared} {claim.note}".rstrip()


def claims_table(paper: Document, claims: Iterable[Claim]) -> str:
    return table(
        ["Verdict", "Claim", "Printed", "Computed", "Where"],
        (
            [cell.replace("|", "&#124;") for cell in cells]
            for c in claims
            for record in [paper.claims[c.id]]
            for cells in [(badge(c), record.what, _printed(record), _computed(record, c), c.where)]
        ),
    )


def differences(paper: Document, claims: Iterable[Claim]) -> str:
    """Each difference once: a repeat is only another sign of one."""
    items = [
        f"- **{paper.claims[c.id].what}**{f' ({c.where})' * bool(c.where)}. "
        + _compared(paper.claims[c.id], c)
        for c in claims
        if counted_as(c) == "differs"
    ]
    return "\n".join(items + [f"- *A slip of notation.* {slip}" for slip in paper.slips])


def _printed(record: Printed) -> str:
    if record.formula:
        return f"${_typeset(record.printed)}$"
    return record.printed if record.printed[0].isalpha() else record.printed.replace(" ", "\xa0")


def _typeset(formula: str) -> str:
    """A record's sum of products, such as "-I1*β1 + μ", in TeX."""
    tex = re.sub(r"(?<=[^\W\d])(\d)", r"_\1", formula).replace("*", " ")
    return re.sub("[α-ω]", lambda letter: f"\\{_greek(letter[0])}", tex)


def _greek(letter: str) -> str:
    name = unicodedata.name(letter).split()[-1].lower()
    return {"epsilon": "varepsilon", "lamda": "lambda"}.get(name, name)


def _computed(record: Printed, claim: Claim) -> str:
    value = claim.computed
    if isinstance(value, bool):
        return "holds" if value else "fails"
    if value is None or not math.isfinite(value):
        return "" if claim.verdict == "input" else "none"
    if claim.printed.endswith("%"):
        return f"{value:.2%}"
    # 5438.477 rounds to a printed 5438, which a shown 5438.5 would seem not to do.
    misleads = claim.verdict == "reproduced" and not record.is_met_by(significant(value, 5))
    digits = 7 if misleads else 5
    return (f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:,.{digits}g}").replace(",", "\xa0")
