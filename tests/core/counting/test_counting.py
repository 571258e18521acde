from collections import Counter
from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.counting import Corpus, NgramTable, PositionalCounts

WORDS = st.sampled_from("abc")
SENTENCES = st.lists(st.lists(WORDS, max_size=7), max_size=6)


def windows(sentences, size):
    return [tuple(s[at : at + size]) for s in sentences for at in range(len(s) - size + 1)]


def plain_count(sentences, pattern):
    return sum(
        all(wanted in (None, word) for wanted, word in zip(pattern, window, strict=True))
        for window in windows(sentences, len(pattern))
    )


@given(SENTENCES)
def test_positional_counts_match_a_plain_count(sentences):
    counts = PositionalCounts(Corpus(iter(sentences)), 3)
    for pattern in product(["a", "b", "unseen", None], repeat=3):
        assert counts.count(pattern) == plain_count(sentences, pattern)


@given(SENTENCES, st.lists(st.none() | WORDS, min_size=1, max_size=6))
def test_a_pattern_of_any_length_matches_a_plain_count(sentences, pattern):
    assert Corpus(sentences).count(pattern) == plain_count(sentences, pattern)


@given(SENTENCES, st.integers(2, 5))
def test_a_table_lists_its_frames(sentences, size):
    corpus = Corpus(sentences)
    table = NgramTable(corpus, size, (0, size - 1))
    frames = [tuple(corpus.words[number] for number in row) for row in table.ngrams()]
    expected = Counter((window[0], window[-1]) for window in windows(sentences, size))
    assert dict(zip(frames, table.counts, strict=True)) == expected


def test_ngrams_too_wide_for_one_integer_are_counted_exactly():
    words = [f"w{number}" for number in range(3000)]
    corpus = Corpus([words, words[-8:]])
    table = NgramTable(corpus, 7)
    assert [table.count(words[:7]), table.count(words[-7:]), table.count(words[7:0:-1])] == [
        1,
        2,
        0,
    ]
    assert [corpus.words[number] for number in table.ngrams()[-1]] == words[-7:]


def test_a_position_knows_its_sentence():
    corpus = Corpus([["a", "b"], [], ["b", "a", "b"]])
    assert corpus.sentences_at(corpus.find(["b"])).tolist() == [0, 2, 2]
    assert (len(corpus), corpus.frequency("b"), corpus.frequency("unseen")) == (5, 3, 0)
