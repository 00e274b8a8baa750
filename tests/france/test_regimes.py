"""Whole notebooks on other outbreaks: no crash, no warning, and sentences that stay true."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

from helpers.classroom.selfcheck import CORRECT
from tests import in_process
from tests.reruns import assert_sliders_work, assert_unsaid

MARCH_15, MARCH_27, APRIL = "02_france_15_march", "03_france_27_march", "04_france_15_april"
SHORT = "the measures fall short"


def outbreak(before, after, days=55, peak=200, step=1):
    """Parameters for a series whose new cases grow at one rate up to day 25, then at another."""
    return {"series": (before, after, days, peak, step), "population": 5e6}


REGIMES = {
    "R0 below 1": (APRIL, {"growth_rate": -0.05}, ["no epidemic", "do not determine"]),
    "no growth": (MARCH_27, {"growth_rate": 0}, ["no threshold", "do not determine"]),
    "b = c, slow": (MARCH_15, {"removal_rate": 0.25, "growth_rate": 0.005}, ["ℛ₀ = 1.04"]),
    "too few people": (MARCH_27, {"population": 5000}, ["Warning", "fewer infections than people"]),
    "a town's lockdown works": (
        APRIL,
        outbreak(0.15, -0.05, peak=6) | {"population": 5000},
        ["the measures suffice"],
    ),
    "no change, short": (
        APRIL,
        outbreak(0.2, 0.2, 34),
        ["on 8 counts", "contact divisor of 0.99", SHORT, "counts beyond the end"],
    ),
    "a late turn": (APRIL, {"fit_days": 45}, ["cannot be trusted", SHORT]),
    "speeds up": (APRIL, outbreak(0.1, 0.2), ["contact divisor of 0.", SHORT]),
    "already fading": (
        MARCH_15,
        outbreak(-0.05, -0.05),
        ["do not match such a wave", "is in doubt"],
    ),
    "weekly": (
        MARCH_27,
        outbreak(0.1, -0.03, 75, step=7) | {"growth_window_days": 22, "fit_days": 42},
        ["the measures suffice", "on 6 counts"],
    ),
    "a longer illness": (MARCH_27, {"removal_rate": 0.2}, ["$c$ = 0.2 per day", SHORT]),
}


def assert_solvers_agree(outcome):
    seir, stopped, N, a, T = map(outcome.namespace.get, ["seir", "stopped", "N", "a", "T"])
    state, precise = [N - 1, 1, 0, 0], {"method": "LSODA", "rtol": 1e-10, "atol": 1e-14}
    for days, contacts in ((0, T), a), ((T, T + 5), 0):
        state = solve_ivp(seir, days, state, args=(contacts,), **precise).y[:, -1]
    assert list(stopped.after(5)) == pytest.approx(state, rel=1e-6, abs=1e-9)


@pytest.mark.parametrize(("name", "parameters", "phrases"), REGIMES.values(), ids=REGIMES)
def test_a_regime_reads_true_and_its_sliders_work(name, parameters, phrases, tmp_path):
    parameters = dict(parameters)
    if series := parameters.pop("series", None):
        before, after, days, peak, step = series
        t = np.arange(days) - 25
        new = peak * np.exp(np.where(t < 0, before, after) * t)
        totals = (max(new[0] / np.expm1(before), 0) + np.cumsum(new)).round()
        dates = pd.date_range("2021-01-01", periods=days)
        pd.DataFrame({"date": dates, "total cases": totals})[25 % step :: step].to_csv(
            tmp_path / "$^$.csv", index=False
        )
        parameters |= {"cases_file": tmp_path / "$^$.csv", "intervention_date": "2021-01-26"}

    outcome = in_process.run(name, draw=name == MARCH_15, **parameters)  # rendering is slow
    assert all(figure.axes for figure in outcome.figures.values())
    text = "\n".join(p for p in outcome.paragraphs if not p.startswith("| Verdict"))
    for phrase in ["This run differs from the paper", "its counterpart", CORRECT, *phrases]:
        assert phrase in text
    assert_solvers_agree(outcome)
    assert not re.search(r"\b(nan|inf)\b", text)
    assert_unsaid(name, text, "reproduced", "as printed")
    assert (SHORT in text) == (SHORT in phrases)
    if series:
        assert_unsaid(name, text, "France")

    assert_sliders_work(outcome)
