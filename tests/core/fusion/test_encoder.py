"""The built-in parser's encoder and head, and teaching the head."""

import numpy as np
import pytest

from bracketlab.core import fusion
from bracketlab.core.checking import check_tree
from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.formats.shipped_models import shipped_path
from bracketlab.core.fusion.builtin import PARSERS
from bracketlab.core.fusion.cascade.cascade import Cascade
from bracketlab.core.fusion.chart import span_marginals
from bracketlab.core.fusion.encoder import head, training
from bracketlab.core.fusion.encoder.encoder import ENCODERS
from bracketlab.core.fusion.encoder.pieces import CASES, WordPieces
from bracketlab.core.fusion.reshaping import relabelled
from bracketlab.core.model import InputError, Sentence, Tree
from bracketlab.core.tagging.builtin import TAGGERS
from bracketlab.resources import resource_path

SENTENCES = [
    "There is no thyromegaly .",
    "Atenolol 50 mg p.o. daily , senna two tablets nightly and zinc 220 mg b.i.d.",
    "3 . Gouty arthritis .",
    "He denies any new rash .",
    "There is no thyromegaly .",
    "She says the drops sting .",
]


def parsed(text, parser=None):
    return (parser or fusion.builtin_parser()).parse(Sentence.from_words(text.split())).tree


def guideline_trees():
    text = resource_path("guidelines", "clinical.md").read_text(encoding="utf-8")
    return [parse_trees(block.split("```")[0])[0] for block in text.split("```tree")[1:]]


