from contextlib import contextmanager
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from bracketlab.core.model import Document, Sentence
from bracketlab.core.prepare import Pipeline
from bracketlab.gui.views.text.note import Look
from support.window import (
    answering,
    click,
    click_at,
    click_row,
    error_shown,
    press,
    run_command,
    wait_for_jobs,
)

NOTE = (
    "HISTORY:\r\n🤒 𠮷 She has fever, and <b>zorbex</b> pain.\r\n\r\n"
    "PLAN: She takes digoxin 0.125 mg. He denies rash."
)


@pytest.fixture
def show(project, open_window):
    def shown(document=None):
        project.documents.add(document or Pipeline().prepare(Document("note.txt", NOTE)))
        window = open_window(project.path, view="text")
        QApplication.processEvents()
        return window, window.desk.view("text")

    return shown


def box_of(view, words):
    start = NOTE.index(words)
    return next(view.note.boxes(start, start + len(words))).toRect()


def click_word(view, word):
    click_at(view.note, box_of(view, word).center())


def highlighted(view, look):
    return {NOTE[h.start : h.end]: h.label for h in view.note.highlights if h.look is look}


@contextmanager
def choosing(*keys):
    """Press keys in the menu that the block opens."""

    def choose():
        if QApplication.activePopupWidget() is None:
            return
        timer.stop()
        for key in keys:
            QTest.keyClick(QApplication.activePopupWidget(), QKeySequence(key)[0].key())
        while menu := QApplication.activePopupWidget():
            menu.close()

    window, timer = QApplication.activeWindow(), QTimer()
    timer.timeout.connect(choose)
    timer.start(5)
    yield
    assert not timer.isActive(), "no menu opened"
    window.activateWindow()
    QApplication.processEvents()


