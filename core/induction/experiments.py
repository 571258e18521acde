"""The paper's Figures 2 to 4, on any text."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from bracketlab.core.induction.forms import terminals_of
from bracketlab.core.induction.methods import induce, parser_of
from bracketlab.core.induction.settings import Method, Settings
from bracketlab.core.model import (
    BracketlabError,
    Parser,
    Progress,
    Sentence,
    Tree,
    is_punctuation,
    no_progress,
    tracked,
)
from bracketlab.core.scoring import NOUN_CHUNKS, RIGHT_BRANCHING, UNLABELLED, Score, score
from bracketlab.core.scoring.significance import Interval, confidence_interval, share_interval

WEIGHTS = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1.0)
_FEWER_WEIGHTS = (0.2, 0.5, 0.8)
_LENGTHS = (10, 15, 20)
_SHARES = (0.125, 0.25, 0.5, 1.0)
_MOST_TESTED = 1_000


class Gold(NamedTuple):
    sentence: Sentence
    tree: Tree


class Figure(NamedTuple):
    x_title: str
    y_title: str
    xs: Sequence[float]
    series: dict[str, list[float]]
    """In percent."""
    note: str
    intervals: dict[str, list[Interval | None]]
    """Of the series that are the point of the figure; None with too few sentences."""


@dataclass(frozen=True)
class Experiment:
    """Every fifth sentence is kept out of training. Every third gold one is for picking weights."""

    sentences: Sequence[Sentence]
    gold: Sequence[Gold]
    settings: Settings
    weights: Sequence[float] = ()
    longest: int | None = None
    """In words; by default 10, as in the paper, but 10, 15 and 20 for Figure 4."""
    most_sentences: int = 4_000

    def coverage_by_weight(self, progress: Progress = no_progress) -> Figure:
        """Figure 2."""
        longest, weights = self.longest or 10, self.weights or WEIGHTS
        training, unseen = self._split(longest)
        known = {self._spelling(sentence) for sentence in training}
        novel = [each for each in unseen if self._spelling(each) not in known][:_MOST_TESTED]
        if not novel:
            raise BracketlabError("No held-out sentence is novel. Give more, or longer, sentences.")
        parsed = []
        for weight in tracked(weights, "Trying each weight", progress):
            parser = _parser(training, self.settings, weight)
            parsed.append([parser.parse(each).complete for each in novel])
        shares = [100 * sum(row) / len(novel) for row in parsed]
        intervals = list(map(share_interval, parsed))
        note = (
            f"Learnt from {len(training):,} sentences of up to {longest} words, and tried on "
            f"{len(novel):,} others whose row of symbols is new."
        )
        return Figure(
            "grammar weight",
            "coverage, %",
            weights,
            {"coverage": shares},
            note,
            {"coverage": intervals},
        )

    def accuracy_by_weight(self, progress: Progress = no_progress) -> Figure:
        """Figure 3."""
        longest, weights = self.longest or 10, self.weights or WEIGHTS
        training, _ = self._split(longest)
        tuning, test = self._split_gold(longest)
        scores, whole, tuned = [], [], []
        for weight in tracked(weights, "Trying each weight", progress):
            parser = _parser(training, self.settings, weight)
            scores.append(_score(parser, test))
            whole.append(_score(parser, test, pieces=False).f1)
            tuned.append(_score(parser, tuning).f1)
        series = {
            "F1": [each.f1 for each in scores],
            "precision": [each.precision for each in scores],
            "recall": [each.recall for each in scores],
            "F1 without pieces": whole,
            "right-branching": [_score(RIGHT_BRANCHING, test).f1] * len(weights),
            "noun chunks": [_score(NOUN_CHUNKS, test).f1] * len(weights),
        }
        picked = tuned.index(max(tuned))
        note = (
            f"Learnt from {len(training):,} sentences of up to {longest} words; scored on "
            f"{len(test):,} gold ones. The weight picked on {len(tuning):,} others is "
            f"{weights[picked]:g}, which gives F1 {scores[picked].f1:.1f} here. Without "
            "pieces, a sentence that has no full parse gets no brackets."
        )
        intervals = {"F1": list(map(confidence_interval, scores))}
        return Figure("grammar weight", "unlabelled %", weights, series, note, intervals)

    def accuracy_by_size(self, progress: Progress = no_progress) -> Figure:
        """Figure 4. The paper takes each point's best weight; we pick it on other sentences."""
        lengths = (self.longest,) if self.longest else _LENGTHS
        most = len(self._split(min(lengths))[0])
        sizes = sorted({max(1, round(share * most)) for share in _SHARES})
        gold = {longest: self._split_gold(longest) for longest in lengths}
        scores: dict[str, list[Score]] = {}
        points = [(longest, size) for longest in lengths for size in sizes]
        for longest, size in tracked(points, "Trying each size and length", progress):
            training = self._split(longest)[0][:size]
            tuning, test = gold[longest]
            _, parser = pick_weight(training, tuning, self.settings, self.weights or _FEWER_WEIGHTS)
            scores.setdefault(f"up to {longest} words", []).append(_score(parser, test))
        baselines = "; ".join(
            f"{_score(RIGHT_BRANCHING, test).f1:.1f} and {_score(NOUN_CHUNKS, test).f1:.1f} "
            f"up to {longest} words ({len(test):,} sentences)"
            for longest, (_, test) in gold.items()
        )
        note = f"Right-branching and noun chunks score {baselines}."
        series = {name: [each.f1 for each in row] for name, row in scores.items()}
        intervals = {name: list(map(confidence_interval, row)) for name, row in scores.items()}
        return Figure("training sentences", "unlabelled F1", sizes, series, note, intervals)

    def _spelling(self, sentence: Sentence) -> tuple[str, ...]:
        return tuple(mark.kind for mark in terminals_of(sentence, self.settings.semantic_types))

    def _split(self, longest: int) -> tuple[list[Sentence], list[Sentence]]:
        short = [sentence for sentence in self.sentences if 0 < word_count(sentence) <= longest]
        if not short:
            raise BracketlabError(f"No sentence has {longest} words or fewer. Allow longer ones.")
        training = [sentence for at, sentence in enumerate(short) if at % 5 != 4]
        return training[: self.most_sentences], short[4::5]

    def _split_gold(self, longest: int) -> tuple[list[Gold], list[Gold]]:
        """Repeats count once, so none is on both sides."""
        distinct = {each.tree.words: each for each in self.gold}.values()
        short = [each for each in distinct if 2 < word_count(each.sentence) <= longest]
        if len(short) < 3:
            raise BracketlabError(
                f"This needs three or more gold sentences of 3 to {longest} words, and there are "
                f"{len(short)}. Bracket some, or allow longer ones."
            )
        test = [each for at, each in enumerate(short) if at % 3]
        return short[::3][:_MOST_TESTED], test[:_MOST_TESTED]


