"""Sorts wrong brackets by the kind of mistake, from the gold tags and the two trees' shapes.

A wrong bracket is set beside its nearest counterpart in the other tree. The words by which the
two differ were attached in the wrong place, and what those words are names the mistake. Labels
are not needed, so induced trees are sorted like any others.
"""

from collections.abc import Iterator
from enum import StrEnum
from functools import cache
from itertools import compress
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from bracketlab.core.scoring.matching import Judgement, Side, Verdict
from bracketlab.core.scoring.tag_letters import BOUNDARY, TagLetters
from bracketlab.core.scoring.tree_arrays import Flags, Ints
from bracketlab.core.scoring.wrong_brackets import WrongBrackets, counterparts, pairs_by_sentence


class Kind(StrEnum):
    PREPOSITION = "Prepositional attachment"
    COORDINATION = "Coordination"
    INSIDE_NOUN_PHRASE = "Inside the noun phrase"
    NOUN_PHRASE_EDGE = "Noun phrase cut or ungrouped"
    SUBJECT_WITH_VERB = "Subject joined to verb"
    VERB_PHRASE = "Verb and what it takes"
    CLAUSE = "Clause attachment"
    MODIFIER = "Adverb or adjective attachment"
    PARENTHESIS = "Parenthesis or apposition"
    SINGLE_CHILD = "Bracket around a single item"
    LABEL = "Right words, wrong label"
    OTHER = "Other"


class Mistake(NamedTuple):
    """One wrong bracket. A wrong label is one mistake, and is listed on the test's side."""

    sentence: int
    start: int
    """Tokens of the sentence, without any punctuation at the bracket's edges."""
    end: int
    label: str
    verdict: Verdict
    kind: Kind
    pattern: str
    """The gold tags under the bracket, the middle of a long one left out; or the two labels."""


_KINDS = list(Kind)
_CODES = {kind: code for code, kind in enumerate(_KINDS)}
_UNDECIDED, _AFTER_COMMA = -1, -2
_MARKS = "[,)x]*+"
_OPENINGS = {
    r"(?<=c)": _CODES[Kind.COORDINATION],
    r"(?<=\()": _CODES[Kind.PARENTHESIS],
    rf"(?<=[fbg]){_MARKS}g": _CODES[Kind.VERB_PHRASE],
    rf"{_MARKS}c": _CODES[Kind.COORDINATION],
    rf"{_MARKS}\(": _CODES[Kind.PARENTHESIS],
    rf"{_MARKS}r?(?:w|pw|tr?b)": _CODES[Kind.CLAUSE],
    rf"{_MARKS}r?[pt]": _CODES[Kind.PREPOSITION],
    rf"{_MARKS}r*[fb]": _CODES[Kind.VERB_PHRASE],
    rf"{_MARKS}r*g": _CODES[Kind.CLAUSE],
    rf"{_MARKS}(?:r+$|r*j(?:$|[pt]))": _CODES[Kind.MODIFIER],
    r"(?<=,)|,": _AFTER_COMMA,
}
"""How misplaced words begin, in the letters of `tag_letters`. The first that fits names them."""
_LONGEST_PATTERN = 4


def mistakes(
    judgement: Judgement, letters: TagLetters | None = None, first_sentence: int = 0
) -> list[Mistake]:
    """By sentence, gold's before the test's. Judgements of one gold can share its `letters`."""
    letters = letters or TagLetters(judgement.gold.arrays)
    places = letters.place_of_word[judgement.gold.words]
    gold, test = WrongBrackets(judgement.gold, places), WrongBrackets(judgement.test, places)
    sorter = _Sorter(letters, gold, test)
    found: list[Mistake] = []
    for own, other in (gold, test), (test, gold):
        origins = letters.boundaries[own.sentences] + 1
        kinds, patterns = sorter.kinds(own, other), _tag_patterns(judgement.gold, own)
        for at, right in _relabelled(own, gold) if own is test else ():
            names = (judgement.labels[code] or "no label" for code in (right, own.labels[at]))
            patterns[at] = " as ".join(names)
        rows = zip(
            (own.sentences + first_sentence).tolist(),
            (own.starts - origins).tolist(),
            (own.ends - origins).tolist(),
            map(judgement.labels.__getitem__, own.labels.tolist()),
            map(list(Verdict).__getitem__, own.verdicts.tolist()),
            map(_KINDS.__getitem__, kinds.tolist()),
            patterns,
            strict=True,
        )
        is_listed = (own.verdicts != Verdict.RELABELLED) | (own is test)
        found += map(Mistake._make, compress(rows, is_listed.tolist()))
    return sorted(found, key=attrgetter("sentence"))


