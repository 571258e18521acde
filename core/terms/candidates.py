"""Finding terms in tagged notes: the paper's noun-phrase filter, less the scraps of sentences."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import groupby, pairwise

from bracketlab.core.model import Sentence, Span
from bracketlab.core.model.tags import ADJECTIVE_TAGS, NOUN_TAGS, PARTICIPLE_TAGS
from bracketlab.core.terms.links import is_function_word
from bracketlab.core.terms.word_lists import word_list
from bracketlab.core.terms.words import MIN_WORDS, TaggedWord, stem, tagged_words

_MODIFIERS = ADJECTIVE_TAGS | PARTICIPLE_TAGS
_ADVERB = "RB"
_LONGEST_RUN, _LONGEST_LISTED = 6, 15

_NEVER_IN_TERM = word_list("candidates.never-in-term")
_MEASURES = word_list("candidates.measures")
_LOOSE_OPENERS = word_list("candidates.loose-openers")
"""They describe the occasion, and are no part of a name."""
_NO_HEADS = word_list("candidates.no-heads")
_NO_HEADS_OF = word_list("candidates.no-heads-of")
"""Before "of", each tells of the patient or counts something: "history of falls"."""
_AGE = re.compile(r"(?:year|month|week|day)s?-old|^y/?o$|\d")
_BEFORE_NO_VERB = frozenset(["DT", "PRP$", "POS", "CD"])


def is_simple_noun_phrase(tags: Sequence[str]) -> bool:
    """A noun after nouns, adjectives and participles, the last two of which may have an adverb."""
    return tags[-1] in NOUN_TAGS and all(
        tag in NOUN_TAGS or tag in _MODIFIERS or (tag == _ADVERB and following in _MODIFIERS)
        for tag, following in pairwise(tags)
    )


def candidate_terms(
    sentences: Iterable[Sentence], terminology: Collection[str] | None = None
) -> list[tuple[str, int]]:
    """Terms with their counts, most frequent first.

    With a terminology (of `term_key` spellings), its terms count wherever they end in a noun.
    Without one only whole phrases do, or "tract infection symptoms" would be a term.
    """
    found: Counter[str] = Counter()
    for sentence in sentences:
        words = list(tagged_words(sentence))
        for start, end in _whole_phrases(words) if terminology is None else _any_phrases(words):
            term = " ".join(word.text for word in words[start:end])
            if end - start >= MIN_WORDS and (terminology is None or term in terminology):
                found[term] += 1
    return sorted(found.items(), key=lambda item: (-item[1], item[0]))


def _any_phrases(words: Sequence[TaggedWord]) -> Iterator[Span]:
    for end, last in enumerate(words, 1):
        if last.tag in NOUN_TAGS:
            yield from ((start, end) for start in range(max(0, end - _LONGEST_LISTED), end))


def _whole_phrases(words: Sequence[TaggedWord]) -> Iterator[Span]:
    """Each run, and each two that "of" joins, unless a third hangs on them."""
    runs = list(_runs(words))
    yield from runs
    for (start, cut), (resumed, end) in pairwise(runs):
        link = " ".join(word.text for word in words[cut:resumed])
        goes_on = end < len(words) and words[end].text == "of"
        if link in ("of", "of the") and stem(words[cut - 1].text) not in _NO_HEADS_OF:
            yield from () if goes_on or _is_measure(words[cut - 1].text) else [(start, end)]


def _runs(words: Sequence[TaggedWord]) -> Iterator[Span]:
    """The longest runs of nouns and their modifiers, trimmed to what could be a name."""
    for fits, group in groupby(range(len(words)), lambda at: _may_be_in_term(words, at)):
        places = list(group)
        start, end = places[0], places[-1] + 1
        if not fits or _follows_title(words, start):
            continue
        while end > start and words[end - 1].tag not in NOUN_TAGS:
            end -= 1
        while start < end and not _may_open(words, start):
            start += 1
        tags = [word.tag for word in words[start:end]]
        if 0 < len(tags) <= _LONGEST_RUN and is_simple_noun_phrase(tags):
            head = stem(words[end - 1].text)
            if head not in _NO_HEADS or words[end - 2].text == "mental":
                yield start, end


def _may_be_in_term(words: Sequence[TaggedWord], at: int) -> bool:
    text, tag = words[at].text, words[at].tag
    if not text[:1].isalnum() or text in _NEVER_IN_TERM or is_function_word(text):
        return False
    if tag == "VBG" and at and words[at - 1].text in ("difficulty", "trouble", "problems"):
        return False
    if _AGE.search(text) and (text.endswith(("old", "o")) or text[0].isdigit()):
        return False
    return tag in NOUN_TAGS or tag in _MODIFIERS or tag == _ADVERB


def _may_open(words: Sequence[TaggedWord], at: int) -> bool:
    """A participle opens a name only after a determiner; elsewhere it may well be a verb."""
    text, tag = words[at].text, words[at].tag
    before = words[at - 1] if at else None
    if text in _LOOSE_OPENERS or _is_measure(text):
        return False
    if tag in PARTICIPLE_TAGS and text != "left":
        return before is not None and before.tag in _BEFORE_NO_VERB
    return tag != _ADVERB or text.endswith("ly")


def _is_measure(word: str) -> bool:
    return stem(word.partition("/")[0]) in _MEASURES


def _follows_title(words: Sequence[TaggedWord], at: int) -> bool:
    before = [word.text.rstrip(".") for word in words[max(0, at - 2) : at] if word.text != "."]
    return bool(before) and before[-1] in ("dr", "mr", "mrs", "ms")
