"""The rules of `error_kinds`, plainly: one sentence and one bracket at a time."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bracketlab.core.model import Span, crosses
from bracketlab.core.scoring.error_kinds import Kind, Mistake
from bracketlab.core.scoring.matching import Judgement, Side, Verdict
from bracketlab.core.scoring.tag_letters import LETTERS, SIMPLE_NOUN_PHRASE, SUBORDINATORS

_OPENINGS = (
    (re.compile(r"c"), Kind.COORDINATION),
    (re.compile(r"\("), Kind.PARENTHESIS),
    (re.compile(r"r?(w|pw|tr?b)"), Kind.CLAUSE),
    (re.compile(r"r?[pt]"), Kind.PREPOSITION),
    (re.compile(r"r*[fb]"), Kind.VERB_PHRASE),
    (re.compile(r"r*g"), Kind.CLAUSE),
    (re.compile(r"r+$|r*j($|[pt])"), Kind.MODIFIER),
)
_LONGEST_PATTERN = 4


def reference_mistakes(judgement: Judgement) -> list[Mistake]:
    gold, test = _by_sentence(judgement, judgement.gold), _by_sentence(judgement, judgement.test)
    arrays = judgement.gold.arrays
    tags = [arrays.names[tag] for tag in arrays.tags.tolist()]
    offsets = arrays.offsets.tolist()
    found: list[Mistake] = []
    for number in range(len(arrays)):
        if any(bracket.verdict for bracket in gold[number] + test[number]):
            own_tags = tags[offsets[number] : offsets[number + 1]]
            letters = "".join(map(_letter, arrays.words[number], own_tags))
            found += _Sentence(letters, gold[number], test[number]).mistakes(number, own_tags)
    return found


class _Bracket(NamedTuple):
    start: int
    end: int
    label: str
    verdict: int


def _by_sentence(judgement: Judgement, side: Side) -> list[list[_Bracket]]:
    """The side's brackets, over the tokens of the gold sentences."""
    words, offsets = judgement.gold.words, judgement.gold.arrays.offsets
    starts = words[side.starts] - offsets[side.sentences]
    ends = words[side.ends - 1] + 1 - offsets[side.sentences]
    labels = [judgement.labels[label] for label in side.labels.tolist()]
    brackets = list(map(_Bracket, starts.tolist(), ends.tolist(), labels, side.verdicts.tolist()))
    edges = np.searchsorted(side.sentences, np.arange(len(offsets))).tolist()
    return [brackets[first:last] for first, last in pairwise(edges)]


def _letter(word: str, tag: str) -> str:
    return "w" if tag == "IN" and word.lower() in SUBORDINATORS else LETTERS.get(tag, "x")


class _Shape:
    """One tree's brackets, by where they start and where they end."""

    def __init__(self, brackets: list[_Bracket]) -> None:
        self.brackets = brackets
        self.spans = {(bracket.start, bracket.end) for bracket in brackets}
        self._wrong = [(start, end) for start, end, _, verdict in brackets if verdict]
        self.starting: dict[int, list[_Bracket]] = {}
        self.ending: dict[int, list[_Bracket]] = {}
        for bracket in brackets:
            self.starting.setdefault(bracket.start, []).append(bracket)
            self.ending.setdefault(bracket.end, []).append(bracket)

    def cutting(self, span: Span) -> list[Span]:
        return [wrong for wrong in self._wrong if crosses(span, wrong)]


