"""Hypothesis strategies for the model's values."""

from hypothesis import strategies as st

from bracketlab.core.model import Bracket, Tree, crosses

WORDS = st.sampled_from(
    ["no", "fever", "Lp(a)", "(", ")", "NP", "S", "CT", ",", "发热", "5", "in vitro", "\\", "_"]
)
TAGS = st.sampled_from(["NN", "DT", "VBZ", ",", "-LRB-", ""])
LABELS = st.sampled_from(["S", "NP", "VP", "NP-SBJ", "X", ""])


@st.composite
def nested_spans(draw, length):
    spans = []
    for _ in range(draw(st.integers(0, length + 1))):
        start = draw(st.integers(0, length - 1))
        span = (start, draw(st.integers(start + 1, length)))
        if not any(crosses(span, other) for other in spans):
            spans.append(span)
    return spans


@st.composite
def trees(draw, words=WORDS, tags=TAGS, labels=LABELS, max_length=8):
    sentence = tuple(draw(st.lists(words, min_size=1, max_size=max_length)))
    brackets = tuple(Bracket(*span, draw(labels)) for span in draw(nested_spans(len(sentence))))
    return Tree(sentence, tuple(draw(tags) for _ in sentence), brackets)
