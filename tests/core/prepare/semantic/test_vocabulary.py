from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.model import Mark, Sentence
from bracketlab.core.prepare.semantic import Vocabulary, builtin_vocabulary, semantic_types
from bracketlab.core.prepare.semantic.library import listed_terms
from bracketlab.core.prepare.semantic.terms import NOT_A_TERM, Term, TermTrie, key_of
from bracketlab.core.prepare.semantic.types import clinical_ranks


def terms_in(text, vocabulary=None, tags=None):
    sentence = Sentence.from_words(text.split(), tags and tags.split())
    concepts = (vocabulary or builtin_vocabulary()).annotate(sentence).concepts
    return {" ".join(sentence.words[start:end]): kind for start, end, kind in concepts}


def vocabulary_of(*terms):
    return Vocabulary([TermTrie.of(Term(term, term) for term in terms)])


def test_the_longest_of_overlapping_terms_wins():
    vocabulary = vocabulary_of("chest wall", "wall pain", "chest wall pain")
    assert list(terms_in("has chest wall pain", vocabulary)) == ["chest wall pain"]


def test_a_longer_term_wins_even_if_it_starts_later():
    vocabulary = vocabulary_of("left lower", "lower back pain")
    assert list(terms_in("left lower back pain", vocabulary)) == ["lower back pain"]


WORDS = st.sampled_from(["ab", "abc", "c", "发"])


@given(st.lists(st.lists(WORDS, min_size=1, max_size=3), max_size=6), st.lists(WORDS, max_size=9))
def test_matching_agrees_with_trying_every_span(terms, words):
    expected = []
    for length in (3, 2, 1):
        for start in reversed(range(len(words) - length + 1)):
            free = all(start + length <= mark.start or mark.end <= start for mark in expected)
            if free and words[start : start + length] in terms:
                expected.append(Mark(start, start + length, " ".join(words[start:][:length])))
    vocabulary = vocabulary_of(*map(" ".join, terms))
    assert vocabulary.annotate(Sentence.from_words(words)).concepts == tuple(sorted(expected))


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("chest x-ray", "diagnostic_procedure"),
        ("chest x - ray", "diagnostic_procedure"),
        ("CHEST X RAYS", "diagnostic_procedure"),
        ("Crohn's disease", "disease_or_syndrome"),
        ("Crohn ’s disease", "disease_or_syndrome"),
        ("Ménière disease", "disease_or_syndrome"),
        ("CHF", "disease_or_syndrome"),
        ("UTIs", "disease_or_syndrome"),
        ("chronic obstructive pulmonary disease", "disease_or_syndrome"),
        ("heparin", "pharmacologic_substance"),
        ("Lasix", "pharmacologic_substance"),
        ("ceftriaxone", "antibiotic"),
        ("ventricular assist device", "medical_device"),
        ("crutches", "medical_device"),
        ("shortness of breath", "sign_or_symptom"),
        ("coronary arteries", "body_part_organ_or_organ_component"),
        ("H & H", "laboratory_procedure"),
        ("E. coli", "bacterium"),
        ("E . coli", "bacterium"),
        ("头晕", "sign_or_symptom"),
        ("头颅 CT", "diagnostic_procedure"),
        ("osteosarcoma", "neoplastic_process"),
        ("hemisigmoidectomy", "therapeutic_or_preventive_procedure"),
    ],
)
def test_a_term_is_found_however_it_is_written(text, kind):
    assert terms_in(f"no {text} .") == {text: kind}


@pytest.mark.parametrize(
    "text",
    [
        "today she sits and eats rice , avocado , rainbow trout and lentils",
        "the parents and sisters have goals , habits and hopes",
        "on the other hand the program is available generically",
        "Ms Jones has all of it , mi amigo",
        "seen by Dr. Parkinson",
        "ALL SYSTEMS WERE REVIEWED",
    ],
)
def test_everyday_words_are_not_terms(text):
    assert terms_in(text) == {}


def test_tags_tell_a_body_part_from_an_adverb_and_a_device_from_a_name():
    assert terms_in("she came back", tags="PRP VBD RB") == {}
    assert list(terms_in("her back hurts", tags="PRP$ NN VBZ")) == ["back"]
    assert terms_in("ask Walker", tags="VB NNP") == {}
    assert list(terms_in("a walker", tags="DT NN")) == ["walker"]


def test_terms_neither_cross_punctuation_nor_take_it_in():
    assert list(terms_in("- chest , pain - alcohol ,")) == ["chest", "pain", "alcohol"]


def test_chinese_terms_match_however_they_are_segmented():
    vocabulary = vocabulary_of("高血压")
    assert list(terms_in("有 高 血压 和 高血压", vocabulary)) == ["高 血压", "高血压"]


def test_our_lists_use_clinical_types_and_give_each_term_one():
    terms = list(listed_terms())
    assert {term.kind for term in terms} <= {*clinical_ranks(), NOT_A_TERM}
    keys = Counter((key_of(term.text), term.capitals) for term in terms)
    assert [key for key, count in keys.items() if count > 1] == []


def test_every_semantic_type_has_its_own_code_abbreviation_and_name():
    for column in list(zip(*semantic_types(), strict=True))[:3]:
        assert len(set(column)) == 127
