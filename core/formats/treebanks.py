"""Trees in any of the formats that hold them."""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import TextIO, TypeAlias

from bracketlab.core.formats.penn import to_bare, to_full_penn, to_penn
from bracketlab.core.formats.sources import read_treebank
from bracketlab.core.formats.writers.latex import write_latex
from bracketlab.core.formats.writers.markup import write_xml
from bracketlab.core.formats.writers.svg import write_svg
from bracketlab.core.model import BracketlabError, HiddenKind, Sentence, Tree, document_from_trees
from bracketlab.core.model.hidden import hidden_to_json

__all__ = [
    "FULL_TREE_WRITERS",
    "TREE_SUFFIXES",
    "TREE_WRITERS",
    "TreeWriter",
    "read_treebank",
    "to_json",
    "tree_record",
    "tree_writer",
]

TreeWriter: TypeAlias = Callable[[Iterable[Tree], TextIO], None]


def to_json(tree: Tree) -> str:
    """One line: Penn's form for people, and words, tags and spans, which lose nothing."""
    return json.dumps(tree_record(tree), ensure_ascii=False)


def tree_record(tree: Tree, keep_hidden: bool = False) -> dict[str, object]:
    """The keys that stand for a tree in JSON Lines."""
    record: dict[str, object] = {
        "tree": to_penn(tree),
        "words": tree.words,
        "tags": tree.tags,
        "brackets": tree.brackets,
        "wrapper": tree.wrapper,
    }
    if keep_hidden and tree.hidden:
        own = tuple(part for part in tree.hidden if part.kind is not HiddenKind.TREE)
        record["tree"] = to_full_penn(replace(tree, hidden=own))
        record["hidden"] = hidden_to_json(tree.hidden)
    return record


def _to_full_json(tree: Tree) -> str:
    return json.dumps(tree_record(tree, keep_hidden=True), ensure_ascii=False)


def _one_a_line(to_line: Callable[[Tree], str]) -> TreeWriter:
    return lambda trees, stream: stream.writelines(f"{to_line(tree)}\n" for tree in trees)


def _write_xml(trees: Iterable[Tree], stream: TextIO) -> None:
    _write_full_xml((replace(tree, hidden=()) for tree in trees), stream)


def _write_full_xml(trees: Iterable[Tree], stream: TextIO) -> None:
    """An unparsed sentence is written as an empty one, so that later trees keep their place."""
    every = tuple(trees)
    document = document_from_trees("", every)
    parsed = iter(document.sentences)
    sentences = tuple(next(parsed) if tree.words else Sentence(()) for tree in every)
    write_xml([replace(document, sentences=sentences, trees=every)], stream)


TREE_WRITERS: Mapping[str, TreeWriter] = MappingProxyType(
    {
        "ptb": _one_a_line(to_penn),
        "brackets": _one_a_line(to_bare),
        "jsonl": _one_a_line(to_json),
        "xml": _write_xml,
        "svg": write_svg,
        "latex": write_latex,
    }
)
"""By the name that `--to` takes. The stream must encode as UTF-8."""

FULL_TREE_WRITERS: Mapping[str, TreeWriter] = MappingProxyType(
    {"ptb": _one_a_line(to_full_penn), "jsonl": _one_a_line(_to_full_json), "xml": _write_full_xml}
)
"""The formats that have room for empty elements and the other hidden parts."""

TREE_SUFFIXES: Mapping[str, str] = MappingProxyType(
    {
        "ptb": ".mrg",
        "brackets": ".brackets",
        "jsonl": ".jsonl",
        "xml": ".xml",
        "svg": ".svg",
        "latex": ".tex",
    }
)


def tree_writer(name: str, keep_hidden: bool = False) -> TreeWriter:
    """`keep_hidden` also writes empty elements, ID and CODE nodes, if the format has room."""
    if keep_hidden and name in FULL_TREE_WRITERS:
        return FULL_TREE_WRITERS[name]
    if name not in TREE_WRITERS:
        known = ", ".join(TREE_WRITERS)
        raise BracketlabError(f'there is no tree format "{name}"; choose one of {known}.')
    return TREE_WRITERS[name]
