"""Tables as people save them: CSV, TSV or XLSX, with title rows, empty rows and all."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from bracketlab.core.formats.decoding import InputFile
from bracketlab.core.formats.readers import delimited, office
from bracketlab.core.formats.readers.delimited import Row

__all__ = ["Row", "Table", "column_key", "read_table", "split_header", "workbook_rows"]

_USUAL_TITLE_ROWS = 4
_MOST_TITLE_ROWS = 20
_SAMPLE_ROWS = 200


@dataclass(frozen=True, slots=True)
class Table:
    header: tuple[str, ...]
    """Empty if the file has none."""
    rows: tuple[Row, ...]
    """None is empty, and all are padded to one width. Cells are trimmed."""

    def column(self, *names: str) -> int | None:
        """The position of the first of these names that the header has, however it is spelt."""
        keys = [column_key(name) for name in self.header]
        return next((keys.index(key) for key in map(column_key, names) if key in keys), None)


def read_table(path: Path, encoding: str | None = None, names: Collection[str] = ()) -> Table:
    """Read a table, or a list of one item a line; of a workbook, the sheet that fits best.

    The header is the first row that holds one of `names`; if none does, the table has no header.
    Without `names`, it is the first row below any titles.
    """
    keys = set(map(column_key, names))

    def is_header(row: Row) -> bool:
        return any(len(cell) < 80 and column_key(cell) in keys for cell in row.cells)

    file = InputFile(path, encoding)
    sheets: Iterable[Iterable[Row]]
    if office.is_workbook(file):
        sheets = workbook_rows(file).values()
    else:
        sheets = [delimited.rows(file, delimited.find_layout(file))]
    parted = (split_header(rows, is_header, may_lack_one=bool(names)) for rows in sheets)
    tables = [table for header, rows in parted if (table := _padded(header, list(rows)))]
    if not tables:
        raise file.error("is empty.")
    return next((table for table in tables if table.header), tables[0])


def column_key(name: str) -> str:
    """
    >>> column_key(" Note Text"), column_key("NOTE_TEXT"), column_key("noteText")
    ('note_text', 'note_text', 'note_text')
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return "_".join(re.findall(r"[^\W_]+", spaced.casefold()))


def workbook_rows(file: InputFile) -> dict[str, list[Row]]:
    return {
        title: [Row(number, tuple(cells)) for number, cells in enumerate(rows, start=1)]
        for title, rows in office.sheets(file).items()
    }


def split_header(
    rows: Iterable[Row], is_header: Callable[[Row], bool], may_lack_one: bool = False
) -> tuple[Row | None, Iterator[Row]]:
    """Drop titles and empty rows, and part the header from the rest.

    If `is_header` knows none of the first rows, the header is the first below any titles; or,
    with `may_lack_one`, there is none and no row is taken for a title.
    """
    filled = (row for row in rows if _filled(row))
    sample = list(islice(filled, _SAMPLE_ROWS))
    start = _below_titles(sample)
    # In a narrow table, width alone cannot tell a title from the header.
    order = [*range(start, start + _USUAL_TITLE_ROWS + 1), *(range(start) if may_lack_one else ())]
    known = [at for at in order if at < len(sample) and is_header(sample[at])]
    if not sample or (may_lack_one and not known):
        return None, chain(sample, filled)
    start = known[0] if known else start
    header = sample[start]
    # Reports repeat the header on every page, and joined exports at every join.
    return header, (row for row in chain(sample[start + 1 :], filled) if row.cells != header.cells)


def _filled(row: Row) -> int:
    return sum(1 for cell in row.cells if cell and not cell.isspace())


def _below_titles(sample: Sequence[Row]) -> int:
    """Titles fill at most half as many cells as the usual row, or just one."""
    counts = Counter(count for count in map(_filled, sample) if count > 1)
    if not counts:
        return 0
    usual = max(counts, key=lambda count: (counts[count], count))
    start = next(at for at, row in enumerate(sample) if _filled(row) > max(1, usual / 2))
    wide_below = sum(_filled(row) > 1 for row in sample[start:])
    is_table = wide_below > max(1, (len(sample) - start) / 2)
    return start if is_table and start <= _MOST_TITLE_ROWS else 0


def _padded(header: Row | None, rows: list[Row]) -> Table | None:
    everything = [header, *rows] if header else rows
    if not everything:
        return None
    width = max(at for row in everything for at, cell in enumerate(row.cells, 1) if cell.strip())
    padded = [
        Row(line, (*(cell.strip() for cell in cells), *[""] * width)[:width])
        for line, cells in everything
    ]
    return Table(padded[0].cells, tuple(padded[1:])) if header else Table((), tuple(padded))
