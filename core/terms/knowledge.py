"""What is known of medical words with no corpus: their counts, and which are alike."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.formats.model_file import ModelFile, strings
from bracketlab.core.learning.arrays import Floats
from bracketlab.core.tagging.dictionary import english_dictionary
from bracketlab.core.terms.links import is_participle
from bracketlab.core.terms.tally import PairUse, Tally, WordUse
from bracketlab.core.terms.word_lists import word_list
from bracketlab.core.terms.words import stem

_TALLIES = ("notes", "diseases", "anatomy")
_VECTOR_STEPS = 24
"""A vector's entries are stored as whole numbers, in steps of one 24th of a half's length."""
_ALIKE = 0.5
"""The cosine above which two words are of one kind, as "devices" and "grafts" are."""
_ALSO_FINDINGS = word_list("knowledge.also-findings")
"""Anatomy has these, but in a diagnosis they are what was found, not where."""
_EVERYDAY_PARTS = word_list("knowledge.everyday-parts")
_ADJECTIVE_ENDINGS = (
    *("al", "ic", "ar", "ary", "ory", "ous", "ive", "ior", "oid", "ed", "ble", "ile", "ent"),
    *("ant", "ate", "ine", "ian", "ac", "ing", "less", "like", "ly"),
)


@dataclass(frozen=True, eq=False)
class Knowledge:
    notes: Tally
    diseases: Tally
    anatomy: Tally
    vocabulary: Sequence[str]
    vectors: NDArray[np.int8]
    """A row for each word of the vocabulary: half from its neighbours, half from the encoder."""

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {word: number for number, word in enumerate(self.vocabulary)}

    def vector(self, word: str) -> Floats:
        """Each half has length 1. An unknown compound has its last part's; other words, zeros."""
        number = self._numbers.get(word, self._numbers.get(word.rpartition("-")[2]))
        row = np.zeros(self.vectors.shape[1]) if number is None else self.vectors[number]
        return (row / _VECTOR_STEPS).astype(np.float32)

    def are_alike(self, one: str, other: str) -> bool:
        """By their neighbours."""
        first, second = (np.split(self.vector(stem(word)), 2)[0] for word in (one, other))
        return bool(first @ second > _ALIKE)

    def is_body_part(self, word: str) -> bool:
        word = stem(word)
        is_listed = self.anatomy.of_word(word)[WordUse.CLOSES] > 0 or word in _EVERYDAY_PARTS
        return bool(is_listed) and word not in _ALSO_FINDINGS and not self.is_adjective(word)

    def is_adjective(self, word: str) -> bool:
        """By its use in notes and names where they have it, and else by its form."""
        word = stem(word)
        dictionary = english_dictionary()
        last = word.rpartition("-")[2]
        may_be = dictionary.usual_tags.get(last, "")[:2] == "JJ" or "j" in dictionary.readings(last)
        uses = self.notes.of_word(word) + self.diseases.of_word(word) + self.anatomy.of_word(word)
        if word in ("left", "other", "unspecified", "bilateral") or is_participle(last):
            return True
        if word.endswith(("ic", "ous", "al", "ar")) and last not in dictionary:
            return True
        as_head = uses[WordUse.CLOSES] - uses[WordUse.PREDICATE]
        is_modifier = as_head <= 2 + 0.4 * uses[WordUse.ANYWHERE]
        return bool((may_be or word.endswith(_ADJECTIVE_ENDINGS)) and is_modifier)

    def pair(self, first: str, second: str, use: PairUse = PairUse.ANYWHERE) -> int:
        tallies = self.notes, self.diseases, self.anatomy
        return sum(int(tally.of_pair(stem(first), stem(second))[use]) for tally in tallies)

    def put(self, model: ModelFile) -> None:
        for name in _TALLIES:
            getattr(self, name).put(model, name)
        model.put_json("vocabulary", self.vocabulary)
        model.put_array("vectors", self.vectors)

    @classmethod
    def read(cls, model: ModelFile) -> Knowledge:
        notes, diseases, anatomy = (Tally.read(model, name) for name in _TALLIES)
        vocabulary = strings(model.json("vocabulary"))
        return cls(notes, diseases, anatomy, vocabulary, model.array("vectors"))


def stored_vectors(vectors: NDArray[np.float64]) -> NDArray[np.int8]:
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True).clip(1e-9)
    stored: NDArray[np.int8] = np.round(vectors / lengths * _VECTOR_STEPS).astype(np.int8)
    return stored
