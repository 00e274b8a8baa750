"""Computed sentences and tables, as Markdown."""

import math
import re
from collections.abc import Iterable
from datetime import date

from IPython.display import Markdown, display


def say(*sentences: str, role: str | None = None) -> None:
    """Display computed sentences as one paragraph of Markdown, leaving out any that are empty.

    A `role` tells the pages what kind of text it is. On a slide, "notes" are spoken and not shown.
    """
    paragraph = Markdown(" ".join(filter(None, sentences)))
    display(paragraph, metadata={"role": role} if role else None)


def literal(text: object) -> str:
    """A user's text, safe from being read as Markdown, HTML or mathematics."""
    one_line = " ".join(str(text).encode(errors="replace").decode().split())
    # A dollar sign in its own element cannot pair up with another, even for MathJax.
    escaped = re.sub(r"[\\`*_{}\[\]<>#|&~!@]|:(?=//)", lambda m: f"&#{ord(m[0])};", one_line)
    return escaped.replace("$", "<span>&#36;</span>")


def anchor(kind: str, name: object) -> str:
    """The id under which a page has a claim, an equation, a figure or a cell."""
    return f"{kind}-{re.sub('[^A-Za-z0-9_.]', lambda odd: f'-{ord(odd[0]):x}', str(name))}"


def significant(value: float, digits: int) -> float:
    """Round `value` to a number of significant `digits`: 0.22518 to three is 0.225."""
    return float(f"{value:.{digits}g}")


def about(value: float, digits: int = 3) -> str:
    """Write a number to so many significant `digits`: "12,600", "17.5 million", or "none"."""
    if math.isnan(value):
        return "none"
    if math.isinf(value):
        return "∞"
    rounded = significant(value, digits)
    if 1e6 <= abs(rounded) < 1e9:
        return f"{about(rounded / 1e6, digits)} million"
    text = f"{rounded:.15f}".rstrip("0") if 1e-9 <= abs(rounded) < 1e-4 else f"{rounded:,.15g}"
    return text.replace("-", "−", rounded < 0)


def number_of(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def span(values: Iterable[float], digits: int = 2) -> str:
    """The least and the greatest of the values that exist: "3.2 to 14"."""
    known = [value for value in values if not math.isnan(value)] or [math.nan]
    return " to ".join(dict.fromkeys([about(min(known), digits), about(max(known), digits)]))


def on(day: date) -> str:
    """Write a date as in "15 March 2020"."""
    return f"{day.day} {day:%B %Y}"


def table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    """A Markdown table for `say`, from the titles in `header` and a list of cells for each row."""
    titles = list(header)
    lines = [titles, [":--"] * len(titles), *rows]
    return "\n".join(f"| {' | '.join(map(str, cells))} |" for cells in lines)


def agreement(gap: float) -> str:
    """Say whether two solvers agree, given their relative `gap`, which is noise if they do."""
    if gap < 1e-6:
        return "The two solvers agree to one part in a million."
    return f"**The two solvers disagree:** they are {about(100 * gap, 1)}% apart."
