"""Finding sentences by their words, their tags or the shape of their trees."""

import fnmatch
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from bracketlab.core.model import (
    Bracket,
    BracketlabError,
    Progress,
    Tree,
    base_label,
    no_progress,
)
from bracketlab.core.project.store import Project


class SearchKind(StrEnum):
    WORDS = "Words"
    TAGS = "Tags"
    TREES = "Tree"


@dataclass(frozen=True)
class Search:
    kind: SearchKind
    query: str
    """Text in any case; tags in a row, with * and ? as wildcards; or a tgrep pattern."""
    layer: str = ""
    """Whose trees a pattern is tried on."""


def matching(
    project: Project, ids: Sequence[int], search: Search, progress: Progress = no_progress
) -> list[int]:
    """Those of the sentences that match, in the order given."""
    if search.kind is SearchKind.WORDS:
        query = " ".join(search.query.casefold().split())
        texts = project.sentences.texts(ids)
        return [entry for entry in ids if query in texts.get(entry, "").casefold()]
    if search.kind is SearchKind.TAGS:
        tags = [re.compile(fnmatch.translate(tag), re.IGNORECASE) for tag in search.query.split()]
        stored = project.sentences.tracked("Searching", progress, ids)
        return [each.id for each in stored if _has_run(each.sentence.tags, tags)]
    fits = _compiled_tgrep(search.query)
    analyses = project.layers.analyses(search.layer, ids)
    analysed = [entry for entry in ids if entry in analyses]
    return [
        each.id
        for each in project.sentences.tracked("Searching", progress, analysed)
        if any(map(fits, _nltk_nodes(analyses[each.id].tree(each.sentence))))
    ]


def _has_run(tags: Sequence[str], patterns: Sequence[re.Pattern[str]]) -> bool:
    return any(
        all(pattern.match(tags[start + at]) for at, pattern in enumerate(patterns))
        for start in range(len(tags) - len(patterns) + 1)
    )


def _compiled_tgrep(pattern: str) -> Callable[[Any], bool]:
    from nltk import tgrep

    try:
        compiled = tgrep.tgrep_compile(pattern)
    except Exception as error:  # nltk lets pyparsing's and re's errors through.
        raise BracketlabError(
            f'"{pattern}" is not a tgrep pattern ({error}). An example: NP < (PP < IN)'
        ) from error

    def fits(node: Any) -> bool:
        try:
            return bool(compiled(node))
        except tgrep.TgrepException as error:
            raise BracketlabError(f'"{pattern}" cannot be used: {error}.') from error

    return fits


def _nltk_nodes(tree: Tree) -> list[Any]:
    """Every node and word of the tree. Function tags are dropped; an unlabelled bracket is X."""
    from nltk.tree import ParentedTree

    path = [ParentedTree("ROOT", [])]
    nodes: list[Any] = [*path, *tree.words]
    for event in tree.walk():
        if event is None:
            path.pop()
            continue
        if isinstance(event, Bracket):
            node = ParentedTree(base_label(event.label) or "X", [])
        else:
            node = ParentedTree(tree.tags[event], [tree.words[event]])
        path[-1].append(node)
        nodes.append(node)
        if isinstance(event, Bracket):
            path.append(node)
    return nodes
