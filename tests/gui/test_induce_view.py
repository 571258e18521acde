import shutil
from dataclasses import replace

import nltk
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QLineEdit

from bracketlab.core.induction import Method, Settings
from bracketlab.core.induction.effects import Effects
from bracketlab.core.induction.mdl.operators import Bar
from bracketlab.core.induction.wording import operator_text
from bracketlab.core.project import AnalysisChange, Edit, Project
from bracketlab.core.tasks.corpus.importing import import_inputs
from bracketlab.core.tasks.models.induction import induce_on_project, load_run
from bracketlab.core.tasks.models.induction_measures import (
    gold_sample,
    induce_with_picked_weight,
    score_steps,
)
from bracketlab.gui.widgets.looks import Look
from support.data import ROOT
from support.window import (
    answering,
    click,
    click_at,
    click_row,
    error_shown,
    find,
    press,
    type_text,
    wait_for_jobs,
)

GOLD = ROOT / "resources" / "demo" / "model-labelled.mrg"


@pytest.fixture(scope="module")
def induced(tmp_path_factory):
    path = tmp_path_factory.mktemp("induced") / "notes.bracketlab"
    with Project.create(path) as project:
        import_inputs(project, [GOLD], layer="answers")
        induce_on_project(project, Settings(Method.MDL), "paper")
    return path


@pytest.fixture
def path(induced, tmp_path):
    return shutil.copy(induced, tmp_path / "notes.bracketlab")


@pytest.fixture
def window(open_window, path):
    return open_window(path, view="induce")


@pytest.fixture
def view(window, qtbot):
    view = window.desk.view("induce")
    scored(qtbot, view)
    return view


def scored(qtbot, view):
    qtbot.waitUntil(lambda: view.scores is not None, timeout=60_000)


def open_tab(bar, title):
    index = [bar.tabText(at) for at in range(bar.count())].index(title)
    click_at(bar, bar.tabRect(index).center())


def shown(table):
    model = table.model()
    return [model.index(row, 0).data() for row in range(model.rowCount())]


