"""Sliders and self-checks, for any paper."""
