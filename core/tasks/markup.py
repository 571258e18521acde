"""Explaining a sentence's mark-up, and correcting its semantic types."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from bracketlab.core.model import (
    BracketlabError,
    Mark,
    Progress,
    Sentence,
    Span,
    Token,
    no_progress,
    tracked,
)
from bracketlab.core.prepare import STAGES, Pipeline
from bracketlab.core.prepare.second_tagger import composite_tags
from bracketlab.core.prepare.semantic.terms import NOT_A_TERM
from bracketlab.core.prepare.semantic.types import type_named
from bracketlab.core.prepare.semantic.vocabulary import overlaid
from bracketlab.core.project import Edit, StoredSentence
from bracketlab.core.project.tokens import replace_sentence


class Difference(NamedTuple):
    """Something that a stage said about some tokens."""

    span: Span
    value: str


class StageReport(NamedTuple):
    title: str
    differences: tuple[Difference, ...]


class Disagreement(NamedTuple):
    sentence_id: int
    position: int
    word: str
    tag: str
    second_tag: str


def set_type(stored: StoredSentence, span: Span, kind: str) -> Edit:
    """Make the tokens one term, in place of any that they touch; with no `kind`, clear those."""
    old, name = stored.sentence, type_named(kind)
    if not 0 <= span[0] < span[1] <= len(old):
        raise BracketlabError("Select the words of the term first.")
    new = Mark(*span, name or NOT_A_TERM)
    concepts = tuple(mark for mark in overlaid([new], old.concepts) if mark.kind != NOT_A_TERM)
    title = "remove type" if new.kind == NOT_A_TERM else "set type"
    return replace_sentence(title, stored, replace(old, concepts=concepts))


def text_of(sentence: Sentence, span: Span) -> str:
    return Sentence(sentence.tokens[span[0] : span[1]]).text


def stage_reports(sentence: Sentence, pipeline: Pipeline) -> list[StageReport]:
    """Run the stages again on the sentence's tokens, and say what each of them changed."""
    (first, before), *steps = pipeline.trace(sentence)
    reports = [StageReport(STAGES[first], tuple(_cuts(before)))]
    for name, after in steps:
        reports.append(StageReport(STAGES[name], tuple(_differences(before, after))))
        before = after
    return reports


def disagreements(
    sentences: list[StoredSentence], progress: Progress = no_progress
) -> list[Disagreement]:
    """The words that the second tagger puts in another class, unless a person gave their tag."""
    found = []
    for stored in tracked(sentences, "Asking the second tagger", progress):
        plain = [token._replace(rich_tag="") for token in stored.sentence.tokens]
        for at, token in enumerate(composite_tags(stored.sentence.with_tokens(plain)).tokens):
            if token.rich_tag:
                second = token.rich_tag.rpartition("/")[2]
                found.append(Disagreement(stored.id, at, token.text, token.tag, second))
    return found


def _cuts(sentence: Sentence) -> Iterator[Difference]:
    """The runs of text without spaces that became several tokens."""
    tokens, start = sentence.tokens, 0
    for end in range(1, len(tokens) + 1):
        if end == len(tokens) or tokens[end].start > tokens[end - 1].end:
            if end - start > 1:
                yield Difference((start, end), " · ".join(sentence.words[start:end]))
            start = end


def _differences(before: Sentence, after: Sentence) -> Iterator[Difference]:
    known = {*before.units, *before.concepts}
    for mark in (*after.units, *after.concepts):
        if mark not in known:
            yield Difference(mark.span, mark.kind)
    for at, (old, new) in enumerate(zip(before.tokens, after.tokens, strict=True)):
        if value := _token_change(old, new):
            yield Difference((at, at + 1), value)


def _token_change(old: Token, new: Token) -> str:
    if new.rich_tag != old.rich_tag:
        return new.rich_tag or new.tag
    if new.tag != old.tag:
        return new.tag
    return new.lemma if new.lemma != old.lemma and new.lemma.lower() != new.text.lower() else ""
