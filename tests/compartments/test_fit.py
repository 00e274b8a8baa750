"""Fits and their intervals, against plain SciPy and against the truth."""

import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from scipy.integrate import odeint
from scipy.optimize import minimize

from helpers import InputError, ModelWarning
from helpers.compartments import optima
from helpers.locations import PACKAGE
from helpers.symbolic import Model
from tests.compartments.examples import AGES, HOSPITAL, MALARIA, SEASONAL, SEIRS, SIR, flows
from tools.bench.compartments import NOISES

pytestmark = pytest.mark.filterwarnings("error::helpers.ModelWarning")
DAYS = np.arange(1, 15)


def curves(example, days, **changed):
    values = example.start | example.rates | changed
    if "I" in changed:  # who are taken from the susceptible
        values["S"] += example.start["I"] - changed["I"]
    start, rates = ([values[name] for name in names] for names in example[1:3])
    path = odeint(lambda y, t: example.by_hand(t, *y, *rates), start, [0, *days], rtol=1e-10)
    return pd.DataFrame(path[1:], days, list(example.start))


def log_likelihood(noise, counts, mean, size):
    if noise == "normal":
        return stats.norm.logpdf(counts, mean, size).sum()
    if noise == "poisson":
        return stats.poisson.logpmf(counts, mean).sum()
    return stats.nbinom.logpmf(counts, size, size / (size + mean)).sum()


@pytest.mark.parametrize(
    ("example", "columns", "free", "noise"),
    [
        (SIR, ["I"], ["beta", "gamma"], "normal"),
        (SIR, ["I"], ["beta", "I"], "negative binomial"),
        (MALARIA, ["I_h"], ["a", "r"], "poisson"),
        (AGES, ["I1", "I2"], ["b11", "b22"], "poisson"),
        (SEASONAL, ["I"], ["beta", "e"], "negative binomial"),
    ],
)
def test_estimates_aic_and_profile_are_those_of_plain_scipy(example, columns, free, noise):
    days = DAYS * (1 if example is SIR else 3)
    counts = NOISES[noise](np.random.default_rng(2), curves(example, days)[columns].to_numpy())
    fit = example.model.fit(*example[1:3], pd.DataFrame(counts, days, columns), free, noise)

    def deviance(x):
        mean = curves(example, days, **dict(zip(free, np.exp(x[:2]), strict=True)))[columns]
        return -2 * log_likelihood(noise, counts, mean.to_numpy(), np.exp(x[-1]))

    truth = [*np.log([(example.start | example.rates)[name] for name in free]), 2]
    best = minimize(deviance, truth, method="Nelder-Mead", options={"xatol": 1e-5})
    assert fit.estimates.to_dict() == approx(dict(zip(free, np.exp(best.x), strict=False)), 1e-3)
    assert fit.aic == approx(best.fun + 2 * (2 + (noise != "poisson")), abs=1e-3)
    assert fit.log_likelihood == approx(-best.fun / 2, abs=1e-3)
    size, mean = np.exp(best.x[-1]), fit.solve(days)[columns].to_numpy()
    assert fit.dispersion == (None if noise == "poisson" else approx(size, rel=0.01))
    variance = {"normal": size**2, "poisson": mean}.get(noise, mean + mean**2 / size)
    assert fit.residuals.to_numpy() == approx((counts - mean) / np.sqrt(variance), rel=0.01)
    assert fit.solve(days).to_numpy() == approx(
        curves(example, days, **fit.estimates)[list(fit.solve(0))].to_numpy(), rel=1e-5
    )

    n = counts.size
    rise = n * np.log1p(stats.f.ppf(0.95, 1, n - 2) / (n - 2)) if noise != "poisson" else 3.8415
    for end in np.log(fit.interval(f"{free[0]}/{free[1]}")):
        held = minimize(lambda x, e=end: deviance([x[0] + e, *x]), best.x[1:], method="Nelder-Mead")
        assert held.fun - best.fun == approx(rise, rel=0.01)


