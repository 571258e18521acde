from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.adaptation import Distance, Kind, Settings
from bracketlab.core.adaptation.contexts import Text, count_contexts
from bracketlab.core.adaptation.neighbours import context_vector, nearest_by_context
from bracketlab.core.adaptation.vocabulary import Vocabulary

SENTENCES = st.lists(st.lists(st.sampled_from("abcdeAB"), max_size=9), max_size=14)


def plain_counts(sentences, kind):
    counts = Counter()
    for sentence in sentences:
        w = ["<s>", *map(str.lower, sentence), "</s>"]
        for at in range(1, len(w) - 1):
            around = w[max(0, at - 5) : at] + w[at + 1 : at + 6]
            contexts = {
                Kind.BIGRAM: [f"{w[at - 1]} _", f"_ {w[at + 1]}"],
                Kind.TRIGRAM: [f"{w[at - 1]} _ {w[at + 1]}"],
                Kind.FOURGRAM: [f"{w[at - 1]} _ {w[at + 1]} {far}" for far in w[at + 2 : at + 3]],
                Kind.BAG_OF_WORDS: [f"near {word}" for word in around],
            }
            counts.update((w[at], context) for context in contexts[kind])
    return counts


def as_counter(counts):
    return Counter(
        {
            (word, counts.contexts[column]): times
            for word in counts.words
            for column, times in zip(*counts.row(word), strict=True)
        }
    )


@given(SENTENCES, st.sampled_from(Kind), st.integers(1, 12))
def test_counts_are_those_of_the_commonest_contexts(sentences, kind, dimensions):
    expected = plain_counts(sentences, kind)
    counts = count_contexts(Text(sentences), kind, dimensions)
    totals = Counter()
    for (_, context), times in expected.items():
        totals[context] += times
    assert [totals[c] for c in counts.contexts] == [n for _, n in totals.most_common(dimensions)]
    assert as_counter(counts) == {k: n for k, n in expected.items() if k[1] in counts.contexts}
    cut_down = count_contexts(Text(sentences), kind, 1_000).commonest(dimensions)
    assert as_counter(cut_down) == as_counter(counts)


def test_a_vector_holds_the_ratios_of_equation_1():
    counts = count_contexts(Text([["no", "rash"], ["no", "pain"], ["a", "rash"]]), Kind.BIGRAM, 99)
    row = counts.row("rash")
    values = context_vector(counts, row, Distance.CITY_BLOCK)
    vector = {counts.contexts[column]: value for column, value in zip(row[0], values, strict=True)}
    expected = {"no _": 1 * 12 / (2 * 4), "a _": 1 * 12 / (1 * 4), "_ </s>": 2 * 12 / (3 * 4)}
    assert vector == pytest.approx(expected)


@given(SENTENCES, st.sampled_from(Distance), st.integers(1, 3))
def test_neighbours_are_the_nearest_by_plain_arithmetic(sentences, distance, size):
    counts = count_contexts(Text(sentences), Kind.BIGRAM, 99)
    table = as_counter(counts)

    def vector(word):
        own = np.array([table[word, context] for context in counts.contexts])
        everyone = np.array([sum(table[w, c] for w in "abcde") for c in counts.contexts])
        ratios = own * everyone.sum() / (everyone * own.sum())
        return np.sqrt(ratios) if distance is Distance.RELATIVE else ratios

    def between(u, v):
        return np.abs(u - v).sum() / ((u + v).sum() if distance is Distance.RELATIVE else 1)

    vocabulary = Vocabulary({"a": 9, "b": 9, "c": 9, "d": 1})
    loans = nearest_by_context(counts, vocabulary, Settings(neighbours=size, distance=distance))
    assert set(loans.words) <= {"e"}
    present = [word for word in "abc" if counts.total(word)]
    sharing = [w for w in present if counts.total("e") and vector(w) @ vector("e")]
    expected = {word: between(vector(word), vector("e")) for word in sharing}
    found = loans.neighbours("E")
    assert [n.distance for n in found] == pytest.approx(sorted(expected.values())[:size], abs=1e-3)
    for word, measured, contexts in found:
        assert measured == pytest.approx(expected[word], abs=1e-3)
        assert contexts and all(table[word, c] and table["e", c] for c in contexts)


def test_a_word_outside_the_text_borrows_by_its_spelling():
    genes = [f"{first}{second}x1" for first in "BCDFG" for second in "aeiou"]
    text = Text([["the", w, "is", "new"] for w in [*genes, "gene"]] + [["it", "is", "new"]])
    counts, vocabulary = count_contexts(text, Kind.BIGRAM, 9), Vocabulary({"Gene": 5, "new": 5})
    loans = nearest_by_context(counts, vocabulary, Settings(neighbours=1))
    assert loans.lenders_of("Wnt4") == ["Gene"] and loans.is_by_spelling("Wnt4")
    assert not loans.is_by_spelling("Bax7") and not loans.lenders_of("lowercase")
    strict = nearest_by_context(counts, vocabulary, Settings(by_spelling=False))
    assert strict.lenders_of("Bax1") and not strict.lenders_of("Wnt4")


def test_the_bar_for_lenders_grows_with_the_treebank():
    small = {"rash": 2, "rare": 1, ",": 50}
    assert Vocabulary(small).well_attested() == ["rash"]
    assert Vocabulary(small | {"the": 100_000}).well_attested() == ["the"]
    assert Vocabulary(small | {"the": 100_000}).well_attested(2) == ["the", "rash"]
