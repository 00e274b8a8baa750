"""Five 2020 papers on epidemic models, rebuilt as executable papers."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # for editors, which cannot follow `__getattr__`
    # ruff: noqa: F403, F405
    from helpers.stable import *

__all__ = [
    "CaseWarning",
    "InputError",
    "ModelWarning",
    "Trend",
    "TwoPhaseSEIR",
    "attack_rate",
    "estimate_trend",
    "read_cases",
    "sir_peak_time",
]


def __getattr__(name: str) -> Any:
    """They are imported on first use, so that a command starts without waiting for SciPy."""
    if name not in __all__:
        raise AttributeError(f"module 'helpers' has no attribute {name!r}")
    from helpers import stable

    return getattr(stable, name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
