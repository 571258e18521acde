"""All that the grammar makes of one sentence."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from bracketlab.core.grammar.composition import logical_form
from bracketlab.core.grammar.forest import Derivation, Step
from bracketlab.core.grammar.grammar import Grammar
from bracketlab.core.grammar.meaning import NoLogicalForm
from bracketlab.core.grammar.passage import Passage
from bracketlab.core.grammar.pieces import why_apart
from bracketlab.core.grammar.rules import COST_UNIT, Rule
from bracketlab.core.grammar.trees import under_one_root
from bracketlab.core.grammar.words import Input, Word
from bracketlab.core.model import NO_CONSTRAINTS, Bracket, Constraints, Parse, Sentence, Span, Tree


class RuleUse(NamedTuple):
    span: Span
    label: str
    """The bracket that it shows in the tree, if any."""
    rule: str
    place: str
    cost: float


class Reading(NamedTuple):
    """One complete parse. The lower its cost, the higher it ranks."""

    parse: Parse
    cost: float
    rules: tuple[RuleUse, ...]


class Gap(NamedTuple):
    """Two pieces that would not join, and why."""

    left: Span
    right: Span
    reason: str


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
        if len(main.asides) == 1 and all(word.is_stop for word in main.words):
            start, end = main.asides[0]  # The whole sentence is in parentheses.
            main = Passage(grammar, sentence, (start + 1, end - 1), given, constraints, budget)
        self._main = main
        self.words = main.words
        self.look_ups = main.look_ups
        self.complete = bool(main.roots)
        self.steps = main.chart.steps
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
            for position in range(found.position, found.position + len(found.words))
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

    def gaps(self) -> list[Gap]:
        """Where the best pieces meet. A final full stop is no piece."""
        main = self._main
        pieces = [] if self.complete else main.pieces
        if pieces and not pieces[-1].phrase and self.words[-1].is_stop:
            pieces = pieces[:-1]
        return [
            Gap(
                main.tokens_of(left.start, left.end),
                main.tokens_of(right.start, right.end),
                why_apart(left, right, main.chart, main.grammar.rules),
            )
            for left, right in pairwise(pieces)
        ]

    def rules_of_pieces(self) -> tuple[RuleUse, ...]:
        return () if self.complete else self._rules(self._main.best_steps())

    def _rules(self, steps: Sequence[Step]) -> tuple[RuleUse, ...]:
        return tuple(
            RuleUse(
                self._main.tokens_of(start, end),
                category.kind.label_over(end - start),
                str(rule),
                rule.statement.place,
                rule.cost / COST_UNIT,
            )
            for start, end, category, rule in steps
            if isinstance(rule, Rule)
        )

    def _reading(self, rank: int, derivation: Derivation) -> Reading:
        explanation = f"Parse {rank:,} of {self.count:,} by the hand-written grammar."
        try:
            form = logical_form(derivation.steps, self._main.grammar.meanings)
        except NoLogicalForm as fault:
            form, explanation = None, f"{explanation} It has no logical form: {fault}."
        parse = Parse(self._tree(derivation.steps), True, explanation, logical_form=form)
        return Reading(parse, derivation.cost / COST_UNIT, self._rules(derivation.steps))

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
            brackets = under_one_root(brackets, self.words, length, self.complete)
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


# These two are no methods, because `Analysis` is public and `Passage` is not.
def passage_over(
    analysis: Analysis, span: Span, constraints: Constraints = NO_CONSTRAINTS
) -> Passage:
    """The run of the parser that reads the span: the sentence's, or a parenthesis's."""
    passage = analysis._main

    def read(words: Span, kept: Constraints) -> Passage:
        given, budget = analysis._given, analysis._budget
        return Passage(passage.grammar, analysis.sentence, words, given, kept, budget)

    while aside := next((a for a in passage.asides if a[0] < span[0] and span[1] < a[1]), None):
        passage = read((aside[0] + 1, aside[1] - 1), analysis._constraints)
    return read(passage.span, constraints) if constraints else passage


def under(analysis: Analysis, constraints: Constraints) -> Analysis:
    """Of the same words with the same tags."""
    given, budget = analysis._given, analysis._budget
    return Analysis(analysis._main.grammar, analysis.sentence, constraints, given, budget)
