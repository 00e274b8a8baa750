"""Compartment models, and their algebra. It has a facade of its own, as SymPy is slow to import."""

from helpers.compartments.flows import (
    PERSONS,
    TIME,
    Flow,
    disease_free_equilibrium,
    equations,
    simulate,
    units,
)
from helpers.compartments.model import Model

__all__ = [
    "PERSONS",
    "TIME",
    "Flow",
    "Model",
    "disease_free_equilibrium",
    "equations",
    "simulate",
    "units",
]