def test_a_flow_is_counted_since_the_row_before_and_blanks_are_skipped():
    model, start, rates, *_ = SIR
    days = np.array([2, 3, 5, 6, 9, 14])
    truth = model.with_stages(I=2).solve(start, rates, days, {4: {"beta": 0.6}})
    new = pd.DataFrame(
        {"S → I": -np.diff(truth.S, prepend=762), "I->R": np.diff(truth.R, prepend=0)}, days
    )
    new.iloc[3, 0] += new.iloc[2, 0]
    new.iloc[2, 0] = new.iloc[5, 1] = np.nan
    guess, later = rates | {"beta": 1, "gamma": 1, "q": 1}, {4: {"beta": "beta/q"}}
    fit = model.with_stages(I=2).fit(
        start, guess, new[::-1], ["beta", "gamma", "q"], "normal", later, gaps="accumulate"
    )
    assert list(fit.estimates) == approx([1.5, 0.5, 2.5], rel=1e-4)
    assert fit.interval("q") == approx((2.5, 2.5), rel=1e-3)


@pytest.mark.parametrize(("beta", "gamma"), [(0.01, 3), (50, 0.001), (0.1, 0.1), (9, 8)])
def test_a_poor_first_guess_gets_there_too(beta, gamma):
    observed = curves(SIR, DAYS)[["I"]].round()
    guess = SIR.rates | {"beta": beta, "gamma": gamma}
    fit = SIR.model.fit(SIR.start, guess, observed, ["beta", "gamma"], "poisson")
    assert list(fit.estimates) == approx([1.5, 0.5], rel=0.01)
    assert "beta = 1.5" in repr(fit)


def test_what_the_data_cannot_tell_apart_gets_an_open_interval():
    observed = curves(SIR, DAYS)[["I"]].round()
    with pytest.warns(ModelWarning, match="hardly identify beta and N:"):
        fit = SIR.model.fit(*SIR[1:3], observed, ["beta", "gamma", "N"], "poisson")
    with pytest.warns(ModelWarning, match="no lower or upper limit on beta"):
        assert fit.interval("beta") == (0, np.inf)
    low, high = fit.interval(SIR.model.reproduction_number())
    assert 2.8 < low < 3 < high < 3.2
    with pytest.warns(ModelWarning, match="no lower limit"):
        assert fit.interval("gamma - beta") == (-np.inf, approx(0.52, abs=0.02))


def test_only_a_sum_of_rates_may_be_known():
    model = Model(flows("I R a*I\nI D b*I"))
    observed = pd.DataFrame({"I": (900 * np.exp(-0.3 * DAYS)).round()}, DAYS)
    with pytest.warns(ModelWarning):
        fit = model.fit({"I": 900}, {"a": 0.1, "b": 0.1}, observed, ["a", "b"], "poisson")
        assert fit.interval("a") == (0, approx(fit.interval("a + b")[1], rel=1e-3))


def test_a_rate_that_may_be_zero_has_only_an_upper_limit():
    observed = curves(SEIRS, 3 * DAYS, omega=0)[["I"]].round()
    with warnings.catch_warnings(action="ignore"):
        fit = SEIRS.model.fit(*SEIRS[1:3], observed, ["beta", "omega"], "poisson")
    with pytest.warns(ModelWarning, match="no lower limit on omega"):
        assert fit.interval("omega") == (0, approx(0.01, abs=0.0099))


def test_a_share_stays_below_one():
    observed = curves(HOSPITAL, 3 * DAYS, p=1)[["I"]].round() * 1.02
    fit = HOSPITAL.model.fit(*HOSPITAL[1:3], observed.round(), ["p"], "poisson")
    with pytest.warns(ModelWarning, match="no upper limit on p"):
        low, high = fit.interval("p")
    assert 0.9 < low < fit.estimates.p <= high <= 1


def fitted(
    observed=None, free=("beta",), noise="poisson", start=SIR.start, rates=SIR.rates, **options
):
    observed = {"I": [3, 7, 20, 50]} if observed is None else observed
    table = pd.DataFrame(observed, range(1, 5)) if isinstance(observed, dict) else observed
    return SIR.model.fit(start, rates, table, free, noise, **options)