def test_words_are_cut_into_the_longest_known_pieces():
    vocabulary = ["[CLS]", "[SEP]", "[UNK]", "cafe", "ed", "edem", "##a", "##ma", ".", "p"]
    pieces = WordPieces(vocabulary).of_sentence(["Café", "EDEMA", "p.", "痛", "\u200b"], [0, 2])
    found = [vocabulary[number] for number in pieces.ids]
    assert found == ["[CLS]", "cafe", "edem", "##a", "p", ".", "[UNK]", "[UNK]", "[SEP]"]
    assert pieces.starts == [1, 2, 4, 6, 7, 8]
    assert [hint // CASES for hint in pieces.hints] == [0, 0, 2, 0, 0, 0, 0, 0, 0]
    assert len({pieces.hints[at] % CASES for at in (1, 2, 3, 4)}) == 4


def test_a_batch_gives_what_single_sentences_give():
    sentences = [Sentence.from_words(text.split()) for text in [*SENTENCES, "", "rash , " * 130]]
    sentences.append(Sentence.from_words(SENTENCES[0].split(), ["", "", "", "JJ", ""]))
    parser = fusion.builtin_parser()
    for one, together in zip(
        map(parser.parse, sentences), parser.parse_all(sentences), strict=True
    ):
        assert one == together, "to the last digit, or output would depend on --jobs"


def test_the_tagger_and_the_cascade_load_only_when_they_are_used(monkeypatch):
    loaded = []
    monkeypatch.setattr(TAGGERS, "load", lambda name: loaded.append(name) or name)
    monkeypatch.setattr(Cascade, "from_model", lambda model: loaded.append(model.kind) or model)
    parser = PARSERS.loaders[PARSERS.current](ModelFile.load(shipped_path(PARSERS.current)))
    assert parsed(SENTENCES[0], parser) == parsed(SENTENCES[0]) and not loaded
    assert parser.tagger is parser.tagger and parser.cascade is parser.cascade
    assert loaded == [TAGGERS.current, "cascade"]


@pytest.mark.parametrize("words", [100, 171, 250])
def test_a_sentence_may_have_more_pieces_than_the_encoder_reads_at_once(words):
    text = ["q.4-6h."] * (words - 1) + ["rash"]
    (boundaries,) = ENCODERS.load(ENCODERS.current).boundaries([text], [()])
    assert boundaries.shape == (words + 1, 2 * head.STATE_SIZE)
    tree = parsed(" ".join(text))
    assert len(tree) == words and check_tree(tree) == []


def test_a_given_tag_is_kept_and_the_tree_follows_it():
    def tree(tag):
        sentence = Sentence.from_words(["Discharge", "instructions"], [tag, ""])
        return fusion.builtin_parser().parse(sentence).tree

    assert [tree(tag).tags[0] for tag in ("NN", "VBZ", "FOREIGN")] == ["NN", "VBZ", "FOREIGN"]
    assert "VP" in {bracket.label for bracket in tree("VBZ").brackets}
    assert "VP" not in {bracket.label for bracket in tree("NN").brackets}


def test_the_gradients_are_those_of_the_loss():
    random = np.random.default_rng(0)
    shapes = head.weight_shapes(3, 4)
    weights = {name: random.normal(0, 0.03, shape) for name, shape in shapes.items()}
    inputs = random.normal(0, 1, (4, 2 * head.STATE_SIZE))
    brackets = np.array([[0, 3, 1], [1, 3, 2], [0, 1, -1]])
    example = training.Example(("a", ",", "b"), inputs, np.array([0, -1, 2]), brackets, True)

    def loss(weights):
        run = head.HeadPass(weights, example.words, head.GapVectors.of(weights, [inputs]))
        scores = run.span_scores
        words = np.logaddexp(0, scores.diagonal(1)).sum()
        total = scores[0, 3] + words + np.logaddexp.reduce([0, scores[0, 2], scores[1, 3]])
        assert span_marginals(scores)[0, 3] == 1
        spans = total - scores[brackets[:, 0], brackets[:, 1]].sum()
        chains = run.chain_scores(*brackets[:2, :2].T)[[0, 1], [1, 2]].sum()
        return spans - chains - run.tag_scores()[[0, 2], [0, 2]].sum()

    for name, gradient in training.loss_gradients(weights, inputs, [example]).items():
        step = random.normal(0, 1e-6, gradient.shape)
        change = loss({**weights, name: weights[name] + step}) - loss(weights)
        assert (gradient * step).sum() == pytest.approx(change, rel=0.01), name


def test_the_head_takes_up_other_labels_and_a_convention_that_the_checker_lacks():
    def foreign(tree):
        tree = tree.with_brackets(b for b in tree.brackets if b.label != "VP")
        return relabelled(tree, lambda label: "NG" if label == "NP" else label)

    gold = [foreign(tree) for tree in guideline_trees()] * 3
    parser = fusion.train(gold, fusion.Settings(fragments=None))
    parser = fusion.parser_from_model(ModelFile.from_bytes(parser.to_model().to_bytes()))
    tree = parsed("He denies any new rash .", parser)
    assert tree.brackets == ((0, 6, "S"), (0, 1, "NG"), (2, 5, "NG"))


def test_bare_gold_teaches_spans_and_keeps_the_labels():
    gold = [
        Tree.from_spans(f"no {a} {b} today".split(), [(0, 4), (1, 3)])
        for a in ("new", "acute", "focal", "chest", "calf", "further")
        for b in ("pain", "rash", "swelling", "weakness", "bleeding")
    ]
    assert (1, 3) not in parsed("no fresh bruising today").spans
    tree = parsed(
        "no fresh bruising today", fusion.train(gold * 3, fusion.Settings(fragments=None))
    )
    assert (1, 3) in tree.spans and all(bracket.label for bracket in tree.brackets)


def test_a_trained_model_names_its_encoder_and_cannot_bring_its_own():
    model = fusion.builtin_parser().to_model()
    assert not any(name.endswith(".bin") for name in model.parts)
    model.put_json("head/names.json", {**model.json("head/names.json"), "encoder": "../mine"})
    with pytest.raises(InputError, match=r'needs the built-in model "\.\./mine"'):
        fusion.parser_from_model(model)


def test_each_order_of_a_long_list_is_one_bracket():
    drugs = ["atenolol", "warfarin", "Zocor", "prednisone", "Nexium", "digoxin", "senna", "Lasix"]
    orders = [f"{drug} {5 * (at + 1)} mg p.o. daily" for at, drug in enumerate(drugs)]
    tree = parsed(" , ".join(orders) + " .")
    assert set(orders) <= {" ".join(tree.words[start:end]) for start, end in tree.spans}
