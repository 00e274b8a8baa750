"""Five 2020 papers on epidemic models, rebuilt as executable papers."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # for editors, which cannot follow `__getattr__`
    # ruff: noqa: F401
    from helpers.cases.reader import read_cases
    from helpers.errors import CaseWarning, InputError, ModelWarning
    from helpers.models.final_size import attack_rate
    from helpers.models.seir import TwoPhaseSEIR
    from helpers.models.sir import sir_peak_time
    from helpers.trend.estimate import estimate_trend
    from helpers.trend.result import Trend

# The stable interface. The subpackages serve the notebooks, and may change with them.
_MODULES = {
    "CaseWarning": "errors",
    "InputError": "errors",
    "ModelWarning": "errors",
    "Trend": "trend.result",
    "TwoPhaseSEIR": "models.seir",
    "attack_rate": "models.final_size",
    "estimate_trend": "trend.estimate",
    "read_cases": "cases.reader",
    "sir_peak_time": "models.sir",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    """A name is imported on first use, so that a command starts without waiting for SciPy."""
    if name not in _MODULES:
        raise AttributeError(f"module 'helpers' has no attribute {name!r}")
    return getattr(import_module(f"helpers.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
