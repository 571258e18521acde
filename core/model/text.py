"""Documents, sentences and tokens. Offsets are code points in the document's text as read."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from bracketlab.core.model.tree import Bracket, Span, Tree, with_wordless_trees_hidden

_LINE_END = re.compile(r" *[\r\n][ \t\r\n]*")


class Token(NamedTuple):
    text: str
    start: int
    end: int
    tag: str = ""
    """The plain treebank tag."""
    lemma: str = ""
    rich_tag: str = ""
    """The rewritten or composite tag (NNOF, "NN/JJ"), where it differs from the plain one."""
    tag_is_given: bool = False
    """Set by a treebank or a person: taggers and parsers must keep the tag."""


class Mark(NamedTuple):
    """A run of tokens of some kind: a concept's semantic type, or a unit such as a dose."""

    start: int
    end: int
    kind: str

    @property
    def span(self) -> Span:
        return self.start, self.end


@dataclass(frozen=True, slots=True)
class Sentence:
    tokens: tuple[Token, ...]
    section: str = ""
    concepts: tuple[Mark, ...] = ()
    """In order and never overlapping; kinds are UMLS semantic types in snake case."""
    units: tuple[Mark, ...] = ()
    """Runs that act as one word ("number", "multiword", "dose", "formula"); and "parenthesis"."""

    @classmethod
    def from_words(
        cls, words: Sequence[str], tags: Sequence[str] | None = None, offset: int = 0
    ) -> Sentence:
        """The words as if written with single spaces from `offset`; any tags count as given."""
        tokens = []
        for word, tag in zip(words, tags or [""] * len(words), strict=True):
            tokens.append(Token(word, offset, offset + len(word), tag, tag_is_given=bool(tag)))
            offset += len(word) + 1
        return cls(tuple(tokens))

    def __len__(self) -> int:
        return len(self.tokens)

    @property
    def words(self) -> tuple[str, ...]:
        return tuple([token.text for token in self.tokens])

    @property
    def tags(self) -> tuple[str, ...]:
        return tuple([token.tag for token in self.tokens])

    @property
    def given_tags(self) -> tuple[str, ...]:
        """Those that a parser must keep, and "" elsewhere."""
        return tuple([token.tag if token.tag_is_given else "" for token in self.tokens])

    @property
    def start(self) -> int:
        return self.tokens[0].start if self.tokens else 0

    @property
    def end(self) -> int:
        return self.tokens[-1].end if self.tokens else 0

    @property
    def text(self) -> str:
        """The sentence on one line: a single space wherever the document has any."""
        pieces = []
        previous_end = self.start
        for token in self.tokens:
            pieces.append(f" {token.text}" if token.start > previous_end else token.text)
            previous_end = token.end
        text = "".join(pieces)
        # A token may hold a line's end, as a wrapped de-identification mark does.
        return text if text.isprintable() else _LINE_END.sub(" ", text)

    def with_tokens(self, tokens: Iterable[Token]) -> Sentence:
        return replace(self, tokens=tuple(tokens))

    def tree(self, brackets: Iterable[Bracket] = ()) -> Tree:
        return Tree(self.words, self.tags, tuple(brackets))


class Standing(NamedTuple):
    """What an export says of the work on a tree."""

    is_draft: bool = False
    is_test: bool = False
    doubtful: bool = False
    comment: str = ""

    @classmethod
    def named(cls, status: str, part: str, doubtful: bool, comment: str) -> Standing:
        return cls(status == "draft", part == "test", doubtful, comment)


@dataclass(frozen=True, slots=True)
class Document:
    """A note, an abstract or a treebank. Raw text has no sentences until it is prepared."""

    name: str
    text: str
    sentences: tuple[Sentence, ...] = ()
    trees: tuple[Tree | None, ...] = ()
    """The brackets that came with the file: nothing, or one entry a sentence."""
    standings: tuple[Standing, ...] = ()
    """Of those trees, likewise."""


def document_from_trees(name: str, trees: Iterable[Tree]) -> Document:
    """A treebank as a document, a sentence a line. Trees with no words give no sentence."""
    kept = tuple(tree for tree in with_wordless_trees_hidden(trees) if tree.words)
    sentences = []
    offset = 0
    for tree in kept:
        sentences.append(Sentence.from_words(tree.words, tree.tags, offset))
        offset = sentences[-1].end + 1
    return Document(name, "\n".join(" ".join(tree.words) for tree in kept), tuple(sentences), kept)
