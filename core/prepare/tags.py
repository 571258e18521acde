"""The tagging stage: the built-in tagger, helped with capitals, list labels and listed words."""

import re
from collections.abc import Sequence
from pathlib import Path

from bracketlab.core.model import Sentence, Token
from bracketlab.core.prepare import chinese
from bracketlab.core.prepare.placeholders import placeholder_tag
from bracketlab.core.prepare.rule_files import entries
from bracketlab.core.tagging import builtin_tagger
from bracketlab.core.tagging.dictionary import english_dictionary

_ITEM_LABEL = re.compile(r"\d\d?|[A-Za-z]").fullmatch
_LONGEST_ACRONYM = 5


class Tags:
    def __init__(self, user_folder: Path) -> None:
        self._listed = {
            spelling: entry.name
            for entry in entries("tags.txt", user_folder)
            for word in entry.value.split()
            for spelling in ((word, word.capitalize(), word.upper()) if word.islower() else (word,))
        }

    def __call__(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        words = [sentence.words for sentence in sentences]
        tags = [list(sentence.given_tags) for sentence in sentences]
        english = []
        for number, given in enumerate(tags):
            if all(given):
                continue
            if chinese.is_chinese(words[number]):
                found = chinese.tag(words[number])
                tags[number] = [kept or tag for kept, tag in zip(given, found, strict=True)]
            else:
                english.append(number)
        if english:
            tagged = builtin_tagger().tag_all(
                [without_shouting(words[number]) for number in english],
                [self._known(words[number], tags[number]) for number in english],
            )
            for number, found in zip(english, tagged, strict=True):
                tags[number] = found
        return [_with_tags(*pair) for pair in zip(sentences, tags, strict=True)]

    def _known(self, words: Sequence[str], given: list[str]) -> list[str | None]:
        known = [
            kept or self._listed.get(word) or placeholder_tag(word)
            for kept, word in zip(given, words, strict=True)
        ]
        if len(words) > 2 and words[1] in (".", ")") and _ITEM_LABEL(words[0]):
            known[:2] = known[0] or "LS", known[1] or ("." if words[1] == "." else "-RRB-")
        return known


def _with_tags(sentence: Sentence, tags: list[str]) -> Sentence:
    return sentence.with_tokens(
        [
            Token(text, start, end, tag, lemma, rich_tag, is_given)
            for (text, start, end, _, lemma, rich_tag, is_given), tag in zip(
                sentence.tokens, tags, strict=True
            )
        ]
    )


def without_shouting(words: Sequence[str]) -> Sequence[str]:
    """Put ordinary words into lower case if they are in capitals or a header; leave acronyms."""
    capitals = [word.isupper() for word in words]
    is_title = not any(word.islower() and len(word) > 3 for word in words)
    if is_title and words and words[-1] == ":":
        capitals = [word[0].isupper() for word in words]
    if not any(capitals):
        return words
    dictionary = english_dictionary()
    all_capitals = not any(word.islower() or word.istitle() for word in words if len(word) > 1)
    calm = list(words)
    for position, word in enumerate(words):
        if capitals[position] and word != "I" and not _is_label(words, position):
            in_run = all_capitals or sum(capitals[max(0, position - 1) : position + 2]) > 1
            is_long = len(word) > _LONGEST_ACRONYM and word.isalpha()
            if in_run + is_long + (word.lower() in dictionary) >= 2:
                calm[position] = word.lower() if position else word.capitalize()
    return calm


def _is_label(words: Sequence[str], position: int) -> bool:
    """A letter as in "VITAMIN D" or "HEPATITIS A.", and not the article."""
    word = words[position]
    has_noun = position + 1 < len(words) and words[position + 1][0].isalnum()
    return len(word) == 1 and not (word == "A" and has_noun)
