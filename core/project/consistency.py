"""Finding the same words bracketed in different ways."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from bracketlab.core.formats.penn import to_bare
from bracketlab.core.model import Progress, Span, Tree, no_progress, tracked
from bracketlab.core.project.store import Project

_Words: TypeAlias = tuple[str, ...]
_LONGEST_PHRASE = 12


class Variant(NamedTuple):
    phrase: str
    bracketing: str
    places: tuple[tuple[int, Span], ...]
    """Sentence ids, each with where the phrase stands."""


class _Occurrence(NamedTuple):
    sentence_id: int
    span: Span
    inside: frozenset[Span]
    """Brackets of two words or more, counted from the phrase's start; itself too, if it is one."""
    neighbours: _Words


def inconsistencies(
    project: Project, layer: str, progress: Progress = no_progress
) -> list[Variant]:
    """The variants of each phrase in turn, commonest phrase first, over sentences marked done.

    A phrase counts if it is a bracket in two places with different insides; or a bracket in one
    place and not in another, between the very same neighbours. Of overlaps, one is told.
    """
    trees = {each.stored.id: each.tree for each in project.layers.done(layer)}
    lowered = {key: tuple(word.lower() for word in tree.words) for key, tree in trees.items()}
    phrases = {lowered[key][a:b] for key, tree in trees.items() for a, b in _phrases(tree)}
    occurrences: defaultdict[_Words, list[_Occurrence]] = defaultdict(list)
    for key in tracked(trees, "Comparing phrases", progress):
        for phrase, occurrence in _occurrences(key, trees[key], lowered[key], phrases):
            occurrences[phrase].append(occurrence)
    told: defaultdict[int, list[Span]] = defaultdict(list)
    found = []
    for phrase in sorted(occurrences, key=len):
        untold = [
            each
            for each in occurrences[phrase]
            if not any(each.span[0] < b and a < each.span[1] for a, b in told[each.sentence_id])
        ]
        if variants := _variants(phrase, untold):
            found.append(variants)
            for sentence_id, span in (place for each in variants for place in each.places):
                told[sentence_id].append(span)
    found.sort(key=lambda variants: -sum(len(each.places) for each in variants))
    return [variant for variants in found for variant in variants]


def _phrases(tree: Tree) -> set[Span]:
    return {(a, b) for a, b in tree.spans | {(0, len(tree))} if b - a > 1}


def _occurrences(
    sentence_id: int, tree: Tree, words: _Words, phrases: set[_Words]
) -> Iterator[tuple[_Words, _Occurrence]]:
    spans = _phrases(tree)
    short = {
        (start, end)
        for start in range(len(words))
        for end in range(start + 2, min(start + _LONGEST_PHRASE, len(words)) + 1)
    }
    for start, end in sorted(short | spans):
        if words[start:end] in phrases:
            inside = frozenset((a - start, b - start) for a, b in spans if start <= a < b <= end)
            neighbours = " ".join(words[max(0, start - 1) : start]), " ".join(words[end : end + 1])
            yield words[start:end], _Occurrence(sentence_id, (start, end), inside, neighbours)


def _variants(phrase: _Words, occurrences: list[_Occurrence]) -> list[Variant]:
    whole = 0, len(phrase)
    settings = {each.neighbours for each in occurrences if whole in each.inside}
    places: defaultdict[frozenset[Span], list[tuple[int, Span]]] = defaultdict(list)
    for each in occurrences:
        if each.neighbours in settings:
            places[each.inside].append((each.sentence_id, each.span))
    if len(places) < 2:
        return []
    variants = []
    for inside, where in sorted(places.items(), key=lambda entry: -len(entry[1])):
        text = to_bare(Tree.from_spans(phrase, inside))
        bracketing = text if whole in inside else text[1:-1]
        variants.append(Variant(" ".join(phrase), bracketing, tuple(where)))
    return variants
