"""A tree as tgrep sees it, where words and empty elements are nodes too, and tgrep's links."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from bracketlab.core.model import Bracket, Hidden, Tree
from bracketlab.core.model.hidden import full_walk

_PIECE = re.compile(r"\([^() ]*|\)|[^() ]+")
_NUMBERED = re.compile(r"([<>])(-?[1-9]\d{0,5})")
_OTHER_SPELLINGS = str.maketrans("{^}%`", "<<>$'")


@dataclass(slots=True, eq=False)
class Node:
    name: str
    parent: Node | None
    start: int
    """Its words are those from `start` to `end`; an empty element has none."""
    first_leaf: int
    """As `start`, but counting the leaves of empty elements too: this decides what precedes."""
    is_word: bool = False
    end: int = 0
    end_leaf: int = 0
    children: list[Node] = field(default_factory=list)


Link: TypeAlias = Callable[[Node], Iterable[Node]]
"""From A, every B for which "A link B" holds."""


def nodes_of(tree: Tree) -> list[Node]:
    """In preorder, from a ROOT. A bracket with no label is an X."""
    nodes = [Node("ROOT", None, 0, 0)]
    path = nodes.copy()
    words = leaves = 0

    def enter(name: str, is_word: bool = False) -> None:
        nodes.append(Node(name, path[-1], words, leaves, is_word))
        path[-1].children.append(nodes[-1])
        path.append(nodes[-1])

    def leave() -> None:
        node = path.pop()
        node.end, node.end_leaf = words, leaves

    for event in full_walk(tree):
        if event is None:
            leave()
        elif isinstance(event, Bracket):
            enter(event.label or "X")
        elif isinstance(event, Hidden):
            for piece in _PIECE.findall(event.text):
                if piece != ")":
                    enter(piece.removeprefix("("))
                if not piece.startswith("("):
                    leaves += piece != ")"
                    leave()
        else:
            enter(tree.tags[event])
            enter(tree.words[event], is_word=True)
            words, leaves = words + 1, leaves + 1
            leave()
            leave()
    leave()
    return nodes


def link_named(sign: str) -> Link | None:
    sign = sign.translate(_OTHER_SPELLINGS)
    if numbered := _NUMBERED.fullmatch(sign):
        place = int(numbered[2])
        down = _nth_child(place - (place > 0))
        return down if numbered[1] == "<" else _inverse(down)
    return _LINKS.get(sign)


def or_itself(link: Link) -> Link:
    return lambda node: (node, *link(node))


def _nth_child(index: int) -> Link:
    return lambda node: node.children[index : index + 1 or None]


def _only_child(node: Node) -> Sequence[Node]:
    return node.children if len(node.children) == 1 else ()


def _parent(node: Node) -> Sequence[Node]:
    return (node.parent,) if node.parent else ()


def _inverse(down: Link) -> Link:
    return lambda node: [parent for parent in _parent(node) if node in down(parent)]


def _repeated(step: Link) -> Link:
    """One step or more, with no recursion, so that any depth works."""

    def reached(node: Node) -> Iterator[Node]:
        waiting = list(step(node))
        while waiting:
            yield (found := waiting.pop())
            waiting.extend(step(found))

    return reached


def _sisters(side: Callable[[int], bool]) -> Link:
    """Those whose distance from the node, negative to the left, is on that `side`."""

    def found(node: Node) -> list[Node]:
        sisters = node.parent.children if node.parent else [node]
        own = sisters.index(node)
        return [sister for at, sister in enumerate(sisters) if side(at - own)]

    return found


def _anywhere(holds: Callable[[Node, Node], bool]) -> Link:
    def found(node: Node) -> Iterator[Node]:
        root = [node, *_ancestors(node)][-1]
        return (other for other in (root, *_descendants(root)) if holds(node, other))

    return found


_first, _last = _nth_child(0), _nth_child(-1)
_ancestors, _descendants = _repeated(_parent), _repeated(lambda node: node.children)
_LINKS: dict[str, Link] = {
    "<": lambda node: node.children,
    ">": _parent,
    "<,": _first,
    ">,": _inverse(_first),
    "<-": _last,
    ">-": _inverse(_last),
    "<'": _last,
    ">'": _inverse(_last),
    "<:": _only_child,
    ">:": _inverse(_only_child),
    "<<": _descendants,
    ">>": _ancestors,
    "<<,": _repeated(_first),
    "<<1": _repeated(_first),
    ">>,": _repeated(_inverse(_first)),
    "<<'": _repeated(_last),
    ">>'": _repeated(_inverse(_last)),
    "<<:": _repeated(_only_child),
    ">>:": _repeated(_inverse(_only_child)),
    ".": _anywhere(lambda node, other: node.end_leaf == other.first_leaf),
    ",": _anywhere(lambda node, other: node.first_leaf == other.end_leaf),
    "..": _anywhere(lambda node, other: node.end_leaf <= other.first_leaf),
    ",,": _anywhere(lambda node, other: node.first_leaf >= other.end_leaf),
    "$": _sisters(lambda distance: distance != 0),
    "$.": _sisters(lambda distance: distance == 1),
    "$,": _sisters(lambda distance: distance == -1),
    "$..": _sisters(lambda distance: distance > 0),
    "$,,": _sisters(lambda distance: distance < 0),
    "=": lambda node: (node,),
    "~": _anywhere(lambda node, other: node.name == other.name),
}
