"""The menus in which a tag or a type is chosen."""

from collections.abc import Callable, Iterable

from PySide6.QtWidgets import QMenu

from bracketlab.core.prepare.semantic import semantic_types
from bracketlab.core.prepare.semantic.types import OTHER
from bracketlab.gui.views.text.highlights import readable

_TAGS = {
    "Noun": {"NN": "noun", "NNS": "plural noun", "NNP": "name", "NNPS": "plural name"},
    "Verb": {
        "VB": "base form of a verb",
        "VBP": "verb in the present",
        "VBZ": "verb in -s",
        "VBD": "verb in the past",
        "VBN": "past participle",
        "VBG": "verb in -ing",
        "MD": "modal verb",
    },
    "Adjective or adverb": {
        "JJ": "adjective",
        "JJR": "comparative adjective",
        "JJS": "superlative adjective",
        "RB": "adverb",
        "RBR": "comparative adverb",
        "RBS": "superlative adverb",
    },
    "Function word": {
        "DT": "determiner",
        "IN": "preposition",
        "CC": "conjunction",
        "TO": "to",
        "RP": "particle",
        "PRP": "pronoun",
        "PRP$": "possessive pronoun",
        "WDT": "wh-determiner",
        "WP": "wh-pronoun",
        "WRB": "wh-adverb",
    },
    "Symbol or number": {
        "CD": "number",
        "SYM": "symbol",
        "LS": "list marker",
        "FW": "foreign word",
    },
}
TAG_MEANINGS = {tag: meaning for family in _TAGS.values() for tag, meaning in family.items()}


def fill_with_tags(menu: QMenu, current: str, choose: Callable[[str], object]) -> None:
    for family, tags in _TAGS.items():
        choices = ((tag, f"{tag}\t{meaning}") for tag, meaning in tags.items())
        _add_choices(menu.addMenu(f"&{family}"), choices, current, choose)


def fill_with_types(menu: QMenu, current: str, choose: Callable[[str], object]) -> None:
    groups: dict[str, list[tuple[str, str]]] = {}
    for known in semantic_types():
        if known.group != OTHER:
            groups.setdefault(known.group, []).append((known.name, readable(known.name)))
    taken = set("on")  # Other and None.
    for group, choices in groups.items():
        at = next((at for at, letter in enumerate(group) if letter not in taken), 0)
        taken.add(group[at])
        title = group.capitalize()
        submenu = menu.addMenu(f"{title[:at]}&{title[at:]}")
        _add_choices(submenu, sorted(choices), current, choose)


def _add_choices(
    menu: QMenu, choices: Iterable[tuple[str, str]], current: str, choose: Callable[[str], object]
) -> None:
    for value, title in choices:
        action = menu.addAction(title)
        action.setCheckable(value == current)
        action.setChecked(value == current)
        action.triggered.connect(lambda _=False, chosen=value: choose(chosen))
