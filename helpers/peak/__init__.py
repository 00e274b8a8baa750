"""Notebook 01: when an SIR epidemic peaks."""
