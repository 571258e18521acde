"""The packed chart against nltk's Earley parser, on one grammar written for both."""

from collections import Counter

import nltk
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.grammar import Input, load_parser
from bracketlab.core.model import Bracket, Constraints, Sentence, Token, crosses
from support.grammars import write_toy

# Agreement is spelled out, so the reference shares no idea of unification with the chart.
REFERENCE = nltk.EarleyChartParser(
    nltk.CFG.fromstring("""
        S -> NP_sg VP_sg | NP_pl VP_pl | NP_any VP_sg | NP_any VP_pl
        NP_sg -> 'nurse' | NP_sg PP
        NP_any -> 'staff' | NP_any PP
        NP_pl -> 'nurses' | 'checks' | NP_pl PP | X 'and' X
        X -> NP_sg | NP_pl | NP_any
        PP -> 'with' X
        VP_sg -> 'checks' | 'checks' X | VP_sg PP
        VP_pl -> 'nurse' | 'staff' | 'nurse' X | 'staff' X | VP_pl PP
    """)
)
nouns = st.sampled_from(["nurse", "nurses", "checks", "staff"])
tails = st.lists(st.tuples(st.sampled_from(["with", "and"]), nouns), max_size=2).map(
    lambda pairs: [word for pair in pairs for word in pair]
)
sentences = st.builds(
    lambda a, b, c, d, e: [a, *b, c, *d, *e],
    nouns,
    tails,
    nouns,
    st.lists(nouns, max_size=1),
    tails,
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_toy(tmp_path_factory.mktemp("toy"))


@pytest.fixture(scope="module")
def toy(folder):
    return load_parser(folder)


def analyse(parser, words, constraints=None):
    sentence = Sentence(tuple(Token(w, 9 * n, 9 * n + 8, "X", w) for n, w in enumerate(words)))
    return parser.analyse(sentence, constraints or Constraints(), Input.WORDS)


def reference_brackets(tree, start=0):
    label = tree.label().split("_")[0]
    found = set() if label == "X" else {Bracket(start, start + len(tree.leaves()), label)}
    for child in tree:
        is_word = isinstance(child, str)
        found |= set() if is_word else reference_brackets(child, start)
        start += 1 if is_word else len(child.leaves())
    return frozenset(found)


def trees_of(analysis):
    return [frozenset(reading.parse.tree.brackets) for reading in analysis.readings()]


@given(sentences)
def test_finds_and_counts_exactly_the_reference_parses(toy, words):
    analysis = analyse(toy, words)
    expected = [reference_brackets(tree) for tree in REFERENCE.parse(words)]
    assert Counter(trees_of(analysis)) == Counter(expected)
    assert (analysis.count, analysis.complete) == (len(expected), bool(expected))


@given(sentences)
def test_parses_come_cheapest_first(toy, words):
    costs = [reading.cost for reading in analyse(toy, words).readings()]
    assert costs == sorted(costs)


@given(sentences, st.data())
def test_constraints_keep_exactly_the_parses_that_fit(toy, words, data):
    spans = [(a, b) for a in range(len(words)) for b in range(a + 1, len(words) + 1)]
    required, forbidden = data.draw(
        st.lists(st.sampled_from(spans), min_size=2, max_size=2, unique=True)
    )
    analysis = analyse(toy, words, Constraints(frozenset({required}), frozenset({forbidden})))
    fitting = [
        tree
        for tree in trees_of(analyse(toy, words))
        if not any(b.span == forbidden or crosses(b.span, required) for b in tree)
    ]
    labelled = [frozenset(b for b in tree if b.label) for tree in trees_of(analysis)]
    assert Counter(labelled) == Counter(fitting)
    best = analysis.best().tree
    assert required in best.spans and forbidden not in best.spans


def test_costs_choose_the_attachment(toy, tmp_path):
    words = ["nurse", "checks", "staff", "with", "nurses"]
    assert (2, 5) in analyse(toy, words).best().tree.spans
    edited = write_toy(tmp_path)
    rules = edited / "rules" / "all.txt"
    rules.write_text(rules.read_text().replace("cost 2", "cost 0.2"))
    assert (1, 3) in analyse(load_parser(edited), words).best().tree.spans


def test_counts_billions_of_parses_without_listing_them(toy):
    analysis = analyse(toy, ["nurse", "checks", "staff", *["with", "nurses"] * 20])
    assert analysis.count == 24_466_267_020  # The 21st Catalan number.


def test_a_spent_budget_gives_pieces_and_says_so(folder):
    words = ["nurse", "checks", "staff", *["with", "nurses"] * 20]
    parse = analyse(load_parser(folder, budget=500), words).best()
    assert not parse.complete and "budget" in parse.explanation
    assert {bracket.label for bracket in parse.tree.brackets} >= {"FRAG", "PP"}


def test_a_failure_names_the_feature_and_the_rule(toy):
    (gap,) = analyse(toy, ["nurses", "with", "nurses", "checks", "nurses"]).gaps()
    assert (gap.left, gap.right) == ((0, 3), (3, 5))
    assert '"agr"' in gap.reason and "all.txt, line 1" in gap.reason


def test_a_failure_names_an_unknown_word(toy):
    analysis = analyse(toy, ["nurse", "checks", "drains"])
    assert [word.text for word in analysis.unknown_words] == ["drains"]
    assert "“drains”" in analysis.best().explanation
    assert [gap.reason for gap in analysis.gaps()] == ["A word here has no entry."]
