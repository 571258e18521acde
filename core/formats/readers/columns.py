"""Which column of an export holds the text, and which names the record."""

import re
from collections.abc import Sequence
from itertools import accumulate
from os import PathLike
from typing import NamedTuple

from bracketlab.core.formats.tables import column_key
from bracketlab.core.model import InputError

_TEXT_WORDS = frozenset(
    """text txt note notes report narrative transcription transcript content contents body abstract
    summary sentence sentences document 文本 内容 正文 病历 病历内容""".split()  # noqa: SIM905
)
_ABOUT_THE_TEXT = frozenset(
    "id no number type date time name title author status code kind length count".split()  # noqa: SIM905
)
_PLAIN_NAMES = frozenset({"text", "note_text"})
_ID_NAMES = (
    *("note_id", "document_id", "doc_id", "report_id", "record_id", "pmid"),
    *("id", "row_id", "uid", "document", "编号"),
)
_PATIENT = re.compile(r"(^|_)(patient|pat|pt|subject|person|member|mrn|nhs|ssn)(s|id)?(_|$)")
_KEY = re.compile(
    r"(^|_)(id|key|csn|accession)$|(note|doc|report)id|(order|accession|report|note)_(no|num|number)$"
)
_LINE_NUMBER = re.compile(r"(\w+_)?line_?(no|nr|nbr|num|number|seq|index)?")
_PIECE_NUMBER = re.compile(
    r"((note|text|blob)_)?(seq|sequence|part|segment|chunk)(_?(no|nr|nbr|num|number|index))?"
)
_WORD = re.compile(r"[\u3400-\u9fff]{1,2}|(?<![\w:/.-])[^\W\d_]{2,}")


class UnclearColumnError(InputError):
    """The text could be in any of `candidates`: ask, then read again with `column`."""

    def __init__(self, source: str | PathLike[str], cause: str, candidates: Sequence[str]) -> None:
        listed = ", ".join(f'"{name}"' for name in candidates)
        super().__init__(source, f"{cause} Choose one with --column: {listed}.")
        self.candidates = tuple(candidates)
        self.args = source, cause, self.candidates  # So that it crosses between processes.


class PieceColumns(NamedTuple):
    """Of a table that spreads a note over rows."""

    number: int
    keys: tuple[int, ...]
    """Together they tell which note a row belongs to."""


def names_text(name: str) -> bool:
    words = column_key(name).split("_")
    return (
        len(words) <= 3 and not _TEXT_WORDS.isdisjoint(words) and words[-1] not in _ABOUT_THE_TEXT
    )


def is_just_a_text_name(name: str) -> bool:
    """Such as "text" or "Note Text", and not "Clinic notes" or "NOTE:"."""
    return _TEXT_WORDS.issuperset(column_key(name).split("_")) and name.strip()[-1:].isalpha()


def count_words(cell: str) -> int:
    """Numbers, dates and codes do not count; two Chinese characters count as one word."""
    return len(_WORD.findall(cell, 0, 2_000))


def text_column(
    source: PathLike[str], header: Sequence[str], sample: Sequence[Sequence[str]], asked: str | None
) -> int:
    """The column that was asked for, by name or number, or else the only one like running text."""
    if asked:
        return _asked_column(source, header, asked)
    if len(header) == 1:
        return 0
    plainly_named = [at for at, name in enumerate(header) if column_key(name) in _PLAIN_NAMES]
    if len(plainly_named) == 1 == sum(map(names_text, header)):
        return plainly_named[0]  # With no rival, its words need no counting.
    words = [sum(count_words(cells[at]) for cells in sample) for at in range(len(header))]
    wordy = [at for at, count in enumerate(words) if count and 4 * count > max(words)]
    named = [at for at in wordy if names_text(header[at])]
    prose = [at for at in wordy if words[at] >= 2 * len(sample)]
    if len(plainly_named) == 1 and set(named) <= set(plainly_named):
        return plainly_named[0]
    likely = sorted({*named, *prose})
    if len(likely) == 1:
        return likely[0]
    if likely:
        cause = "more than one column could hold the text."
        raise UnclearColumnError(source, cause, [header[at] for at in likely])
    raise UnclearColumnError(source, "no column seems to hold text.", header)


def prose_columns(sample: Sequence[Sequence[str]]) -> list[int]:
    """Those whose cells have four words or more, on average."""
    return [
        at
        for at, cells in enumerate(zip(*sample, strict=False))
        if any(words >= 4 * len(sample) for words in accumulate(map(count_words, cells)))
    ]


def is_about_the_patient(name: str) -> bool:
    return bool(_PATIENT.search(column_key(name)))


def piece_number(cell: str) -> int:
    """Negative if the cell holds none."""
    is_number = re.fullmatch(r"\d{1,9}(\.\d+)?([eE]\+?0?\d)?", cell.strip())
    return int(float(cell)) if is_number and float(cell).is_integer() else -1


def piece_columns(
    header: Sequence[str], text: int, sample: Sequence[Sequence[str]]
) -> PieceColumns | None:
    """A column such as LINE, with the columns that identify a note."""
    names = [column_key(name) if at != text else "" for at, name in enumerate(header)]
    numbered = [
        at
        for pattern in (_LINE_NUMBER, _PIECE_NUMBER)
        for at, name in enumerate(names)
        if pattern.fullmatch(name)
        and 2 * sum(piece_number(row[at]) >= 0 for row in sample) > len(sample)
    ]
    if not numbered:
        return None
    keys = [at for at, name in enumerate(names) if _KEY.search(name) or name in _ID_NAMES]
    # An id that differs on every row is the row's own, unless it is called a note's.
    shared = [
        at
        for at in keys
        if names[at] in _ID_NAMES[:5] or len({row[at] for row in sample}) < len(sample)
    ]
    # A patient's notes may be numbered in sequence too.
    of_notes = [at for at in shared if not is_about_the_patient(names[at])]
    if shared and (of_notes or _LINE_NUMBER.fullmatch(names[numbered[0]])):
        return PieceColumns(numbered[0], tuple(shared))
    return None


def id_column(header: Sequence[str], text: int) -> int | None:
    """Never the id of a patient who is nested in the record, as "patient.id" is."""
    keys = [
        "" if at == text or ("." in name and is_about_the_patient(name)) else column_key(name)
        for at, name in enumerate(header)
    ]
    known = (keys.index(name) for name in _ID_NAMES if name in keys)
    return next(known, next((at for at, key in enumerate(keys) if key.endswith("_id")), None))


def _asked_column(source: PathLike[str], header: Sequence[str], asked: str) -> int:
    if asked in header:
        return header.index(asked)
    keys = [column_key(name) for name in header]
    if column_key(asked) in keys:
        return keys.index(column_key(asked))
    if asked.isdecimal() and 1 <= int(asked) <= len(header):
        return int(asked) - 1
    raise UnclearColumnError(source, f'there is no column "{asked}".', header)
