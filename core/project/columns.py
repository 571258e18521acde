"""A whole layer, read for scoring: as plain lists, which is twice as quick as making values."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from bracketlab.core.project.database import Database


class PlainAnalysis(NamedTuple):
    """The fields of an `Analysis` that a score needs."""

    brackets: Sequence[tuple[int, int, str]]
    tags: Sequence[str]
    complete: bool
    suggested_by: str


def plain_analyses(database: Database, layer_id: int) -> dict[int, PlainAnalysis]:
    sql = "SELECT sentence_id, data FROM analyses WHERE layer_id = ? AND done"
    return database.decoded(_plain, database.rows(sql, layer_id))


def _plain(rows: Sequence[tuple[int, str]]) -> dict[int, PlainAnalysis]:
    every = json.loads(f"[{','.join([data for _, data in rows])}]")
    return {
        sentence_id: PlainAnalysis(
            fields["brackets"],
            fields.get("tags", ()),
            fields.get("complete", True),
            fields.get("suggested_by", ""),
        )
        for (sentence_id, _), fields in zip(rows, every, strict=True)
    }
