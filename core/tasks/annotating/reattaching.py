"""Hanging a phrase somewhere else in its tree, in one move.

The words stay in order, so a phrase can only go into a bracket that holds its neighbour on one
side. That bracket and those above it grow to hold the phrase; those below it let go of it, and of
whatever lies beyond it. Moves to the right are worked out on the mirror image of the tree.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from bracketlab.core.model import Bracket, Span, Tree, base_label, crosses, is_punctuation
from bracketlab.core.model.tree import is_within
from bracketlab.core.project.draft import Draft

_NOMINALS = ("NP", "NML", "WHNP")
_VERBS = ("VB", "VP", "MD", "TO")
_NOUN_HEADS = ("NN", "NP", "NML", "PRP", "CD", "QP", "DT", "JJ", "VBG", "FW", "SYM", "EX")
_NEEDS: dict[str, list[tuple[str, ...]]] = {
    "NP": [_NOUN_HEADS],
    "NML": [_NOUN_HEADS],
    "VP": [_VERBS],
    "PP": [("IN", "TO", "VB", "PP", "SYM"), ("NP", "S", "PP", "AD", "NN", "FRAG", "UCP")],
    "ADJP": [("JJ", "VB", "ADJP")],
    "ADVP": [("RB", "ADVP")],
    "S": [("VP", "VB", "S", "ADJP", "PP")],
    "SBAR": [("S", "FRAG")],
}
"""A phrase is headless once it has lost its last child that begins as one of a group does."""


class Attachment(NamedTuple):
    host: Bracket
    """The bracket that the phrase goes into, as it was."""
    adjoined: bool
    """Whether a new bracket goes round the host and the phrase, as in (NP (NP …) (PP …))."""
    brackets: tuple[Bracket, ...]
    """All of the sentence's, afterwards."""
    is_usual: bool
    """Adjoining is so only after a flat noun phrase."""


def attachments(
    tree: Tree, phrase: Span, is_wanted: Callable[[set[Span]], bool] = lambda _: True
) -> list[Attachment]:
    """Each other place for the phrase: to the left and then to the right, from high to low.

    `is_wanted` sees the spans that a move gives, before the slow work of tidying them.
    """
    if any(crosses(phrase, span) for span in tree.spans):
        return []
    length = len(tree)

    def mirrored(brackets: Iterable[Bracket]) -> list[Bracket]:
        return [Bracket(length - end, length - start, label) for start, end, label in brackets]

    mirror = Tree(tree.words[::-1], tree.tags[::-1], tuple(mirrored(tree.brackets)))
    moves = list(_leftwards(tree, phrase))
    for host, adjoined, pairs in _leftwards(mirror, (length - phrase[1], length - phrase[0])):
        olds, news = (mirrored(side) for side in zip(*pairs, strict=True))
        moves.append((mirrored([host])[0], adjoined, list(zip(olds, news, strict=True))))
    found: dict[tuple[Bracket, ...], Attachment] = {}
    for host, adjoined, pairs in moves:
        after = [new for _, new in pairs]
        if not (is_wanted({(start, end) for start, end, _ in after}) and _nests(after)):
            continue
        must_adjoin = _takes_no_modifier(tree, host, phrase)
        if adjoined or not must_adjoin:
            new = Attachment(host, adjoined, _tidied(tree, pairs), adjoined == must_adjoin)
            if new.brackets not in found or new.is_usual > found[new.brackets].is_usual:
                found[new.brackets] = new
    found.pop(tree.brackets, None)
    return list(found.values())


def attachment_to(tree: Tree, phrase: Span, target: Span, adjoin: bool) -> Attachment | None:
    """To the smallest bracket round the target that can take the phrase."""
    possible = [each for each in attachments(tree, phrase) if is_within(target, each.host.span)]
    if target in tree.spans and target[1] - target[0] > 1:
        possible = [each for each in possible if each.host.span == target]
    return min(
        reversed(possible),
        key=lambda each: (each.host.end - each.host.start, each.adjoined != adjoin),
        default=None,
    )


def attachment_step(tree: Tree, phrase: Span, upwards: bool) -> Attachment | None:
    """To the next bracket up, or down into the neighbour; on the left if there is one."""
    parent = max(
        (b for b in tree.brackets if is_within(phrase, b.span)),
        key=lambda b: (b.span != phrase, b.start, -b.end),
        default=Bracket(0, len(tree)),
    )
    possible = [each for each in attachments(tree, phrase) if each.is_usual]
    if upwards:
        above = [e for e in possible if is_within(parent.span, e.host.span) and e.host != parent]
        return min(above, key=lambda each: each.host.end - each.host.start, default=None)
    below = [
        e for e in possible if is_within(e.host.span, parent.span) and e.host.span != parent.span
    ]
    return next((each for each in below if not is_within(phrase, each.host.span)), None)