def test_the_note_shows_sections_sentences_units_and_types(show):
    _, view = show()
    assert "<b>zorbex</b>" in view.note.toPlainText()
    assert [NOTE[start:end] for start, end in view.page.headers()] == ["HISTORY", "PLAN"]
    assert highlighted(view, Look.TERM) == {
        "fever": "symptom",
        "pain": "symptom",
        "digoxin": "drug",
        "rash": "symptom",
    }
    assert highlighted(view, Look.UNIT) == {"0.125 mg": "dose"}
    click_at(view.toggles["Types"], QPoint(8, view.toggles["Types"].height() // 2))
    assert highlighted(view, Look.TERM) == {}


@pytest.mark.parametrize("word", ["fever", "𠮷", "digoxin"])
def test_a_click_anywhere_on_a_word_selects_it_after_emoji_and_crlf(show, word):
    _, view = show()
    box = box_of(view, word)
    for x in (box.left() + 2, box.right() - 2):
        click_at(view.note, QPoint(x, box.center().y()))
        assert view.selection.offsets == (NOTE.index(word), NOTE.index(word) + len(word))
        assert view.inspector.words.text() == word


def test_the_four_forms_follow_the_sentence(show):
    _, view = show()
    click_word(view, "denies")
    lines = [line.strip() for line in view.details.forms.toPlainText().split("\n") if line.strip()]
    assert lines[1::2] == [
        "He denies rash .",
        "He denies sign_or_symptom .",
        "pron verb noun",
        "pron verb sign_or_symptom",
    ]


def test_dragged_words_get_a_type_which_can_be_undone(show):
    _, view = show()
    box, viewport = box_of(view, "She takes"), view.note.viewport()
    QTest.mousePress(viewport, Qt.MouseButton.LeftButton, pos=box.topLeft() + QPoint(9, 9))
    QTest.mouseMove(viewport, box.bottomRight() - QPoint(9, 9))
    QTest.mouseRelease(viewport, Qt.MouseButton.LeftButton, pos=box.bottomRight() - QPoint(9, 9))
    with choosing("S", "Return"):
        click(view, "Change the type…")
    assert highlighted(view, Look.TERM)["She takes"] == "finding"
    assert view.inspector.kind.text() == "Finding"
    press("Ctrl+Z")
    assert "She takes" not in highlighted(view, Look.TERM)


def test_keys_alone_select_words_and_correct_them(show, project):
    _, view = show()
    press("Down", "Down", "Down", "Down", "Right", "Right")
    assert view.inspector.words.text() == "denies"
    with choosing("N", "Return"):
        press("T")
    token = project.sentences[view.selection.stored.id].sentence.tokens[1]
    assert (token.tag, token.tag_is_given) == ("NN", True)
    press("Shift+Right", "Ctrl+C", "Delete")
    assert QApplication.clipboard().text() == "denies rash"
    assert "rash" not in highlighted(view, Look.TERM)
    press("Left", "Left")
    assert view.selection.offsets[1] == NOTE.index(" He")


def test_a_type_of_ones_own_is_typed_in_and_a_bad_tag_is_refused(show):
    window, view = show()
    click_word(view, "denies")
    with answering("Negation word"), choosing("O"):
        press("Y")
    assert highlighted(view, Look.TERM)["denies"] == "negation"
    with answering("two tags"), choosing("O"):
        press("T")
    assert "A tag is one word" in error_shown(window)


def test_stages_and_disagreements_are_shown_and_settled(show, qtbot):
    document = Pipeline().prepare(Document("note.txt", NOTE))
    mistagged = [
        sentence.with_tokens(
            token._replace(tag="NNS") if token.text in ("takes", "denies") else token
            for token in sentence.tokens
        )
        for sentence in document.sentences
    ]
    window, view = show(replace(document, sentences=tuple(mistagged)))
    click_word(view, "digoxin")
    click_at(view.details.tabBar(), view.details.tabBar().tabRect(2).center())
    wait_for_jobs(qtbot, window)
    assert "0.125 mg → dose" in view.details.stages.toPlainText()
    words = [dispute.token.text for dispute in view.details.disputes.rows]
    click_row(view.details.disputes, words.index("takes"))
    assert "VBZ" in view.inspector.second_tag.text()
    press("U")
    assert "takes" not in highlighted(view, Look.DISPUTED)
    assert view.selection.offsets[0] > NOTE.index("takes")
    click_word(view, "denies")
    click(view, "Keep our tag")
    assert "denies" not in highlighted(view, Look.DISPUTED)
    tags = {t.text: t.tag for s in view.project.sentences for t in s.sentence.tokens}
    assert (tags["takes"], tags["denies"]) == ("VBZ", "NNS")


def test_a_term_table_and_metamap_output_are_loaded(show, qtbot, tmp_path):
    window, view = show()
    (tmp_path / "ward.csv").write_text("term,type\nzorbex,drug\n")
    run_command("Load a term", tmp_path / "ward.csv")
    wait_for_jobs(qtbot, window)
    assert highlighted(view, Look.TERM)["zorbex"] == "drug"

    line = 'note|MMI|5|Name|C0000001|[hops]|["Name"-tx-1-"{}"-noun-0]|TX|1/6|\n'
    (tmp_path / "out.mmi").write_text(line.format("zorbex") + line.format("absent"))
    assert view.take_files([tmp_path / "out.mmi"])
    wait_for_jobs(qtbot, window)
    assert highlighted(view, Look.TERM)["zorbex"] == "substance"
    assert "out.mmi, line 2" in error_shown(window)


def test_a_long_document_is_shown_a_page_at_a_time_with_its_sentence_in_sight(show):
    lines = [f"Line {number:03}" for number in range(700)]
    sentences = [Sentence.from_words(line.split(), offset=9 * at) for at, line in enumerate(lines)]
    _, view = show(Document("long", "\n".join(lines), tuple(sentences)))
    view.workspace.go_to(590)
    assert view.title.text() == "long, sentences 301–600 of 700"
    box = next(view.note.boxes(9 * 589, 9 * 589 + 8)).toRect()
    assert view.note.viewport().rect().contains(box)
    click_at(view.note, box.bottomRight() - QPoint(5, 5))
    assert view.inspector.words.text() == "589"
