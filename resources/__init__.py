"""Data files that ship with the program; `resource_path` finds them."""

from pathlib import Path

__all__ = ["resource_path"]


def resource_path(*parts: str) -> Path:
    return Path(__file__).parent.joinpath(*parts)
