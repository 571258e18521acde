"""Named regular expressions over tokens, read from a data file."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from bracketlab.core.model import Span
from bracketlab.core.prepare.rule_files import Entry, entries

_REFERENCE = re.compile(r"\{([a-z_]+)\}")
_PLAIN_GROUP = re.compile(r"(?<!\\)\((?!\?)")


class Patterns:
    def __init__(self, user_folder: Path) -> None:
        self._definitions: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries("patterns.txt", user_folder, "="):
            try:
                re.compile(f"(?:{_REFERENCE.sub('x', entry.value)})")
            except (re.error, OverflowError) as error:
                raise entry.fault(f"not a regular expression: {error}.") from error
            self._definitions[entry.name].insert(0, entry)
        self._compiled = {
            name: [
                re.compile(f" {self._expanded(entry, ())}(?= )")
                for entry in self._definitions[name]
            ]
            for name in ("number", "dose", "formula")
        }

    def spans(self, name: str, words: Sequence[str]) -> Iterator[Span]:
        """The matches of each of the name's alternatives, which may overlap each other's."""
        line = f" {' '.join([word.replace(' ', '_') for word in words]).lower()} "
        for pattern in self._compiled[name]:
            for found in pattern.finditer(line):
                start = line.count(" ", 0, found.start())
                yield start, start + found[0].count(" ")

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
