"""A grouping in a line of text, for those who read no brackets."""

from bracketlab.core.terms.reviews import PLAIN_NAMES, Review, structure_of
from bracketlab.core.terms.structure import Structure
from bracketlab.core.terms.words import spelt_words, term_words


def spaced(term: str, groups: Structure) -> str:
    """Words of a group stand together, and a dot parts them from the rest; more dots, more firmly.

    >>> spaced("severe aortic valve stenosis", frozenset({(1, 3), (1, 4)}))
    'severe ·· aortic valve · stenosis'
    """
    spelt = spelt_words(term)
    heights: dict[tuple[int, int], int] = {}
    spans = sorted({*groups, (0, len(spelt))}, key=lambda span: span[1] - span[0])
    for start, end in spans:
        inner = [height for (a, b), height in heights.items() if start <= a and b <= end]
        heights[start, end] = max(inner, default=-1) + 1
    pieces = list(spelt[:1])
    for gap, word in enumerate(spelt[1:], 1):
        dots = "·" * next(heights[a, b] for a, b in spans if a < gap < b)
        pieces += [dots, word] if dots else [word]
    return " ".join(pieces)


def said(term: str, decision: str) -> str:
    structure = structure_of(term_words(term), decision)
    return spaced(term, structure) if structure else PLAIN_NAMES.get(decision, decision)


def said_with_comment(term: str, review: Review) -> str:
    return " — ".join(filter(None, (said(term, review.decision), review.comment)))
