import random

import pytest

from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.model import Tree
from bracketlab.core.scoring import (
    UNLABELLED,
    confidence_interval,
    paired_bootstrap,
    pairwise_agreement,
    score,
)
from bracketlab.core.scoring.significance import share_interval

RIGHT, WRONG = parse_trees("((left knee) pain) (left (knee pain))")


def system(outcomes):
    trees = [{True: RIGHT, False: WRONG, None: Tree((), ())}[outcome] for outcome in outcomes]
    return score([RIGHT] * len(trees), trees, UNLABELLED)


def test_the_interval_of_a_proportion_is_the_binomial_one():
    margin = 196 * (0.7 * 0.3 / 400) ** 0.5
    result = system([True] * 280 + [False] * 120)
    assert confidence_interval(result) == pytest.approx((70 - margin, 70 + margin), abs=0.4)
    assert confidence_interval(result) == confidence_interval(result)


def test_a_share_has_wilsons_interval_even_at_nought():
    assert share_interval([True] * 81 + [False] * 182) == pytest.approx((25.53, 36.62), abs=0.01)
    assert share_interval([False] * 20) == pytest.approx((0, 16.11), abs=0.01)
    assert share_interval([True] * 9) is None


def test_a_small_steady_gain_is_significant_only_because_the_test_is_paired():
    before = system([True] * 100 + [False] * 100)
    after = system([True] * 110 + [False] * 90)
    difference = paired_bootstrap(before, after)
    assert confidence_interval(before).high > after.f1
    assert (difference.points, difference.p_value < 0.01) == (pytest.approx(5), True)
    assert 0 < difference.interval.low < 5 < difference.interval.high
    assert paired_bootstrap(after, before).p_value == difference.p_value


def test_equal_systems_are_seldom_told_apart():
    chance = random.Random(1)
    systems = [system([chance.random() < 0.6 for _ in range(60)]) for _ in range(40)]
    p_values = [paired_bootstrap(*systems[at : at + 2]).p_value for at in range(0, 40, 2)]
    assert sum(p < 0.05 for p in p_values) <= 3
    assert paired_bootstrap(systems[0], systems[0]).p_value == 1


def test_only_sentences_that_both_parsed_are_paired():
    difference = paired_bootstrap(
        system([True] * 12 + [None] * 8), system([True] * 12 + [False] * 8)
    )
    assert (difference.points, difference.sentences) == (0, 12)


def test_too_few_sentences_give_no_false_certainty():
    assert confidence_interval(system([True] * 9)) is None
    assert paired_bootstrap(system([False] * 9), system([True] * 9)) == (100, 9, None, None)


def test_agreement_is_on_shared_sentences_and_the_same_either_way():
    one, other = parse_trees(
        "(NP (NML (JJ left) (NN knee)) (NN pain)) (NP (ADJP (JJ left) (NN knee)) (NN pain))"
    )
    layers = {"A": {1: one, 2: one}, "B": {2: other, 3: other}, "C": {1: WRONG, 2: RIGHT}, "D": {}}
    found = {pair.first + pair.second: pair for pair in pairwise_agreement(layers)}
    assert list(found) == ["AB", "AC", "AD", "BC", "BD", "CD"]
    pair = found["AB"]
    assert (pair.unlabelled.sentences, pair.unlabelled.f1) == (1, 100)
    assert (pair.labelled.f1, pair.same_label) == (50, 50)
    assert (found["AC"].unlabelled.f1, found["AC"].labelled) == (50, None)
    assert found["AD"].unlabelled.is_empty
    assert pairwise_agreement({"C": layers["C"], "A": layers["A"]})[0].unlabelled.f1 == 50
