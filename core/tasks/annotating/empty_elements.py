"""Putting an empty element beside the selection, finding those there, and moving them along."""

from collections.abc import Sequence

from bracketlab.core.model import Bracket, Hidden, HiddenKind, Span, Tree
from bracketlab.core.model.hidden import brackets_below
from bracketlab.core.model.indices import with_empty_element
from bracketlab.core.model.tree import is_within


def with_empty_sister(
    tree: Tree, span: Span, side: int, leaf: str, label: str = "", antecedent: Span | None = None
) -> Tree:
    """Before (0) or after (1) the span, under its parent.

    Of S over VP on the same words, the S is the parent: that is where a subject goes. After a VP
    of one word, the element goes inside it, as the verb's object.
    """
    numbered = list(enumerate(tree.brackets))
    chain = [at for at, bracket in numbered if bracket.span == span]
    around = [at for at, b in numbered if is_within(span, b.span)]
    is_verb = side == 1 and span[1] - span[0] == 1 and tree.tags[span[0]].startswith("VB")
    parents = around[:-1] or around if chain and not is_verb else around
    bearer = next((at for at, bracket in numbered if bracket.span == antecedent), None)
    parent = parents[-1] if parents else None
    return with_empty_element(tree, span[side], leaf, label, parent, bearer)


def empty_elements_at(tree: Tree, span: Span) -> list[int]:
    """The numbers in `tree.hidden` of those inside the span or touching it."""
    return [
        number
        for number, part in enumerate(tree.hidden)
        if part.kind in (HiddenKind.EMPTY, HiddenKind.REMARK)
        and span[0] <= part.position <= span[1]
    ]


def following_parents(before: Tree, after: Sequence[Bracket]) -> tuple[Hidden, ...]:
    """The hidden parts, each now remembering its parent as an edit has moved that at one end.

    Only the edit knows which bracket is new. Later, the VP round a shortened VP may look more like
    the old one, and would take its object's trace.
    """
    old, spans = before.spans, {bracket.span for bracket in after}

    def followed(part: Hidden) -> Hidden:
        if (was := part.parent) and was.span in old - spans:
            for at, new in enumerate(after):
                is_moved = new.label == was.label and (new.start == was.start or new.end == was.end)
                if is_moved and new.span not in old and new.start <= part.position <= new.end:
                    return part._replace(parent=new, below=brackets_below(after, at))
        return part

    return tuple(map(followed, before.hidden))
