"""The fusion parser: tags, then a first tree, then what the fragment bank knows better."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import islice
from typing import ClassVar, NamedTuple

import numpy as np

from bracketlab.core.formats.model_file import ModelFile, strings
from bracketlab.core.fusion.cascade.cascade import Cascade, Step, brackets_of
from bracketlab.core.fusion.deferring import deferrable, deferred
from bracketlab.core.fusion.encoder.head import EncoderNetwork
from bracketlab.core.fusion.explaining import explain
from bracketlab.core.fusion.fragments.bank import FragmentBank
from bracketlab.core.fusion.fragments.matching import Match
from bracketlab.core.fusion.fragments.substitution import chosen_matches, obeys, substituted
from bracketlab.core.fusion.long_sentences import LONGEST_PARSED_WHOLE, parsed_in_pieces
from bracketlab.core.fusion.network.network import Network
from bracketlab.core.fusion.recurrent_scores import RecurrentScorer, WordsAndTags
from bracketlab.core.fusion.settings import Substitution
from bracketlab.core.fusion.span_scores import SpanScores
from bracketlab.core.model import NO_CONSTRAINTS, Bracket, Constraints, Parse, Sentence, Span, Tree
from bracketlab.core.model.explanation import Explanation
from bracketlab.core.tagging import Tagger
from bracketlab.core.tagging.builtin import FIRST_TAGGER, TAGGERS

KIND = "fusion"
_SENTENCES_A_BATCH = 2048
"""Enough that most lengths fill a call to the network."""
_SURE_LENT_TAG = 0.99


class Analysis(NamedTuple):
    """A parse with its workings."""

    steps: list[Step]
    """The cascade's levels."""
    before: Tree
    """The first tree: the chart's, or the cascade's if there is no chart."""
    sureness: Mapping[Span, float]
    """Of the first tree's spans."""
    is_repeat: bool
    """Whether the bank holds this very sentence."""
    matches: list[Match]
    chosen: list[Match]
    parse: Parse


