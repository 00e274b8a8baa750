"""What a brief says. The notebook, the command and the form all word it from here."""

import csv
import io
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace
from typing import Any

import pandas as pd

from helpers.brief.key_figures import WEEK, KeyFigures
from helpers.cases.doubts import in_words
from helpers.cases.words import fold
from helpers.errors import InputError
from helpers.paper import provenance
from helpers.paper.inputs import Inputs, checked_inputs
from helpers.paper.record import find_record
from helpers.plotting.export import as_text
from helpers.text import about, on
from helpers.trend.doubts import Answer, weighed
from helpers.trend.estimate import estimate_trend
from helpers.trend.result import Question, Trend, fitted_reproduction

NAME = "07_brief"
QUANTILES_FILE = "forecast_quantiles.csv"
HUBVERSE_HEADER = (
    "reference_date,target,horizon,location,target_end_date,output_type,output_type_id,value"
)
GENERATION_TIMES = {  # mean and SD, in days. docs/python.md has the sources.
    "Influenza": (2.6, 1.5),
    "COVID-19": (3.6, 3.1),
    "SARS": (8.4, 3.8),
    "Measles": (14.9, 3.9),
    "Ebola": (15.3, 9.3),
}
ALSO_CALLED = {"flu": "Influenza", "covid": "COVID-19", "covid19": "COVID-19"}
FAR_APART = 1.5  # the ratio from which a reader would wonder at a forecast beside the latest rate
LATE_REPORTS = (
    "The latest counts are low, as they would be in a real fall, but also if reports are still to "
    "come. Set incomplete_days to the number of days that reports take to arrive."
)
IF_COMPLETE = "That holds only if the last days are complete, as late reports look like a fall."
LIMITS = (
    "These are reported cases, not infections. More testing looks like growth, and less testing or "
    "slower reporting looks like a fall.",
    "The forecast expects a rise or a fall to ease. It cannot foresee new measures, a new variant "
    "or a large gathering, and it is too low if growth goes on unchecked.",
)


def check_inputs(inputs: Inputs) -> None:
    """Take the user's name for the place, and refuse an `as_of` before the counts."""
    p, series = inputs.parameters, inputs.counts.series
    inputs.place = p.place or inputs.place
    # The brief speaks of a doubt only once it knows that the doubt matters.
    doubts = list(map(in_words, series.attrs["doubts"]))
    inputs.notes = [note for note in inputs.notes if note not in doubts]
    if p.as_of and p.as_of <= (first := series.index[0].date()):
        raise InputError(f"as_of is {p.as_of}, but must be after the first count, of {first}")


def as_parameters(choice: dict[str, Any]) -> dict[str, Any]:
    return {"cases_column" if name == "column" else name: value for name, value in choice.items()}


