"""Print the table of docs/benchmarks.md, or with `python -m tools.bench NAME...` a part of it."""

import os
import platform
import sys

from helpers.text import table
from tools.bench.commands import briefs, rebuild, site, sweep
from tools.bench.compartments import compartments, coverage
from tools.bench.models import attack_rates, ensembles, final_sizes, trajectories
from tools.bench.reader import reading
from tools.bench.sliders import sliders


def main(names: list[str]) -> None:
    measures = [rebuild, site, ensembles, trajectories, sweep, briefs]
    measures += [attack_rates, final_sizes, compartments, coverage, reading, sliders]
    groups = {measure.__name__: measure for measure in measures}
    if unknown := [name for name in names if name not in groups]:
        sys.exit(f"No such group: {', '.join(unknown)}. Choose from {', '.join(groups)}.")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print(table(["Work", "Measured", "Target"], []))
    for name in names or groups:
        for row in groups[name]():
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
