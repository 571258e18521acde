"""Everything but the window. No module here imports Qt."""

__all__: list[str] = []