@dataclass(frozen=True)
class Brief:
    """Its sentences are plain text, for the caller to escape."""

    inputs: Inputs
    trend: Trend

    @classmethod
    def of(cls, inputs: Inputs) -> "Brief":
        """The answer for the file as it was read, with the reader's doubts weighed."""
        given, doubts = vars(inputs.parameters), inputs.counts.series.attrs["doubts"]
        try:
            answer = _answer(inputs)
        except InputError as error:  # another reading may have enough cases
            cause = " ".join([f"{error}.", *map(in_words, doubts)]).rstrip(".")
            others = [choice for doubt in doubts[:1] for choice in doubt["choices"][1:]]
            raise InputError(cause, choices=others) from None

        def under(choice: dict[str, Any]) -> Answer:
            return _answer(checked_inputs(find_record(NAME), given | as_parameters(choice)))

        for doubt in doubts:
            answer = answer._replace(trend=weighed(answer, doubt, under))
        return cls(inputs, answer.trend)

    @cached_property
    def figures(self) -> KeyFigures:
        return KeyFigures(self.inputs.counts.series, self.trend)

    @cached_property
    def provenance(self) -> dict[str, Any]:
        read = provenance.declared_files(find_record(NAME), vars(self.inputs.parameters))
        return provenance.of(read, {})

    @property
    def counted(self) -> str:
        return self.figures.counted

    @property
    def knows_generation_time(self) -> bool:
        """Without the disease's own, any ℛ would be another disease's."""
        return any(_generation_time(self.inputs.parameters))

    @property
    def question(self) -> Question | None:
        """The doubt on which the direction hangs. The reader's come last, and are asked first."""
        return next((each for each in self.trend.questions[::-1] if each.decisive), None)

    @property
    def stopped(self) -> pd.Timestamp | None:
        """The day of the last case, if the silence since is too long and sudden to believe."""
        rows, trend = self.figures.reports, self.trend
        last = rows["last"][(rows.cases > 0) & (rows["last"] <= trend.last_report)].max()
        unfitted = trend.incomplete_days > 7 and self.inputs.parameters.incomplete_days is None
        return last if unfitted and trend.last_report - last > WEEK else None

    @property
    def answers(self) -> bool:
        """Whether there is a present trend to tell of, and so a forecast."""
        return not (self.question or self.stopped)

    @property
    def headline(self) -> str:
        if self.question:
            return self.question.text
        if self.stopped:
            return f"Reports stopped on {on(self.stopped)}"
        if self.trend.ended:
            return f"There are no recent {self.counted}"
        if self.trend.direction == "unclear":
            return f"It is unclear whether new {self.counted} are rising or falling"
        return f"New {self.counted} are {self.trend.direction}"

    @property
    def lead(self) -> list[str]:
        """The paragraphs under the headline."""
        trend = self.trend
        if self.question:
            hangs = f"Whether new {self.counted} are rising or falling depends on the answer."
            outcomes = self.question.outcomes
            late = all("incomplete_days" in outcome.choice for outcome in outcomes)
            return [LATE_REPORTS if late else hangs, *map(str, outcomes)]
        if self.stopped:
            return [
                f"The file has no {self.counted} in the {(trend.last_report - self.stopped).days} "
                "days since. That is too sudden for a real end, so the present trend is unknown. "
                "Ask whether the file is still being updated."
            ]
        if trend.ended:
            return ["About none are expected, unless the infection is brought in again."]
        chance, side = max((trend.chance_rising, "higher"), (1 - trend.chance_rising, "lower"))
        percent = "over 99%" if chance > 0.99 else f"{math.floor(100 * chance)}%"
        day = on(self.figures.last_fitted)
        day += ", the last complete day," if trend.incomplete_days else ""
        said = f"The chance that their underlying level was {side} on {day} than a week before is"
        # The check finds most incomplete days, but not a slight or a long shortfall.
        unsure = "falling" in trend.direction and self.inputs.parameters.incomplete_days is None
        return [f"{said} {percent}. {IF_COMPLETE}" if unsure else f"{said} {percent}."]

    @property
    def key_figures(self) -> dict[str, str]:
        figures = self.figures
        found = [] if self.question else [figures.last_week(), figures.longer_view()]
        if self.answers:
            speed = figures.reproduction() if self.knows_generation_time else figures.growth()
            found += [figures.doubling(), speed]
        return dict(filter(None, found))

    @property
    def forecast(self) -> list[list[str]]:
        """A table with its header. If `as_of` leaves later counts, they stand beside it."""
        header = ["Week to", "Forecast", "50% interval", "90% interval", "Counted since"]
        rows = []
        for end, week in self.trend.weekly.iterrows():
            forecast = _cases(week[0.5]), _range(week, 0.25, 0.75), _range(week)
            rows.append([f"{end.day} {end:%B}", *forecast, self._counted_in_week_to(end)])
        width = 5 if any(row[-1] for row in rows) else 4
        return [row[:width] for row in [header, *rows]]

    @property
    def reversal(self) -> str:
        """Why the forecast runs against the headline, or falls far short of its rate."""
        trend, latest = self.trend, self.figures.recent[0].weekly
        if trend.ended or trend.direction == "unclear":
            return ""
        sign, change = (1, "rise") if "rising" in trend.direction else (-1, "fall")
        medians, unchecked = trend.weekly[0.5], self.figures.unchecked()
        turns = (sign * (medians - latest) < 0).any() or sign * medians.diff().sum() < 0
        lags = ((unchecked + 1) / (medians.iloc[0] + 1)) ** sign > FAR_APART
        if not (turns or lags):
            return ""
        return (
            f"The forecast has the {change} coming to an end, which the counts do not yet show. It "
            "assumes that transmission soon returns to a steady level. If the latest rate held "
            f"instead, the week to {on(medians.index[0])} would have about {_cases(unchecked)} "
            f"{self.counted}."
        )

    @property
    def without_reproduction(self) -> str:
        """Why the brief gives no ℛ, and how to get one."""
        if self.knows_generation_time or self.trend.ended or not self.answers:
            return ""
        return (
            "No reproduction number is given, since it depends on the disease's generation time. "
            f"To get one, set disease to one of {', '.join(GENERATION_TIMES)}, or set "
            "generation_mean and generation_sd."
        )

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*self.inputs.warnings, *self.trend.warnings, *self._batches()]))

    @property
    def small_print(self) -> dict[str, list[str]]:
        return {
            "What was read": list(self._read()),
            "What was assumed": list(self._assumed()),
            "What could make it wrong": list(LIMITS),
        }

    @property
    def summary(self) -> list[str]:
        """For the terminal and results.json."""
        end, week = next(self.trend.weekly.iterrows())
        ahead = f"The forecast for the week to {on(end)} is {_cases(week[0.5])} ({_range(week)})."
        headline = self.headline if self.question else f"{self.headline}."
        outlook = f"{ahead} {self.reversal}".strip(), next(self._assumed())
        return [
            " ".join([f"{self.inputs.place}, {on(self.trend.last_report)}.", headline, *self.lead]),
            *(f"{figure} {words}" for figure, words in self.key_figures.items()),
            *filter(None, [self.without_reproduction]),
            *(outlook if self.answers else []),
        ]

    @property
    def values(self) -> dict[str, str | float]:
        """For results.json, and so for a sweep's table."""
        trend, (last, before) = self.trend, self.figures.recent
        rate = float(trend.growth_rate.estimate)
        reproduction = fitted_reproduction(trend).iloc[-1]
        intervals = {
            "reproduction_latest": reproduction if self.knows_generation_time else [math.nan] * 3,
            "growth_rate": trend.growth_rate,
            "next_week_cases": trend.weekly.iloc[0][[0.5, 0.05, 0.95]],
            "forecast_cases": trend.forecast.iloc[-1],
        }
        return {
            "place_name": self.inputs.place,
            "last_report_date": f"{trend.last_report:%Y-%m-%d}",
            "direction": trend.direction,
            "chance_rising": trend.chance_rising,
            "ended": trend.ended,
            "question": self.question.text if self.question else "",
            "cases_last_week": last.weekly,
            "cases_week_before": before.weekly,
            "doubling_days": math.log(2) / rate if rate > 0 else math.nan,
            "halving_days": math.log(2) / -rate if rate < 0 else math.nan,
            **{
                name + end: float(value)
                for name, interval in intervals.items()
                for end, value in zip(["", "_low", "_high"], interval, strict=True)
            },
            "days_left_out": trend.incomplete_days,
            "generation_mean_assumed": float(trend.generation_mean),
            "generation_sd_assumed": float(trend.generation_sd),
        }

    def quantiles(self) -> bytes:
        """The weekly forecast as CSV, with the columns of a hubverse submission."""
        stream = io.StringIO()
        table = csv.writer(stream, lineterminator="\n")
        table.writerow(HUBVERSE_HEADER.split(","))
        origin, place = self.trend.last_report.date(), as_text(self.inputs.place)
        for horizon, (end, week) in enumerate(self.trend.weekly.iterrows(), 1):
            task = origin, "wk inc case", horizon, place, end.date(), "quantile"
            table.writerows([*task, level, round(cases)] for level, cases in week.items())
        return stream.getvalue().encode()

    def _counted_in_week_to(self, end: pd.Timestamp) -> str:
        rows = self.figures.reports
        week = rows[(rows["first"] > end - WEEK) & (rows["last"] <= end)]
        return f"{week.cases.sum():,.0f}" if week.days.sum() == 7 else ""

    def _batches(self) -> Iterator[str]:
        """On the hub's counts, the direction was least reliable for such files."""
        rows = self.figures.reports
        month = rows[rows["last"] <= self.trend.last_report].tail(28)
        days = int((month.cases > 0).sum())
        ongoing = not (self.trend.ended or self.stopped)
        too_many_for_chance = month.cases.sum() > 10 * days
        if month.days.sum() == 28 and days < 16 and too_many_for_chance and ongoing:
            yield (
                f"Cases were reported on only {days} of the last 28 days, so they seem to come in "
                "batches. The direction is then wrong much more often than its probability says."
            )

    def _read(self) -> Iterator[str]:
        yield from self.inputs.notes if self.inputs.own_file else ["These counts are made up."]
        first, last = self.trend.reproduction.index[0], self.figures.last_fitted
        yield f"The fit uses {on(first)} to {on(last)}."
        if (self.figures.reports["last"] > self.trend.last_report).any():
            yield "Later counts are shown for comparison, and move no estimate."
        yield from self.trend.notes

    def _assumed(self) -> Iterator[str]:
        p, trend = self.inputs.parameters, self.trend
        mean, sd = about(trend.generation_mean), about(trend.generation_sd, 2)
        days = f"{mean} days with a standard deviation of {sd}"
        if self.knows_generation_time:
            source = "as given" if p.generation_mean else f"as published for {p.disease}"
            yield (
                f"The generation time, from one infection to the next, is taken as {days} "
                f"({source}). The direction hardly depends on it, but ℛ and the forecast do."
            )
        elif self.answers:
            yield (
                "The forecast needs a generation time, from one infection to the next, and assumes "
                f"{days}. The direction and the rate of change hardly depend on it."
            )
        if p.incomplete_days == 0:
            yield "The last days are complete, as stated, and were not checked."
        if p.population:
            yield f"The forecast is limited by a population of {about(p.population)}."
        yield "Ranges and bands are 90% intervals: one time in ten, the truth should lie outside."


def _generation_time(p: SimpleNamespace) -> tuple[float | None, float | None]:
    """As given, or else the disease's. Only a whole name counts: German measles is not measles."""
    given = p.generation_mean, p.generation_sd
    names = {fold(name): name for name in GENERATION_TIMES} | ALSO_CALLED
    disease = names.get(fold(p.disease))
    return GENERATION_TIMES[disease] if disease and given == (None, None) else given


def _answer(inputs: Inputs) -> Answer:
    p, cases = inputs.parameters, inputs.counts.series
    mean, sd = _generation_time(p)
    trend = estimate_trend(
        cases,
        end=p.as_of,
        forecast_days=7 * p.forecast_weeks,
        population=p.population or math.inf,
        generation_mean=mean,
        generation_sd=sd,
        incomplete_days=p.incomplete_days,
        backlogs=p.backlogs,
    )
    figures = KeyFigures(cases, trend)
    return Answer(trend, figures.recent[0].weekly, f"in the week to {on(figures.last_fitted)}")


def _cases(count: float) -> str:
    return about(round(count), 2)


def _range(week: pd.Series, low: float = 0.05, high: float = 0.95) -> str:
    return f"{_cases(week[low])} to {_cases(week[high])}"
