"""Logical forms, judged by what they entail."""

from itertools import product
from pathlib import Path

import pytest
from nltk.sem import Assignment, Model, Valuation
from nltk.sem.logic import Expression

from bracketlab.core.grammar import load_parser
from bracketlab.core.grammar.composition import logical_form
from bracketlab.core.grammar.forest import Step
from bracketlab.core.grammar.grammar import SHIPPED, Grammar
from bracketlab.core.grammar.lexicon import Entry
from bracketlab.core.grammar.meaning import Composer, Meanings, symbol
from bracketlab.core.grammar.source import Statement
from bracketlab.core.model import Document
from bracketlab.core.prepare import Pipeline

FINDINGS = {"fever", "chill", "cough", "pain", "nausea", "rash", "rhythm", "shortness"}


def form_of(text):
    (sentence,) = Pipeline(off=("second-tagger", "types")).sentences(Document("note", text))
    return load_parser().parse(sentence).logical_form


def holds(formula, absent):
    """In a world of one thing, of which all is true but that it is any of the absent findings."""
    names = {variable.name for variable in formula.predicates()}
    relations = [(name, set() if name in absent else {("it",), ("it", "it")}) for name in names]
    valuation = Valuation([(variable.name, "it") for variable in formula.constants()])
    valuation.update(relations)
    return Model({"it"}, valuation).satisfy(formula, Assignment({"it"}))


@pytest.mark.parametrize(
    ("text", "denied", "asserted"),
    [
        ("denies chest pain", "pain", ""),
        ("no fever or chills", "fever chill", ""),
        ("No fever and chills.", "fever chill", ""),
        ("No fever, chills, or nausea.", "fever chill nausea", ""),
        ("No fever, chills, nausea.", "fever chill nausea", ""),
        ("She denies fever, chills, and nausea.", "fever chill nausea", ""),
        ("Denies chest pain but reports cough.", "pain", "cough"),
        ("No fever but mild cough.", "fever", "cough"),
        ("No fever and a mild cough.", "fever", "cough"),
        ("No rash, regular rhythm.", "rash", "rhythm"),
        ("Cough, no fever.", "fever", "cough"),
        ("No fever or chills, but she has a cough.", "fever chill", "cough"),
        ("There is no rash or fever.", "rash fever", ""),
        ("No rash or fever was seen.", "rash fever", ""),
        ("She does not have fever or chills.", "fever chill", ""),
        ("Negative for fever, chills, and nausea.", "fever chill nausea", ""),
        ("She has a cough without fever or chills.", "fever chill", "cough"),
        (
            "She denied any rash, high fever, chills, chest pain or nausea.",
            "rash fever chill pain nausea",
            "",
        ),
        (
            "No rash, fever, chills, chest pain, shortness of breath or nausea.",
            "rash fever chill pain shortness nausea",
            "",
        ),
        ("She has a mild cough, no rash, fever, or chills.", "rash fever chill", "cough"),
        ("There is no rash or cough reported.", "rash cough", ""),
        ("She is pain free.", "pain", ""),
        ("Neither fever nor chills.", "fever chill", ""),
        ("She has fever and chills.", "", "fever chill"),
    ],
)
def test_negation_reaches_as_far_as_it_should(text, denied, asserted):
    formula = Expression.fromstring(form_of(text))
    assert not formula.free()
    mentioned = sorted(FINDINGS & {variable.name for variable in formula.predicates()})
    assert set(mentioned) == {*denied.split(), *asserted.split()}
    for choice in product((True, False), repeat=len(mentioned)):
        absent = {name for name, is_absent in zip(mentioned, choice, strict=True) if is_absent}
        assert holds(formula, absent) == (absent == set(denied.split())), absent


def test_a_denial_covers_only_the_kind_of_pain_named():
    _, denied = form_of("Denies chest pain on exertion.").split(" & -")
    assert "chest(" in denied and "exertion(" in denied


def test_the_passive_subject_is_the_object():
    assert form_of("She was discharged.") == "exists v1.(discharge(v1) & obj(v1,she))"


@pytest.mark.parametrize(
    "term",
    [
        r"(\P Q.exists x.(P(x) & Q(x)))(rash, \y.-exists x.near(y, x))",
        r"(\F G x.F(G(x)))(\y.all x.(a1a(x) -> sees(x, y)), mother, ann)",
        r"(\T.T(\x.T(\y.(x = y))))(\P.exists z.(cell(z) | P(z)))",
    ],
)
def test_evaluation_agrees_with_nltk(term):
    meanings = Meanings()
    template = meanings.read(term, (), Statement(term, Path("test"), 1))
    assert Composer(meanings).evaluate(template, {}) == Expression.fromstring(term).simplify()


@pytest.mark.parametrize("word", ["all", "x", "e2", "p53", "2.5", "-3", "&", "β-catenin", "发热"])
def test_any_word_becomes_a_constant(word):
    formula = Expression.fromstring(f"label(it, {symbol(word)})")
    assert {constant.name for constant in formula.constants()} == {"it", symbol(word)}


def test_every_shipped_rule_and_entry_composes_to_a_closed_formula():
    """Each is set in the smallest sentence that can hold it, whatever its features say."""
    grammar = Grammar(SHIPPED)
    groups = [*grammar.lexicon.words.values(), *grammar.quoted_words.values()]
    groups += grammar.lexicon.tag_entries.values()
    entries = {(e.category.kind, id(e.meaning)): e for group in groups for e in group}.values()

    def kind_of(source):
        return source.category.kind if isinstance(source, Entry) else source.mother.kind

    def built(source, hole=None, filling=()):
        parts = [] if isinstance(source, Entry) else source.daughters
        below = [filling if n == hole else smallest[part.kind] for n, part in enumerate(parts)]
        return [source, *(step for part in below for step in part)]

    smallest = {kind_of(entry): [entry] for entry in reversed(entries)}
    places = dict.fromkeys(grammar.start_kinds)
    for _ in range(12):
        for rule in grammar.rules:
            if rule.mother.kind not in smallest and all(d.kind in smallest for d in rule.daughters):
                smallest[rule.mother.kind] = built(rule)
            for position, daughter in enumerate(rule.daughters):
                if rule.mother.kind in places and rule.names[position] in str(rule.meaning):
                    places.setdefault(daughter.kind, (rule, position))

    for source in [*grammar.rules, *entries]:
        steps, place = built(source), places.get(kind_of(source))
        while place:
            steps, place = built(*place, steps), places[place[0].mother.kind]
        if kind_of(source) in places:
            form = logical_form([Step(0, 0, None, step) for step in steps], grammar.meanings)
            assert "\\" not in form, source.statement
