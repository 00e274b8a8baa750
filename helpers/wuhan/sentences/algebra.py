"""A model made of flows: its diagram, its equations and units, and what they come to."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import sympy as sp

from helpers.paper.paper import Paper
from helpers.paper.text import about, say, table
from helpers.wuhan import diagram, figures

if TYPE_CHECKING:
    from helpers.models.arrays import Values
    from helpers.models.flows import Flow
    from helpers.models.sleir import State


def latex(expression: sp.Expr) -> str:
    """With the rates before the compartments, as they are written by hand."""
    # SymPy sorts factors by name, so each symbol gets a stand-in that sorts where we want it.
    ordered = sorted(sp.sympify(expression).free_symbols, key=_reading_order)
    stand_ins = {symbol: sp.Symbol(f"x{i:02}") for i, symbol in enumerate(ordered)}
    names = {stand_in: sp.latex(symbol) for symbol, stand_in in stand_ins.items()}
    return sp.latex(sp.sympify(expression).xreplace(stand_ins), symbol_names=names)


def _reading_order(symbol: sp.Symbol) -> tuple[int, str]:
    return "SLEIRN".find(symbol.name[0]), symbol.name


def show_diagram(paper: Paper, flows: Sequence[Flow]) -> None:
    def label(rate: sp.Expr) -> str:
        return "".join(symbol.name for symbol in sorted(rate.free_symbols, key=_reading_order))

    arrows = [(a and a.name, b and b.name, label(rate)) for a, b, rate in flows]
    paper.figure(
        "figure_1",
        diagram.compartments(arrows),
        "The compartments of the SLEIR model.",
        "Boxes S, E, I and R in a row, with L below S, joined by arrows labelled with their rates.",
    )
    say("Each arrow is a flow, in persons per day.")


def show_system(system: Mapping[sp.Symbol, sp.Expr], first: int, time: str = "t") -> None:
    """Typeset the equations, numbered from `first`."""
    say(
        "\n\n".join(
            rf"$$\frac{{d{latex(X)}}}{{d{time}}} = {latex(change)} \tag{{{number}}}$$"
            for number, (X, change) in enumerate(system.items(), first)
        )
    )


def show_units(units: Mapping[sp.Symbol, sp.Expr] | None, printed_agree: bool) -> None:
    if units:
        row = ["Units, corrected", *(f"${latex(unit)}$" for unit in units.values())]
        say(table(["Rate", *(f"${rate}$" for rate in units)], [row]))
    else:
        say("No units make the corrected equations consistent.")
    found = "there is a solution." if printed_agree else "there is **no solution**."
    say("For the equations as printed,", found)


def show_simulations(paper: Paper, days: Values, printed: State, corrected: State) -> None:
    counts = paper.counts
    paper.figure(
        "printed_and_corrected",
        figures.printed_and_corrected(counts.dates(days), printed, corrected, counts.dates(0)),
        "The model with illustrative rates: a) as printed, b) corrected. Each has its own scale.",
        "The five compartments and their total over time, for both forms of equation (4).",
    )
    wrong, right = (state.total[-1] for state in (printed, corrected))
    say(
        f"A population of {about(paper.parameters.population)} ends as **{about(wrong)}** with the "
        f"printed equation, and as {about(right)} with the corrected one."
    )
    paper.keep(final_population_as_printed=wrong, final_population=right)


def show_reproduction(paper: Paper, r0: float, lasting: sp.Expr) -> None:
    """`lasting` is the number at the equilibrium of a lockdown that people enter and leave."""
    held = float(lasting) if lasting.is_finite else float("nan")
    say(
        f"With the illustrative rates and everyone susceptible, **R₀ = {about(r0)}**.",
        f"If η and δ both acted for good, it would settle at **{about(held)}**, "
        + ("too high to stop an epidemic." if held > 1 else "and no epidemic could grow.")
        if lasting.is_finite
        else "These rates have no single equilibrium.",
    )
    paper.keep(r0=r0, r0_lasting_lockdown=held)
