"""Grover and Lascarides's experiment: how many sentences parse, with more and more mark-up."""

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from bracketlab.core.grammar import GrammarParser, Input
from bracketlab.core.model import (
    BracketlabError,
    Document,
    Progress,
    Sentence,
    is_punctuation,
    no_progress,
    tracked,
)
from bracketlab.core.project.traits import is_header


@dataclass(frozen=True)
class Coverage:
    sentences: int
    complete: dict[Input, int]
    shuffled: int
    """Complete parses of the same sentences with their words shuffled: a grammar's gullibility."""
    failures: tuple[Sentence, ...]
    """Those that even the full mark-up leaves in pieces."""

    def percent(self, count: int) -> float:
        return 100 * count / self.sentences


def sample_sentences(documents: Iterable[Document], size: int, seed: int = 0) -> list[Sentence]:
    """A uniform sample, or all if `size` is 0. Section headers would flatter, so are left out."""
    chance = random.Random(seed)
    sample: list[Sentence] = []
    candidates = (
        s for document in documents for s in document.sentences if not is_header(s.text, s.section)
    )
    for seen, sentence in enumerate(candidates):
        if not size or seen < size:
            sample.append(sentence)
        elif (place := chance.randrange(seen + 1)) < size:
            sample[place] = sentence
    return sample


def measure_coverage(
    parser: GrammarParser,
    sentences: Sequence[Sentence],
    seed: int = 0,
    progress: Progress = no_progress,
) -> Coverage:
    if not sentences:
        raise BracketlabError("The input holds no sentences to parse.")
    chance = random.Random(seed)
    complete = dict.fromkeys(Input, 0)
    salad = 0
    failures = []
    for sentence in tracked(sentences, "Parsing", progress):
        parsed = {given: parser.analyse(sentence, given=given).complete for given in Input}
        for given, succeeded in parsed.items():
            complete[given] += succeeded
        if not parsed[Input.MARKUP]:
            failures.append(sentence)
        salad += parser.analyse(shuffled(sentence, chance)).complete
    return Coverage(len(sentences), complete, salad, tuple(failures))


def shuffled(sentence: Sentence, chance: random.Random) -> Sentence:
    """The words in a random order, with punctuation left in place. Given tags move with them."""
    tokens = list(sentence.tokens)
    places = [n for n, token in enumerate(tokens) if not is_punctuation(token.text, token.tag)]
    for place, source in zip(places, chance.sample(places, len(places)), strict=True):
        tokens[place] = sentence.tokens[source]
    tags = [token.tag if token.tag_is_given else "" for token in tokens]
    return Sentence.from_words([token.text for token in tokens], tags)
