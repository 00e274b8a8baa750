"""Compartment models, and their algebra. It has a facade of its own, as SymPy is slow to import."""

from helpers.compartments.fitting import Fit
from helpers.compartments.flows import (
    PERSONS,
    TIME,
    Flow,
    disease_free_equilibrium,
    equations,
    simulate,
    units,
)
from helpers.compartments.formulas import latex
from helpers.compartments.model import Model

__all__ = [
    "PERSONS",
    "TIME",
    "Fit",
    "Flow",
    "Model",
    "disease_free_equilibrium",
    "equations",
    "latex",
    "simulate",
    "units",
]
