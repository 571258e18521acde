"""Making a selection a flat list in one move. A parser may nest a long one like a staircase."""

from itertools import combinations, groupby

from bracketlab.core.model import Span, Tree
from bracketlab.core.project.draft import Draft

_LAST_JOINTS = ("and", "or", "nor", "and/or", "&")
_OPENING, _CLOSING = ("(", "["), (")", "]")


def list_items(tree: Tree, span: Span) -> list[Span]:
    """What lies between its commas, or its semicolons if it has any, outside parentheses.

    An "and" after a separator and the final full stop belong to no item.
    """
    depth, outside = 0, []
    for at in range(*span):
        depth = max(0, depth + (tree.words[at] in _OPENING) - (tree.words[at] in _CLOSING))
        outside += [at] * (depth == 0)
    separator = ";" if any(tree.words[at] == ";" for at in outside) else ","
    between = {at for at in outside if tree.words[at] == separator}
    between |= {
        at for at in outside if at - 1 in between and tree.words[at].lower() in _LAST_JOINTS
    }
    between |= {span[1] - 1} if tree.words[span[1] - 1] == "." else set()
    runs = (
        list(run) for is_item, run in groupby(range(*span), lambda at: at not in between) if is_item
    )
    return [(run[0], run[-1] + 1) for run in runs]


def as_list(draft: Draft, span: Span, items: list[Span], labelled: bool) -> Draft:
    """The span and each item are confirmed, and no bracket may group the items any other way."""
    inner = (at for at in range(*span) if not any(start < at < end for start, end in items))
    ruled_out = set(combinations([*inner, span[1]], 2)) - {span, *items}
    for each in draft.spans & ruled_out:
        draft = draft.remove(each)
    for start, end in (span, *items):
        if labelled or end - start > 1:
            draft = draft.add((start, end))
    return Draft(draft.confirmed, draft.suggested, draft.rejected | ruled_out)
