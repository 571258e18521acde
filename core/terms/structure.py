"""The ways in which a term's words can group."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

from bracketlab.core.model import Span

Structure: TypeAlias = frozenset[Span]
"""The groups inside a term: every span of two or more words but the whole."""

Triple: TypeAlias = tuple[int, int, int]
"""Three positions in a term."""

LEFT: Structure = frozenset({(0, 2)})
RIGHT: Structure = frozenset({(1, 3)})


class Choice(NamedTuple):
    """Of three neighbouring groups, named by their last words, which two join first."""

    heads: Triple
    is_left: bool


@cache
def structures(length: int) -> dict[Structure, tuple[Choice, ...]]:
    """Every binary structure, from right- to left-branching, with the choices that make it."""
    return {
        spans - {(0, length)}: tuple(choices_in(spans, 0, length)) for spans in _trees(0, length)
    }


def _trees(start: int, end: int) -> Iterator[Structure]:
    if end - start == 1:
        yield frozenset()
    for cut in range(start + 1, end):
        for left in _trees(start, cut):
            for right in _trees(cut, end):
                yield left | right | {(start, end)}


def right_branching(length: int) -> Structure:
    return next(iter(structures(length)))


def completed(groups: Structure, length: int) -> Structure:
    """The most right-branching structure that has these groups, which must not cross."""
    return next(option for option in structures(length) if groups <= option)


def main_cut(spans: Structure, start: int, end: int) -> int:
    """Where the words from `start` to `end` part in two. A flat run counts as right-branching."""
    return max((cut for cut in range(start + 2, end) if (start, cut) in spans), default=start + 1)


def choices_in(spans: Structure, start: int, end: int) -> Iterator[Choice]:
    if end - start < 3:
        return
    cut = main_cut(spans, start, end)
    if cut - start > 1:
        yield Choice((main_cut(spans, start, cut) - 1, cut - 1, end - 1), is_left=True)
    if end - cut > 1:
        yield Choice((cut - 1, main_cut(spans, cut, end) - 1, end - 1), is_left=False)
    yield from choices_in(spans, start, cut)
    yield from choices_in(spans, cut, end)


@cache
def triples(length: int) -> list[Triple]:
    """The positions of every choice that a term of this length can pose."""
    return sorted({heads for choices in structures(length).values() for heads, _ in choices})


def grouped(words: Sequence[str], structure: Structure, marks: str = "[]") -> str:
    """
    >>> grouped(["small", "bowel", "obstruction"], LEFT)
    '[small bowel] obstruction'
    """
    pieces = list(words)
    for start, end in structure:
        pieces[start] = marks[0] + pieces[start]
        pieces[end - 1] += marks[1]
    return " ".join(pieces)


def structure_name(words: Sequence[str], structure: Structure) -> str:
    """Gives "left" or "right" for three words, and nested round brackets for more."""
    if len(words) == 3:
        return "left" if structure == LEFT else "right"
    return f"({grouped(words, structure, '()')})"
