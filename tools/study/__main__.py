"""Recompute the stored scores of docs/study.md, from whichever sources are given."""

import argparse
import sys
from pathlib import Path

from helpers import InputError
from helpers.locations import DATA
from helpers.trend import scores
from tools.study import checks, hub, lockdowns, outbreaks
from tools.study.common import source_line, store


def main(given: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.study", description=__doc__)
    parser.add_argument("--cases", help="JHU's time_series_covid19_confirmed_global.csv")
    parser.add_argument("--hub", help="a clone of the European forecast hub's repository")
    parser.add_argument("--outbreaks", help="a folder of daily counts, with origins.csv")
    parser.add_argument("--lockdowns", type=Path, default=DATA / "lockdowns.csv")
    parser.add_argument("--out", type=Path, default=DATA, help="the folder for the tables")
    options = parser.parse_args(given)
    if not (options.cases or options.hub or options.outbreaks):
        parser.error("give CASES=FILE, HUB=DIR or both; docs/study.md says where to get them")
    for name in filter(None, [options.cases, options.hub, options.outbreaks, options.lockdowns]):
        if not Path(name).expanduser().exists():
            parser.error(f"there is no file {str(name)!r}; docs/study.md says what is needed")
    options.out.mkdir(parents=True, exist_ok=True)
    try:
        if options.cases:
            cases = Path(options.cases).expanduser()
            source = source_line(cases)
            store(
                lockdowns.study(cases, options.lockdowns), source, options.out / scores.SCORES.name
            )
            store(checks.study(cases, options.lockdowns), source, options.out / scores.CHECKS.name)
        if options.hub:
            store(*hub.study(Path(options.hub).expanduser()), options.out / scores.HUB.name)
        if options.outbreaks:
            table = outbreaks.study(Path(options.outbreaks).expanduser())
            store(table, "docs/study.md has the sources", options.out / scores.OUTBREAKS.name)
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
