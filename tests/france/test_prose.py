"""The numbers that the notebooks' Markdown and records state, held to what is computed."""

import numpy as np
import pandas as pd
from pytest import approx
from scipy.optimize import brentq

from helpers import TwoPhaseSEIR, attack_rate
from helpers.france import timing
from helpers.locations import DATA
from helpers.text import about
from tests import in_process
from tests.abstracts import assert_abstract_says, assert_commentary_says, committed_values

MARCH_15, MARCH_27, APRIL = "02_france_15_march", "03_france_27_march", "04_france_15_april"


def stopped_at(count, N=65e6, q=np.inf):
    return TwoPhaseSEIR(N, 2.3275, 0.25, 1, timing.day_of_count(N, 2.3275, 0.25, 1, count), q)


def weekly_cases():
    return pd.read_csv(DATA / "france.csv", index_col="date").cumulative_cases.diff(7)


def test_the_words_of_15_march():
    v = committed_values(MARCH_15)
    edges = np.array([v["plateau_start"], v["plateau_end"]])
    early, late = TwoPhaseSEIR(65e6, v["contact_rate"], 0.25, 1, edges, 1).after(0).R
    assert_abstract_says(
        MARCH_15,
        f"= {v['r0']:.2f} turns {v['cases_at_intervention']:,.0f} cases into "
        + about(v["final_size_no_contacts"]),
        f"to 1% for counts from about {early:.0f} to {about(late, 2)}",
        f"of {v['rule_relative_sd']:.1%} in this model, and roughly "
        f"{v['rule_relative_sd_superspreading']:.1%} with",
    )
    usual, wider = (np.sqrt((1 / k + 1 / v["r0"]) / early) for k in (1, 0.1))
    assert_commentary_says(
        MARCH_15,
        f"starts at {early:.0f} cases",
        "accurate to 1%",
        f"SD is {usual:.0%}, or {wider:.0%} with superspreading",
        "1/gap shrinks more than fiftyfold",
        r"time scale $1/\lambda$",
        f"the final size, by {(1 + 2 * 0.225) / (1 + 0.225) - 1:.0%}",
    )


def test_the_words_of_27_march():
    v, weekly = committed_values(MARCH_27), weekly_cases()
    one, ten = v["reproduction_after_stages_1"], v["reproduction_after_stages_10"]
    month, later = v["reproduction_later_lowest"], v["reproduction_later_delayed"]
    assert one == approx(v["reproduction_after"], rel=1e-3)
    assert_abstract_says(
        MARCH_27,
        f"From {v['days_fitted']} days",
        f"= {v['contact_divisor_fit']:.1f}, short of",
        f"= {v['r0']:.2f}",
        f"still caused {one:.2f} others",
        f"only {ten:.2f} others",
    )
    found = in_process.run(MARCH_27, only=["reproduction_later_lowest"]).namespace
    fits, miss = found["fits"], found["miss"]
    assert [miss[12, 0, 10], miss[12, 2, 1]] == approx([0.7, 0.7], abs=0.01)
    assert miss[12, 0, 10] == approx(v["staged_last_week"] / weekly["2020-03-27"])
    assert miss[31, 0, 1] > 2
    assert sorted(miss, key=lambda key: abs(miss[key] - 1))[:2] == [(31, 2, 4), (31, 2, 10)]

    def apart(count, q):  # the bounds, from the roots of the printed quadratics
        N, rho, (S, E, I, R) = 65e6, 2.3275 / q, stopped_at(count).after(0)
        s, h = S / N, E + I
        least = np.roots([s * rho**2 / (2 * N), 1 - rho * s, -h]).max()
        most = np.roots([rho / (2 * N), 1 - rho * s - rho * h / (2 * N), -h]).max()
        return (R + most) / (R + least) - 1

    loose = brentq(lambda count: apart(count, 2.3275) - 0.01, 1e4, 1e5, rtol=1e-4)
    formula = 10 * 2.3275 * (1 - 1 / 3) / (1 - 2.3275 / 3)
    assert weekly.idxmax() == "2020-04-01"
    assert_commentary_says(
        MARCH_27,
        f"within {v['bounds_apart']:.1%} of each other",
        f"1% apart at the threshold once $R(T)$ reaches {about(loose, 2)}",
        f"= 1.7 they are {apart(5415, 1.7):.0%} apart",
        f"model gives {one:.2f}. Ten stages give {ten:.2f}",
        f"with one stage gives {v['reproduction_after_delay_2']:.2f}",
        f"His model has {miss[12, 0, 1]:.0%}",
        "only about 70%",
        f"Ten stages give {month:.2f}, and also miss, with {about(v['staged_last_week_later'])} "
        f"against {weekly['2020-04-15']:,.0f}",
        f"give {fits[31, 2, 4]:.2f} and {later:.2f}",
        "peaked in the week to 1 April",
        f"= 3 and a count of only 10, the final size is {stopped_at(10, q=3).final_size():.1f} "
        f"where (14) gives {formula:.1f}",
    )


