"""The algebra of notebook 05: the report's numbered equations, and the early growth of a model."""

import re
from collections.abc import Iterable

import sympy as sp

from helpers.compartments.flows import System, is_printed_as
from helpers.compartments.formulas import latex
from helpers.compartments.model import Model
from helpers.errors import InputError
from helpers.paper.record import Record

REPORTED = "SLEIR"  # the compartments of the report, in the order of its equations


def _numbers(system: System, first: int) -> dict[sp.Symbol, int]:
    """The report's number for each compartment's equation, if it has that compartment."""
    names = {X: X.name.removesuffix("1") for X in system}
    return {X: first + i for i, name in enumerate(REPORTED) for X in system if names[X] == name}


def typeset(system: System, first: int, time: str = "t") -> str:
    """The equations as Markdown, with the report's numbers from `first` on."""
    tags = {X: rf" \tag{{{number}}}" for X, number in _numbers(system, first).items()}
    return "\n\n".join(
        rf"$$\frac{{d{latex(X)}}}{{d{time}}} = {latex(change)}{tags.get(X, '')}$$"
        for X, change in system.items()
    )


def matches(record: Record, system: System, first: int) -> dict[str, bool]:
    """Under each equation's key, whether ours less the printed one expands to zero.

    `first` is the report's number for the first equation of the `system`: 1, 6 or 11.
    """
    keys = {X: f"equation_{number}" for X, number in _numbers(system, first).items()}
    return {key: is_printed_as(system[X], record.claims[key].text) for X, key in keys.items()}


def rate_for_growth(
    model: Model, infected: Iterable[sp.Symbol], state: System, rate: sp.Symbol, growth: sp.Symbol
) -> sp.Expr:
    """The formula for `rate` at which a small epidemic grows like exp(`growth` * t).

    It makes `growth` an eigenvalue of the equations of the `infected`, with any stages, linearised
    in `state`. That gives the people in each healthy compartment, as in {S: N}.
    """
    system, names = model.equations, {X.name for X in infected}
    ill = [X for X in system if X.name in names or re.sub(r"_\d+$", "", X.name) in names]
    early = sp.Matrix([system[X] for X in ill]).jacobian(ill)
    early = early.xreplace({X: state.get(X, sp.S.Zero) for X in system})
    characteristic = (growth * sp.eye(len(ill)) - early).det("laplace")
    slope = characteristic.diff(rate)
    if slope == 0 or slope.has(rate):
        raise InputError(
            f"the fit finds {rate} from the growth rate, so new infections must be in proportion "
            f"to {rate}, and must all enter one compartment"
        )
    return -characteristic.subs(rate, 0) / slope
