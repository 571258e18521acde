from itertools import combinations
from threading import Event

import numpy as np
import pytest

from bracketlab.core.fusion.builtin import FIRST_PARSER, PARSERS
from bracketlab.core.model import Bracket, Sentence, crosses
from bracketlab.core.project import Analysis, Edit, HeldOutChange, Status
from bracketlab.core.project.draft import Draft
from bracketlab.core.tasks.annotating.alternatives import other_attachments
from bracketlab.core.tasks.annotating.patterns import TEMPLATES, span_patterns
from bracketlab.core.tasks.annotating.reading import Reading
from bracketlab.core.tasks.annotating.rebracketing import best_trees, other_bracketings
from bracketlab.core.tasks.annotating.recalling import recalled_lessons
from bracketlab.core.tasks.annotating.teaching import Lessons
from support.annotating import ORDERS
from support.projects import add_lines

SHAPE = {(0, 5, "NP"), (0, 3, "NP"), (1, 3, "QP"), (3, 5, "ADVP")}
"""Against the guidelines, so that no parser has it by itself."""


@pytest.fixture(scope="module")
def parser():
    return PARSERS.load(FIRST_PARSER)


def order_at(brackets, first):
    inside = (
        b for b in brackets if first <= b.start and b.end <= first + 5 and b.end - b.start > 1
    )
    return {(start - first, end - first, label) for start, end, label in inside}


def suggested(reading, draft):
    return draft.suggesting(reading.suggest(draft).brackets)


def test_correcting_two_orders_of_a_list_mends_the_other_eight(parser):
    words = [word for order in ORDERS for word in (*order, ",")]
    words[-1] = "."
    reading = Reading(parser, Sentence.from_words(words), Lessons(), "list")
    draft = suggested(reading, Draft())
    assert all(order_at(draft.brackets, first) != SHAPE for first in range(0, 60, 6))
    for first in (0, 6):
        for start, end, label in sorted(SHAPE):
            draft = suggested(reading, draft.add((first + start, first + end), [label]))
        for start, end, _ in order_at(draft.brackets, first) - SHAPE:
            draft = suggested(reading, draft.remove((first + start, first + end)))
    assert [order_at(draft.brackets, first) for first in range(0, 60, 6)] == [SHAPE] * 10
    assert reading.source((57, 59)) == ("list", "p.o. daily")


def test_correcting_two_orders_mends_the_next_sentences_until_it_is_taken_back(parser):
    lessons = Lessons()
    readings = [Reading(parser, Sentence.from_words(o), lessons, at) for at, o in enumerate(ORDERS)]
    before = [reading.suggest(Draft()).brackets for reading in readings]
    assert all(order_at(brackets, 0) != SHAPE for brackets in before)
    for reading in readings[:2]:
        reading.teach(Draft(tuple(Bracket(*each) for each in SHAPE)))
    assert [order_at(each.suggest(Draft()).brackets, 0) for each in readings[2:]] == [SHAPE] * 8
    lessons.forget(0)
    lessons.forget(1)
    assert [reading.suggest(Draft()).brackets for reading in readings] == before


def test_earlier_trees_teach_again_but_not_the_test_set_or_another_layer(parser, project):
    add_lines(project, *(" ".join(order) for order in ORDERS[:2]))
    done = Analysis(tuple(Bracket(*each) for each in SHAPE), Status.DONE, seconds=9)
    for layer in ("mine", "theirs"):
        project.layers.add(layer)
    project.layers.fill("mine", [(1, done), (2, done)])

    def teaches(layer):
        return recalled_lessons(project, layer, parser, True, Event()).state != 0

    assert teaches("mine") and not teaches("theirs")
    project.apply(Edit("hold out", (HeldOutChange((1, 2), False, True),)))
    assert not teaches("mine")


def test_with_no_lessons_the_suggestion_is_the_parse(parser):
    sentence = Sentence.from_words(
        ["She", "had", "pain", "in", "the", "left", "knee", "on", "Monday", "."]
    )
    suggestion = Reading(parser, sentence, Lessons()).suggest(Draft())
    assert suggestion.brackets == parser.parse(sentence).tree.brackets
    assert not suggestion.taught


def test_spans_share_a_pattern_just_where_their_words_are_the_same():
    words = ["no", "pain", ",", "no", "rash", ",", "no", "pain", "no"]
    by_words = span_patterns(words, ["NN"] * len(words))[list(TEMPLATES).index("words")]
    spans = list(zip(*np.triu_indices(len(words) + 1, 1), strict=True))
    for one in spans:
        for other in spans:
            assert (by_words[one] == by_words[other]) == (
                words[slice(*one)] == words[slice(*other)]
            )


def test_alternatives_differ_and_come_likeliest_first(parser):
    sentence = Sentence.from_words(
        ["She", "had", "a", "scan", "of", "the", "cyst", "in", "the", "kidney", "on", "Monday", "."]
    )
    reading = Reading(parser, sentence)
    draft = suggested(reading, Draft())
    tree = parser.parse(sentence).tree
    moves = other_attachments(tree, draft, (10, 12), reading.scores)
    insides = other_bracketings(tree, draft, (1, 12), reading.scores)
    for offers in (moves, insides):
        spans = [offer.draft.spans for offer in offers]
        scores = [sum(reading.scores.scores[span] for span in each) for each in spans]
        assert len({draft.spans, *spans}) == len(spans) + 1 > 2 and scores == sorted(
            scores, reverse=True
        )


@pytest.mark.parametrize("seed", range(5))
def test_the_best_trees_are_those_that_trying_all_sets_finds(seed):
    chart = np.random.default_rng(seed).normal(size=(6, 6))
    spans = [(start, end) for start, end in combinations(range(6), 2) if 1 < end - start < 5]
    sets = (chosen for size in range(4) for chosen in combinations(spans, size))
    trees = [s for s in sets if not any(crosses(*pair) for pair in combinations(s, 2))]
    trees.sort(key=lambda tree: -sum(chart[span] for span in tree))
    found = best_trees(chart, spans, (0, 5), 12)
    assert [set(tree) for tree in found] == [{*tree, (0, 5)} for tree in trees[:12]]


def test_no_offer_drops_a_confirmed_bracket(parser):
    sentence = Sentence.from_words(["pain", "in", "the", "left", "knee"])
    reading = Reading(parser, sentence)
    draft = suggested(reading, Draft()).accept()
    offers = other_bracketings(parser.parse(sentence).tree, draft, (0, 5), reading.scores)
    assert offers and all(draft.spans < offer.draft.spans for offer in offers)


def test_a_pattern_that_was_often_rightly_left_alone_becomes_no_habit():
    words, span = ["left", "knee", "pain"], (0, 2)
    patterns, nothing = span_patterns(words, ["JJ", "NN", "NN"]), np.zeros((4, 4))
    bracketed = nothing.copy()
    bracketed[span] = 1
    others = span_patterns(["mild", "back", "ache"], ["JJ", "NN", "NN"])
    lessons = Lessons()
    for key in (1, 2):
        lessons.learn(key, lessons.lesson(words, patterns, bracketed, nothing))
    habitual = lessons.votes(others)[span]
    lessons.learn(3, lessons.lesson(words, others, nothing, nothing))
    assert habitual > 10 > 5 > lessons.votes(others)[span]
