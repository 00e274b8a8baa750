"""Recompute the stored scores of docs/study.md, from whichever sources are given."""

import argparse
import hashlib
import sys
from pathlib import Path

import pandas as pd

from helpers import InputError
from helpers.locations import DATA, expanded
from helpers.trend import scores
from tools.study import checks, clones, hub, lockdowns, outbreaks


def main(given: list[str] | None = None) -> int:
    options = _options(given)

    def store(stored: Path, table: pd.DataFrame, source: str) -> None:
        text = table.to_csv(index=False, float_format="%.4g", lineterminator="\n")
        options.out.mkdir(parents=True, exist_ok=True)
        (options.out / stored.name).write_bytes(f"# {source}\n{text}".encode())
        print(f"Wrote {options.out / stored.name}")

    try:
        if options.cases:
            cases, listed = expanded(options.cases), expanded(options.lockdowns)
            source = f"SHA-256 of the case file: {hashlib.sha256(cases.read_bytes()).hexdigest()}"
            store(scores.SCORES, lockdowns.study(cases, listed), source)
            store(scores.CHECKS, checks.study(cases, listed), source)
        if options.hub:
            store(scores.HUB, *hub.study(clones.Europe(expanded(options.hub))))
        if options.flusight:
            store(scores.FLUSIGHT, *hub.study(clones.FluSight(expanded(options.flusight))))
        if options.outbreaks:
            table = outbreaks.study(expanded(options.outbreaks))
            store(scores.OUTBREAKS, table, "docs/study.md has the sources")
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


def _options(given: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m tools.study", description=__doc__)
    add = parser.add_argument
    add("--cases", help="JHU's time_series_covid19_confirmed_global.csv")
    add("--hub", help="a clone of the European forecast hub's repository")
    add("--flusight", help="a clone of the repository of CDC's FluSight")
    add("--outbreaks", help="a folder of daily counts, with origins.csv")
    listed = "the regions and dates to score; default: data/lockdowns.csv"
    add("--lockdowns", type=Path, default=DATA / "lockdowns.csv", help=listed)
    add("--out", type=Path, default=DATA, help="the folder for the tables; default: data")
    options = parser.parse_args(given)
    sources = options.cases, options.hub, options.flusight, options.outbreaks
    if not any(sources):
        parser.error("give CASES=FILE, HUB=DIR or FLUSIGHT=DIR; docs/study.md has the sources")
    for name in *sources, options.lockdowns:
        if name and not expanded(name).exists():
            parser.error(f"there is no file {str(name)!r}; docs/study.md says what is needed")
    return options


if __name__ == "__main__":
    sys.exit(main())
