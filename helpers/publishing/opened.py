"""An IPython extension that says which files of its folder each cell read and wrote.

The code alone cannot tell, as a name may be computed and a file in quotes may be a result.
"""

import builtins
import io
import os
import sys
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

from IPython.display import display

from helpers.locations import DATA, NOTEBOOKS, PACKAGE

KEY = "opened"  # in the metadata of an empty output


def load_ipython_extension(shell: Any) -> None:
    home, modes = Path.cwd(), dict[str, str]()

    def noting(usual: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(usual)
        def opening(file: Any, mode: str = "r", *more: Any, **options: Any) -> Any:
            stream = usual(file, mode, *more, **options)
            if not isinstance(file, int):
                name = os.path.abspath(os.fsdecode(file))  # noqa: PTH100, which drops each ".."
                modes.setdefault(name, "read" if "r" in mode else "written")
            return stream

        return opening

    def report(_: Any) -> None:
        paths = {Path(name): modes.pop(name) for name in list(modes)}
        own = {
            path.relative_to(home).as_posix(): mode
            for path, mode in paths.items()
            if path.is_relative_to(home) and not _is_a_programs(path, home)
        }
        if own:
            display({"text/plain": ""}, metadata={KEY: own}, raw=True)

    # An audit hook would see more, but slows all the notebook's code by a quarter.
    for names in vars(builtins), vars(io), shell.user_ns:
        names["open"] = noting(names.get("open", open))
    shell.events.register("post_run_cell", report)


def _is_a_programs(path: Path, home: Path) -> bool:
    """The notebook's folder may also hold Python itself, this package, or hidden settings."""
    installed = (Path(sys.prefix), Path(sys.base_prefix), PACKAGE, DATA, NOTEBOOKS)
    is_hidden = any(part.startswith((".", "__")) for part in path.relative_to(home).parts)
    return is_hidden or any(
        path.is_relative_to(place) for place in installed if place not in (home, *home.parents)
    )
