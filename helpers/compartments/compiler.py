"""SymPy formulas as Python functions. Every solver and sampler of flows gets its code from here."""

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import mpmath
import numpy as np
import scipy.special
import sympy as sp
from sympy.printing.numpy import SciPyPrinter
from sympy.printing.pycode import MpmathPrinter, PythonCodePrinter

from helpers.compartments.formulas import CLOCK
from helpers.errors import InputError
from helpers.models.arrays import Numbers

Expressions = tuple[sp.Expr, ...]
PRINTERS = {"math": PythonCodePrinter, "numpy": SciPyPrinter, "mpmath": MpmathPrinter}
NAMESPACE = {"math": math, "numpy": np, "scipy": scipy, "mpmath": mpmath, "functools": functools}


def source(expression: sp.Expr, names: Sequence[str], library: str) -> str:
    """Python for `expression`. The `names` become x0, x1 and so on, as `lambda` may be one."""
    if any(x and not 0 < abs(float(x)) < math.inf for x in expression.atoms(sp.Float)):
        raise InputError(f"{expression} holds a number too extreme to compute; write it as text")
    # Older releases of SymPy print a Min or a Max that cannot mix numbers with arrays.
    for kind, name in (sp.Min, "minimum"), (sp.Max, "maximum"):
        pair = sp.Function(f"numpy.{name}" if library == "numpy" else name[:3])
        expression = expression.replace(kind, lambda *x, pair=pair: functools.reduce(pair, x))
    plain = {x: sp.Symbol(f"x{names.index(x.name)}") for x in expression.free_symbols}
    printer = PRINTERS[library]({"order": "none", "allow_unknown_functions": True, "strict": False})
    return printer._print(expression.xreplace(plain))


def defined(arguments: Sequence[str], body: Sequence[str]) -> Callable[..., Any]:
    namespace: dict[str, Any] = dict(NAMESPACE)
    exec("\n    ".join([f"def function({', '.join(arguments)}):", *body]), namespace)
    return namespace["function"]


@functools.lru_cache(maxsize=512)
def compiled(
    expressions: Expressions, names: tuple[str, ...], library: str = "numpy", *, timed: bool = False
) -> Callable[..., Any]:
    """A function from the values of the `names` to those of the `expressions`.

    A term that several share, as a flow is shared by its source and its target, is computed once.
    If they are `timed`, the time is held between the last two arguments.
    """
    terms: dict[sp.Expr, str] = {}
    sums = []
    for expression in expressions:
        text = ""
        parts = (term.as_coeff_Mul() for term in sp.Add.make_args(expression))
        for factor, rest in sorted(parts, key=lambda part: bool(part[0].is_negative)):
            term = terms.setdefault(abs(factor) * rest, f"y{len(terms)}")
            text += f"-{term}" if factor.is_negative else f"+{term}"
        sums.append(text.lstrip("+"))
    body = [f"{name} = {source(term, names, library)}" for term, name in terms.items()]
    if timed:
        now, first, last = (f"x{names.index(name)}" for name in (CLOCK, *names[-2:]))
        held = f"{first} if {now} < {first} else {last} if {now} > {last} else {now}"
        held = f"numpy.clip({now}, {first}, {last})" if library == "numpy" else held
        body.insert(0, f"{now} = {held}")
    return defined([f"x{i}" for i in range(len(names))], [*body, f"return {', '.join(sums)},"])


def for_solvers(
    expressions: Expressions, names: tuple[str, ...], *, timed: bool = False
) -> Callable[..., Any]:
    """Like `compiled`, for floats, on which plain Python is quickest, and for arrays too."""
    if not timed and is_arithmetic(expressions):
        return compiled.__wrapped__(expressions, names)
    on_floats = compiled(expressions, names, "math", timed=timed)
    other = functools.cache(functools.partial(compiled, expressions, names, timed=timed))

    def function(*values: Any) -> Any:
        if type(values[0]) is not float:
            return other("numpy")(*values)
        try:
            if math.isfinite(sum(found := on_floats(*values))):
                return found
        except OverflowError:  # as in 1/(1 + exp(5*t)), whose value is harmless
            pass
        return tuple(map(float, other("mpmath")(*map(mpmath.mpf, values))))

    return function


def is_arithmetic(expressions: Sequence[sp.Expr]) -> bool:
    """Whether they hold nothing but sums, products and whole powers."""
    whole = sp.Tuple(*expressions)
    powers = whole.atoms(sp.Pow)
    return not whole.has(sp.Function, sp.Min, sp.Max) and all(x.exp.is_Integer for x in powers)


@functools.lru_cache(maxsize=512)
def evaluator(expression: sp.Expr) -> Callable[[Mapping[str, Numbers]], Any]:
    """A function from the values of its names to that of `expression`, or NaN if it has none."""
    names = tuple(sorted(x.name for x in expression.free_symbols))
    function = np.errstate(all="ignore")(compiled((expression,), names))
    return lambda values: np.float64(function(*(np.float64(values[x]) for x in names))[0])