def test_the_words_of_15_april():
    v = committed_values(APRIL)
    assert v["growth_rate_latest"] < 0
    assert_abstract_says(
        APRIL,
        f"= {v['r0']:.2f}",
        f"divided contacts by {v['contact_divisor_best_drawn']}",
        f"least squares gives {v['contact_divisor_fit']:.2f}",
        f"reaches {about(v['forecast_fitted'])} cases where {v['forecast_outcome']:,.0f} were",
    )
    assert_commentary_says(
        APRIL,
        f"= {v['contact_divisor_best_drawn']}.",
        f"our optimum of {v['contact_divisor_fit']:.2f} does not round to it",
        "peaked in the week to 1 April",
        f": {v['contact_divisor_new_cases']:.2f} is still below",
    )
    refits = in_process.run(APRIL, only=["anchored.refits("]).namespace["refits"]
    rising = np.diff(refits) > 0  # from day 1 to day 2, and so on
    assert not rising[10]
    assert rising[18:].all()


def test_the_recorded_reason_for_the_plateaus_start():
    gap_times, starts = timing.plateau_starts(65e6, 0.225, 0.25, np.array([1, 100]))
    assert gap_times[0] == approx(1 / np.ptp(np.linalg.eigvals([[-0.25, 2.3275], [0.25, -1]])))
    assert gap_times[0] > 50 * gap_times[1]
    assert 0 < starts[0] - starts[1] < 2
    # With instant removal, R = (b/λ)(exp(λT) - 1), and the start is where 1/R is a tenth of R₀.
    assert starts[1] == approx(np.log1p(0.225 / 0.25 / 0.19) / 0.225, rel=0.005)


def test_the_solution_with_the_exposed_half_as_infectious():
    edit = "infections = a * S * I / N", "infections = a * S * (I + E / 2) / N"
    found = in_process.run(MARCH_15, edit, only=["stopped = "]).namespace
    assert (round(found["T"]), round(timing.ratio(found["stopped"], found["T"]))) == (9, 12)
    solved = in_process.run(MARCH_15, only=["infectious_early"])
    assert solved.paragraphs[-1] == "The multiple is 2.33, and ℛ₀ is 2.02."


def test_the_solution_with_tracing():
    found = in_process.run(MARCH_27, only=["with_tracing"]).namespace
    R0_over_q = 2.3275 * 0.25 / 0.35 / 1.2  # so the cliff is at 1.66
    assert found["changed"][0] == approx(65e6 * attack_rate(R0_over_q), rel=1e-3)
    assert found["unchanged"][3] > 1e7
    assert found["changed"][3] < 1e4


def test_the_solution_with_a_second_fall():
    solved = in_process.run(APRIL, only=["falling_twice"])
    assert solved.paragraphs[-1] == "The fitted q is 1.63, and the extrapolation 195,000."
