"""Holds a notebook's abstract, which is plain Markdown, to the numbers of its default run."""

import re

import jupytext

from helpers.locations import NOTEBOOKS
from helpers.paper import results

MONTHS = "January|February|March|April|May|June|July|August|September|October|November|December"


def committed_values(name):
    return results.load(NOTEBOOKS.parent / "outputs" / name)["values"]


def assert_abstract_says(name, *phrases):
    """Each phrase is in the abstract, whose only other numbers are dates and notebooks."""
    cells = jupytext.read(NOTEBOOKS / f"{name}.py").cells
    (cell,) = [cell for cell in cells if "abstract" in cell.metadata.get("tags", [])]
    text = " ".join(cell.source.replace("**", "").split())
    for phrase in phrases:
        assert phrase in text
        text = text.replace(phrase, "")
    text = re.sub(rf"\d+ (?:{MONTHS})|\b(?:19|20)\d\d\b|\b0\d\b|COVID-19|_0|\]\(.*?\)", "", text)
    assert not re.findall(r"\S*[0-9]\S*", text)
