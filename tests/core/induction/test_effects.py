"""A step's gains and losses, against the scorer and against forks that are really run."""

import json

import pytest

from bracketlab.core.formats.treebanks import read_treebank
from bracketlab.core.induction import Method, Settings, induce
from bracketlab.core.induction.effects import Course, Effects
from bracketlab.core.induction.mdl.method import fork_at, induce_mdl
from bracketlab.core.model import Sentence, Tree
from bracketlab.core.scoring import UNLABELLED, Verdict, confidence_interval, mark, score
from bracketlab.resources import resource_path

GOLD = read_treebank(resource_path("demo", "model-labelled.mrg"))[:50]
SENTENCES = [Sentence.from_words(tree.words, tree.tags) for tree in GOLD]


def trees_at(run, step):
    return [Tree(tree.words, tree.tags, run.brackets_at(at, step)) for at, tree in enumerate(GOLD)]


def crossed(trees):
    """Gold's brackets that the trees cut through: the scorer's verdict, with the sides swapped."""
    return sum(
        mark(tree, gold, UNLABELLED).test.count(Verdict.CROSSING)
        for tree, gold in zip(trees, GOLD, strict=True)
    )


@pytest.mark.parametrize("method", Method)
def test_the_effects_add_up_to_the_score_at_every_step(method):
    run = induce(SENTENCES, Settings(method))
    course = Effects(run, dict(enumerate(GOLD))).course()
    assert Course.from_json(json.loads(json.dumps(course.to_json()))) == course
    wrong = gained = lost = 0
    for step, effect in enumerate(course.effects):
        scored = score(GOLD, trees_at(run, step), UNLABELLED)
        wrong += len(effect.wrong) - len(effect.mended)
        gained, lost = gained + len(effect.gained), lost + len(effect.lost)
        assert course.f1[step] == pytest.approx(scored.f1)
        assert wrong == scored.counts.test - scored.counts.matched
        if method is Method.MDL:  # It never removes a bracket.
            assert gained == scored.counts.matched
    assert course.intervals[-1] == confidence_interval(scored)
    if method is Method.MDL:
        assert lost == crossed(trees_at(run, run.last_step)) > 0


@pytest.mark.parametrize("step", [1, 4, 9])
def test_a_rivals_effect_is_what_taking_it_does(step):
    settings, gold = Settings(Method.MDL), dict(enumerate(GOLD))
    run = induce(SENTENCES, settings)
    rivals = run.steps[step].choice.others
    foreseen = Effects(run, gold).of_operators(step, [rival.operator for rival in rivals])
    assert any(effect.gained or effect.lost for effect in foreseen.values())
    for rival in rivals:
        fork = induce_mdl(SENTENCES, settings, fork=fork_at(run, step, rival))
        expected, found = Effects(fork, gold).course().effects[step], foreseen[rival.operator]
        for kind in "gained", "lost", "wrong":
            assert sorted(getattr(found, kind)) == sorted(getattr(expected, kind))
