"""The window. Everything here is private: programs use `bracketlab.core`."""

__all__: list[str] = []
