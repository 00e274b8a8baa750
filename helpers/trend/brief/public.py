"""What notebook 07 calls, as `helpers.notebook.brief`. Users' copies rely on these names."""

from helpers.trend.brief.display import write
from helpers.trend.brief.form import show_form

__all__ = ["show_form", "write"]
