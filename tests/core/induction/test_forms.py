from dataclasses import replace

import pytest

from bracketlab.core.induction import broad_class, figure_forms
from bracketlab.core.model import Mark, Sentence


def test_the_four_forms_keep_a_term_as_one_symbol():
    words, tags = "She has no chest pain .", "PRP VBZ DT NN NN ."
    sentence = Sentence.from_words(words.split(), tags.split())
    forms = figure_forms(replace(sentence, concepts=(Mark(3, 5, "sign_or_symptom"),)))
    assert [" ".join(mark.kind for mark in form) for form in forms] == [
        "She has no chest pain .",
        "She has no sign_or_symptom .",
        "pron aux det noun",
        "pron aux det sign_or_symptom",
    ]
    assert forms.classes_and_types[-1].span == (3, 5)


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ("NNS NR Nab Nv4 PROPN n NN1", "noun"),
        ("VBD VV VC2 V_11 VH11[+ASP] VERB v VVD", "verb"),
        ("IN P P21 ADP p", "prep"),
        ("CC Caa Caa[P1] CCONJ", "conj"),
        ("DT Nep DET PRP$", "det"),
        ("DEG DE POS", "link"),
        (", PU PUNCT HYPH", "punct"),
    ],
)
def test_tag_sets_share_the_classes(tags, expected):
    assert {broad_class("word", tag) for tag in tags.split()} == {expected}


def test_an_unknown_tag_is_its_own_class_unless_the_word_is_punctuation():
    assert [broad_class(word, "T9") for word in ("rash", "，")] == ["T9", "punct"]
    assert [broad_class(word, "") for word in ("rash", ".")] == ["other", "punct"]
