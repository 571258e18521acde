"""A term's words, with those that act as one joined: "type 2", "due to", "diabetes mellitus"."""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from bracketlab.core.model import Span
from bracketlab.core.terms.links import CONJUNCTIONS, DASHES, DETERMINERS, link_length
from bracketlab.core.terms.word_lists import phrase_list, word_list
from bracketlab.core.terms.words import Words, fold

_CODE = re.compile(r"[a-z]{0,2}\d[\w./+-]*|(?:x{0,3}(?:ix|iv|v?i{1,3}|v|x))[a-z]?\d*|[a-z]")
_NUMBER = re.compile(
    r"[x#<>]?\d[\d./+-]*[a-z]?\d*|\d+[pq][\d.pq-]+|x{0,3}(?:ix|iv|v?i{1,3}|v)|[a-z]\d{0,2}"
)
_SPINAL_LEVEL = re.compile(r"[ctls]\d\d?(?:[-/][ctls]?\d\d?)?")
_KINDS = word_list("units.kinds")
"""With its code, each may come before a name or after all of it."""
_NUMBERED_NOUNS = word_list("units.numbered-nouns")
_MEASURES = word_list("units.measures")
_LATIN_PHRASES = phrase_list("units.latin-phrases")
_LATIN_SECONDS = word_list("units.latin-seconds")
"""Each follows its noun, and belongs with it."""
_ENGLISH_ADJECTIVE = re.compile(r"left|right|.+(?:al|ic|ive|ant|ent|ed|ior|ary|ile|ate)")
"""None is the first word of a Latin name: "recessive [cutis laxa]"."""
_CLOSERS = {"(": ")", "[": "]"}


class Role(Enum):
    WORD = auto()
    LINK = auto()
    CONJUNCTION = auto()
    DETERMINER = auto()
    TAIL = auto()
    """It may follow the head of its name: "type 2", "in situ", a number."""
    ASIDE = auto()
    """Words in parentheses."""


class Unit(NamedTuple):
    start: int
    end: int
    word: str
    """The one word that stands in for it; for a link, all of its words."""
    role: Role = Role.WORD
    ends_part: bool = False
    """A comma, or a mark like one, follows it."""

    @property
    def span(self) -> Span:
        return self.start, self.end


def bare(word: str) -> str:
    """Folded, and without the punctuation around it."""
    folded = fold(word).replace("(s)", "").replace("(es)", "")
    return folded.strip(',;:."“”•()[]?') or folded


def read_units(spelt: Words, start: int, end: int) -> tuple[list[Unit], set[Span]]:
    """The units of these words, and the groups that lie within units, but not within asides."""
    words = [bare(word) for word in spelt[:end]]
    units: list[Unit] = []
    groups: set[Span] = set()
    for unit in _plain_units(spelt, words, start):
        groups.add(unit.span)
        if words[unit.start : unit.start + 2] == ["acute", "on"]:
            groups.add((unit.start + 1, unit.end))
        if units and unit.word in DASHES:
            units[-1] = Unit(units[-1].start, unit.end, units[-1].word, ends_part=True)
            continue
        units.append(unit)
        while len(units) > 1 and (joined := _joined(units[-2], units[-1])):
            units[-2:] = [joined]
            groups.add(joined.span)
    return units, groups


def _plain_units(spelt: Words, words: list[str], at: int) -> Iterator[Unit]:
    first, end = at, len(words)
    has_mark = [word.rstrip(")]").endswith((",", ";", ":")) for word in spelt]
    while at < end:
        word, length, role = words[at], 1, Role.WORD
        clause = words[: next((i + 1 for i in range(at, end) if has_mark[i]), end)]
        following = clause[at + 1] if at + 1 < len(clause) and spelt[at + 1][0] != "(" else ""
        if (aside := _aside_length(spelt, at, end)) and (at, at + aside) != (first, end):
            word, length, role = words[at + aside - 1], aside, Role.ASIDE
        elif (word, following) in _LATIN_PHRASES:
            word, length, role = following, 2, Role.TAIL
        elif (word in _KINDS or word in _NUMBERED_NOUNS) and _CODE.fullmatch(following):
            length, role = 2, Role.TAIL if word in _KINDS else Role.WORD
        elif word[0].isdigit() and following in _MEASURES:
            word, length = following, 2
        elif (word, following) == ("acute", "on") and at + 2 < end:
            word, length = words[at + 2], 3
        elif link := link_length(clause, at):
            word, length, role = " ".join(words[at : at + link]), link, Role.LINK
        elif word in CONJUNCTIONS:
            role = Role.CONJUNCTION
        elif word in DETERMINERS and following and (word != "a" or _opens_phrase(words, at, first)):
            role = Role.DETERMINER
        elif _NUMBER.fullmatch(word) or word in ("nos", "nec", "bilaterally"):
            role = Role.TAIL
        yield Unit(at, at + length, word, role, has_mark[at + length - 1])
        at += length


def _opens_phrase(words: list[str], at: int, first: int) -> bool:
    return at == first or bool(link_length(words, at - 1)) or words[at - 1] in CONJUNCTIONS


def _aside_length(spelt: Words, at: int, end: int) -> int:
    closer = _CLOSERS.get(spelt[at][0])
    depth = 0
    for last in range(at, end if closer else at):
        depth += spelt[last].count(spelt[at][0]) - spelt[last].count(closer or "")
        if depth <= 0:
            return last + 1 - at if spelt[last].rstrip(",;:.")[-1:] == closer else 0
    return 0


def _joined(before: Unit, unit: Unit) -> Unit | None:
    """A Latin name, "methicillin-resistant" with one, "long term", or a level with its disc."""
    if before.ends_part or unit.role is not Role.WORD:
        return None
    is_one_word = unit.end - unit.start == 1
    is_noun = before.role is Role.WORD and not _ENGLISH_ADJECTIVE.fullmatch(before.word)
    if is_noun and is_one_word and unit.word in _LATIN_SECONDS:
        return before._replace(end=unit.end, ends_part=unit.ends_part)
    is_strain = before.word.endswith(("-resistant", "-susceptible")) and not is_one_word
    is_term = before.word in ("long", "short") and unit.word == "term"
    is_disc = unit.word in ("disc", "disk") and _SPINAL_LEVEL.fullmatch(before.word)
    return unit._replace(start=before.start) if is_strain or is_term or is_disc else None
