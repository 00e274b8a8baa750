"""The outbreak brief: one file against a run of notebook 06, and a sweep against a plain loop."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from helpers.locations import DATA
from tools.bench.measures import Row, python, timed

COUNTRIES, ROWS, DAYS = 198, 284, 800  # as in Johns Hopkins University's global file of March 2022
LOOP = """\
import sys, helpers
for region in sys.argv[2:]:
    helpers.estimate_trend(helpers.read_cases(sys.argv[1], region=region))
"""


def briefs() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:

        def epipapers(*arguments: object) -> None:
            python("-m", "helpers", *arguments, "--out", Path(folder, str(arguments[0])))

        brief = timed(lambda: epipapers("brief", DATA / "france.csv"))[0]
        lesson = timed(lambda: epipapers("run", "06_has_it_turned"))[0]
        yield "A brief", f"{brief:.1f} s, **{brief / lesson:.2f}×** the time of a run of 06", "0.5×"

        file, grid = Path(folder, "world.csv"), Path(folder, "grid.yaml")
        regions = _write_world(file)
        grid.write_text(json.dumps({"cases_file": str(file), "region": regions}), encoding="utf-8")
        sweep = timed(lambda: epipapers("sweep", "07_brief", grid, "--values-only"), 1)[0]
        loop = timed(lambda: python("-c", LOOP, file, *regions), 1)[0]
    yield (
        f"Briefs for {len(regions)} countries, `--values-only`",
        f"{sweep:.0f} s, **{sweep / loop:.2f}×** the time of a plain loop",
        "1.5×",
    )


def _write_world(path: Path) -> list[str]:
    """Made-up waves, with a row for each province and a column for each day."""
    random = np.random.default_rng(2020)
    waves = np.sin(np.arange(DAYS) / 25 + random.uniform(0, 7, (ROWS, 1)))
    means = np.exp(random.uniform(3, 8, (ROWS, 1)) + 1.5 * waves)
    totals = random.negative_binomial(10, 10 / (10 + means)).cumsum(axis=1)
    days = pd.date_range("2020-01-22", periods=DAYS)
    table = pd.DataFrame(totals, columns=[f"{day.month}/{day.day}/{day:%y}" for day in days])
    countries = [f"Country {i}" for i in range(COUNTRIES)]
    shared = ROWS - COUNTRIES + 1  # the last country has all the provinces
    table.insert(0, "Country/Region", countries[:-1] + countries[-1:] * shared)
    table.insert(0, "Province/State", [""] * (COUNTRIES - 1) + [f"P{i}" for i in range(shared)])
    table.to_csv(path, index=False)
    return countries
