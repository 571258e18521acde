"""Fragments as values, and a treebank laid out in arrays and indexed by production."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.formats.penn import NO_LABEL, escape_word
from bracketlab.core.model import MAX_SENTENCE_TOKENS, Bracket, Progress, Tree

PHRASE, TAG, WORD = range(3)
NO_PARENT = -1

NodeTable: TypeAlias = NDArray[np.int32]
"""A row a node, for compiled loops, with these columns."""
SYMBOL, AFTER, PRODUCTION, SUBTREE, PARENT = range(5)
Group: TypeAlias = NDArray[np.int64]
"""The nodes with one production, a column each, with these rows. No two roots share a context."""
NODES, TREES, CONTEXTS = range(3)


class Fragment(NamedTuple):
    """A connected part of a tree. A phrase or a tag with no children is an open slot."""

    kind: int
    text: str
    children: tuple[Fragment, ...] = ()

    def __str__(self) -> str:
        kind, text, children = self
        if kind == WORD:
            return escape_word(text)
        if not children:
            return f"{_opening(text)})"
        if kind == TAG:
            return f"{_opening(text)}{escape_word(children[0].text)})"
        return f"{_opening(text)}{' '.join([child.__str__() for child in children])})"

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


@lru_cache(maxsize=1_000)
def _opening(label: str) -> str:
    return f"({escape_word(label) or NO_LABEL} "


_UNFINISHED = Fragment(PHRASE, "")


class _Numbering(dict[object, int]):
    def __missing__(self, key: object) -> int:
        self[key] = number = len(self)
        return number


class IndexedTreebank:
    """Every node of every tree in preorder, words included. Equal things get equal numbers."""

    def __init__(self) -> None:
        self.fragments: list[Fragment] = []
        """All that lies under each node."""
        self.symbols: list[int] = []
        self.productions: list[int] = []
        self.subtrees: list[int] = []
        """The first node with the same subtree; for a word, a negative number of its own."""
        self.contexts: list[int] = []
        """The parent's production together with the node's place in it."""
        self.parents: list[int] = []
        self.after: list[int] = []
        """The first node that is not under this one."""
        self.tree_numbers: list[int] = []
        self.by_production: defaultdict[int, list[int]] = defaultdict(list)
        """The index, in order of trees. Words have no production and are not in it."""
        self.numbers = _Numbering()
        """A symbol's number is that of (kind, text)."""
        self._first_use: dict[tuple[str | int, ...], int] = {}

    def __len__(self) -> int:
        return len(self.fragments)

    def add(self, tree: Tree) -> None:
        """Loose outermost pieces go under one unlabelled phrase."""
        if len(tree) > 1 and not (tree.brackets and tree.brackets[0].span == (0, len(tree))):
            tree = tree.with_brackets((Bracket(0, len(tree)), *tree.brackets))
        root, count = len(self), len(tree.brackets) + 2 * len(tree)
        self.fragments += [_UNFINISHED] * count
        for column in (self.symbols, self.productions, self.subtrees, self.after):
            column += [0] * count
        self.contexts += [NO_PARENT] * count
        self.parents += [NO_PARENT] * count
        self.tree_numbers += [self.tree_numbers[-1] + 1 if root else 0] * count
        node = root
        path: list[tuple[int, str, list[int]]] = [(NO_PARENT, "", [])]
        for event in tree.walk():
            if event is None:
                self._finish_phrase(*path.pop(), node)
                continue
            path[-1][2].append(node)
            if isinstance(event, Bracket):
                path.append((node, event.label, []))
                node += 1
            else:
                self._add_word(node, tree.tags[event], tree.words[event])
                node += 2

    def table(self) -> NodeTable:
        columns = self.symbols, self.after, self.productions, self.subtrees, self.parents
        return np.array(columns, np.int32).T.copy()

    def groups(self, message: str, progress: Progress) -> Iterator[Group]:
        """Of each production that recurs."""
        places = np.array([np.arange(len(self)), self.tree_numbers, self.contexts])
        is_root = places[CONTEXTS] == NO_PARENT
        places[CONTEXTS, is_root] -= places[NODES, is_root]
        done, total = 0, sum(map(len, self.by_production.values()))
        for nodes in self.by_production.values():
            if len(nodes) > 1:
                progress(message, done / total)
                yield places.take(nodes, axis=1)
            done += len(nodes)

    def production_of(self, fragment: Fragment) -> int:
        return self.numbers["rule", *[self.numbers[f[:2]] for f in (fragment, *fragment.children)]]

    def _add_word(self, node: int, tag: str, word: str) -> None:
        fragments, symbols, productions = self.fragments, self.symbols, self.productions
        if (first := self._first_use.setdefault((tag, word), node)) == node:
            fragments[node + 1] = leaf = Fragment(WORD, word)
            fragments[node] = Fragment(TAG, tag, (leaf,))
            symbols[node], symbols[node + 1] = self.numbers[TAG, tag], self.numbers[WORD, word]
            productions[node] = self.numbers["rule", symbols[node], symbols[node + 1]]
        else:
            fragments[node], fragments[node + 1] = fragments[first], fragments[first + 1]
            symbols[node], symbols[node + 1] = symbols[first], symbols[first + 1]
            productions[node] = productions[first]
        productions[node + 1] = symbols[node + 1]
        self.subtrees[node], self.subtrees[node + 1] = first, -symbols[node + 1] - 1
        self.after[node] = self.after[node + 1] = node + 2
        self.parents[node + 1] = node
        self.by_production[self.productions[node]].append(node)

    def _finish_phrase(self, node: int, label: str, children: list[int], after: int) -> None:
        subtrees = self.subtrees
        key: tuple[str | int, ...] = label, *[subtrees[child] for child in children]
        if (first := self._first_use.setdefault(key, node)) == node:
            inside = tuple([self.fragments[child] for child in children])
            self.fragments[node] = Fragment(PHRASE, label, inside)
            self.symbols[node] = symbol = self.numbers[PHRASE, label]
            production = self.numbers["rule", symbol, *[self.symbols[c] for c in children]]
        else:
            self.fragments[node], self.symbols[node] = self.fragments[first], self.symbols[first]
            production = self.productions[first]
        self.productions[node], self.after[node], subtrees[node] = production, after, first
        for place, child in enumerate(children):
            self.parents[child] = node
            self.contexts[child] = production * MAX_SENTENCE_TOKENS + place
        self.by_production[production].append(node)
