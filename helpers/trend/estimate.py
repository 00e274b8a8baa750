"""`estimate_trend`: whether an epidemic is rising or falling, and what comes next."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from helpers.cases.doubts import Doubt
from helpers.errors import InputError
from helpers.models.arrays import checked
from helpers.models.moving import SEIR, Renewal, Transmission
from helpers.trend import cautions, forecast, incomplete, totals
from helpers.trend.doubts import Answer, weighed
from helpers.trend.fit import SEED, ReproductionFit, random_walk
from helpers.trend.reports import (
    FEWEST_CASES,
    FEWEST_REPORTS,
    WEEK,
    Reports,
    as_published,
    stops_suddenly,
    tidied,
    unusual_silence,
    written,
)
from helpers.trend.result import (
    FALLING,
    QUANTILES,
    TOO_CLOSE,
    Trend,
    direction_of,
    fitted_reproduction,
    summary,
    verdict_of,
)

LATENCY_RATE, REMOVAL_RATE = 0.25, 1.0  # the France papers', for COVID-19
SHORTEST_END = 14  # days without a case, however short the generation time
DELAYS = 7, 14, 28  # the numbers of incomplete days that are tried, where nobody has said


def estimate_trend(
    cases: pd.Series,
    *,
    start: date | str | None = None,
    end: date | str | None = None,
    forecast_days: int = 28,
    population: float = math.inf,
    latency_rate: float | None = None,
    removal_rate: float | None = None,
    generation_mean: float | None = None,
    generation_sd: float | None = None,
    incomplete_days: int | None = None,
    backlogs: str | None = None,
) -> Trend:
    """Estimate whether cases are rising, their reproduction number ℛ by day, and the cases to come.

    ln ℛ follows a random walk, and reports are negative binomial around the expected cases, with
    weekday effects. The posterior is found by Laplace's approximation. In the forecast the walk
    goes on, with a pull towards ℛ = 1. The same input gives the same result.

    Parameters
    ----------
    cases : pandas.Series
        Cumulative counts by date, daily or not, as `read_cases` returns them.
    start : date or str, optional
        How far back the fit reaches: 8 weeks or 6 reports by default, 16 weeks if those hold under
        10 cases, and 26 weeks at most. It never crosses 8 weeks of unknown counts.
    end : date or str, optional
        No report that covers a later day is read.
    forecast_days : int
        How many days after the last report are forecast, from 1 to 365.
    population : float
        The number of people, which only limits the forecast.
    latency_rate, removal_rate : float, optional
        The rates b and c of the SEIR model, per day. The defaults, 0.25 and 1, are for COVID-19:
        a generation time of 5 days, with an SD of 4.1.
    generation_mean, generation_sd : float, optional
        In place of the two rates: a gamma generation time in days, for the renewal equation. ℛ
        and the forecast depend on it, and the direction hardly does.
    incomplete_days : int, optional
        How many of the last days are still filling in, and are left out. 0 vouches that all are
        complete. By default they are checked, and a warning tells of any that look incomplete.
        A fall in counts by date of onset, specimen or diagnosis is then a question, and no answer.
    backlogs : {"keep", "drop"}, optional
        "keep" takes every spike as real, and "drop" leaves out those that tower over the reports
        around them. So does the default, but it also tries a spike of the last week as real.

    Returns
    -------
    Trend

    Raises
    ------
    InputError
        For bad input, and if the counts are too few to show a trend.
    """
    model = _model(latency_rate, removal_rate, generation_mean, generation_sd)
    days = _whole_number("forecast_days", forecast_days, 1, 365)
    people = _number("population", population, 1, math.inf)
    known = totals.window(cases, start, end)
    uncounted(people, known)
    if backlogs not in (None, "keep", "drop"):
        raise InputError(f"backlogs is {backlogs!r}, but must be 'keep' or 'drop'")
    request = _Request(totals.up_to(cases, end), start, model, days, people, backlogs)
    complete_to, dated_by = cases.attrs.get("complete_to"), cases.attrs.get("dated_by")
    filling = (known.index[-1] - pd.Timestamp(complete_to)).days if complete_to else 0
    if incomplete_days is not None:
        trend = request.answer(_whole_number("incomplete_days", incomplete_days, 0, 365))
        if trend.incomplete_days:
            note = cautions.stated(trend.incomplete_days, trend.last_report)
            trend = replace(trend, notes=(note, *trend.notes))
    elif filling > 0:
        trend = request.answer(filling)
        trend = replace(trend, warnings=(cautions.revised(trend), *trend.warnings))
    # The file's versions, or its later weeks, may show that these days have had time to fill.
    elif dated_by and not complete_to and _ends_near(cases, known.index[-1]):
        trend = _with_delays_weighed(request, known, dated_by)
    else:
        trend = _with_last_days_checked(request, known)
    fitted = totals.window(cases, start, fitted_reproduction(trend).index[-1])
    if not (backlogs or trend.ended) and (spike := cautions.spike(as_published(fitted))):
        trend = request.weighing(trend, spike)
    return replace(trend, warnings=(*trend.warnings, *cases.attrs.get("caveats", ())))


def trend_of(
    fit: ReproductionFit,
    days: int,
    left: float,
    *,
    incomplete_days: int = 0,
    history: pd.Series | None = None,
) -> Trend:
    """Summarise a fit, and forecast the `days` after the last report.

    `left` people have not been counted as cases, which limits the forecast. The last fitted day is
    `incomplete_days` before that report. ℛ stays at its last value, unless there is a `history` of
    all the totals up to that day, from which we judge how it will go on moving.
    """
    random = np.random.default_rng(SEED)
    paths = fit.draw(random)
    ahead = incomplete_days + days
    drift = None if history is None else forecast.drift_after(history)
    expected, reported = forecast.simulate(fit, paths, ahead, left, random, drift)
    dates = fit.reports.dates.rename("date")
    reproduction, fitted = summary(paths.reproduction, dates), summary(paths.cases, dates)
    now = fit.reports.last[-1]
    span = min(WEEK, now)
    growth = np.log(paths.cases[now] / paths.cases[now - span]) / span
    chance_rising = float(np.mean(growth > 0))
    exhausted = [cautions.EXHAUSTED] if np.median(reported[-1]) > left / 4 else []
    return Trend(
        verdict_of(reproduction),
        float(np.mean(paths.reproduction[-1] > 1)),
        forecast.projected(reproduction, incomplete_days, fit.model),
        notes=(),
        warnings=(*cautions.about_the_fit(fit.reports, paths), *exhausted),
        direction=direction_of(chance_rising),
        chance_rising=chance_rising,
        growth_rate=summary(growth[None], ["growth_rate"]).iloc[0],
        generation_mean=fit.model.generation_mean,
        generation_sd=fit.model.generation_sd,
        **forecast.outlook(fitted, expected, reported, incomplete_days),
    )


def usable(known: pd.Series, **how: bool) -> tuple[Reports, list[str], list[str]]:
    """The tidied reports, with their notes and doubts, if they are enough to show a trend."""
    reports, notes, doubts = tidied(as_published(known), **how)
    if not reports.show_a_trend:
        raise InputError(
            f"the counts from {known.index[0]:%Y-%m-%d} to {known.index[-1]:%Y-%m-%d} hold "
            f"{reports.cases.sum():,.0f} usable new cases, in {np.count_nonzero(reports.cases)} "
            f"report(s), and a trend needs {FEWEST_CASES} cases in {FEWEST_REPORTS} reports; fit "
            "other dates, or more of them"
            + "".join(f". {caveat.rstrip('.')}" for caveat in known.attrs.get("caveats", ()))
        )
    return reports, notes, doubts


def uncounted(population: float, known: pd.Series) -> float:
    if population < known.iloc[-1]:
        raise InputError(
            f"population is {population:g}, but must be at least the "
            f"{known.iloc[-1]:,.0f} cases counted"
        )
    return population - known.iloc[-1]


@dataclass(frozen=True)
class _Request:
    """The checked arguments of `estimate_trend`, to be answered with or without the last days."""

    cases: pd.Series
    start: date | str | None
    model: Transmission
    forecast_days: int
    population: float
    backlogs: str | None

    @cached_property
    def whole(self) -> Trend:
        """The answer if every day is complete."""
        return self.answer(0)

    def weighing(self, trend: Trend, doubt: Doubt, *, always: bool = False) -> Trend:
        """The last week's count is that of the fit, since the reports are in doubt."""

        def with_count(trend: Trend) -> Answer:
            end = fitted_reproduction(trend).index[-1] if always else trend.last_report
            count = trend.new_cases.estimate[:end].iloc[-WEEK:].sum()
            return Answer(trend, count, f"in the week to {written(end)}, by the fit")

        def under(choice: dict[str, Any]) -> Answer:
            days = choice.get("incomplete_days", trend.incomplete_days)
            if choice == {"incomplete_days": 0}:
                return with_count(self.whole)
            request = replace(self, forecast_days=1, backlogs=choice.get("backlogs", self.backlogs))
            return with_count(request.answer(days))

        return weighed(with_count(trend), doubt, under, always=always)

    def answer(self, incomplete_days: int) -> Trend:
        last = self.cases.index[-1]
        end = last - pd.Timedelta(days=incomplete_days)
        try:
            known = totals.window(self.cases, self.start, end)
            gap = (last - known.index[-1]).days
            if self._has_ended(known):
                return self._ended(known, gap)
            if self.start is None and 0 < known.iloc[-1] - known.iloc[0] < FEWEST_CASES:
                known = totals.window(self.cases, end - totals.SPARSE_REACH, end)
            return self._fitted(known, gap)
        except InputError as error:
            if not incomplete_days:
                raise
            raise InputError(
                f"incomplete_days is {incomplete_days}, which leaves too little to fit: {error}"
            ) from None

    def _has_ended(self, known: pd.Series) -> bool:
        """Whether there were cases, and then none for longer than almost any generation takes.

        An abrupt stop is more often one of the reporting, and must last twice as long.
        """
        published = as_published(known)
        if not known.iloc[-1] or not unusual_silence(published):
            return False
        needed = max(self.model.generation_mean + 3 * self.model.generation_sd, SHORTEST_END)
        needed *= 2 if stops_suddenly(published) else 1
        return (known.index[-1] - self._last_case(known)).days >= min(needed, totals.USUAL_DAYS)

    def _last_case(self, known: pd.Series) -> pd.Timestamp:
        whole = self.cases[: known.index[-1]]
        return whole.index[whole.diff() != 0][-1]

    def _fitted(self, known: pd.Series, gap: int) -> Trend:
        reports, notes, doubts = usable(known, complete=True, keep_backlogs=self.backlogs == "keep")
        fit = ReproductionFit(reports, self.model, random_walk(len(reports.dates)))
        left, history = max(self.population - known.iloc[-1], 0), self.cases[: known.index[-1]]
        trend = trend_of(fit, self.forecast_days, left, incomplete_days=gap, history=history)
        return replace(trend, notes=tuple(notes), warnings=(*doubts, *trend.warnings))

    def _ended(self, known: pd.Series, gap: int) -> Trend:
        dates = as_published(known).dates.rename("date")
        unknown = pd.DataFrame(np.nan, dates, list(QUANTILES))
        reproduction = forecast.projected(unknown, gap, self.model)
        past = Trend(TOO_CLOSE, math.nan, reproduction, unknown.fillna(0), unknown, (), ())
        with suppress(InputError):  # the zeros may outlast the window
            past = self._fitted(known, gap)
        whole, since = self.cases[: dates[-1]], self._last_case(known)
        future = forecast.after_the_end((dates[-1] - since).days, gap + self.forecast_days)
        return replace(
            past,
            warnings=(cautions.ended(since, suddenly=stops_suddenly(as_published(whole))),),
            direction=FALLING,
            chance_rising=0.0,
            growth_rate=unknown.iloc[0].rename("growth_rate"),
            generation_mean=self.model.generation_mean,
            generation_sd=self.model.generation_sd,
            ended=True,
            **forecast.outlook(past.new_cases.loc[dates], *future, gap),
        )


