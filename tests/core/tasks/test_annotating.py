import json
import os

import numpy as np
import pytest
from hypothesis import given

from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.fusion.span_scores import SpanScores
from bracketlab.core.model import NO_CONSTRAINTS, BracketlabError, Parse, Sentence
from bracketlab.core.project import Project
from bracketlab.core.scoring import RIGHT_BRANCHING, UNLABELLED, score
from bracketlab.core.tasks.annotating import reading
from bracketlab.core.tasks.annotating.effort import measure_effort
from bracketlab.core.tasks.annotating.typed_trees import brackets_from_text, tree_as_text
from bracketlab.core.tasks.corpus.backups import KEPT_BACKUPS, back_up, backups_of
from bracketlab.resources import resource_path
from support.projects import add_lines
from support.strategies import trees


class Says:
    def __init__(self, text):
        (self.tree,) = parse_trees(text)

    def parse(self, sentence, constraints=NO_CONSTRAINTS):
        return Parse(constraints.imposed_on(self.tree))


@pytest.mark.parametrize(
    ("suggested", "edits"),
    [
        ("((a (b c)) (d e) .)", 0),
        ("((a (b c)) (d e .))", 0),
        ("((a b c) (d e) .)", 1),
        ("(((a b) c) (d e) .)", 1),
        ("(((a (b c)) d) e .)", 1),
        ("((a (b c d)) e .)", 3),
        ("(a b c d e .)", 3),
    ],
)
def test_edits_are_counted_as_defined(suggested, edits):
    effort = measure_effort(parse_trees("((a (b c)) (d e) .)"), Says(suggested))
    assert effort[:4] == (3, edits, edits, 1)


def test_a_reattachment_is_one_edit():
    gold = parse_trees("((a (b (c d))) (e f) .)")
    effort = measure_effort(gold, Says("((a (b (c d (e f)))) .)"))
    assert (effort.with_reparse, effort.with_reattaching, effort.with_learning) == (3, 1, 3)


def test_an_offered_bracketing_is_one_edit(monkeypatch):
    """The parser's second choice has two more brackets, of which neither implies the other."""
    (gold,) = parse_trees("((a b) (c d) e)")
    chart = np.full((6, 6), -20.0)
    chart[0, 2] = chart[2, 4] = -1
    scores = SpanScores(
        gold.words, gold.tags, chart, [("X",)], lambda starts, _: np.zeros((len(starts), 1))
    )
    monkeypatch.setattr(reading, "_span_scores", lambda *_: reading._Scores(**vars(scores)))
    effort = measure_effort([gold], RIGHT_BRANCHING)
    assert (effort.with_reparse, effort.with_reattaching, effort.with_offers) == (2, 2, 1)


@given(trees(max_length=10))
def test_from_nothing_takes_one_edit_for_each_scored_bracket(tree):
    effort = measure_effort([tree], RIGHT_BRANCHING)
    assert effort.from_scratch == score([tree], [tree], UNLABELLED).counts.gold


def test_suggestions_save_most_edits_on_the_demo(cli):
    effort = json.loads(cli("effort", resource_path("demo", "model-labelled.mrg"), "--json").out)
    assert 0 < effort["with_reparse"] < effort["from_scratch"] / 2


@given(trees())
def test_a_tree_offered_for_typing_reads_back(tree):
    typed = brackets_from_text(tree_as_text(tree), Sentence.from_words(tree.words))
    assert {b for b in typed if b.label} == {b for b in tree.brackets if b.label}
    inner = {(a, b) for a, b in tree.spans if 1 < b - a < len(tree)}
    assert {(a, b) for a, b, _ in typed if 1 < b - a < len(tree)} == inner


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("((left knee pain)", r'1 "\)" missing'),
        ("(left knee) pain)", "too many"),
        ("left) (knee pain", "too many"),
        ("((left knees) pain)", '"knee" is missing at "knees"'),
        ("left knee pain (now)", "past the end"),
        ("(NP left knee pain (PP))", "no words"),
        ("", '"left" is missing'),
    ],
)
def test_typing_mistakes_are_named(text, message):
    with pytest.raises(BracketlabError, match=message):
        brackets_from_text(text, Sentence.from_words(["left", "knee", "pain"]))


def test_backups_roll_and_skip_an_unchanged_project(project):
    for number in range(KEPT_BACKUPS + 2):
        add_lines(project, "no rash", name=str(number))
        assert back_up(project)
    os.utime(project.path, (0, 0))
    assert back_up(project) is None
    counts = []
    for path in backups_of(project.path):
        with Project(path) as backup:
            counts.append(len(backup.sentences))
    assert counts == list(range(KEPT_BACKUPS + 2, 2, -1))
