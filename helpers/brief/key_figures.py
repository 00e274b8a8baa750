"""The brief's key figures. Each is a short phrase, and the words that complete its sentence."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from helpers.cases import periods
from helpers.cases.words import DEATHS, says
from helpers.text import about, on
from helpers.trend import totals
from helpers.trend.reports import as_published, backlogs_in
from helpers.trend.result import Trend, fitted_reproduction, weekly_change

EVENTS = {
    "deaths": DEATHS,
    "admissions": re.compile(r"\b(admissions?|admitted|hospitali[sz]\w*|ingres\w*|\w*opnames?)\b"),
}
WEEK = pd.Timedelta(days=7)
APART = 0.15  # on the log scale: two weekly changes that a reader would take for different ones


class Count(NamedTuple):
    """The cases of some successive reports, and the days that these cover."""

    cases: float = math.nan
    days: int = 0

    @property
    def weekly(self) -> float:
        return self.cases * 7 / max(self.days, 1)


@dataclass(frozen=True)
class KeyFigures:
    cases: pd.Series
    trend: Trend

    @cached_property
    def reports(self) -> pd.DataFrame:
        """Every report in the file, with the `days` that it covers."""
        rows = periods.reports(totals.up_to(self.cases))
        return rows.assign(days=(rows["last"] - rows["first"]).dt.days + 1)

    @property
    def counted(self) -> str:
        """What the numbers are of, by their header or their label."""
        header = self.cases.attrs["counted"]
        return next((event for event, names in EVENTS.items() if says(header, names)), "cases")

    @property
    def last_fitted(self) -> pd.Timestamp:
        return fitted_reproduction(self.trend).index[-1]

    @cached_property
    def recent(self) -> list[Count]:
        """The last fitted week and the one before, each as whole reports, so perhaps as months."""
        rows, counts = self._fitted, []
        for _ in range(2):
            inside = rows["last"] > rows["last"].max() - WEEK
            cases = rows.cases[inside].sum(min_count=1)
            counts.append(Count(float(cases), int(rows.days[inside].sum())))
            rows = rows[~inside]
        return counts

    def last_week(self) -> tuple[str, str]:
        last, before = self.recent
        known, counted = self._fitted[self._fitted["last"] > self.last_fitted - WEEK], self.counted
        gaps = (known["first"] > known["last"].shift() + WEEK / 7).any()
        day = on(self.last_fitted)
        words = f"in the {last.days} {'reported days' if gaps else 'days'} to {day}"
        if last.cases < 0:
            return "No count", f"is known for the days to {day}: the total fell."
        if before.days and before.cases >= 0:
            words += f", against {before.cases:,.0f} in the {before.days} before"
        published = as_published(totals.window(self.cases, None, self.last_fitted))
        since = len(published.dates) - last.days - before.days
        odd = *backlogs_in(published), *published.last[published.cases < 0]
        if max(odd, default=-1) >= max(since, 0):
            words += ". These include a backlog or a correction"
        return f"{last.cases:,.0f} {counted[:-1] if last.cases == 1 else counted}", f"{words}."

    def longer_view(self) -> tuple[str, str] | None:
        """The latest week beside that of four weeks before, and beside the file's earlier peak."""
        rows, (latest, days) = self._fitted, self.recent[0]
        each_day = (rows.cases / rows.days).set_axis(rows["last"]).repeat(rows.days)
        spans = each_day.rolling(max(days, 1)).sum().groupby(level=0).last().dropna()
        earlier = spans[spans.index <= self.last_fitted - days * WEEK / 7]
        if not earlier.max() > 0 or latest < 0:
            return None
        span = "week" if days == 7 else f"{days} days"
        peak = f"{earlier.max():,.0f} in the {span} to {on(earlier.idxmax())}"
        share = latest / earlier.max()
        beside = f"{f'{share:.0%}' if share >= 0.01 else 'under 1%'} of the earlier peak, {peak}."
        if latest > earlier.max():
            beside = f"the highest in the file, which starts in {rows['first'].iloc[0]:%B %Y}."
        then = spans.get(self.last_fitted - 4 * WEEK, math.nan)
        if not then >= 1:
            return f"The latest {span}", f"is {beside}"
        ratio = latest / then
        percent = f"{ratio - 1:+.0%}".replace("-", "−")
        change = f"×{about(ratio, 2)}" if latest >= 3 * then else percent
        turned = ("falling" if latest > then else "rising") in self.trend.direction
        since = f"from {then:,.0f}" + (", as the turn is recent" if turned else "")
        return f"{change} in four weeks,", f"{since}. The latest {span} is {beside}"

    def doubling(self) -> tuple[str, str] | None:
        (rate, low, high), (last, before) = self.trend.growth_rate, self.recent
        if math.isnan(rate):
            return None
        if self.trend.direction == "unclear":
            least, most = weekly_change(low), weekly_change(high)
            return "No clear doubling or halving:", f"the weekly change is {least} to {most}."
        fastest, slowest = map(_days, sorted((low, high), key=abs, reverse=True))
        doubt = f"from {fastest} to {slowest}" if low * high > 0 else f"in {fastest}, or never"
        words = f"if the latest rate holds. It could be {doubt}."
        counted = math.log(last.weekly / before.weekly) if min(last.cases, before.cases) > 0 else 0
        if abs(counted - 7 * rate) > APART or counted * rate < 0:
            words += " This is the fitted curve's rate, from which two weeks' totals can differ."
        return f"{'Doubling' if rate > 0 else 'Halving'} in {_days(rate)}", words

    def growth(self) -> tuple[str, str] | None:
        """In place of ℛ, where no generation time is known. `doubling` gives an unclear one."""
        if self.trend.ended or self.trend.direction == "unclear":
            return None
        rate, low, high = map(weekly_change, self.trend.growth_rate)
        return f"{rate} a week", f"is the latest rate of change. It could be from {low} to {high}."

    def unchecked(self) -> float:
        """The cases of the week after the last report, if the latest rate held."""
        days = WEEK.days + self.trend.incomplete_days
        return max(self.recent[0].weekly, 0) * math.exp(days * self.trend.growth_rate.estimate)

    def reproduction(self) -> tuple[str, str] | None:
        estimate, low, high = fitted_reproduction(self.trend).iloc[-1]
        if self.trend.ended or math.isnan(estimate):
            return None
        words = "is how many people each case now infects."
        words += f" It could be from {low:.2f} to {high:.2f}."
        if ("falling" if estimate > 1 else "rising") in self.trend.direction:
            words += " Near a turn, ℛ and the counts can point different ways."
        return f"ℛ = {estimate:.2f}", words

    @property
    def _fitted(self) -> pd.DataFrame:
        return self.reports[self.reports["last"] <= self.last_fitted]


def _days(rate: float) -> str:
    """The doubling or halving time at this growth rate."""
    return f"{about(math.log(2) / abs(rate), 2)} days" if abs(rate) > 0.002 else "a year or more"