def reshaped(draft: Draft, brackets: Sequence[Bracket], keeping: Span) -> Draft:
    """With these brackets: what is new is confirmed, and what is gone is not suggested again."""
    spans = {bracket.span for bracket in brackets}
    decided = draft.constraints.required | (spans - draft.spans) | {keeping}
    return Draft(
        tuple(bracket for bracket in brackets if bracket.span in decided),
        tuple(bracket for bracket in brackets if bracket.span not in decided),
        (draft.rejected | draft.spans) - spans,
    )


def _leftwards(
    tree: Tree, phrase: Span
) -> Iterator[tuple[Bracket, bool, list[tuple[Bracket, Bracket]]]]:
    """Each host, whether it is adjoined to, and every bracket before and after."""
    start, end = phrase
    cut, beyond = start, end
    # A comma or an "and" goes along with the phrase that it introduces.
    while cut > 0 and _is_joint(tree, cut - 1):
        cut -= 1
    while beyond < len(tree) and _is_joint(tree, beyond):
        beyond += 1
    frontier = [at for at, b in enumerate(tree.brackets) if b.start < cut <= b.end]
    for host in frontier:
        for adjoined in (False, True):
            pairs = []
            for at, old in enumerate(tree.brackets):
                new = old
                if at in frontier and at <= host:
                    new = old._replace(end=max(old.end, end))
                elif at in frontier and old.end > start:
                    new = old._replace(end=cut)
                elif cut <= old.start <= start and end < old.end:
                    new = old._replace(start=beyond)
                elif cut <= old.start < start and end == old.end:
                    continue
                if new.start < new.end:
                    pairs.append((old, new))
                if at == host and adjoined:
                    inner_end = old.end if old.end <= start else cut
                    pairs.append((old, Bracket(old.start, inner_end, base_label(old.label))))
            yield tree.brackets[host], adjoined, pairs


def _nests(brackets: Sequence[Bracket]) -> bool:
    """A bracket that opens on a comma or a parenthesis can be left crossing its neighbour."""
    ends: list[int] = []
    for start, end, _ in sorted(brackets, key=lambda b: (b.start, -b.end)):
        while ends and ends[-1] <= start:
            ends.pop()
        if ends and end > ends[-1]:
            return False
        ends.append(end)
    return True


def _is_joint(tree: Tree, position: int) -> bool:
    word, tag = tree.words[position], tree.tags[position]
    return tag == "CC" or (is_punctuation(word, tag) and word not in "()[]{}")


def _takes_no_modifier(tree: Tree, host: Bracket, phrase: Span) -> bool:
    """A noun phrase is flat up to its head, and a phrase that follows is adjoined to it."""
    labels = [base_label(b.label) for b in tree.brackets if b.span == phrase]
    if base_label(host.label) not in _NOMINALS or labels[:1] in ([], [""], ["NML"]):
        return False
    return host.end <= phrase[0] and not set(_children(tree, host)) & {"NP", "WHNP", "PP"}


def _children(tree: Tree, parent: Bracket) -> list[str]:
    """Their labels and tags."""
    inner = iter(tree.brackets[tree.brackets.index(parent) + 1 :])
    names, position, upcoming = [], parent.start, next(inner, None)
    while position < parent.end:
        while upcoming and upcoming.start < position:
            upcoming = next(inner, None)
        if upcoming and upcoming.start == position:
            names.append(base_label(upcoming.label))
            position = upcoming.end
        else:
            names.append(tree.tags[position])
            position += 1
    return names


def _tidied(before: Tree, pairs: list[tuple[Bracket, Bracket]]) -> tuple[Bracket, ...]:
    """Without the brackets that the move has left doubled, headless or saying nothing."""
    changed = {new: old for old, new in pairs if old != new}
    touched = {new.span for new in changed}
    kept: dict[object, Bracket] = {}
    for at, (_, new) in enumerate(pairs):
        is_word = new in changed and new.end - new.start == 1 and new.label in ("", "NML", "QP")
        if not is_word:
            kept.setdefault((new.span, base_label(new.label)) if new.span in touched else at, new)
    after = before.with_brackets(kept.values())
    for new in sorted(changed, key=lambda bracket: bracket.end - bracket.start):
        if new in after.brackets and _is_headless(before, changed[new], after, new):
            after = after.with_brackets(bracket for bracket in after.brackets if bracket != new)
    return after.brackets


def _is_headless(before: Tree, old: Bracket, after: Tree, new: Bracket) -> bool:
    def has(names: list[str], group: tuple[str, ...]) -> bool:
        return any(not name or name.startswith(group) for name in names)

    had, now = _children(before, old), _children(after, new)
    groups = _NEEDS.get(base_label(old.label), [])
    return any(has(had, group) and not has(now, group) for group in groups)
