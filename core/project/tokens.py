"""Edits that split and join tokens and sentences, or fix a tag."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from bracketlab.core.model import BracketlabError, Mark, Sentence, Span, Token
from bracketlab.core.project.carrying import carried_span
from bracketlab.core.project.edits import Edit, SentenceChange
from bracketlab.core.project.values import StoredSentence


def replace_sentence(title: str, stored: StoredSentence, sentence: Sentence) -> Edit:
    """Any change to one sentence's tokens or mark-up."""
    return Edit(title, (SentenceChange(stored, replace(stored, sentence=sentence)),), stored.id)


def fix_tag(stored: StoredSentence, position: int, tag: str) -> Edit:
    if len(tag.split()) != 1:
        raise BracketlabError("A tag is one word, such as NN.")
    tokens = list(stored.sentence.tokens)
    tokens[position] = tokens[position]._replace(tag=tag.strip(), rich_tag="", tag_is_given=True)
    return replace_sentence("fix tag", stored, stored.sentence.with_tokens(tokens))


def split_token(stored: StoredSentence, position: int, pieces: Sequence[str]) -> Edit:
    """`pieces` spell the token: ["65", "mg"]. They start with its tag."""
    token = stored.sentence.tokens[position]
    if len(pieces) < 2 or not all(pieces) or "".join(pieces) != "".join(token.text.split()):
        raise BracketlabError(f'Put spaces where "{token.text}" should split; change nothing else.')
    parts = []
    reached = 0
    for piece in pieces:
        at = token.text.index(piece[0], reached)
        reached = at
        for character in piece:
            reached = token.text.index(character, reached) + 1
        end = token.end if reached == len(token.text) else token.start + reached
        parts.append(Token(token.text[at:reached], token.start + at, end, token.tag, piece.lower()))
    return _retokenised("split word", stored, (position, position + 1), parts)


def join_tokens(stored: StoredSentence, span: Span) -> Edit:
    """The joined token takes the last one's tag, since that is usually the head."""
    tokens = stored.sentence.tokens[span[0] : span[1]]
    if len(tokens) < 2:
        raise BracketlabError("Select two or more words to join.")
    # Gaps keep their width, so that a later split finds the document's offsets again.
    text = tokens[0].text
    for token in tokens[1:]:
        text = text.ljust(token.start - tokens[0].start) + token.text
    joined = Token(text, tokens[0].start, tokens[-1].end, tokens[-1].tag, text.lower())
    return _retokenised("join words", stored, span, [joined])


def split_sentence(stored: StoredSentence, position: int, new_id: int) -> Edit:
    """The token at `position` starts a sentence of its own."""
    old = stored.sentence
    if not 0 < position < len(old):
        raise BracketlabError("Select the word that should start the new sentence.")
    first = replace(stored, sentence=_rebuilt([old], old.tokens[:position]))
    second = replace(stored, id=new_id, sentence=_rebuilt([old], old.tokens[position:]))
    changes = SentenceChange(stored, first), SentenceChange(None, second)
    return Edit("split sentence", changes, stored.id)


def join_sentences(first: StoredSentence, second: StoredSentence | None) -> Edit:
    if second is None:
        raise BracketlabError("This is the last sentence of its document.")
    parts = [first.sentence, second.sentence]
    joined = replace(
        first,
        sentence=_rebuilt(parts, first.sentence.tokens + second.sentence.tokens),
        held_out=first.held_out or second.held_out,
    )
    changes = SentenceChange(first, joined), SentenceChange(second, None)
    return Edit("join sentences", changes, first.id)


def _retokenised(title: str, stored: StoredSentence, span: Span, new: list[Token]) -> Edit:
    old = stored.sentence
    tokens = (*old.tokens[: span[0]], *new, *old.tokens[span[1] :])
    return replace_sentence(title, stored, _rebuilt([old], tokens))


def _rebuilt(parts: Sequence[Sentence], tokens: tuple[Token, ...]) -> Sentence:
    new = Sentence(tokens, parts[0].section)
    concepts: list[Mark] = []
    for concept in _carried_marks(((old, old.concepts) for old in parts), new):
        if not concepts or concepts[-1].end <= concept.start:
            concepts.append(concept)
    units = _carried_marks(((old, old.units) for old in parts), new)
    return replace(new, concepts=tuple(concepts), units=tuple(units))


def _carried_marks(sources: Iterable[tuple[Sentence, Sequence[Mark]]], new: Sentence) -> list[Mark]:
    """Only marks that still cover the very same text keep their meaning."""
    return [
        Mark(*span, mark.kind)
        for old, marks in sources
        for mark in marks
        if (span := carried_span(mark.span, old, new))
        and new.tokens[span[0]].start == old.tokens[mark.start].start
        and new.tokens[span[1] - 1].end == old.tokens[mark.end - 1].end
    ]
