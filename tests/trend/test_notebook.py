"""The sixth notebook as a whole."""

import re
from unittest.mock import patch

import jupytext
import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special, stats
from scipy.integrate import solve_ivp

from helpers import InputError
from helpers.classroom.selfcheck import CORRECT
from helpers.locations import DATA, NOTEBOOKS
from helpers.paper import results
from helpers.publishing.chapter import Chapter
from helpers.publishing.deck import slides
from helpers.running.source import find
from helpers.text import about
from helpers.trend import scores
from tests import in_process
from tests.abstracts import assert_abstract_says, assert_commentary_says, committed_values
from tests.publishing.documents import copy_of

NAME = "06_has_it_turned"
FRANCE = pd.read_csv(DATA / "france.csv", index_col="date", parse_dates=True).cumulative_cases


def run(series, folder, **options):
    """The values and the text of a run. Its figures are built, but not rendered."""
    folder.mkdir()
    series.rename("total cases").rename_axis("date").to_csv(folder / "town.csv")
    given = {"cases_file": folder / "town.csv", "output_dir": folder / "out"}
    with patch("helpers.plotting.export.image", return_value=b""):
        outcome = in_process.run(NAME, draw=True, **given, **options)
        outcome.namespace["paper"].save()
    return results.load(folder / "out")["values"], "\n".join(outcome.paragraphs), outcome


@pytest.fixture(scope="module")
def france(tmp_path_factory):
    return run(FRANCE, tmp_path_factory.mktemp("france") / "true")


def test_later_counts_move_no_estimate_and_no_interval(france, tmp_path):
    values, text, _ = france
    surge = FRANCE.where(FRANCE.index <= "2020-04-15", 1000 * FRANCE)
    other = run(surge, tmp_path / "surge", until="naive_weekly_ratio")[0]
    assert {key for key in values if values[key] != other[key]} == {
        "observed_cases",
        "observed_change",
    }
    assert values["observed_cases"] == 139_519 - 106_206
    assert values["forecast_cases"] < values["paper_forecast_cases"] / 5
    assert "solvers agree" in text
    assert text.count(CORRECT) == 3


def test_a_few_dozen_weekly_cases_that_end_early_read_true(tmp_path):
    weekly = pd.Series([0, 2, 7, 19, 42, 80], pd.date_range("2021-01-03", periods=6, freq="7D"))
    values, text, outcome = run(
        weekly, tmp_path / "few", intervention_date="2021-01-12", population=9000
    )
    assert values["reproduction_latest"] > 1
    assert values["last_fitted_day"] == 26
    for key in "observed_cases", "paper_forecast_cases", "reproduction_before":
        assert values[key] is None
    for phrase in "gives no forecast here", "too few reports", "end too soon":
        assert phrase in text
    assert not re.search(r"\b(nan|inf|none)\b|Held-out counts", text)
    (explorer,) = outcome.explorers
    titles = {explorer.frame(*at)[0].split(":")[1] for at in [(-5, 0), (5, 0), (0, 21)]}
    assert len(titles) == 3


@pytest.mark.parametrize(
    ("parameters", "phrase"),
    [
        ({"population": 5000}, "cases counted"),
        ({"intervention_date": "2020-02-25", "fit_days": 1}, "a trend needs"),
    ],
)
def test_counts_that_cannot_be_fitted_are_refused_before_a_kernel_starts(parameters, phrase):
    with pytest.raises(InputError, match=phrase):
        find(NAME).check(parameters, ())


def test_a_fit_must_reach_a_report_after_the_measures(tmp_path):
    FRANCE[::7].to_csv(tmp_path / "weekly.csv")
    parameters = {"cases_file": str(tmp_path / "weekly.csv"), "intervention_date": "2020-04-08"}
    with pytest.raises(InputError, match="comes 6 days later"):
        find(NAME).check(parameters | {"fit_days": 2}, ())


def test_the_abstract_says_what_the_default_run_and_the_study_found():
    values, card = committed_values(NAME), scores.scorecard(scores.stored())
    for score in "interval_score", "weighted_interval_score":
        assert scores.over_ensemble(scores.stored(scores.FLUSIGHT), "test", score).min() > 1
    assert values["observed_cases"] < values["forecast_cases_low"]
    assert_abstract_says(
        NAME,
        f"number at {values['paper_reproduction_after']:.2f}",
        f"gives {about(values['paper_forecast_cases'])} more",
        f"Only {values['observed_cases']:,.0f} were",
        f"estimates {values['reproduction_latest']:.2f}",
        f"forecasts {about(values['forecast_cases'])} cases",
        f"Over {card.forecasts['paper']:.0f} lockdowns",
        f"factor of {card.error['paper']:.2f} to {card.error['step_4']:.2f}",
    )


def test_an_edit_to_the_model_fails_the_check_of_the_solvers():
    outcome = in_process.run(
        NAME, ("b * E - c * I", "b * E - 1.1 * c * I"), only=["agreement(gap)"]
    )
    assert "solvers disagree" in " ".join(outcome.paragraphs)


def test_a_model_that_returns_nothing_is_named():
    with pytest.raises(InputError, match="returns nothing"):
        in_process.run(NAME, ("    return [-a * S", "    [-a * S"), only=["agreement(gap)"])


def test_every_forecast_is_drawn_with_the_held_out_counts(france):
    later = FRANCE.diff()["2020-04-16":"2020-05-11"]
    for number, panel in "1b", "2a", "3a", "4a", "5a":
        drawn = france[2].series(f"figure_{number}").query("series == 'held out'")
        assert drawn.y[drawn.panel == panel].tolist() == later[later >= 0].tolist()


