from itertools import pairwise, product

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.tagging.chain import best_paths, safe_leads, tag_probabilities

TAGS = 3


def path_scores(scores, transitions):
    return {
        path: scores[range(len(path)), path].sum() + sum(transitions[p] for p in pairwise(path))
        for path in product(range(TAGS), repeat=len(scores))
    }


def random_scores(seed, length, spread):
    random = np.random.default_rng(seed)
    scores = random.normal(0, spread, (length, TAGS)).astype(np.float32)
    return scores, random.normal(0, 1, (TAGS, TAGS)).astype(np.float32)


@given(st.integers(0), st.lists(st.integers(1, 5), min_size=1, max_size=4), st.sampled_from([1, 5]))
def test_each_sentence_gets_the_best_of_all_its_paths(seed, lengths, spread):
    scores, transitions = random_scores(seed, sum(lengths), spread)
    expected = []
    for part in np.split(scores, np.cumsum(lengths)[:-1]):
        every = path_scores(part, transitions)
        expected += max(every, key=every.get)
    assert best_paths(scores, lengths, transitions, safe_leads(transitions)) == expected


@given(st.integers(0), st.integers(1, 5))
def test_marginals_are_sums_over_all_paths(seed, length):
    scores, transitions = random_scores(seed, length, 2)
    expected = np.zeros(scores.shape)
    for path, score in path_scores(scores, transitions).items():
        expected[range(length), path] += np.exp(score)
    expected /= expected.sum(axis=1, keepdims=True)
    assert np.allclose(tag_probabilities(scores, transitions), expected, atol=1e-5)
