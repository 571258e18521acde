"""A parser's reading of the sentence at hand, kept while the annotator works on it."""

from collections.abc import Hashable, Iterable
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.fusion.chart import WORTH_KEEPING, Chart
from bracketlab.core.fusion.parser import FusionParser
from bracketlab.core.fusion.settings import Substitution
from bracketlab.core.fusion.span_scores import SpanScores
from bracketlab.core.model import (
    NO_CONSTRAINTS,
    Bracket,
    Constraints,
    Parse,
    Parser,
    Sentence,
    Span,
)
from bracketlab.core.model.tree import Chain, chains_of
from bracketlab.core.project.draft import Draft
from bracketlab.core.tasks.annotating.labels import without_index
from bracketlab.core.tasks.annotating.patterns import span_patterns
from bracketlab.core.tasks.annotating.suggestions import Suggestion
from bracketlab.core.tasks.annotating.teaching import Lesson, Lessons, Source

_LIKELY_MISSING, _MOST_MISSING = 0.25, 3
_TELLING_VOTE = 0.7
"""In log-odds. With that much, a bracket that the parser would not make is put down to lessons."""


@dataclass(frozen=True, eq=False)
class _Scores(SpanScores):
    """Marginals are most of an edit's cost, so the free ones and the latest others are kept."""

    kept: dict[bool, tuple[Constraints, Chart]] = field(default_factory=dict)

    def plus(self, votes: Chart) -> "_Scores":
        return replace(self, scores=self.scores + votes, kept={})

    def marginals(self, constraints: Constraints = NO_CONSTRAINTS) -> Chart:
        slot = bool(constraints)
        if slot not in self.kept or self.kept[slot][0] != constraints:
            self.kept[slot] = constraints, super().marginals(constraints)
        return self.kept[slot][1]


