"""The Annotate view: the sentence, its tree, and the controls around them."""

from dataclasses import replace
from itertools import chain

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu, QWidget

from bracketlab.core.model import Span
from bracketlab.core.project import AnalysisChange, Edit
from bracketlab.core.tasks.annotating.alternatives import Alternative
from bracketlab.gui.services.actions import Action
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.annotate import keys, marks, questions
from bracketlab.gui.views.annotate.consistency import ConsistencyPanel
from bracketlab.gui.views.annotate.editor import Editor
from bracketlab.gui.views.annotate.fixes import FixPanel
from bracketlab.gui.views.annotate.guide import GuidePane
from bracketlab.gui.views.annotate.offers import Offers
from bracketlab.gui.views.annotate.panes import Panes
from bracketlab.gui.views.annotate.prompt import Prompt
from bracketlab.gui.views.annotate.selection import Selection
from bracketlab.gui.views.annotate.sentence_card import SentenceCard
from bracketlab.gui.views.annotate.sidebar import Sidebar
from bracketlab.gui.views.annotate.strip import WordStrip
from bracketlab.gui.views.annotate.suggester import Suggester
from bracketlab.gui.views.base import View
from bracketlab.gui.widgets import dialogs
from bracketlab.gui.widgets.basics import card, column, label, panel, row
from bracketlab.gui.widgets.dividers import beside
from bracketlab.gui.widgets.looks import Look, LookLegend
from bracketlab.gui.widgets.tree_view import TreeView

_SIDEBAR_WIDTH, _GUIDE_WIDTH = 250, 400


