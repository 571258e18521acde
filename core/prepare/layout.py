"""Which lines run on into the next, and which end where they stop."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

from bracketlab.core.model import Span
from bracketlab.core.prepare.chinese import HAN

_LINE = re.compile(r"([^\n\r\v\f\x85\u2028\u2029]*)(?:\r*\n|[\r\v\f\x85\u2028\u2029]|\Z)")
_ITEM = re.compile(
    r"(?:[#(（]?(?P<number>\d\d?)(?:[.)）](?!\d)|、)|\(?(?P<letter>[A-Za-z])[.)]\s"
    r"|[-*–—+>]\s|[-*](?=[A-Za-z])|[•·◦▪●○■□‣\uf0b7\uf0a7]|#\d*\s)"
)
_RULE = re.compile(r"[-=_*~#]{3,}").fullmatch
_FULL_STOP = re.compile(r"""[.?!]["'”’)\]]*(?:\s|$)|[。！？]""")
_DANGLING = re.compile(
    r"(?:[,，、(]|\b(?:the|an?|of|and|or|with|to|for|by|from|at|as|was|were|is|are|Dr\.))$"
)
_ENDS_IN_HAN = re.compile(f"[{HAN}]$")
_NARROWEST, _USUAL_NARROWEST, _WIDEST = 28, 56, 136
_LINES_IN_VIEW = 4


class _Line(NamedTuple):
    text: str
    start: int
    end: int
    width: int
    """The column at which it ends."""


def lines(text: str) -> Iterator[Span]:
    return ((line.start, line.end) for line in _lines(text) if line.text)


def blocks(text: str, opens_section: Callable[[str], bool]) -> Iterator[Span]:
    """Stretches that no sentence runs out of: paragraphs, list items, titles and table rows."""
    start = None
    last_item = ""
    for line, following, around in _in_context(_lines(text)):
        if not line.text:
            continue
        if start is None:
            start = line.start
            if item := _ITEM.match(line.text):
                last_item = item["number"] or item["letter"] or item[0]
        if not _runs_on(line, following, around, last_item, opens_section):
            yield start, line.end
            start = None


def _runs_on(
    line: _Line,
    following: _Line,
    around: list[_Line],
    last_item: str,
    opens_section: Callable[[str], bool],
) -> bool:
    if not following.text or _RULE(line.text) or _RULE(following.text):
        return False
    margin = max(near.width for near in around)
    next_word = following.text.split(maxsplit=1)[0]
    full = margin >= _NARROWEST and line.width + 1 + len(next_word) > margin
    if item := _ITEM.match(following.text):
        # A wrap can put "2." of "grade 2.", or "E." of "E. coli", at the start of a line.
        closed = line.text.endswith((".", ":", ";"))
        if not full or closed or _continues_list(item, last_item):
            return False
    if _DANGLING.search(line.text, max(0, len(line.text) - 6)):
        return True
    if opens_section(following.text):
        return False
    if not any(_FULL_STOP.search(near.text) for near in around if near.start >= line.start):
        return full and next_word[0].islower() and margin >= _USUAL_NARROWEST
    if _ENDS_IN_HAN.search(line.text[-1]):
        return margin >= _NARROWEST // 2 and line.width >= margin - 1
    if next_word[0].islower():
        # Text from a PDF is wrapped by inches, not by columns.
        return full or line.width >= min(_USUAL_NARROWEST, max(_NARROWEST, 0.7 * margin))
    looks_wrapped = margin >= _USUAL_NARROWEST or any(near.text[0].islower() for near in around[1:])
    return full and looks_wrapped and margin <= _WIDEST


def _continues_list(item: re.Match[str], last_item: str) -> bool:
    if item["number"]:
        return int(item["number"]) in (1, int(last_item) + 1 if last_item.isdecimal() else 1)
    if item["letter"]:
        return last_item == chr(ord(item["letter"]) - 1)
    return item[0] == last_item or not item[0].isascii()


def _lines(text: str) -> Iterator[_Line]:
    for found in _LINE.finditer(text):
        kept = found[1].rstrip()
        end = found.start() + len(kept)
        yield _Line(kept.lstrip(), end - len(kept.lstrip()), end, len(kept))


def _in_context(all_lines: Iterator[_Line]) -> Iterator[tuple[_Line, _Line, list[_Line]]]:
    """Each line, the next one, and those of its paragraph that lie near it."""
    blanks = [_Line("", 0, 0, 0)] * _LINES_IN_VIEW
    window = deque(blanks * 2, maxlen=2 * _LINES_IN_VIEW + 1)
    for newest in chain(all_lines, blanks):
        window.append(newest)
        first = last = _LINES_IN_VIEW
        while first > 0 and window[first - 1].text:
            first -= 1
        while last + 1 < len(window) and window[last + 1].text:
            last += 1
        yield window[_LINES_IN_VIEW], window[_LINES_IN_VIEW + 1], list(window)[first : last + 1]
