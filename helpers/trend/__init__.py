"""Notebooks 06 and 07: whether an epidemic is growing now, and what comes next."""
