"""Runs of tokens that act as one word, and parentheses. All are stand-off: no token changes."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path

from bracketlab.core.model import Mark, Sentence, crosses
from bracketlab.core.model.folders import home_folder
from bracketlab.core.prepare.patterns import Patterns
from bracketlab.core.prepare.rule_files import entries

_CLOSER_OF = {"(": ")", "[": "]", "{": "}", "（": "）", "【": "】"}


class Units:
    def __init__(self, user_folder: Path) -> None:
        self._patterns = Patterns(user_folder)
        self._multiwords: dict[str, list[list[str]]] = defaultdict(list)
        for phrase in _multiword_tags(user_folder):
            self._multiwords[phrase[0]].append(list(phrase))

    def numbers(self, sentence: Sentence) -> Sentence:
        return self._matched(sentence, ["number"])

    def formulae(self, sentence: Sentence) -> Sentence:
        return self._matched(sentence, ["dose", "formula"])

    def multiwords(self, sentence: Sentence) -> Sentence:
        words = [token.text.lower() for token in sentence.tokens]
        found = [
            Mark(start, start + len(phrase), "multiword")
            for start, word in enumerate(words)
            for phrase in self._multiwords.get(word, ())
            if words[start : start + len(phrase)] == phrase
        ]
        return _with_longest(sentence, found)

    def _matched(self, sentence: Sentence, kinds: list[str]) -> Sentence:
        words = sentence.words
        found = [Mark(*span, kind) for kind in kinds for span in self._patterns.spans(kind, words)]
        return _with_longest(sentence, found)


def parentheses(sentence: Sentence) -> Sentence:
    """Mark each closed pair, brackets included, unless it cuts through a unit."""
    open_pairs: list[tuple[int, str]] = []
    found = []
    for position, token in enumerate(sentence.tokens):
        if token.text in _CLOSER_OF:
            open_pairs.append((position, _CLOSER_OF[token.text]))
        elif open_pairs and token.text == open_pairs[-1][1]:
            span = open_pairs.pop()[0], position + 1
            if not any(crosses(span, unit.span) for unit in sentence.units):
                found.append(Mark(*span, "parenthesis"))
    return _with_units(sentence, {*sentence.units, *found}) if found else sentence


def unit_tag(sentence: Sentence, unit: Mark) -> str:
    """The tag of a unit as a whole: CD for a number, a multi-word's own, and otherwise NN."""
    if unit.kind == "multiword":
        phrase = tuple(word.lower() for word in sentence.words[unit.start : unit.end])
        return _multiword_tags(home_folder() / "prepare").get(phrase, "NN")
    return "CD" if unit.kind == "number" else "NN"


@cache
def _multiword_tags(user_folder: Path) -> dict[tuple[str, ...], str]:
    return {
        tuple(phrase.split("_")): entry.name
        for entry in entries("multiwords.txt", user_folder)
        for phrase in entry.value.lower().split()
    }


def _with_longest(sentence: Sentence, found: list[Mark]) -> Sentence:
    """Of units that overlap the longest stays, so a dose takes in its spelled-out number."""
    if not found:
        return sentence
    taken: set[int] = set()
    kept = []
    for unit in sorted([*sentence.units, *found], key=lambda unit: unit.start - unit.end):
        if taken.isdisjoint(range(unit.start, unit.end)):
            taken.update(range(unit.start, unit.end))
            kept.append(unit)
    return _with_units(sentence, kept)


def _with_units(sentence: Sentence, units: Iterable[Mark]) -> Sentence:
    ordered = sorted(units, key=lambda unit: (unit.start, -unit.end, unit.kind))
    return replace(sentence, units=tuple(ordered))
