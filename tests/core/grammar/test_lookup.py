"""Tag-guided look-up, on the examples of Grover and Lascarides."""

import pytest

from bracketlab.core.grammar import Input, Method, load_parser
from bracketlab.core.model import Document
from bracketlab.core.prepare import Pipeline
from support.grammars import tagged

# Our own sentences, each around a difficulty that the paper describes.
SYSTEM = (
    "They have used_VBN a variable_JJ pressure_NN system_NN for irrigation_NN , "
    "aspiration_NN and vitrectomy_NN"
)
MONITORING = "They reviewed_VBD the results_NNS of blood_NN pressure_NN monitoring_NN at home_NN"
DIMINISHED = "She had signs_NNS of diminished_JJ or stabilized_JJ blood_NN pressure_NN"
BOUND = "a small_JJ amount_NN of iron_NN bound_{} to the cell_NN wall_NN"


def analyse(text, given=Input.MARKUP):
    return load_parser().analyse(tagged(text), given=given)


def looked_up(analysis, word):
    return [(f.method, f.tag, f.found) for f in analysis.look_ups if f.text == word]


@pytest.mark.parametrize(
    ("text", "unknown"),
    [(SYSTEM, ["irrigation", "vitrectomy"]), (MONITORING, []), (DIMINISHED, [])],
)
def test_the_examples_fail_from_words_and_parse_with_tags(text, unknown):
    from_words = analyse(text, Input.WORDS)
    assert not from_words.complete
    assert [word.text for word in from_words.unknown_words] == unknown
    assert analyse(text, Input.TAGS).complete and analyse(text).complete


def test_a_tag_filters_entries_and_so_cuts_parses():
    analysis = analyse(SYSTEM, Input.TAGS)
    assert looked_up(analysis, "variable") == [(Method.WORD_AND_TAG, "JJ", ["Adj"])]
    assert looked_up(analyse(SYSTEM, Input.WORDS), "variable")[0][2] == ["Noun[agr=sg]", "Adj"]
    assert analysis.count < analyse(SYSTEM.replace("variable_JJ", "variable_X"), Input.TAGS).count


def test_the_tag_stands_in_for_an_unknown_word_and_for_a_new_category():
    assert looked_up(analyse(SYSTEM), "vitrectomy") == [(Method.TAG, "NN", ["Noun[agr=sg]"])]
    assert looked_up(analyse(MONITORING), "monitoring") == [(Method.TAG, "NN", ["Noun[agr=sg]"])]
    ((_, _, (entry,)),) = looked_up(analyse(MONITORING, Input.WORDS), "monitoring")
    assert entry.startswith("Verb[form=ing")


def test_a_word_found_with_its_tag_keeps_its_frames():
    ((method, _, (entry,)),) = looked_up(analyse("She denies_VBZ pain_NN"), "denies")
    assert method is Method.WORD_AND_TAG and "frame=denial" in entry


def test_function_words_lose_even_a_wrong_tag():
    analysis = analyse("She_DT was_RB seen_VBN in_VBZ clinic_NN")
    assert analysis.complete
    assert {looked_up(analysis, word)[0][:2] for word in ("She", "was", "in")} == {
        (Method.WORD, "")
    }


def test_only_a_composite_tag_finds_the_right_parse_of_bound():
    def binds(reading):
        return "bind(" in reading.parse.logical_form

    assert not any(map(binds, analyse(BOUND.format("NN")).readings()))
    best = next(analyse(BOUND.format("NN/VBN")).readings())
    assert binds(best) and (5, 10, "VP") in best.parse.tree.brackets


def test_nnof_forces_the_of_phrase_on_its_noun():
    text = "He complained_VBD in the morning_NN of surgery_NN"

    def attachments(given):
        return {(3, 7) in r.parse.tree.spans for r in analyse(text, given).readings()}

    assert attachments(Input.TAGS) == {True, False}
    assert attachments(Input.MARKUP) == {True}


def test_the_second_tagger_mends_a_failure_unless_the_tag_was_given():
    pipeline = Pipeline(off=("second-tagger", "types"))
    sentence = pipeline.mark_up(tagged("She denies that she fell ."))
    for is_given in (False, True):
        tokens = list(sentence.tokens)
        tokens[1] = tokens[1]._replace(tag="NNS", tag_is_given=is_given)
        parse = load_parser().parse(sentence.with_tokens(tokens))
        assert ("deny(v" in (parse.logical_form or "")) is not is_given
        assert parse.tree.tags[1] == "NNS"


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("She was given 2.5 mg i.v. today.", "2.5 mg i.v."),
        ("The mean was 166 +/- 77 mg/dl.", "166 +/- 77 mg/dl"),
        ("Twenty one patients died.", "Twenty one"),
        ("The cells grew in vitro.", "in vitro"),
        ("He is a 56-year-old man.", "56-year-old"),
        ("Pain and/or fever may recur.", "and/or"),
    ],
)
def test_units_are_single_words(text, word):
    (sentence,) = Pipeline(off=("second-tagger", "types")).sentences(Document("note", text))
    analysis = load_parser().analyse(sentence)
    assert analysis.complete and looked_up(analysis, word)


def test_a_rich_tag_that_the_grammar_lacks_gives_way_to_the_plain_one():
    sentence = tagged("vitrectomy_NN for floaters_NNS")
    tokens = [
        token._replace(rich_tag=f"{token.tag}FOR", tag=token.tag or "IN")
        for token in sentence.tokens
    ]
    analysis = load_parser().analyse(sentence.with_tokens(tokens))
    assert analysis.complete and looked_up(analysis, "vitrectomy")[0][:2] == (Method.TAG, "NN")


@pytest.mark.parametrize(
    ("text", "word", "category"),
    [
        ("Supple without thyromegaly_RB", "thyromegaly", "Noun"),
        ("He does report_NN nausea_NN", "report", "Verb"),
        ("We asked_VBD for a consult_VB", "consult", "Noun"),
    ],
)
def test_retagging_mends_common_tagging_errors_in_notes(text, word, category):
    analysis = analyse(text)
    assert analysis.complete and looked_up(analysis, word)[0][2][0].startswith(category)
