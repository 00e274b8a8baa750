"""Counts as people write them. What a point or a comma means is settled by the whole column."""

import math
import re
from collections import Counter
from collections.abc import Mapping

from helpers.cases.words import listed
from helpers.errors import InputError

MISSING = {"", "-", "–", "—", ".", "..", "...", "?", "na", "n/a", "#n/a", "nan", "null", "none"}
MISSING |= {"nd", "n.d.", "n/d", "n.a.", "k.a.", "nr", "n.r.", "missing", "no data"}
MISSING |= {"not reported", "not available", "pending"}
# Small counts are often withheld, for privacy: by their bounds, or by a mark that gives none.
BELOW = re.compile(r"(?:(<|less than|fewer than|under)|<=|≤) ?(\d\d?)\*?", re.IGNORECASE)
BETWEEN = re.compile(r"\[?([1-9]?\d) ?(?:-|–|to|à|a|bis) ?(\d\d?)\]?")
WITHHELD = re.compile(
    r"\*+|†|‡|\^|~|:|[\[(]?[cdsx][\])]?|s[ue]pp?r?(essed)?\.?|masked|redacted", re.I
)
CODES = {-77, -88, -98, -99, -777, -888, -998, -999, -8888, -9999, -99999, -999999}
NINES = {10**digits - 1 for digits in range(3, 10)}  # codes, if far above every count
SPACED = re.compile(r"(?<=\d)[\s'’](?=\d{3}(\D|$))")
NUMBER = re.compile(r"[+-]?(\d[\d.,]*|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE)
# Western groups of three, or Indian groups of two before the last three
GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{mark}]\d{{2,3}})*[{mark}]\d{{3}}") for mark in ".,"
}


def is_missing(text: str) -> bool:
    return text.lower() in MISSING


def is_number(text: str) -> bool:
    return bool(NUMBER.fullmatch(_compact(text)))


def is_suppressed(text: str) -> bool:
    return bool(bounds_of(text) or WITHHELD.fullmatch(text))


def is_count(text: str) -> bool:
    return is_number(text) or is_suppressed(text)


def read_counts(
    lines: Mapping[str, int], times: Counter[str], notes: list[str], caveats: list[str]
) -> dict[str, float]:
    """The count in each text, NaN where it is unknown. Each first stands on one of the `lines`."""
    counts = _read_numbers({t: n for t, n in lines.items() if not is_suppressed(t)}, notes)
    ranges = {text: sum(bounds) / 2 for text in lines if (bounds := bounds_of(text))}
    codes = [*filter(WITHHELD.fullmatch, lines), *_numeric_codes(counts, times)]
    if ranges:
        how = ", ".join(f"{text!r} as {count:g}" for text, count in list(ranges.items())[:4])
        caveats.append(
            f"Suppressed counts ({sum(times[text] for text in ranges):,}) were each taken as the "
            f"middle of their range: {how}."
        )
    if codes:
        caveats.append(
            f"Cells with {listed(codes)} ({sum(times[text] for text in codes):,}) were read as "
            "codes for a suppressed or missing count. They add nothing, so the total may be low."
        )
    return counts | ranges | dict.fromkeys(codes, math.nan)


def bounds_of(text: str) -> tuple[int, int] | None:
    if below := BELOW.fullmatch(text):
        highest = max(int(below[2]) - bool(below[1]), 0)
        return min(1, highest), highest  # a zero discloses no one, and is usually published
    between = BETWEEN.fullmatch(text)
    low, high = map(int, between.groups()) if between else (0, 0)
    return (low, high) if low < high else None


def _numeric_codes(counts: Mapping[str, float], times: Counter[str]) -> list[str]:
    """Corrections and counts come in all sizes, whereas a code stands apart, or recurs."""
    negative = [text for text, count in counts.items() if count < 0]
    largest_correction = min((counts[t] for t in negative if counts[t] not in CODES), default=0)
    codes = [t for t in negative if counts[t] in CODES and counts[t] < 2 * largest_correction]
    if len(rest := [text for text in negative if text not in codes]) == 1:
        # Among counts of 1, a recurring -1 is a case withdrawn.
        size, recurs = -counts[rest[0]], times[rest[0]] > (1 if counts[rest[0]] in (-1, -9) else 2)
        if recurs and (size == 9 or size not in counts.values()):
            codes += rest
    nines = [text for text, count in counts.items() if count in NINES]
    others = [count for count in counts.values() if count > 0 and count not in NINES]
    largest = max(others, default=math.inf)
    return codes + [text for text in nines if counts[text] > 10 * largest]


def _read_numbers(lines: Mapping[str, int], notes: list[str]) -> dict[str, float]:
    plain = {text: float(text) for text in lines if text.isdecimal() and len(text) < 16}
    present = {text: _compact(text) for text in lines if not (text in plain or is_missing(text))}
    decimal = {_decimal_mark(digits) for digits in present.values()}
    for mark in ".,":
        padded = all(d[-4:] == f"{mark}000" and d.count(mark) == 1 for d in present.values())
        if padded and not plain and len(present) > 2 and mark not in decimal:
            notes.append(f"Every count ends in '{mark}000', which was read as decimals.")
            decimal.add(mark)

    numbers = dict.fromkeys(lines, math.nan) | plain
    for text, digits in present.items():
        mark = _decimal_mark(digits) or next((m for m in ".," if m in decimal), "")
        whole, _, fraction = digits.partition(mark) if mark else (digits, "", "")
        if any(pattern.fullmatch(whole) for pattern in GROUPED.values()):
            whole = re.sub("[.,]", "", whole)
        try:
            numbers[text] = float(f"{whole}.{fraction}" if fraction else whole)
        except ValueError:
            numbers[text] = math.inf
        if not NUMBER.fullmatch(digits) or abs(numbers[text]) > 1e15:
            fault = f"line {lines[text]}: {text[:40]!r} is not a count"
            raise InputError(f"{fault}; correct it, or write NA")
    return numbers


def _compact(text: str) -> str:
    return SPACED.sub("", text.strip("'\"")).replace("−", "-")


def _decimal_mark(digits: str) -> str:
    """The mark that can only be a decimal one here: ',' in '12,5', but none in '5,423'."""
    mark = re.sub("[^.,]", "", digits)[-1:]
    return mark if mark and not GROUPED[mark].fullmatch(digits) else ""
