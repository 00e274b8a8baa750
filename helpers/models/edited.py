"""A model as a reader writes it for SciPy, in the form that the integrators take."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from helpers.errors import InputError
from helpers.models.arrays import Rates
from helpers.models.integrate import watched

# f(t, y, *parameters) -> the rates of change of y, as `solve_ivp` takes it
Equations = Callable[..., Sequence[Any]]


def rates_of(equations: Equations, compartments: Sequence[str]) -> Rates:
    """The rates of the `compartments` and of one more, the time, whose rate is 1.

    With the time in the state, a seasonal term stays right across a restart of the solver. A
    function that branches cannot take arrays, so it is called for one scenario at a time.
    """
    size = len(compartments)

    def at_once(*values: Any) -> tuple[Any, ...]:
        changes = equations(values[size], values[:size], *values[size + 1 :])
        if changes is None:
            raise InputError(
                "The model returns nothing. End its function with `return` and the list of its "
                "rates, and run all cells again."
            )
        if len(changes) != size:
            raise InputError(f"the model returns {len(changes)} rates for {size} compartments")
        return *changes, 1.0

    def rates(*values: Any) -> tuple[Any, ...]:
        try:
            return at_once(*values)
        except (TypeError, ValueError):
            if not isinstance(values[0], np.ndarray):  # a real fault, or one for `taylor` to catch
                raise
            return tuple(np.vectorize(at_once, otypes=[float] * (size + 1))(*values))

    return watched(rates, compartments)
