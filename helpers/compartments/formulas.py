"""Formulas from text and into TeX, as an epidemiologist means them: E, I, N and gamma are names."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from numbers import Real
from typing import Any, TypeAlias

import sympy as sp

from helpers.errors import InputError

Name: TypeAlias = str | sp.Symbol
Formula: TypeAlias = str | float | sp.Expr

CLOCK = "t"  # the name of the time in a rate
NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")
SIGNS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "^": "**", "²": "**2", "³": "**3"})
OPERATIONS: dict[type, Callable[..., sp.Expr]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
FUNCTIONS = {name: getattr(sp, name) for name in ("log", "ln", "sqrt", "sin", "cos", "tanh")}
FUNCTIONS |= {"min": sp.Min, "max": sp.Max, "abs": sp.Abs}
# SymPy would turn exp(t - 800.0) into exp(t) times a number that is too small for a float.
FUNCTIONS["exp"] = lambda power: sp.exp(exact(power))


def exact(expression: sp.Expr) -> sp.Expr:
    """With a fraction for each decimal."""
    return sp.nsimplify(expression, rational=True) if expression.has(sp.Float) else expression


@lru_cache(maxsize=4096)
def names_in(*expressions: sp.Expr) -> frozenset[str]:
    return frozenset(x.name for expression in expressions for x in expression.free_symbols)


def substituted(expression: sp.Expr, by_name: Mapping[str, Any]) -> sp.Expr:
    new = {x: sp.sympify(by_name[x.name]) for x in expression.free_symbols if x.name in by_name}
    return expression.xreplace(new)


def name_of(given: object) -> str:
    if isinstance(given, sp.Symbol):
        return given.name
    if not (isinstance(given, str) and NAME.fullmatch(given.strip())):
        raise InputError(f"{given!r} is no name; use letters, digits and _, as in 'I' or 'S_old'")
    return given.strip()


def formula(given: Formula, symbols: Mapping[str, sp.Symbol]) -> sp.Expr:
    """Text, a number or SymPy as SymPy, in which a name is its entry in `symbols` if it has one."""
    if isinstance(given, str):
        return _parsed(given, symbols)
    if isinstance(given, bool) or not isinstance(given, Real | sp.Expr):
        raise InputError(f"{given!r} is no formula; give text such as 'beta*S*I/N', or SymPy")
    return substituted(sp.sympify(given), symbols)


def _parsed(text: str, symbols: Mapping[str, sp.Symbol]) -> sp.Expr:
    """Python's own parser reads it, with a stand-in for each name, since `lambda` is one."""
    plain = " ".join(text.translate(SIGNS).split())
    names = NAME.findall(plain)

    def built(node: Any) -> sp.Expr:
        match node:
            case ast.Constant(value=int() | float() as number):
                return sp.sympify(number)
            case ast.Name(id=stand_in):
                name = names[int(stand_in[1:])]
                return symbols.get(name, sp.pi if name in ("pi", "π") else sp.Symbol(name))
            case ast.BinOp(left, sign, right):
                return OPERATIONS[type(sign)](built(left), built(right))
            case ast.UnaryOp(sign, operand):
                return OPERATIONS[type(sign)](built(operand))
            case ast.Call(ast.Name(id=stand_in), arguments, []):
                return FUNCTIONS[names[int(stand_in[1:])]](*map(built, arguments))
        raise SyntaxError

    try:
        code = NAME.sub(lambda name: f"x{names.index(name[0])}", plain)
        return built(ast.parse(code, mode="eval").body)
    except (SyntaxError, KeyError, TypeError, ValueError):
        raise InputError(
            f"{text!r} is no formula. Write * between all factors, as in 'beta*S*(I + A)/N', and "
            f"use only + - * / ^, pi and the functions {', '.join(FUNCTIONS)}"
        ) from None


def latex(expression: sp.Expr) -> str:
    """TeX for `expression`, with the rates before the compartments, as they are written by hand."""
    ordered, symbols = _in_reading_order(expression)
    names = {x: sp.latex(symbol) for x, symbol in symbols.items()}
    # Words would run together without a dot between them.
    words = any(re.match(r"[^\W\d_]{2}", name) for name in names.values())
    return sp.latex(ordered, symbol_names=names, mul_symbol="dot" if words else None)


def plain(expression: sp.Expr) -> str:
    """The same as text: βSI/N, or beta*S*I/N if a name is longer than a letter."""
    ordered, symbols = _in_reading_order(expression)
    names = {x.name: symbol.name for x, symbol in symbols.items()}
    text = re.sub(r"x\d{3}", lambda name: names[name[0]], sp.sstr(ordered, full_prec=False))
    times = "*" if any(len(name) > 1 for name in names.values()) else ""
    return text.replace("**", "^").replace("*", times)


def _in_reading_order(expression: sp.Expr) -> tuple[sp.Expr, dict[sp.Symbol, sp.Symbol]]:
    """SymPy sorts factors by name, so each symbol gets a stand-in that sorts where we want it."""
    expression = sp.sympify(expression)
    ordered = sorted(
        expression.free_symbols,
        key=lambda symbol: (symbol.name[0].isupper(), "SLEIRN".find(symbol.name[0]), symbol.name),
    )
    stand_ins = {symbol: sp.Symbol(f"x{i:03}") for i, symbol in enumerate(ordered)}
    return expression.xreplace(stand_ins), {x: symbol for symbol, x in stand_ins.items()}
