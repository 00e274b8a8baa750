"""`estimate_trend`, on series whose truth is known."""

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp
from scipy.stats import norm, poisson

from helpers import InputError, estimate_trend
from helpers.models import moving
from helpers.trend.forecast import MANY, poisson_at
from helpers.trend.holdout import steady_reproduction
from helpers.trend.reports import as_published, tidied
from tools.study.checks import FITTED, simulated

DAYS = np.arange(50)
FALLING = 2000 * np.exp(-0.05 * DAYS)


def totals(new, old=0):
    dates = pd.date_range("2021-03-01", periods=len(new))  # from a Monday
    return pd.Series(old + np.cumsum(new).round(), dates)


def changed(new, **days):
    new = np.array(new, float)
    for day, cases in days.items():
        new[int(day[1:])] = cases
    return new


def bent(top, before, after, day, days):
    t = np.arange(days) - day
    return top * np.exp(np.where(t < 0, before, after) * t)


def without_weekends(series):
    return series.where(series.index.day_of_week < 5).ffill()


def reproduction(growth):
    return (1 + 4 * growth) * (1 + growth)


@pytest.mark.parametrize(("b", "c"), [(0.25, 1), (0.3, 0.3), (2, 0.1)])
def test_the_daily_solution_is_that_of_the_equations(b, c):
    path = np.append(np.random.default_rng(1).uniform(0.3, 3, 12), 0)
    states = [[40, 7, 0]]
    for r in path:
        matrix = np.array([[-b, c * r, 0], [b, -c, 0], [0, c, 0]])
        day = solve_ivp(lambda _, y, m=matrix: m @ y, (0, 1), states[-1], rtol=1e-11, atol=1e-11)
        states.append(day.y[:, -1])
    cases, end = moving.new_cases(path, (40, 7), b, c)
    assert cases == pytest.approx(np.diff(states, axis=0)[:, 2], rel=1e-6)
    assert end == pytest.approx(states[-1][:2], rel=1e-6)


def test_a_forecast_runs_out_of_susceptibles_as_the_equations_do():
    def seir(_, y):
        infections = 2 * y[0] / 1e4 * y[2]
        return [-infections, infections - y[1] / 4, y[1] / 4 - y[2], y[2]]

    removed = solve_ivp(seir, (0, 80), [1e4, 40, 10, 0], t_eval=range(1, 81), rtol=1e-9).y[3]
    cases = moving.new_cases_among(1e4, np.full(80, 2.0), (40, 10), 0.25, 1)
    assert cases.cumsum() == pytest.approx(removed, rel=0.01)


# The series, the day of the measures, the growth before and after, and the verdict
WAVES = {
    "second wave": (totals(bent(1500, 0.1, 0.03, 20, 52), 50_000), 20, 0.1, 0.03, "growing"),
    "mid-outbreak": (totals(bent(310, 0.05, 0.05, 9, 40)), 9, 0.05, 0.05, "growing"),
    "falling": (totals(bent(231, -0.05, -0.05, 11, 40)), 11, -0.05, -0.05, "falling"),
    "weekends": (
        without_weekends(totals(bent(183, 0.15, 0, 24, 40))), 24, 0.15, 0, "too close to tell"
    ),
    "weekly": (totals(bent(900, 0.1, -0.08, 28, 71))[::7], 28, 0.1, -0.08, "falling"),
}  # fmt: skip


@pytest.mark.parametrize(("series", "day", "before", "after", "verdict"), WAVES.values(), ids=WAVES)
def test_it_recovers_the_truth_on_any_wave(series, day, before, after, verdict):
    trend = estimate_trend(series)
    latest = trend.reproduction.iloc[-1]
    assert latest.estimate == pytest.approx(reproduction(after), rel=0.07)
    assert latest.low < reproduction(after) < latest.high
    assert (trend.verdict, trend.warnings) == (verdict, ())
    earlier = steady_reproduction(series, series.index[0] + pd.Timedelta(days=day), 0.25, 1)
    assert earlier.estimate == pytest.approx(reproduction(before), rel=0.07)


def test_the_rates_turn_growth_into_the_reproduction_number():
    trend = estimate_trend(totals(FALLING), latency_rate=0.5, removal_rate=0.2, forecast_days=5)
    assert trend.reproduction.estimate.iloc[-1] == pytest.approx(0.9 * 0.75, rel=0.02)
    assert trend.forecast.index[[0, -1]].strftime("%d %b").tolist() == ["20 Apr", "24 Apr"]
    assert trend.new_cases.estimate["2021-04-19"] == pytest.approx(FALLING[-1], rel=0.03)


def test_nothing_after_the_last_fitted_day_moves_anything():
    whole = totals(np.random.default_rng(2).poisson(FALLING))
    end = whole.index[30]
    spoilt = whole.where(whole.index <= end, np.resize([-5, np.inf, 1e12, np.nan], len(whole)))
    cut, kept = estimate_trend(whole[:end]), estimate_trend(spoilt, end=end, population=np.inf)
    for name, value in vars(cut).items():
        assert np.array_equal(value, getattr(kept, name)), name


@pytest.mark.parametrize("mean", [0, 0.01, 3, MANY - 0.1, MANY, 500, 1e6])
def test_the_forecasts_counts_are_poissons_quantiles(mean):
    normals = np.random.default_rng(2).standard_normal(2000)
    off = poisson_at(np.full(2000, mean, float), normals) - poisson.ppf(norm.cdf(normals), mean)
    assert abs(off).max() <= (mean >= MANY)
    assert np.mean(off != 0) < 0.01


