"""Reviewers' decisions, and merging those made elsewhere."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from bracketlab.core.terms.structure import (
    Structure,
    completed,
    grouped,
    structure_name,
    structures,
)
from bracketlab.core.terms.words import Words, fold

NON_BRANCHING = "non-branching"
MONOLITHIC = "monolithic"
UNSURE = "unsure"

PLAIN_NAMES = {NON_BRANCHING: "separate words", MONOLITHIC: "one fixed name", UNSURE: "not sure"}
"""What the window and the spreadsheets call the decisions that are not a structure."""

_SPELLINGS = {
    "left": ("l", "left", "leftbranching"),
    "right": ("r", "right", "rightbranching"),
    NON_BRANCHING: ("n", "nonbranching", "flat", "separate", "separatewords"),
    MONOLITHIC: ("m", "monolithic", "fixed", "fixedname", "onefixedname"),
    UNSURE: ("u", "?", "unsure", "notsure"),
}


class Review(NamedTuple):
    decision: str = ""
    """A `structure_name`, NON_BRANCHING, MONOLITHIC or UNSURE; "" if there is only a comment."""
    comment: str = ""


Reviews: TypeAlias = Mapping[str, Mapping[str, Review]]
"""By term, then by reviewer."""


class Conflict(NamedTuple):
    term: str
    reviewer: str
    ours: Review
    theirs: Review


@dataclass(slots=True)
class Merge:
    changed: dict[str, dict[str, Review]] = field(default_factory=dict)
    """For each term that gains something, all its reviews afterwards."""
    added: int = 0
    conflicts: list[Conflict] = field(default_factory=list)


def read_decision(words: Words, text: str) -> str | None:
    """The decision that a person's text stands for, or None.

    >>> read_decision(("small", "bowel", "obstruction"), "[Small bowel] obstruction")
    'left'
    """
    text = fold(text)
    letters = re.sub(r"[\s_.-]", "", text)
    name = next((name for name, spellings in _SPELLINGS.items() if letters in spellings), None)
    if name in ("left", "right"):
        return structure_name(words, list(structures(len(words)))[-1 if name == "left" else 0])
    if name:
        return name
    pattern = "".join(rf"([\[( ]*){re.escape(word)}([\]) ]*)" for word in words)
    found = re.fullmatch(pattern, " ".join(text.split()))
    if not found:
        return None
    spans, starts = set(), []
    for at in range(len(words)):
        starts += [at] * len(found[2 * at + 1].replace(" ", ""))
        for _ in found[2 * at + 2].replace(" ", ""):
            if not starts:
                return None
            spans.add((starts.pop(), at + 1))
    groups = frozenset((start, end) for start, end in spans if 1 < end - start < len(words))
    return None if starts or not groups else structure_name(words, completed(groups, len(words)))


def structure_of(words: Words, decision: str) -> Structure | None:
    """None for the decisions that are not a structure."""
    if not decision or decision in PLAIN_NAMES:
        return None
    return next((s for s in structures(len(words)) if structure_name(words, s) == decision), None)


def plain_decision(words: Words, decision: str) -> str:
    """
    >>> plain_decision(("chronic", "back", "pain"), "right"), plain_decision((), MONOLITHIC)
    ('chronic [back pain]', 'one fixed name')
    """
    structure = structure_of(words, decision)
    return grouped(words, structure) if structure else PLAIN_NAMES.get(decision, decision)


def merge(ours: Reviews, theirs: Reviews) -> Merge:
    """Add what we lack. Where the same reviewer has said two things, ours stays and is reported."""
    result = Merge()
    for term, reviews in theirs.items():
        merged = dict(ours.get(term, {}))
        for name, other in reviews.items():
            reviewer = next((known for known in merged if fold(known) == fold(name)), name)
            own = merged.get(reviewer, Review())
            if any(a and b and a.split() != b.split() for a, b in zip(own, other, strict=True)):
                result.conflicts.append(Conflict(term, reviewer, own, other))
            filled = Review(own.decision or other.decision, own.comment or other.comment)
            if filled != own:
                merged[reviewer] = filled
                result.changed[term] = merged
                result.added += 1
    return result


def consensus(reviews: Mapping[str, Review]) -> str | None:
    """The decision of all who made one and were sure, if it is the same."""
    decisions = {review.decision for review in reviews.values()} - {"", UNSURE}
    return decisions.pop() if len(decisions) == 1 else None
