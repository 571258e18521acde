"""Fragments as values, and a treebank laid out in arrays and indexed by production."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from bracketlab.core.formats.penn import NO_LABEL
from bracketlab.core.model import Bracket, Tree

PHRASE, TAG, WORD = range(3)
NO_PARENT = -1


class Fragment(NamedTuple):
    """A connected part of a tree. A phrase or a tag with no children is an open slot."""

    kind: int
    text: str
    children: tuple[Fragment, ...] = ()

    def __str__(self) -> str:
        text = "-SPC-".join(self.text.split()).replace("(", "-LRB-").replace(")", "-RRB-")
        if self.kind == WORD:
            return text
        return f"({text or NO_LABEL} {' '.join(map(str, self.children))})"

    def nodes(self) -> Iterator[Fragment]:
        """In preorder."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += node.children[::-1]

    def as_tree(self) -> Tree:
        """For drawing: an open slot stands over the word "…"."""
        leaves: list[tuple[str, str]] = []
        brackets: list[Bracket] = []

        def read(node: Fragment) -> None:
            if node.kind == TAG or not node.children:
                leaves.append((node.children[0].text if node.children else "…", node.text))
                return
            first, own = len(leaves), len(brackets)
            for child in node.children:
                read(child)
            brackets.insert(own, Bracket(first, len(leaves), node.text))

        read(self)
        words, tags = zip(*leaves, strict=True)
        return Tree(words, tags, tuple(brackets))

    @property
    def size(self) -> int:
        return sum(1 for _ in self.nodes())


def as_fragment(tree: Tree) -> Fragment:
    """The whole tree; loose outermost pieces go under one unlabelled phrase."""
    path: list[tuple[str, list[Fragment]]] = [("", [])]
    for event in tree.walk():
        if event is None:
            label, children = path.pop()
            path[-1][1].append(Fragment(PHRASE, label, tuple(children)))
        elif isinstance(event, Bracket):
            path.append((event.label, []))
        else:
            word = Fragment(WORD, tree.words[event])
            path[-1][1].append(Fragment(TAG, tree.tags[event], (word,)))
    top = path[0][1]
    return top[0] if len(top) == 1 else Fragment(PHRASE, "", tuple(top))


class _Numbering(dict[object, int]):
    def __missing__(self, key: object) -> int:
        self[key] = number = len(self)
        return number


class Forest:
    """Every node of every tree in preorder, words included. Equal things get equal numbers."""

    def __init__(self) -> None:
        self.fragments: list[Fragment] = []
        """All that lies under each node."""
        self.symbols: list[int] = []
        self.productions: list[int] = []
        self.subtrees: list[int] = []
        self.contexts: list[int] = []
        """The parent's production together with the node's place in it."""
        self.after: list[int] = []
        """The first node that is not under this one."""
        self.tree_numbers: list[int] = []
        self.by_production: defaultdict[int, list[int]] = defaultdict(list)
        """The index. Words have no production and are not in it."""
        self._numbers = _Numbering()
        self._tree_count = 0

    def __len__(self) -> int:
        return len(self.fragments)

    def add(self, tree: Tree) -> None:
        self._add(as_fragment(tree), NO_PARENT)
        self._tree_count += 1

    def children(self, node: int) -> list[int]:
        found, child, end = [], node + 1, self.after[node]
        while child < end:
            found.append(child)
            child = self.after[child]
        return found

    def symbol_of(self, fragment: Fragment) -> int:
        return self._numbers[fragment[:2]]

    def production_of(self, fragment: Fragment) -> int:
        return self._numbers[fragment[:2], *[child[:2] for child in fragment.children]]

    def _add(self, fragment: Fragment, context: int) -> int:
        node, production = len(self.fragments), self.production_of(fragment)
        self.fragments.append(fragment)
        self.symbols.append(self.symbol_of(fragment))
        self.productions.append(production)
        self.contexts.append(context)
        self.tree_numbers.append(self._tree_count)
        self.subtrees.append(0)
        self.after.append(0)
        if fragment.children:
            self.by_production[production].append(node)
        below = [
            self._add(child, self._numbers["in", production, place])
            for place, child in enumerate(fragment.children)
        ]
        self.after[node] = len(self.fragments)
        self.subtrees[node] = subtree = self._numbers["over", production, *below]
        return subtree
