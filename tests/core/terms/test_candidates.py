import pytest
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.model import Sentence, Token
from bracketlab.core.terms import candidate_terms
from bracketlab.core.terms.words import running_text, tagged_words


def tagged(text):
    return Sentence.from_words(*zip(*(pair.split("/") for pair in text.split()), strict=True))


NOTES = [
    tagged("Has/VBZ fear/NN of/IN heights/NNS and/CC does/VBZ not/RB eat/VB"),
    tagged("A/DT partially/RB edentulous/JJ maxilla/NN noted/VBN"),
    tagged("On/IN low/JJ -/HYPH dose/NN heparin/NN therapy/NN"),
    tagged("Partial/JJ small/JJ bowel/NN obstruction/NN"),
    tagged("Then/RB chest/NN pain/NN"),
    tagged("Chronic/JJ back/NN pain/NN ,/, chronic/JJ back/NN pain/NN"),
]


def test_whole_simple_noun_phrases_come_most_frequent_first():
    assert candidate_terms(NOTES) == [
        ("chronic back pain", 2),
        ("fear of heights", 1),
        ("low-dose heparin therapy", 1),
        ("partial small bowel obstruction", 1),
        ("partially edentulous maxilla", 1),
    ]


def test_a_terminology_finds_its_terms_inside_longer_phrases():
    terminology = {"small bowel obstruction", "fear of heights", "acute renal failure"}
    assert candidate_terms(NOTES, terminology) == [
        ("fear of heights", 1),
        ("small bowel obstruction", 1),
    ]


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("has/VBZ been/VBN taking/VBG aspirin/NN", []),
        ("a/DT 3/CD mm/NN coated/JJ stent/NN", []),
        ("a/DT 40/CD year/NN old/JJ male/NN", []),
        ("Dr./NNP Ann/NNP Marie/NNP Example/NNP", []),
        ("difficulty/NN climbing/VBG stairs/NNS", []),
        ("a/DT fairly/RB large/JJ cyst/NN", []),
        ("two/CD cups/NNS of/IN black/JJ tea/NN", []),
        ("history/NN of/IN heart/NN failure/NN", []),
        ("possible/JJ right/JJ ankle/NN sprain/NN yesterday/NN", ["right ankle sprain"]),
        ("cancer/NN of/IN the/DT colon/NN", ["cancer of the colon"]),
    ],
)
def test_scraps_of_sentences_are_no_terms(text, terms):
    assert [term for term, _ in candidate_terms([tagged(text)])] == terms


def test_chinese_keeps_its_tokens_apart():
    sentence = Sentence((Token("慢性", 0, 2), Token("背部", 2, 4), Token("疼痛", 4, 6)))
    assert running_text(sentence) == "慢性 背部 疼痛"


@given(st.lists(st.text("ab-'sİ发 .\u00a0\u200b", min_size=1, max_size=4), max_size=7))
def test_words_always_lie_within_the_tokens_in_order(tokens):
    found = list(tagged_words(Sentence.from_words(tokens, ["HYPH"] * len(tokens))))
    assert all(0 <= word.start < word.end <= len(tokens) for word in found)
    assert [word.start for word in found] == sorted(word.start for word in found)
