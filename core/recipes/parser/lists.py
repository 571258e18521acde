"""Long lists of orders and of readings, which are few in the treebank and hard to parse.

A list in a training tree is filled anew with items of its kind from all the training trees.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from random import Random

from bracketlab.core.fusion.reshaping import part
from bracketlab.core.model import Bracket, Node, Tree

_FEWEST_ITEMS = 2
_LONGEST_ITEM, _LONGEST_REST = 18, 25
_WITH_SEMICOLONS, _WITH_AND, _WITH_COMMA_BEFORE_AND = 0.15, 0.6, 0.7
_DOSE_UNITS = frozenset({"mg", "mcg", "g", "meq", "units", "puffs", "tablet", "tablets", "drops"})


def refilled(trees: Sequence[Tree], copies: int, most_items: int = 11) -> list[Tree]:
    """So many copies of each tree that has such a list."""
    items: dict[str, list[Tree]] = defaultdict(list)
    lists = []
    for tree in trees:
        for node in _nodes(tree):
            if kind := _kind(tree, node):
                items[kind].append(part(tree, node.bracket.span))
            members = [child for child in _phrases(node) if child.bracket.label != "LST"]
            kinds = [kind for member in members if (kind := _kind(tree, member))]
            if len(kinds) > 1 and len({member.bracket.label for member in members}) == 1:
                first, last = members[0].bracket.start, members[-1].bracket.end
                if len(tree) - (last - first) <= _LONGEST_REST:
                    lists.append((tree, node.bracket, first, last, kinds[0]))
    random = Random(0)
    return [
        _with_list(tree, parent, first, last, _list_of(items[kind], most_items, random))
        for tree, parent, first, last, kind in lists * copies
    ]


def _nodes(tree: Tree) -> Iterator[Node]:
    waiting = [node for node in tree.nested() if isinstance(node, Node)]
    while waiting:
        yield (node := waiting.pop())
        waiting += _phrases(node)


def _phrases(node: Node) -> list[Node]:
    return [child for child in node.children if isinstance(child, Node)]


def _kind(tree: Tree, node: Node) -> str:
    """An order is a name, a dose and more; a reading is a verbless clause of a name and a value."""
    start, end, label = node.bracket
    phrases = _phrases(node)
    is_plain = len(phrases) == len(node.children) > 1 and end - start <= _LONGEST_ITEM
    if not is_plain or [phrase.bracket.label for phrase in phrases[:2]] != ["NP", "NP"]:
        return ""
    value = phrases[1].bracket
    if tree.tags[value.start] != "CD" or tree.tags[start] == "CD" or (start, end) == (0, len(tree)):
        return ""
    if label == "NP" and tree.words[value.end - 1].lower().rstrip(".") in _DOSE_UNITS:
        return "order"
    return "reading" if label == "S" else ""


def _list_of(items: Sequence[Tree], most: int, random: Random) -> Tree:
    """The items and their separators in a row, with no bracket round them all."""
    mark = Tree((";",), (":",)) if random.random() < _WITH_SEMICOLONS else Tree((",",), (",",))
    chosen = random.choices(items, k=random.randint(_FEWEST_ITEMS, most))
    row = [piece for item in chosen[:-1] for piece in (item, mark)]
    if random.random() < _WITH_AND:
        row = row if random.random() < _WITH_COMMA_BEFORE_AND else row[:-1]
        row.append(Tree(("and",), ("CC",)))
    row.append(chosen[-1])
    offsets = accumulate(map(len, row), initial=0)
    return Tree(
        tuple(word for piece in row for word in piece.words),
        tuple(tag for piece in row for tag in piece.tags),
        tuple(
            Bracket(start + offset, end + offset, label)
            for piece, offset in zip(row, offsets, strict=False)
            for start, end, label in piece.brackets
        ),
    )


def _with_list(tree: Tree, parent: Bracket, first: int, last: int, new: Tree) -> Tree:
    growth = len(new) - (last - first)
    outside = [
        Bracket(start + growth * (start >= last), end + growth * (end >= last), label)
        for start, end, label in tree.brackets
        if not (first <= start and end <= last) or (start, end) == parent.span
    ]
    inside = [Bracket(start + first, end + first, label) for start, end, label in new.brackets]
    words = tree.words[:first] + new.words + tree.words[last:]
    return Tree(words, tree.tags[:first] + new.tags + tree.tags[last:], (*outside, *inside))
