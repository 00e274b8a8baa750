"""Keeps the notebook copies of earlier releases running.

`table` leads from each old name to today's, and `lookup` serves it to `import`. The other modules
hold the functions that only those copies call.
"""
