"""N-gram counts that were made elsewhere, so that the text itself need never be handed over."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice
from pathlib import Path

import numpy as np

from bracketlab.core.adaptation.contexts import Ngrams
from bracketlab.core.formats import read_table
from bracketlab.core.formats.decoding import InputFile
from bracketlab.core.model import BracketlabError, InputError, Progress, no_progress

_PLAIN = re.compile(r"(.*\S)\s+(\d{1,15})(?:\.0)?")
_SPARE_COLUMN = re.compile(r"[^\t]+ [^\t]+\t[^\t]+\t")
_NSP = re.compile(r"(.+)<>(\d{1,15})[ \d]*")
_GROUPED = re.compile(r"\d{1,3}(?:[,.'\s]\d{3})+")
_COUNT_COLUMNS = ("count", "counts", "frequency", "freq")
_FORMAT = 'words and then their count, such as "chest pain 12"'


class NgramCounts:
    """Lines of words and a count; Text::NSP's "chest<>pain<>12 40 31"; or a table's rows."""

    def __init__(
        self, paths: Iterable[Path], encoding: str | None = None, progress: Progress = no_progress
    ) -> None:
        numbers: defaultdict[str, int] = defaultdict(count().__next__)
        self._rows: defaultdict[int, array[int]] = defaultdict(lambda: array("i"))
        self._counts: defaultdict[int, array[float]] = defaultdict(lambda: array("d"))
        for path in paths:
            progress("Reading the counts", None)
            for words, times in _entries(path, encoding):
                self._rows[len(words)].fromlist([numbers[word] for word in words])
                self._counts[len(words)].append(times)
        self.words = list(numbers)

    def ngrams(self, size: int, slots: Sequence[int]) -> Ngrams:
        """From n-grams of that size, or else from the beginnings of the next longer ones."""
        length = min((length for length in self._rows if length >= size), default=0)
        if not length:
            # A bag of words makes do with the distances that the counts reach.
            if len(slots) < size:
                return np.zeros((0, len(slots)), np.int32), np.zeros(0)
            raise BracketlabError(f"This kind of context needs counts of {size} words or more.")
        rows = np.frombuffer(self._rows[length], np.int32).reshape(-1, length)
        return rows[:, list(slots)], np.frombuffer(self._counts[length], np.float64)


def _entries(path: Path, encoding: str | None) -> Iterator[tuple[list[str], int]]:
    entries = 0
    for line, text in _lines(path, encoding):
        if found := _NSP.fullmatch(text) if "<>" in text else None:
            words = found[1].split("<>")
        elif not _SPARE_COLUMN.match(text) and (found := _PLAIN.fullmatch(text)):
            words = found[1].split()
        else:
            raise InputError(path, f"expected {_FORMAT}.", line)
        if times := int(found[2]):
            entries += 1
            yield words, times
    if not entries:
        raise InputError(path, f"holds no counts. Each line should be {_FORMAT}.")


def _lines(path: Path, encoding: str | None) -> Iterator[tuple[int, str]]:
    """Those that should hold counts, trimmed, with tabs between any columns."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        numbered = enumerate(InputFile(path, encoding).lines(), start=1)
        filled = ((line, text.strip().split("\t")) for line, text in numbered if text.strip())
        return _below_heading((line, _joined(cells)) for line, cells in filled)
    table = read_table(path, encoding, _COUNT_COLUMNS)
    lines = ((line, _joined(cells)) for line, cells in table.rows)
    return lines if table.header else _below_heading(lines)


def _below_heading(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Without a header, or the total that NSP puts first."""
    for line, text in islice(lines, 1):
        if text[-1:].isdigit() and not text.isdecimal():
            yield line, text
    yield from lines


def _joined(cells: Sequence[str]) -> str:
    *words, times = cells
    return "\t".join([*words, _digits(times) if words else times]).strip()


def _digits(times: str) -> str:
    """A count is a whole number, so "1,200", "1.200" and "1 200" all mean the same."""
    return re.sub(r"\D", "", times) if _GROUPED.fullmatch(times) else times
