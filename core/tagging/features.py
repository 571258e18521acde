"""What the tagger sees of a word and its neighbours, as rows of the weight matrix."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.tagging.dictionary import Dictionary

ABSENT = 0
"""The row of a feature that has no weights."""

_EDGE = ""
_DIGIT = re.compile(r"\d")
_REPEATS = re.compile(r"(.)\1{2,}")
_CACHED_WORDS = 50_000


def own_word_feature(word: str) -> str:
    return f"w {_normal_form(word)}"


class _Word(NamedTuple):
    form: str
    kind: str
    """Its likely tag, or else its look: few enough values to be learnt in pairs."""
    readings: str
    as_itself: list[int]
    as_second_last: list[int]
    as_last: list[int]
    as_next: list[int]
    as_second_next: list[int]


class Features:
    def __init__(self, row_of: Callable[[str], int], dictionary: Dictionary | None) -> None:
        self._row_of = row_of
        self._dictionary = dictionary
        self._described = lru_cache(_CACHED_WORDS)(self._describe)

    def rows(self, words: Sequence[str]) -> NDArray[np.int32]:
        """A line of feature rows for each word; the word's own feature comes first."""
        row_of = self._row_of
        padded = [self._described(word) for word in (_EDGE, _EDGE, *words, _EDGE, _EDGE)]
        rows: list[int] = []
        for far_left, left, word, right, far_right in zip(
            padded, padded[1:], padded[2:], padded[3:], padded[4:], strict=False
        ):
            rows += word.as_itself
            rows += far_left.as_second_last
            rows += left.as_last
            rows += right.as_next
            rows += far_right.as_second_next
            rows += (
                row_of(f"a {left.form} {word.form}"),
                row_of(f"b {word.form} {right.form}"),
                row_of(f"c {left.form} {word.readings}"),
                row_of(f"d {word.readings} {right.form}"),
                row_of(f"e {left.kind} {word.readings}"),
                row_of(f"f {word.readings} {right.kind}"),
                row_of(f"g {left.kind} {word.kind} {right.kind}"),
                row_of(f"h {word.kind} {right.kind} {far_right.kind}"),
                row_of(f"i {far_left.kind} {left.kind} {word.kind}"),
                row_of(f"j {word.form} {right.kind}"),
                row_of(f"k {left.kind} {word.form}"),
            )
        return np.array(rows, np.int32).reshape(len(words), -1)

    def _describe(self, word: str) -> _Word:
        form, shape = _normal_form(word), _shape(word)
        usual = possible = ""
        if self._dictionary is not None:
            tags = self._dictionary.usual_tags
            usual = tags.get(word.lower()) or tags.get(word) or tags.get(word.capitalize(), "")
            possible = self._dictionary.readings(word.lower())
        look = f"{shape[:2]}{form[-2:]}" if word.islower() or not word.isascii() else shape
        kind = usual or possible or look
        readings = f"{usual}/{possible}" if usual or possible else look
        own = [
            own_word_feature(word),
            f"W {word if word != form else shape}",
            f"shape {shape}",
            f"length {min(len(word), 8)} {shape}",
            f"usual {usual} {shape}",
            f"possible {possible} {form[-2:] if possible else shape}",
            f"readings {readings}",
            *(f"s{size} {form[-size:]}" for size in range(1, 6)),
            *(f"p{size} {form[:size]}" for size in range(1, 5)),
        ]
        near = [f"w {form}", f"s {form[-3:]}", f"shape {shape}", f"readings {readings}"]
        far = [f"w {form}", f"kind {kind}"]
        views = ("", own), ("-2", far), ("-1", near), ("+1", near), ("+2", far)
        rows = [[self._row_of(place + name) for name in names] for place, names in views]
        return _Word(form, kind, readings, *rows)


def _normal_form(word: str) -> str:
    return _DIGIT.sub("0", word.lower())


def _shape(word: str) -> str:
    """Letters and digits by their kind, with long runs cut to two.

    >>> _shape("Lasix"), _shape("HbA1c"), _shape("0.125")
    ('Xxx', 'XxX0x', '0.00')
    """
    kinds = (
        "X"
        if c.isupper()
        else "x"
        if c.islower()
        else "0"
        if c.isdigit()
        else "c"
        if c.isalpha()
        else c
        for c in word
    )
    return _REPEATS.sub(r"\1\1", "".join(kinds))[:8]
