"""What the learnt mix sees of three words: their use in the corpus, their classes, themselves.

Counts enter as logarithms and smoothed shares, so that corpora of any size look alike.
Saved mixes, those of version 1.0 too, depend on every measure and cue staying as it is.
"""

import math
import zlib
from enum import IntEnum
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.tagging.dictionary import english_dictionary
from bracketlab.core.terms.counts import TermCounts
from bracketlab.core.terms.fit import trigram_fits
from bracketlab.core.terms.structure import Triple
from bracketlab.core.terms.words import Words, with_other_number

MEASURE_COUNT = 134
CUE_SLOTS = 2**20
_PROFILE_SAMPLE = 3_000
_PRIOR_WORDS = 20_000
_ADJECTIVE_ENDINGS = ("al", "ic", "ar", "ary", "ous", "ive", "ent", "ant", "ior", "oid")
_NOUN_ENDINGS = ("ion", "ment", "sis", "ity", "ance", "ence")


class _Kind(IntEnum):
    """Anything but a content word marks the edge of a noun phrase."""

    CONTENT = 0
    DETERMINER = 1
    PREPOSITION = 2
    BEFORE_ADJECTIVE = 3
    OTHER = 4


_FUNCTION_WORDS = {
    _Kind.DETERMINER: """the a an this these those each every any some no its their his her our my
        your both another all such""",
    _Kind.PREPOSITION: """of in for on to with from by at within during into between after before
        among without through over under via as than""",
    _Kind.BEFORE_ADJECTIVE: """is are was were be been being very more most less not remains
        remained appears appeared became""",
    _Kind.OTHER: """and or but nor that which who whose when where while if whether has have had
        can could may might will would should must do does did also we it they he she i there then
        however because although""",
}


