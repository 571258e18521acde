"""From a marked-up sentence to the words that the grammar sees."""

import re
from collections.abc import Sequence
from enum import Enum
from itertools import pairwise
from typing import NamedTuple

from bracketlab.core.model import Mark, Sentence, Span, crosses
from bracketlab.core.prepare import unit_tag

_QUOTES = frozenset({'"', "``", "''", "“", "”", "‘", "`"})
_JOINERS = frozenset("-‐‑–/")
_SIGNS = frozenset("+-−–")
_DURATION = re.compile(
    r"(?<!/)(?<!/ )(?<!per )\b(sec(ond)?|min(ute)?|h(ou)?r|h|day|w(ee)?k|month|y(ea)?r)s?\.?$"
)
_DATE = re.compile(r"\d\d?/\d\d?/\d\d(\d\d)?")
_CONTENT_TAGS = ("NN", "JJ", "VB", "RB", "CD", "FW", "SYM", "AFX", "RP", "DOSE", "FORMULA", "DUR")
_PREPOSITION_TAGS = ("IN", "TO")


class Input(Enum):
    """How much of the mark-up the grammar is given: the three versions of Grover and Lascarides."""

    WORDS = "words"
    TAGS = "+ content tags"
    MARKUP = "+ full mark-up"


class Word(NamedTuple):
    """A token, or a run of tokens that acts as one word."""

    start: int
    end: int
    text: str
    tags: tuple[str, ...]
    """Its tag; or the readings of its composite tag, the likeliest first."""
    plain_tag: str = ""
    """What stands in if the grammar knows none of those, as with a user's own retagging rule."""

    @property
    def is_stop(self) -> bool:
        return self.text in (".", "!", "?", ";", ":")

    @property
    def key(self) -> str:
        return self.text.lower().replace(" ", "_").replace("’", "'")


def words_in(
    sentence: Sentence, span: Span, given: Input, unbroken: frozenset[Span] = frozenset()
) -> tuple[list[Word], list[Span]]:
    """The words of a span, and the parentheses that are set aside from among them.

    No run becomes one word if that would break a span of `unbroken`.
    """
    units = {
        unit.start: unit
        for unit in reversed(sentence.units)
        if span[0] <= unit.start < unit.end <= span[1]
        and (given is Input.MARKUP or unit.kind == "parenthesis")
        and not any(crosses(unit.span, other) for other in unbroken)
    }
    words, asides = [], []
    position = span[0]
    while position < span[1]:
        unit = units.get(position)
        if unit and unit.kind == "parenthesis":
            asides.append(unit.span)
        elif unit:
            words.append(_unit_word(sentence, unit))
        elif not _is_quote(sentence, position):
            words.append(_token_word(sentence, position, given))
        position = unit.end if unit else position + 1
    words = _with_compounds(sentence, words, unbroken)
    return [
        word._replace(tags=(), plain_tag="") for word in words
    ] if given is Input.WORDS else words, asides


def _is_quote(sentence: Sentence, position: int) -> bool:
    token = sentence.tokens[position]
    return token.text in _QUOTES or token.tag in _QUOTES


def _token_word(sentence: Sentence, position: int, given: Input) -> Word:
    token = sentence.tokens[position]
    tag = token.rich_tag or token.tag if given is Input.MARKUP else token.tag
    if given is Input.MARKUP and _DATE.fullmatch(token.text):
        tag = f"DATE/{tag}"
    return Word(position, position + 1, token.text, tuple(tag.split("/")), token.tag)


def _unit_word(sentence: Sentence, unit: Mark) -> Word:
    text = Sentence(sentence.tokens[unit.start : unit.end]).text
    if unit.kind == "multiword":
        tag = f"MULTIWORD-{unit_tag(sentence, unit)}"
    elif unit.kind == "formula" and _DURATION.search(text.lower()):
        tag = "DURATION"
    else:
        tag = "CD" if unit.kind == "number" else unit.kind.upper()
    return Word(unit.start, unit.end, text, (tag,))


def _with_compounds(sentence: Sentence, words: list[Word], unbroken: frozenset[Span]) -> list[Word]:
    """Join again what tokenising split at hyphens and slashes: follow-up, 2-year-old, Apc+/-."""
    all_spaced = all(left.end < right.start for left, right in pairwise(sentence.tokens))

    def touch(left: Word, right: Word) -> bool:
        written_together = sentence.tokens[left.end - 1].end == sentence.tokens[right.start].start
        return left.end == right.start and (all_spaced or written_together)

    def is_part(word: Word, inside: bool = False) -> bool:
        if not all_spaced:
            return word.text[-1].isalnum() or (word.text[-1] in "%.+" and len(word.text) > 1)
        return word.tags[0].startswith(_CONTENT_TAGS + (_PREPOSITION_TAGS if inside else ()))

    def length_of_tail(last: int) -> int:
        """How many of the next words belong to the compound that has reached words[last]."""
        ahead = words[last + 1 : last + 4]
        texts = [word.text for word in ahead]
        if not ahead or not touch(words[last], ahead[0]):
            return 0
        if len(ahead) == 3 and texts[0] in _SIGNS and texts[1] == "/":
            return 3
        if texts[0] in _JOINERS and len(ahead) > 1 and ahead[0].tags[0] != ":" * all_spaced:
            if touch(ahead[0], ahead[1]) and (is_part(ahead[1], inside=True) or texts[1] in _SIGNS):
                return 2
            return int(texts[0] != "/" and texts[1] in ("and", "or", ",", "to"))  # T- and B-cell
        return int(texts[0] in ("+", "+/-", "′") and words[last].tags[0].startswith(("NN", "CD")))

    joined = []
    first = 0
    while first < len(words):
        last = first
        if is_part(words[first], inside=True) or words[first].key == "and":
            while tail := length_of_tail(last):
                if any(crosses((words[first].start, words[last + tail].end), s) for s in unbroken):
                    break
                last += tail
        joined.append(_compound(words[first : last + 1]) if last > first else words[first])
        first = last + 1
    return joined


def _compound(parts: Sequence[Word]) -> Word:
    """A compound is mostly of its last part's class, and nearly any can modify a noun."""
    last = parts[-1].tags
    if all(part.tags[0] == "CD" or part.text in _JOINERS for part in parts):
        tags: tuple[str, ...] = ("CD",)
    elif last[0].startswith("NN"):
        tags = (*last, "JJ")
    elif last[0].startswith(("VB", "RB")):
        tags = ("JJ", *last) if last[0] in ("VBN", "VBG", "RB") else (*last, "JJ")
    elif last[0].startswith("JJ"):
        tags = ("JJ", "NN")
    else:
        tags = ("NN", "JJ")
    text = "".join(part.text for part in parts)
    return Word(parts[0].start, parts[-1].end, text, tuple(dict.fromkeys(tags)))
