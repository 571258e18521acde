import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.formats import read_treebank, tree_writer
from bracketlab.core.formats.treebanks import TREE_SUFFIXES, TREE_WRITERS
from bracketlab.core.model import Bracket, Tree
from support.strategies import trees

UNPARSED = Tree((), ())
TREEBANKS = st.lists(trees() | st.just(UNPARSED), min_size=1, max_size=4)


def written(name, found):
    stream = io.StringIO()
    tree_writer(name)(iter(found), stream)
    return stream.getvalue()


@pytest.mark.parametrize("name", ["ptb", "jsonl", "xml"])
@given(found=TREEBANKS)
def test_a_treebank_reads_back_the_same(saved, name, found):
    assert read_treebank(saved(written(name, found))) == found


@given(found=TREEBANKS)
def test_bare_brackets_read_back_without_their_labels(saved, found):
    assert read_treebank(saved(written("brackets", found))) == [
        Tree.from_spans(tree.words, tree.spans | {(0, len(tree))}) if tree.words else tree
        for tree in found
    ]


@pytest.mark.parametrize("name", TREE_WRITERS)
def test_depth_is_no_obstacle(name):
    tree = Tree.from_spans(["fever"] * 1500, [(start, 1500) for start in range(1500)])
    assert written(name, [tree]).count("fever") >= 1500


def test_every_format_has_a_suffix():
    assert TREE_SUFFIXES.keys() == TREE_WRITERS.keys()


def test_parser_output_is_a_treebank(saved):
    content = '{"tree": "(ROOT (NP (DT no) (NN rash)))", "complete": true}\n{"tree": null}\n'
    assert read_treebank(saved(content)) == [
        Tree(("no", "rash"), ("DT", "NN"), (Bracket(0, 2, "NP"),)),
        UNPARSED,
    ]


def test_tagged_lines_are_trees_with_no_brackets(saved):
    assert read_treebank(saved("no_DT rash_NN")) == [Tree(("no", "rash"), ("DT", "NN"))]


@pytest.mark.parametrize("middle", ["brackets", "jsonl", "xml"])
def test_convert_there_and_back(cli, saved, middle):
    bare = "((raised Lp-LRB-a-RRB-) 发热)\n(())\n(no fever)\n"
    between = saved("", "between")
    assert cli("convert", saved(bare.encode("utf-16")), "--to", middle, "-o", between).status == 0
    assert cli("convert", between, "--to", "brackets").out == bare


def test_convert_keeps_labels_and_wrappers(cli, saved):
    penn = "( (NP-SBJ (DT no) (NN rash)))\n(TOP (NP (NN a)))\n(NP (NN b))\n"
    for middle in ("jsonl", "xml"):
        assert cli("convert", saved(cli("convert", saved(penn), "--to", middle).out)).out == penn


@pytest.mark.parametrize(
    ("content", "to", "message"),
    [
        ("(NP (NN a))\n(NP (NN b)", "ptb", "line 2: tree is never closed"),
        ("No rash.", "ptb", "line 1: text outside any tree"),
        ("(NP (NN a))", "gif", 'no tree format "gif"; choose one of ptb, brackets'),
    ],
)
def test_a_failed_conversion_leaves_the_output_alone(cli, saved, content, to, message):
    output = saved("old", "out.mrg")
    outcome = cli("convert", saved(content), "--to", to, "-o", output)
    assert (outcome.status, output.read_text()) == (1, "old")
    assert message in outcome.err
