"""What is suggested for a sentence, and the sources of it that are no parser."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from bracketlab.core.model import Bracket, Hidden, HiddenKind, Span
from bracketlab.core.project import Project, StoredSentence
from bracketlab.core.project.draft import Draft


class Suggestion(NamedTuple):
    brackets: tuple[Bracket, ...] = ()
    confidence: Mapping[Span, float] = {}
    parser: str = ""
    """The parser behind it, however indirectly; Compare warns when it is scored on such gold."""
    explanation: str = ""
    missing: Mapping[Span, float] = {}
    """Likely brackets that were left out, with their probabilities."""
    taught: frozenset[Span] = frozenset()
    """The brackets that are there, or labelled so, only because of earlier corrections."""
    hidden: tuple[Hidden, ...] = ()
    """The empty elements that its indices point to."""
    tags: tuple[str, ...] = ()
    """Those that its brackets go with. A parser keeps the tags that a person or a treebank gave."""


def suggest_from_repeat(project: Project, layer: str, stored: StoredSentence) -> Suggestion | None:
    if (analysis := project.layers.done_repeat(layer, stored)) is None:
        return None
    explanation = "The same sentence is already done elsewhere: these are its brackets."
    empty = tuple(part for part in analysis.hidden if part.kind is HiddenKind.EMPTY)
    found = Suggestion(analysis.brackets, {}, analysis.suggested_by, explanation)
    pairs = zip(stored.sentence.tokens, analysis.tags, strict=False)
    tags = tuple(token.tag if token.tag_is_given else tag for token, tag in pairs)
    return found._replace(hidden=empty, tags=tags)


def fitting_terms(draft: Draft, term_spans: Iterable[Span]) -> Draft:
    """The brackets of reviewed terms, as far as they fit the draft and each other."""
    decided, terms = draft.constraints, Draft()
    for span in term_spans:
        if decided.allows(span) and not terms.clashes(span):
            terms = terms.add(span)
    return terms


def without_labels(brackets: tuple[Bracket, ...]) -> tuple[Bracket, ...]:
    """A bare bracket around one word, or a second around the same words, would say nothing."""
    return tuple({Bracket(start, end): None for start, end, _ in brackets if end - start > 1})
