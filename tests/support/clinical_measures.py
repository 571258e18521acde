"""Measures of a parser on notes that need no trees: concept agreement, and orders in lists."""

import re
from itertools import groupby

from bracketlab.core.model import Sentence, crosses, is_punctuation
from bracketlab.core.model.parser import parse_all
from bracketlab.core.recipes.clinical_treebank import concept_sentences

_ORDER = re.compile(
    r"([A-Za-z][\w-]* ){1,3}[\d./]+ (mg|mcg|mEq|units?|g|grams?|puffs?)\b(?! / [dm]?L)"
)
_RUNNING_TEXT = re.compile(r"\b(is|was|were|are|be|on|of|with|to|he|she|include\w*|\w+ed)\b", re.I)


def trimmed(words, start, end):
    """Without the punctuation at its edges."""
    while start < end and is_punctuation(words[start]):
        start += 1
    while start < end and is_punctuation(words[end - 1]):
        end -= 1
    return start, end


def _spans(tree):
    return {trimmed(tree.words, *span) for span in tree.spans}


def concept_agreement(parser, data, first=0):
    """Of the marked phrases of two words or more: percent that are a bracket, and not crossed."""
    labelled = list(concept_sentences(data))[first:]
    parses = parse_all(parser, (Sentence.from_words(words) for words, _ in labelled))
    outcomes = []
    for (words, marks), parse in zip(labelled, parses, strict=True):
        spans = _spans(parse.tree)
        for start in (at for at, mark in enumerate(marks) if mark.startswith("B-")):
            end = next(
                (at for at in range(start + 1, len(marks)) if marks[at][0] != "I"), len(marks)
            )
            phrase = trimmed(words, start, end)
            if phrase[1] - phrase[0] > 1:
                outcomes.append((phrase in spans, not any(crosses(phrase, s) for s in spans)))
    return tuple(100 * sum(column) / len(outcomes) for column in zip(*outcomes, strict=True))


def orders_in(words):
    """The spans of the orders in a list of two to nine; nothing for any other sentence.

    An order is what lies between commas, semicolons and "and", if it begins with a name and a
    dose. One that is followed by a piece with no dose is passed over, since that may be its tail.
    """
    runs = groupby(range(len(words)), lambda at: words[at] in (",", ";", "and"))
    places = [list(run) for is_separator, run in runs if not is_separator]
    pieces = [trimmed(words, run[0], run[-1] + 1) for run in places]

    def is_order(piece):
        found = _ORDER.match(" ".join(words[slice(*piece)]))
        return bool(found) and not _RUNNING_TEXT.search(found[0])

    marks = [*map(is_order, pieces), True]
    orders = [piece for at, piece in enumerate(pieces) if marks[at] and marks[at + 1]]
    return orders if 2 <= sum(marks[:-1]) <= 9 else []


def orders_found(parser, sentences):
    """How many orders are one bracket each, and how many there are."""
    lists = [sentence for sentence in sentences if orders_in(sentence.words)]
    trees = [parse.tree for parse in parse_all(parser, lists)]
    found = [order in _spans(tree) for tree in trees for order in orders_in(tree.words)]
    return sum(found), len(found)
