"""The part of a note that is on screen, and what to highlight in it. Offsets are the document's."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

from bracketlab.core.model import Span
from bracketlab.core.project import Project, SentenceFilter, StoredSentence

SENTENCES_A_PAGE = 300
"""A treebank is one document of any length, and only so much can be laid out at once."""


class Selection(NamedTuple):
    stored: StoredSentence
    span: Span
    word: int
    """The token within the span whose tag is shown."""

    @property
    def offsets(self) -> Span:
        return offsets_of(self.stored, self.span)

    @property
    def tag(self) -> str:
        return self.stored.sentence.tokens[self.word].tag

    @property
    def kind(self) -> str:
        """The type of the term that is exactly these words, if there is one."""
        terms = self.stored.sentence.concepts
        return next((mark.kind for mark in terms if mark.span == self.span), "")

    @property
    def touches_term(self) -> bool:
        start, end = self.span
        return any(mark.start < end and start < mark.end for mark in self.stored.sentence.concepts)


def offsets_of(stored: StoredSentence, span: Span) -> Span:
    tokens = stored.sentence.tokens
    return tokens[span[0]].start, tokens[span[1] - 1].end


def word_selection(stored: StoredSentence, word: int) -> Selection:
    """A word brings the whole of its term with it."""
    terms = (mark.span for mark in stored.sentence.concepts if mark.start <= word < mark.end)
    return Selection(stored, next(terms, (word, word + 1)), word)


@dataclass(frozen=True)
class Page:
    title: str
    text: str
    start: int
    """Of `text` in the document."""
    sentences: dict[int, StoredSentence]

    @classmethod
    def around(cls, project: Project, stored: StoredSentence) -> Self:
        ids = project.sentences.ids(SentenceFilter(document_id=stored.document_id))
        first = ids.index(stored.id) // SENTENCES_A_PAGE * SENTENCES_A_PAGE
        shown = list(project.sentences.each(ids[first : first + SENTENCES_A_PAGE]))
        title, text = (
            project.documents.name(stored.document_id),
            project.documents.text(stored.document_id),
        )
        start, end = 0, len(text)
        if len(shown) < len(ids):
            title += f", sentences {first + 1:,}–{first + len(shown):,} of {len(ids):,}"
            start, end = shown[0].sentence.start, shown[-1].sentence.end
        return cls(title, text[start:end], start, {each.id: each for each in shown})

    def headers(self) -> Iterator[Span]:
        """Where a section's name opens it."""
        section = ""
        for stored in self.sentences.values():
            sentence = stored.sentence
            if sentence.section and sentence.section != section:
                opening = self.text[sentence.start - self.start : sentence.end - self.start]
                is_named = opening.casefold().startswith(sentence.section.casefold())
                yield sentence.start, sentence.start + (len(sentence.section) if is_named else 0)
            section = sentence.section

    def selection_at(self, start: int, end: int) -> Selection:
        """The word at a point, or the words of one sentence that a range touches."""
        sentences = list(self.sentences.values())
        at = max(bisect_right(sentences, start, key=lambda each: each.sentence.start) - 1, 0)
        if sentences[at].sentence.end <= start < end:  # The range begins between two sentences.
            at = min(at + 1, len(sentences) - 1)
        stored = sentences[at]
        tokens = stored.sentence.tokens
        touched = [at for at, token in enumerate(tokens) if token.start < end and start < token.end]
        if start < end and touched:
            return Selection(stored, (touched[0], touched[-1] + 1), touched[0])
        word = bisect_right(tokens, start, key=lambda token: token.start) - 1
        return word_selection(stored, max(word, 0))
