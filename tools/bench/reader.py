"""Time `read_cases` on long files beside `pandas.read_csv` with a filter, and weigh it."""

import tempfile
from collections.abc import Iterator
from datetime import date, timedelta
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from helpers import read_cases
from tools.bench.measures import Row, peak_memory, race

COUNTIES = 3200
PLACE = {"state": "State 7", "county": "County 12"}


def write_long_file(path: Path, megabytes: int) -> None:
    """Made-up counts in the layout of The New York Times's counties."""
    random = np.random.default_rng(0)
    places = [f"County {i % 64},State {i // 64},{1000 + i:05}" for i in range(COUNTIES)]
    rates, totals = random.lognormal(2, 1.5, COUNTIES), np.zeros(COUNTIES, dtype=int)
    day = date(2020, 3, 1)
    with path.open("w", encoding="utf-8") as file:
        file.write("date,county,state,fips,total_cases,deaths\n")
        while file.tell() < megabytes * 1e6:
            totals += random.poisson(rates)
            rows = zip(places, totals.tolist(), strict=True)
            file.write("".join(f"{day},{place},{n},{n // 60}\n" for place, n in rows))
            day += timedelta(1)


def with_pandas(path: Path) -> pd.Series:
    frame = pd.read_csv(path)
    chosen = (frame["state"] == PLACE["state"]) & (frame["county"] == PLACE["county"])
    return frame["total_cases"][chosen]


def reading() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "counties.csv")
        write_long_file(path, 50)
        ours, plain = partial(read_cases, path, where=PLACE), partial(with_pandas, path)
        if ours().tolist() != plain().tolist():
            raise RuntimeError("read_cases and pandas give different counts")
        speed = race(ours, plain, "`read_csv` with a filter", repeats=15)
        yield "One place from a 50 MB CSV", speed, "0.33×"

        write_long_file(path, 190)
        code = f"import helpers; helpers.read_cases({str(path)!r}, where={PLACE})"
        yield "One place from a 190 MB CSV", f"**{peak_memory('-c', code)}**", "1,000 MB"
