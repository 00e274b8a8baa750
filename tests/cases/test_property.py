"""Tables built from known parts: the reader gives the true series or asks, and never else."""

import random
from collections import Counter
from datetime import date, timedelta
from itertools import product

import numpy as np
import pandas as pd

from helpers import InputError
from helpers.cases.periods import reports
from helpers.cases.reader import read_with_notes
from tests.cases.tables import long, offers, outcome, saved

NAMES = ["Orange", "Utah", "New York", "Somme", "Alder", "Daily City", "Birch"]


def built(seed):
    """A table's text, the true cumulative cases of each (state, county), and if it is plain."""
    pick, generator = random.Random(seed), np.random.default_rng(seed)
    days, daily = pick.randint(4, 9), pick.random() < 0.5
    counties = [
        (state, county)
        for state in pick.sample(NAMES, pick.randint(2, 3))
        for county in pick.sample(NAMES, pick.randint(2, 3))
    ]
    sexes = pick.choice([["F", "M"], ["F", "M", ""], [None]])
    new = {
        (*place, sex): generator.poisson(pick.uniform(2, 40) / (10 if sex == "" else 1), days)
        for place, sex in product(counties, sexes)
    }

    # For each column, what its totals are called, if it has any: "Zed" is no known word.
    whole = [pick.choice([None, None, None, "Total", "Gesamt", "", "", "Zed"]) for _ in range(2)]
    whole.append(pick.choice([None, None, "All", "All", "T"]) if sexes[0] else None)
    rows = {}
    for (state, county, sex), counts in new.items():
        places = [(state, county)]
        places += [(state, whole[1])] * (whole[1] is not None)
        places += [(whole[0], whole[1] or "")] * (whole[0] is not None)
        for place, stratum in product(places, [sex, *filter(None, whole[2:])]):
            rows[*place, stratum] = rows.get((*place, stratum), 0) + counts

    extra, copies = pick.choice(
        [
            *[([], [([], 0)])] * 6,
            (["area type"], [(["upper"], 0), (["lower"], 0)]),
            (["source"], [(["A"], 0), (["B"], 1)]),
        ]
    )
    table = []
    for labels, counts in rows.items():
        for more, error in copies:
            text = ",".join([*(label for label in labels if label is not None), *more])
            table.append((text, (counts if daily else counts.cumsum()) + error))
    columns = ["date", "state", "county", *["sex"] * bool(sexes[0]), *extra]
    header, *lines = long(",".join([*columns, "new" if daily else "total"]), *table).splitlines()
    pick.shuffle(lines)
    truth = {place: sum(new[*place, sex] for sex in sexes).cumsum() for place in counties}
    # A county with its state's name may rightly be suspected of being the state's total.
    doubtful = extra or {"Zed", "T"} & set(whole) or any(s == c for s, c in counties)
    return "\n".join([header, *lines]), truth, not doubtful


def requests(truth, pick):
    """Options, each with the one series that is right, or None if the name fits several."""

    def total(places):
        return sum(truth[place] for place in places).tolist()

    state, county = pick.choice(list(truth))
    yield {"region": "all"}, total(truth)
    yield {"where": {"state": state}}, total(p for p in truth if p[0] == state)
    yield {"where": f"county={county},state={state}"}, total([(state, county)])
    name = pick.choice([state, county])
    meant = [[p] for p in truth if p[1] == name] + [[p for p in truth if p[0] == name]]
    meant = list(filter(None, meant))
    yield {"region": name}, total(meant[0]) if len(meant) == 1 else None


def test_the_true_series_or_a_question(tmp_path):
    tally = Counter()
    for seed in range(16):
        text, truth, plain = built(seed)
        path = saved(tmp_path, text)
        for options, right in requests(truth, random.Random(seed)):
            found = outcome(path, **options)
            if isinstance(found, InputError):
                assert offers(found), (seed, options, found)
                assert not (plain and right), (seed, options, found)  # it may not always ask
            else:
                assert found == right, (seed, options)
            tally[isinstance(found, InputError)] += 1
    assert min(tally[False], tally[True]) > 15


def mmwr(saturday):
    """A week belongs to the year of its Wednesday."""
    wednesday = saturday - timedelta(3)
    return f"{wednesday.year},{(wednesday.day_of_year - 1) // 7 + 1}"


# A header, the periods, and how to write one that runs from `a` to `b`
CALENDARS = [
    ("date", "D", lambda a, b: f"{b:%Y-%m-%d}"),
    ("date", "M", lambda a, b: f"{b:%d %b %Y}"),
    ("date", "M", lambda a, b: f"{a:%Y-%m-%d}"),
    ("month", "M", lambda a, b: f"{a:%Y-%m}"),
    ("week_start", "W-SUN", lambda a, b: f"{a:%Y-%m-%d}"),
    ("week_ending", "W-FRI", lambda a, b: f"{b:%Y-%m-%d}"),
    ("week", "W-SUN", lambda a, b: f"{b:%G-W%V}"),
    ("MMWR year,MMWR week", "W-SAT", lambda a, b: mmwr(b)),
    ("from,to", "W-TUE", lambda a, b: f"{a:%Y-%m-%d},{b:%Y-%m-%d}"),
]


def drawn(seed):
    """A table of new cases with a blank stretch and suppressed cells, and its true reports."""
    pick, (header, length, written) = random.Random(seed), CALENDARS[seed % len(CALENDARS)]
    start = date(2014, 1, 1) + timedelta(pick.randrange(4400))
    periods = pd.period_range(start, periods=pick.randint(14, 30), freq=length)
    blank_from = pick.randrange(1, len(periods) - 5)
    blanks = range(blank_from, blank_from + pick.randint(0, 4))
    small, taken_as = pick.choice([("<5", 2.5), ("1-4", 2.5), ("≤4", 2.5), ("*", 0), ("-99", 0)])
    lines, truth = [], []
    for i, period in enumerate(periods):
        first, last = period.start_time, period.end_time.normalize()
        count = pick.randint(1, 4) if i % 9 == 5 else pick.randint(20, 60)
        cell = pick.choice(["", "NA"]) if i in blanks else small if count < 5 else count
        lines.append(f"{written(first, last)},{cell}")
        if i not in blanks and (count >= 5 or taken_as):
            truth.append((first, last, count if count >= 5 else taken_as))
    if header == "from,to":  # a row for the first three weeks together, one of them listed too
        lines[1:3] = [f"{written(periods[0].start_time, periods[2].end_time)},150"]
        truth = [(periods[0].start_time, periods[2].end_time.normalize(), 150)] + [
            report for report in truth if report[0] > periods[2].end_time
        ]
    pick.shuffle(lines)
    return "\n".join([f"{header},new_cases", *lines]), truth


def test_the_true_periods_whatever_is_blank_or_suppressed(tmp_path):
    for seed in range(45):
        text, truth = drawn(seed)
        found = reports(read_with_notes(saved(tmp_path, text))[0])
        assert list(found.itertuples(index=False, name=None)) == truth, seed
