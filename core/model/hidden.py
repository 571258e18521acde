"""A tree's hidden parts: placing them among its brackets, carrying them over, and storing them."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from bracketlab.core.model.tags import base_label
from bracketlab.core.model.text import Sentence
from bracketlab.core.model.tree import Bracket, Hidden, HiddenKind, Tree

LEAF = re.compile(r"(?:^|(?<= ))[^() ]+(?=\)| |$)")
"""In a hidden part's text."""
_NODE_KINDS = (HiddenKind.EMPTY, HiddenKind.REMARK)
_REMARK = re.compile(r"\((?:ID|CODE) ")
_TAG_INDEX = re.compile(r"(?<=.)[-=]\d+$")


def label_of(part: Hidden) -> str:
    """The label of its outermost node; "" for a bare trace."""
    return re.split(r"[ ()]", part.text)[1] if part.text.startswith("(") else ""


def leaves_of(part: Hidden) -> list[str]:
    """What a reader is shown: ["0", "*T*-1"] for (SBAR (-NONE- 0) (S (-NONE- *T*-1)))."""
    return LEAF.findall(part.text)


def count_hidden(trees: Iterable[Tree]) -> tuple[int, int]:
    """How many empty elements there are, and how many ID and CODE nodes."""
    empty = remarks = 0
    for tree in trees:
        for part in tree.hidden:
            if part.kind in (*_NODE_KINDS, HiddenKind.TREE):
                found = len(_REMARK.findall(part.text))
                remarks += found
                empty += 0 if found else len(leaves_of(part)) or 1
    return empty, remarks


def plain(tree: Tree) -> Tree:
    """Without hidden parts, function tags and indices."""
    brackets = tuple(Bracket(start, end, base_label(label)) for start, end, label in tree.brackets)
    tags = tuple(_TAG_INDEX.sub("", tag) for tag in tree.tags)
    return replace(tree, tags=tags, brackets=brackets, hidden=())


def brackets_below(brackets: Sequence[Bracket], number: int) -> int:
    """How many of the brackets inside this one have its span."""
    last = number
    while last + 1 < len(brackets) and brackets[last + 1].span == brackets[number].span:
        last += 1
    return last - number


def parent_of(tree: Tree, part: Hidden) -> int | None:
    """The number of the bracket that holds the part now; None if none does.

    That is the bracket that it remembers, be it relabelled or moved at one end, or else the one
    round it. A bracket that has since been put round the words on both its sides takes it in.
    """
    position, brackets = min(part.position, len(tree)), tree.brackets
    touching = [at for at, (start, end, _) in enumerate(brackets) if start <= position <= end]
    heir = None if part.parent is None else _heir(brackets, touching, part.parent, part.below)
    around = [at for at in touching if brackets[at].start < position < brackets[at].end]
    # Preorder puts inner brackets later.
    return max([*around[-1:], *([] if heir is None else [heir])], default=None)


def _heir(brackets: Sequence[Bracket], touching: list[int], was: Bracket, below: int) -> int | None:
    chain = [at for at in touching if brackets[at].span == was.span]
    expected = len(chain) - 1 - below
    for name in (str, base_label):
        alike = [
            rank for rank, at in enumerate(chain) if name(brackets[at].label) == name(was.label)
        ]
        if alike:
            return chain[min(alike, key=lambda rank: abs(rank - expected))]
    if expected >= 0:
        return chain[expected]
    moves = [
        (abs(start - was.start) + abs(end - was.end), at)
        for at in touching
        for start, end, label in [brackets[at]]
        if label and label == was.label and (start == was.start or end == was.end)
    ]
    wider = [
        at
        for at in touching
        if at not in chain and brackets[at].start <= was.start and was.end <= brackets[at].end
    ]
    return min(moves)[1] if moves else max(wider, default=None)


