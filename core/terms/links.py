"""The small words that give a term its frame: links, conjunctions and determiners."""

from collections.abc import Sequence

from bracketlab.core.terms.word_lists import phrase_list, word_list

CONJUNCTIONS = frozenset(["and", "or", "and/or", "&", "nor", "versus", "vs", "/", "+"])
DETERMINERS = word_list("links.determiners")
DASHES = frozenset(["-", "–", "—", "--"])

PREPOSITIONS = word_list("links.prepositions")
"""Each may describe the nearest name or an earlier one."""

LOOSE_LINKS = phrase_list("links.loose-links")
"""Each describes all that comes before it."""

_OTHER_LINKS = phrase_list("links.other-links")
_ODD_PARTICIPLES = word_list("links.odd-participles")
_NO_PARTICIPLES = word_list("links.no-participles")
_LONGEST_LINK = 3


def link_length(words: Sequence[str], at: int) -> int:
    """How many words from `at` make a link, such as "due to" or "caused by"; 0 if none do."""
    for length in range(min(_LONGEST_LINK, len(words) - at), 0, -1):
        link = tuple(words[at : at + length])
        if link in LOOSE_LINKS or link in _OTHER_LINKS:
            return length
    word, following = words[at], words[at + 1 : at + 2]
    if at and following and is_participle(word) and following[0] in (*PREPOSITIONS, "with"):
        return 0 if following[0] == "of" else 2
    return int(word in PREPOSITIONS)


def is_participle(word: str) -> bool:
    is_regular = word.endswith("ed") and word not in _NO_PARTICIPLES and "-" not in word
    return is_regular or word in _ODD_PARTICIPLES


def is_function_word(word: str) -> bool:
    return (
        word in PREPOSITIONS
        or word in CONJUNCTIONS
        or word in DETERMINERS
        or (word,) in LOOSE_LINKS
    )
