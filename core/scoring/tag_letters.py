"""Gold's tags as one string, a letter a tag, so that phrases are regular expressions."""

import re
from collections.abc import Sequence
from itertools import chain, repeat

import numpy as np

from bracketlab.core.model.tags import (
    ADJECTIVE_TAGS,
    ADVERB_TAGS,
    FINITE_VERB_TAGS,
    NOUN_TAGS,
    PARTICIPLE_TAGS,
    listed,
)
from bracketlab.core.scoring.tree_arrays import Flags, Ints, TreeArrays, running_total

LETTERS = {
    tag: letter
    for letter, tags in {
        "d": "DT PDT PRP$ POS",
        "j": f"{listed(ADJECTIVE_TAGS)} AFX",
        "n": f"{listed(NOUN_TAGS)} FW NR NT",
        "q": "CD SYM $ #",
        "o": "PRP EX PN",
        "f": f"{listed(FINITE_VERB_TAGS)} MD VV VC VE",
        "g": listed(PARTICIPLE_TAGS),
        "b": "VB",
        "r": f"{listed(ADVERB_TAGS)} RP AD",
        "p": "IN P",
        "t": "TO",
        "w": "WDT WP WP$ WRB",
        "c": "CC",
        "(": "-LRB- (",
        ")": "-RRB- )",
        "-": "HYPH",
        ",": ", :",
    }.items()
    for tag in tags.split()
}
SUBORDINATORS = frozenset("that because although though whether if while whereas unless".split())  # noqa: SIM905
SIMPLE_NOUN_PHRASE = re.compile(r"(?:d+[gr]*|g(?<![fbrgn]g))?(?:[jnq]|-g?|(?<=[jq])g)*[nq]")
BOUNDARY = "|"


class TagLetters:
    """A BOUNDARY stands before each sentence and after the last. Places are those of `text`."""

    def __init__(self, arrays: TreeArrays) -> None:
        self.place_of_word = np.arange(len(arrays.tags)) + arrays.sentence_of_word + 1
        self.boundaries = arrays.offsets + np.arange(len(arrays.offsets))
        letters = np.array([ord(LETTERS.get(name, "x")) for name in arrays.names])[arrays.tags]
        words = list(chain.from_iterable(arrays.words))
        prepositions = np.flatnonzero(arrays.tagged_as({"IN"})).tolist()
        letters[[at for at in prepositions if words[at].lower() in SUBORDINATORS]] = ord("w")
        self._codes = np.full(self.boundaries[-1] + 1, ord(BOUNDARY), np.uint8)
        self._codes[self.place_of_word] = letters
        self.text = self._codes.tobytes().decode()
        self._totals: dict[str, Ints] = {}
        spans = chain.from_iterable(map(re.Match.span, SIMPLE_NOUN_PHRASE.finditer(self.text)))
        self._noun_phrases = np.fromiter(chain((0, 0), spans), np.int64).reshape(-1, 2)

    def among(self, letters: str, places: Ints) -> Flags:
        return self._flags(letters)[places]

    def count(self, letters: str, starts: Ints, ends: Ints) -> Ints:
        """How many of those letters each span holds."""
        if letters not in self._totals:
            self._totals[letters] = running_total(self._flags(letters))
        return self._totals[letters][ends] - self._totals[letters][starts]

    def noun_phrase_at(self, places: Ints) -> tuple[Ints, Ints]:
        """The start and end of the simple noun phrase over each place; both 0 if there is none."""
        nearest = np.searchsorted(self._noun_phrases[:, 0], places, side="right") - 1
        starts, ends = self._noun_phrases[nearest * (places < self._noun_phrases[nearest, 1])].T
        return starts, ends

    def first_match(self, patterns: Sequence[str], starts: Ints, ends: Ints) -> Ints:
        """The number of the first pattern that each span begins with, or `len(patterns)`.

        A pattern may look behind the span, and must have no capturing group.
        """
        either = re.compile("|".join(f"({pattern})" for pattern in (*patterns, "")))
        found = map(either.match, repeat(self.text), starts.tolist(), ends.tolist())
        return np.array([match and match.lastindex for match in found], np.int64) - 1

    def _flags(self, letters: str) -> Flags:
        table = np.zeros(128, bool)
        table[list(letters.encode())] = True
        return table[self._codes]