def test_counts_that_scatter_too_much_for_poisson_noise_are_warned_of():
    with pytest.warns(ModelWarning, match="intervals are too narrow"):
        fitted({"I": [30, 2, 90, 5]})


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fitted(noise="poison"), "did you mean 'poisson'"),
        (lambda: fitted([1, 2, 3]), "must be a DataFrame"),
        (
            lambda: fitted({"cases": [1] * 4}),
            "no compartment or flow 'cases'; it has S, I, R, S->I",
        ),
        (lambda: fitted({"I": ["a"] * 4}), "only numbers and blanks"),
        (lambda: fitted({"I": [1, 2.5, 3, 4]}), "I is 2.5 on day 2, which poisson noise cannot"),
        (lambda: fitted({"I": [1, 2, -3, 4]}, noise="negative binomial"), "I is -3 on day 3"),
        (lambda: fitted({"I": [1, np.inf, 3, 4]}, noise="normal"), "Leave a blank"),
        (lambda: fitted(start={"S": 763}), "I is 3 on day 1, .* has nobody there"),
        (lambda: fitted(pd.DataFrame({"S->I": [1, 3, 8]}), noise="normal"), "S->I is 1 on day 0"),
        (lambda: fitted(pd.DataFrame({"I": 1}, [1, 1, 2])), "day 1 twice"),
        (lambda: fitted(pd.DataFrame({"I": 1}, pd.date_range("2020", periods=3))), "date of day 0"),
        (lambda: fitted(free=["bta"]), "did you mean 'beta'"),
        (lambda: fitted(free=[]), "one value or more"),
        (lambda: fitted(free=["beta", "gamma", "I", "S"]), "fewer than the 4 counts"),
        (lambda: fitted(free=["R"]), "first guess above 0"),
        (lambda: fitted({"rho*I": [1] * 4}), "use rho, which has no value"),
        (lambda: fitted({"2*S->I": [1] * 4}), "put each flow in brackets"),
        (lambda: fitted({"2*(S->R)": [1] * 4}), "no flow 'S->R'"),
        (lambda: fitted({"R": [1, 5, 4, 9]}), "R is 4 on day 3, .* running total"),
        (lambda: fitted(pd.DataFrame([[1, 2]] * 3, columns=["I", "I"])), "each column once"),
        (lambda: fitted({"I": [1] * 4, "R": [np.nan] * 4}), "the column R is blank"),
        (lambda: fitted(pd.DataFrame({"I": 1}, pd.period_range("2020", periods=3))), "periods"),
        (lambda: fitted(gaps="skip"), "gaps has no choice 'skip'"),
        (lambda: fitted(totals="level"), "did you mean 'levels'"),
        (lambda: fitted(shift="d"), "use d, which has no value"),
        (lambda: fitted(shift="I"), "must name a rate"),
        (lambda: fitted(rates=SIR.rates | {"beta": "3*gamma"}), "free the rates in it"),
        (lambda: fitted(rates=SIR.rates | {"N": [9, 99]}), "one number for a fit"),
        (lambda: fitted({"I": [900_000] * 4}, noise="normal"), "the fit failed"),
        (lambda: fitted().interval("beta", level=95), "between 0 and 1"),
        (lambda: fitted().predict(4, also=["bta"]), "did you mean 'beta'"),
        (lambda: fitted().predict(900_000), "fewer runs or days"),
        (lambda: fitted().interval("bta"), "did you mean 'beta'"),
        (lambda: fitted().interval("gamma"), "was not fitted"),
        (lambda: fitted().interval("beta/R"), "no finite value"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_a_search_that_stops_short_is_no_fit(monkeypatch):
    fit = fitted()
    fit._misfit += 1  # as if the profile had come upon a better fit
    with pytest.raises(InputError, match="did not converge on the best; start it from beta = 1"):
        fit.interval("beta")
    monkeypatch.setattr(optima.Surface, "least", lambda _, x, **__: (x + np.log(1.5)) / 2)
    with pytest.raises(InputError, match=r"the fit did not converge\. Plot"):
        fitted(curves(SIR, DAYS)[["I"]].round(), rates=SIR.rates | {"beta": 1.9})


def test_the_manual_goes_from_a_file_of_dated_counts_to_a_plot(tmp_path, monkeypatch, capsys):
    text = (PACKAGE.parent / "docs/models.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    Path("onsets.csv").write_text(re.search(r"```text\n(.*?)```", text, re.S)[1], "utf-8")
    exec("".join(re.findall(r"```python\n(.*?)```", text, re.S)), {})
    assert f"`{capsys.readouterr().out.splitlines()[0]}`" in text
    assert Path("fit.png").read_bytes().startswith(b"\x89PNG")
