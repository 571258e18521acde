"""Lists of terms as people keep them: a term a line, or a table that may hold decisions too."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from bracketlab.core.formats.decoding import EncodingError
from bracketlab.core.formats.tables import Table, read_table
from bracketlab.core.model import InputError
from bracketlab.core.terms.reviews import PLAIN_NAMES, Review, read_decision
from bracketlab.core.terms.words import MAX_WORDS, MIN_WORDS, is_term, term_key, term_words

_TERM_COLUMNS = ("term", "terms", "phrase", "phrases", "medical term", "medical terms")
_LIST_MARK = re.compile(r"^(?:\d+[.)]|[-*•–])\s+")
_MOST_GUESSED_BYTES = 2 * 2**20
LENGTH_RULE = f"a term needs {MIN_WORDS} to {MAX_WORDS} words"


class Entry(NamedTuple):
    text: str
    """As written, which may be too short or too long for a term."""
    reviewer: str = ""
    review: Review = Review()

    @property
    def key(self) -> str:
        return term_key(self.text)


def pasted_entries(text: str) -> list[Entry]:
    """A term a line. Of rows copied from a spreadsheet, the first cell that could be a term."""
    rows = (line.strip().split("\t") for line in text.splitlines() if line.strip())
    return [Entry(_unlisted(next(filter(is_term, cells), cells[0]))) for cells in rows]


def read_entries(path: Path, encoding: str | None = None, decisions: bool = True) -> list[Entry]:
    """Every row of a list or table; a decision that cannot be understood refuses the whole file."""
    table = read_table(path, encoding, _TERM_COLUMNS)
    term_column = table.column(*_TERM_COLUMNS)
    if term_column is None:
        term_column = _likeliest_term_column(table)
    columns = (
        term_column,
        _decision_column(table, term_column) if decisions else None,
        table.column("reviewer"),
        table.column("comment", "comments"),
    )
    entries = []
    for line, cells in table.rows:
        term, written, reviewer, comment = ("" if at is None else cells[at] for at in columns)
        term = _unlisted(term)
        decision = read_decision(term_words(term), written) if written and is_term(term) else ""
        if decision is None:
            known = ", ".join(["left", "right", *PLAIN_NAMES.values()])
            cause = f'"{written}" is not a decision. Write {known}, or the term with [brackets].'
            raise InputError(path, cause, line)
        if term:
            entries.append(Entry(term, " ".join(reviewer.split()), Review(decision, comment)))
    if not any(is_term(entry.text) for entry in entries):
        raise InputError(path, f'holds no term: {LENGTH_RULE}, one a line or in a column "term".')
    return entries


def is_term_list(path: Path, encoding: str | None = None) -> bool:
    """Whether a file holds terms rather than notes."""
    if not path.is_file() or path.stat().st_size > _MOST_GUESSED_BYTES:
        return False
    try:
        table = read_table(path, encoding, _TERM_COLUMNS)
    except EncodingError:  # Its shape shows even if its letters are misread.
        return encoding is None and is_term_list(path, "cp1252")
    except InputError:
        return False
    if table.header:
        return True
    column = _likeliest_term_column(table)
    cells = [row.cells[column] for row in table.rows]
    terms = sum(is_term(cell) and not cell.endswith((".", ":", ")")) for cell in cells)
    longest = max(len(cell.split()) for row in table.rows for cell in row.cells)
    return 2 * terms >= len(cells) and longest <= 3 * MAX_WORDS


def term_keys(entries: Iterable[Entry]) -> list[str]:
    """The distinct terms, in order."""
    return list(dict.fromkeys(entry.key for entry in entries if is_term(entry.text)))


def _unlisted(text: str) -> str:
    return _LIST_MARK.sub("", " ".join(text.split()))


def _likeliest_term_column(table: Table) -> int:
    columns = list(zip(*(row.cells for row in table.rows), strict=True))
    return max(range(len(columns)), key=lambda at: sum(map(is_term, columns[at])))


def _decision_column(table: Table, term_column: int) -> int | None:
    if table.header:
        # The `terms` command writes "structure" beside "method": that is no person's decision.
        is_ours = table.column("method") is not None
        return table.column("decision", "your decision", *() if is_ours else ("structure",))
    beside = {cell.lower() for row in table.rows for cell in row.cells[term_column + 1 :][:1]}
    return term_column + 1 if beside and beside <= {"left", "right", ""} else None
