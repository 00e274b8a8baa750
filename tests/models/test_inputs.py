from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from helpers import InputError, TwoPhaseSEIR, attack_rate, sir_peak_time

FRANCE = 65e6, 2.3275, 0.25, 1.0
MODEL = TwoPhaseSEIR(*FRANCE, 10, 2)
DATES = pd.date_range("2020-03-01", periods=2, freq="36h")
SPANS = DATES - DATES[0] + pd.Timedelta(days=7)

TAKE_DAYS = [MODEL.at, MODEL.after, lambda days: TwoPhaseSEIR(*FRANCE, days, 2).after(1)]
TAKE_NUMBERS = [
    attack_rate,
    lambda x: TwoPhaseSEIR(x, 2, 1, 1, 10, 2),
    lambda x: TwoPhaseSEIR(1e6, 2, x, 1, 10, 2),
    lambda x: TwoPhaseSEIR(1e6, 2, 1, 1, 10, x),
    lambda x: TwoPhaseSEIR(1e6, 2, 1, 1, 10, 2, start=(1e6, x, 0, 0)),
    lambda x: sir_peak_time(1e6, x, 1),
    lambda x: sir_peak_time(1e6, 2, 1, x),
]
TIME_DIFFERENCES = [
    (SPANS, [7, 8.5]),
    (pd.Series(SPANS), [7, 8.5]),
    (pd.Series(SPANS, dtype="category"), [7, 8.5]),
    (SPANS.astype(object), [7, 8.5]),
    (list(SPANS), [7, 8.5]),
    (SPANS[1], 8.5),
    (timedelta(hours=36), 1.5),
    (np.timedelta64(2, "W"), 14),
    (np.timedelta64(3, "12h"), 1.5),
    (np.timedelta64(864 * 10**14, "ps"), 1),
    (np.timedelta64(864 * 10**15, "as"), 1e-5),
    *((SPANS.to_numpy().astype(f"m8[{u}]"), [7, 8.5]) for u in ["h", "m", "s", "ms", "us", "ns"]),
    ([[np.timedelta64(12, "h"), 5], [timedelta(2), 3.5]], [[0.5, 5], [2, 3.5]]),
    (np.array([np.timedelta64(12, "h"), 5], dtype=object), [0.5, 5]),
]
NEVER = {
    "a date": [
        DATES,
        DATES[0],
        DATES.tz_localize("UTC"),
        pd.Series(DATES),
        date(2020, 3, 1),
        [5, datetime(2020, 3, 1)],
        np.datetime64("2020-03-01"),
    ],
    "missing value": [None, pd.NaT, [pd.NaT], np.timedelta64("NaT", "s"), SPANS.insert(0, pd.NaT)],
    "masked": [np.ma.masked, np.ma.array([1, 2], mask=[0, 1]), [np.ma.array([1], mask=[1])]],
    "True or False": [True, [2, True], np.array([True]), pd.Series([True])],
    "complex": [2 + 1j, np.array([2 + 1j])],
    "records": [np.ones(2, dtype=[("days", float)])],
    "must be": [
        "2020-03-01",
        "3 days",
        pd.Period("2020-03"),
        pd.NA,
        pd.array([1, None]),
        {1: 2},
        [[1], [1, 2]],
        10**400,
    ],
}


@pytest.mark.parametrize(("given", "days"), TIME_DIFFERENCES)
def test_time_differences_are_days_and_nothing_else(given, days):
    for work in TAKE_DAYS:
        assert np.array(work(given)) == approx(np.array(work(days)), rel=1e-9, abs=0)
    for work in TAKE_NUMBERS:
        with pytest.raises(InputError, match="holds a time difference"):
            work(given)


@pytest.mark.parametrize("unit", ["M", "Y"])
def test_months_and_years_have_no_number_of_days(unit):
    with pytest.raises(InputError, match="no fixed length"):
        MODEL.at(np.timedelta64(1, unit))


@pytest.mark.parametrize("cause", NEVER)
def test_what_is_no_number_is_refused_everywhere(cause):
    for value in NEVER[cause]:
        for work in TAKE_DAYS + TAKE_NUMBERS:
            with pytest.raises(InputError, match=cause):
                work(value)


@pytest.mark.parametrize(
    "two",
    [
        "2",
        Decimal(2),
        Fraction(2),
        np.uint8(2),
        np.array([2 + 0j]),
        np.ma.array([2]),
        pd.array([2]),
        pd.DataFrame({"r0": [2]}),
        range(2, 3),
    ],
)
def test_numbers_of_any_type_pass(two):
    assert attack_rate(two) == attack_rate(2)


def test_empty_arguments_give_empty_results():
    assert MODEL.at([]).R.shape == MODEL.after(SPANS[:0]).R.shape == (0,)
    none = TwoPhaseSEIR(*FRANCE, [], 2)
    assert none.at([[1], [2]]).R.shape == (2, 0)
    assert none.after(1).R.shape == none.final_size().shape == sir_peak_time([], 2, 1).shape == (0,)


def test_series_in_different_orders_are_not_paired_by_position():
    people = pd.Series({"Lyon": 5e5, "Paris": 2e6})
    contacts = pd.Series({"Paris": 3.0, "Lyon": 2.0})
    for work in sir_peak_time, lambda *first: TwoPhaseSEIR(*first, 1, 10, 2):
        with pytest.raises(InputError, match="different orders"):
            work(people, contacts, 1)
    assert sir_peak_time(people, contacts.sort_index(), 1)[0] == approx(sir_peak_time(5e5, 2, 1))


@pytest.mark.parametrize(
    "start",
    [
        (1, 2, 3),
        (1, 2, 3, 4, 0),
        (),
        10,
        np.array(10),
        "1234",
        {1, 2, 3, 4},
        dict.fromkeys([1, 2, 3, 4]),
        pd.DataFrame(columns=[1, 2, 3, 4]),
        pd.Series({"S": 4, "I": 3, "E": 2, "R": 1}),
    ],
)
def test_a_start_is_four_compartments_in_order(start):
    with pytest.raises(InputError, match=r"\(S, E, I, R\)"):
        TwoPhaseSEIR(10, 2, 1, 1, 10, 2, start=start)


@pytest.mark.parametrize("start", [(0.9, 0.1, 0, 0), (10, 1, 0, 0), ([9, 8], 1, 0, 0)])
def test_a_start_adds_up_to_the_population(start):
    with pytest.raises(InputError, match="add up to population"):
        TwoPhaseSEIR(10, 2, 1, 1, 10, 2, start=start)
