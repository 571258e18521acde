"""Nothing malformed becomes gold unnoticed, and nothing is lost."""

from random import Random

from bracketlab.core.formats.penn import to_full_penn
from bracketlab.core.model import Bracket, Document, Parse, Sentence
from bracketlab.core.project import Edit, HeldOutChange, Status
from bracketlab.core.project.conventions import require_blind
from bracketlab.gui.views.annotate import suggester
from bracketlab.gui.widgets.looks import Look
from support.annotating import LINES, add_labelled, labelled
from support.projects import add_lines, add_trees, bare
from support.window import error_shown, press, type_text

GOOD = "(S (NP (PRP She)) (VP (VBZ denies) (NP (NN chest) (NN pain))) (. .))"
RELATIVE = "(NP (NP (NN rash)) (SBAR (WHNP (WDT which)) (S (NP (PRP she)) (VP (VBD had)))))"


def analysis(project, sentence_id=1):
    return project.layers.analysis("gold", sentence_id)


def test_a_fault_is_shown_at_its_place_and_done_takes_a_second_press(annotate, project):
    add_labelled(project, GOOD, GOOD.replace("She", "He"), status=Status.DRAFT)
    view = annotate(lines=())
    assert not view.fault.isVisible()
    press("End", "Left", "Up", "L")
    type_text("NPP")
    press("Return", "Home", "N")
    assert view.tree.drawing.scene.looks[2, 4] is Look.FAULTY
    assert view.editor.span == (2, 4)
    assert "[chest pain]" in view.fault.text() and "NPP" in view.fault.text()
    press("Return")
    assert not analysis(project).done and "Enter again" in view.fault.text()
    press("Up", "X", "Return")  # A new fault needs its own warning.
    assert not analysis(project).done
    press("Return")
    assert analysis(project).done
    press("Return")
    assert analysis(project, 2).done


def test_enter_on_an_untouched_blind_sentence_makes_no_gold(annotate, project):
    add_lines(project, *LINES)
    project.apply(Edit("set aside", (HeldOutChange((1,), False, True),)))
    view = annotate("Right", lines=())
    press("Return", "Return", "Shift+Return")
    assert (analysis(project), view.workspace.stored.id) == (None, 1)
    assert "nothing is bracketed" in view.fault.text()
    press("Ctrl+A", "Space", "Return")
    assert analysis(project).done


def test_a_sample_that_requires_blind_mode_keeps_it(annotate, project):
    require_blind(project)
    view = annotate("Right")
    press("Ctrl+B")
    assert not view.editor.draft.suggested and not view.sidebar.blind.isEnabled()


def test_a_skipped_sentence_has_a_reason_and_is_passed_over(annotate, project):
    view = annotate("Right")
    press("PgDown", "Q")
    type_text("garb")
    press("Return")
    assert (analysis(project, 2).skipped, view.workspace.stored.id) == (True, 3)
    assert analysis(project, 2).skip_reason == "garbled or cut short"
    assert view.sidebar.progress.text() == "0 of 2 done, 1 skipped"
    press("PgUp", "PgUp", "Return")
    assert view.workspace.stored.id == 3
    press("PgUp", "Shift+Right", "Space")
    assert (analysis(project, 2).status, analysis(project, 2).skip_reason) == (Status.DRAFT, "")


def test_empty_elements_are_added_shown_kept_and_removed(annotate, project):
    add_labelled(project, RELATIVE)
    view = annotate(lines=())
    press("End", "Shift+I")
    type_text("np *T* = whi")
    press("Return")
    traced = RELATIVE.replace("WHNP", "WHNP-1").replace("had)", "had) (NP (-NONE- *T*-1))")
    assert traced in to_full_penn(view.editor.tree)
    assert view.tree.is_outline and not view.editor.faults
    press("E")
    assert not view.tree.is_outline and "1 empty element" in view.sentence.place.text()
    hidden = analysis(project).hidden
    for keys in (["X"], ["Shift+X"], ["Home", "Shift+Right", "Space"], ["T", "Return"]):
        press(*keys)
        assert analysis(project).hidden == hidden
    press(*["Ctrl+Z"] * 4, "End", "Shift+E", "Return")
    assert RELATIVE in to_full_penn(view.editor.tree)