def _with_last_days_checked(request: _Request, known: pd.Series) -> Trend:
    trend = request.whole
    if trend.ended:
        return trend
    days, leave_out = incomplete.shortfall(as_published(known), backdated=False)
    if leave_out:
        with suppress(InputError):
            without = request.answer(days)
            return replace(without, warnings=(cautions.left_out(without, trend), *without.warnings))
    if not days and known.attrs.get("numbered_weeks"):
        days = incomplete.dip_over_new_year(as_published(known))
    return request.weighing(trend, cautions.low_days(days, trend.last_report)) if days else trend


def _with_delays_weighed(request: _Request, known: pd.Series, dated_by: str) -> Trend:
    """Late reports can only add to the counts, so a rise stands, and a fall is a question."""
    whole = trend = request.whole
    with suppress(InputError):  # too little may be left to fit
        if whole.ended and request.answer(max(DELAYS)).ended:
            return whole
        days, leave_out = incomplete.shortfall(as_published(known), backdated=True)
        if leave_out and not whole.ended:
            trend = request.answer(days)
    if FALLING in f"{whole.direction} {trend.direction}":
        longer = [days for days in DELAYS if days >= 1.5 * trend.incomplete_days]
        question = cautions.reporting_delay(dated_by, [trend.incomplete_days, *longer, 0])
        return request.weighing(trend, question, always=True)
    warning = cautions.backdated(dated_by) if trend is whole else cautions.left_out(trend, whole)
    return replace(trend, warnings=(warning, *trend.warnings))


