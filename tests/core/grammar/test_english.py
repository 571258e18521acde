"""What the shipped grammar accepts, refuses and prefers; and that it always gives a tree."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.grammar import load_parser
from bracketlab.core.model import Constraints, Document, Sentence
from bracketlab.core.prepare import Pipeline
from support.grammars import tagged


def prepared(text):
    (sentence,) = Pipeline(off=("second-tagger", "types")).sentences(Document("note", text))
    return sentence


@pytest.mark.parametrize(
    "text",
    [
        "The wound may have [been [cleaned [by [a nurse]]]].",
        "[[Patients] [who received heparin]] bled more often.",
        "We stopped [the drug [that she had taken]].",
        "She was advised [to [return [if the rash spreads]]].",
        "The results suggest [that [the drug was safe]].",
        "We asked [whether [the dose was safe]].",
        "[[Pain improved] and [she went home]].",
        "He [[was intubated] and [received fluids]].",
        "The abdomen is [soft, flat and nontender].",
        "[Rats [treated [with insulin]]] were [heavier [than controls]].",
        "[[Blood loss] [of [more than 500] cells]] was rare.",
        "He was seen [[two days] after surgery].",
        "[[The patient's] wife] called.",
        "She takes [[aspirin] [81 mg daily]] and [[metformin] [500 mg b.i.d.]]",
        "[To assess [renal function]], we measured creatinine.",
        "Does she [have [a fever]]?",
        "3. [Acute renal failure].",
        "[Status post [left knee replacement]].",
        "Lungs [clear [to auscultation]].",
        "[Sodium 140], [potassium 4.1].",
        "Will [follow up [in two weeks]].",
        "The rash [([a drug reaction])] has faded.",
        "([The rash] has faded.)",
    ],
)
def test_the_best_parse_has_the_marked_brackets(text):
    sentence = prepared(text.replace("[", "").replace("]", ""))
    parse = load_parser().parse(sentence)
    assert parse.complete and parse.logical_form
    found = {(sentence.tokens[a].start, sentence.tokens[b - 1].end) for a, b in parse.tree.spans}
    found |= {(start, end - 1) for start, end in found if end == sentence.end}
    opened, offset = [], 0
    for character in text:
        if character == "[":
            opened.append(offset)
        elif character == "]":
            assert (opened.pop(), offset) in found
        else:
            offset += 1


@pytest.mark.parametrize(
    "text",
    [
        "The patients_NNS is stable_JJ .",
        "The patient_NN are stable_JJ .",
        "We saw_VBD these wound_NN .",
        "Him was seen_VBN .",
        "She has been must seen_VBN .",
        "She will seen_VBN .",
        "She underwent_VBD .",
        "It occurred_VBD the wound_NN .",
        "She received_VBD stable_JJ .",
        "of the in patient_NN the",
        "was was she the",
    ],
)
def test_ungrammatical_strings_get_only_pieces(text):
    parse = load_parser().parse(tagged(text))
    assert not parse.complete and parse.logical_form is None


def test_a_required_span_changes_the_meaning_too():
    sentence = tagged("left_JJ knee_NN pain_NN")
    free = load_parser().parse(sentence)
    fixed = load_parser().parse(sentence, Constraints(required=frozenset({(0, 2)})))
    assert "left(x1)" in free.logical_form
    assert (0, 2, "NML") in fixed.tree.brackets and "knee(x2) & left(x2)" in fixed.logical_form


def test_a_treebank_s_split_hyphens_make_one_word():
    parse = load_parser().parse(tagged("Wild_JJ -_HYPH type_NN mice_NNS died_VBD ._."))
    assert parse.complete and {(0, 3), (0, 4)} <= parse.tree.spans
    assert parse.tree.tags == ("JJ", "HYPH", "NN", "NNS", "VBD", ".")


TOKENS = (
    "she_PRP has_VBZ no_DT rash_NN red_JJ of_IN and_CC 5_CD mg_NN seen_VBN ,_, ._. -_HYPH /_SYM "
    '+_SYM (_-LRB- )_-RRB- (_-LRB- )_-RRB- "_`` 发热_NN'
)


@given(st.lists(st.sampled_from(TOKENS.split()), max_size=12), st.data())
def test_any_tokens_and_constraints_give_a_tree_that_honours_them(tokens, data):
    sentence = tagged(" ".join(tokens))
    spans = [(a, b) for a in range(len(tokens)) for b in range(a + 1, len(tokens) + 1)]
    chosen = data.draw(st.lists(st.sampled_from(spans), max_size=3, unique=True)) if spans else []
    required, forbidden = frozenset(chosen[:1]), frozenset(chosen[1:])
    tree = load_parser().parse(sentence, Constraints(required, forbidden)).tree
    assert (tree.words, tree.tags) == (sentence.words, sentence.tags)
    assert required <= tree.spans and not forbidden & tree.spans


def test_deep_parentheses_need_no_recursion():
    words = ["rash", "("] * 600 + ["rash"] + [")"] * 600
    sentence = Sentence.from_words(words, ["NN" if word == "rash" else "SYM" for word in words])
    assert (1, len(words), "PRN") in load_parser().parse(sentence).tree.brackets
