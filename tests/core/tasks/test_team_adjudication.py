from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.formats.penn import parse_trees, to_penn
from bracketlab.core.model import BracketlabError, Sentence
from bracketlab.core.project import Analysis, Project, Status, StoredSentence, tokens
from bracketlab.core.project.draft import Draft
from bracketlab.core.tasks.evaluating.compare_guards import exposure
from bracketlab.core.tasks.team.adjudication import (
    Case,
    Panel,
    Standing,
    annotators,
    cases,
    start_adjudication,
)
from bracketlab.core.tasks.team.disagreements import differences
from support.projects import add_lines, bare
from support.team import LINES, annotate

LEFT, RIGHT = "(denies ((left knee) pain) today)", "(denies (left (knee pain)) today)"
PANEL = Panel(("Ana", "Ben"))
WORDS = Sentence.from_words("abcdefg")


def case_of(project, sentence_id, panel=PANEL):
    return next(cases(project, panel, [sentence_id]))


def disputed(*bracketed):
    found = differences({str(at): parse_trees(text)[0] for at, text in enumerate(bracketed)})
    return to_penn(found.agreed), [dispute.extent for dispute in found.disputes]


@pytest.fixture
def team(project):
    add_lines(project, *LINES)
    annotate(project, "Ana", 1, LEFT, suggested_by="builtin")
    annotate(project, "Ben", 1, "(denies ((left (knee pain)) today))", suggested_by="grammar")
    annotate(project, "Ana", 2, "((oral iron) 65mg daily)")
    annotate(project, "Ben", 2, "((oral iron) 65mg daily)", suggested_by="builtin")
    annotate(project, "Ana", 3, "(no (new rash))")
    annotate(project, "Ben", 3, "(no (new rash))", status=Status.DRAFT)
    assert start_adjudication(project, PANEL) == 1
    return project


@st.composite
def votes(draw):
    span = st.lists(st.integers(0, len(WORDS)), min_size=2, max_size=2, unique=True).map(sorted)
    chain = st.sampled_from([["NP"], ["VP"], ["S", "VP"]])
    draft = Draft().add((0, len(WORDS)), ["S"])
    for edges, labels in draw(st.lists(st.tuples(span, chain), max_size=8)):
        draft = draft.add(tuple(edges), labels)
    tags = draw(st.lists(st.sampled_from(["NN"] * 5 + ["JJ"]), min_size=7, max_size=7))
    return Analysis(draft.brackets, Status.DONE, tuple(tags))


def fresh_case(analyses):
    named = {f"person {number}": analysis for number, analysis in enumerate(analyses)}
    return Case("consensus", StoredSentence(1, 1, WORDS), named, None, None)


def after(case, edit):
    return replace(case, saved=edit.changes[0].after, ruling=edit.changes[1].after)


@given(st.lists(votes(), min_size=2, max_size=4), st.randoms(use_true_random=False))
def test_any_answers_in_any_order_give_a_tree_with_all_that_was_chosen(analyses, random):
    case = fresh_case(analyses)
    expected = list(case.differences.agreed.brackets)
    for left in range(len(case.open_disputes), 0, -1):
        assert len(case.open_disputes) == left
        assert not case.consensus.done
        dispute = random.choice(case.open_disputes)
        name = random.choice([*case.votes, None])
        if hasattr(dispute, "spans"):
            expected += dispute.answers.get(name, ())
        case = after(case, case.decide(dispute, name))
    case = after(case, case.confirm())
    assert case.standing is Standing.SETTLED
    assert case.saved.brackets == WORDS.tree(expected).brackets


@given(st.lists(votes(), min_size=2, max_size=4))
def test_always_siding_with_one_annotator_gives_their_tree(analyses):
    case = fresh_case(analyses)
    for name, tree in case.trees.items():
        assert after(case, case.decide_all(name)).saved.tree(WORDS) == tree


def test_crossing_brackets_are_one_question_and_others_their_own():
    assert disputed(LEFT, RIGHT)[1] == [(1, 4)]
    assert disputed(LEFT, "(denies (left knee pain today))")[1] == [(1, 5), (1, 4), (1, 3)]