def _relabelled(test: WrongBrackets, gold: WrongBrackets) -> Iterator[tuple[int, int]]:
    """The place of each bracket with a wrong label, and gold's label."""

    def spans(side: WrongBrackets) -> list[tuple[int, tuple[int, int]]]:
        places = np.flatnonzero(side.verdicts == Verdict.RELABELLED)
        edges = zip(side.starts[places].tolist(), side.ends[places].tolist(), strict=True)
        return list(zip(places.tolist(), edges, strict=True))

    labels = gold.labels.tolist()
    outermost = {span: labels[at] for at, span in reversed(spans(gold))}
    return ((at, outermost[span]) for at, span in spans(test))


def _tag_patterns(gold: Side, wrong: WrongBrackets) -> list[str]:
    names = [*(name or "?" for name in gold.arrays.names), "…"]
    firsts, widths = wrong.starts - wrong.sentences - 1, wrong.ends - wrong.starts
    steps = np.arange(_LONGEST_PATTERN)
    words = firsts[:, None] + np.minimum(steps, widths[:, None] - 1)
    words[:, -1] = firsts + widths - 1
    tags = gold.arrays.tags[words]
    tags[widths > _LONGEST_PATTERN, -2] = len(names) - 1

    @cache
    def spelt(width: int, *codes: int) -> str:
        return " ".join([names[code] for code in codes[:width]])

    return list(map(spelt, np.minimum(widths, _LONGEST_PATTERN).tolist(), *tags.T.tolist()))


