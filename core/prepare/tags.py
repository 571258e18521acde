"""The tagging stage: the built-in tagger, helped with capitals, list labels and listed words."""

import re
from collections.abc import Sequence
from pathlib import Path

from bracketlab.core.model import Sentence, Token
from bracketlab.core.prepare import chinese
from bracketlab.core.prepare.rule_files import entries
from bracketlab.core.tagging import builtin_tagger
from bracketlab.core.tagging.dictionary import english_dictionary

_ITEM_LABEL = re.compile(r"\d\d?|[A-Za-z]").fullmatch


class Tags:
    def __init__(self, user_folder: Path) -> None:
        self._listed = {
            spelling: entry.name
            for entry in entries("tags.txt", user_folder)
            for word in entry.value.split()
            for spelling in ((word, word.capitalize(), word.upper()) if word.islower() else (word,))
        }

    def __call__(self, sentence: Sentence) -> Sentence:
        words = sentence.words
        given = [token.tag if token.tag_is_given else "" for token in sentence.tokens]
        if all(given):
            return sentence
        if chinese.is_chinese(words):
            tags = [kept or found for kept, found in zip(given, chinese.tag(words), strict=True)]
        else:
            known = [
                kept or self._listed.get(word) for kept, word in zip(given, words, strict=True)
            ]
            if len(words) > 2 and words[1] in ".)" and _ITEM_LABEL(words[0]):
                known[0] = known[0] or "LS"
            tags = builtin_tagger().tag(without_shouting(words), known)
        return sentence.with_tokens(
            [
                Token(text, start, end, tag, lemma, rich_tag, is_given)
                for (text, start, end, _, lemma, rich_tag, is_given), tag in zip(
                    sentence.tokens, tags, strict=True
                )
            ]
        )


def without_shouting(words: Sequence[str]) -> Sequence[str]:
    """Put ordinary words that are written in capitals into lower case; leave acronyms."""
    capitals = [word.isupper() for word in words]
    if not any(capitals):
        return words
    dictionary = english_dictionary()
    all_capitals = not any(word.islower() for word in words)
    calm = list(words)
    for position, word in enumerate(words):
        if capitals[position]:
            in_run = all_capitals or sum(capitals[max(0, position - 1) : position + 2]) > 1
            is_word = word.lower() in dictionary
            if (is_word and (in_run or len(word) > 5)) or (
                in_run and len(word) > 5 and word.isalpha()
            ):
                calm[position] = word.capitalize() if position == 0 or word == "I" else word.lower()
    return calm
