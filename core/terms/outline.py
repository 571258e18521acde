"""A term's phrases, down to the runs of nouns and adjectives inside which the evidence decides.

Rules settle what is certain: commas, parentheses, and that a link takes the words after it. A
parser is heard only where they leave a choice, so that no parse, however bad, can make nonsense.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from bracketlab.core.model import Span
from bracketlab.core.terms.coordination import Lists, Reach, head, members
from bracketlab.core.terms.knowledge import Knowledge
from bracketlab.core.terms.links import PREPOSITIONS
from bracketlab.core.terms.structure import Structure
from bracketlab.core.terms.units import Role, Unit, bare, read_units
from bracketlab.core.terms.words import Words, stem

_Units = Sequence[Unit]
_TAKEN_BY = {
    "with": "collision contact interference compliance noncompliance association accident",
    "to": "damage injury exposure response resistance reaction allergy access return",
    "for": "need screening test testing care treatment therapy surgery risk examination",
    "into": "penetration fall",
    "on": "surgery operation procedure effect dependence",
    "by": "injury poisoning",
    "from": "fall bleeding discharge withdrawal",
    "involving": "accident",
}
"""The nouns that each link completes, and so stays with."""
_CIRCUMSTANCES = frozenset(
    ["pregnancy", "childbirth", "puerperium", "accident", "level", "elsewhere"]
)
"""Each ends a phrase that tells of the whole diagnosis: "… at wrist level", "… in pregnancy"."""
_NEVER_BEFORE_OF = frozenset(
    ["degree", "behavior", "behaviour", "foreign body", "rheumatoid factor"]
)
"""In "burn of second degree of hand", the hand is the burn's."""


class Run(NamedTuple):
    """Three or more nouns and adjectives, or groups that act as one, of which the last is head."""

    spans: tuple[Span, ...]
    words: Words

    def placed(self, structure: Structure) -> set[Span]:
        """A structure of the run, as groups of the term."""
        return {(self.spans[start][0], self.spans[end - 1][1]) for start, end in structure}

    def within(self, groups: Structure) -> Structure | None:
        """What a term's groups make of the run; None unless they decide all of it."""
        starts, ends = ({span[side]: at for at, span in enumerate(self.spans)} for side in (0, 1))
        found = {(starts[a], ends[b] + 1) for a, b in groups if a in starts and b in ends}
        inner = frozenset(span for span in found if 1 < span[1] - span[0] < len(self.spans))
        return inner if len(inner) == len(self.spans) - 2 else None


class Outline(NamedTuple):
    groups: Structure
    runs: tuple[Run, ...]
    open_choices: int = 0
    """How many choices the rules left to the parser, or to a default where there was none."""

    @classmethod
    def plain(cls, words: Words) -> Outline:
        """All the words as one run."""
        return cls(frozenset(), (Run(tuple((at, at + 1) for at in range(len(words))), words),))

    def for_counting(self, spelt: Words) -> Outline:
        """As in the paper, three words are one run to the counting methods, whatever they are."""
        return self.plain(tuple(map(bare, spelt))) if len(spelt) == 3 else self


def outline(spelt: Words, knowledge: Knowledge, parsed: Collection[Span] | None = None) -> Outline:
    """`parsed` holds a parser's brackets over the same words."""
    builder = _Builder(spelt, knowledge, parsed)
    builder.words(0, len(spelt))
    groups = frozenset((a, b) for a, b in builder.groups if 1 < b - a < len(spelt))
    return Outline(groups, tuple(sorted(builder.runs)), builder.open_choices)