def full_walk(tree: Tree) -> Iterator[Bracket | Hidden | int | None]:
    """As `Tree.walk`, with the empty elements and the ID and CODE nodes in their places."""
    if not tree.hidden:
        yield from tree.walk()
        return
    waiting: defaultdict[tuple[int | None, int], list[Hidden]] = defaultdict(list)
    for part in tree.hidden:
        if part.kind in _NODE_KINDS:
            waiting[parent_of(tree, part), min(part.position, len(tree))].append(part)
    path: list[int | None] = [None]
    opened = position = 0
    yield from waiting.pop((None, 0), ())
    for event in tree.walk():
        yield event
        if event is None:
            path.pop()
        elif isinstance(event, Bracket):
            path.append(opened)
            opened += 1
        else:
            position += 1
        yield from waiting.pop((path[-1], position), ())


def carried_hidden(
    sources: Iterable[tuple[Sentence, Sequence[Hidden]]], new: Sentence
) -> tuple[Hidden, ...]:
    """The hidden parts of old sentences that fall to a new one, after tokens or sentences are cut.

    Each part clings to one character of the document, so it falls to exactly one sentence: to the
    word after it if it opens its bracket, else to the word before it.
    """
    starts, ends = [token.start for token in new.tokens], [token.end for token in new.tokens]
    carried = []
    for old, parts in sources:
        for part in parts:
            was = min(part.position, len(old))
            opens = was == (part.parent.start if part.parent else 0)
            if part.kind is HiddenKind.SPELLING or opens:
                character = old.tokens[min(was, len(old) - 1)].start
                position = bisect_right(ends, character)
            else:
                character = old.tokens[was - 1].end - 1
                position = bisect_right(starts, character)
            if not new.start <= character < new.end:
                continue
            parent = part.parent
            if parent:
                start = bisect_right(ends, old.tokens[parent.start].start)
                end = bisect_left(starts, old.tokens[parent.end - 1].end)
                parent = Bracket(start, end, parent.label)
            elif part.kind in (HiddenKind.REMARK, HiddenKind.TREE) and was in (0, len(old)):
                position = len(new) if was else 0  # It is about the whole sentence.
            carried.append(part._replace(position=position, parent=parent))
    return tuple(sorted(carried, key=lambda part: part.position))


def hidden_to_json(parts: Iterable[Hidden]) -> list[list[object]]:
    """A row a part: [position, text, parent or null, below, kind]."""
    return [
        [position, text, list(parent) if parent else None, below, kind.value]
        for position, text, parent, below, kind in parts
    ]


def hidden_from_json(rows: object, length: int | None = None) -> tuple[Hidden, ...]:
    """Raises `ValueError` unless the rows are sound, and fit a sentence of `length` words."""
    if not isinstance(rows, list):
        raise ValueError('"hidden" must be a list')
    return tuple(_from_row(row, length) for row in rows)


def _from_row(row: object, length: int | None) -> Hidden:
    match row:
        case [int(position), str(text), None, int(below), str(kind)]:
            parent, start, end = None, position, position
        case [int(position), str(text), [int(start), int(end), str(label)], int(below), str(kind)]:
            parent = Bracket(start, end, label)
        case _:
            raise ValueError("a hidden part must be [position, text, parent, below, kind]")
    fits = 0 <= start <= position <= end <= (end if length is None else length) and below >= 0
    if not fits or (parent and start == end):
        raise ValueError("a hidden part lies outside its sentence or its bracket")
    part = Hidden(position, text, parent, below, HiddenKind(kind))
    if part.kind is not HiddenKind.UNTAGGED and not is_one_node(text):
        raise ValueError("a hidden part's text must be one node, with its parentheses closed")
    return part


def is_one_node(text: str) -> bool:
    """One bare leaf, or one pair of parentheses round the whole, on one line."""
    if not text.startswith("("):
        return bool(re.fullmatch(r"[^() \t\r\n]+", text))
    depth = 0
    for at, character in enumerate(text, start=1):
        depth += (character == "(") - (character == ")")
        if not depth or character in "\r\n":
            return at == len(text) and not depth
    return False
