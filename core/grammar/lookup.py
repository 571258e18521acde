"""The three look-ups: by word, by word and tag, and by tag alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum

from bracketlab.core.grammar.chart import Seed
from bracketlab.core.grammar.grammar import Grammar
from bracketlab.core.grammar.lexicon import Entry, Lexicon
from bracketlab.core.grammar.matcher import clashes
from bracketlab.core.grammar.words import Word
from bracketlab.core.model import Span

DOUBT_COST = 100
"""For a reading that comes from any but the first part of a composite tag."""


class Method(Enum):
    WORD = "word"
    WORD_AND_TAG = "word and tag"
    TAG = "tag"


@dataclass(frozen=True, slots=True)
class LookUp:
    """What one look-up found. A word has several if its tag is composite."""

    position: int
    words: Sequence[Word]
    """More than one for a fixed phrase of the lexicon."""
    method: Method
    tag: str
    entries: tuple[Entry, ...]

    @property
    def span(self) -> Span:
        return self.words[0].start, self.words[-1].end

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def found(self) -> list[str]:
        """Each entry's category; a word that only rules name is shown in quotes."""
        named = [str(e.category) if e.statement else f'"{e.stem}"' for e in self.entries]
        return list(dict.fromkeys(named))

    def seeds(self) -> list[Seed]:
        return [Seed(self.position, self.position + len(self.words), e) for e in self.entries]


def look_up(
    grammar: Grammar, words: Sequence[Word], stems: Sequence[str], widen: bool
) -> Iterator[LookUp]:
    """`stems` name the words in logical forms where the lexicon does not know them."""
    lexicon = grammar.lexicon
    keys = [word.key for word in words]
    for position, (word, key) in enumerate(zip(words, keys, strict=True)):
        known = lexicon.words.get(key, [])
        tags = _kept_tags(lexicon, word, widen)
        by_word = grammar.quoted_words.get(key, [])
        if not tags or key in lexicon.function_words:
            by_word, found = known + by_word, list(known)
        else:
            found = []
        if by_word or not tags:
            yield LookUp(position, (word,), Method.WORD, "", tuple(by_word))
        for rank, tag in enumerate(tags):
            method, entries = _by_tag(lexicon, known, tag, stems[position])
            taken = {entry.category for entry in found}
            new = [
                replace(entry, cost=entry.cost + DOUBT_COST) if rank else entry
                for entry in entries
                if entry.category not in taken
            ]
            if new:
                found += new
                yield LookUp(position, (word,), method, tag, tuple(new))
        for length in range(2, min(lexicon.longest_phrase, len(words) - position) + 1):
            run = slice(position, position + length)
            if phrase := lexicon.words.get("_".join(keys[run])):
                yield LookUp(position, tuple(words[run]), Method.WORD, "", tuple(phrase))


def _kept_tags(lexicon: Lexicon, word: Word, widen: bool) -> list[str]:
    if word.key in lexicon.function_words:
        return [tag for tag in word.tags[:1] if tag in lexicon.trusted_tags]
    tags = list(filter(lexicon.knows_tag, word.tags)) or [word.plain_tag]
    if widen:
        tags += [wider for tag in tags for wider in lexicon.wider_tags.get(tag, ())]
    return list(filter(lexicon.knows_tag, dict.fromkeys(tags)))


def _by_tag(
    lexicon: Lexicon, known: list[Entry], tag: str, stem: str
) -> tuple[Method, list[Entry]]:
    """The tag picks among the word's entries; if none is of its category, it brings its own."""
    kept = [
        entry
        for entry in known
        if any(
            pattern.kind is entry.category.kind and not clashes(pattern, entry.category, {})
            for pattern in lexicon.tag_filters.get(tag, ())
        )
    ]
    if not kept:
        return Method.TAG, [replace(entry, stem=stem) for entry in lexicon.tag_entries.get(tag, ())]
    return Method.WORD_AND_TAG, kept