def test_step_1a_is_the_poisson_fit_of_q_alone(france):
    """By another solver and another search, from steady growth on the day of the measures."""
    rate, total, N = 0.225, 2 * FRANCE["2020-03-15"], 65e6
    I = rate * total
    E, new = 4 * (1 + rate) * I, FRANCE.diff()["2020-03-16":"2020-04-15"]

    def expected(a):
        def rates(_, y):
            infections = a * (1 - sum(y) / N) * y[1]
            return [infections - y[0] / 4, y[0] / 4 - y[1], y[1]]

        return (
            np.diff(solve_ivp(rates, (0, 57), [E, I, total], t_eval=range(58), rtol=1e-9).y[2]) / 2
        )

    a = optimize.minimize_scalar(
        lambda a: -stats.poisson.logpmf(new, expected(a)[:31]).sum(), bounds=(0.5, 2)
    ).x
    assert france[0]["step_1a_reproduction"] == pytest.approx(a, rel=1e-3)
    assert france[0]["step_1a_forecast_cases"] == pytest.approx(expected(a)[31:].sum(), rel=2e-3)


def test_the_priors_table_is_that_of_the_exact_mixture(france):
    """The last ln ℛ is linear in the unknowns, so its posterior needs no draws."""
    values, names = france[0], france[2].namespace
    drawn = names["fit_3"].draw(np.random.default_rng(1)).step_sd
    assert values["chance_largest_step"] == pytest.approx(np.mean(drawn == 0.016), abs=1e-3)
    modes, below = names["fit_wide"]._modes, []
    limits = np.log([values[f"wide_prior_reproduction{end}"] for end in ("_low", "", "_high")])
    for mode in modes:
        slope = 5 * np.r_[0, 0.2, np.zeros(7), mode.step_sd * names["walk"][-1]]
        sd = np.linalg.norm(np.linalg.solve(mode.hessian_factor.T, slope))
        below.append(stats.norm.cdf(limits, slope @ mode.unknowns, sd))
    weights = special.softmax([mode.log_evidence for mode in modes])
    assert weights @ below == pytest.approx([0.05, 0.5, 0.95], abs=0.01)


def test_the_commentary_says_what_the_default_run_found(france):
    v, names = france[0], france[2].namespace
    outcome = v["observed_cases"]
    wide, narrow, noisy = (names[fit].forecast.iloc[-1] for fit in ("wide", "step_3c", "step_3a"))
    assert names["original"].total_as_printed > names["original"].confirmed.iloc[-1]
    assert v["step_1a_reproduction"] > v["step_1_reproduction"] > 1 > v["step_2_reproduction"]
    assert v["step_3_forecast_cases_low"] < outcome < v["step_2_forecast_cases_low"]
    assert v["chance_largest_step"] > 0.98
    assert v["wide_prior_reproduction"] == pytest.approx(v["step_3_reproduction"], abs=0.03)
    assert wide.high / narrow.high == pytest.approx(2, abs=0.2)
    assert noisy.tolist() == pytest.approx(narrow.tolist(), rel=0.05)
    assert outcome < v["forecast_cases_low"] < 1.1 * outcome < 2 * outcome < v["forecast_cases"]
    assert_commentary_says(
        NAME,
        f"is {v['paper_forecast_cases'] / outcome:.0f} times too high",
        f"from {about(v['paper_forecast_cases'])} to {about(v['step_1a_forecast_cases'])}",
        f"in place of our {2.3275 / v['paper_reproduction_after']:.2f}",
        *("$q$ = 1.7", "at 0.67"),  # as Bacaër and Salje et al. print them
        *("step 1a", "step 1b", "steps 1 and 2", "step 3", "Step 4"),
    )


def test_the_deck_shows_what_qualifies_a_result_beside_it():
    document = Chapter(copy_of(NAME)).document
    deck = slides([document.title, *document.body], is_paper=True)
    shown = [slide.heading + " ".join(slide.words) for slide in deck]

    def first(phrase):
        return next(i for i, words in enumerate(shown) if phrase in words)

    assert first("with a clear change") == first("Right direction</th>")
    assert first("we lose it") == first("WIS</td>")


def test_what_its_prose_says_of_the_study():
    cells = jupytext.read(NOTEBOOKS / f"{NAME}.py").cells
    prose = " ".join(" ".join(cell.source for cell in cells).split())
    card, made = (
        scores.scorecard(scores.stored()),
        scores.stored().pivot(index="region", columns="method"),
    )
    errors, change = abs(np.log(made.forecast)), made.change.step_4
    clear = abs(np.log(change)) > -np.log(scores.CLEAR)
    right = (made.reproduction > 1).eq(change > 1, axis=0)[clear]
    differing = right.step_4[right.step_4 != right.growth]
    for phrase in (
        f"signed-rank test, p = {stats.wilcoxon(errors.step_4, errors.growth).pvalue:.3f}",
        f"exact test, p = {stats.binomtest(differing.sum(), len(differing)).pvalue:.3f}",
        f"{right.step_4.sum()} against {right.growth.sum()}",
        f"would score {np.sum(change[clear] < 1)}",
    ):
        assert phrase in prose
    assert card.error.step_1 / card.error.paper == pytest.approx(0.5, abs=0.05)
    assert card.error.step_3 < card.error.step_4 < card.error.step_1 < card.error.step_2
    assert card.interval_score.step_4 < card.interval_score.step_3

    errors = scores.stored(scores.CHECKS).pivot(index="check", columns="method").error
    later, steady = errors.loc["Later waves"], errors.loc["Simulated, 1,000 cases a day"]
    assert f"of {later.step_4:.2f} and that of the better naive forecast" in prose
    assert f"last week's count, is {later.level:.2f}" in prose
    assert f"beats us, by {steady.growth:.2f} to {steady.step_4:.2f}" in prose
    assert card.interval_score.nsmallest(2).index.tolist() == ["step_4", "level"]
