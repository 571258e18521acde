"""Named regular expressions over tokens, read from a data file."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, compress
from pathlib import Path

from bracketlab.core.model import Span
from bracketlab.core.prepare.rule_files import Entry, entries

_REFERENCE = re.compile(r"\{([a-z_]+)\}")
_PLAIN_GROUP = re.compile(r"(?<!\\)\((?!\?)")
_CACHED_WORDS = 50_000


class Patterns:
    def __init__(self, user_folder: Path) -> None:
        self._definitions: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries("patterns.txt", user_folder, "="):
            _compiled(entry, f"(?:{_REFERENCE.sub('x', entry.value)})")
            self._definitions[entry.name].insert(0, entry)
        self._expressions = {
            name: [
                (entry, f" {self._expanded(entry, ())}(?= )") for entry in self._definitions[name]
            ]
            for name in ("number", "dose", "formula", "first")
        }
        self._may_start = lru_cache(_CACHED_WORDS)(self._matches_first)

    @cached_property
    def _alternatives(self) -> dict[str, list[re.Pattern[str]]]:
        """Slow to compile, and not needed by those who want only tokens."""
        return {
            name: [_compiled(entry, expression) for entry, expression in expressions]
            for name, expressions in self._expressions.items()
        }

    def spans(self, name: str, words: Sequence[str]) -> Iterator[Span]:
        """The matches of each of the name's alternatives; they may overlap."""
        starts = list(compress(range(len(words)), map(self._may_start, words)))
        if not starts:
            return
        plain = [word.lower().replace(" ", "_") for word in words]
        line = f" {' '.join(plain)} "
        letters_before = [0, *accumulate(map(len, plain))]
        for pattern in self._alternatives[name]:
            for start in starts:
                if found := pattern.match(line, letters_before[start] + start):
                    yield start, start + found[0].count(" ")

    def _matches_first(self, word: str) -> bool:
        return any(first.match(f" {word.lower()} ") for first in self._alternatives["first"])

    def _expanded(self, entry: Entry, within: tuple[str, ...]) -> str:
        def alternatives(reference: re.Match[str]) -> str:
            name = reference[1]
            if name not in self._definitions:
                raise entry.fault(f"{reference[0]} is not defined.")
            if name in (*within, entry.name):
                raise entry.fault(f"{reference[0]} is defined by way of itself.")
            inner = (
                self._expanded(each, (*within, entry.name)) for each in self._definitions[name]
            )
            return f"(?:{'|'.join(inner)})"

        # Groups that capture nothing are much quicker to backtrack over.
        return f"(?:{_REFERENCE.sub(alternatives, _PLAIN_GROUP.sub('(?:', entry.value))})"


def _compiled(entry: Entry, expression: str) -> re.Pattern[str]:
    try:
        return re.compile(expression)
    except (re.error, OverflowError) as error:
        raise entry.fault(f"not a regular expression: {error}.") from error
