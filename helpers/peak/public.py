"""What notebook 01 calls, as `helpers.notebook.peak`. Users' copies rely on these names."""

__all__: list[str] = []
