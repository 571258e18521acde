"""A sentence as the symbols that induction sees: the four forms of the paper's Figure 1."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from bracketlab.core.induction.tag_classes import PUNCTUATION, broad_class, known_class
from bracketlab.core.model import Mark, Sentence


class Forms(NamedTuple):
    """Each form is a row of marks, whose `kind` is the symbol for those tokens."""

    words: tuple[Mark, ...]
    words_and_types: tuple[Mark, ...]
    classes: tuple[Mark, ...]
    classes_and_types: tuple[Mark, ...]


def figure_forms(sentence: Sentence) -> Forms:
    """Forms (a) to (d). As in the paper, a term is one symbol, and (c) and (d) omit punctuation."""
    words = sentence.words
    classes = classes_of(sentence)
    return Forms(
        _row(words, (), str),
        _row(words, sentence.concepts, lambda term: term.kind),
        _without_punctuation(_row(classes, sentence.concepts, lambda term: classes[term.end - 1])),
        terminals_of(sentence),
    )


def classes_of(sentence: Sentence) -> list[str]:
    return [broad_class(token.text, token.tag) for token in sentence.tokens]


def known_classes(sentence: Sentence, classes_of_tags: Mapping[str, str]) -> list[str]:
    """With no class of a tag's own making; the name of a class is a tag too."""
    tokens = sentence.tokens
    return [known_class(token.text, classes_of_tags.get(token.tag, token.tag)) for token in tokens]


def terminals_of(sentence: Sentence, semantic_types: bool = True) -> tuple[Mark, ...]:
    """Form (d); or, without semantic types, every word's own class."""
    terms = sentence.concepts if semantic_types else ()
    return _without_punctuation(_row(classes_of(sentence), terms, lambda term: term.kind))


def _row(
    symbols: Sequence[str], terms: Sequence[Mark], name: Callable[[Mark], str]
) -> tuple[Mark, ...]:
    row = [Mark(at, at + 1, symbol) for at, symbol in enumerate(symbols)]
    for term in reversed(terms):
        row[term.start : term.end] = [Mark(term.start, term.end, name(term))]
    return tuple(row)


def _without_punctuation(row: Sequence[Mark]) -> tuple[Mark, ...]:
    return tuple([mark for mark in row if mark.kind != PUNCTUATION])
