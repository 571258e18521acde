"""Tables as people save them: CSV, TSV or XLSX, with title rows, empty rows and all."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from bracketlab.core.formats.account import ReadingReport, hand_in
from bracketlab.core.formats.decoding import InputFile
from bracketlab.core.formats.readers import delimited, office, workbook
from bracketlab.core.formats.readers.delimited import Row

__all__ = [
    "Row",
    "Sheet",
    "Table",
    "column_key",
    "read_sheets",
    "read_table",
    "sheet_rows",
    "split_header",
]

_USUAL_TITLE_ROWS = 4
_MOST_TITLE_ROWS = 20
_SAMPLE_ROWS = 200
_NO_TABLES = {
    "JSON": r'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:|\s*\[\s*"[^"\n]*"\s*[,\]]',
    "HTML or XML": r"(?i)\s*<(\?xml|!DOCTYPE|html|table)",
    "an HL7 message": r"\s*(MSH|FHS|BHS)\|\^",
}


@dataclass(frozen=True, slots=True)
class Table:
    header: tuple[str, ...]
    """Empty if the file has none."""
    rows: tuple[Row, ...]
    """None is empty, and all are padded to one width. Cells are trimmed."""
    sheets: tuple[str, ...] = ()
    """If the rows come from several sheets, the title of each row's."""

    def column(self, *names: str) -> int | None:
        """The position of the first of these names that the header has, however it is spelt."""
        keys = [column_key(name) for name in self.header]
        return next((keys.index(key) for key in map(column_key, names) if key in keys), None)


@dataclass(frozen=True, slots=True)
class Sheet:
    """A table as it was saved, for those who must give it back with nothing lost."""

    title: str
    """Empty for CSV and TSV."""
    rows: tuple[tuple[str, ...], ...]
    """From the first to the last with a value, titles and empty rows included; of one width."""
    lines: tuple[int, ...]
    """Each row's `Row.line`."""


def read_sheets(
    path: Path, encoding: str | None = None, report: ReadingReport | None = None
) -> list[Sheet]:
    """Every visible sheet, row and column, with cells untrimmed."""
    file = InputFile(path, encoding)
    found = []
    for title, rows in sheet_rows(file):
        cells = {row.line: row.cells for row in rows}
        last = max((line for line in cells if any(cells[line])), default=0)
        # A workbook does not store its empty rows.
        lines = [line for line in (range(1, last + 1) if title else cells) if line <= last]
        width = max(map(len, cells.values()), default=0)
        padded = tuple(_of_width(cells.get(line, ()), width) for line in lines)
        found.append(Sheet(title, padded, tuple(lines)))
    if not any(sheet.rows for sheet in found):
        raise file.error("is empty.")
    hand_in(file.account, report)
    return found


def read_table(
    path: Path,
    encoding: str | None = None,
    names: Collection[str] = (),
    report: ReadingReport | None = None,
) -> Table:
    """Read a table, or a list of one item a line.

    The header is the first row that holds one of `names`; if none does, the table has no header.
    Without `names`, it is the first row below any titles. A workbook's sheets are joined, column
    by column; one that lacks the header of the others is left out, as `report` is told.
    """
    keys = set(map(column_key, names))

    def is_header(row: Row) -> bool:
        return any(len(cell) < 80 and column_key(cell) in keys for cell in row.cells)

    file = InputFile(path, encoding)
    tables = {}
    for title, rows in sheet_rows(file):
        header, body = split_header(rows, is_header, may_lack_one=bool(names))
        if table := _padded(header, list(body)):
            tables[title] = table
    if not tables:
        raise file.error("is empty.")
    first = next((table for table in tables.values() if table.header), None)
    for title, table in list(tables.items()):
        if first and not (table.header if names else table.header == first.header):
            file.account.left_out("sheet", "without the header of the others", f'"{title}"')
            del tables[title]
    hand_in(file.account, report)
    return _joined(tables, keys)


def sheet_rows(file: InputFile) -> Iterator[tuple[str, Iterator[Row]]]:
    """The title and rows of each visible sheet; CSV and TSV have one sheet, with no title."""
    if office.is_workbook(file):
        file.account.format = file.account.format or "a workbook"
        return workbook.sheets(file)
    for title, start in _NO_TABLES.items():
        if re.match(start, file.head):
            raise file.error(f"is {title}, not a table or list; save it as CSV or .xlsx.")
    file.account.format = file.account.format or "a table"
    return iter([("", delimited.rows(file, delimited.find_layout(file)))])


def column_key(name: str) -> str:
    """
    >>> column_key(" Note Text"), column_key("NOTE_TEXT"), column_key("noteText")
    ('note_text', 'note_text', 'note_text')
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return "_".join(re.findall(r"[^\W_]+", spaced.casefold()))


def split_header(
    rows: Iterable[Row], is_header: Callable[[Row], bool], may_lack_one: bool = False
) -> tuple[Row | None, Iterator[Row]]:
    """Drop titles and empty rows, and part the header from the rest.

    If `is_header` knows none of the first rows, the header is the first below any titles; or,
    with `may_lack_one`, there is none and no row is taken for a title.
    """
    filled = (row for row in rows if any(map(str.strip, row.cells)))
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


def _of_width(cells: Sequence[str], width: int) -> tuple[str, ...]:
    return (*cells[:width], *[""] * (width - len(cells)))


def _joined(tables: dict[str, Table], wanted: Collection[str]) -> Table:
    """Columns meet by name, or by position where they have none."""
    first = next(iter(tables.values()))
    if len(tables) == 1:
        return first
    header: list[str] = []
    positions: dict[tuple[str, int], int] = {}
    placed: list[tuple[str, int, dict[int, str]]] = []
    for title, table in tables.items():
        names = table.header or ("",) * len(table.rows[0].cells)
        keys = list(map(column_key, names))
        # "Term" on one sheet and "Phrase" on the next are the one column that was asked for.
        if table is not first and sum(key in wanted for key in keys) == 1:
            asked = [key for key, _ in positions if key in wanted]
            keys = [asked[0] if key in wanted and key not in asked else key for key in keys]
        order = []
        for at, key in enumerate(keys):
            order.append(positions.setdefault((key, keys[:at].count(key)), len(header)))
            header += [names[at]] * (order[-1] == len(header))
        placed += [
            (title, line, dict(zip(order, cells, strict=True))) for line, cells in table.rows
        ]
    columns = range(len(header))
    rows = [Row(line, tuple(cells.get(at, "") for at in columns)) for _, line, cells in placed]
    titles = tuple(title for title, _, _ in placed)
    return Table(tuple(header) if first.header else (), tuple(rows), titles)


def _padded(header: Row | None, rows: list[Row]) -> Table | None:
    everything = [header, *rows] if header else rows
    if not everything:
        return None
    width = max(at for row in everything for at, cell in enumerate(row.cells, 1) if cell.strip())
    padded = [
        Row(line, _of_width([cell.strip() for cell in cells], width)) for line, cells in everything
    ]
    return Table(padded[0].cells, tuple(padded[1:])) if header else Table((), tuple(padded))
