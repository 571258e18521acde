"""Reads users' terms: a term–type table, or MRCONSO.RRF and MRSTY.RRF of the UMLS."""

import re
from collections.abc import Iterator
from pathlib import Path

from bracketlab.core.formats.decoding import InputFile
from bracketlab.core.formats.tables import Table, read_table
from bracketlab.core.model import InputError, Progress, no_progress, part_of
from bracketlab.core.prepare.semantic.packages import everyday_words
from bracketlab.core.prepare.semantic.terms import Term, is_abbreviation, key_of
from bracketlab.core.prepare.semantic.types import clinical_ranks, find_type, group_of, type_named

_TERM_COLUMNS = ("term", "terms", "phrase", "str", "concept", "name", "text", "word")
_TYPE_COLUMNS = ("semantic type", "type", "semtype", "sty", "tui", "category", "class", "label")

_CONCEPT_ID = re.compile(r"C\w\d{6,}")
_NAME_FIELDS, _TYPE_FIELDS = 17, 4
_NOTE_AT_END = re.compile(r"(?: \([a-z /]+\)|,? NOS| <\d+>)$")
_MOST_WORDS = 8
_LINES_A_REPORT = 50_000


def read_terms(path: Path, progress: Progress = no_progress) -> Iterator[Term]:
    return _umls_terms(path, progress) if is_umls(path) else _table_terms(path)


def is_umls(path: Path) -> bool:
    return path.is_dir() or path.name.upper().startswith(("MRCONSO", "MRSTY"))


def _table_terms(path: Path) -> Iterator[Term]:
    table = read_table(path, names=("term", "terms", "phrase", *_TYPE_COLUMNS[:5]))
    if not table.rows:
        raise InputError(path, "has a header but no terms.")
    if "|MMI|" in "|".join(table.rows[0].cells):
        raise InputError(path, "is MetaMap's output, not a table of terms; load it as that.")
    term_at, type_at = _columns(path, table)
    shouted = all(cells[term_at].isupper() for _, cells in table.rows) and not all(
        is_abbreviation(cells[term_at]) for _, cells in table.rows
    )
    for line, cells in table.rows:
        text, kind = cells[term_at], type_named(cells[type_at])
        if not key_of(text):
            raise InputError(path, "this row has no term; fill it in or delete the row.", line)
        if not kind:
            raise InputError(path, f'"{text}" has no type; give one, or "none".', line)
        yield Term(text, kind, capitals=is_abbreviation(text) and not shouted)


def _columns(path: Path, table: Table) -> tuple[int, int]:
    """By the header; else the types are the column that holds most known ones, or the second."""
    positions = range(len(table.rows[0].cells))
    term_at, type_at = table.column(*_TERM_COLUMNS), table.column(*_TYPE_COLUMNS)
    filled = [at for at in positions if any(cells[at] for _, cells in table.rows)]
    unnamed = [at for at in filled if at not in (term_at, type_at)]
    if type_at is None and unnamed:
        type_at = max(
            reversed(unnamed),
            key=lambda at: sum(find_type(row.cells[at]) is not None for row in table.rows),
        )
        unnamed.remove(type_at)
    if term_at is None and len(unnamed) == 1:
        term_at = unnamed[0]
    if term_at is None or type_at is None:
        raise InputError(path, 'needs a column headed "term" and one headed "type".')
    return term_at, type_at


def _umls_terms(path: Path, progress: Progress) -> Iterator[Term]:
    """English names of clinical concepts. A name of several goes to the one that prefers it."""
    folder = path if path.is_dir() else path.parent
    names, types = _umls_file(folder, "MRCONSO"), _umls_file(folder, "MRSTY")
    ranks = clinical_ranks()
    kinds = _concept_types(types, ranks, part_of(progress, 0, 0.1))
    english = everyday_words()
    best: dict[str, tuple[bool, int, str]] = {}
    for fields in _records(names, _NAME_FIELDS, part_of(progress, 0.1, 0.9)):
        concept, language, status, name, suppressed = (fields[at] for at in (0, 1, 2, 14, 16))
        if language != "ENG" or suppressed in ("O", "E", "Y") or concept not in kinds:
            continue
        name, kind, is_synonym = _NOTE_AT_END.sub("", name), kinds[concept], status != "P"
        if not is_abbreviation(name):
            name = name.lower()
            if name in english and (is_synonym or group_of(kind) in ("drug", "substance")):
                continue
        if len(name) > 1 and name.count(" ") < _MOST_WORDS and not name.isdigit():
            claim = is_synonym, ranks[kind], kind
            best[name] = min(claim, best.get(name, claim))
    if not best:
        raise InputError(names, f"holds no English name of a clinical concept in {types.name}.")
    progress("Compiling the terms", 0.9)
    while best:  # Emptied on the way, since there are millions.
        name, (_, _, kind) = best.popitem()
        yield Term(name, kind, is_abbreviation(name), ambiguous=name.lower() in english)


def _umls_file(folder: Path, name: str) -> Path:
    for place in (folder, folder / "META"):
        for path in sorted(place.glob("*")):
            if path.name.upper() in (f"{name}.RRF", f"{name}.RRF.GZ"):
                return path
    raise InputError(folder, f"has no {name}.RRF; keep MRCONSO.RRF and MRSTY.RRF in one folder.")


def _concept_types(path: Path, ranks: dict[str, int], progress: Progress) -> dict[str, str]:
    kinds: dict[str, str] = {}
    for concept, code, *_ in _records(path, _TYPE_FIELDS, progress):
        known = find_type(code)
        if known and known.name in ranks:
            kinds[concept] = min(known.name, kinds.get(concept, known.name), key=ranks.__getitem__)
    return kinds


def _records(path: Path, fewest_fields: int, progress: Progress) -> Iterator[list[str]]:
    file = InputFile(path)
    read = 0
    for number, line in enumerate(file.lines(), start=1):
        read += len(line)
        if number % _LINES_A_REPORT == 1:
            progress(f"Reading {path.name}", min(1, read / file.size))
        fields = line.strip().split("|")
        if len(fields) >= fewest_fields and _CONCEPT_ID.fullmatch(fields[0]):
            yield fields
        elif line.strip() and fields[0].upper() != "CUI":
            shape = f'{fewest_fields} or more fields parted by "|", the first a concept id'
            raise file.error(f"is not a record of the UMLS ({shape}).", number)
