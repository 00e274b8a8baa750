"""What notebooks 02 to 04 call, as `helpers.notebook.france`. Users' copies rely on these names."""

__all__: list[str] = []