class Reading:
    """The network runs once. A parser with no span scores parses again, and is taught nothing."""

    def __init__(
        self,
        parser: Parser,
        sentence: Sentence,
        lessons: Lessons | None = None,
        key: Hashable = None,
        labelled: bool = True,
    ) -> None:
        self.parser, self.sentence, self.labelled = parser, sentence, labelled
        self._lessons, self._key = lessons, key
        self._own = _span_scores(parser, sentence)
        self._before: tuple[int, _Scores] | None = None
        """The state of the other sentences' lessons, and the scores with their votes."""
        self._latest: tuple[object, Lesson | None, _Scores, Parse] | None = None
        """A new bracket is parsed for its label, and then for the screen: once will do."""
        self.scores: SpanScores | None = self._own
        """With the votes of what has been taught, as of the last suggestion."""

    @property
    def tags(self) -> tuple[str, ...]:
        return self._own.tags if self._own else self.sentence.tags

    def taught_by(self, lessons: Lessons | None, key: Hashable) -> "Reading":
        """The same run of the network, with other lessons."""
        other = copy(self)
        other._lessons, other._key, other._latest = lessons, key, None
        return other

    def suggest(self, draft: Draft, also: Iterable[Span] = ()) -> Suggestion:
        """Around the draft's decisions, which teach first, and `also` some spans that do not."""
        decided = draft.constraints
        constraints = Constraints(decided.required | set(also), decided.forbidden)
        if self._own is None:
            parse = self.parser.parse(self.sentence, constraints)
            return Suggestion(parse.tree.brackets, parse.confidence, "", parse.explanation)
        scores, parse = self._parse(self._own, draft, constraints)
        chains, taught = chains_of(parse.tree), set[Span]()
        if self._lessons:
            for span, chain in chains.items():
                chains[span] = self._relabelled(span, chain)
                is_voted = scores.scores[span] - self._own.scores[span] > _TELLING_VOTE
                if chains[span] != chain or (
                    is_voted and self._own.marginals()[span] < WORTH_KEEPING
                ):
                    taught.add(span)
        brackets = (Bracket(*span, each) for span in chains for each in chains[span] or ("",))
        missing = _missing(scores.marginals(constraints), chains)
        found = Suggestion(tuple(brackets), parse.confidence, "", parse.explanation)
        tags = parse.tree.tags if all(parse.tree.tags) else ()
        return found._replace(missing=missing, taught=frozenset(taught), tags=tags)

    def labels_for(self, draft: Draft, spans: Iterable[Span]) -> dict[Span, Chain]:
        """For some of the draft's confirmed spans."""
        if self._own is None:
            chains = chains_of(self.parser.parse(self.sentence, draft.constraints).tree)
            return {span: chains.get(span, ()) for span in spans}
        chains = chains_of(self._parse(self._own, draft, draft.constraints)[1].tree)
        return {span: self._relabelled(span, chains.get(span, ())) for span in spans}

    def teach(self, finished: Draft) -> None:
        """With a whole tree, in place of what the sentence taught before."""
        if self._lessons and self._own:
            self._lessons.forget(self._key)
            self._learn(self._lesson(finished.constraints, is_whole=True), finished)

    def source(self, span: Span) -> Source | None:
        return self._lessons.source(self._patterns, span) if self._lessons and self._own else None

    def _parse(self, own: _Scores, draft: Draft, constraints: Constraints) -> tuple[_Scores, Parse]:
        lessons, decided = self._lessons, draft.constraints
        if lessons:
            lessons.forget(self._key)
        setting = lessons and lessons.state, decided, constraints
        if self._latest and self._latest[0] == setting:
            _, lesson, scores, parse = self._latest
            self._learn(lesson, draft)
        else:
            self._learn(lesson := self._lesson(decided, is_whole=False), draft)
            scores = own.plus(lessons.votes(self._patterns)) if lessons else own
            parse = scores.best(constraints)
        self._latest, self.scores = (setting, lesson, scores, parse), scores
        return scores, parse

    def _relabelled(self, span: Span, chain: Chain) -> Chain:
        return self._lessons.label(self._patterns, span, chain) if self._lessons else chain

    def _lesson(self, decided: Constraints, is_whole: bool) -> Lesson | None:
        """Of the spans alone. A whole tree rules out all other spans."""
        lessons, own = self._lessons, self._own
        if not (lessons and own and decided):
            return None
        if self._before is None or self._before[0] != lessons.state:
            self._before = lessons.state, own.plus(lessons.votes(self._patterns))
        before = self._before[1]
        if is_whole:
            target = np.zeros(own.scores.shape)
            for span in (*decided.required, (0, len(self.sentence))):
                target[span] = 1
        else:
            target = before.marginals(decided).copy()
        if not self.labelled:  # Bare brackets say nothing about single words.
            np.fill_diagonal(target[:, 1:], np.nan)
        return lessons.lesson(own.words, self._patterns, target, before.marginals(), is_whole)

    def _learn(self, lesson: Lesson | None, draft: Draft) -> None:
        """That, and the labels that the draft has confirmed."""
        if not (lesson and self._lessons and self._own):
            return
        chains = chains_of(self.sentence.tree(draft.confirmed))
        given = {span: tuple(map(without_index, chain)) for span, chain in chains.items() if chain}
        predicted = self._own.likeliest_chains(list(given)) if given else []
        pairs = {span: (own, given[span]) for span, own in zip(given, predicted, strict=True)}
        self._lessons.learn(self._key, lesson.with_labels(self._patterns, pairs))

    @cached_property
    def _patterns(self) -> NDArray[np.int32]:
        assert self._own is not None
        return span_patterns(self._own.words, self._own.tags)


def _span_scores(parser: Parser, sentence: Sentence) -> _Scores | None:
    """None too where the parser's fragments would overrule its chart."""
    if not isinstance(parser, FusionParser):
        return None
    bank = parser.bank
    if bank and (parser.substitution != Substitution.REPEATS or bank.repeat_of(sentence.words)):
        return None
    scores = parser.span_scores(sentence)
    return None if scores is None else _Scores(**vars(scores))


def _missing(marginals: Chart, present: Iterable[Span]) -> dict[Span, float]:
    starts, ends = np.nonzero(np.triu(marginals, 2) >= _LIKELY_MISSING)
    absent = set(zip(starts.tolist(), ends.tolist(), strict=True)).difference(present)
    likeliest = sorted(absent, key=lambda span: -marginals[span])[:_MOST_MISSING]
    return {span: marginals.item(span) for span in likeliest}
