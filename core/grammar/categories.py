"""Features, categories and the patterns that rules ask for.

A feature's value is a set of atoms held as a bit mask, so unification is a bitwise and.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches

from bracketlab.core.grammar.source import Statement

PATTERN = r"[A-Z][A-Za-z]*(?:\[[^\[\]]*\])?"
_FEATURE = re.compile(r"feature (\w+) = ([\w ]+?)(?:, default (\w+))?")
_KIND = re.compile(
    r"category ([A-Z][A-Za-z]*)(?:\(([\w, ]*)\))?(?: shown as ([^\s()]+)( if long)?)?"
)
_CONDITION = re.compile(r"(~?)(\w+)(?: ?(!?=) ?([\w|]+))?")


@dataclass(frozen=True, slots=True)
class Feature:
    name: str
    atoms: tuple[str, ...]
    default: int

    @property
    def anything(self) -> int:
        return (1 << len(self.atoms)) - 1

    def show(self, value: int) -> str:
        return "|".join(atom for bit, atom in enumerate(self.atoms) if value >> bit & 1)


@dataclass(frozen=True, slots=True, eq=False)
class Kind:
    """A category's name, the features that it carries and the bracket that it shows in a tree."""

    name: str
    features: tuple[Feature, ...] = ()
    label: str = ""
    only_if_long: bool = False
    _known: dict[tuple[int, ...], "Category"] = field(default_factory=dict)

    def category(self, values: tuple[int, ...] = ()) -> "Category":
        """Equal categories are one object, so the chart compares them by identity."""
        return self._known.setdefault(values, Category(self, values))

    def label_over(self, word_count: int) -> str:
        return "" if self.only_if_long and word_count == 1 else self.label


@dataclass(frozen=True, slots=True, eq=False)
class Category:
    kind: Kind
    values: tuple[int, ...]

    def __str__(self) -> str:
        stated = [
            f"{feature.name}={feature.show(value)}"
            for feature, value in zip(self.kind.features, self.values, strict=True)
            if value != feature.default
        ]
        return f"{self.kind.name}[{', '.join(stated)}]" if stated else self.kind.name


@dataclass(frozen=True, slots=True)
class Pattern:
    """A category as written: `VP[agr, ~shape, form=fin]`."""

    kind: Kind
    stated: dict[str, int] = field(default_factory=dict)
    shared: frozenset[str] = frozenset()
    """Features that must unify with their other bare mentions in the rule."""
    alike: frozenset[str] = frozenset()
    """Features that had better unify with their other mentions under a tilde."""

    def category(self, bound: dict[str, int] | None = None) -> Category:
        """What the pattern builds. A feature that it leaves unsaid takes its default."""
        values = []
        for feature in self.kind.features:
            if bound and feature.name in self.shared:
                values.append(bound[feature.name] & self.stated.get(feature.name, -1))
            else:
                values.append(self.stated.get(feature.name, feature.default))
        return self.kind.category(tuple(values))


class Inventory:
    """The declared features and categories."""

    def __init__(self) -> None:
        self._features: dict[str, Feature] = {}
        self._kinds: dict[str, Kind] = {}

    def declare_feature(self, statement: Statement) -> None:
        written = _FEATURE.fullmatch(statement.text)
        if not written:
            raise statement.error('write a feature as "feature of = no yes, default no".')
        name, atoms = written[1], tuple(written[2].split())
        if name in self._features:
            raise statement.error(f'the feature "{name}" is declared twice.')
        default = _mask(written[3].split(), atoms, name, statement) if written[3] else 0
        self._features[name] = Feature(name, atoms, default or (1 << len(atoms)) - 1)

    def declare_category(self, statement: Statement) -> None:
        written = _KIND.fullmatch(statement.text)
        if not written:
            raise statement.error('write a category as "category NP(agr, det) shown as NP".')
        name, carried = written[1], (written[2] or "").replace(",", " ").split()
        if name in self._kinds:
            raise statement.error(f'the category "{name}" is declared twice.')
        for feature in carried:
            if feature not in self._features:
                raise statement.error(unknown("a declared feature", feature, self._features))
        features = tuple(self._features[feature] for feature in dict.fromkeys(carried))
        self._kinds[name] = Kind(name, features, written[3] or "", bool(written[4]))

    def kind(self, name: str, statement: Statement) -> Kind:
        if name not in self._kinds:
            raise statement.error(unknown("a category of features.txt", name, self._kinds))
        return self._kinds[name]

    def pattern(self, text: str, statement: Statement) -> Pattern:
        if not re.fullmatch(PATTERN, text):
            raise statement.error(f'expected a category such as NP[agr=sg], not "{text}".')
        name, _, conditions = text.removesuffix("]").partition("[")
        kind = self.kind(name, statement)
        features = {feature.name: feature for feature in kind.features}
        stated, shared, alike = {}, set(), set()
        for condition in filter(None, map(str.strip, conditions.split(","))):
            written = _CONDITION.fullmatch(condition)
            if not written:
                raise statement.error(f'"{condition}" should read like agr, ~agr or agr=sg|pl.')
            tilde, feature, relation, atoms = written.groups()
            if feature not in features:
                raise statement.error(unknown(f"a feature of {name}", feature, features))
            if relation:
                value = _mask(atoms.split("|"), features[feature].atoms, feature, statement)
                stated[feature] = value if relation == "=" else features[feature].anything & ~value
            if tilde:
                alike.add(feature)
            elif not relation:
                shared.add(feature)
        return Pattern(kind, stated, frozenset(shared), frozenset(alike))


def unknown(expected: str, name: str, known: Iterable[str]) -> str:
    """The cause of an error about a name, with the likeliest remedy."""
    choices = sorted(known)
    if close := get_close_matches(name, choices, n=1):
        return f'"{name}" is not {expected}. Did you mean "{close[0]}"?'
    listed = f" Choose from: {', '.join(choices)}." if 0 < len(choices) <= 20 else ""
    return f'"{name}" is not {expected}.{listed}'


def _mask(chosen: list[str], atoms: tuple[str, ...], feature: str, statement: Statement) -> int:
    for atom in chosen:
        if atom not in atoms:
            raise statement.error(unknown(f"a value of {feature}", atom, atoms))
    return sum(1 << atoms.index(atom) for atom in set(chosen))
