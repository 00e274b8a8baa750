"""Parameter files and grid files."""

import math
from itertools import product
from pathlib import Path
from typing import Any

import yaml

from helpers.errors import InputError

MOST_RUNS = 100_000


class TextLoader(yaml.BaseLoader):
    """Leaves every value as text, so that Norway's NO is not false, and refuses repeated keys."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                raise yaml.YAMLError(f"line {key.start_mark.line + 1}: {key.value} is set twice")
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def read_parameters(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as stream:
            content = yaml.load(stream, TextLoader)
    except (OSError, yaml.YAMLError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise InputError(f"cannot read {str(path)!r}: {cause}") from None
    if not isinstance(content, dict | None):
        raise InputError(f"{str(path)!r} must hold lines of the form 'name: value'")
    return content or {}


def read_grid(path: Path) -> list[dict[str, Any]]:
    """Every entry of `runs`, crossed with every list. An entry may override a fixed value."""
    grid = read_parameters(path)
    if not grid:
        raise InputError(f"{str(path)!r} names no parameter")
    runs = grid.pop("runs", [{}])
    if not (isinstance(runs, list) and runs and all(isinstance(run, dict) for run in runs)):
        raise InputError(
            f"runs in {str(path)!r} must be a list of entries such as '- region: Peru'"
        )
    axes = {name: values for name, values in grid.items() if isinstance(values, list)}
    for name, values in axes.items():
        if not values:
            raise InputError(f"{name} in {str(path)!r} is an empty list, which leaves no run")
        if any(name in run for run in runs):
            raise InputError(f"{name} in {str(path)!r} is both a list and set under runs; keep one")
    if (size := len(runs) * math.prod(map(len, axes.values()))) > MOST_RUNS:
        raise InputError(f"{str(path)!r} makes {size:,} runs, over the limit of {MOST_RUNS:,}")
    return [
        grid | run | dict(zip(axes, values, strict=True))
        for run in runs
        for values in product(*axes.values())
    ]
