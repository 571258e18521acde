"""Lists inside a term: which commas part a list, and how far its first and last members reach."""

from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from bracketlab.core.terms.knowledge import Knowledge
from bracketlab.core.terms.units import Role, Unit
from bracketlab.core.terms.word_lists import classes_of, word_list
from bracketlab.core.terms.words import stem

_SHARED_MODIFIERS = word_list("coordination.shared-modifiers")
_OWN_MODIFIERS = frozenset(["body-part", "region", "disorder", "symptom"])
"""Such nouns keep theirs, however like the next they are: "[lower leg] and foot"."""
_TISSUES = word_list("coordination.tissues")
"""Listed only with each other; in "of bone, ulna and radius", the rest says which bone."""
_NEW_PARTS = frozenset(["left", "bilateral", "unspecified", "not"])
_AFTER_A_CAUSE = frozenset(["induced", "related", "associated"])
_LONGEST_MEMBER = 3


class Reach(NamedTuple):
    """Of some units, those from `start` to `end` are the list; its members share the rest."""

    start: int
    end: int
    is_sure: bool


def members(units: Sequence[Unit]) -> list[list[Unit]]:
    """What stands between the commas and conjunctions."""
    found: list[list[Unit]] = [[]]
    for unit in units:
        if unit.role is not Role.CONJUNCTION:
            found[-1].append(unit)
        if unit.role is Role.CONJUNCTION or unit.ends_part:
            found.append([])
    return [member for member in found if member]


def head(units: Sequence[Unit]) -> str:
    return next((u.word for u in reversed(units) if u.role is Role.WORD), units[-1].word)


class Lists:
    def __init__(self, knowledge: Knowledge) -> None:
        self._known = knowledge

    def comma_parts_term(self, units: Sequence[Unit], at: int) -> bool:
        """Whether the comma after this unit ends a part, rather than a member or an adjective."""
        known, word = self._known, units[at].word
        ahead = list(takewhile(lambda unit: unit.role is not Role.LINK, units[at + 1 :]))
        if not ahead or (word == "unspecified" and ahead[0].role is not Role.CONJUNCTION):
            return True
        if ahead[0].role is Role.CONJUNCTION:
            return False
        listed = list(takewhile(lambda unit: unit.role is not Role.CONJUNCTION, ahead))
        if len(listed) == len(ahead):
            opens_term = units[0].start == 0 and all(
                known.is_adjective(unit.word) for unit in units[: at + 1]
            )
            return not opens_term or known.is_adjective(ahead[-1].word)
        following = members(listed)
        if stem(ahead[0].word) in _NEW_PARTS or max(map(len, following)) > _LONGEST_MEMBER:
            return True
        other = head(following[0])
        follows_link = at > 0 and units[at - 1].role is Role.LINK
        if follows_link and stem(word) in _TISSUES and stem(other) not in _TISSUES:
            return True
        if known.is_body_part(other) and not known.is_body_part(word):
            return not known.is_adjective(word)
        return known.is_adjective(other) and not known.is_adjective(word)

    def adjectives(self, units: Sequence[Unit]) -> Reach | None:
        """A list of single adjectives, as in "sensory and autonomic neuropathy"."""

        def is_adjective(at: int) -> bool:
            return units[at].role is Role.WORD and self._known.is_adjective(units[at].word)

        for at in range(1, len(units) - 1):
            if units[at].role is Role.CONJUNCTION and is_adjective(at - 1):
                start = at - 1
                while start and units[start - 1].ends_part and is_adjective(start - 1):
                    start -= 1
                if is_adjective(at + 1) or at + 2 < len(units):
                    return Reach(start, at + 2, is_adjective(at + 1))
        return None

    def nouns(self, units: Sequence[Unit]) -> Reach:
        """The one list that all the commas and conjunctions of these units make."""
        first, *between, last = members(units)
        start = self._shared_modifiers(first, last, is_long=bool(between))
        end = len(units) - self._shared_heads(first, last)
        return Reach(start, end, len(first) == len(last) == 1 or head(first) == last[0].word)

    def _shared_modifiers(self, first: Sequence[Unit], last: Sequence[Unit], is_long: bool) -> int:
        known = self._known
        if len(first) == 1 or last[0].role is Role.DETERMINER:
            return 0
        usual = len(list(takewhile(lambda unit: stem(unit.word) in _SHARED_MODIFIERS, first[:-1])))
        if len(last) > 1:
            return 0 if stem(last[0].word) in _SHARED_MODIFIERS else usual
        one, other = first[-1].word, last[0].word
        if known.are_alike(one, other) and _OWN_MODIFIERS.isdisjoint(classes_of(stem(one))):
            # "Vascular [[prosthetic devices], implants and grafts]"
            keeps_one = is_long and len(first) > 2 and known.is_adjective(first[-2].word)
            return max(usual, len(first) - 1 - keeps_one)
        # Shared are the words up to the last that is known to go with the other member too.
        fits = [at for at, unit in enumerate(first[:-1]) if known.pair(unit.word, other)]
        if fits or (known.is_body_part(other) and known.is_body_part(first[-2].word)):
            return max(usual, max(fits, default=len(first) - 2) + 1)
        return usual

    def _shared_heads(self, first: Sequence[Unit], last: Sequence[Unit]) -> int:
        known, word = self._known, head(first)
        if len(last) == 1 or word == last[0].word:
            return 0
        if len(first) == 1 and last[1].word in _AFTER_A_CAUSE:
            return len(last) - 1
        if known.is_body_part(word):
            places = [at for at, unit in enumerate(last) if known.is_body_part(unit.word)]
            if places and places[-1] < len(last) - 1:
                return len(last) - 1 - places[0]
            if places:
                return 0
        is_shared = len(first) == 1 and known.pair(word, last[1].word)
        return len(last) - 1 if is_shared and not known.is_adjective(last[0].word) else 0
