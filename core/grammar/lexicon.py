"""Entries for words and for tags, read from function-words.txt, content-words.txt and tags.txt."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from bracketlab.core.grammar.categories import Category, Inventory, Pattern
from bracketlab.core.grammar.inflection import ENDINGS, regular_forms
from bracketlab.core.grammar.meaning import Meanings, Template
from bracketlab.core.grammar.source import Statement

_IRREGULAR_ENDINGS = {"verb": ENDINGS, "noun": ENDINGS[:2]}


@dataclass(frozen=True, slots=True, eq=False)
class Entry:
    category: Category
    stem: str = ""
    cost: int = 0
    meaning: Template = None
    statement: Statement | None = None
    """None for a word that a rule quotes, which has no meaning of its own."""


class Lexicon:
    def __init__(self, inventory: Inventory, meanings: Meanings) -> None:
        self._inventory = inventory
        self._meanings = meanings
        self.words: dict[str, list[Entry]] = {}
        self.longest_phrase = 1
        self.function_words: set[str] = set()
        self.tag_filters: dict[str, list[Pattern]] = {}
        self.tag_entries: dict[str, list[Entry]] = {}
        self.wider_tags: dict[str, list[str]] = {}
        self.trusted_tags: set[str] = set()

    def knows_tag(self, tag: str) -> bool:
        return tag in self.tag_entries or tag in self.tag_filters

    def read_words(
        self, function_words: Iterable[Statement], content_words: Iterable[Statement]
    ) -> None:
        endings: list[tuple[str, Pattern]] = []
        irregular: defaultdict[tuple[str, str, str], list[str]] = defaultdict(list)
        listed: list[tuple[Pattern, Entry, bool]] = []
        for statement in function_words:
            listed += [(*found, True) for found in self._entries(statement)]
        for statement in content_words:
            if statement.text.startswith("ending "):
                endings.append(self._ending(statement))
            elif statement.text.startswith("irregular "):
                for key, form in _irregular_forms(statement):
                    irregular[key].append(form)
            else:
                listed += [(*found, False) for found in self._entries(statement)]
        for pattern, entry, is_function_word in listed:
            for form, inflected in _inflected(pattern, entry, endings, irregular):
                if is_function_word:
                    self.function_words.add(form)
                    self.words.setdefault(form, []).append(inflected)
                else:
                    self._add_content_word(form, inflected, [ending for _, ending in endings])
        self.longest_phrase = 1 + max((word.count("_") for word in self.words), default=0)

    def read_tags(self, statements: Iterable[Statement]) -> None:
        for statement in statements:
            if written := re.fullmatch(r"tag (.+?) keeps (.+)", statement.text):
                pattern = self._inventory.pattern(written[2], statement)
                for tag in written[1].split():
                    self.tag_filters.setdefault(tag, []).append(pattern)
            elif written := re.fullmatch(r"tag (.+?) gives (.+)", statement.text):
                _, entry = self._entry(written[2], statement)
                for tag in written[1].split():
                    self.tag_entries.setdefault(tag, []).append(entry)
            elif written := re.fullmatch(r"widen (\S+) with (.+)", statement.text):
                self.wider_tags.setdefault(written[1], []).extend(written[2].split())
            elif written := re.fullmatch(r"trust (.+)", statement.text):
                self.trusted_tags.update(written[1].split())
            else:
                raise statement.error(
                    'expected "tag NN keeps Noun", "tag NN gives Noun", "widen VBD with VBN" '
                    'or "trust NN".'
                )

    def _entries(self, statement: Statement) -> Iterator[tuple[Pattern, Entry]]:
        description, colon, stems = statement.text.partition(" : ")
        if not colon:
            raise statement.error('an entry needs " : " between its category and its words.')
        pattern, entry = self._entry(description, statement)
        for stem in dict.fromkeys(stems.lower().split()):
            yield pattern, replace(entry, stem=stem)

    def _entry(self, description: str, statement: Statement) -> tuple[Pattern, Entry]:
        body, cost, meaning = statement.parts(description)
        pattern = self._inventory.pattern(body, statement)
        if unvalued := pattern.shared | pattern.alike:
            raise statement.error(f'give "{min(unvalued)}" a value: an entry has nothing to share.')
        template = self._meanings.read(meaning or "WORD", ["WORD"], statement)
        return pattern, Entry(pattern.category(), "", cost, template, statement)

    def _ending(self, statement: Statement) -> tuple[str, Pattern]:
        written = re.fullmatch(rf"ending ({'|'.join(ENDINGS)}) (.+)", statement.text)
        if not written:
            raise statement.error(f'"ending" takes one of {", ".join(ENDINGS)}, then a category.')
        return written[1], self._inventory.pattern(written[2], statement)

    def _add_content_word(self, form: str, entry: Entry, endings: list[Pattern]) -> None:
        """A word in several lists gets one entry with all their values, not several parses."""
        entries = self.words.setdefault(form, [])
        kind = entry.category.kind
        inflectional = {name for e in endings if e.kind is kind for name in e.stated}
        for position, other in enumerate(entries):
            same_use = (other.stem, other.cost) == (entry.stem, entry.cost)
            if other.category.kind is kind and same_use and other.meaning is entry.meaning:
                values = list(zip(other.category.values, entry.category.values, strict=True))
                differing = {
                    f.name for f, (a, b) in zip(kind.features, values, strict=True) if a != b
                }
                if not differing & inflectional:
                    merged = kind.category(tuple(a | b for a, b in values))
                    entries[position] = replace(other, category=merged)
                    return
        entries.append(entry)


def _irregular_forms(statement: Statement) -> Iterator[tuple[tuple[str, str, str], str]]:
    _, word_class, *forms = statement.text.lower().split()
    if word_class not in _IRREGULAR_ENDINGS or len(forms) != len(_IRREGULAR_ENDINGS[word_class]):
        raise statement.error(
            'write "irregular verb go goes went gone going" or "irregular noun foot feet".'
        )
    for ending, form in zip(_IRREGULAR_ENDINGS[word_class], forms, strict=True):
        yield (word_class, forms[0], ending), form


def _inflected(
    pattern: Pattern,
    entry: Entry,
    endings: list[tuple[str, Pattern]],
    irregular: dict[tuple[str, str, str], list[str]],
) -> Iterator[tuple[str, Entry]]:
    fitting = [(ending, adds) for ending, adds in endings if adds.kind is pattern.kind]
    if not fitting or any(adds.stated.keys() & pattern.stated for _, adds in fitting):
        yield entry.stem, entry
        return
    for ending, adds in fitting:
        category = Pattern(pattern.kind, pattern.stated | adds.stated).category()
        listed = irregular.get((pattern.kind.name.lower(), entry.stem, ending))
        for form in dict.fromkeys(listed or regular_forms(entry.stem, ending)):
            yield form, Entry(category, entry.stem, entry.cost, entry.meaning, entry.statement)
