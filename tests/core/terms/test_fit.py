import math
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.terms import TermCounts, trigram_fits
from bracketlab.core.terms.fit import chi_squared, contingency_table, split_fits

MARGINALS = {
    "xyz": 10,
    "x++": 40,
    "+y+": 45,
    "++z": 42,
    "xy+": 20,
    "x+z": 23,
    "+yz": 21,
    "+++": 100,
}
TABLE = contingency_table("xyz", lambda pattern: MARGINALS["".join(w or "+" for w in pattern)])


def test_the_four_models_give_the_known_values():
    assert trigram_fits(TABLE) == pytest.approx(
        (11.182845, 10.510048, 10.451735, 4.592570), abs=1e-6
    )


def test_cutting_three_words_is_models_3_and_2():
    assert split_fits(TABLE) == pytest.approx({1: 10.451735, 2: 10.510048}, abs=1e-6)


def test_chi_squared_of_model_2_is_that_of_a_four_by_two_table():
    rows = [(10, 10), (13, 7), (11, 14), (8, 27)]
    expected = sum(
        (seen - sum(row) * share) ** 2 / (sum(row) * share)
        for row in rows
        for seen, share in zip(row, (0.42, 0.58), strict=True)
    )
    assert trigram_fits(TABLE, chi_squared)[1] == pytest.approx(expected)


@given(
    st.lists(st.lists(st.sampled_from("abc"), max_size=9), max_size=8),
    st.lists(st.sampled_from("abcd"), min_size=3, max_size=5),
)
def test_g_squared_matches_a_plain_sum_over_windows(sentences, words):
    cells = Counter(
        tuple(seen == word for seen, word in zip(sentence[at:], words, strict=False))
        for sentence in sentences
        for at in range(len(sentence) - len(words) + 1)
    )
    fits = split_fits(TermCounts(map(" ".join, sentences)).table(words))
    for cut in range(1, len(words)):
        lefts = Counter(cell[:cut] for cell in cells.elements())
        rights = Counter(cell[cut:] for cell in cells.elements())
        plain = 2 * sum(
            count * math.log(count * cells.total() / lefts[cell[:cut]] / rights[cell[cut:]])
            for cell, count in cells.items()
        )
        assert fits[cut] == pytest.approx(plain, abs=1e-9)
