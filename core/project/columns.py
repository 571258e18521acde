"""Whole layers and many sentences as plain columns, which are quicker to read than values."""

import struct
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any, NamedTuple

import orjson

from bracketlab.core.project.database import Database, batches
from bracketlab.core.project.values import Analysis

_ROWS_AT_ONCE = 200


class _Codes(dict[str, int]):
    def __missing__(self, name: str) -> int:
        if not isinstance(name, str):
            raise TypeError(name)
        self[name] = len(self)
        return self[name]

    def of(self, names: Sequence[str]) -> Sequence[int]:
        return itemgetter(*names)(self) if len(names) > 1 else [self[name] for name in names]


@dataclass
class LayerColumns:
    """What a score needs of a layer's done analyses. Arrays hold sentence after sentence.

    Their numbers have 16 bits, since a layer is passed between processes.
    """

    ids: list[int] = field(default_factory=list)
    """Ascending."""
    names: list[str] = field(default_factory=list)
    """What the codes of tags and labels stand for; the first is ""."""
    bracket_counts: list[int] = field(default_factory=list)
    brackets: "array[int]" = field(default_factory=lambda: array("H"))
    """A start, an end and a label for each."""
    tag_counts: list[int] = field(default_factory=list)
    """0 for an analysis that has no tags of its own."""
    tags: "array[int]" = field(default_factory=lambda: array("H"))
    incomplete: set[int] = field(default_factory=set)
    suggested_by: dict[int, str] = field(default_factory=dict)


class PlainAnalysis(NamedTuple):
    """The fields of an `Analysis` that a score needs."""

    brackets: tuple[Sequence[int], Sequence[int], Sequence[str]]
    """Starts, ends and labels."""
    tags: Sequence[str]
    complete: bool
    suggested_by: str

    @classmethod
    def of(cls, analysis: Analysis) -> "PlainAnalysis":
        starts, ends, labels = list(zip(*analysis.brackets, strict=True)) or [(), (), ()]
        return cls((starts, ends, labels), analysis.tags, analysis.complete, analysis.suggested_by)


class PlainSentence(NamedTuple):
    words: Sequence[str]
    tags: Sequence[str]
    section: str


def plain_sentences(database: Database, ids: Sequence[int]) -> dict[int, PlainSentence]:
    return {
        row[0]: database.decoded(_plain_sentence, row)
        for marks, batch in batches(ids)
        for row in database.rows(
            f"SELECT id, section, markup FROM sentences WHERE id IN ({marks})", *batch
        )
    }


def _plain_sentence(row: tuple[int, str, str]) -> PlainSentence:
    _, section, markup = row
    tokens, _, _ = orjson.loads(markup)
    words, _, _, tags, *_ = zip(*tokens, strict=True)
    return PlainSentence(words, tags, section)


def layer_columns(database: Database, layer_id: int) -> LayerColumns:
    """A few rows at a time: millions of small lists and strings cost more to keep than to parse."""
    sql = """SELECT sentence_id, data FROM analyses
        WHERE layer_id = ? AND sentence_id > ? AND +done ORDER BY sentence_id LIMIT ?"""
    layer, codes = LayerColumns(), _Codes({"": 0})
    while rows := database.rows(sql, layer_id, layer.ids[-1] if layer.ids else -1, _ROWS_AT_ONCE):
        database.decoded(lambda rows: _add(layer, codes, rows), rows)
    layer.names = list(codes)
    return layer


def _add(layer: LayerColumns, codes: _Codes, rows: Sequence[tuple[int, str]]) -> None:
    brackets: list[Any] = []
    tags: list[str] = []
    for sentence_id, data in rows:
        fields = orjson.loads(data)
        own_brackets, own_tags = fields["brackets"], fields.get("tags", ())
        for bracket in own_brackets:
            brackets += bracket
        tags += own_tags
        layer.ids.append(sentence_id)
        layer.bracket_counts.append(len(own_brackets))
        layer.tag_counts.append(len(own_tags))
        if not fields.get("complete", True):
            layer.incomplete.add(sentence_id)
        if parsers := fields.get("suggested_by"):
            layer.suggested_by[sentence_id] = parsers
    brackets[2::3] = codes.of(brackets[2::3])
    numbers = 3 * sum(layer.bracket_counts[-len(rows) :])
    try:  # Several times quicker than `extend`.
        layer.brackets.frombytes(struct.pack(f"{numbers}H", *brackets))
        layer.tags.frombytes(struct.pack(f"{len(tags)}H", *codes.of(tags)))
    except struct.error as error:
        raise ValueError(error) from error