class _Builder:
    """Each method takes some units, makes them a group, and hands their parts to the next."""

    def __init__(self, spelt: Words, knowledge: Knowledge, parsed: Collection[Span] | None) -> None:
        self._spelt, self._known, self._parsed = spelt, knowledge, parsed
        self._lists = Lists(knowledge)
        self.groups: set[Span] = set()
        self.runs: list[Run] = []
        self.open_choices = 0

    def words(self, start: int, end: int) -> None:
        units, groups = read_units(self._spelt, start, end)
        self.groups |= groups
        for unit in units:
            if unit.role is Role.ASIDE:
                self.words(*unit.span)
        units, begun = self._with_joint_link(units), 0
        for at in range(len(units)):
            if self._ends_part(units, begun, at):
                self._group(units[: at + 1])
                self._phrase(units[begun : at + 1])
                begun = at + 1

    def _with_joint_link(self, units: list[Unit]) -> list[Unit]:
        """Names that share what follows their links act as one: "contact with and exposure to"."""
        links = [at for at, unit in enumerate(units[:-1]) if unit.role is Role.LINK]
        for at, end in pairwise(links):
            if units[at + 1].role is Role.CONJUNCTION:
                listed = members(units[: end + 1])
                if all(len(member) > 1 and member[-1].role is Role.LINK for member in listed):
                    for member in listed:
                        self._group(member)
                        self._phrase(member[:-1])
                    self._group(units[: end + 1])
                    return [units[end]._replace(start=units[0].start), *units[end + 1 :]]
        return units

    def _ends_part(self, units: _Units, begun: int, at: int) -> bool:
        if at == len(units) - 1:
            return True
        if units[at].ends_part:
            return self._lists.comma_parts_term(units[begun:], at - begun)
        # In "colitis, unspecified with fistula", the fistula goes with all before it.
        is_name = units[at].role in (Role.WORD, Role.TAIL)
        return begun > 0 and is_name and units[at + 1].word in ("with", "without", "affecting")

    def _group(self, units: _Units) -> Unit:
        self.groups.add((units[0].start, units[-1].end))
        return Unit(units[0].start, units[-1].end, head(units), ends_part=units[-1].ends_part)

    def _phrase(self, units: _Units, is_whole: bool = True) -> None:
        """Names joined by links."""
        if len(units) < 2:
            return
        self._group(units)
        links = [at for at, unit in enumerate(units[:-1]) if unit.role is Role.LINK]
        if is_whole and self._ends_all(units):
            self._phrase(units[:-1])
        elif not links:
            self._name(units)
        elif (cut := self._wide_conjunction(units, links)) is not None:
            self._phrase(units[:cut], False)
            self._phrase(units[cut + 1 :], False)
        else:
            high = (at for at in reversed(links[1:]) if self._attaches_high(units, links[0], at))
            cut = next(high, links[0])
            self._phrase(units[:cut], is_whole)
            self._group(units[cut:])
            self._phrase(units[cut + 1 :], False)

    def _ends_all(self, units: _Units) -> bool:
        """Whether the last unit numbers or abbreviates the whole phrase, not just its last name."""
        last, before = units[-1], units[-2]
        is_described = last.word != "type" and self._known.is_adjective(before.word)
        if before.role is not Role.WORD or is_described:
            return False
        if last.role is Role.ASIDE:
            first = self._spelt[units[0].start][0].lower()
            return self._is_abbreviation(last) and last.word[0] == first
        is_code = last.word[0].isdigit() or (last.word == "type" and before.word != "diabetes")
        return last.role is Role.TAIL and (is_code or last.word in ("nos", "nec"))

    def _is_abbreviation(self, aside: Unit) -> bool:
        return aside.end - aside.start == 1 and sum(map(str.isupper, self._spelt[aside.start])) > 1

    def _wide_conjunction(self, units: _Units, links: Sequence[int]) -> int | None:
        """A conjunction that joins whole phrases: "ulcer of heel and fracture of toe"."""
        is_part = self._known.is_body_part
        for at in range(1, len(units) - 1):
            if units[at].role is not Role.CONJUNCTION:
                continue
            end = next((link for link in links if link > at), len(units))
            if end == at + 1 or units[at - 1].role is Role.LINK:
                return at
            if at > links[0] > 0:
                first, before, after = head(units[: links[0]]), units[at - 1], head(units[at:end])
                repeats_link = end < len(units) and units[end].word == units[links[0]].word
                leaves_the_body = is_part(before.word) and not (is_part(after) or is_part(first))
                repeats_head = stem(first) == stem(after) and not is_part(before.word)
                if repeats_head or (leaves_the_body and repeats_link):
                    return at
        return None

    def _attaches_high(self, units: _Units, first: int, at: int) -> bool:
        """Whether the link at `at` describes all before it, not a name after link `first`."""
        link, before = units[at].word, units[at - 1]
        if before.role in (Role.LINK, Role.CONJUNCTION):
            return False
        if link == "of":
            pair = f"{units[at - 2].word} {before.word}"
            return before.word in _NEVER_BEFORE_OF or pair in _NEVER_BEFORE_OF
        if stem(before.word) in _TAKEN_BY.get(link, "").split():
            return False
        if link not in PREPOSITIONS or self._known.is_body_part(before.word):
            return True
        following = takewhile(lambda unit: unit.role is not Role.LINK, units[at + 1 :])
        if any(unit.word in _CIRCUMSTANCES for unit in following):
            return True
        self.open_choices += 1
        inner, gap = units[first].start, units[at].start
        return self._parsed is None or not any(inner <= a < gap < b for a, b in self._parsed)

    def _name(self, units: _Units) -> Unit:
        """Words with no link, which may hold a list."""
        whole = self._group(units)
        if len(units) > 1 and units[0].role is Role.DETERMINER:
            self._name(units[1:])
            return whole
        while reach := self._lists.adjectives(units):
            units = self._with_list(units, reach)
        inner = units[1:-1]
        if any(unit.role is Role.CONJUNCTION for unit in inner) and len(members(units)) > 1:
            units = self._with_list(units, self._lists.nouns(units))
        self._run(units)
        return whole

    def _with_list(self, units: _Units, reach: Reach) -> _Units:
        if not reach.is_sure:
            self.open_choices += 1
            reach = self._parsed_reach(units, reach) or reach
        listed = units[reach.start : reach.end]
        for member in members(listed):
            self._name(member)
        return [*units[: reach.start], self._group(listed), *units[reach.end :]]

    def _parsed_reach(self, units: _Units, ours: Reach) -> Reach | None:
        """The parser's list, if it shares words between members where the evidence shared none."""
        if self._parsed is None or (ours.start, ours.end) != (0, len(units)):
            return None
        first, *_, last = members(units)
        for start in reversed(range(len(first))):
            for end in range(len(units) - len(last) + 1, len(units) + 1):
                if (units[start].start, units[end - 1].end) in self._parsed:
                    return Reach(start, end, is_sure=False)
        return None

    def _run(self, units: _Units) -> None:
        """Nouns and adjectives, with their numbers and asides."""
        run: list[Unit] = []
        for at, unit in enumerate(units):
            follows_noun = bool(run) and not self._known.is_adjective(run[-1].word)
            is_last = at == len(units) - 1 or (
                units[at + 1].role is Role.ASIDE and at == len(units) - 2
            )
            is_numbered = bool(run) and unit.word.isdigit()
            if unit.role is Role.ASIDE and run:
                reach = len(run) if is_last or self._is_abbreviation(unit) else 1
            elif unit.role is Role.TAIL and (follows_noun or is_numbered):
                reach = len(run) if is_last or unit.word == "situ" else int(unit.word != "type")
            else:
                reach = 0
            if reach:
                self._close(run[-reach:])
                unit = self._group([*run[-reach:], unit._replace(role=Role.TAIL)])
            run[len(run) - reach :] = [unit]
        self._close(run)

    def _close(self, run: _Units) -> None:
        self._group(run)
        if len(run) > 2:
            self.runs.append(Run(tuple(u.span for u in run), tuple(u.word for u in run)))
