"""What `helpers` offers. The subpackages serve the notebooks, and may change with them."""

# ruff: noqa: F401
from helpers.cases.reader import read_cases
from helpers.errors import CaseWarning, InputError, ModelWarning
from helpers.models.final_size import attack_rate
from helpers.models.seir import TwoPhaseSEIR
from helpers.models.sir import sir_peak_time
from helpers.trend.estimate import estimate_trend
from helpers.trend.result import Trend