FIGURES = {
    "coverage": Experiment.coverage_by_weight,
    "accuracy": Experiment.accuracy_by_weight,
    "size": Experiment.accuracy_by_size,
}


def pick_weight(
    training: Sequence[Sentence],
    tuning: Sequence[Gold],
    settings: Settings,
    weights: Sequence[float] = WEIGHTS,
    progress: Progress = no_progress,
) -> tuple[float, Parser]:
    """The weight whose grammar scores best on `tuning`, which must not be the test set."""
    tried = (
        (weight, _parser(training, settings, weight))
        for weight in tracked(weights, "Picking the weight", progress)
    )
    return max(tried, key=lambda each: _score(each[1], tuning).f1)


def word_count(sentence: Sentence) -> int:
    return sum(not is_punctuation(token.text, token.tag) for token in sentence.tokens)


def _parser(training: Sequence[Sentence], settings: Settings, weight: float) -> Parser:
    return parser_of(induce(training, replace(settings, method=Method.MDL, grammar_weight=weight)))


def _score(parser: Parser, gold: Sequence[Gold], pieces: bool = True) -> Score:
    parses = (parser.parse(each.sentence) for each in gold)
    trees = [
        each.tree if pieces or each.complete else each.tree.with_brackets(()) for each in parses
    ]
    return score([each.tree for each in gold], trees, UNLABELLED)