class _Sorter:
    """The rules, each for all wrong brackets at once. The first that fits a bracket decides."""

    def __init__(self, letters: TagLetters, gold: WrongBrackets, test: WrongBrackets) -> None:
        self._letters = letters
        # Gold's verb phrases whose verb the test groups with what precedes, not what follows.
        phrases = np.flatnonzero(
            (gold.verdicts == Verdict.MISSING)
            & letters.among("f", gold.starts)
            & ~letters.among(f"c{BOUNDARY}", gold.starts - 1)
        )
        ours, theirs = pairs_by_sentence(gold.sentences[phrases], test.sentences)
        ours = phrases[ours]
        is_stolen = self._joins_subject(test, theirs, gold.starts[ours], gold.ends[ours])
        stolen = ours[is_stolen & (test.verdicts[theirs] == Verdict.CROSSING)]
        self._stolen_verbs = gold.sentences[stolen], gold.starts[stolen], gold.ends[stolen]

    def kinds(self, own: WrongBrackets, other: WrongBrackets) -> Ints:
        """As places in `Kind`."""
        letters, starts, ends = self._letters, own.starts, own.ends
        kinds = np.full(len(starts), _UNDECIDED)

        def decide(kind: Kind, fits: Flags) -> None:
            kinds[(kinds == _UNDECIDED) & fits] = _CODES[kind]

        def decide_by_words(places: Ints, edges: Ints, but: Kind | None = None) -> None:
            """By the words between each bracket's end and the other edge given."""
            is_open = kinds[places] == _UNDECIDED
            places, edges = places[is_open], edges[is_open]
            span = np.minimum(ends[places], edges), np.maximum(ends[places], edges)
            found = self._kinds_of_words(*span, own.sentences[places])
            kinds[places] = np.where(found == _CODES[but], _UNDECIDED, found) if but else found

        cutting, sharing_start = counterparts(own, other)
        decide(Kind.LABEL, own.verdicts == Verdict.RELABELLED)
        decide(Kind.SINGLE_CHILD, other.has(starts, ends))
        decide(Kind.SUBJECT_WITH_VERB, self._about_stolen_verbs(own))
        inside, at_edge = self._about_noun_phrases(own, cutting[0])
        decide(Kind.INSIDE_NOUN_PHRASE, inside)
        decide(Kind.NOUN_PHRASE_EDGE, at_edge)
        for places, theirs in cutting, sharing_start:
            decide_by_words(places, other.ends[theirs])
        wide = np.flatnonzero(ends - starts > 1)
        decide_by_words(wide, own.last_parts()[wide])
        # A head that one tree brackets apart from what follows it, and the other does not.
        stops = letters.boundaries[own.sentences + 1]
        followed = np.flatnonzero(ends < stops)
        decide_by_words(followed, stops[followed], but=Kind.VERB_PHRASE)
        decide(Kind.COORDINATION, letters.count("c", starts - 1, ends) > 0)
        decide(Kind.SINGLE_CHILD, ends - starts == 1)
        decide(Kind.VERB_PHRASE, letters.among("fbg", starts))
        return np.where(kinds == _UNDECIDED, _CODES[Kind.OTHER], kinds)

    def _joins_subject(
        self, side: WrongBrackets, places: Ints, verbs: Ints, phrase_ends: Ints
    ) -> Flags:
        starts, ends = side.starts[places], side.ends[places]
        ends_in_phrase = (starts < verbs) & (verbs < ends) & (ends < phrase_ends)
        joins: Flags = ends_in_phrase & (self._letters.count("fbgr", verbs, ends) == ends - verbs)
        return joins

    def _about_stolen_verbs(self, own: WrongBrackets) -> Flags:
        sentences, verbs, phrase_ends = self._stolen_verbs
        ours, theirs = pairs_by_sentence(own.sentences, sentences)
        verbs, phrase_ends = verbs[theirs], phrase_ends[theirs]
        is_phrase = (own.starts[ours] == verbs) & (own.ends[ours] == phrase_ends)
        fitting = ours[is_phrase | self._joins_subject(own, ours, verbs, phrase_ends)]
        return np.bincount(fitting, minlength=len(own.starts)) > 0

    def _about_noun_phrases(self, own: WrongBrackets, crossed: Ints) -> tuple[Flags, Flags]:
        """Which lie inside a simple noun phrase; and which cut one, or are one that is cut."""
        letters, starts, ends = self._letters, own.starts, own.ends
        first_starts, first_ends = letters.noun_phrase_at(starts)
        _, last_ends = letters.noun_phrase_at(ends - 1)
        is_phrase = (first_starts == starts) & (first_ends == ends)
        is_crossed = np.bincount(crossed, minlength=len(starts)) > 0
        cuts_one = ((first_ends > 0) & (first_starts < starts)) | (last_ends > ends)
        at_edge = np.where(is_phrase, is_crossed, cuts_one & (own.verdicts == Verdict.CROSSING))
        is_coordinated = letters.count("c", starts - 1, ends + 1) > 0
        return (ends <= first_ends) & ~is_phrase, at_edge & ~is_coordinated

    def _kinds_of_words(self, starts: Ints, ends: Ints, sentences: Ints) -> Ints:
        letters = self._letters
        codes = np.array([*_OPENINGS.values(), _UNDECIDED])
        kinds = codes[letters.first_match(list(_OPENINGS), starts, ends)]
        is_list = letters.count("c", starts, letters.boundaries[sentences + 1]) > 0
        after_comma = np.where(is_list, _CODES[Kind.COORDINATION], _CODES[Kind.PARENTHESIS])
        return np.where(kinds == _AFTER_COMMA, after_comma, kinds)
