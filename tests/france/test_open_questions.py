"""Our answers to the author's open questions, each by a second route."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar

from helpers import TwoPhaseSEIR
from helpers.france import timing
from helpers.locations import DATA
from helpers.symbolic import Flow, Model
from helpers.text import about
from tests import in_process
from tests.abstracts import committed_values

MARCH_15, MARCH_27, APRIL = "02_france_15_march", "03_france_27_march", "04_france_15_april"


@pytest.fixture(scope="module")
def march_27():
    cells = "def bounds", "def small_epidemic", "paper.conclude(", "def share_in_the_end"
    return in_process.run(MARCH_27, only=cells)


def test_chance_moves_the_rule_as_a_chain_of_single_events_does():
    values, random = committed_values(MARCH_15), np.random.default_rng(2)
    infection = values["r0"] / (values["r0"] + 1)
    events = random.random((1500, 20_000), dtype=np.float32) < infection
    last = (np.cumsum(~events, axis=1, dtype=np.int16) == 5423).argmax(axis=1)
    multiples = (last + 1 - 5423 + 1) / 5423
    assert multiples.std() / values["r0"] == approx(values["rule_relative_sd"], rel=0.05)
    assert values["rule_runs_inside"] == approx(0.95, abs=0.035)


def test_superspreading_moves_the_rule_as_a_sum_of_negative_binomials_does():
    values, random = committed_values(MARCH_15), np.random.default_rng(2)
    offspring = random.poisson(random.gamma(0.1, values["r0"] / 0.1, (800, 5423)))
    sd = offspring.mean(axis=1).std() / values["r0"]
    assert sd == approx(values["rule_relative_sd_superspreading"], rel=0.07)


def test_the_bounds_hold_for_any_divisor_day_and_population(march_27):
    found, random = dict(march_27.namespace), np.random.default_rng(3)
    bounds = type(found["bounds"])(found["bounds"].__code__, found)
    for _ in range(40):
        N, r0, T = 10 ** random.uniform(2, 9), random.uniform(1.1, 6), random.uniform(1, 80)
        model = TwoPhaseSEIR(N, r0, 0.25, 1, T, q := r0 * 10 ** random.uniform(-0.5, 0.5, 9))
        stopped = TwoPhaseSEIR(N, r0, 0.25, 1, T, np.inf)
        found |= {"N": N, "r0": r0, "stopped": stopped}
        least, most = bounds(q) / model.final_size()
        assert (least < 1 + 1e-6).all()
        assert (most > 1 - 1e-6).all()


def test_the_bounds_tend_to_formula_14_and_to_the_root_at_the_threshold(march_27):
    found = dict(march_27.namespace)
    bounds = type(found["bounds"])(found["bounds"].__code__, found)
    stopped = TwoPhaseSEIR(1e15, 2.3275, 0.25, 1, 40.1, np.inf)
    found |= {"N": 1e15, "stopped": stopped}
    _, E, I, _ = stopped.after(0)
    assert bounds(3.0) == approx([found["small_epidemic"](3.0)] * 2, rel=1e-3)
    assert bounds(2.3275) == approx([np.sqrt(2e15 * (E + I))] * 2, rel=1e-3)


def test_formula_14_is_no_limit_at_a_small_count(march_27):
    found = dict(march_27.namespace)
    bounds = type(found["bounds"])(found["bounds"].__code__, found)
    for count, error in (10, 73.7 / 69.2), (1e6, 1):
        T = timing.day_of_count(1e15, 2.3275, 0.25, 1, count)
        found |= {"N": 1e15, "stopped": TwoPhaseSEIR(1e15, 2.3275, 0.25, 1, T, np.inf)}
        formula = count * 2.3275 * (1 - 1 / 3) / (1 - 2.3275 / 3)
        assert bounds(3.0) == approx([error * formula] * 2, rel=1e-3)


@pytest.mark.parametrize(("k", "lag", "end"), [(1, 0, 12), (4, 2, 12), (10, 0, 12), (10, 2, 31)])
def test_the_staged_fit_is_that_of_the_full_model_grown_from_a_seed(march_27, k, lag, end):
    flows = [Flow("S", "E", "a*S*I/N"), Flow("E", "I", "b*E"), Flow("I", "R", "c*I")]
    staged = Model(flows, infected=["E", "I"]).with_stages(E=k, I=k)
    a = 0.225 * (1 + 0.9 / k) ** k / (1 - (1 + 0.225 / k) ** -k)  # by the Euler–Lotka equation
    rates, lead = {"N": 65e6, "a": a, "b": 0.25, "c": 1}, 90
    seed = 1e-12 * 5423 / staged.solve({"S": 65e6, "E": 1e-12}, rates, [lead]).R[lead]
    days, counts = march_27.namespace["cases"].between(1, end)

    def curve(after):
        changes = {lead + lag: {"a": after}}
        return staged.solve({"S": 65e6, "E": seed}, rates, lead + days, changes).R.to_numpy()

    best = minimize_scalar(lambda x: np.sum(np.log(curve(x) / counts) ** 2), bounds=(0, 3)).x
    assert march_27.namespace["fits"][end, lag, k] == approx(best, rel=5e-3)
    week = curve(best)[-1] - curve(best)[-8]
    assert march_27.namespace["last_week"][end, lag, k] == approx(week, rel=0.01)


def test_a_staged_fit_gives_no_number_that_is_only_the_end_of_its_search():
    only = ["reproduction_later_lowest"]
    assert np.isnan(
        in_process.run(MARCH_27, only=only, removal_rate=0.2).namespace["fits"][12, 0, 10]
    )
    # By 15 April this population would be short of susceptibles, which the staged model ignores.
    assert in_process.run(MARCH_27, only=only, population=2e6).namespace["ends"] == [12]


def test_the_least_q_that_is_tried_is_not_taken_for_an_estimate():
    found = in_process.run(MARCH_27, only=["verdict_holds="], population=1.6e4).namespace
    assert found["q"] == approx(0.05, rel=1e-3)
    assert found["estimate"].startswith("The counts do not determine")
    assert found["verdict"].startswith("No verdict")


def test_the_solution_in_which_fewer_contacts_give_more_cases(march_27):
    shares = map(march_27.namespace["share_in_the_end"], (2, 1.5))
    assert [f"{share:.0%}" for share in shares] == ["84%", "62%"]


def test_on_a_users_counts_the_extrapolation_is_of_the_fitted_q(tmp_path):
    pd.read_csv(DATA / "france.csv").to_csv(tmp_path / "mine.csv", index=False)
    outcome = in_process.run(APRIL, only=["paper.conclude("], cases_file=tmp_path / "mine.csv")
    paper = outcome.namespace["paper"]
    assert "Our extrapolation of the fit to 11 May 2020 gives 704,000" in paper._summary[-1]


def test_the_slider_replays_the_three_versions():
    outcome = in_process.run(APRIL, only=["explorer().show()"])
    (explorer,) = outcome.explorers
    titles = [explorer.frame(day)[0] for day in (0, 12, 31)]
    assert titles == [
        "Counts to 15 March 2020: no fit yet, so all contacts stop",
        f"Counts to 27 March 2020: q = {committed_values(MARCH_27)['contact_divisor_fit']:.2f}",
        f"Counts to 15 April 2020: q = {committed_values(APRIL)['contact_divisor_fit']:.2f}",
    ]
    (days, counted), (_, fitted), (_, extrapolated), _ = explorer.frame(31)[1]
    assert counted[days == 16] == 52128 - 44550
    total = 5423 * np.exp(-8 * 0.225) + fitted.sum() + extrapolated[1:].sum()
    assert total == approx(committed_values(APRIL)["forecast_fitted"], rel=1e-3)


def test_a_fixed_period_is_the_limit_of_gamma_ones():
    ratio = (1 + 0.9 / 1e9) ** 1e9
    values = committed_values(MARCH_27)
    assert (values["age_ratio_fixed"], values["age_r0_fixed"]) == approx(
        (ratio, 0.9 / (1 - 1 / ratio))
    )


def test_the_explorers_titles_are_the_librarys_results():
    plateau, threshold = (
        in_process.run(name, only=["explorer().show()"]).explorers[0]
        for name in ("02_france_15_march", MARCH_27)
    )
    town = TwoPhaseSEIR(1e4, 2.3275, 0.25, 1, 30, np.inf)
    title, _ = plateau.frame(30, 4)
    assert title.endswith(f"{about(town.at(30).R)} cases on day 30 become {about(town.at(999).R)}")
    title, _ = threshold.frame(1.5)
    assert about(TwoPhaseSEIR(65e6, 2.3275, 0.25, 1, 40.1, 1.5).at(2000).R) in title
