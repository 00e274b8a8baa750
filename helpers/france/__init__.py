"""Notebooks 02 to 04: the three versions of the France paper."""
