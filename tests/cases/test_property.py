"""Tables built from known parts: the reader gives the true series or asks, and never else."""

import random
from collections import Counter
from itertools import product

import numpy as np

from helpers import InputError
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
