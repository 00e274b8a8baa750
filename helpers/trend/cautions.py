"""Why an answer may be wrong, in sentences for a reader who is no modeller."""

import numpy as np
import pandas as pd

from helpers.cases.doubts import Answers, Doubt, doubt
from helpers.trend.fit import Paths
from helpers.trend.reports import WEEK, Reports, backlogs_in, jumps, tidied, written
from helpers.trend.result import Trend, weekly_change

FEW_RECENT_CASES = 30
ERRATIC = 0.9  # an overdispersion
EXHAUSTED = (
    "The forecast infects over a quarter of the people not yet counted, so it depends on the "
    "population given, and on the assumption that every infection is counted."
)


def about_the_fit(reports: Reports, paths: Paths) -> list[str]:
    recent = reports.only(reports.last > reports.last[-1] - 14)
    counted = recent.cases.sum()
    fitted = recent.totals(np.median(paths.cases, axis=1)).sum()
    doubts = []
    if counted < FEW_RECENT_CASES:
        doubts.append(
            f"New cases in the last {recent.spans.sum()} days that were fitted: {counted:,.0f}. "
            "With so few, one cluster or a few imported cases can change the answer."
        )
    elif np.median(paths.overdispersion) > ERRATIC:
        doubts.append(
            "The reports are erratic: a day's count scatters by about its own size or more. The "
            "answer may follow the reporting, and not the epidemic."
        )
    if max(counted, fitted) > 1.5 * min(counted, fitted) + FEW_RECENT_CASES:
        doubts.append(
            f"The model does not follow the latest counts: it has {fitted:,.0f} cases where "
            f"{counted:,.0f} were reported. Either the reporting changed, or cases moved faster "
            "than the assumed generation time allows."
        )
    return doubts


def left_out(trend: Trend, otherwise: Trend) -> str:
    days, last = trend.incomplete_days, trend.last_report
    change = weekly_change(otherwise.growth_rate.estimate)
    return (
        f"The count of {_last(days, last)} is far below what the earlier days predict, as happens "
        "when reports come late or over a holiday, so it was left out. Taken as complete, it would "
        f'make the answer "{otherwise.direction}", with a weekly change of {change}. If it is '
        "complete, set incomplete_days to 0; otherwise set it to the number of days that are still "
        "filling in."
    )


def low_days(days: int, last: pd.Timestamp) -> Doubt:
    ways = {"it is complete": 0, "it is still filling in": days}
    question = f"Is the low count of {_last(days, last)} complete?"
    return doubt(question, {said: {"incomplete_days": ways[said]} for said in ways})


def spike(published: Reports) -> Doubt | None:
    """A backlog in the last week is left out, and a jump between far-apart reports is kept."""
    real: Answers = {"it is real": {"backlogs": "keep"}}
    if recent := [day for day in backlogs_in(published) if day >= len(published.dates) - WEEK]:
        day, ways = recent[0], {"it is a backlog": {"backlogs": "drop"}, **real}
    elif jumps(kept := tidied(published, complete=True)[0]):
        days = len(published.dates) - int(kept.first[-1])
        day, ways = kept.last[-1], {**real, "it is a backlog": {"incomplete_days": days}}
    else:
        return None
    return doubt(f"Is the spike of {written(published.dates[day])} real, or a backlog?", ways)


def reporting_delay(dated_by: str, readings: list[int]) -> Doubt:
    """The `readings` are numbers of incomplete days, of which the first was taken."""
    few = {0: "all days are complete", 1: "the last day is incomplete"}
    ways = {few.get(days, f"the last {days} days are incomplete"): days for days in readings}
    question = f"How many of the last days, by date of {dated_by}, are still incomplete?"
    return doubt(question, {said: {"incomplete_days": ways[said]} for said in ways})


def backdated(dated_by: str) -> str:
    return (
        f"Cases are dated by {dated_by}, so the last days are usually still filling in, and growth "
        "may be faster than it seems. No day was left out. Set incomplete_days to the number of "
        "days that reports take to arrive, or to 0 if all are complete."
    )


def revised(trend: Trend) -> str:
    return (
        f"The file's earlier versions show that {_last(trend.incomplete_days, trend.last_report)} "
        "will still rise, so the fit ends before. To change that, set incomplete_days."
    )


def stated(days: int, last: pd.Timestamp) -> str:
    return f"Left out as incomplete, as incomplete_days asks: {_last(days, last)}."


def ended(since: pd.Timestamp, *, suddenly: bool) -> str:
    return (
        f"There are no recent cases: none has been reported since {written(since)}. The outbreak "
        "is taken to have ended, with about none to come. That is wrong if the infection is "
        "brought in again, or if the counts are no longer being updated"
        + (", which is possible, as they stop abruptly." if suddenly else ".")
    )


def _last(days: int, last: pd.Timestamp) -> str:
    if days == 1:
        return f"the last day ({written(last)})"
    return f"the last {days} days (from {written(last - pd.Timedelta(days=days - 1))})"
