"""A linear-chain CRF whose weights are plain arrays, so that a traded model is only ever data."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.model import BracketlabError, Progress, no_progress
from bracketlab.core.tagging.chain import Scores, best_path, tag_probabilities
from bracketlab.core.tagging.dictionary import english_dictionary
from bracketlab.core.tagging.features import ABSENT, Features, own_word_feature

MAX_TAGS = 1_000
_MAX_WEIGHTS = 2**29
_WEIGHT_STEP = 1 / 64
"""Weights are whole multiples of this, so a model is small and loads exactly as it was trained."""
_SMALLEST_WEIGHT = 0.04
_LARGEST_WEIGHT = 100
_RULED_OUT = -1e4


@dataclass(frozen=True, eq=False, repr=False)
class Tagger:
    tags: tuple[str, ...]
    word_counts: Mapping[str, int]
    """How often training saw each word, as it was spelt."""
    feature_names: Sequence[str]
    weights: Scores
    """Features by tags. Row 0 is for absent features, and is all zeros."""
    transitions: Scores
    uses_dictionary: bool
    lenders: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @classmethod
    def train(
        cls,
        sentences: Iterable[tuple[Sequence[str], Sequence[str]]],
        progress: Progress = no_progress,
        use_dictionary: bool = True,
    ) -> Tagger:
        """Learn from (words, tags). The dictionary is English; other languages gain nothing."""
        from bracketlab.core.tagging.learning import fit

        progress("Training the tagger", 0)
        examples = [(words, tags) for words, tags in sentences if words and all(tags)]
        tag_set = sorted({tag for _, tags in examples for tag in tags})
        if not 0 < len(tag_set) <= MAX_TAGS:
            raise BracketlabError(
                f"A tagger needs sentences tagged with 1 to {MAX_TAGS:,} different tags, "
                f"and these have {len(tag_set):,}."
            )
        names, rows = _training_rows([words for words, _ in examples], use_dictionary)
        number = {tag: position for position, tag in enumerate(tag_set)}
        gold = [number[tag] for words, tags in examples for _, tag in zip(words, tags, strict=True)]
        bounds = np.cumsum([0, *(len(words) for words, _ in examples)])
        shape = len(names), len(tag_set)
        weights, transitions = fit(rows, np.array(gold, np.int32), bounds, shape, progress)
        weights[np.abs(weights) < _SMALLEST_WEIGHT] = 0
        used = [ABSENT, *np.flatnonzero(weights.any(axis=1))]
        return cls(
            tuple(tag_set),
            Counter(word for words, _ in examples for word in words),
            [names[row] for row in used],
            (np.round(weights[used] / _WEIGHT_STEP) * _WEIGHT_STEP).astype(np.float32),
            transitions,
            use_dictionary,
        )

    def tag(self, words: Sequence[str], given: Sequence[str | None] | None = None) -> list[str]:
        """The likeliest tags. Given ones ("" or None for none) are kept, and guide the rest."""
        if not words:
            return []
        if given is not None and all(given):
            return [tag or "" for tag in given]
        found = [self.tags[tag] for tag in best_path(self._scores(words, given), self.transitions)]
        return found if given is None else [a or b for a, b in zip(given, found, strict=True)]

    def marginals(
        self, words: Sequence[str], given: Sequence[str | None] | None = None
    ) -> NDArray[np.float64]:
        """The probability of each of `tags` (columns) for each word (rows)."""
        if not words:
            return np.zeros((0, len(self.tags)))
        return tag_probabilities(self._scores(words, given), self.transitions)

    def with_lenders(self, lenders: Mapping[str, Sequence[str]]) -> Tagger:
        """A tagger in which each of these words takes the mean own-word weights of its lenders."""
        return replace(self, lenders={word: tuple(near) for word, near in lenders.items() if near})

    def to_model(self) -> ModelFile:
        model = ModelFile("tagger")
        model.put_json("settings", {"tags": self.tags, "dictionary": self.uses_dictionary})
        model.put_json("words", self.word_counts)
        model.put_json("lenders", self.lenders)
        model.put_json("features", self.feature_names)
        rows, columns = np.nonzero(self.weights)
        model.put_array("sizes", np.count_nonzero(self.weights, axis=1).astype(np.uint16))
        model.put_array("columns", columns.astype(np.uint16))
        model.put_array("weights", (self.weights[rows, columns] / _WEIGHT_STEP).astype(np.int16))
        model.put_array("transitions", self.transitions)
        return model

    @classmethod
    def from_model(cls, model: ModelFile) -> Tagger:
        with model.reading("tagger"):
            settings = model.json("settings")
            tags, names = _strings(settings["tags"]), _strings(model.json("features"))
            if not (0 < len(tags) <= MAX_TAGS and 0 < len(tags) * len(names) <= _MAX_WEIGHTS):
                raise ValueError("impossible number of tags or features")
            weights = np.zeros((len(names), len(tags)), np.float32)
            sizes = model.array("sizes").astype(np.uint16, casting="equiv")
            columns = model.array("columns").astype(np.uint16, casting="equiv")
            values = model.array("weights").astype(np.int16, casting="equiv")
            if sizes.shape != (len(names),) or not (sizes.sum(),) == columns.shape == values.shape:
                raise ValueError("weights do not fit the features")
            weights[np.repeat(np.arange(len(names)), sizes), columns] = values * _WEIGHT_STEP
            transitions = model.array("transitions").astype(np.float32, casting="equiv")
            in_range = (np.abs(transitions) <= _LARGEST_WEIGHT).all()
            if transitions.shape != (len(tags), len(tags)) or not in_range:
                raise ValueError("impossible transitions")
            counts = model.json("words")
            if not all(isinstance(times, int) for times in counts.values()):
                raise ValueError("word counts are not numbers")
            lenders = {word: _strings(near) for word, near in model.json("lenders").items()}
            uses_dictionary = bool(settings["dictionary"])
        return cls(tags, counts, names, weights, transitions, uses_dictionary).with_lenders(lenders)

    def _scores(self, words: Sequence[str], given: Sequence[str | None] | None) -> Scores:
        rows = self._features.rows(words)
        scores: Scores = self.weights.take(rows.T, axis=0).sum(axis=0)
        if self.lenders:
            for position, word in enumerate(words):
                if near := self.lenders.get(word):
                    lent = [self._rows[own_word_feature(lender)] for lender in near]
                    scores[position] += self.weights[lent].mean(axis=0)
        for position, tag in enumerate(given or ()):
            if tag and tag in self.tags:
                scores[position] = _RULED_OUT
                scores[position, self.tags.index(tag)] = 0
        return scores

    @cached_property
    def _rows(self) -> _Rows:
        return _Rows(zip(self.feature_names, count()))

    @cached_property
    def _features(self) -> Features:
        dictionary = english_dictionary() if self.uses_dictionary else None
        return Features(self._rows.__getitem__, dictionary)


class _Rows(dict[str, int]):
    def __missing__(self, name: str) -> int:
        return ABSENT


def _training_rows(
    sentences: list[Sequence[str]], use_dictionary: bool
) -> tuple[list[str], NDArray[np.int32]]:
    """Name the features, and give each word's. Those seen once are left out, but for words."""
    numbers: defaultdict[str, int] = defaultdict(count(1).__next__, {"": ABSENT})
    features = Features(numbers.__getitem__, english_dictionary() if use_dictionary else None)
    rows = np.concatenate([features.rows(words) for words in sentences])
    wanted = np.bincount(rows.ravel(), minlength=len(numbers)) > 1
    wanted[rows[:, 0]] = wanted[ABSENT] = True
    renumbered = np.where(wanted, np.cumsum(wanted) - 1, ABSENT).astype(np.int32)
    return [name for name, keep in zip(numbers, wanted, strict=True) if keep], renumbered[rows]


def _strings(value: object) -> tuple[str, ...]:
    if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
        raise TypeError("expected a list of strings")
    return tuple(value)
