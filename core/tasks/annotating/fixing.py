"""One correction made in many sentences: first worked out for a preview, then as one edit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from bracketlab.core.checking import check_tree
from bracketlab.core.checking.tgrep import matching_nodes
from bracketlab.core.model import Bracket, Progress, Span, Tree, crosses, no_progress
from bracketlab.core.model.tree import is_within
from bracketlab.core.project import AnalysisChange, Edit, Project
from bracketlab.core.project.conventions import checker_rules
from bracketlab.core.project.search import Search, SearchKind, matches
from bracketlab.core.tasks.annotating.labels import relabelled, without_index
from bracketlab.core.tasks.annotating.typed_trees import phrase_as_text


@dataclass(frozen=True)
class Relabel:
    label: str | None
    """As `relabelled` takes it; None removes the bracket."""


@dataclass(frozen=True)
class BracketLike:
    """Gives each match of the same length the brackets of an example."""

    length: int
    brackets: tuple[Bracket, ...]

    @classmethod
    def of(cls, tree: Tree, span: Span) -> "BracketLike":
        start, end = span
        inside = (b for b in tree.brackets if is_within(b.span, span))
        moved = (Bracket(b.start - start, b.end - start, without_index(b.label)) for b in inside)
        return cls(end - start, tuple(moved))


Correction: TypeAlias = Relabel | BracketLike


class Fix(NamedTuple):
    change: AnalysisChange
    span: Span
    """The first place in the sentence."""
    before: str
    after: str
    warning: str
    """Why a person should look before it is made, if there is a reason."""


def planned_fixes(
    project: Project,
    ids: Sequence[int],
    search: Search,
    correction: Correction,
    progress: Progress = no_progress,
) -> list[Fix]:
    """For those of the sentences that have brackets of their own, and would change."""
    found, rules = matches(project, ids, search, progress), checker_rules(project, search.layer)
    analyses = project.layers.analyses(search.layer, found)
    fixes = []
    for stored in project.sentences.each(each for each in found if each in analyses):
        analysis, spans = analyses[stored.id], found[stored.id]
        before, warning = analysis.tree(stored.sentence), ""
        if isinstance(correction, Relabel):
            after = _relabelled(before, _matched(before, spans, search), correction.label)
        else:
            spans = [(start, end) for start, end in spans if end - start == correction.length]
            after = before
            for span in spans:
                after = _bracketed_like(after, span, correction)
            if any(crosses(span, other) for span in spans for other in before.spans):
                warning = "It drops a bracket that crosses the match."
        if after == before or analysis.skipped or not analysis.brackets:
            continue
        old = {fault.message for fault in check_tree(before, rules)}
        new = (fault.message for fault in check_tree(after, rules) if fault.message not in old)
        rejected = (analysis.rejected | before.spans) - after.spans
        fixed = replace(analysis, brackets=after.brackets, rejected=rejected)
        changed = (s for s in spans if phrase_as_text(before, s) != phrase_as_text(after, s))
        span = next(changed, spans[0])
        fixes.append(
            Fix(
                AnalysisChange(search.layer, stored.id, analysis, fixed),
                span,
                phrase_as_text(before, span),
                phrase_as_text(after, span),
                warning or next(new, ""),
            )
        )
    return fixes


def fixing_edit(fixes: Sequence[Fix]) -> Edit:
    return Edit("fix everywhere", tuple(fix.change for fix in fixes))


def _matched(tree: Tree, spans: Sequence[Span], search: Search) -> set[Bracket]:
    """A pattern picks its own node out of S over VP; words and tags pick the innermost."""
    if search.kind is not SearchKind.TREES:
        return set({b.span: b for b in tree.brackets if b.span in spans}.values())
    named = {(node.start, node.end, node.name) for node in matching_nodes(search.query, tree)}
    return {b for b in tree.brackets if (b.start, b.end, b.label or "X") in named}


def _relabelled(tree: Tree, chosen: set[Bracket], label: str | None) -> Tree:
    if label is None:
        return tree.with_brackets(b for b in tree.brackets if b not in chosen)
    return tree.with_brackets(
        b._replace(label=relabelled(b.label, label)) if b in chosen else b for b in tree.brackets
    )


def _bracketed_like(tree: Tree, span: Span, example: BracketLike) -> Tree:
    """The bracket round the whole match keeps its labels: they depend on the words round it."""
    start = span[0]
    kept = [
        b
        for b in tree.brackets
        if b.span == span or not (crosses(b.span, span) or is_within(b.span, span))
    ]
    own = {(b.span, without_index(b.label)): b for b in tree.brackets}
    moved = [Bracket(b.start + start, b.end + start, b.label) for b in example.brackets]
    new = [own.get((b.span, b.label), b) for b in moved if b.span != span or span not in tree.spans]
    return tree.with_brackets([*kept, *new])
