"""Grammar files as statements that know where they stand, so that every error names its line."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from bracketlab.core.formats.decoding import read_text
from bracketlab.core.model import InputError

_COMMENT = re.compile(r"(^|\s)#.*")
_COST = re.compile(r"\s+cost\s+(\S+)$")
_MAX_COST = 1_000


class Statement(NamedTuple):
    text: str
    path: Path
    line: int

    @property
    def place(self) -> str:
        return f"{self.path.name}, line {self.line}"

    def error(self, cause: str) -> InputError:
        return InputError(self.path, cause, self.line)

    def parts(self, text: str) -> tuple[str, int, str]:
        """Split `BODY cost N = MEANING` into those three, the cost in hundredths."""
        body, _, meaning = text.partition(" = ")
        stated = _COST.search(body)
        if not stated:
            return body, 0, meaning
        if not re.fullmatch(r"-?\d+(\.\d+)?", stated[1]) or abs(float(stated[1])) > _MAX_COST:
            raise self.error(f'a cost is a number from -1000 to 1000, not "{stated[1]}".')
        return body[: stated.start()], round(100 * float(stated[1])), meaning


def statements(path: Path) -> Iterator[Statement]:
    """A statement starts at the margin and goes on through the indented lines below it."""
    words: list[str] = []
    first_line = 0
    for number, written in enumerate(re.split(r"\r\n|\r|\n", read_text(path)), start=1):
        line = _COMMENT.sub("", written)
        if words and line[:1].strip():
            yield Statement(" ".join(words), path, first_line)
            words = []
        if not words:
            first_line = number
        words += line.split()
    if words:
        yield Statement(" ".join(words), path, first_line)
