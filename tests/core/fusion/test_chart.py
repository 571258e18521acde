from itertools import combinations

import numpy as np
import pytest

from bracketlab.core.fusion.chart import (
    constrained,
    likely_spans,
    parts_parentheses,
    span_marginals,
)
from bracketlab.core.model import Constraints, crosses


def chances_by_enumeration(scores, constraints):
    length = len(scores) - 1
    inner = [span for span in combinations(range(length + 1), 2) if span != (0, length)]
    weights = np.zeros_like(scores)
    for size in range(2 * length):
        for spans in combinations(inner, size):
            tree = {*spans, (0, length)}
            is_tree = not any(crosses(*pair) for pair in combinations(spans, 2))
            if is_tree and constraints.required <= tree and not constraints.forbidden & tree:
                for span in tree:
                    weights[span] += np.exp(sum(scores[each] for each in spans))
    return weights / weights[0, length]


@pytest.mark.parametrize(
    ("length", "required", "forbidden"),
    [(1, [], []), (2, [], []), (4, [], []), (5, [(1, 3)], [(0, 3), (4, 5)]), (4, [(2, 3)], [])],
)
def test_chances_are_those_of_summing_over_every_tree(length, required, forbidden):
    scores = np.random.default_rng(length).normal(0, 2, (length + 1, length + 1))
    constraints = Constraints(frozenset(required), frozenset(forbidden))
    found = span_marginals(constrained(scores, constraints))
    assert found == pytest.approx(chances_by_enumeration(scores, constraints), abs=1e-8)


def test_of_two_likely_spans_that_cross_the_likelier_stays():
    chances = np.zeros((4, 4))
    chances[0, 3], chances[0, 2], chances[1, 3], chances[0, 1] = 1, 0.47, 0.49, 0.2
    assert likely_spans(chances) == [(0, 3), (1, 3)]


def test_a_span_parts_parentheses_if_it_holds_one_of_a_pair():
    words = ["1", ")", "pain", "(", "left", "[", "old", "]", ")", "and", "(", "rash", ")", "("]
    pairs = [(3, 8), (5, 7), (10, 12)]
    parted = parts_parentheses(words)
    for start, end in combinations(range(len(words) + 1), 2):
        holds_one = any((start <= a < end) != (start <= b < end) for a, b in pairs)
        assert parted[start, end] == holds_one
