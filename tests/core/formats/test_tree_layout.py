from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.formats.tree_layout import Spacing, lay_out
from support.strategies import trees

LONG_LABELS = st.sampled_from(["", "NP", "therapeutic_or_preventive_procedure"])


def measure(text):
    return 8.0 * len(text)


def boxes(layout):
    for word in layout.words:
        yield word.x, word.y, measure(word.text)
        if word.tag:
            yield word.x, word.tag_y, measure(word.tag)
    for node in layout.nodes:
        yield node.x, node.y, node.width


@given(trees(labels=LONG_LABELS), st.booleans())
def test_nothing_overlaps_or_leaves_the_picture(tree, mirrored):
    layout = lay_out(tree, measure, below=tree if mirrored else None)
    assert len(layout.nodes) == len(tree.brackets) * (1 + mirrored)
    for x, y, width in boxes(layout):
        assert 0 <= x - width / 2 <= x + width / 2 <= layout.width
        assert 0 < y < layout.height
    for (x1, y1, w1), (x2, y2, w2) in combinations(boxes(layout), 2):
        assert abs(y1 - y2) >= Spacing().line or abs(x1 - x2) >= (w1 + w2) / 2 - 1e-6


def test_a_folded_bracket_is_one_column_and_hides_its_inside():
    (tree,) = parse_trees("(denies ((chest wall) pain))")
    layout = lay_out(tree, measure, folded={(1, 4), (1, 3)})
    assert [word.text for word in layout.words] == ["denies", "chest … pain"]
    assert [node.bracket.span for node in layout.nodes] == [(0, 4), (1, 4)]
