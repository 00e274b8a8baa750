"""The final size when contacts are divided by q."""

from collections.abc import Mapping
from typing import Any

from helpers.france import figures
from helpers.paper.paper import Paper
from helpers.paper.text import about, say, table


def show_sizes(
    paper: Paper, r0: float, q: Any, shares: Mapping[str, Any], equations: tuple[int, int]
) -> None:
    """Figure 3. `equations` are the numbers of the small and the large approximation."""
    paper.figure(
        "figure_3",
        figures.final_sizes(q, shares, r0, equations),
        f"ln(R(∞)/N) against q: the simulation run to extinction (line), formula ({equations[0]}) "
        f"(circles) and equation ({equations[1]}) (diamonds), each where it applies. The pale "
        "band solves the exact final-size equation.",
        "The logarithm of the final size against the contact divisor, with two approximations.",
    )
    say(
        f"The threshold is **q = R₀ = {about(r0)}**. Diamonds mark the large epidemics below it, "
        "and circles the small ones above it."
        if r0 > 1
        else "With R₀ at most 1 there is no threshold to cross, and neither approximation applies."
    )


def show_threshold(r0: float, sizes: Any, misses: Any, equation: int) -> None:
    """`sizes` are a quarter below and above the threshold; `misses` far from it and near it."""
    if r0 > 1:
        say(
            f"With q a quarter below R₀, **{about(sizes[0])}** people are infected in the end. "
            f"A quarter above it, **{about(sizes[1])}**. Formula ({equation}) is off by "
            f"{about(100 * misses[0], 1)}% at twice the threshold, and by "
            f"{about(100 * misses[1], 2)}% a thousandth above it."
        )


def show_examples(paper: Paper, divisors: Any, sizes: Any, years: Any) -> None:
    rows = zip(map(about, divisors), map(about, sizes), (about(y, 2) for y in years), strict=True)
    say(table(["q", "Ever infected", "Years until less than one is infected"], rows))
    paper.keep(**{f"final_size_q_{q:g}": n for q, n in zip(divisors, sizes, strict=True)})
