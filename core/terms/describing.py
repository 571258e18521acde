"""What the built-in network sees of a three-way choice: its words, their pairs, and hashed cues."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from functools import lru_cache, reduce
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.learning.arrays import Floats
from bracketlab.core.terms.features import word_form
from bracketlab.core.terms.knowledge import Knowledge
from bracketlab.core.terms.structure import Triple, triples
from bracketlab.core.terms.tally import PairUse, Tally, WordUse
from bracketlab.core.terms.word_lists import classes, classes_of
from bracketlab.core.terms.words import Words, stem

CUE_SLOTS = 2**18

Pair: TypeAlias = tuple[str, str]
_NO_PAIR: Pair = "", ""


class Question(NamedTuple):
    """All that is asked about one choice. It is the same whatever the evidence."""

    words: Words
    pairs: tuple[Pair, ...]
    place: tuple[bool, ...]
    cues: list[int]


def questions(run: Words) -> list[Question]:
    """One for each of the run's `triples`."""
    stems = [stem(word) for word in run]
    return [_question(stems, heads) for heads in triples(len(run))]


def _question(stems: Sequence[str], heads: Triple) -> Question:
    a, b, c = heads
    x, y, z = stems[a], stems[b], stems[c]
    # A group is named by its last word; the word at its near edge tells of it too.
    edges = ((stems[i], stems[i + 1]) if j - i > 1 else _NO_PAIR for i, j in ((a, b), (b, c)))
    place = b - a > 1, c - b > 1, a > 0, c < len(stems) - 1, True
    return Question((x, y, z), ((x, y), (y, z), (x, z), *edges), place, _cues(stems, heads))


def _cues(stems: Sequence[str], heads: Triple) -> list[int]:
    """The words, their pairs, endings and kinds, each hashed to the slot of its weight."""
    a, b, c = heads
    x, y, z = stems[a], stems[b], stems[c]
    kinds = [*map(_kind, stems), ""]
    kx, ky, kz = kinds[a], kinds[b], kinds[c]
    found = (
        *(x, y, z, f"{x} {y}", f"{y} {z}", f"{x} {z}", x[-3:], y[-3:], z[-3:], y[-2:], z[-5:]),
        *(f"{x} {y[-2:]}", f"{x[-2:]} {y}", f"{x[-2:]} {y[-2:]}", f"{y} {z[-3:]}"),
        *(f"{kx} {ky}", f"{ky} {kz}", f"{kx} {ky} {kz}", f"{x} {ky}", f"{kx} {y}", f"{y} {kz}"),
        *(f"{ky} {z}", f"{x} {ky} {kz}", f"{kinds[a - 1]} {kx} {ky}", f"{ky} {kz} {kinds[c + 1]}"),
        " ".join(kinds[a : b + 1]),
    )
    return [
        zlib.crc32(f"{number} {cue}".encode(errors="replace")) % CUE_SLOTS
        for number, cue in enumerate(found)
    ]


def _kind(word: str) -> str:
    """Its first class, or failing that its ending."""
    return next(iter(classes_of(word)), word[-2:])


class Describer:
    """Answers questions with numbers.

    Of a user's count and that of the built-in notes, it takes the greater. So a corpus has a say
    only where it knows more, and notes that are built in already are not counted twice. How much
    more it knows is an input too: that tells the corpus's own usage from the built-in notes'.
    """

    def __init__(self, knowledge: Knowledge, own: Tally | None = None) -> None:
        self._knowledge = knowledge
        self._texts = (knowledge.notes, own) if own else (knowledge.notes,)
        self._uses = lru_cache(2**15)(self._word_uses)
        self.word = lru_cache(2**15)(self._word_inputs)
        self.pair = lru_cache(2**16)(self._pair_inputs)

    def inputs(self, asked: Sequence[Question]) -> tuple[Floats, Floats]:
        """A row a question: what the three words are like, and how their pairs are used."""
        of_words = [np.concatenate([*map(self.word, q.words), q.place]) for q in asked]
        of_pairs = [np.concatenate([*map(self.pair, q.pairs)]) for q in asked]
        return np.array(of_words), np.array(of_pairs)

    def _word_uses(self, word: str) -> NDArray[np.int32]:
        known = self._knowledge
        in_text = reduce(np.maximum, [tally.of_word(word) for tally in self._texts])
        return np.array([in_text, known.diseases.of_word(word), known.anatomy.of_word(word)])

    def _word_inputs(self, word: str) -> Floats:
        known, uses = self._knowledge, self._uses(word)
        totals = uses[:, :1]
        shares = np.sqrt(uses[:, 1:] / (totals + 1))
        form = [*word_form(word), "-" in word, known.is_adjective(word), word == "left"]
        meaning = [name in classes_of(word) for name in classes()]
        added = np.log1p(totals[0]) - np.log1p(known.notes.of_word(word)[WordUse.ANYWHERE])
        counted = added / 2, np.log1p(totals).ravel() / 4, shares.ravel() * 2
        return np.concatenate([*counted, form, meaning, known.vector(word) * 3], dtype=np.float32)

    def _pair_inputs(self, pair: Pair) -> Floats:
        known = self._knowledge
        text = reduce(np.maximum, [tally.of_pair(*pair) for tally in self._texts])
        diseases, anatomy = known.diseases.of_pair(*pair), known.anatomy.of_pair(*pair)
        names = diseases + anatomy
        together = text[PairUse.ANYWHERE] + names[PairUse.ANYWHERE]
        totals = [self._uses(word)[:, WordUse.ANYWHERE].sum() for word in pair]
        loyalties = [np.sqrt(together / (total + 2)) * 2 for total in totals]
        shares = np.sqrt((text + names)[PairUse.OPENS : PairUse.HYPHENATED] / (together + 1))
        is_name = diseases[PairUse.ALONE] > 0, anatomy[PairUse.ALONE] > 0
        added = np.log1p(text) - np.log1p(known.notes.of_pair(*pair))
        parts = added / 2, np.log1p(text) / 2, np.log1p(names) / 2, loyalties, shares, is_name
        return np.concatenate(parts, dtype=np.float32)
