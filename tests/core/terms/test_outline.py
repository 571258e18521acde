import random
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bracketlab.core.model import Bracket, Tree, crosses
from bracketlab.core.model.parser import Parse
from bracketlab.core.terms import Judge, TermCounts, spelt_words, term_words
from bracketlab.core.terms.meanings import meanings
from bracketlab.core.terms.reviews import decision_for, plain_decision, read_decision
from bracketlab.core.terms.structure import completed, grouped, parted, regrouped, structures


class RandomParser:
    """Stands for the worst that a parser could do."""

    def __init__(self, seed):
        self.random, self.seen = random.Random(seed), []

    def parse(self, sentence, constraints=None):
        self.seen.append(sentence.words)
        spans, waiting = [], [(0, len(sentence.words))]
        for start, end in waiting:
            spans.append(Bracket(start, end, "NP"))
            if end - start > 1:
                cut = self.random.randrange(start + 1, end)
                waiting += [(start, cut), (cut, end)]
        return Parse(Tree(tuple(sentence.words), ("NN",) * len(sentence.words), tuple(spans)))


def judged(term, seed=0):
    spelt = spelt_words(term)
    return Judge(TermCounts([]), parser=lambda: RandomParser(seed)).verdict(spelt).structure


@pytest.mark.parametrize(
    "expected",
    [
        "Atrial flutter",
        "[squamous cell] carcinoma",
        "right [lower extremity]",
        "Carcinoma [of [the [left breast]]]",
        "[Malignant neoplasm] [of [[upper lobe] [of [right lung]]]]",
        "[Ulcer [of heel]] [[due to] diabetes]",
        "[[Type 2] [diabetes mellitus]] [with [diabetic neuropathy]]",
        "[Chronic [kidney disease,]] [stage 3]",
        "[[Deep vein] thrombosis] (DVT)",
        "[Shortness [of breath]] (SOB)",
        "[Essential (primary)] hypertension",
        "[Ductal carcinoma] [in situ]",
        "Systemic [lupus erythematosus]",
        "[Acute [on chronic]] [renal failure]",
        "[Vancomycin-resistant [Enterococcus faecalis]] infection",
        "[C5-C6 disc] bulge",
        "[Head and neck] cancer",
        "Nausea and vomiting",
        "[[Drug or chemical] induced] [diabetes mellitus]",
        "[Strain [of [muscle, fascia and tendon]]] [at [thigh level]]",
        "[Osteomyelitis, unspecified,] [ankle and foot]",
        "[Burn [of [first degree]]] [of forearm]",
        "[sensory and autonomic] neuropathy",
        "[spinocerebellar ataxia] [type 7]",
        "[Heart failure] [[with or without] edema]",
        "[[Contact with] and [exposure to]] rabies",
        "[[Poisoning by,] [[adverse effect] of] and [underdosing of]] [loop diuretics]",
        "[[Ulcerative colitis,] unspecified] [with fistula]",
        "[Nephropathy, [not [elsewhere classified]]] [with proteinuria]",
        "[Neoplasm [of [uncertain behavior]]] [of kidney]",
        "[Fall [into pool]] [striking bottom]",
        "Congenital [cutis laxa]",
        "[[Long term] (current)] use",
        "[Hypertrophy [of bone,]] [ulna and radius]",
        "[Myositis ossificans] progressiva",
        "[Deafness, [[autosomal recessive] 12]] [with vertigo]",
    ],
)
def test_no_parser_can_spoil_what_is_certain(expected):
    term = expected.replace("[", "").replace("]", "")
    assert {grouped(spelt_words(term), judged(term, seed)) for seed in range(8)} == {expected}


@pytest.mark.parametrize(
    "expected",
    [
        "[Foreign body] [in [iris or [ciliary body]]]",
        "Acute [embolism and thrombosis]",
        "Vascular [[prosthetic devices,] implants and grafts]",
        "[Lower leg] and foot",
    ],
)
def test_with_no_parser_like_nouns_share_their_modifiers_but_body_parts_do_not(expected):
    spelt = spelt_words(expected.replace("[", "").replace("]", ""))
    assert grouped(spelt, Judge(TermCounts([])).verdict(spelt).structure) == expected


def test_the_parser_is_asked_only_what_the_rules_leave_open():
    parser, term = RandomParser(0), "Complication of treatment in Hospital, unspecified"
    list(
        Judge(TermCounts([]), parser=lambda: parser).outlines(
            map(spelt_words, [term, "tear of tendon"])
        )
    )
    assert list(map(list, parser.seen)) == [term.lower().replace(",", " ,").split()]
    assert len({judged(term, seed) for seed in range(20)}) == 2


def test_twins_agree():
    for twins in (
        ("left kidney stone", "Right kidney stones"),
        ("left artery wall", "right arteries wall"),
    ):
        assert len({Judge(TermCounts([])).verdict(spelt_words(term)) for term in twins}) == 1


PIECES = (
    "of with due to and or the a type 2 in situ left knee pain, acute, (DVT) (a b) - ( ) [ x] , ?"
)


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(PIECES.split()), min_size=3, max_size=15))
def test_any_words_get_groups_that_nest_and_read_back(pieces):
    term = " ".join(pieces)
    words, groups = term_words(term), judged(term) if term_words(term) else frozenset()
    assert all(0 <= start < end - 1 < len(words) > end - start for start, end in groups)
    assert not any(crosses(*pair) for pair in combinations(groups, 2))
    if len(words) > 2 and not set("()[]") & set(term):
        decision = decision_for(words, groups)
        assert read_decision(words, plain_decision(term, decision)) == decision


@pytest.mark.parametrize("length", range(3, 7))
def test_clicks_between_words_reach_every_structure_from_any_other(length):
    for start in list(structures(length))[::5]:
        reached, waiting = {start}, [start]
        for groups in waiting:
            after = {regrouped(groups, length, gap) for gap in range(1, length)} - reached
            assert not any(crosses(*pair) for each in after for pair in combinations(each, 2))
            reached |= after
            waiting += after
        assert reached >= set(structures(length))
    assert parted(frozenset({(0, 2), (0, 3)}), 2) == {(0, 2)}


@pytest.mark.parametrize(
    ("term", "groups", "expected"),
    [
        ("left lower lobe pneumonia", {(0, 3)}, "[left [lower lobe]] pneumonia"),
        ("small bowel tear with pain", {(0, 2)}, "[[small bowel] tear] [with pain]"),
        ("head and neck cancer", {(0, 3)}, "[head and neck] cancer"),
    ],
)
def test_what_is_left_flat_is_grouped_by_the_convention(term, groups, expected):
    assert grouped(term.split(), completed(frozenset(groups), term.split())) == expected


@pytest.mark.parametrize(
    ("term", "body_parts", "meant"),
    [
        ("Chronic low back pain", {2}, ["low back pain that is chronic", "pain in the low back"]),
        ("Iron deficiency anemia", (), ["anemia due to iron deficiency"]),
        ("squamous cell carcinoma", {1}, []),
        ("chronic kidney disease, stage 3", {1}, ["kidney disease that is chronic"]),
    ],
)
def test_a_meaning_is_given_only_where_it_is_safe(term, body_parts, meant):
    assert meanings(spelt_words(term), judged(term), body_parts) == meant
