"""All that the grammar makes of one sentence."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from bracketlab.core.grammar.chart import Chart
from bracketlab.core.grammar.composition import logical_form
from bracketlab.core.grammar.forest import Derivation, Forest, Step
from bracketlab.core.grammar.grammar import Grammar
from bracketlab.core.grammar.lookup import look_up
from bracketlab.core.grammar.meaning import NoLogicalForm
from bracketlab.core.grammar.pieces import Piece, best_pieces, why_apart
from bracketlab.core.grammar.trees import brackets_of, with_aside
from bracketlab.core.grammar.words import Input, Word, words_in
from bracketlab.core.model import Bracket, Constraints, Parse, Sentence, Span, Tree

_STOPS = frozenset(".!?;:")


@dataclass(frozen=True, slots=True)
class Reading:
    """One complete parse."""

    parse: Parse
    cost: float
    steps: tuple[Step, ...]


class Gap(NamedTuple):
    """Two pieces that would not join, and why."""

    left: Piece
    right: Piece
    reason: str


class Passage:
    """A chart over a sentence without its parentheses, or over the inside of one."""

    def __init__(
        self,
        grammar: Grammar,
        sentence: Sentence,
        span: Span,
        given: Input,
        constraints: Constraints,
        budget: int,
    ) -> None:
        self.grammar = grammar
        self.words, self.asides = words_in(sentence, span, given, constraints.required)
        stems = [_stem(sentence, word) for word in self.words]
        self.look_ups = list(look_up(grammar, self.words, stems, widen=given is Input.MARKUP))
        seeds = [seed for found in self.look_ups for seed in found.seeds()]
        fixed = _over_words(constraints, self.words)
        self.chart = Chart(grammar.first_state, seeds, len(self.words), fixed, budget)
        self.forest = Forest()
        whole = self.chart.over(0, len(self.words))
        self.roots = [phrase for phrase in whole if phrase.category.kind in grammar.start_kinds]

    @cached_property
    def pieces(self) -> list[Piece]:
        return best_pieces(self.chart, self.forest, self.grammar.piece_kinds, len(self.words))

    def best_steps(self) -> Sequence[Step]:
        tops = [self.roots] if self.roots else [[p.phrase] for p in self.pieces if p.phrase]
        return [step for phrases in tops for step in next(self.forest.ranked(phrases)).steps]

    def brackets(self, steps: Sequence[Step]) -> list[Bracket]:
        brackets = brackets_of(steps, self.words)
        last = max((word.end for word in self.words if word.text not in _STOPS), default=0)
        for aside in self.asides:
            brackets = with_aside(brackets, aside, ends_sentence=aside[0] >= last)
        return brackets


class Analysis:
    """The look-ups, the number of parses and each in rank order; or, failing any, the pieces."""

    def __init__(
        self,
        grammar: Grammar,
        sentence: Sentence,
        constraints: Constraints,
        given: Input,
        budget: int,
    ) -> None:
        self.sentence = sentence
        self._constraints = constraints
        self._given = given
        self._budget = budget
        main = Passage(grammar, sentence, (0, len(sentence)), given, constraints, budget)
        if len(main.asides) == 1 and all(word.text in _STOPS for word in main.words):
            start, end = main.asides[0]  # The whole sentence is in parentheses.
            main = Passage(grammar, sentence, (start + 1, end - 1), given, constraints, budget)
        self._main = main
        self.words = main.words
        self.look_ups = main.look_ups
        self.complete = bool(main.roots)
        self.out_of_budget = main.chart.cut_short

    @property
    def count(self) -> int:
        """The number of complete parses, found without listing them."""
        return sum(map(self._main.forest.count, self._main.roots))

    @property
    def unknown_words(self) -> list[Word]:
        """Words for which no look-up found anything."""
        covered = {
            position
            for found in self.look_ups
            if found.entries
            for position in range(found.position, found.position + found.length)
        }
        return [word for position, word in enumerate(self.words) if position not in covered]

    def readings(self) -> Iterator[Reading]:
        """The complete parses, best first, each built when it is asked for."""
        for rank, derivation in enumerate(self._main.forest.ranked(self._main.roots), start=1):
            yield self._reading(rank, derivation)

    def best(self) -> Parse:
        if self.complete:
            return next(self.readings()).parse
        return Parse(self._tree(self._main.best_steps()), False, self._why_incomplete())

    def pieces(self) -> list[Piece]:
        return [] if self.complete else self._main.pieces

    def gaps(self) -> list[Gap]:
        chart, rules = self._main.chart, self._main.grammar.rules
        return [Gap(a, b, why_apart(a, b, chart, rules)) for a, b in pairwise(self.pieces())]

    def _reading(self, rank: int, derivation: Derivation) -> Reading:
        explanation = f"Parse {rank:,} of {self.count:,} by the hand-written grammar."
        try:
            form = logical_form(derivation.steps, self._main.grammar.meanings)
        except NoLogicalForm as fault:
            form, explanation = None, f"{explanation} It has no logical form: {fault}."
        parse = Parse(self._tree(derivation.steps), True, explanation, logical_form=form)
        return Reading(parse, derivation.cost / 100, derivation.steps)

    def _why_incomplete(self) -> str:
        if unknown := self.unknown_words:
            cause = f"it has no entry for “{unknown[0].text}”"
        elif self.out_of_budget:
            cause = "the sentence is too long or too ambiguous for its budget"
        elif self._constraints:
            cause = "no rules join the words in a way that keeps the fixed spans"
        else:
            cause = "no rules join all the words"
        return f"The grammar gives only pieces: {cause}."

    def _tree(self, steps: Sequence[Step]) -> Tree:
        brackets = self._main.brackets(steps)
        if length := len(self.sentence):
            brackets = _under_one_root(brackets, self.words, length, self.complete)
        return self._constraints.imposed_on(self.sentence.tree(brackets + self._inside_asides))

    @cached_property
    def _inside_asides(self) -> list[Bracket]:
        """Each parenthesis is parsed on its own, with what is left of the budget."""
        brackets = []
        budget = self._budget - self._main.chart.steps
        waiting = list(self._main.asides)
        while waiting and budget > 0:
            start, end = waiting.pop(0)
            inside = Passage(
                self._main.grammar,
                self.sentence,
                (start + 1, end - 1),
                self._given,
                self._constraints,
                budget,
            )
            budget -= inside.chart.steps + len(self.sentence)
            waiting += inside.asides
            brackets += inside.brackets(inside.best_steps())
        return brackets


def _stem(sentence: Sentence, word: Word) -> str:
    return (word.end - word.start == 1 and sentence.tokens[word.start].lemma) or word.text


def _over_words(constraints: Constraints, words: Sequence[Word]) -> Constraints:
    """The same spans counted in the grammar's words; those that cut into a word are left out."""

    def counted(spans: frozenset[Span]) -> Iterator[Span]:
        for start, end in spans:
            touched = [n for n, word in enumerate(words) if word.start < end and start < word.end]
            if touched and start <= words[touched[0]].start and words[touched[-1]].end <= end:
                yield touched[0], touched[-1] + 1

    return Constraints(
        frozenset(counted(constraints.required)), frozenset(counted(constraints.forbidden))
    )


def _under_one_root(
    brackets: list[Bracket], words: Sequence[Word], length: int, complete: bool
) -> list[Bracket]:
    """As in the Penn Treebank, the top bracket takes in the full stop."""
    said = [word for word in words if word.text not in _STOPS]
    if complete and said:
        covering = [b for b in brackets if b.start <= said[0].start and b.end >= said[-1].end]
        if covering:
            top = max(covering, key=lambda bracket: bracket.end - bracket.start)
            return [Bracket(0, length, top.label), *(b for b in brackets if b is not top)]
    return [Bracket(0, length, "FRAG"), *brackets]
