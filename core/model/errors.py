"""Errors that are meant for the user: shown as a message, never as a traceback."""

from os import PathLike


class BracketlabError(Exception):
    """Something that the user can put right. The message says what, and how."""


class InputError(BracketlabError):
    """A fault at a place in a file.

    >>> print(InputError("gold.mrg", "tree is never closed.", line=212))
    gold.mrg, line 212: tree is never closed.
    """

    def __init__(self, source: str | PathLike[str], cause: str, line: int | None = None) -> None:
        super().__init__(source, cause, line)
        self.source = str(source)
        self.cause = cause
        self.line = line

    def __str__(self) -> str:
        place = self.source if self.line is None else f"{self.source}, line {self.line}"
        return f"{place}: {self.cause}"
