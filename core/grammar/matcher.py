"""Matches daughters against all rules at once, as an automaton that is built as it is needed.

Unifying a category with the rules is done once for each state; after that it is a look-up.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from bracketlab.core.grammar.categories import Category, Kind, Pattern
from bracketlab.core.grammar.rules import Rule

UNLIKE_COST = 100
"""What it costs for a feature under a tilde to differ between daughters."""

Bindings: TypeAlias = tuple[tuple[str, int], ...]


class Prefix(NamedTuple):
    """A rule whose first daughters have been found."""

    rule: Rule
    found: int
    bindings: Bindings


class Completion(NamedTuple):
    rule: Rule
    category: Category
    cost: int


class State(dict[Category, "State | None"]):
    """The rules that a run of categories begins or completes; `state[category]` goes on."""

    __slots__ = ("_states", "completions", "waiting")
    __hash__ = object.__hash__  # type: ignore[assignment]
    __eq__ = object.__eq__

    def __init__(
        self, prefixes: Sequence[Prefix], states: dict[tuple[Prefix, ...], "State"]
    ) -> None:
        self._states = states
        self.completions: list[Completion] = []
        self.waiting: defaultdict[Kind, list[Prefix]] = defaultdict(list)
        for prefix in prefixes:
            rule, found, bindings = prefix
            if found < len(rule.daughters):
                self.waiting[rule.daughters[found].kind].append(prefix)
            elif all((category := rule.mother.category(dict(bindings))).values):
                unlike = sum(not value for _, value in bindings)
                self.completions.append(
                    Completion(rule, category, rule.cost + UNLIKE_COST * unlike)
                )

    def __missing__(self, category: Category) -> "State | None":
        advanced = []
        for rule, found, bindings in self.waiting.get(category.kind, ()):
            bound = dict(bindings)
            if not clashes(rule.daughters[found], category, bound):
                advanced.append(Prefix(rule, found + 1, tuple(bound.items())))
        prefixes = tuple(advanced)
        if prefixes and prefixes not in self._states:
            self._states[prefixes] = State(prefixes, self._states)
        self[category] = self._states.get(prefixes)
        return self[category]


def first_state(rules: Sequence[Rule]) -> State:
    return State([Prefix(rule, 0, ()) for rule in rules], {})


def clashes(pattern: Pattern, category: Category, bound: dict[str, int]) -> list[str]:
    """Unify a daughter with a category, narrowing `bound`; give the features that refuse."""
    refused = []
    for feature, value in zip(category.kind.features, category.values, strict=True):
        name = feature.name
        value &= pattern.stated.get(name, -1)
        if name in pattern.shared:
            value = bound[name] = value & bound.get(name, -1)
        if name in pattern.alike:
            bound[f"~{name}"] = value & bound.get(f"~{name}", -1)
        if not value:
            refused.append(name)
    return refused
