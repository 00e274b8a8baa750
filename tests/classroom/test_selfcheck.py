"""The self-checks accept a right answer in any honest form, and explain the slips."""

import math
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy as sp

from helpers import InputError
from helpers.classroom import selfcheck
from helpers.classroom.replies import readings
from helpers.classroom.selfcheck import (
    ANSWERS,
    CORRECT,
    UNANSWERED,
    assert_correct,
    check,
    feedback,
)

WRAPPERS = {
    "list": lambda x: [x],
    "tuple": lambda x: (x,),
    "set": lambda x: {x},
    "dict": lambda x: {"x": x},
    "array": lambda x: np.array([[x]]),
    "0-d array": np.array,
    "float32": np.float32,
    "Series": lambda x: pd.Series([x], index=["a"]),
    "DataFrame": lambda x: pd.DataFrame([x]),
    "complex": complex,
    "Fraction": Fraction,
    "Decimal": Decimal,
    "SymPy": lambda x: sp.sqrt(sp.Rational(x) ** 2, evaluate=False),
    "SymPy matrix": lambda x: sp.Matrix([x]),
    "SymPy set": sp.FiniteSet,
    "SymPy solutions": lambda x: [{sp.Symbol("s"): sp.Float(x)}],
    "text": str,
    "text in a list": lambda x: [str(x)],
}


def r0(growth, b, c):
    return (1 + growth / b) * (1 + growth / c)


@pytest.fixture
def said(monkeypatch):
    sentences = []
    monkeypatch.setattr(selfcheck, "say", sentences.append)
    return sentences


@pytest.mark.parametrize("exercise", ANSWERS)
def test_wrong_answers_are_rejected_without_giving_the_right_one(exercise):
    key = ANSWERS[exercise]

    def answer(formula):
        return formula if key.trials[0] else formula()

    too_high = feedback(exercise, answer(lambda *trial: 1.03 * key.right(*trial)))
    assert too_high.startswith("✗")
    assert f"{key.right(*key.trials[0]):.3g}" not in too_high.split(":")[-1]
    for advice, mistake in key.mistakes.items():
        assert advice[1:] in feedback(exercise, answer(mistake))
    assert feedback(exercise, "a guess").startswith("✗")
    assert feedback(exercise, answer(lambda *_: ...)) == UNANSWERED


@pytest.mark.parametrize("wrap", WRAPPERS.values(), ids=WRAPPERS)
def test_a_wrapped_number_is_judged_by_its_value(wrap):
    assert feedback("2.1", wrap(math.log(2) / 0.1)) == CORRECT
    assert "too high" in feedback("2.1", wrap(7.2))
    assert feedback("2.2", lambda *rates: wrap(r0(*rates))) == CORRECT
    assert "too low" in feedback("2.2", lambda *rates: wrap(0.97 * r0(*rates)))


@pytest.mark.parametrize(
    "text", ["33%", "33.3 %", "33,3%", "33 per cent", "1/3", "1 / 3", "1 in 3", "⅓", "0,33", ".333"]
)
def test_a_third_in_writing(text):
    assert feedback("1.1", text) == CORRECT
    assert feedback("5.1", text).startswith("✗")


@pytest.mark.parametrize(
    ("text", "meanings"),
    [
        ("about 6.93 days", [6.93]),
        ("−0.5 per day", [-0.5]),
        ("λ = 0.1", [0.1]),
        ("0.1/day", [0.1]),
        ("1.2 million", [1.2e6]),
        ("1.16E4", [11600]),
        ("11\u202f638", [11638]),
        ("1.250", [1.25]),
        ("0,333", [0.333]),
        ("1.234,5", [1234.5]),
        ("1.234.567", [1234567]),
        ("1,250", [1250, 1.25]),
    ],
)
def test_written_numbers(text, meanings):
    assert readings(text) == pytest.approx(meanings)


def test_a_comma_that_could_mean_two_things_is_reported():
    assert feedback("2.1", "6,931") == f"{CORRECT} It was read as 6.931."


def test_no_text_crashes_a_check():
    rng = random.Random(1)
    for _ in range(3000):
        text = "".join(rng.choices("0123456789.,  /%e-+²½", k=rng.randrange(7)))
        assert feedback("2.1", text)[0] in "✓✗", text


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("1.1", 33.3, "not a percentage"),
        ("2.1", "6.93%", "% sign"),
        ("2.1", -6.93, "signs"),
        ("1.2", 18, "three significant digits"),
        ("1.1", (0, 33), "take a point"),
        ("2.1", [6.93, 1], "several values"),
        ("2.1", [np.ones((2, 2)), np.ones((2, 3))], "several values"),
        ("2.1", [], "empty"),
        ("2.1", True, "true or false"),
        ("2.1", np.True_, "true or false"),
        ("2.1", math.nan, "0/0"),
        ("2.1", 6.93 + 1j, "complex"),
        ("2.1", sp.log(2) / sp.Symbol("r"), "symbols"),
        ("2.1", object(), "not a number"),
        ("2.1", "np.log(2)/0.1", "without quotes"),
        ("2.1", "6.93 weeks", "without quotes or words"),
        ("2.1", "6.93/0", "not a number"),
        ("2.1", lambda: 6.93, "Call your function"),
        ("2.2", r0(0.2, 0.25, 0.5), "pass its name alone"),
        ("2.2", "r0", "pass its name alone"),
        ("2.2", lambda growth: growth, "3 arguments"),
        ("2.2", lambda *rates: print(r0(*rates)), "in place of `print`"),
        ("2.2", lambda *rates: None, "returns nothing"),
        ("1.3", lambda r0: 1 - (1 + math.log(r0)) / r0 if r0 > 1 else None, "0.8: your function"),
        ("1.3", lambda r0: r0 / 0, "ZeroDivisionError"),
    ],
)
def test_a_slip_is_named_and_not_accepted(exercise, answer, advice):
    said = feedback(exercise, answer)
    assert said.startswith("✗")
    assert advice in said


def test_what_a_function_prints_is_still_shown(capsys):
    assert feedback("2.2", lambda *rates: print("so far") or r0(*rates)) == CORRECT
    assert "so far" in capsys.readouterr().out


def test_blanks(said):
    def blank(*_):
        raise NotImplementedError

    check("2.1")
    check("2.2", ...)
    check("2.2", blank)
    check("2.1", None)
    assert said[:3] == [UNANSWERED] * 3
    assert said[3].startswith(UNANSWERED)
    assert "`print`" in said[3]


@pytest.mark.parametrize("exercise", [2.1, " 2.1 ", "Exercise 2.1", "2,1", "02.1"])
def test_the_exercise_however_it_is_written(said, exercise):
    check(exercise, 6.93)
    assert said == [CORRECT]
    assert_correct("2.1")


@pytest.mark.parametrize("arguments", [("2.4", 1), (6.93, "2.1"), (6.93,), (r0,)])
def test_an_unknown_exercise_shows_how_to_call(arguments):
    with pytest.raises(InputError, match="the exercise first"):
        check(*arguments)


def test_a_decimal_comma_in_code_is_not_half_an_answer(said):
    check("2.1", 7, 5)
    assert "take a point" in said[0]


def test_only_the_last_check_earns_a_mark(said):
    with pytest.raises(AssertionError, match="No answer"):
        assert_correct("2.1")
    check("2.1", 6.93)
    check("2.1", 8)
    with pytest.raises(AssertionError, match="too high"):
        assert_correct("2.1")