def test_last_digits_do_not_reshuffle_the_forecast():
    cases = totals(FALLING)
    one, other = (estimate_trend(cases, removal_rate=c).forecast for c in (1, 1 + 1e-4))
    assert other.to_numpy() == pytest.approx(one.to_numpy(), rel=1e-4, abs=1)


def test_intervals_hold_the_truth_of_simulations_and_are_not_idle():
    random = np.random.default_rng(3)
    held, widths = [], []
    for size in [3, 1000] * 6:
        series, truth = simulated(random, size, 0.25)
        trend = estimate_trend(series, end=series.index[FITTED])
        latest, forecast = trend.reproduction.iloc[-1], trend.forecast.iloc[-1]
        outcome = series.iloc[-1] - series.iloc[FITTED]
        held.append([latest.low < truth < latest.high, forecast.low <= outcome <= forecast.high])
        widths.append(latest.high / latest.low)
    assert np.sum(held, axis=0).min() >= 9
    assert np.median(widths) < 2


# The new cases, the days whose reports are left out, and a phrase of the note or the doubt
QUIRKS = {
    "clean": (FALLING, [], ""),
    "fast growth": (np.exp(0.4 * DAYS[:25]), [], ""),
    "heavy Mondays": (FALLING * np.resize([5, 1, 1, 1, 0.1, 0.1, 0.1], 50), [], ""),
    "correction": (changed(FALLING, d30=-900), [30], "correction"),
    "backlog": (changed(FALLING, d30=9000), [30], "backlog"),
    "two backlogs": (changed(FALLING, d43=5000, d46=4000), [43, 46], "backlog"),
    "last report": (changed(FALLING, d49=5000), [49], "too hopeful"),
    "not yet reported": (changed(FALLING, d48=0, d49=0), [48, 49], "not yet reported"),
    "a real end": (np.append(np.full(20, 2), np.zeros(20)), [], ""),
}


@pytest.mark.parametrize(("new", "left_out", "phrase"), QUIRKS.values(), ids=QUIRKS)
def test_quirks_of_reporting_are_left_out_and_named(new, left_out, phrase):
    reports, notes, doubts = tidied(as_published(totals(new)))
    covered = reports.totals(np.eye(len(new) - 1)).sum(axis=0)
    assert (1 + np.flatnonzero(covered != 1)).tolist() == left_out
    assert phrase in " ".join(notes + doubts)
    assert bool(phrase) == bool(notes + doubts)


def test_a_weekly_jump_is_doubted_unless_growth_foretold_it():
    jump, steady = totals(changed(FALLING, d49=9000))[::7], totals(np.exp(0.25 * DAYS))[::7]
    assert "too gloomy" in tidied(as_published(jump))[2][0]
    assert tidied(as_published(steady))[1:] == ([], [])


WARNINGS = {
    "not yet reported": (np.append(FALLING[:20], np.zeros(12)), {}),
    "With so few": (np.resize([1, 0, 2, 0], 30), {}),
    "does not follow": (1e5 * np.exp(-0.4 * DAYS[:25]), {}),
    "erratic": (np.random.default_rng(4).gamma(0.3, 1000, 30) + 1, {}),
    "hangs on population": (np.exp(0.3 * DAYS[:25]), {"population": 20_000}),
}


@pytest.mark.parametrize("phrase", WARNINGS)
def test_a_doubtful_answer_says_why(phrase):
    new, options = WARNINGS[phrase]
    trend = estimate_trend(totals(new), **options)
    assert phrase in " ".join(trend.warnings)
    assert trend.forecast.high.max() <= options.get("population", np.inf) - sum(new) + 1


def test_the_index_may_be_text_or_zoned_and_in_any_order():
    series = totals(FALLING[:10])
    forms = series.set_axis(series.index.strftime("%Y-%m-%d"))[::-1], series.tz_localize("UTC")
    first, second = (estimate_trend(form).reproduction for form in forms)
    assert first.equals(second)
    assert first.index.equals(series.index[1:])


GOOD = totals(FALLING)
REFUSED = {
    "pandas Series": (FALLING, {}),
    "by date": (GOOD.reset_index(drop=True), {}),
    "as read_cases returns": (GOOD.set_axis(GOOD.index.strftime("%d/%m/%Y")), {}),
    "no date": (GOOD.set_axis([pd.NaT, *GOOD.index[1:]]), {}),
    "must hold numbers": (GOOD.map("{:,}".format), {}),
    "two counts for": (pd.concat([GOOD, GOOD[-1:]]), {}),
    "at least 0": (GOOD - 5000, {}),
    "must be cumulative": (GOOD.diff(), {}),
    "no count up to end": (GOOD, {"end": "2020-01-01"}),
    "such as 2020-04-15": (GOOD, {"end": "1/4/2021"}),
    "before the last count": (GOOD, {"start": "2022-01-01"}),
    "hold 0 usable": (GOOD * 0, {}),
    "hold 9 usable": (totals(np.ones(10)), {}),
    "in 2 report": (GOOD[:3], {}),
    "cases counted": (GOOD, {"population": 1000}),
    "whole number": (GOOD, {"forecast_days": 2.5}),
    "from 1 to 365": (GOOD, {"forecast_days": 400}),
    "latency_rate is 0": (GOOD, {"latency_rate": 0}),
    "one number": (GOOD, {"removal_rate": [1, 2]}),
}


@pytest.mark.parametrize("phrase", REFUSED)
def test_bad_input_is_refused_with_its_cause(phrase):
    cases, options = REFUSED[phrase]
    with pytest.raises(InputError, match=phrase):
        estimate_trend(cases, **options)
