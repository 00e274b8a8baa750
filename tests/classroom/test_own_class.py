"""An author's own exercises and sliders."""

import json
import re
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from helpers import InputError
from helpers.classroom import live_figure, model_explorer, selfcheck
from helpers.classroom.selfcheck import CORRECT, assert_correct, check, feedback
from helpers.notebook import Paper
from helpers.publishing import solutions
from helpers.symbolic import Flow, Model
from tests import in_process
from tests.publishing.browsing import assert_drawn

SIR = Model([Flow("S", "I", "beta*S*I/N"), Flow("I", "R", "gamma*I")], infected=["I"])
START, RATES = {"S": 1e6, "I": 1}, {"beta": 1.5, "gamma": 0.5, "N": 1e6}


@pytest.fixture
def paper(folder, epipapers):
    assert epipapers("new mine")[0] == 0
    return Paper("mine", {})


@pytest.fixture
def said(monkeypatch):
    lines = []
    monkeypatch.setattr("helpers.text.display", lambda shown, **_: lines.append(shown.data))
    return lines


def test_a_declared_number_or_function_is_checked_with_its_hint_and_mistakes(paper):
    paper.exercise("Peak day", 40, hint="Look again.", mistakes={"that is in weeks.": 40 / 7})
    paper.exercise(2, np.multiply, trials=[(2, 3), [4, 5]], mistakes={"do not add.": np.add})
    paper.exercise("tiny", 3e-8)
    assert [feedback("peak day", x) for x in ("40 days", 5.71, 50)] == [
        CORRECT,
        "✗ That is in weeks.",
        "✗ That is too high. Look again.",
    ]
    assert feedback("2", lambda x, y: x * y) == CORRECT
    assert feedback("2", lambda x, y: x + y) == "✗ For the arguments 2, 3: do not add."
    assert [feedback("tiny", x) for x in (3e-8, 0)] == [CORRECT, "✗ That is too low."]
    paper.exercise("year", 1963, tolerance=0)
    assert [feedback("year", x) for x in (1963, 1964, 2000)] == [
        CORRECT,
        *["✗ That is too high."] * 2,
    ]
    Paper("mine", {})  # its cell is run again
    check("peak day", 40)
    assert_correct("Peak day")


def test_two_exercises_of_one_name_are_warned_of(paper, said):
    paper.exercise("2.1", 763)
    paper.exercise("2.2", 763)
    assert "twice" not in "".join(said)
    paper.exercise("Ex 2.1", 14)
    assert "Exercise Ex 2.1 is declared twice" in said[-1]


def test_a_key_does_not_follow_what_a_student_does_to_the_notebooks_names(paper):
    rate = 2
    paper.exercise("1", lambda x: rate * x, trials=[1, 2])
    rate = 3
    assert feedback("1", lambda x: 2 * x) == CORRECT


@pytest.mark.parametrize(
    "key",
    [
        {"answer": np.sqrt},
        {"answer": 1, "trials": [(1,)]},
        {"answer": np.nan},
        {"answer": [1, 2]},
        {"answer": 1, "tolerance": 5},
        {"answer": 1, "tolerance": "5%"},
        {"answer": "many"},
        {"answer": 1, "mistakes": {"no.": None}},
        {"answer": lambda x: None, "trials": [1]},
    ],
)
def test_a_key_that_could_accept_nothing_is_refused(paper, key):
    with pytest.raises(InputError, match="exercise '1'"):
        paper.exercise("1", **key)


def test_a_paper_sees_its_own_keys_first_and_no_other_papers(paper, said):
    for name, exercise in ("mine", "1.1"), ("03_france_27_march", "1.1"), ("01_sir_peak", "1.9"):
        Paper(name, {})
        check(exercise, 1 / 3)  # which goes on, so that the rest of the paper runs
        assert "Nothing was checked" in said[-1]
        with pytest.raises(InputError, match="no self-check"):
            assert_correct(exercise)
    assert feedback("1.1", 1 / 3) == CORRECT
    Paper("01_sir_peak", {}).exercise("1.1", 153)
    assert (feedback("1.1", 153), feedback("1.1", 1 / 3)[0]) == (CORRECT, "✗")
    selfcheck.belong_to("")
    check("1.1", 153)
    assert "shipped paper 01" in said[-1]


