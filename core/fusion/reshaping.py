"""Trees made from other trees: a part cut out, words dropped, hyphenated words made whole."""

from collections.abc import Callable
from itertools import accumulate

from bracketlab.core.model import Bracket, Span, Tree, base_label

_MODIFIERS = frozenset({"NML", "ADJP", "QP"})


def relabelled(tree: Tree, rename: Callable[[str], str] = base_label) -> Tree:
    brackets = [
        bracket
        if (label := rename(bracket.label)) == bracket.label
        else Bracket(*bracket.span, label)
        for bracket in tree.brackets
    ]
    return tree if tuple(brackets) == tree.brackets else tree.with_brackets(brackets)


def part(tree: Tree, span: Span) -> Tree:
    """The span's words, with the brackets on and inside it."""
    first, last = span
    inside = [
        Bracket(start - first, end - first, label)
        for start, end, label in tree.brackets
        if first <= start and end <= last
    ]
    return Tree(tree.words[first:last], tree.tags[first:last], tuple(inside))


def without_words(tree: Tree, dropped: set[int]) -> Tree:
    kept = [position for position in range(len(tree)) if position not in dropped]
    moved = [0, *accumulate(position not in dropped for position in range(len(tree)))]
    brackets = [Bracket(moved[start], moved[end], label) for start, end, label in tree.brackets]
    return Tree(
        tuple(tree.words[position] for position in kept),
        tuple(tree.tags[position] for position in kept),
        tuple(bracket for bracket in brackets if bracket.start < bracket.end),
    )


def with_whole_hyphenated_words(tree: Tree) -> Tree:
    """Join "wild - type" into one word, as most tokenisers and treebanks have it."""
    for hyphen in range(len(tree) - 2, 0, -1):
        is_inner = hyphen < len(tree) - 1 and tree.words[hyphen] == "-"
        if is_inner and tree.words[hyphen - 1][-1].isalnum() and tree.tags[hyphen] == "HYPH":
            tree = _joined(tree, hyphen - 1, hyphen + 2)
    return tree


def _joined(tree: Tree, first: int, last: int) -> Tree:
    labels = {label for start, end, label in tree.brackets if (start, end) == (first, last)}
    tag = tree.tags[last - 1]
    if "ADJP" in labels:
        tag = "JJ"
    elif tag == "CD" or not tag.startswith(("NN", "JJ", "VB", "RB")):
        tag = tree.tags[first]
    modifies = last < len(tree) and tree.tags[last].startswith(("NN", "JJ"))
    brackets = [
        Bracket(start, end, label)
        for start, end, label in tree.brackets
        if not (first < start < last or first < end < last)
        and not ((start, end) == (first, last) and label in _MODIFIERS and modifies)
    ]
    words = (*tree.words[:first], "".join(tree.words[first:last]), *tree.words[first + 1 :])
    tags = (*tree.tags[:first], tag, *tree.tags[first + 1 :])
    return without_words(Tree(words, tags, tuple(brackets)), set(range(first + 1, last)))