class AnnotateView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.suggester = Suggester(workspace)
        self.editor = Editor(workspace, self.suggester)
        self.offers = Offers(self.editor)
        self.strip, self.tree, self.prompt = WordStrip(), TreeView(), Prompt()
        self.consistency, self.fixes = ConsistencyPanel(workspace), FixPanel(self.editor)
        self.sidebar = Sidebar(workspace, self.editor, self.offers)
        self.guide = GuidePane(self.editor)
        self.fault = label(role="warning", wrap=True)
        self.fault.setContentsMargins(6, 0, 6, 2)
        self._legend = LookLegend({})
        self._explained: set[Look] = set()
        self._previewed: Alternative | None = None
        self._add_commands()
        replace_them = self.commands.button("add", "Replace them")
        self.sentence = SentenceCard(self.editor, self.strip, self.prompt, replace_them)
        self._lay_out()
        self._connect()
        self.setFocusProxy(self.strip)

    def refresh(self) -> None:
        self.prompt.leave()
        self.editor.read_conventions()
        self.suggester.load()
        self.sidebar.show_project()
        self.editor.load()

    def show_sentence(self) -> None:
        self.prompt.leave()
        self.editor.load()

    def show_edit(self, edit: Edit) -> None:
        if edit.changes_sentences:
            self.sidebar.show_project()
        else:
            self.sidebar.count(edit)
        for change in edit.changes:
            if isinstance(change, AnalysisChange):
                self.suggester.memory.forget(change.sentence_id)
        self.prompt.dismiss()
        self.editor.load()

    def leave(self) -> None:
        self.prompt.leave()
        self.offers.timer.stop()
        self.guide.timer.stop()
        self.suggester.close()

    def hideEvent(self, event: object) -> None:
        self.prompt.leave()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and not self.strip.hasFocus():
            self._focus_words()
        else:
            super().keyPressEvent(event)

    def _add_commands(self) -> None:
        editor, suggester, ask = self.editor, self.suggester, self.prompt.ask
        on_strip = [
            *keys.bracket_actions(editor, ask),
            *keys.attachment_actions(self.offers),
            Action("type", "Type the brackets…", self._ask_tree, ("T",)),
            Action(
                "fold",
                "Fold or unfold",
                self._fold,
                ("Z",),
                lambda: editor.span in editor.draft.spans,
            ),
            *keys.sentence_actions(editor, ask, self._go_on),
            *keys.selection_actions(editor),
            *keys.empty_element_actions(editor, ask),
            *keys.word_actions(editor, ask),
            *self.fixes.commands(ask),
            Action(
                "guide",
                "Guidelines and earlier gold",
                self._toggle_guide,
                ("H",),
                checked=self.guide.isVisible,
            ),
            Action("guide_search", "Search the guidelines", self._search_guide, ("Shift+H",)),
        ]
        for_project = [
            Action(
                "blind",
                "Blind mode",
                suggester.toggle_blind,
                ("Ctrl+B",),
                lambda: not suggester.must_be_blind,
                lambda: suggester.is_blind,
            ),
            Action("suggester", "Suggest with…", self._ask_suggester, ("Ctrl+U",)),
            Action("consistency", "Check consistency", self.consistency.check, ("F7",)),
        ]
        self.commands.add(replace(action, within=self.strip) for action in on_strip)
        self.commands.add(replace(action, group="project") for action in for_project)
        for action in self.strip.actions():  # Holding Enter down is no second press.
            action.setAutoRepeat("Return" not in action.shortcut().toString())

    def _lay_out(self) -> None:
        button = self.commands.button
        tools = row(
            button("add", "Bracket", "code-brackets"),
            button("remove", "", "close"),
            button("label", "", "tag-outline"),
            button("type", "", "keyboard-outline"),
            button("flag", "", "flag-outline"),
            button("guide", "", "book-open-variant"),
            None,
            button("skip", "Skip"),
            button("finish", "Done, next", "check", "primary"),
            spacing=6,
        )
        self.tree.is_editable = True
        tree = card((self.tree, 1), self.fault, self._legend, margin=4, spacing=0)
        drawing = panel(column(tools, (tree, 1)))
        self.panes = Panes(self.strip, self.sentence, drawing, self.consistency, self.fixes)
        widths = 0, _SIDEBAR_WIDTH, _GUIDE_WIDTH
        columns = beside(self.panes, self.sidebar.widget, self.guide, widths=widths)
        self.guide.hide()
        self.setLayout(row(columns))

    def _connect(self) -> None:
        editor, strip, tree, sidebar = self.editor, self.strip, self.tree, self.sidebar
        editor.changed.connect(self._draw)
        editor.moved.connect(self._draw_selection)
        self.suggester.changed.connect(editor.load)
        self.suggester.memory.recalled.connect(self._suggest_again)
        self.workspace.queue_changed.connect(self._show_matches)
        sidebar.offers.pointed_at.connect(self._preview)
        strip.double_clicked.connect(self._fold)
        tree.folds_changed.connect(self._draw)
        self.guide.guidelines.closed.connect(self._toggle_guide)
        for canvas, other in ((strip, tree), (tree, strip)):
            canvas.picked.connect(lambda anchor, cursor: self._pick(Selection(anchor, cursor)))
            canvas.edge_dragged.connect(editor.move)
            canvas.phrase_dragged.connect(self.offers.drop)
            canvas.hovered.connect(other.hover)
            canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            canvas.customContextMenuRequested.connect(lambda at, on=canvas: self._offer(on, at))
        for places in (self.consistency, self.fixes, self.guide):
            places.place_chosen.connect(self._visit)
        for finished in (
            *(self.prompt.closed, self.consistency.closed, self.fixes.closed),
            *(sidebar.layer.activated, sidebar.source.activated, sidebar.blind.clicked),
        ):
            finished.connect(self._focus_words)

    def _go_on(self) -> None:
        """To the next sentence in the queue that is neither done nor skipped."""
        queue, position = self.workspace.queue, self.workspace.position
        start = 0 if position is None else position + 1
        ahead = (queue[at] for at in chain(range(start, len(queue)), range(start)))
        if (entry := self.project.layers.first_open(self.editor.layer, ahead)) is not None:
            self.workspace.go_to(entry)
        elif not self.workspace.step(1):
            self.workspace.note("Every sentence in the list is done or skipped.")

    def _suggest_again(self) -> None:
        """Once work on the sentence has begun, brackets move only at an edit."""
        if self.isVisible() and not (self.editor.analysis.seconds or self.prompt.isVisible()):
            self.editor.load()

    def _fold(self) -> None:
        self.tree.toggle_fold(self.editor.span)

    def _ask_tree(self) -> None:
        columns = self.prompt.tree_field.columns_in(self.strip.width())
        self.prompt.ask(questions.tree_text(self.editor, columns))

    def _ask_suggester(self) -> None:
        choices = dict(self.suggester.choices())
        now = self.sidebar.source.currentText()
        if title := dialogs.ask_choice(
            self, "Suggestions", "Suggest with", [*choices], current=now
        ):
            self.suggester.choose(choices[title])
            self.sidebar.show_project()

    def _toggle_guide(self) -> None:
        """It takes the sidebar's place: a small screen has no room for both."""
        shows_guide = not self.guide.isVisible()
        (self.sidebar.widget if shows_guide else self.guide).hide()
        (self.guide if shows_guide else self.sidebar.widget).show()
        self.commands.update()
        self._focus_words()

    def _search_guide(self) -> None:
        if not self.guide.isVisible():
            self._toggle_guide()
        self.guide.guidelines.start_search()

    def _focus_words(self) -> None:
        if self.isVisible():
            self.strip.setFocus()

    def _pick(self, selection: Selection) -> None:
        self.prompt.leave()
        self.editor.select(selection)
        self._focus_words()

    def _visit(self, sentence_id: int, span: Span) -> None:
        self.workspace.go_to(sentence_id)
        if span[0] < span[1] <= self.editor.length:
            self.editor.select(Selection.of(span))

    def _offer(self, widget: QWidget, point: QPoint) -> None:
        menu = QMenu(self)
        self.commands.fill(menu)
        menu.exec(widget.mapToGlobal(point))
        menu.deleteLater()

    def _show_matches(self) -> None:
        if self.isVisible() and self.tree.drawing is not None:
            self._draw()

    def _preview(self, offer: Alternative | None) -> None:
        if offer is not self._previewed:
            self._previewed, editor = offer, self.editor
            scene = marks.preview(editor, offer.draft) if offer else marks.scene_of(editor)
            self.tree.show_scene(scene)

    def _draw(self) -> None:
        scene = marks.scene_of(self.editor)
        self.tree.show_scene(scene)
        self.strip.show_scene(scene, self.tree.folded)
        used = {Look.PLAIN, Look.SUGGESTED, *scene.looks.values(), *scene.marks.values()}
        if used != self._explained:
            self._explained = used
            self._legend.explain({key: text for key, text in marks.MEANINGS.items() if key in used})
        self.sentence.show_sentence()
        self.sidebar.show_sentence()
        self._draw_selection()

    def _draw_selection(self) -> None:
        selection = self.editor.selection
        self.strip.select(selection.span, selection.anchor)
        self.tree.select(selection.span)
        self.fault.setText(marks.fault_message(self.editor))
        self.fault.setVisible(bool(self.fault.text()))
        self.sidebar.show_selection()
        self.commands.update()
