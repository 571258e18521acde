"""The command line: thin commands over `core.tasks`."""

__all__: list[str] = []
