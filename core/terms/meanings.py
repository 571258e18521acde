"""What a grouping means, in plain words. Only patterns that are safe to reword are reworded."""

from collections.abc import Collection, Iterator

from bracketlab.core.terms.links import is_function_word
from bracketlab.core.terms.structure import Structure, parts
from bracketlab.core.terms.units import bare
from bracketlab.core.terms.word_lists import word_list
from bracketlab.core.terms.words import Words, stem

_OF_A_PLACE = word_list("meanings.of-a-place")
_IN_A_PLACE = word_list("meanings.in-a-place")
_QUALITIES = word_list("meanings.qualities")


def meanings(spelt: Words, groups: Structure, body_parts: Collection[int]) -> list[str]:
    """From the largest group inwards. `body_parts` holds the positions of the words that are one.

    >>> meanings(("small", "bowel", "obstruction"), frozenset({(0, 2)}), {1})
    ['obstruction of the small bowel']
    >>> meanings(("small", "bowel", "obstruction"), frozenset({(1, 3)}), {1})
    ['bowel obstruction that is small']
    """
    spans = sorted({(0, len(spelt)), *groups}, key=lambda span: span[0] - span[1])
    return [said for span in spans for said in _reworded(spelt, groups, body_parts, *span)]


def _reworded(
    spelt: Words, groups: Structure, body_parts: Collection[int], start: int, end: int
) -> Iterator[str]:
    pieces = parts(groups, start, end)
    words = [bare(word) for word in spelt]
    if len(pieces) != 2 or end - start < 3 or any(map(is_function_word, words[start:end])):
        return
    if (
        any(mark in word for word in spelt[start : end - 1] for mark in ",;:(")
        or "(" in spelt[end - 1]
    ):
        return
    cut = pieces[1][0]
    first, rest = (" ".join(map(in_sentence, spelt[a:b])) for a, b in pieces)
    names_a_place = cut - 1 in body_parts and words[cut - 1] not in ("cell", "tissue")
    head = stem(words[end - 1])
    if cut - start == 1:
        if words[start] in _QUALITIES and not head.isdigit():
            yield f"{rest} that {'is' if head == words[end - 1] else 'are'} {first}"
    elif words[cut - 1] == "deficiency" and head in ("anemia", "anaemia"):
        yield f"{rest} due to {first}"
    elif end - cut == 1 and head == "deficiency":
        yield f"{rest} of {first}"
    elif end - cut == 1 and names_a_place and head in _OF_A_PLACE | _IN_A_PLACE:
        yield f"{rest} {'of' if head in _OF_A_PLACE else 'in'} the {first}"


def in_sentence(word: str) -> str:
    """Abbreviations, codes and possessive names keep their capitals."""
    word = word.rstrip(",;:.")
    is_shouted = word.isupper() and word.isalpha() and len(word) > 4
    is_capitalised = word[1:].islower() and "'" not in word and word[1] != "-"
    return word.lower() if is_shouted or is_capitalised else word
