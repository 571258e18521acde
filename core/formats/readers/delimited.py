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
ONE_COLUMN = "\0"
"""A separator that decoded text never holds."""

_SEPARATOR_LINE = re.compile(r'"?sep=([^"\r\n])"?[\t,;|]*(?:[\r\n]|\Z)', re.IGNORECASE)
# In standard CSV, a quotation mark after a backslash is doubled, or ends the cell.
_PLAINLY_ESCAPED_QUOTE = re.compile(r'(?<!\\)\\"[^",;|\t\r\n]')
_BACKSLASHED = re.compile(r'\\(["\\\r\n])')
_QUOTE_STAND_IN = "\uffff"
_BLOCK = 1 << 18
_SAMPLE_ROWS = 200
_MOST_TITLE_ROWS = 10


class Row(NamedTuple):
    line: int
    """Where the row starts in the file; in a workbook, its row number."""
    cells: tuple[str, ...]


class Layout(NamedTuple):
    separator: str
    has_quotes: bool = True
    is_spaced: bool = False
    """Whether a space follows each separator, as people type it."""
    regularity: float = 0.0
    """Below any titles, the share of rows that are as wide as most."""
    has_backslashes: bool = False
    """Whether a quotation mark in a cell has a backslash before it, as MySQL and Spark write."""


def find_layout(file: InputFile) -> Layout:
    """The separator that cuts most rows into the same number of cells."""
    plain = Layout(ONE_COLUMN, has_backslashes=_escapes_quotes(file))
    if declared := _SEPARATOR_LINE.match(file.head):
        return plain._replace(separator=declared[1])
    # The separator that the name promises wins a tie.
    separators = ",;\t|" if file.suffix == ".csv" else "\t,;|"
    fits = [
        fit for separator in separators if (fit := _fit(file, plain._replace(separator=separator)))
    ]
    if fits:
        return max(fits, key=lambda fit: fit[0])[1]
    return plain._replace(has_quotes=file.suffix == ".csv" or _quotes_are_sound(file, plain))


def rows(file: InputFile, layout: Layout) -> Iterator[Row]:
    reader = _reader(file.lines(), layout, strict=True)
    line = 1
    try:
        for cells in reader:
            if line > 1 or not _SEPARATOR_LINE.match(file.head):
                if layout.has_backslashes:
                    cells = [cell.replace(_QUOTE_STAND_IN, '"') for cell in cells]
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


def _fit(file: InputFile, layout: Layout) -> tuple[tuple[float, bool], Layout] | None:
    """How well the separator fits; None if it is only prose's, or that of "1,25-dihydroxy"."""
    separator = layout.separator
    if separator not in file.head:
        return None
    # Programs that write tabs often leave quotation marks as they are in the text.
    layout = layout._replace(has_quotes=separator != "\t" or _quotes_are_sound(file, layout))
    sample = _sample(file.head, layout)
    first = next((cells for cells in sample if len(cells) > 1), None)
    if first and separator != "\t" and all(cell.startswith(" ") for cell in first[1:]):
        layout = layout._replace(is_spaced=True)
        sample = _sample(file.head, layout)
    widths = Counter(len(cells) for cells in sample if len(cells) > 1)
    if not widths:
        return None
    width = max(widths, key=lambda width: (widths[width], width))
    titles = next(at for at, cells in enumerate(sample) if len(cells) == width)
    header = sample[titles]
    regularity = widths[width] / (len(sample) - (titles if titles <= _MOST_TITLE_ROWS else 0))
    has_names = all(len(cell) <= 40 and not cell.endswith(".") for cell in header)
    is_mostly_cut = 2 * widths.total() > len(sample)
    if separator == "\t" and file.suffix != ".csv":
        is_plausible = True
    elif titles and widths[width] == 1:
        is_plausible = False
    elif layout.is_spaced:
        is_plausible = has_names and regularity > 0.9
    else:
        is_plausible = regularity > 0.9 or (has_names and is_mostly_cut)
    share = widths[width] / len(sample)
    rank = share + regularity, not layout.is_spaced
    return (rank, layout._replace(regularity=regularity)) if is_plausible else None


def _quotes_are_sound(file: InputFile, layout: Layout) -> bool:
    """A cell that is never closed counts as sound: that is a file cut short, to be reported."""
    try:
        for _ in _reader(file.lines(), layout, strict=True):
            pass
    except csv.Error as error:
        return "end of data" in str(error)
    return True


def _sample(head: str, layout: Layout) -> list[list[str]]:
    found: list[list[str]] = []
    with suppress(csv.Error):
        reader = _reader(io.StringIO(head, newline=""), layout, strict=False)
        found.extend(islice((cells for cells in reader if "".join(cells).strip()), _SAMPLE_ROWS))
    return found


def _escapes_quotes(file: InputFile) -> bool:
    """JSON in an unquoted cell has such escapes too, but they are its own."""
    with file.open_text() as stream:  # Most files have no backslash, and lines are slow to cut.
        if not any("\\" in block for block in iter(lambda: stream.read(_BLOCK), "")):
            return False
    lines = (line for line in file.lines() if '\\"' in line and '{"' not in line)
    return any(map(_PLAINLY_ESCAPED_QUOTE.search, lines))


def _without_backslashes(line: str) -> str:
    r"""The csv module's own escape character would also turn \n into n."""
    return _BACKSLASHED.sub(lambda found: found[1].replace('"', _QUOTE_STAND_IN), line)


def _reader(lines: Iterator[str], layout: Layout, strict: bool) -> "Reader":
    csv.field_size_limit(MAX_DOCUMENT_CHARACTERS)
    return csv.reader(
        map(_without_backslashes, lines) if layout.has_backslashes else lines,
        delimiter=layout.separator,
        quoting=csv.QUOTE_MINIMAL if layout.has_quotes else csv.QUOTE_NONE,
        skipinitialspace=layout.is_spaced,
        strict=strict,
    )
