"""The protocol that every engine which brackets a sentence meets, and what some can add."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, Protocol, runtime_checkable

from bracketlab.core.model.explanation import Explanation
from bracketlab.core.model.text import Sentence
from bracketlab.core.model.tree import Bracket, Span, Tree


@dataclass(frozen=True, slots=True)
class Constraints:
    """Spans that must be brackets (they never cross each other), and spans that must not."""

    required: frozenset[Span] = frozenset()
    forbidden: frozenset[Span] = frozenset()

    def __bool__(self) -> bool:
        return bool(self.required or self.forbidden)

    def allows(self, span: Span) -> bool:
        start, end = span
        latest_start, earliest_end = _limits(self.required)
        is_nested = end <= earliest_end.get(start, end) and start >= latest_start.get(end, start)
        return is_nested and span not in self.forbidden

    def imposed_on(self, tree: Tree) -> Tree:
        """Drop the brackets that are not allowed, and add the missing required ones unlabelled."""
        if not self:
            return tree
        kept = [bracket for bracket in tree.brackets if self.allows(bracket.span)]
        missing = self.required - {bracket.span for bracket in kept}
        return replace(tree, brackets=(*kept, *(Bracket(*span) for span in missing)))


NO_CONSTRAINTS = Constraints()


@lru_cache(maxsize=8)
def _limits(spans: frozenset[Span]) -> tuple[dict[int, int], dict[int, int]]:
    """For each gap inside any of the spans, the latest start and earliest end of those round it."""
    starts = {gap: start for start, end in sorted(spans) for gap in range(start + 1, end)}
    by_falling_end = sorted(spans, key=lambda span: -span[1])
    return starts, {gap: end for start, end in by_falling_end for gap in range(start + 1, end)}


def reversing(span: Span, is_bracket: bool) -> Constraints:
    """Forbid a bracket that a parser has, or require one that it lacks."""
    only = frozenset({span})
    return Constraints(forbidden=only) if is_bracket else Constraints(required=only)


@dataclass(frozen=True, slots=True)
class Parse:
    tree: Tree
    complete: bool = True
    """False where pieces were joined because no full parse exists."""
    explanation: str = ""
    """Why the tree came out so, in a sentence for the user."""
    confidence: Mapping[Span, float] = field(default_factory=dict)
    """How likely each bracket is to be right, from parsers that can tell."""
    logical_form: str | None = None


class Parser(Protocol):
    def parse(self, sentence: Sentence, constraints: Constraints = NO_CONSTRAINTS) -> Parse:
        """Always give a tree over the sentence's own words, keeping tags that are given."""
        ...


@runtime_checkable
class BatchParser(Parser, Protocol):
    def parse_all(self, sentences: Iterable[Sentence]) -> Iterator[Parse]:
        """What `parse` gives for each, in order, and sooner. Reads only a batch ahead."""
        ...


def parse_all(parser: Parser, sentences: Iterable[Sentence]) -> Iterator[Parse]:
    """In batches if the parser can, and otherwise one by one."""
    if isinstance(parser, BatchParser):
        return parser.parse_all(sentences)
    return map(parser.parse, sentences)


@runtime_checkable
class Explains(Parser, Protocol):
    def explain(self, sentence: Sentence, bracket: Bracket) -> Explanation:
        """Why `parse` brackets that span, or why not. The label may be empty."""
        ...


def explain(parser: Parser, sentence: Sentence, bracket: Bracket) -> Explanation:
    """Of a parser that cannot explain, what it says of the whole tree."""
    if isinstance(parser, Explains):
        return parser.explain(sentence, bracket)
    parse = parser.parse(sentence)
    reason = parse.explanation or "This parser follows one fixed rule, and weighs no rivals."
    return Explanation(bracket.span in parse.tree.spans, (reason,))


class Adaptable(Parser, Protocol):
    """A parser with a lexicon, in which known words can lend their parameters to unseen ones."""

    @property
    def word_counts(self) -> Mapping[str, int]:
        """How often training saw each word, as it was spelt."""
        ...

    def with_lenders(self, lenders: Mapping[str, Sequence[str]]) -> Adaptable: ...

    def tag_probabilities(self, word: str) -> dict[str, float]:
        """What the word's own parameters say of its tag, out of any context."""
        ...

    def to_model(self) -> Any:
        """Its `ModelFile`, a type that this package lies below."""
        ...
