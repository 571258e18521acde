"""CSV and TSV, with whichever separator the exporting program chose."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from bracketlab.core.formats.decoding import InputFile
from bracketlab.core.formats.escapes import unguarded
from bracketlab.core.formats.limits import MAX_DOCUMENT_CHARACTERS

if TYPE_CHECKING:
    from _csv import Reader

TABLE_SUFFIXES = frozenset({".csv", ".tsv", ".tab"})
_SEPARATORS = "\t,;|"
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[\t,;|]*(?:[\r\n]|\Z)', re.IGNORECASE)
_SAMPLE_ROWS = 200


class Row(NamedTuple):
    line: int
    """Where the row starts in the file; in a workbook, its row number."""
    cells: tuple[str, ...]


class Layout(NamedTuple):
    separator: str
    """A NUL, which no text holds, for a single column."""
    has_quotes: bool
    regularity: float
    """The share of rows that are as wide as most."""


def find_layout(file: InputFile) -> Layout:
    """The separator that cuts most rows, above all the first, into the same number of cells."""
    declared = _SEPARATOR_LINE.match(file.head)
    candidates = []
    for separator in declared[1] if declared else _SEPARATORS:
        sample = _sample(file.head, separator, has_quotes=True)
        # Programs that write tabs often leave quotation marks as they are in the text.
        has_quotes = separator != "\t" or _quotes_are_sound(file, separator)
        if not has_quotes:
            sample = _sample(file.head, separator, has_quotes=False)
        sample = sample[bool(declared) :]
        widths = Counter(len(cells) for cells in sample if len(cells) > 1)
        if declared or widths:
            width = max(widths, key=lambda width: (widths[width], width), default=1)
            first = next((at for at, cells in enumerate(sample) if len(cells) == width), 0)
            below_titles = len(sample) - (first if first <= 5 else 0)
            regularity = widths[width] / max(1, below_titles)
            if declared or _separates(sample[first:], separator, regularity):
                rank = widths[width] / max(1, len(sample)) + regularity + (separator == "\t")
                candidates.append((rank, width, Layout(separator, has_quotes, regularity)))
    if candidates:
        return max(candidates, key=lambda candidate: candidate[:2])[2]
    return Layout("\0", file.suffix == ".csv" or _quotes_are_sound(file, "\0"), 0.0)


def rows(file: InputFile, layout: Layout) -> Iterator[Row]:
    reader = _reader(file.lines(), layout.separator, layout.has_quotes, strict=True)
    line = 1
    try:
        for cells in reader:
            if line > 1 or not _SEPARATOR_LINE.match(file.head):
                yield Row(line, tuple(map(unguarded, cells)))
            line = reader.line_num + 1
    except csv.Error as error:
        if "limit" in str(error):
            cause = f"a cell has over {MAX_DOCUMENT_CHARACTERS:,} characters (the limit)."
        elif "end of data" in str(error):
            cause = "a quoted cell is never closed; the file may be cut short."
        else:
            cause = 'a quoted cell goes on after its closing mark; inside one, write " as "".'
        raise file.error(cause, line) from error


def _separates(sample: list[list[str]], separator: str, regularity: float) -> bool:
    """Tell a separator from the commas of prose or of "1,25-dihydroxy" in a single column."""
    if separator == "\t":
        return True
    has_names = all(len(cell) <= 40 for cell in sample[0]) and not any(
        cell[:1].isspace() for cell in sample[0]
    )
    return regularity > 0.9 or (
        has_names and sum(len(cells) > 1 for cells in sample) > len(sample) / 2
    )


def _quotes_are_sound(file: InputFile, separator: str) -> bool:
    """A cell that is never closed counts as sound: that is a file cut short, to be reported."""
    if separator != "\0" and separator not in file.head:
        return True
    try:
        for _ in _reader(file.lines(), separator, has_quotes=True, strict=True):
            pass
    except csv.Error as error:
        return "end of data" in str(error)
    return True


def _sample(head: str, separator: str, has_quotes: bool) -> list[list[str]]:
    found: list[list[str]] = []
    with suppress(csv.Error):
        reader = _reader(io.StringIO(head, newline=""), separator, has_quotes, strict=False)
        found.extend(islice((cells for cells in reader if "".join(cells).strip()), _SAMPLE_ROWS))
    return found


def _reader(lines: Iterator[str], separator: str, has_quotes: bool, strict: bool) -> "Reader":
    csv.field_size_limit(MAX_DOCUMENT_CHARACTERS)
    quoting = csv.QUOTE_MINIMAL if has_quotes else csv.QUOTE_NONE
    return csv.reader(lines, delimiter=separator, quoting=quoting, strict=strict)
