"""A whole layer, read for scoring: as plain lists, which is twice as quick as making values."""

import json
from collections.abc import Sequence
from sys import intern
from typing import NamedTuple

from bracketlab.core.project.database import Database


class PlainAnalysis(NamedTuple):
    """The fields of an `Analysis` that a score needs."""

    brackets: tuple[Sequence[int], Sequence[int], Sequence[str]]
    """Starts, ends and labels."""
    tags: Sequence[str]
    complete: bool
    suggested_by: str


def plain_analyses(database: Database, layer_id: int) -> dict[int, PlainAnalysis]:
    sql = "SELECT sentence_id, data FROM analyses WHERE layer_id = ? AND done"
    return database.decoded(_plain, database.rows(sql, layer_id))


def _plain(rows: Sequence[tuple[int, str]]) -> dict[int, PlainAnalysis]:
    """Each row's small lists and strings are let go at once: keeping them costs more than parsing."""
    decode = json.JSONDecoder().raw_decode
    analyses = {}
    for sentence_id, data in rows:
        fields, _ = decode(data)
        starts, ends, labels = zip(*fields["brackets"], strict=True) if fields["brackets"] else ((), (), ())
        analyses[sentence_id] = PlainAnalysis(
            (starts, ends, tuple(map(intern, labels))),
            tuple(map(intern, fields.get("tags", ()))),
            fields.get("complete", True),
            fields.get("suggested_by", ""),
        )
    return analyses
