"""The state of the sentence being bracketed, and each thing that the annotator can do to it."""

import time
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from bracketlab.core.checking import Fault, builtin_rules, check_tree
from bracketlab.core.model import Bracket, Hidden, Span, Tree
from bracketlab.core.project import Analysis, AnalysisChange, Edit, Status, StoredSentence
from bracketlab.core.project.conventions import checker_rules, label_set
from bracketlab.core.project.draft import Draft
from bracketlab.core.project.tokens import fix_tag
from bracketlab.core.tasks.annotating.empty_elements import following_parents
from bracketlab.core.tasks.annotating.labels import relabelled, with_function_tag_toggled
from bracketlab.core.tasks.annotating.lists import as_list, list_items
from bracketlab.core.tasks.annotating.suggestions import Suggestion, without_labels
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.annotate.selection import Selection
from bracketlab.gui.views.annotate.suggester import Suggester

_LONGEST_PAUSE = 60.0
"""Seconds; a longer wait between edits was a break, not work on the sentence."""


class Editor(QObject):
    changed = Signal()
    moved = Signal()
    """Only the selection changed."""

    stored: StoredSentence

    def __init__(self, workspace: Workspace, suggester: Suggester) -> None:
        super().__init__()
        self.workspace, self.suggester = workspace, suggester
        self._place: object = None
        self._saved: Analysis | None = None
        self._last_active = time.monotonic()
        self.layer = workspace.gold_layer
        self.labels: list[str] = []
        self.rules = builtin_rules()
        self.draft = self.shown = Draft()
        """`shown` is the draft with labels suggested for its bare brackets."""
        self.tree = Tree((), ())
        """All that is on screen."""
        self.suggestion = Suggestion()
        self.selection = Selection()
        self.faults: list[Fault] = []
        self.shows_hidden = workspace.recall("empty elements") == "yes"
        self.clash: tuple[Draft, Span] | None = None
        """What a refused bracket would make of the sentence, and that bracket."""
        self.was_stopped = False
        """Whether Done was just pressed, and the sentence was not fit for it."""

    @property
    def analysis(self) -> Analysis:
        return self._saved or Analysis()

    @property
    def span(self) -> Span:
        return self.selection.span

    @property
    def length(self) -> int:
        return len(self.stored.sentence)

    @property
    def is_untouched(self) -> bool:
        """Neither a person nor a parser has said anything about it."""
        draft = self.draft
        return not (draft.spans or draft.rejected or self.suggestion.brackets or self.analysis.done)

    def read_conventions(self) -> None:
        project, layer = self.workspace.project, self.workspace.gold_layer
        self.labels, self.rules = label_set(project, layer), checker_rules(project, layer)
        self.suggester.labelled = bool(self.labels)

    def load(self) -> None:
        """Read the current sentence from the project, and parse what is still open of it."""
        if self.workspace.stored is None:
            return
        self.stored, self.layer = self.workspace.stored, self.workspace.gold_layer
        layers = self.workspace.project.layers
        self._saved = layers.analysis(self.layer, self.stored.id) if self.layer else None
        if self._place != (self.stored.id, self.layer):
            self._place = self.stored.id, self.layer
            self.selection, self._last_active = Selection(), time.monotonic()
        elif self.span[1] > self.length:
            self.selection = Selection().at(self.span[0], self.length)
        self.clash, self.was_stopped = None, False
        self._suggest()
        on_screen = replace(
            self.analysis, brackets=self.shown.brackets, tags=self._tags, hidden=self._hidden
        )
        self.tree = on_screen.tree(self.stored.sentence)
        self.faults = check_tree(self.tree, self.rules, bool(self.labels))
        self.changed.emit()

    def select(self, selection: Selection) -> None:
        self.selection = selection
        if self.clash:
            self.clash = None
            self.changed.emit()
        self.moved.emit()

    def toggle_hidden(self) -> None:
        self.shows_hidden = not self.shows_hidden
        self.workspace.remember("empty elements", "yes" if self.shows_hidden else "no")
        self.changed.emit()

    def add(self) -> None:
        """Asked again at a clash, it replaces the brackets in the way."""
        span = self.span
        if self.clash:
            draft, span = self.clash
            self.selection = Selection.of(span)
            self.save("replace brackets", self._with_labels(draft, span))
        elif span[1] - span[0] == 1 < self.length and not self.labels:
            self.workspace.note("Select two words or more: hold Shift and press → or ←.")
        elif span not in self.draft.constraints.required or span in self.newly_labelled:
            draft = self.draft.add(span, self.shown.labels(span))
            is_free = not self.draft.clashes(span)
            self._propose("add bracket", self._with_labels(draft, span) if is_free else draft, span)

    def make_list(self) -> None:
        span, items = self.span, list_items(self.tree, self.span)
        if len(items) < 2:
            self.workspace.note("Select a list with commas first. Ctrl+A selects the sentence.")
            return
        draft = as_list(self.draft, span, items, bool(self.labels))
        self._propose(
            "bracket as a list", self._with_labels(draft, *draft.spans & {span, *items}), span
        )

    def remove(self) -> None:
        self.save("remove bracket", self.draft.remove(self.span))

    def move(self, span: Span, target: Span) -> None:
        if target[1] - target[0] == 1 and not self.labels:
            self.workspace.note("A bracket needs two words or more. X removes it.")
        else:
            self._propose("move edge", self.draft.move(span, target), target, moving=span)

    def step_edge(self, side: int, direction: int) -> None:
        if target := self.draft.edge_step(self.span, side, direction, self.length):
            self.move(self.span, target)

    def relabel(self, span: Span, labels: list[str]) -> None:
        self._propose("label bracket", self.draft.add(span, labels), span)

    def give_label(self, name: str) -> None:
        """Of S over VP, the outer changes; if the inner has that label, it alone stays."""
        outer, *inner = self.shown.labels(self.span) or [""]
        self.relabel(
            self.span, [relabelled(outer, name), *(each for each in inner if each != name)]
        )

    def fix_tag(self, position: int, tag: str) -> None:
        """For every layer, unless only this one has it otherwise."""
        own = self.analysis.tags
        if own and self.stored.sentence.tags[position] == tag:
            self.save("fix tag", self.draft, tags=(*own[:position], tag, *own[position + 1 :]))
        else:
            self.workspace.apply(fix_tag(self.stored, position, tag))

    def toggle_function_tag(self, tag: str) -> None:
        outer, *inner = self.shown.labels(self.span) or [""]
        if outer:
            self.relabel(self.span, [with_function_tag_toggled(outer, tag), *inner])
        else:
            self.workspace.note("A function tag needs a labelled bracket: select one first.")

    def retype(self, brackets: tuple[Bracket, ...]) -> None:
        """What was typed is the whole truth, so whatever it left out is not suggested again."""
        typed = {bracket.span for bracket in brackets}
        rejected = (self.draft.rejected | self.draft.spans) - typed
        self.save("type brackets", Draft(brackets, (), rejected))

    def save_hidden(self, title: str, tree: Tree) -> None:
        """The brackets that hold an empty element or bear its index are confirmed with it."""
        new = Draft(tree.brackets)
        parents = {part.parent.span for part in tree.hidden if part.parent} & tree.spans
        draft = self.draft
        for span in parents | {b.span for b in set(tree.brackets) - set(self.tree.brackets)}:
            draft = draft.add(span, new.labels(span))
        self.shows_hidden = True
        self.save(title, draft, hidden=tree.hidden)

    def clear(self) -> None:
        self.save("start over", Draft(), status=Status.DRAFT)

    def accept(self) -> None:
        self.save("accept suggestions", self.shown.accept(), tags=self._tags)

    def skip(self, reason: str) -> bool:
        return self.save("skip sentence", self.draft, status=Status.SKIPPED, skip_reason=reason)

    def finish(self) -> bool:
        """Accept what is on screen and mark it done. With a fault, only when asked twice."""
        if self.is_untouched or (self.faults and not self.was_stopped):
            self.was_stopped = True
            self.changed.emit()
            return False
        if self.analysis.done and self.shown == self.draft:
            return True
        return self.save("mark done", self.shown.accept(), tags=self._tags, status=Status.DONE)

    def toggle_done(self) -> None:
        if self.analysis.status is Status.DRAFT:
            self.finish()
        else:
            self.save("reopen sentence", self.draft, status=Status.DRAFT)

    @property
    def newly_labelled(self) -> set[Span]:
        return {bracket.span for bracket in set(self.shown.confirmed) - set(self.draft.confirmed)}

    def save(self, title: str, draft: Draft, **fields: Any) -> bool:
        now = time.monotonic()
        worked, self._last_active = min(now - self._last_active, _LONGEST_PAUSE), now
        seen = self.suggestion.parser if self.draft.suggested or self.newly_labelled else ""
        before, stored = self.analysis, self.stored
        if before.skipped and ("status" in fields or draft != self.draft):
            fields = {"status": Status.DRAFT, "skip_reason": "", **fields}
        after = replace(
            before,
            brackets=draft.confirmed,
            rejected=draft.rejected,
            suggested_by="\n".join(
                dict.fromkeys(f"{before.suggested_by}\n{seen}".strip().splitlines())
            ),
            seconds=round(before.seconds + worked, 2),
            **{"hidden": following_parents(self.tree, draft.brackets), **fields},
        )
        change = AnalysisChange(self.layer, stored.id, self._saved, after)
        if not self.workspace.apply(Edit(title, (change,), stored.id)):
            self.load()
            return False
        if after.done:
            self.suggester.teach(stored, after)
        if after.done and not before.done:
            self.suggester.learn_if_due()
        return True

    @property
    def _tags(self) -> tuple[str, ...]:
        """The layer's own, if it has any or the parser has corrected the tagger."""
        suggested = self.suggestion.tags
        return self.analysis.tags or (suggested if suggested != self.stored.sentence.tags else ())

    @property
    def _hidden(self) -> tuple[Hidden, ...]:
        """A repeat's empty elements come with its brackets, until the sentence has a state."""
        return self._saved.hidden if self._saved else self.suggestion.hidden

    def _suggest(self) -> None:
        analysis = self.analysis
        self.draft = self.shown = Draft(analysis.brackets, (), analysis.rejected)
        named = {bracket.span for bracket in analysis.brackets if bracket.label}
        bare = self.draft.spans - named if self.labels else frozenset()
        self.suggestion = Suggestion()
        if analysis.skipped or (analysis.done and not bare):
            return
        self.suggestion = self.suggester.suggestion(self.stored, self.draft)
        brackets = self.suggestion.brackets
        if analysis.done:
            self.suggestion = Suggestion(parser=self.suggestion.parser)
        else:
            self.draft = self.draft.suggesting(
                brackets if self.labels else without_labels(brackets)
            )
        self.shown, suggested = self.draft, Draft(brackets)
        for span in bare:
            self.shown = self.shown.add(span, suggested.labels(span))

    def _propose(self, title: str, draft: Draft, span: Span, moving: Span | None = None) -> None:
        if set(self.draft.clashes(span)) - {moving}:
            self.clash = draft, span
            self.changed.emit()
        else:
            self.selection = self.selection if span == self.span else Selection.of(span)
            self.save(title, draft)

    def _with_labels(self, draft: Draft, *spans: Span) -> Draft:
        """With the parser's labels on those of these confirmed brackets that have none."""
        bare = [span for span in spans if not any(draft.labels(span))]
        if bare and self.labels and (reading := self.suggester.read(self.stored)):
            for span, labels in reading.labels_for(draft, bare).items():
                draft = draft.add(span, labels)
        return draft
