from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bracketlab.core.formats.penn import parse_trees, read_trees, to_bare, to_penn
from bracketlab.core.model import MAX_NESTING, InputError, Sentence, Tree
from support.data import corpus
from support.strategies import trees


def only_tree(text):
    (tree,) = parse_trees(text)
    return tree


@pytest.mark.parametrize("write", [to_penn, to_bare])
def test_parentheses_in_words_survive(write):
    words = ("raised", "Lp(a)", "(", "fasting", ")")
    assert only_tree(write(Tree.from_spans(words, [(0, 2)]))).words == words


def test_an_unlabelled_wrapper_holds_one_tree():
    tree = only_tree("( (NP (DT no) (NN rash)) (. .) )")
    assert (tree.words, tree.spans) == (("no", "rash", "."), {(0, 2)})


def test_traces_leave_no_words_or_spans():
    tree = only_tree("(S (NP-SBJ (-NONE- *)) (VP (VBZ denies) (NP (NN nausea))))")
    assert tree.words == ("denies", "nausea")
    assert tree.brackets == ((0, 2, "S"), (0, 2, "VP"), (1, 2, "NP"))


@pytest.mark.parametrize("text", ["(NP (NML renal artery) stenosis)", "((left knee) pain)"])
def test_words_need_no_tags(text):
    tree = only_tree(text)
    assert (len(tree), tree.spans) == (3, {(0, 2), (0, 3)})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(no fever)", "no fever"),
        ("(no (new ((focal motor) deficit)))", "no new focal motor deficit"),
        ("(He (has fever) (and chills))", "He has fever and chills"),
        ("(CT (no bleed) (no mass))", "CT no bleed no mass"),
        ("(CT (of (the chest)))", "CT of the chest"),
        ("(HISTORY (OF (PRESENT ILLNESS)))", "HISTORY OF PRESENT ILLNESS"),
        ("((NP swab) (was (sent out)))", "NP swab was sent out"),
    ],
)
def test_bare_words_are_not_taken_for_labels(text, words):
    assert only_tree(text).words == tuple(words.split())


@pytest.mark.parametrize("text", ["(CP (at rest))", "(NO (CHEST PAIN) (OR FEVER))"])
def test_a_tree_that_could_be_labelled_goes_with_its_bare_file(text):
    found = parse_trees(f"(no fever)\n{text}\n((left knee) pain)")
    assert found[1].words == tuple(text.replace("(", "").replace(")", "").split())


def test_a_file_may_mix_labelled_and_bare_trees():
    labelled, bare = parse_trees("(NP (DT no) (NN rash))\n(no fever)")
    assert (labelled.tags, bare.words) == (("DT", "NN"), ("no", "fever"))


def test_layout_and_comments_do_not_matter():
    assert parse_trees("# id 1\r\n(NP\r\n(DT no)\r\n  (NN\trash))(NP (NN a))") == parse_trees(
        "(NP (DT no) (NN rash))\n(NP (NN a))"
    )


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("(S (NP (NN b)", r'line 2: tree is never closed; 2 "\)" are missing'),
        ("(NP (NN b)))", r'line 2: one "\)" too many'),
        ("stray (NP (NN b))", "line 2: text outside any tree"),
    ],
)
def test_errors_name_the_line(second, message):
    with pytest.raises(InputError, match=message):
        parse_trees(f"(NP (NN a))\n{second}\n(NP (NN c))", "gold.mrg")


def test_an_unparsed_sentence_keeps_its_place():
    found = parse_trees("(NP (NN a))\n(())\n(NP (NN c))")
    assert [tree.words for tree in found] == [("a",), (), ("c",)]


def test_deep_trees_work_up_to_the_limit():
    text = "(NP " * 1500 + "(NN a)" + ")" * 1500
    assert to_penn(only_tree(text)) == text
    with pytest.raises(InputError, match="the limit"):
        parse_trees("(" * (MAX_NESTING + 1))


@settings(max_examples=150)
@given(trees())
def test_penn_reads_back_the_same(tree):
    assert only_tree(to_penn(tree)) == tree


@given(
    trees(tags=st.sampled_from(["n", "Nab", "$"]), labels=st.sampled_from(["np", "主语", "TOP"])),
    st.sampled_from([None, "", "TOP"]),
)
def test_penn_with_unknown_labels_reads_back_the_same(tree, wrapper):
    assert only_tree(to_penn(replace(tree, wrapper=wrapper))) == tree


@settings(max_examples=150)
@given(trees())
def test_bare_brackets_read_back_the_same(tree):
    expected = Tree.from_spans(tree.words, tree.spans | {(0, len(tree))})
    assert only_tree(to_bare(tree)) == expected


@pytest.mark.parametrize(
    ("name", "count"), [("chinese/sinica.mrg", 10_000), ("chinese/hit-sample.mrg", 83)]
)
def test_chinese_treebanks_are_read_as_tagged(name, count):
    found = read_trees(corpus(name))
    assert len(found) == count
    assert all(all(tree.tags) for tree in found)


def test_a_word_with_a_line_end_stays_on_one_line():
    sentence = Sentence.from_words(["Dr", "[**Last\r\n  Name**]"])
    assert sentence.text == "Dr [**Last Name**]"
    assert len(to_penn(sentence.tree()).splitlines()) == 1
