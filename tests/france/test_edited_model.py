"""The `seir` that a reader sees draws the figures, whatever they make of it."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from helpers import InputError, TwoPhaseSEIR
from helpers.france import timing
from helpers.france.contact_reduction import ContactReductionFit
from helpers.france.simulation import simulate
from tests import in_process
from tests.reruns import assert_sliders_work

MARCH_15, MARCH_27, APRIL = NAMES = "02_france_15_march", "03_france_27_march", "04_france_15_april"
N, A, B, C = 65e6, 2.3275, 0.25, 1.0
INFECTIONS = "infections = a * S * I / N"
RATES = "[-infections, infections - b * E, b * E - c * I, c * I]"
EDITS = {
    "infectious early": (INFECTIONS, "infections = a * S * (I + E / 40) / N"),
    "a new flow": (
        RATES,
        "[-infections, infections - 1.2 * b * E, b * E - c * I, c * I + b * E / 5]",
    ),
    "a branch on t": (INFECTIONS, "infections = (a if t < 50 else a / 1.2) * S * I / N"),
}
WANING = RATES, "[R / 180 - infections, infections - b * E, b * E - c * I, c * I - R / 180]"


def model(contacts=lambda t: 1, imported=0, waning=0):
    def seir(t, y, a):
        S, E, I, R = y
        infections = contacts(t) * a * S * I / N + imported
        return [waning * R - infections, infections - B * E, B * E - C * I, C * I - waning * R]

    return seir


def by_scipy(seir, state, *phases):
    """The state after phases of (contact rate, first day, last day)."""
    for a, *days in phases:
        state = solve_ivp(seir, days, state, "LSODA", args=(a,), rtol=1e-10, atol=1e-12).y[:, -1]
    return state


@pytest.mark.parametrize("edit", EDITS.values(), ids=EDITS)
def test_every_simulated_curve_follows_an_edit(edit):
    outcome = in_process.run(
        APRIL, edit, only=['"figure_2"', '"figure_3"', '"figure_4"', "verdict_holds="]
    )
    seir, T, q, fit = map(outcome.namespace.get, ["seir", "T", "q", "anchored"])
    first = [N - 1, 1, 0, 0]

    def point(figure, series, position):
        rows = outcome.series(figure).query("series == @series")
        return rows.x.iloc[position], rows.y.iloc[position]

    def removed(day, divisor, end):
        return by_scipy(seir, first, (A, 0, day), (A / divisor, day, end))[3]

    assert removed(T - 0.05, 1, T - 0.05) < 2 * 5423 < removed(T + 0.05, 1, T + 0.05)
    day, confirmed = point("figure_2", "R₁, confirmed", -1)
    assert confirmed == approx(removed(T, np.inf, day) / 2, rel=1e-5)
    day, ratio = point("figure_2", "R₁(∞)/R₁(T)", 120)
    assert ratio == approx(removed(day, np.inf, day + 200) / removed(day, 1, day), rel=1e-5)
    divisor, log_share = point("figure_3", "simulation", 15)
    assert log_share == approx(np.log(removed(T, divisor, 5000) / N), abs=1e-5)

    R = 2 * 5423 * np.exp(-8 * 0.225)
    start = [N - A * R, 1.225 * 0.9 * R, 0.225 * R, R]
    last = by_scipy(seir, start, (A, T - 8, T), (A / 2, T, T + 31))[3]
    assert point("figure_4", "q = 2", -1)[1] == approx(np.log(last / 2), abs=1e-5)
    days, counts = outcome.namespace["observed"]
    squares = [np.sum(np.log(fit.confirmed(x * q, days) / counts) ** 2) for x in (0.999, 1, 1.001)]
    assert np.argmin(squares) == 1
    assert abs(q - 1.7557) > 0.05  # the printed model's

    assert outcome.namespace["r0"] == approx(A)
    assert any("model has been edited" in text for text in outcome.paragraphs)
    assert outcome.namespace["verdict"].startswith("No verdict")


@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        (MARCH_15, ["In Bacaër's differential equations", "runs need the printed model"]),
        (MARCH_27, ["bounds need the printed model", "This part needs the printed model"]),
        (APRIL, ["no threshold to show", "No verdict"]),
    ],
)
def test_an_edit_with_no_end_is_said_to_have_none_and_what_cannot_follow_says_so(name, phrases):
    outcome = in_process.run(name, WANING)
    assert all(figure.axes for figure in outcome.figures.values())
    text = "\n".join(p for p in outcome.paragraphs if not p.startswith("| Verdict"))
    assert [p for p in ["reaches no final size", *phrases] if p not in text] == []
    assert not re.search(r"\b(nan|inf)\b|measures fall short\.", text)
    assert_sliders_work(outcome)


def test_a_contact_rate_changed_to_suit_an_edit_reaches_the_fit():
    outcome = in_process.run(
        APRIL,
        (INFECTIONS, "infections = a * S * (I + E / 2) / N"),
        ("a = (growth + c) * (1 + growth / b)", "a = (growth + b) / (1 / 2 + b / (growth + c))"),
        only=["anchored.fit("],
    )
    assert outcome.namespace["anchored"].confirmed(2, 0) == approx(5423, rel=1e-3)


def test_the_printed_equations_give_the_exact_final_size_at_the_threshold_too():
    epidemic = simulate(model(), N, A, B, C)
    for T, q in (40, np.array([0.5, 2, A, 2.4, np.inf])), (1, A):  # the last takes centuries
        exact = TwoPhaseSEIR(N, A, B, C, T, q).final_size()
        assert epidemic.with_measures(T, q).final_size() == approx(exact, rel=1e-6)
    assert not epidemic.edited


@pytest.mark.parametrize("change", [{"imported": 1}, {"waning": 0.1}, {"waning": 1e-6}])
def test_persistent_infection_or_a_leaking_count_has_no_final_size(change):
    epidemic = simulate(model(**change), N, A, B, C)
    assert np.isnan(epidemic.with_measures(40, np.array([1, 3, np.inf])).final_size()).all()
    assert np.isnan(epidemic.day_of_count(2 * N))
    assert timing.stopping_days(epidemic.with_measures(40, 2))[-1] == 120


@pytest.mark.parametrize(
    "contacts",
    [lambda t: 1 + 1e-6, lambda t: 0.5 if 300 < t < 330 else 1, lambda t: np.cos(t / 99)],
)
def test_a_small_or_late_edit_is_noticed(contacts):
    assert simulate(model(contacts), N, A, B, C).edited


def test_time_runs_on_across_the_measures_and_into_the_fit():
    seir = model(lambda t: 1 + 0.3 * np.sin(t / 5))
    expected = by_scipy(seir, [N - 1, 1, 0, 0], (A, 0, 30), (A / 2, 30, 45))
    slowed = simulate(seir, N, A, B, C).with_measures(30, 2)
    assert (slowed.after(15), slowed.at(45)) == (approx(expected, rel=1e-6),) * 2

    days = np.arange(1, 20)
    fit = ContactReductionFit(
        N, 0.225, B, C, 500, 8, delay_days=2, equations=seir, intervention_day=5
    )
    assert fit.fit(days, fit.confirmed(3, days)) == approx(3, rel=1e-5)


def test_a_model_with_births_can_be_fitted():
    def seir(t, y, a):
        return [x + 1e4 * (i == 0) for i, x in enumerate(model()(t, y, a))]

    fit, days = ContactReductionFit(N, 0.225, B, C, 500, 8, equations=seir), np.arange(1, 20)
    assert fit.fit(days, fit.confirmed(2, days)) == approx(2, rel=1e-5)


def test_a_fifth_compartment_is_refused_in_plain_words():
    with pytest.raises(InputError, match="5 rates for 4 compartments"):
        simulate(lambda t, y, a: [*model()(t, y, a), 0], N, A, B, C).day_of_count(100)