@deferrable("tagger", "cascade")
@dataclass(frozen=True, eq=False, repr=False)
class FusionParser:
    kind: ClassVar[str] = KIND

    tagger: Tagger | None
    """None if the gold had no tags."""
    cascade: Cascade
    network: Network | EncoderNetwork | None
    """None for the paper's configurations."""
    word_counts: Mapping[str, int]
    """How often training saw each word, as it was spelt."""
    vote: float = 0.0
    """What the cascade's brackets count for in the chart."""
    bank: FragmentBank | None = None
    substitution: Substitution = Substitution.REPEATS
    lenders: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def parse(self, sentence: Sentence, constraints: Constraints = NO_CONSTRAINTS) -> Parse:
        if not sentence.tokens:
            return Parse(sentence.tree())
        constraints = _within(constraints, len(sentence))
        if len(sentence) > LONGEST_PARSED_WHOLE:
            return parsed_in_pieces(self, sentence, constraints)
        return self._analysis(sentence, constraints, in_full=False).parse

    def parse_all(self, sentences: Iterable[Sentence]) -> Iterator[Parse]:
        """What `parse` gives for each, in order. A network is quicker on many at once."""
        waiting = iter(sentences)
        while batch := list(islice(waiting, _SENTENCES_A_BATCH)):
            keys = [(sentence.words, sentence.given_tags) for sentence in batch]
            distinct = dict(zip(keys, batch, strict=True))
            whole = [key for key in distinct if 0 < len(key[0]) <= LONGEST_PARSED_WHOLE]
            parses = {
                whole[at]: self._analysis(distinct[whole[at]], NO_CONSTRAINTS, False, scores).parse
                for at, scores in self._network_scores(whole)
            }
            parses |= {key: self.parse(each) for key, each in distinct.items() if key not in parses}
            yield from (parses[key] for key in keys)

    @property
    def is_repeatable(self) -> bool:
        """Whether the same words and given tags get the same parse in any batch."""
        return not isinstance(self.network, Network)

    def span_scores(self, sentence: Sentence) -> SpanScores | None:
        """The chart, before any fragment. None with the cascade alone, or for over 250 words."""
        if not (self.network and 0 < len(sentence) <= LONGEST_PARSED_WHOLE):
            return None
        return self._with_cascade(self._scores_of(sentence), False)[0]

    def analyse(self, sentence: Sentence) -> Analysis:
        """As `parse`, with the levels and the matches even where they have no say."""
        if not 0 < len(sentence) <= LONGEST_PARSED_WHOLE:
            parse = self.parse(sentence)
            return Analysis([], parse.tree, parse.confidence, False, [], [], parse)
        return self._analysis(sentence, NO_CONSTRAINTS, in_full=True)

    def explain(self, sentence: Sentence, bracket: Bracket) -> Explanation:
        return explain(self, sentence, bracket)

    def with_lenders(self, lenders: Mapping[str, Sequence[str]]) -> FusionParser:
        """A parser in which each of these words takes its lenders' mean own-word parameters."""
        return replace(self, lenders=lenders)

    def tag_probabilities(self, word: str) -> dict[str, float]:
        """What the word's own parameters say of its tag, out of any context."""
        if self.tagger is None:
            return {}
        scores = self.tagger.own_scores([word])[0].astype(np.float64)
        weights = np.exp(scores - scores.max())
        return dict(zip(self.tagger.tags, (weights / weights.sum()).tolist(), strict=True))

    def to_model(self) -> ModelFile:
        model = ModelFile(KIND)
        builtin = TAGGERS.name_of(self.tagger)
        settings = {"builtin tagger": builtin, "vote": self.vote}
        model.put_json("settings.json", {**settings, "substitution": self.substitution})
        model.put_json("words.json", self.word_counts)
        model.put_json("lenders.json", dict(self.lenders))
        model.embed("cascade", self.cascade.to_model())
        if self.tagger and not builtin:
            model.embed("tagger", self.tagger.to_model())
        if self.network:
            network = self.network.to_model()
            model.embed(network.kind, network)
        if self.bank:
            model.embed("bank", self.bank.to_model(self.substitution != Substitution.REPEATS))
        return model

    @classmethod
    def from_model(cls, model: ModelFile, is_builtin: bool = False) -> FusionParser:
        """A user's model is checked at once; built-in parts that an encoder seldom needs wait."""
        with model.reading(KIND):
            settings, counts = model.json("settings.json"), model.json("words.json")
            own_tagger, bank = (model.embedded(name, name) for name in ("tagger", "bank"))
            tagger = Tagger.from_model(own_tagger) if own_tagger.parts else None
            network = _network_in(model)
            can_wait = isinstance(network, EncoderNetwork)
            if builtin := settings["builtin tagger"]:
                name = FIRST_TAGGER if builtin is True else builtin  # True is format 1's.
                TAGGERS.check(name, model.source)
                tagger = deferred(partial(TAGGERS.load, name)) if can_wait else TAGGERS.load(name)
            load_cascade = partial(Cascade.from_model, model.embedded("cascade", "cascade"))
            if not 0 <= settings["vote"] <= 100:
                raise ValueError("the cascade's vote is out of range")
            return cls(
                tagger,
                deferred(load_cascade) if can_wait and is_builtin else load_cascade(),
                network,
                {word: int(count) for word, count in counts.items()},
                settings["vote"],
                FragmentBank.from_model(bank) if bank.parts else None,
                Substitution(settings["substitution"]),
                {word: strings(near) for word, near in model.json("lenders.json").items()},
            )

    def _analysis(
        self,
        sentence: Sentence,
        constraints: Constraints,
        in_full: bool,
        scores: SpanScores | None = None,
    ) -> Analysis:
        words, given = sentence.words, sentence.given_tags
        if self.network:
            scores = scores or self._scores_of(sentence)
            scores, steps = self._with_cascade(scores, in_full)
            first = scores.best(constraints)
            before, confidence, explanation = first.tree, first.confidence, first.explanation
        else:
            found = self._tagger.tag(words, given) if self._tagger else given
            steps = self.cascade.steps(words, found, constraints, self._lenders_of(words))
            before = constraints.imposed_on(Tree(words, tuple(found), brackets_of(steps)))
            confidence = {b.span: sure for step in steps for b, sure in step.made.items()}
            explanation = f"The cascade built this tree in {len(steps)} levels."
        tree, tags = before, before.tags

        matches, chosen = [], []
        if self.bank and (in_full or self.substitution != Substitution.REPEATS):
            matches = [m for m in self.bank.matcher().matches(words, tags) if obeys(m, constraints)]
        known = confidence
        if gold := self.bank.repeat_of(words) if self.bank else None:
            kept = (a or b or c for a, b, c in zip(given, gold.tags, tags, strict=True))
            tree = constraints.imposed_on(Tree(words, tuple(kept), gold.brackets))
            known = dict.fromkeys(tree.spans, 1.0)
            explanation = "This sentence is in the gold, word for word."
        elif chosen := chosen_matches(matches, len(words), self.substitution):
            tree = substituted(before, chosen, given)
            if tree != before:
                explanation += " Fragments of the gold then replaced part of it."
        parse = Parse(tree, True, explanation, _confidence(tree, known, constraints))
        return Analysis(steps, before, confidence, gold is not None, matches, chosen, parse)

    def _scores_of(self, sentence: Sentence) -> SpanScores:
        return next(self._network_scores([(sentence.words, sentence.given_tags)]))[1]

    def _network_scores(self, inputs: Sequence[WordsAndTags]) -> Iterator[tuple[int, SpanScores]]:
        """Each with its input's place, in the order that suits the network, if there is one."""
        network = self.network
        if isinstance(network, Network):
            yield from self._recurrent.scores(inputs)
        elif network:
            hints = [self._hints(*each) for each in inputs]
            for at, run in network.passes([words for words, _ in inputs], hints):
                yield at, SpanScores.of_encoder(network, run, *inputs[at])

    def _with_cascade(self, scores: SpanScores, in_full: bool) -> tuple[SpanScores, list[Step]]:
        if not (self.vote or in_full):
            return scores, []
        lenders = self._lenders_of(scores.words)
        steps = self.cascade.steps(scores.words, scores.tags, lenders=lenders)
        return scores.with_cascade(steps, self.vote) if self.vote else scores, steps

    def _lenders_of(self, words: Sequence[str]) -> list[Sequence[str]]:
        return [self.lenders.get(word, ()) for word in words] if self.lenders else []

    def _hints(self, words: Sequence[str], given: Sequence[str]) -> Sequence[str]:
        """An encoder has no weights for a word, so a loan reaches it as the tag that it settles."""
        lenders = self._lenders_of(words)
        if not (any(lenders) and self._tagger):
            return given
        marginals, tags = self._tagger.marginals(words, given), self._tagger.tags
        return [
            tag or (tags[row.argmax()] if near and row.max() > _SURE_LENT_TAG else "")
            for tag, near, row in zip(given, lenders, marginals, strict=True)
        ]

    @cached_property
    def _tagger(self) -> Tagger | None:
        return (
            self.tagger.with_lenders(self.lenders) if self.tagger and self.lenders else self.tagger
        )

    @cached_property
    def _recurrent(self) -> RecurrentScorer:
        assert isinstance(self.network, Network)
        return RecurrentScorer(self.network, self._tagger, self._lenders_of)


def _network_in(model: ModelFile) -> Network | EncoderNetwork | None:
    recurrent, head = (model.embedded(name, name) for name in ("network", "head"))
    if head.parts:
        return EncoderNetwork.from_model(head)
    return Network.from_model(recurrent) if recurrent.parts else None


def _within(constraints: Constraints, length: int) -> Constraints:
    def fitting(spans: frozenset[Span]) -> frozenset[Span]:
        return frozenset((start, end) for start, end in spans if 0 <= start < end <= length)

    return Constraints(fitting(constraints.required), fitting(constraints.forbidden))


def _confidence(
    tree: Tree, known: Mapping[Span, float], constraints: Constraints
) -> dict[Span, float]:
    """A bracket that only a fragment speaks for is as likely wrong as right."""
    certain = constraints.required | {(0, len(tree))}
    return {span: 1.0 if span in certain else known.get(span, 0.5) for span in tree.spans}