def _ends_near(cases: pd.Series, day: pd.Timestamp) -> bool:
    return (totals.up_to(cases).index[-1] - day).days < totals.USUAL_DAYS


def _model(
    latency_rate: float | None, removal_rate: float | None, mean: float | None, sd: float | None
) -> Transmission:
    if mean is None and sd is None:
        b = LATENCY_RATE if latency_rate is None else latency_rate
        c = REMOVAL_RATE if removal_rate is None else removal_rate
        return SEIR(_number("latency_rate", b, 1e-3, 100), _number("removal_rate", c, 1e-3, 100))
    if latency_rate is not None or removal_rate is not None:
        raise InputError(
            "the generation time is given twice; give either generation_mean and generation_sd, "
            "or latency_rate and removal_rate"
        )
    if mean is None or sd is None:
        raise InputError(
            f"generation_{'mean' if mean is None else 'sd'} is missing; give both generation_mean "
            "and generation_sd, in days"
        )
    return Renewal(_number("generation_mean", mean, 1, 100), _number("generation_sd", sd, 0, 100))


def _number(name: str, value: float, low: float, high: float) -> float:
    number = checked(name, value, low, infinite=math.isinf(high))
    if np.ndim(number) or number > high:
        raise InputError(f"{name} is {value!r}, but must be one number from {low:g} to {high:g}")
    return float(number)


def _whole_number(name: str, value: float, low: int, high: int) -> int:
    if (number := _number(name, value, low, high)) % 1:
        raise InputError(f"{name} is {number:g}, but must be a whole number")
    return int(number)
