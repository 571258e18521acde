from functools import cache

import numpy as np
import pytest

from bracketlab.core.adaptation import Settings, adapt, parser_from_model, train_pcfg
from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.model import BracketlabError, Constraints, InputError, Sentence
from support.adapting import NEW_WORDS, new_sentences, new_trees, toy_model
from support.toy_treebank import toy_trees

THREE = Settings(neighbours=3)


@cache
def adapted(name):
    return adapt(toy_model(name), new_sentences(), THREE)


def reloaded(parser):
    return parser_from_model(ModelFile.from_bytes(parser.to_model().to_bytes()))


def parses(parser, trees):
    return [parser.parse(Sentence.from_words(tree.words)) for tree in trees]


@pytest.mark.parametrize("name", ["cascade", "chart"])
def test_sentences_with_no_unseen_word_parse_exactly_as_before(name):
    parser = reloaded(adapted(name))
    base = parser.base.parser
    seen = [tree for tree in toy_trees(30, 5) if set(tree.words) <= set(base.word_counts)]
    assert len(seen) > 10
    assert parses(parser, seen) == parses(base, seen)
    assert parses(parser, new_trees(10)) != parses(base, new_trees(10))


def test_a_known_word_never_borrows_by_its_spelling():
    invented = [("He", "has", f"{a}{b}ash", ".") for a in "bcdfg" for b in "aeiou"]
    parser = adapt(toy_model("cascade"), new_sentences() + invented)
    assert parser.lenders_of("brash")
    assert not parser.lenders_of("rash") and not parser.neighbours("RASH")


@pytest.mark.parametrize("name", ["cascade", "chart", "pcfg"])
def test_the_original_model_is_carried_unchanged(name):
    assert reloaded(adapted(name)).base.model == toy_model(name)
    again = adapt(adapted(name).to_model(), new_sentences(), THREE)
    assert again.to_model() == adapted(name).to_model()


@pytest.mark.parametrize("name", ["cascade", "pcfg"])
def test_unseen_words_get_the_tags_of_their_neighbours(name):
    parser = adapted(name)
    assert sorted(parser.loans.words) == sorted(NEW_WORDS.values())
    assert set(parser.lenders_of("Florid")) <= {"mild", "acute", "chronic", "severe"}
    assert next(iter(parser.base.tags_lent_by("acute"))) == "JJ"
    gold = new_trees(40, seed=2)
    assert [parse.tree.tags for parse in parses(parser, gold)] == [tree.tags for tree in gold]


def test_the_pcfg_lexicon_is_renormalised_and_its_rules_stay():
    base = adapted("pcfg").base.parser
    extended = base.with_lenders({"pyrexia": ["rash", "mild"]})
    assert extended.rule_counts == base.rule_counts
    assert set(extended.lexicon.entries) - set(base.lexicon.entries) == {"pyrexia"}
    lexicon = extended.lexicon
    assert np.allclose(sum(counts / lexicon.totals for counts in lexicon.entries.values()), 1)
    assert lexicon.scores("rash")["NN"] < base.lexicon.scores("rash")["NN"]
    counts = dict(zip(lexicon.tags, lexicon.counts("pyrexia"), strict=True))
    assert counts["NN"] == pytest.approx(counts["JJ"]) and counts["NN"] > 2 * counts["VBZ"]


def test_a_struck_neighbour_stops_lending_and_stays_struck():
    parser = adapted("cascade")
    near = parser.lenders_of("florid")
    assert reloaded(parser.without({"florid": near[:1]})).lenders_of("florid") == near[1:]
    sentence = Sentence.from_words(["He", "has", "florid", "rash", "."])
    silenced = parser.without({"florid": near})
    assert silenced.parse(sentence) == parser.base.parser.parse(sentence) != parser.parse(sentence)
    assert [neighbour.word for neighbour in silenced.neighbours("florid")] == near


@pytest.mark.parametrize("text", [[], [["He", "has", "rash", "."]] * 9, [["发热", "咳嗽"]] * 9])
def test_text_that_teaches_nothing_is_refused(text):
    with pytest.raises(BracketlabError, match="nothing to adapt to"):
        adapt(toy_model("pcfg"), text)


def test_the_pcfg_gives_back_the_trees_of_an_unambiguous_grammar():
    gold = toy_trees(20, seed=3)
    found = parses(parser_from_model(toy_model("pcfg")), gold)
    assert [parse.tree for parse in found] == gold and all(parse.complete for parse in found)


@pytest.mark.parametrize("length", [0, 1, 7, 260])
def test_the_pcfg_always_gives_a_tree_that_obeys(length):
    words, tags = ["with"] * length, ["ODD", "NN", *[""] * length][:length]
    constraints = Constraints(required=frozenset({(2, 5)}))
    parse = adapted("pcfg").parse(Sentence.from_words(words, tags), constraints)
    assert parse.tree.words == tuple(words) and parse.tree.tags[:2] == tuple(tags[:2])
    assert all(parse.tree.tags) and not parse.complete
    assert ((2, 5) in parse.tree.spans) == (length >= 5)


def test_the_pcfg_needs_labels():
    with pytest.raises(BracketlabError, match="label on every bracket"):
        train_pcfg(parse_trees("((left knee) pain)"))


@pytest.mark.parametrize(
    ("part", "value"),
    [
        ("loans/nearest.npy", lambda old: old + np.int16(999)),
        ("loans/nearest.npy", lambda old: old[:, 0]),
        ("loans/shared.npy", lambda old: old - np.int16(999)),
        ("loans/distances.npy", lambda old: old[1:]),
        ("loans/occurrences.npy", lambda old: old.astype(str)),
        ("loans/names.json", [[1], [], []]),
        ("settings.json", {"base": "adapted", "struck": {}}),
        ("settings.json", {"base": "fusion", "struck": {}}),
        ("settings.json", {"base": "pcfg", "struck": {"x": 3}}),
        ("base/rules.json", [[["S"], 1]]),
        ("base/rules.json", [[["S", "NP"], -1]]),
        ("base/words.json", {}),
        ("base/words.json", {"rash": {"NN": "many"}}),
    ],
)
def test_a_damaged_model_is_refused(part, value):
    model = adapted("pcfg").to_model()
    if callable(value):
        model.put_array(part, value(model.array(part)))
    else:
        model.put_json(part, value)
    with pytest.raises(InputError, match="damaged"):
        parser_from_model(model)
