"""The indexed algorithms against plain versions that compare all pairs of nodes."""

from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.fusion import FragmentKind, fragment_bank
from bracketlab.core.fusion.fragments.forest import PHRASE, TAG, WORD, Fragment
from bracketlab.core.model import Bracket, Node
from support.strategies import trees

SMALL_TREES = trees(
    st.sampled_from("ab"), st.sampled_from(["N", ""]), st.sampled_from(["N", "V"]), max_length=4
).map(lambda tree: tree.with_brackets((Bracket(0, len(tree), "V"), *tree.brackets)))
TREEBANKS = st.lists(SMALL_TREES, min_size=2, max_size=5)
EXAMPLE = parse_trees(
    "(VP (VV 伴) (NP (NN 头晕) (NN 恶心))) (VP (VV 伴) (NP (NN 头晕) (NN 呕吐) (NN 乏力)))"
)


def whole(tree, node=None):
    node = tree.nested()[0] if node is None else node
    if isinstance(node, Node):
        return Fragment(PHRASE, node.bracket.label, tuple(whole(tree, c) for c in node.children))
    return Fragment(TAG, tree.tags[node], (Fragment(WORD, tree.words[node]),))


def production(node):
    return node[:2], [child[:2] for child in node.children]


def placed(node, context=None):
    if node.children:
        yield node, context
    for place, child in enumerate(node.children):
        yield from placed(child, (production(node), place))


def partners(gold):
    """Each node, with those in other trees that have its production but another context."""
    nodes = [(number, *entry) for number, tree in enumerate(gold) for entry in placed(whole(tree))]
    for number, node, context in nodes:
        yield (
            node,
            [
                other
                for other_number, other, other_context in nodes
                if other_number != number
                and production(other) == production(node)
                and (context is None or context != other_context)
            ],
        )


def shared_standard(node, other):
    if production(node) != production(other):
        return node._replace(children=())
    return node._replace(children=tuple(map(shared_standard, node.children, other.children)))


def largest(fragments):
    most = max(fragment.size for fragment in fragments)
    return {fragment for fragment in fragments if fragment.size == most}


def shared_partial(node, other):
    """Every largest shared fragment, by trying all alignments."""
    found = set()
    for count in range(len(node.children) + 1):
        for ours, theirs in product(*(combinations(n.children, count) for n in (node, other))):
            if [child[:2] for child in ours] == [child[:2] for child in theirs]:
                choices = product(*map(shared_partial, ours, theirs))
                found |= {node._replace(children=children) for children in choices}
    return largest(found)


def shared_under_roots(node, other):
    choices = product(*map(shared_partial, node.children, other.children))
    return {node._replace(children=children) for children in choices}


def count_in(gold, fragment, fits):
    nodes = [node for tree in gold for node, _ in placed(whole(tree))]
    return sum(production(node) == production(fragment) and fits(node) for node in nodes)


@given(TREEBANKS)
def test_standard_fragments_and_counts_are_those_of_all_pairs(gold):
    found = {shared_standard(node, other) for node, others in partners(gold) for other in others}
    assert fragment_bank(gold).counts() == {
        f: count_in(gold, f, lambda node, f=f: shared_standard(f, node) == f) for f in found
    }


@given(TREEBANKS)
def test_partial_fragments_are_each_nodes_largest(gold):
    counts = fragment_bank(gold, FragmentKind.PARTIAL).counts()
    best = [
        largest({fragment for other in others for fragment in shared_under_roots(node, other)})
        for node, others in partners(gold)
        if others
    ]
    assert all(choices & counts.keys() for choices in best)
    assert counts.keys() <= set().union(*best)
    for f, count in counts.items():
        assert count == count_in(gold, f, lambda node, f=f: f in shared_under_roots(f, node)) >= 2


@given(TREEBANKS, st.sampled_from(FragmentKind))
def test_a_fragment_has_as_many_examples_as_its_count(gold, kind):
    bank = fragment_bank(gold, kind)
    assert {fragment: len(bank.examples(fragment)) for fragment in bank.counts()} == bank.counts()


@given(TREEBANKS, st.sampled_from(FragmentKind))
def test_adding_trees_one_by_one_gives_the_same_bank(gold, kind):
    bank = fragment_bank([], kind)
    for tree in gold:
        bank.counts()
        bank.add([tree])
    assert bank.counts() == fragment_bank(gold, kind).counts()


@pytest.mark.parametrize(
    ("kind", "expected"),
    [("standard", "(VP (VV 伴) (NP ))"), ("partial", "(VP (VV 伴) (NP (NN 头晕) (NN )))")],
)
def test_the_worked_example(kind, expected):
    counts = fragment_bank(EXAMPLE, kind).counts()
    assert {str(f): count for f, count in counts.items()} == {expected: 2, "(NN 头晕)": 2}


def test_examples_name_the_words_under_the_fragment():
    gold = parse_trees("(S (NP-SBJ (NN a)) (VP (VB b) (NP (NN c)))) (PP (IN d) (NP (NN e)))")
    bank = fragment_bank(gold)
    [fragment] = bank.counts()
    assert str(fragment) == "(NP (NN ))"
    assert fragment.as_tree().words == ("…",)
    assert [tree.words[start:end] for tree, (start, end, _) in bank.examples(fragment)] == [
        ("a",),
        ("c",),
        ("e",),
    ]


def test_a_fragment_keeps_its_roots_children_though_crossing_them_would_share_more():
    long = "(NP (DT a) (JJ dry) (NN cough))"
    gold = parse_trees(f"(NP {long} (NP (PRP it))) (NP (NP (CD 2)) {long})")
    counts = {str(f): count for f, count in fragment_bank(gold, "partial").counts().items()}
    assert counts["(NP (NP ) (NP ))"] == counts[long] == min(counts.values()) == 2
