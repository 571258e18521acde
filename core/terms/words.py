"""What counts as a word of a term. "Low-dose" is one, however a tokeniser cuts it."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from bracketlab.core.model import Sentence

MIN_WORDS = 3
MAX_WORDS = 6

Words: TypeAlias = tuple[str, ...]

WORD = re.compile(r"\w+(?:[-‐‑/'’.&+]\w+)*[+%]*|\S")
_UNSPACED_SCRIPT = re.compile("[\u2e80-\u9fff\U00020000-\U0003ffff]")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")


class TaggedWord(NamedTuple):
    text: str
    tag: str
    """That of its last token."""
    start: int
    end: int
    """It covers the tokens from `start` to `end`."""


def fold(text: str) -> str:
    """Drop the differences that do not make another word: case, and forms of one character."""
    if not text.isascii():
        text = _INVISIBLE.sub("", unicodedata.normalize("NFKC", text))
        text = text.replace("‐", "-").replace("’", "'")
    return text.lower()


def term_words(term: str) -> Words:
    """
    >>> term_words(" Low-dose  Heparin therapy.")
    ('low-dose', 'heparin', 'therapy')
    """
    return tuple(word for piece in fold(term).split() if (word := piece.strip(',;:."“”•')))


def term_key(term: str) -> str:
    """The one spelling under which a term is kept."""
    return " ".join(term_words(term))


def is_term(term: str) -> bool:
    return MIN_WORDS <= len(term_words(term)) <= MAX_WORDS


def with_other_number(word: str) -> tuple[str, str]:
    """The word and a guess at its plural or singular. A wrong guess is a word that never occurs."""
    for ending, other in (("ies", "y"), ("sses", "ss"), ("xes", "x"), ("ss", "sses"), ("s", "")):
        if word.endswith(ending) and len(word) > 3:
            return word, word.removesuffix(ending) + other
    if re.search("[^aeiou]y$", word):
        return word, word[:-1] + "ies"
    return word, word + ("es" if word.endswith("x") else "s")


def running_text(sentence: Sentence, from_treebank: bool = False) -> str:
    """The sentence with a space between its words, and none inside them."""
    text = sentence.text
    if _UNSPACED_SCRIPT.search(text):
        return " ".join(sentence.words)
    if from_treebank or any(
        token.tag_is_given and token.tag == "HYPH" for token in sentence.tokens
    ):
        return text.replace(" - ", "-").replace(" 's", "'s")
    return text


def tagged_words(sentence: Sentence) -> Iterator[TaggedWord]:
    """The words of `running_text`, folded, each with the tokens that it lies in."""
    tokens = sentence.tokens
    owners = [at for at, token in enumerate(tokens) for _ in "".join(token.text.split())]
    seen = 0
    for word in WORD.findall(running_text(sentence)):
        first, last = owners[seen], owners[seen + len(word) - 1]
        seen += len(word)
        yield TaggedWord(fold(word), tokens[last].tag, first, last + 1)
