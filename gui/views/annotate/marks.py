"""What the annotator's eye is drawn to: doubts, faults, lessons and the search's matches."""

from bracketlab.core.checking import Fault
from bracketlab.core.model import Span
from bracketlab.core.project.draft import Draft
from bracketlab.core.project.search import SearchKind, finder
from bracketlab.core.tasks.annotating.typed_trees import shortened
from bracketlab.gui.views.annotate.editor import Editor
from bracketlab.gui.widgets.looks import DOUBTFUL_BELOW, Look
from bracketlab.gui.widgets.tree_scene import TreeScene

MEANINGS = {
    Look.PLAIN: "confirmed",
    Look.SUGGESTED: "suggested",
    Look.DOUBTFUL: "unsure",
    Look.LEFT_OUT: "left out?",
    Look.TAUGHT: "as you corrected",
    Look.FAULTY: "fault",
    Look.HIGHLIGHTED: "match",
}
_UNTOUCHED = (
    "Not done: nothing is bracketed yet. If the sentence is flat, Ctrl+A and Space bracket it "
    "whole. Q skips it."
)


def quoted(editor: Editor, span: Span) -> str:
    return f"[{shortened(editor.tree.words[span[0] : span[1]], 6)}]"


def fault_message(editor: Editor) -> str:
    """About the fault at the selection, or else the first."""
    if editor.was_stopped and editor.is_untouched:
        return _UNTOUCHED
    if not (faults := _shown_faults(editor)):
        return ""
    places = [_words_of(fault, editor.length) for fault in faults]
    at = places.index(editor.span) if editor.span in places else 0
    more = f" ({at + 1} of {len(faults)}; N visits them.)" if len(faults) > 1 else ""
    advice = "\nMend it, or press Enter again to keep the tree as it is." * editor.was_stopped
    return f"! {quoted(editor, places[at])}: {faults[at].message}{more}{advice}"


def _shown_faults(editor: Editor) -> list[Fault]:
    """While a tree is being built from nothing, the parents that it lacks are no news."""
    if editor.was_stopped or editor.analysis.done or (0, editor.length) in editor.draft.spans:
        return [] if editor.analysis.skipped else editor.faults
    return [fault for fault in editor.faults if fault.kind not in ("parent", "child", "pattern")]


def _words_of(fault: Fault, length: int) -> Span:
    """For an empty element, the word beside it."""
    start, end = fault.span
    return fault.span if start < end else (min(start, length - 1), min(start + 1, length))


def worth_a_look(editor: Editor) -> set[Span]:
    faults = {_words_of(fault, editor.length) for fault in _shown_faults(editor)}
    return faults | _doubtful(editor) | editor.suggestion.missing.keys()


def matches(editor: Editor) -> list[Span]:
    """Of the sentence list's search."""
    search = editor.workspace.search
    if search is None or search.kind is SearchKind.COMMENTS:
        return []
    return finder(search)(editor.stored.sentence, editor.analysis)


def scene_of(editor: Editor) -> TreeScene:
    draft, suggestion, spans = editor.draft, editor.suggestion, editor.tree.spans
    suggested = {bracket.span for bracket in draft.suggested} | editor.newly_labelled
    looks = dict.fromkeys(suggested, Look.SUGGESTED)
    looks |= dict.fromkeys(_doubtful(editor), Look.DOUBTFUL)
    looks |= dict.fromkeys(suggestion.taught & suggested, Look.TAUGHT)
    marks = dict.fromkeys(suggestion.missing, Look.LEFT_OUT)
    for span in matches(editor):
        marks[span] = Look.HIGHLIGHTED
        if span in spans:
            looks[span] = Look.HIGHLIGHTED
    word_looks = {}
    for span, kind, _ in _shown_faults(editor):
        if span in spans and kind != "tag":
            looks[span] = Look.FAULTY
        elif span[1] - span[0] == 1:
            word_looks[span[0]] = Look.FAULTY
        else:
            marks[span] = Look.FAULTY
    if editor.clash:
        looks |= dict.fromkeys(draft.clashes(editor.clash[1]), Look.CROSSING)
    return TreeScene(
        editor.tree, looks, word_looks=word_looks, marks=marks, shows_hidden=editor.shows_hidden
    )


def preview(editor: Editor, offered: Draft) -> TreeScene:
    """The tree as an offer would leave it, with its new brackets lit."""
    looks = dict.fromkeys((bracket.span for bracket in offered.suggested), Look.SUGGESTED)
    looks |= dict.fromkeys(offered.spans - editor.draft.spans, Look.HIGHLIGHTED)
    tree = editor.tree.with_brackets(offered.brackets)
    return TreeScene(tree, looks, shows_hidden=editor.shows_hidden)


def _doubtful(editor: Editor) -> set[Span]:
    sure = editor.suggestion.confidence
    return {b.span for b in editor.draft.suggested if sure.get(b.span, 1) < DOUBTFUL_BELOW}
