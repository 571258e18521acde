import math
from functools import cache
from itertools import combinations, pairwise

import nltk
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.chart import MAX_PHRASE_WORDS, ChartParser, Rule
from bracketlab.core.model import NO_CONSTRAINTS, Bracket, Constraints
from support.strategies import nested_spans

RULES = st.lists(
    st.builds(
        Rule,
        st.sampled_from("SSAB"),
        st.lists(st.sampled_from("SABxxyy"), min_size=1, max_size=3).map(tuple),
        st.sampled_from([-0.25, -1.0, -1.5, -4.0]),
    ),
    min_size=6,
    max_size=16,
)
SENTENCES = st.text("xy", min_size=1, max_size=5)


def tagged(sentence):
    return [{tag: 0.0} for tag in sentence]


def best_score(rules, words, constraints=NO_CONSTRAINTS):
    """Try every rule on every division of every span."""

    @cache
    def inside(symbol, start, end, unaries_left=3):
        if symbol in "xy":
            return words[start].get(symbol, -math.inf) if end - start == 1 else -math.inf
        best = -math.inf
        for lhs, rhs, score in rules if constraints.allows((start, end)) else ():
            if lhs != symbol or (len(rhs) == 1 and not unaries_left):
                continue
            for cuts in combinations(range(start + 1, end), len(rhs) - 1):
                edges = (start, *cuts, end)
                if any(
                    a in edges and b in edges[edges.index(a) + 2 :] and (a, b) != (start, end)
                    for a, b in constraints.required
                ):
                    continue
                left = unaries_left - 1 if len(rhs) == 1 else 3
                parts = zip(rhs, pairwise(edges), strict=True)
                best = max(best, score + sum(inside(part, *span, left) for part, span in parts))
        return best

    return inside("S", 0, len(words))


@given(RULES, st.lists(SENTENCES, min_size=4, max_size=4))
def test_accepts_exactly_what_earley_accepts(rules, sentences):
    def symbol(name):
        return name if name in "xy" else nltk.Nonterminal(name)

    rules = [*rules, Rule("A", ("x",)), Rule("B", ("y",))]
    productions = [nltk.Production(symbol(lhs), [*map(symbol, rhs)]) for lhs, rhs, _ in rules]
    earley = nltk.EarleyChartParser(nltk.CFG(symbol("S"), productions))
    parser = ChartParser(rules, "S")
    for sentence in sentences:
        chart = earley.chart_parse(list(sentence))
        full = chart.select(start=0, end=len(sentence), lhs=symbol("S"), is_complete=True)
        assert parser.parse(tagged(sentence)).complete == bool(list(full))


@given(RULES, st.data())
def test_finds_the_most_probable_parse_within_the_constraints(rules, data):
    scores = st.fixed_dictionaries({"x": st.floats(-3, 0), "y": st.floats(-3, 0)})
    words = data.draw(st.lists(scores, min_size=1, max_size=5))
    required = frozenset(data.draw(nested_spans(len(words)))[:1])
    forbidden = frozenset(data.draw(nested_spans(len(words)))[:1]) - required
    for constraints in (NO_CONSTRAINTS, Constraints(required, forbidden)):
        found = ChartParser(rules, "S").parse(words, constraints)
        expected = best_score(rules, words, constraints)
        assert found.complete == (expected > -math.inf)
        assert all(constraints.allows(bracket.span) for bracket in found.brackets)
        if found.complete:
            assert found.log_probability == pytest.approx(expected)
            wide = {(start, end) for start, end in constraints.required if end - start > 1}
            assert wide <= {bracket.span for bracket in found.brackets}


def test_joins_the_fewest_pieces_around_an_unknown_word():
    rules = [Rule("S", ("NP", "v")), Rule("NP", ("d", "n"), -1), Rule("NP", ("d", "n", "n"), -9)]
    found = ChartParser(rules, "S").parse(tagged("dnn?dn"))
    assert (found.complete, found.pieces, found.log_probability) == (False, 3, -10)
    assert found.brackets == (Bracket(0, 3, "NP"), Bracket(4, 6, "NP"))
    assert found.tags == ("d", "n", "n", "", "d", "n")


def test_hidden_symbols_give_no_bracket_and_may_cover_a_forbidden_span():
    rules = [Rule("ROOT", ("NP",)), Rule("NP", ("d", "@")), Rule("@", ("n", "n"))]
    parser = ChartParser(rules, "ROOT", hidden={"ROOT", "@"})
    found = parser.parse(tagged("dnn"), Constraints(forbidden=frozenset({(1, 3)})))
    assert found.complete
    assert found.brackets == (Bracket(0, 3, "NP"),)
    assert not parser.parse(tagged("dnn"), Constraints(required=frozenset({(1, 3)}))).complete


def test_a_sentence_past_the_limit_comes_out_in_pieces():
    parser = ChartParser([Rule("S", ("x", "S"), -1), Rule("S", ("x",), -1)], "S")
    assert parser.parse(tagged("x" * MAX_PHRASE_WORDS)).complete
    assert parser.parse(tagged("x" * (MAX_PHRASE_WORDS + 1))).pieces == 2


@pytest.mark.parametrize("rule", [Rule("S", ()), Rule("S", ("S",), 1), Rule("S", ("x",), math.nan)])
def test_refuses_rules_that_could_loop(rule):
    with pytest.raises(ValueError, match="a rule for S"):
        ChartParser([rule], "S")