class Measurer:
    def __init__(self, counts: TermCounts) -> None:
        self._counts = counts
        self._corpus = corpus = counts.corpus
        self._size = len(corpus) + _PRIOR_WORDS
        self._kinds = np.array(
            [_Kind.CONTENT if word[:1].isalnum() else _Kind.OTHER for word in corpus.words],
            dtype=np.int8,
        )
        for kind, words in _FUNCTION_WORDS.items():
            self._kinds[[corpus.numbers[w] for w in words.split() if w in corpus.numbers]] = kind
        self._profile = cache(self._word_profile)

    def measures(self, words: Words, heads: Triple) -> list[float]:
        first, middle, last = (words[at] for at in heads)
        whole = len(self._counts.occurrences(first, middle, last))
        between = self._corpus.at(self._counts.occurrences(first, None, last) + 1)
        independent, left, right, _ = trigram_fits(self._counts.table((first, middle, last)))
        return [
            *(value for word in (first, middle, last) for value in self._profile(word)),
            *self._pair_profile(first, middle, whole, (first, last)),
            *self._pair_profile(middle, last, whole, (first, last)),
            *self._pair_profile(first, last, 0, (first, last)),
            *self._signs_of_a_unit(first, middle),
            *self._signs_of_a_unit(middle, last),
            math.log1p(whole),
            self._variety(between, middle),
            math.copysign(math.log1p(abs(right - left)), right - left),
            (right - left) / (independent + 5),
            len(words) > 3,
            heads[2] - heads[0] > 2,
            1,
        ]

    def _word_profile(self, word: str) -> list[float]:
        """Whether the word behaves as a noun, or as a modifier that goes with anything."""
        positions = self._corpus.find([word])
        frequency = len(positions)
        sample = positions[:: max(1, frequency // _PROFILE_SAMPLE)]
        previous, following = self._corpus.at(sample - 1), self._corpus.at(sample + 1)
        before, after = self._kinds[previous], self._kinds[following]
        opens, closes = before != _Kind.CONTENT, after != _Kind.CONTENT
        return [
            math.log((frequency + 0.5) / self._size * 1e4) / 2,
            frequency == 0,
            _odds(opens, usual=0.5),
            _odds(closes, usual=0.5),
            _odds(opens & closes, usual=0.2),
            _odds(before == _Kind.BEFORE_ADJECTIVE, usual=0.05),
            _odds(before == _Kind.DETERMINER, usual=0.2),
            _odds(after == _Kind.PREPOSITION, usual=0.2),
            _loyalty(previous[~opens]),
            _loyalty(following[~closes]),
            *word_form(word),
        ]

    def _pair_profile(self, one: str, two: str, inside: int, ends: tuple[str, str]) -> list[float]:
        """How strongly two words attract, and how freely they live outside the term."""
        positions = self._counts.occurrences(one, two)
        outside = max(0, len(positions) - inside)
        frequencies = self._counts.frequency(one), self._counts.frequency(two)
        previous, following = self._corpus.at(positions - 1), self._corpus.at(positions + 2)
        opens = self._kinds[previous] != _Kind.CONTENT
        closes = self._kinds[following] != _Kind.CONTENT
        return [
            math.log1p(outside),
            outside == 0,
            *(math.log((len(positions) + 0.1) / (total + 2)) / 2 + 2 for total in frequencies),
            math.log((outside + 0.5) / (math.prod(frequencies) / self._size + 0.5)),
            *(math.log1p(np.count_nonzero(edge)) for edge in (opens, closes, opens & closes)),
            self._variety(previous, ends[0]),
            self._variety(following, ends[1]),
        ]

    def _signs_of_a_unit(self, one: str, two: str) -> list[float]:
        """Writers hyphenate, join and abbreviate what they feel to be one thing."""
        joined = self._counts.frequency(f"{one}-{two}") + self._counts.frequency(one + two)
        abbreviated = len(self._counts.occurrences(one, two, "(", one[0] + two[0]))
        return [math.log1p(joined), math.log1p(abbreviated)]

    def _variety(self, numbers: NDArray[np.int32], apart_from: str) -> float:
        distinct = set(numbers[self._kinds[numbers] == _Kind.CONTENT].tolist())
        own = map(self._corpus.numbers.get, with_other_number(apart_from))
        return math.log1p(len(distinct.difference(own)))


def _odds(happens: NDArray[np.bool_], usual: float) -> float:
    """The log odds against the usual ones, which two imagined occurrences pull towards."""
    times = np.count_nonzero(happens)
    odds = (times + 2 * usual) / (len(happens) - times + 2 * (1 - usual))
    return math.log(odds * (1 - usual) / usual)


def _loyalty(neighbours: NDArray[np.int32]) -> float:
    """The log probability that two occurrences have the same neighbour, against a usual tenth."""
    counts = np.unique(neighbours, return_counts=True)[1]
    pairs = len(neighbours) * (len(neighbours) - 1)
    return math.log(10 * (float(counts @ (counts - 1)) + 0.2) / (pairs + 2))


def word_form(word: str) -> list[float]:
    dictionary = english_dictionary()
    readings, tag = dictionary.readings(word), dictionary.usual_tags.get(word, "")
    return [
        *(letter in readings for letter in "nNvVjJr"),
        *(tag in tags for tags in (("NN",), ("NNS",), ("JJ",), ("JJR", "JJS"), ("RB", "RBR"))),
        *map(word.endswith, ("s", "ly", "ing", "ed")),
        *map(word.endswith, (_ADJECTIVE_ENDINGS, _NOUN_ENDINGS)),
        not readings and not tag,
        any(map(str.isdigit, word)),
        len(word) <= 3,
    ]


@lru_cache(maxsize=2**14)
def cues(words: Words, heads: Triple) -> tuple[int, ...]:
    """The words, their pairs, endings and classes, each hashed to the slot of its weight."""
    dictionary = english_dictionary()
    singular = dictionary.lemmas["noun"]
    first, middle, last = (words[at] for at in heads)
    noun, head = singular.get(middle, middle), singular.get(last, last)
    first_class, middle_class = (
        dictionary.usual_tags.get(word, "") + dictionary.readings(word) for word in (first, middle)
    )
    found = [
        *([word] for word in (first, noun, head, first[-3:], middle[-3:], head[-3:])),
        (first, noun),
        (noun, head),
        (first, head),
        (first_class, middle),
        (first, middle_class),
        (first_class, middle_class),
        (middle, head[-3:]),
    ]
    return tuple(
        zlib.crc32(f"{kind} {' '.join(cue)}".encode(errors="replace")) % CUE_SLOTS
        for kind, cue in enumerate(found)
    )
