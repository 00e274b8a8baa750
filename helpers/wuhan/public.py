"""What notebook 05 calls, as `helpers.notebook.wuhan`. Users' copies rely on these names."""

__all__: list[str] = []