def test_stepping_shows_the_tree_the_operator_and_the_changes(qtbot, view):
    last = view.stored.run.last_step
    assert view.step == last
    press("Alt+Left", "Left")
    assert view.step == last - 2
    press("Ctrl+Home")
    assert view.details.title.text() == "A production for each sentence"
    press("Alt+Right")
    assert view.details.title.text().endswith("into C1")
    title, rule, _, _, before, after, *_ = view.details.changes.toPlainText().splitlines()
    ngram = rule.removeprefix("C1 → ").partition(" ×")[0]
    assert (title, f"[{ngram}]" in before) == ("The new rule", True)
    assert after.startswith(before.replace(f"[{ngram}]", "[C1]"))

    open_tab(view.details.tabs.tabBar(), "Sentences")
    click_row(view.details.sentences, 2)
    assert view.workspace.stored.id == view.details.sentences.rows[2]
    scene = view.tree.drawing.scene
    made, *_ = (bracket for bracket, look in scene.looks.items() if look is Look.HIGHLIGHTED)
    inside = [b.label for b in scene.tree.brackets if made.start <= b.start and b.end <= made.end]
    assert inside == ["C1", *ngram.split()]
    press("Ctrl+End")
    click_at(view.tree, view.tree.position_of(made.span))
    assert view.step == 1

    curve = view.transport.cost.findChild(type(view.transport.cost._graph))
    click_at(curve, QPoint(curve.width() * 2 // 3, curve.height() // 2))
    clicked = view.step
    assert last // 3 < clicked < last
    press("Ctrl+P")
    qtbot.waitUntil(lambda: view.step > clicked)
    press("Ctrl+P")


def test_a_rival_can_be_taken_as_a_new_run_and_the_run_removed(qtbot, window, view):
    press("Ctrl+Home", "Alt+Right", "Alt+Right")
    open_tab(view.details.tabs.tabBar(), "Rivals")
    rivals = view.details.rivals
    click_row(rivals, [rival.bar for rival in rivals.rows].index(Bar.HARD_RULE))
    assert "The hard rule" in view.details.reason.toPlainText()
    click_row(rivals, len(rivals.rows) - 1)
    rival = rivals.current
    press("Ctrl+T")
    wait_for_jobs(qtbot, window)
    fork = f"paper; {operator_text(view.stored.run, rival.operator)} at step 2"
    assert (view.stored.name, view.step) == (fork, 2)
    assert view.stored.run.steps[2].choice.taken == rival
    assert view.project.layers.tally(view.stored.name).done == len(view.project.sentences)
    scored(qtbot, view)
    names = [series.name for series in view.transport.quality.series]
    assert names == ["F1", "noun chunks", "right-branching", "held-out coverage"]

    requests = []
    view.workspace.view_requested.disconnect()
    view.workspace.view_requested.connect(lambda _, request: requests.append(dict(request)))
    click(view, "Compare this run with gold")
    assert requests == [{"gold": "answers", "test": fork, "earlier": "paper"}]

    with answering(""):
        view.commands.run("remove")
    assert view.stored.name == "paper"
    assert fork not in view.project.layers


def test_the_most_harmful_step_is_a_key_away_and_a_vain_rival_offers_the_ban(qtbot, window, view):
    kept = view.scores
    window.show_view("text")
    view.workspace.announce_contents()
    window.show_view("induce")
    assert view.scores is kept
    harms = [effect.harm for effect in view.scores.course.effects]
    press("Ctrl+H")
    assert harms[view.step] == max(harms) > 0
    assert view.details.gold.isVisible() and view.tree.selection
    first = view.step
    press("Ctrl+H")
    assert view.step != first and harms[view.step] == sorted(harms)[-2]

    # A runner-up that the search takes next anyway only swaps two steps.
    choices = [step.choice for step in view.stored.run.steps]
    step, rival = next(
        (at, rival)
        for at in range(1, len(choices) - 1)
        for rival in choices[at].others
        if rival.operator == choices[at + 1].taken.operator
        and not set(rival.operator.symbols) & set(choices[at].taken.operator.symbols)
    )
    view.transport.jump(step)
    open_tab(view.details.tabs.tabBar(), "Rivals")
    click_row(view.details.rivals, view.details.rivals.rows.index(rival))
    press("Ctrl+T")
    wait_for_jobs(qtbot, window)
    assert "same brackets, at the same cost" in view.fork_bar.outcome.text()
    click(view, "Ban the operator that the rival replaced")
    wait_for_jobs(qtbot, window)
    assert view.stored.run.banned == (choices[step].taken.operator,)
    assert view.stored.name.startswith("paper; no ")


def test_the_grammar_is_searched_renamed_and_exported(window, view, path, tmp_path):
    open_tab(view.pages, "Grammar")
    grammar = view.grammar
    click_row(grammar.symbols, 1)
    chosen = grammar.symbols.current
    assert all(text.startswith(f"{chosen.name} → ") for text in shown(grammar.productions))
    assert grammar.phrases.rows
    with answering("<b>my phrase"):
        press("F2")
    assert grammar.symbols.current.name == "<b>my_phrase"
    with Project(path) as again:
        assert load_run(again, "paper").run.names[chosen.symbol] == "<b>my_phrase"
    click_row(grammar.symbols, 2)
    with answering("<b>my phrase"):
        press("F2")
    assert "Another symbol" in error_shown(window)

    QTest.mouseClick(find(view, "Search the grammar", QLineEdit), Qt.MouseButton.LeftButton)
    type_text("<B>my")
    assert 0 < len(grammar.productions.rows) < len(view.stored.run.productions_at(view.step))
    assert all("<b>my_phrase" in text for text in shown(grammar.productions))
    with answering(tmp_path / "mine.cfg"):
        press("Ctrl+S")
    exported = nltk.CFG.fromstring((tmp_path / "mine.cfg").read_text("utf-8"))
    assert exported.productions(lhs=nltk.Nonterminal("_b_my_phrase"))
    view.workspace.undo()
    assert view.stored.run.names[chosen.symbol] == chosen.name


def test_a_run_can_be_cancelled_and_the_default_one_explains_what_it_learnt(qtbot, window, view):
    def choose_best(dialog):
        find(dialog, "Method", QComboBox).setFocus()
        press("Up", "Return")

    with answering(""):
        press("Ctrl+R")
    view.workspace.jobs.cancel()
    assert view.runs.count() == 1
    with answering(choose_best):
        press("Ctrl+R")
    qtbot.waitUntil(lambda: view.stored.name == "induced", timeout=240_000)
    press("Ctrl+Home", *["Alt+Right"] * 4)
    assert "of the time, up from" in view.details.findings.toPlainText()
    assert {"NP", "VP"} <= {bracket.label for bracket in view.tree.drawing.scene.tree.brackets}

    span = view.stored.run.brackets_at(0, view.stored.run.last_step)[0].span
    view.workspace.show_view("induce", model="paper", span=span)
    assert (view.stored.name, view.step) == ("paper", 0)


def test_step_scores_outlast_the_window_but_not_a_change_of_gold(
    qtbot, open_window, path, window, view, monkeypatch
):
    first = view.scores
    window.close()
    with monkeypatch.context() as patch:
        patch.delattr(Effects, "course")
        view = open_window(path, view="induce").desk.current
        scored(qtbot, view)
    assert (view.scores.course, view.scores.baselines) == (first.course, first.baselines)
    one = view.stored.sentence_ids[0]
    gold = view.project.layers.analysis("answers", one)
    flat = AnalysisChange("answers", one, gold, replace(gold, brackets=gold.brackets[:1]))
    view.workspace.apply(Edit("flatten", (flat,)))
    scored(qtbot, view)
    assert view.scores.course.f1[-1] != first.course.f1[-1]


def test_an_experiment_is_plotted(qtbot, window, view):
    open_tab(view.pages, "Experiments")
    click(view, "Run the experiment")
    wait_for_jobs(qtbot, window)
    (coverage,) = view.experiments.plot.series
    assert coverage.ys[0] == 0 < coverage.ys[-1]
    assert "Learnt from" in view.experiments.note.text()
    assert all(
        low <= y <= high for y, (low, high) in zip(coverage.ys, coverage.intervals, strict=True)
    )
    assert view.project.attachments.names("induction experiments")


def test_a_weight_picked_on_gold_marks_that_gold_as_seen(path):
    with Project(path) as project:
        name = induce_with_picked_weight(project, "answers", Settings(Method.MDL))
        assert project.models.info(name).learnt_from == set(project.sentences.ids())
        stored = load_run(project, name)
        accuracy = score_steps(project, stored, gold_sample(project, stored, "answers"))
        assert accuracy.course.f1[0] < accuracy.course.f1[-1] < accuracy.baselines["noun chunks"]