def test_a_phrase_that_ends_in_two_places_is_one_question():
    longer = "(VP (VBD began) (PP (NN days) (IN before) (NN admission)))"
    shorter = "(VP (VBD began) (NN days) (PP (IN before) (NN admission)))"
    assert disputed(longer, shorter)[1] == [(1, 4)]
    assert disputed(longer.replace("PP", "NP"), shorter)[1] == [(1, 4), (2, 4)]


def test_who_gives_no_labels_has_no_opinion_on_them():
    labelled = "(S (NP (PRP she)) (VP (VBZ denies) (NP (JJ new) (NN rash))))"
    assert disputed("(she (denies (new rash)))", labelled) == (f"(ROOT {labelled})", [])
    assert disputed(labelled.replace("(NP (JJ", "(ADJP (JJ"), labelled)[1] == [(2, 4)]
    assert disputed(labelled.replace("(NP (PRP she))", "(PRP she)"), labelled)[1] == [(0, 1)]


def test_only_sentences_that_two_have_done_and_agree_on_are_taken(team):
    trees = [bare(team, sentence_id, "consensus") for sentence_id in (1, 2, 3)]
    assert trees == [None, "((oral iron) 65mg daily)", None]
    assert team.layers.analysis("consensus", 2).done
    assert (start_adjudication(team, PANEL), annotators(team)) == (0, ["Ana", "Ben"])


def test_it_resumes_after_a_restart_and_can_be_undone(team):
    case = case_of(team, 1)
    team.apply(case.decide(case.open_disputes[1], "Ben"))
    with Project(team.path) as reopened:
        case = case_of(reopened, 1)
        (dispute,) = case.open_disputes
        assert (dispute.extent, case.saved.done) == ((1, 5), False)
        reopened.apply(case.decide(dispute, "Ana"))
    assert (bare(team, 1, "consensus"), case_of(team, 1).standing) == (RIGHT, Standing.SETTLED)
    team.undo()
    team.undo()
    assert len(case_of(team, 1).open_disputes) == 2


def test_brackets_drawn_by_hand_answer_the_questions_that_they_cross(team):
    annotate(team, "consensus", 1, "(((denies left) knee) pain today)", status=Status.DRAFT)
    team.apply(case_of(team, 1).decide_all("Ben"))
    assert bare(team, 1, "consensus") == "(((denies left) knee) pain today)"


def test_compare_still_warns_of_every_parser_that_suggested(team):
    team.apply(case_of(team, 1).decide_all("Ana"))
    models = ["builtin", "grammar", "right"]
    for model in models:
        team.layers.write_parses(model, model, [])
    seen = {"consensus": team.layers.columns("consensus").suggested_by}
    found = exposure(team, "consensus", models, [1, 2], seen | {model: {} for model in models})
    assert found.suggested == {"builtin": {1, 2}, "grammar": {1}, "right": set()}


def test_a_later_change_of_mind_is_flagged_and_overwrites_nothing(team):
    team.apply(tokens.split_token(team.sentences[2], 2, ["65", "mg"]))
    annotate(team, "Cy", 2, "((oral iron) 65 mg daily)")
    assert case_of(team, 2, Panel(("Ana", "Ben", "Cy"))).standing is Standing.SETTLED
    annotate(team, "Ben", 2, "((oral iron) (65 mg) daily)")
    start_adjudication(team, PANEL)
    assert case_of(team, 2).standing is Standing.CHANGED
    assert bare(team, 2, "consensus") == "((oral iron) 65 mg daily)"
    team.apply(case_of(team, 2).confirm())
    assert case_of(team, 2).standing is Standing.SETTLED
    team.apply(case_of(team, 2).start_over())
    assert [dispute.extent for dispute in case_of(team, 2).open_disputes] == [(2, 4)]


@pytest.mark.parametrize(
    ("panel", "cause"),
    [
        (Panel(("Ana",)), "two annotators"),
        (Panel(("Ana", "Ben"), "Ana"), "a layer of its own"),
        (Panel(("Ana", "Ben"), " "), "needs a name"),
        (Panel(("Ana", "Eve")), 'no layer "Eve"'),
    ],
)
def test_a_panel_that_cannot_work_is_refused(team, panel, cause):
    with pytest.raises(BracketlabError, match=cause):
        start_adjudication(team, panel)
