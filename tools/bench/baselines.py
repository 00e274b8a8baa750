"""The plain way to compute what `helpers` computes, one scenario at a time.

The benchmark times these, and the tests use them, at tight tolerances, as a second route. They
share no code with the package.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.integrate import odeint, solve_ivp
from scipy.optimize import brentq


def seir(t: float, y: np.ndarray, a_over_N: float, b: float, c: float) -> tuple[float, ...]:
    """As lean as Python allows: plain floats, and each term once."""
    S, E, I, _ = y.tolist()
    infections, onsets, removals = a_over_N * S * I, b * E, c * I
    return -infections, infections - onsets, onsets - removals, removals


def _odeint(y: Sequence[float], days: Sequence[float], *rates: float) -> np.ndarray:
    return odeint(seir, y, days, rates, rtol=1e-8, tfirst=True, mxstep=50_000)


def odeint_after(
    N: float, a: float, b: float, c: float, T: float, q: float, days: float
) -> Sequence[float]:
    y = _odeint([N - 1, 1, 0, 0], [0, T], a / N, b, c)[-1]
    return _odeint(y, [0, days], a / q / N, b, c)[-1]


def odeint_at(
    N: float, a: float, b: float, c: float, T: float, q: float, days: np.ndarray
) -> np.ndarray:
    """A row for each of the rising `days`, which start at 0."""
    split = days.searchsorted(T)
    early = _odeint([N - 1, 1, 0, 0], np.append(days[:split], T), a / N, b, c)
    late = _odeint(early[-1], np.append(T, days[split:]), a / q / N, b, c)
    return np.concatenate([early[:-1], late[1:]])


def precise_at(
    N: float, a: float, b: float, c: float, T: float, q: float, days: Sequence[float]
) -> np.ndarray:
    """A row for each of the rising `days`, by a Runge-Kutta method, to a relative error alone."""
    options = {"rtol": 1e-12, "atol": 1e-300, "first_step": 1e-6, "dense_output": True}
    days, y = np.asarray(days), np.array([N - 1, 1.0, 0, 0])
    rows = np.tile(y, (len(days), 1))
    for begin, end, contacts in (0, T, a), (T, days[-1], a / q):
        if end > begin:
            phase = solve_ivp(seir, (begin, end), y, "DOP853", args=(contacts / N, b, c), **options)
            y = phase.y[:, -1]
            if (inside := (begin < days) & (days <= end)).any():
                rows[inside] = phase.sol(days[inside]).T
    return rows


def precise_after(
    N: float, a: float, b: float, c: float, T: float, q: float, days: float
) -> Sequence[float]:
    return precise_at(N, a, b, c, T, q, [T + days])[0]


def size_at_extinction(N: float, a: float, b: float, c: float, T: float, q: float) -> float:
    def extinct(t: float, y: Sequence[float], *_: float) -> float:
        return y[1] + y[2] - 1e-6

    extinct.terminal = True
    options = {"method": "LSODA", "rtol": 1e-9, "atol": 1e-9}
    y = solve_ivp(seir, (0, T), [N - 1, 1, 0, 0], args=(a / N, b, c), **options).y[:, -1]
    return solve_ivp(seir, (0, 1e9), y, args=(a / q / N, b, c), events=extinct, **options).y[3, -1]


def attack_rate(r0: float) -> float:
    return brentq(lambda z: z + math.expm1(-r0 * z), 1 - 1 / r0, 1, xtol=1e-300, rtol=1e-10)