class Labeller:
    def parse(self, sentence, constraints=None):
        brackets = (Bracket(0, len(sentence), "NP"), Bracket(0, 2, "NML"))
        return Parse(sentence.tree(brackets))


def test_labels_are_suggested_for_bare_brackets(annotate, project, monkeypatch):
    monkeypatch.setattr(suggester, "load_parser", lambda *_: Labeller())
    add_labelled(project, "(_ (_ (JJ left) (NN knee)) (NN pain))")
    view = annotate("Right", lines=())
    assert labelled(view.editor.tree) == "[NP [NML left knee] pain]"
    assert view.tree.drawing.scene.looks[0, 2] is Look.SUGGESTED
    assert {bracket.label for bracket in analysis(project).brackets} == {""}
    press("Return")
    assert analysis(project).brackets == ((0, 3, "NP"), (0, 2, "NML"))
    assert analysis(project).suggested_by == "right"


def test_a_parsers_tags_come_with_its_brackets_and_can_be_fixed(annotate, project, first_parser):
    words = ["She", "denies", "pain"]
    tokens = [token._replace(tag="NN") for token in Sentence.from_words(words).tokens]
    project.documents.add(Document("note", " ".join(words), (Sentence(tuple(tokens)),)))
    annotate("Right", lines=())
    press("Shift+Return")
    assert analysis(project).tags == ("PRP", "VBZ", "NN")
    press("G")
    type_text("NN")
    press("Return")
    assert analysis(project).tags == ("NN", "VBZ", "NN")


def test_common_labels_and_function_tags_have_one_key(annotate, project):
    add_labelled(project, GOOD.replace("(NP (PRP", "(ADVP-1 (PRP"))
    view = annotate(lines=())
    press("Shift+N", "Alt+S", "Alt+T", "Alt+T", "Right", "Right", "Shift+Right", "Shift+M")
    assert labelled(view.editor.tree) == "[S [NP-SBJ-1 She] [VP denies [NML chest pain]] .]"


def test_the_guidelines_and_earlier_gold_open_beside_the_editor(annotate, project, qtbot):
    add_trees(project, "(no knee pain)", "(has ((left knee) pain))", "(with (knee pain))")
    view = annotate(lines=())
    press("H", "Right", "Shift+Right")
    qtbot.waitUntil(lambda: not view.guide.timer.isActive())
    assert {row.bracketing for row in view.guide.precedents.rows} == {"knee] pain", "[knee pain]"}
    press("Shift+H")
    type_text("tramadol")
    assert view.guide.guidelines.examples
    press("Esc", "Space", "H")
    assert bare(project, 1) == "(no (knee pain))"
    assert view.sidebar.widget.isVisible() and not view.guide.isVisible()


def test_the_neighbours_in_the_note_show_when_the_list_is_filtered(annotate):
    view = annotate()
    view.workspace.set_queue([2])
    view.workspace.go_to(2)
    assert LINES[0] in view.sentence.before.text() and LINES[2] in view.sentence.after.text()


def test_a_trace_stays_with_its_verb_when_a_phrase_is_attached_higher(annotate, project):
    treated = "(VP (VBN treated) (NP (-NONE- *)){})"
    where = " (PP (IN at) (NP (NN home)))"
    add_labelled(project, f"(VP (VBD was) {treated.format(where)})")
    view = annotate(lines=())
    press("End", "Up", "Ctrl+Up")
    assert f"{treated.format('')}{where}" in to_full_penn(view.editor.tree)


def test_no_run_of_keys_loses_an_empty_element(annotate, project, first_parser):
    traced = RELATIVE.replace("WHNP", "WHNP-1").replace("had)", "had) (NP (-NONE- *T*-1))")
    add_labelled(project, f"(S (NP (-NONE- *)) (VP (VB Watch) {traced}))", status=Status.DRAFT)
    view = annotate("Right", lines=())
    start, chance = analysis(project), Random(0)
    keys = "Left Right Shift+Right Up Tab Space X A S D F Ctrl+Up Ctrl+Down 1 2 4 5 , Z E N F4"
    for key in chance.choices(
        [*keys.split(), "Shift+N", "Alt+T", "Shift+X", "Shift+Return"], k=150
    ):
        press(key)
        assert to_full_penn(view.editor.tree).count("-NONE-") == 2
    assert analysis(project) != start and not error_shown(view.window())
    while project.undo_title:
        press("Ctrl+Z")
    assert analysis(project) == start
