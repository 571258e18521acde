"""A tree is a sentence's words and a set of brackets that do not cross."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple, TypeAlias

Span: TypeAlias = tuple[int, int]
"""A half-open range of tokens."""
Chain: TypeAlias = tuple[str, ...]
"""The labels of the brackets that share a span, outermost first."""


def crosses(first: Span, second: Span) -> bool:
    """Whether the spans overlap with neither inside the other."""
    return (
        first[0] < second[0] < first[1] < second[1] or second[0] < first[0] < second[1] < first[1]
    )


def is_within(inner: Span, outer: Span) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]


class Bracket(NamedTuple):
    start: int
    end: int
    label: str = ""

    @property
    def span(self) -> Span:
        return self.start, self.end


class HiddenKind(StrEnum):
    EMPTY = "empty"
    """An empty element, with the nodes above it that hold no word."""
    REMARK = "remark"
    """An ID or CODE node."""
    TREE = "tree"
    """A whole tree with no words: before this one if its position is 0, else after it."""
    SPELLING = "spelling"
    """How the file spelt the word at this position, such as -LSB- for "["."""
    UNTAGGED = "untagged"
    """The file wrote the words bare, as .prd files do."""


class Hidden(NamedTuple):
    """A part of a treebank's tree that is neither a word nor a bracket over words.

    It remembers the bracket that it was put in. Editing brackets leaves it untouched, and
    `hidden.full_walk` finds it a place among those that there are: so no edit can lose it, and
    undoing an edit puts it back.
    """

    position: int
    """The number of words before it."""
    text: str
    """In Penn's form: "(NP-SBJ (-NONE- *T*-1))"."""
    parent: Bracket | None = None
    below: int = 0
    """How many brackets inside the parent had the parent's span."""
    kind: HiddenKind = HiddenKind.EMPTY


@dataclass(slots=True, eq=False)
class Node:
    """A bracket with what lies directly inside it: nodes, and words by their position."""

    bracket: Bracket
    children: list[Node | int] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Tree:
    """Words, their tags ("" where unknown) and brackets.

    Brackets are kept in preorder; of those that share a span, the first given is outermost. Tags
    are not brackets, and no bracket need cover the whole sentence. A tree with no words stands
    for a sentence that a parser gave up on.
    """

    words: tuple[str, ...]
    tags: tuple[str, ...]
    brackets: tuple[Bracket, ...] = ()
    wrapper: str | None = field(default="ROOT", compare=False)
    """The outer "ROOT", "TOP" or "" of a Penn file, None for none. It is not a bracket."""
    hidden: tuple[Hidden, ...] = field(default=(), compare=False, repr=False)
    """What a treebank holds besides, in reading order. Engines, scores and `==` ignore it."""

    def __post_init__(self) -> None:
        if len(self.tags) != len(self.words):
            raise ValueError(f"{len(self.words)} words need as many tags, not {len(self.tags)}")
        ordered = tuple(sorted(self.brackets, key=lambda bracket: (bracket.start, -bracket.end)))
        object.__setattr__(self, "brackets", ordered)
        open_ends = [len(self.words)]
        for start, end, _ in ordered:
            if not 0 <= start < end <= len(self.words):
                raise ValueError(f"span {start}–{end} does not fit {len(self.words)} words")
            while open_ends[-1] <= start:
                open_ends.pop()
            if end > open_ends[-1]:
                raise ValueError(f"span {start}–{end} crosses one that ends at {open_ends[-1]}")
            open_ends.append(end)

    @classmethod
    def from_spans(
        cls, words: Sequence[str], spans: Iterable[Span] = (), tags: Sequence[str] | None = None
    ) -> Tree:
        """An unlabelled tree; repeated spans count once."""
        brackets = tuple(Bracket(start, end) for start, end in set(spans))
        return cls(tuple(words), ("",) * len(words) if tags is None else tuple(tags), brackets)

    def __len__(self) -> int:
        return len(self.words)

    @property
    def spans(self) -> frozenset[Span]:
        return frozenset((start, end) for start, end, _ in self.brackets)

    def with_brackets(self, brackets: Iterable[Bracket]) -> Tree:
        return replace(self, brackets=tuple(brackets))

    def walk(self) -> Iterator[Bracket | int | None]:
        """Read left to right: a bracket as it opens, a word's position, None as a bracket closes.

        No recursion, so any depth works.
        """
        open_ends: list[int] = []
        upcoming = 0
        for position in range(len(self.words)):
            while upcoming < len(self.brackets) and self.brackets[upcoming].start == position:
                open_ends.append(self.brackets[upcoming].end)
                yield self.brackets[upcoming]
                upcoming += 1
            yield position
            while open_ends and open_ends[-1] == position + 1:
                open_ends.pop()
                yield None

    def nested(self) -> list[Node | int]:
        """The outermost nodes, and any words outside every bracket."""
        top: list[Node | int] = []
        path = [top]
        for event in self.walk():
            if event is None:
                path.pop()
            elif isinstance(event, Bracket):
                node = Node(event)
                path[-1].append(node)
                path.append(node.children)
            else:
                path[-1].append(event)
        return top


def chains_of(tree: Tree) -> dict[Span, Chain]:
    """A bare bracket's chain is empty."""
    chains: dict[Span, Chain] = {}
    for start, end, label in tree.brackets:
        chains[start, end] = chains.get((start, end), ()) + ((label,) if label else ())
    return chains


def with_wordless_trees_hidden(
    trees: Iterable[Tree], only: Callable[[Tree], bool] | None = None
) -> list[Tree]:
    """Each tree that has hidden parts but no words becomes a hidden part of its neighbour."""
    kept: list[Tree] = []
    waiting: list[Hidden] = []
    for tree in trees:
        if not tree.words and tree.hidden and (only is None or only(tree)):
            nodes = " ".join(part.text for part in tree.hidden if part.kind is not HiddenKind.TREE)
            text = nodes if tree.wrapper is None else f"({tree.wrapper} {nodes})"
            waiting.append(Hidden(0, text, kind=HiddenKind.TREE))
        elif waiting and tree.words:
            kept.append(replace(tree, hidden=(*waiting, *tree.hidden)))
            waiting = []
        else:
            kept.append(tree)
    for at in reversed(range(len(kept) if waiting else 0)):
        if kept[at].words:
            after = [part._replace(position=len(kept[at])) for part in waiting]
            kept[at] = replace(kept[at], hidden=(*kept[at].hidden, *after))
            break
    return kept
