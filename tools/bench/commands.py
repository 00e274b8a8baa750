"""Time whole commands, start-up included: the rebuild, the site, the sweeps and the brief."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from helpers.locations import DATA, NOTEBOOKS
from tools.bench.measures import Row, Work, duration, peak_memory, python, race, timed

COUNTRIES, ROWS, DAYS = 198, 284, 800  # as in Johns Hopkins University's global file of March 2022
LOOP = """\
import sys, helpers
for region in sys.argv[2:]:
    helpers.estimate_trend(helpers.read_cases(sys.argv[1], region=region))
"""


def rebuild() -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        build = _command(folder, "build")
        memory, (seconds,) = peak_memory(*build.args), timed(build, repeats=3)
    yield "The whole rebuild", f"{duration(seconds)}; largest process {memory}", "30 s; 500 MB"


def site() -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        publish = _command(folder, "publish", NOTEBOOKS, NOTEBOOKS.parent / "index.md")
        speed = race(publish, _command(folder, "build"), "the rebuild", repeats=3)
    yield "The whole site", speed, "40 s"


def sweep(runs: int = 24) -> Iterator[Row]:
    notebook = NOTEBOOKS / "04_france_15_april.ipynb"
    rates = np.linspace(0.2, 0.5, runs).round(4).tolist()

    def loop() -> None:
        for rate in rates:
            python("-m", "papermill", notebook, f"{folder}/run.ipynb", "-p", "latency_rate", rate)

    with TemporaryDirectory() as folder:
        ours = _sweep(folder, notebook.stem, latency_rate=rates)
        speed = race(ours, loop, "the `papermill` loop", repeats=1)
    yield f"A sweep of 04 over {runs} values, `--values-only`", speed, "8×"


def briefs() -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        brief = _command(folder, "brief", DATA / "france.csv")
        lesson = _command(folder, "run", "06_has_it_turned")
        yield "A brief", race(brief, lesson, "a run of 06", repeats=3), "2×"

        file = Path(folder, "world.csv")
        regions = _write_world(file)
        ours = _sweep(folder, "07_brief", cases_file=str(file), region=regions)
        speed = race(ours, partial(python, "-c", LOOP, file, *regions), "a plain loop", repeats=1)
    yield f"Briefs for {len(regions)} countries, `--values-only`", speed, "0.67×"


def _command(folder: str, name: str, *arguments: object) -> partial[bytes]:
    return partial(python, "-m", "helpers", name, *arguments, "--out", Path(folder, name))


def _sweep(folder: str, notebook: str, **grid: object) -> Work:
    """It can be timed only once, as a repeat would resume, and compute nothing."""
    path = Path(folder, "grid.yaml")
    path.write_text(json.dumps(grid), encoding="utf-8")
    return _command(folder, "sweep", notebook, path, "--values-only")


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
