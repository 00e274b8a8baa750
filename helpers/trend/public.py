"""What notebook 06 calls, as `helpers.notebook.trend`. Users' copies rely on these names."""

__all__: list[str] = []
