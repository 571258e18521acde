"""From derivations over the grammar's words to brackets over the sentence's tokens."""

from collections.abc import Iterable, Sequence

from bracketlab.core.grammar.forest import Step
from bracketlab.core.grammar.words import Word
from bracketlab.core.model import Bracket, Span

_COMPOUND_LABELS = {"NN": "NML", "CD": "QP", "JJ": "ADJP", "DO": "NP", "FO": "NP", "DU": "NP"}
_SPINE = ("S", "VP")
_HOSTS = ("NP", "PP", "VP", "S", "SBAR")


def brackets_of(steps: Iterable[Step], words: Sequence[Word]) -> list[Bracket]:
    """The categories that show, outermost first, and the words that are several tokens."""
    shown: dict[Bracket, None] = {}
    for start, end, category, _ in steps:
        if label := category.kind.label_over(end - start):
            shown[Bracket(words[start].start, words[end - 1].end, label)] = None
    spans = {bracket.span for bracket in shown}
    for word in words:
        label = _COMPOUND_LABELS.get(word.tags[0][:2], "") if word.tags else ""
        if label and word.end - word.start > 1 and (word.start, word.end) not in spans:
            shown[Bracket(word.start, word.end, label)] = None
    return list(shown)


def with_aside(brackets: list[Bracket], aside: Span, ends_sentence: bool) -> list[Bracket]:
    """Give a parenthesis to what it follows: the main verb at the end, and else the last phrase."""
    before = sorted((b for b in brackets if b.end == aside[0]), key=lambda b: b.start)
    if ends_sentence:
        hosts = _spine(before) or before[:1]
    else:
        deepest = max((n for n, b in enumerate(before) if b.label in _HOSTS), default=-1)
        hosts = before[: deepest + 1]
    grown = [b._replace(end=aside[1]) if b in hosts else b for b in brackets]
    innermost = hosts[-1:] if hosts and hosts[-1] == before[-1] and hosts[-1].label == "NP" else []
    return [*grown, *innermost, Bracket(*aside, "PRN")]


def _spine(outermost_first: list[Bracket]) -> list[Bracket]:
    spine = []
    for bracket in outermost_first:
        if bracket.label not in _SPINE:
            break
        spine.append(bracket)
    return spine


def under_one_root(
    brackets: list[Bracket], words: Sequence[Word], length: int, complete: bool
) -> list[Bracket]:
    """As in the Penn Treebank, the top bracket takes in the full stop."""
    said = [word for word in words if not word.is_stop]
    if complete and said:
        covering = [b for b in brackets if b.start <= said[0].start and b.end >= said[-1].end]
        if covering:
            top = max(covering, key=lambda bracket: bracket.end - bracket.start)
            return [Bracket(0, length, top.label), *(b for b in brackets if b is not top)]
    return [Bracket(0, length, "FRAG"), *brackets]
