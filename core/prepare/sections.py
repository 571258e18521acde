"""What a section is called, and how far its header reaches."""

import re
from enum import Enum, IntEnum, auto
from typing import NamedTuple

BULLETS = "•·◦▪●○■□‣\uf0b7\uf0a7"

_ORNAMENTS = " \t\xa0\u202f#=*_~–—-"
_NUMBERING = re.compile(r"\(?(?:\d\d?|[A-Za-z]|[IVX]{2,4})[.)]\s*(?=[^\W\d]{2}|\*)")


def section_name(header: str) -> str:
    """The header without its colon, number, bullet or ornaments.

    >>> section_name("1. **Plan:**"), section_name("=== CODE(S) ===")
    ('Plan', 'CODE(S)')
    """
    name = header.lstrip(f"{_ORNAMENTS}{BULLETS}[<【")
    if number := _NUMBERING.match(name):
        name = name[number.end() :].lstrip(_ORNAMENTS)
    return name.rstrip(f"{_ORNAMENTS}:：.]>】")


class Reach(IntEnum):
    ITEM = 1
    """Up to the next list item, labelled line or paragraph."""
    PARAGRAPH = 2
    NEXT_HEADER = 3


class Style(Enum):
    ITEM = auto()
    """The label of a list item."""
    LABEL = auto()
    TITLE = auto()
    """A line of its own, with ornaments or with no colon."""


class _Section(NamedTuple):
    name: str
    style: Style
    reach: Reach


class Outline:
    """The sections that are open, so that the outer one returns when a sub-header's text ends."""

    def __init__(self) -> None:
        self._open = [_Section("", Style.LABEL, Reach.NEXT_HEADER)]

    @property
    def section(self) -> str:
        return self._open[-1].name

    @property
    def is_nested(self) -> bool:
        return len(self._open) > 1

    def open(self, name: str, style: Style, is_main: bool, ends_line: bool) -> None:
        """`is_main` says that the name is that of a whole section, not of a part of one."""
        if style is Style.ITEM or (not is_main and self._open[0].style is Style.TITLE):
            reach = Reach.PARAGRAPH if ends_line else Reach.ITEM
            self.close(reach)
            self._open.append(_Section(name, style, reach))
        else:
            self._open = [_Section(name, style, Reach.NEXT_HEADER)]

    def close(self, reach: Reach) -> None:
        """End the sub-sections that reach no further than this."""
        while self.is_nested and self._open[-1].reach <= reach:
            self._open.pop()