def test_later_solutions_see_an_earlier_ones_function_and_the_paper_does_not(said):
    namespace = {"f": (blank := lambda: ...), "rates": {"b": 1}, "seen": print}
    solutions.run("def f(): return 2\nrates['b'] = 5\nnew = 1", namespace)
    solutions.run("result = f() + new", namespace)
    assert (namespace["f"], namespace["rates"], namespace["result"]) == (blank, {"b": 1}, 3)


@pytest.mark.parametrize("days", [60, 730])
def test_a_models_explorer_shows_the_peak_of_the_closed_form_at_each_position(days):
    explorer = model_explorer.explorer(SIR, START, RATES, days, {"beta": (1, 3), "I": (1, 50)})
    for beta in 1, 1.5, 2.7, 2.8, 3:
        title, (_, (_, infected), _) = explorer.frame(beta, 1)
        peak = 1e6 * (1 - (1 + np.log(beta / 0.5)) * 0.5 / beta)
        assert infected.max() == pytest.approx(peak, rel=1e-3)
        assert title.startswith("I peaks at")
    assert explorer.frame(1, 50)[1][1][1][0] == 50
    stored = json.loads(re.search('json">(.*?)</script>', live_figure.live(explorer))[1])
    title, *lines = stored["frames"][-1]
    assert_drawn(explorer, [3, 50], title, [stored["paths"][line] for line in lines])


def test_any_compartments_and_any_scale_of_rate_fit_on_a_page():
    names = ["S_h", "E_h", "I_h", "R", "S_v", "E_v", "I_v", "V", "W"]
    chain = Model([Flow(a, b, f"k*{a}/m") for a, b in pairwise(names)])
    ranges = {"k": (1e-9, 9e-9), "m": (1e-8, 3e-8), "S_h": (0, 5e3)}
    explorer = model_explorer.explorer(chain, {"S_h": 1e3}, {"k": 2e-9, "m": 1e-8}, 30, ranges)
    assert len(set(explorer.lines.values())) == len(names)
    assert len(live_figure.stops(explorer.sliders[0], 2e-9)) > 3
    assert len(live_figure.live(explorer)) < live_figure.MOST_BYTES
    assert explorer.widget(b"").children[0].readout_format == ".10f"
    assert explorer.frame(1e-9, 3e-8, 1e3)[0].startswith("I_h is still rising")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sliders": {"bta": (0, 3)}}, "did you mean 'beta'"),
        ({"sliders": {"beta": (3, 0)}}, "lowest, highest"),
        ({"sliders": {"beta": 3}}, "lowest, highest"),
        ({"sliders": {"beta": (2, 3)}}, "outside its slider"),
        ({"sliders": {"I": (-1, 5)}}, "with the sliders at I = -1, "),
        ({"sliders": {}}, "1 to 4"),
        ({"show": ["E"]}, "no compartment 'E'"),
        ({"model": print}, "needs a Model"),
    ],
)
def test_a_slider_that_cannot_work_is_refused(paper, options, message):
    usual = {"model": SIR, "start": START, "rates": RATES, "days": 9, "sliders": {"beta": (0, 3)}}
    with pytest.raises(InputError, match=message):
        paper.explore(**usual | options)


def test_the_manuals_exercises_and_slider_run(folder, epipapers):
    assert epipapers("new school --model")[0] == 0
    manual = (Path(__file__).parents[2] / "docs/exercises.md").read_text("utf-8")
    code = "".join(re.findall(r"^```python\n(.*?)```", manual, re.S | re.M))
    outcome = in_process.run("school.py", ("paper.save()", code))
    assert (outcome.paragraphs.count(selfcheck.UNANSWERED), len(outcome.explorers)) == (3, 2)