class _Sentence:
    def __init__(self, letters: str, gold: list[_Bracket], test: list[_Bracket]) -> None:
        self.letters = letters
        self.gold, self.test = _Shape(gold), _Shape(test)
        self.noun_phrase_at: dict[int, Span] = {}
        for phrase in SIMPLE_NOUN_PHRASE.finditer(letters):
            self.noun_phrase_at.update(dict.fromkeys(range(*phrase.span()), phrase.span()))
        self.stolen_verbs = self._verbs_joined_to_subjects()

    def mistakes(self, number: int, tags: list[str]) -> Iterator[Mistake]:
        for own, other in (self.gold, self.test), (self.test, self.gold):
            for bracket in own.brackets:
                start, end, label, verdict = bracket
                if verdict == Verdict.RELABELLED:
                    if own is self.test:
                        yield self._relabelling(number, bracket)
                elif verdict:
                    kind, pattern = self._kind(bracket, own, other), _pattern(tags[start:end])
                    yield Mistake(number, start, end, label, Verdict(verdict), kind, pattern)

    def _relabelling(self, number: int, bracket: _Bracket) -> Mistake:
        start, end, label, _ = bracket
        rivals = self.gold.starting[start]
        right = next(one for one in rivals if one.end == end and one.verdict == Verdict.RELABELLED)
        pattern = f"{right.label or 'no label'} as {label or 'no label'}"
        return Mistake(number, start, end, label, Verdict.RELABELLED, Kind.LABEL, pattern)

    def _verbs_joined_to_subjects(self) -> list[Span]:
        """Gold's verb phrases whose verb the test groups with what precedes, not what follows."""
        return [
            (start, end)
            for start, end, _, verdict in self.gold.brackets
            if verdict == Verdict.MISSING
            and self.letters[start] == "f"
            and self.letters[start - 1 : start] not in ("", "c")
            and any(
                rival.verdict == Verdict.CROSSING and self._joins_subject(rival, start, end)
                for rival in self.test.brackets
            )
        ]

    def _joins_subject(self, bracket: _Bracket, verb: int, phrase_end: int) -> bool:
        ends_in_phrase = bracket.start < verb < bracket.end < phrase_end
        return ends_in_phrase and not self.letters[verb : bracket.end].strip("fbgr")

    def _kind(self, bracket: _Bracket, own: _Shape, other: _Shape) -> Kind:
        start, end, _, _ = bracket
        if (start, end) in other.spans:
            return Kind.SINGLE_CHILD
        for phrase in self.stolen_verbs:
            if phrase == (start, end) or self._joins_subject(bracket, *phrase):
                return Kind.SUBJECT_WITH_VERB
        if kind := self._noun_phrase_kind(bracket, other):
            return kind
        for words in self._disputed(bracket, own, other):
            if kind := self._kind_of_words(words):
                return kind
        # A head that one tree brackets apart from what follows it, and the other does not.
        following = self._kind_of_words((end, len(self.letters))) if self.letters[end:] else None
        if following and following is not Kind.VERB_PHRASE:
            return following
        if "c" in self.letters[max(start - 1, 0) : end]:
            return Kind.COORDINATION
        if end - start == 1:
            return Kind.SINGLE_CHILD
        return Kind.VERB_PHRASE if self.letters[start] in "fbg" else Kind.OTHER

    def _noun_phrase_kind(self, bracket: _Bracket, other: _Shape) -> Kind | None:
        start, end, _, verdict = bracket
        first, last = self.noun_phrase_at.get(start), self.noun_phrase_at.get(end - 1)
        if first and first == last and first != (start, end):
            return Kind.INSIDE_NOUN_PHRASE
        if "c" in self.letters[max(start - 1, 0) : end + 1]:
            return None
        if first == (start, end):
            return Kind.NOUN_PHRASE_EDGE if other.cutting((start, end)) else None
        cuts_one = (first and first[0] < start) or (last and last[1] > end)
        return Kind.NOUN_PHRASE_EDGE if cuts_one and verdict == Verdict.CROSSING else None

    def _disputed(self, bracket: _Bracket, own: _Shape, other: _Shape) -> Iterator[Span]:
        """The words that may have been attached wrongly, likeliest first."""
        start, end, _, _ = bracket
        if cutting := other.cutting((start, end)):
            tightest = min(cutting, key=lambda span: span[1] - span[0])
            yield min(end, tightest[1]), max(end, tightest[1])
        rivals = [
            (min(end, rival.end), max(end, rival.end))
            for rival in other.starting.get(start, ())
            if rival.verdict
        ]
        if rivals:
            yield min(rivals, key=lambda words: words[1] - words[0])
        if end - start > 1:
            parts = [part.start for part in own.ending[end] if part.start > start]
            yield min(parts, default=end - 1), end

    def _kind_of_words(self, words: Span) -> Kind | None:
        start, end = words
        before = self.letters[start - 1 : start]
        letters = self.letters[start:end].lstrip(",)x")
        if before == "c":
            return Kind.COORDINATION
        if before == "(":
            return Kind.PARENTHESIS
        if before in ("f", "b", "g") and letters.startswith("g"):
            return Kind.VERB_PHRASE
        for opening, kind in _OPENINGS:
            if opening.match(letters):
                return kind
        if "," in (before, self.letters[start]):
            return Kind.COORDINATION if "c" in self.letters[start:] else Kind.PARENTHESIS
        return None


def _pattern(tags: list[str]) -> str:
    shown = tags if len(tags) <= _LONGEST_PATTERN else [*tags[:2], "…", tags[-1]]
    return " ".join([tag or "?" for tag in shown])
