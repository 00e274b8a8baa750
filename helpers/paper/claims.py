"""Verdicts on printed values: how they are reached, audited and counted."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from helpers.errors import InputError
from helpers.paper.printed import Printed, exists, quoted_in
from helpers.paper.record import Record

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
    note: str  # the reason for a difference; empty if the record has none for this result
    kind: str = "check"  # or "routine", or "repeat" of another claim
    tolerance: str = ""


def judge(key: str, claim: Printed, values: Mapping[str, Any], *, comparable: bool) -> Claim:
    kind = "repeat" if claim.same_as else "routine" if claim.routine else "check"
    if claim.input:
        return Claim(key, claim.where, claim.text, None, "input", "", kind)
    agreeing = agrees(key, claim, computed := values[key])
    verdict = "not_comparable" if not comparable else "reproduced" if agreeing else "differs"
    note = _reason(claim, values) if verdict == "differs" and claim.explains(computed) else ""
    return Claim(key, claim.where, claim.text, computed, verdict, note, kind, str(claim.tolerance))


def agrees(key: str, claim: Printed, computed: Any) -> bool:
    if computed is None or computed != computed:  # the result does not exist in this run
        return False
    cells = computed if isinstance(computed, list) else [computed]
    if not claim.is_number:
        if isinstance(computed, bool):
            return computed
        printed, wanted = "statement", "True or False"
    elif len(cells) == len(claim.cells) and all(type(c) in (int, float, type(None)) for c in cells):
        return claim.is_met_by(computed)
    else:
        row = "row", f"{len(claim.cells)} numbers"
        printed, wanted = row if claim.is_row else ("number", "a number")
    raise InputError(
        f"{key} is printed as the {printed} {claim.text!r}, so it must be claimed with "
        f"{wanted}, and not with {computed!r}"
    )


def _reason(claim: Printed, values: Mapping[str, Any]) -> str:
    """With the values that it quotes, or nothing if an edited copy does not compute them."""
    reason = claim.differs
    try:
        for quote in reversed(quoted_in(reason)):
            reason = reason[: quote.start()] + quote[0].format_map(values) + reason[quote.end() :]
    except (LookupError, TypeError, ValueError):
        return ""
    doubled = "{{" in reason and not re.search(r"(?<!\{)\{(?!\{)", reason)  # as for str.format
    return reason.replace("{{", "{").replace("}}", "}") if doubled else reason


def problem(entry: Printed, claim: Claim) -> str:
    """Why a claim fails the check, as the end of a sentence about it, or nothing if it passes."""
    if claim.verdict == "reproduced" and entry.differs:
        return "is recorded as differing, but now agrees"
    if claim.verdict != "differs" or claim.note:
        return ""
    cells = claim.computed if entry.is_row and claim.computed else [claim.computed]
    if not all(map(exists, cells)):
        return "has no finite value in this run, which no reason explains"
    if not entry.differs:
        return "differs with no recorded reason"
    if not entry.explains(claim.computed):
        return f"differs, but its reason explains the value {entry.computed}, and no other"
    quotes = ", ".join(quote[0] for quote in quoted_in(entry.differs))
    return f"differs, but its reason cannot be written: the notebook must keep {quotes}"


def audit(paper: Record, claims: Mapping[str, Claim]) -> None:
    """Raise unless every printed value was reported, and has the verdict that is on record."""
    problems = [f"{key} is printed but never reported" for key in paper.claims if key not in claims]
    problems += [
        f"{key} {found} (printed {claim.printed}, computed {claim.computed})"
        for key, claim in claims.items()
        if (found := problem(paper.claims[key], claim))
    ]
    if problems:
        raise ClaimError(f"{paper.name}.toml: {'; '.join(problems)}")


def counted_as(claim: Claim) -> str:
    """The one key of `WORDS` under which a claim is tallied and labelled."""
    apart = claim.kind == "repeat" or (claim.kind, claim.verdict) == ("routine", "reproduced")
    return claim.kind if apart else claim.verdict


def within(claim: Claim) -> str:
    """What a verdict must add if it rests on a tolerance."""
    return f"within {claim.tolerance}" if claim.tolerance and claim.verdict == "reproduced" else ""


def tally(claims: Iterable[Claim]) -> str:
    counts = Counter((counted_as(claim), within(claim)) for claim in claims)
    order = sorted(counts, key=lambda group: (list(WORDS).index(group[0]), group[1]))
    parts = (
        f"{counts[kind, tolerance]} {WORDS[kind][counts[kind, tolerance] > 1]} {tolerance}".rstrip()
        for kind, tolerance in order
    )
    return ", ".join(parts) or "no printed claims"
