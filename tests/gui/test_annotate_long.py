"""Long sentences and lists: the outline, re-attaching, lessons, and fixing everywhere."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from bracketlab.core.model.tree import is_within
from bracketlab.core.project import Status
from bracketlab.gui.widgets.looks import Look
from support.annotating import ORDERS, add_labelled, drag, labelled
from support.projects import add_trees, bare
from support.window import click_at, click_row, press, type_text, wait_for_jobs

ITEM = "(NP (NP (JJ mild) (NN pain)) (PP (IN in) (NP (DT the) (NN knee))))"
LONG = f"(S (NP (PRP She)) (VP (VBZ has) (NP {' (, ,) '.join([ITEM] * 10)})) (. .))"
LOW = (
    "(S (NP (PRP She)) (VP (VBD had) (NP (NP (NN pain)) (PP (IN in) (NP (NP (DT the) (NN knee))"
    " (PP (IN on) (NP (NNP Monday))))))))"
)
MIDDLE = "[S [NP She] [VP had [NP [NP pain] [PP in [NP the knee]] [PP on [NP Monday]]]]]"
HIGH = "[S [NP She] [VP had [NP [NP pain] [PP in [NP the knee]]] [PP on [NP Monday]]]]"


def edge(view, span, side):
    return view.tree.picture.edge_place(span, side).toPoint()


def test_sixty_tokens_are_wholly_visible_and_editable_in_the_outline(annotate, project):
    add_labelled(project, LONG)
    view = annotate(lines=())
    tree = view.tree
    assert view.editor.length > 60 and tree.is_outline and tree.scale == 1
    assert (view.window().width(), view.window().height()) == (1280, 720)
    for canvas in (tree, view.strip):
        assert canvas.verticalScrollBar().maximum() == canvas.horizontalScrollBar().maximum() == 0
    click_at(tree, tree.position_of((56, 58)))
    assert view.editor.span == (56, 58)
    drag(tree, edge(view, (2, 4), 0), tree.position_of((3, 4)))
    assert (3, 4, "NP") in view.editor.tree.brackets
    press("F4")
    assert not tree.is_outline


def test_the_divider_gives_the_sentence_more_room(annotate, project, qtbot):
    add_labelled(project, LONG)
    view = annotate(lines=())
    handle, before = view.panes.handle(1), view.strip.height()
    handle.viewport = lambda: handle
    drag(handle, QPoint(50, 3), QPoint(50, 103))
    press("Tab", "Shift+V", "Ctrl+Z")
    assert view.strip.height() == before + 100


def test_a_typed_tree_has_indented_lines(annotate, project):
    add_labelled(project, LONG)
    view = annotate(lines=())
    press("T")
    field = view.prompt.tree_field
    lines = field.toPlainText().splitlines()
    assert lines[0] == "(S (NP She)" and lines[1].startswith("   (VP has") and len(lines) > 10
    press("End")
    assert [lit.cursor.selectionStart() for lit in field.extraSelections()] == [10, 3]
    press("Shift+Return")
    assert field.toPlainText().splitlines()[1] == "   "
    press("Return")
    assert not field.isVisible()


@pytest.mark.parametrize("outline", [False, True])
def test_a_phrase_is_reattached_by_dragging_its_label(annotate, project, outline):
    add_labelled(project, LOW)
    view = annotate(lines=())
    press(*["F4"] * outline)
    drag(view.tree, view.tree.position_of((6, 8)), view.tree.position_of((1, 8)))
    assert labelled(view.editor.tree) == HIGH


def test_a_phrase_is_reattached_by_keys(annotate, project, qtbot):
    add_labelled(project, LOW, status=Status.DRAFT)
    view = annotate(lines=())
    start = view.editor.tree
    press("End", "Up", "Ctrl+Up", "Ctrl+Up")
    assert labelled(view.editor.tree) == MIDDLE
    press("Ctrl+Up")
    assert labelled(view.editor.tree) == HIGH
    press("Ctrl+Down")
    assert labelled(view.editor.tree) == MIDDLE
    press(*["Ctrl+Z"] * 4)
    assert view.editor.tree == start
    qtbot.waitUntil(lambda: bool(view.offers.by_key))
    offer = view.offers.by_key["1"]
    assert view.sidebar.offers.rows["1"].text.text() == offer.description
    press("1")
    assert view.editor.tree.brackets == offer.draft.brackets != start.brackets


def test_corrections_teach_the_next_sentences_and_say_so(annotate, project, first_parser):
    view = annotate("Right", [" ".join(order) for order in ORDERS[:4]])
    wanted = {(0, 2), (2, 4)}
    assert not wanted & view.editor.draft.spans
    for _ in range(2):
        press("Shift+Right", "Space", "Right", "Shift+Right", "Space", "Return")
    assert wanted <= view.editor.draft.spans
    assert view.tree.drawing.scene.looks[2, 4] is Look.TAUGHT
    press("Right", "Right", "Shift+Right")
    assert "as you corrected “mg p.o.” earlier" in view.sidebar.selection.text()
    while project.undo_title:
        press("Ctrl+Z")
    press("PgDown", "PgDown")
    assert not wanted & view.editor.draft.spans


def test_corrections_still_count_when_the_project_is_opened_again(annotate, first_parser, qtbot):
    view = annotate("Right", [" ".join(order) for order in ORDERS[:4]])
    for _ in range(2):
        press("Shift+Right", "Space", "Right", "Shift+Right", "Space", "Return")
    view.window().close()
    view = annotate("Right", lines=())
    qtbot.waitUntil(lambda: not view.suggester.memory.is_recalling, timeout=60_000)
    assert view.tree.drawing.scene.looks[2, 4] is Look.TAUGHT
    press(*["Ctrl+Z"] * 6, "PgDown", "PgDown")
    assert (2, 4) not in view.editor.draft.spans


def test_an_offered_bracketing_is_taken_by_its_key(annotate, first_parser):
    view = annotate("Right", ["She had a scan of the cyst in the kidney on Monday"])
    before = view.editor.draft.spans
    press("Ctrl+A")
    view.offers.timer.timeout.emit()
    offer = view.offers.by_key["9"]
    assert len({view.offers.by_key[key].description for key in "456789"}) == 6
    press()
    QTest.mouseMove(view.sidebar.offers.rows["9"].text)
    assert view.tree.drawing.scene.tree.spans == offer.draft.spans
    press("Ctrl+A")
    assert view.tree.drawing.scene.tree.spans == view.editor.draft.spans == before
    press("9")
    assert view.editor.draft.spans == offer.draft.spans != before
    press("Ctrl+Z")
    assert view.editor.draft.spans == before


def test_a_comma_makes_the_selection_a_flat_list(annotate, first_parser):
    view = annotate("Right", ["Lasix 5 mg , senna ( two , or three ) , and iron daily ."])
    press("Ctrl+A", ",")
    items = {(0, 3), (4, 11), (13, 15)}
    assert view.editor.draft.constraints.required == {(0, 16), *items}
    outer = view.editor.draft.spans - {(0, 16)}
    assert all(any(is_within(span, item) for item in items) for span in outer)
    press("Ctrl+Z")
    assert not view.editor.draft.confirmed


def test_n_visits_a_likely_bracket_that_was_left_out(annotate, first_parser):
    view = annotate("Right", [" , ".join(" ".join(order) for order in ORDERS)])
    missing, visited = set(view.editor.suggestion.missing), set()
    assert missing and not missing & view.editor.draft.spans
    assert {view.tree.drawing.scene.marks[span] for span in missing} == {Look.LEFT_OUT}
    while press("N") or view.editor.span not in visited:
        visited.add(view.editor.span)
    assert missing <= visited


def test_matches_are_highlighted_and_relabelled_with_one_undo(annotate, project, qtbot):
    add_labelled(
        project, LOW, "(NP (NN rash))", LOW.replace("She", "He"), LOW.replace("had", "got")
    )
    view = annotate(lines=())
    view.window().desk.sentence_list.controls.kind.setCurrentText("Tree")
    press("Ctrl+F")
    type_text("PP < (IN < on)")
    press("Return")
    wait_for_jobs(qtbot, view.window())
    assert view.tree.drawing.scene.looks == {(6, 8): Look.HIGHLIGHTED}
    press("Shift+L")
    type_text("-tmp")
    press("Return")
    wait_for_jobs(qtbot, view.window())
    assert [fix.after for fix in view.fixes.table.rows] == ["[PP-TMP on [NP Monday]]"] * 3

    def fixed():
        return [
            each.stored.id
            for each in project.layers.done("gold")
            if (6, 8, "PP-TMP") in each.tree.brackets
        ]

    click_row(view.fixes.table, 1)
    assert (fixed(), view.workspace.stored.id) == ([], 3)
    press("Space", "Return")
    assert fixed() == [1, 4]
    press("Ctrl+Z")
    assert fixed() == []


def test_a_correction_is_made_on_the_same_words_everywhere(annotate, project, qtbot):
    add_trees(
        project,
        "(has ((left knee) pain))",
        "(no (Left (knee pain)))",
        "((with left) knee pain)",
        "((left kneecap) pain)",
    )
    view = annotate(lines=())
    press("Right", "Shift+End", "O")
    wait_for_jobs(qtbot, view.window())
    assert [bool(fix.warning) for fix in view.fixes.table.rows] == [False, True]
    press("Return")
    assert (bare(project, 2), bare(project, 3)) == (
        "(no ((Left knee) pain))",
        "((with left) knee pain)",
    )
