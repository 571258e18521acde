import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.model import MAX_SENTENCE_TOKENS, Document, InputError
from bracketlab.core.prepare import STAGES, Pipeline

LATER_STAGES = list(STAGES)[2:]


@pytest.fixture(scope="module")
def split():
    pipeline = Pipeline(off=LATER_STAGES)
    return lambda text: pipeline.prepare(Document("note", text)).sentences


@pytest.mark.parametrize(
    "expected",
    [
        "raised Lp(a) ( fasting )",
        "non-tender , x-ray , low¦-¦dose , 67¦-¦year¦-¦old , L4¦-¦L5 , 2-fold",
        "65¦mg , 0.125¦mg¦/¦day , .5 , 1,200 , 118/74¦(¦89¦) , 10:30¦pm , 4.1 +/- 0.2 , 98¦%",
        "s/p fall w/ pain and/or N/V , nausea¦/¦vomiting",
        "does¦n't , ca¦n’t , can¦not , Crohn¦'s , O'Brien , 2 o'clock , parents¦' car",
        "p.o. q.4h. p.r.n. , q.4-6 h. prn , q6h , HbA1c , A&O x¦3 , 3¦x¦4¦cm , 2-0 silk",
        "2024-01-31 , 01/31/24 , 37¦°C , <=¦5 , ___ , a@example.org , http://example.org/a¦,",
        "cafe\u0301 , Sjögren , 5 µg , 👩\u200d⚕\ufe0f",
        "患者¦无¦发热¦，¦血压¦120/80¦mmHg",
    ],
)
def test_tokens(split, expected):
    (sentence,) = split(expected.replace("¦", ""))
    assert list(sentence.words) == expected.replace("¦", " ").split()


@pytest.mark.parametrize(
    "expected",
    [
        "Dr. Example chose b.i.d. dosing.| Give 5 mg.| Review tomorrow.",
        "Plan|\n1. rest|\n2. oral fluids|\n- recheck sodium",
        "BP 118/74(89), K 4.1 +/- 0.2 mmol/L on digoxin 0.125 mg daily.",
        "Take it b.i.d.| Call if worse.",
        "Take it p.o. Monday and Friday.",
        "Seen by Dr. X.| He agreed with Dr. A. Smith and John B. Jones.",
        "E. coli and C. difficile grew.| Low vitamin D.| Replace it.",
        "Mild MR.| No stenosis.| Ms. Example has MS.| QRS 90 ms.| Stable.",
        "A No. 15 blade (Fig. 2) was used, e.g. Monday.| She said no.| We stopped.",
        "Pt. took 5 mg. daily, as Smith et al. advise.",
        "It rose. but then fell.",
        "no fever.| eating well.| home today",
        'He said "it hurts."| It does (a lot).| Why?| Unknown (?) cause.',
        "No rash.|Mild edema.",
        "DIAGNOSES:| 1. Gout.| 2. Diabetes type 3.| Stable.",
        "Do this:| 1. rest| 2. fluids| 3. review",
        "1. Aspirin 81 mg q.d.| 2. Lasix.",
        "a. Left side normal.|\nb. Right side normal.|\n• no mass|\n(1) rest|\n2) ice",
        "Lisinopril 10 mg by mouth every morning|\nAspirin 81 mg daily|\nwarfarin 2 mg",
        "Soft and not tender| EXTREMITIES:| No edema.",
        "BP: 118/74, HR: 70.",
        "The wound was cleaned and\nDermabond applied.",
        "Stable|\n-----|\nHome",
        "主诉：|头晕3天。|无发热！|体温36.5℃。",
    ],
)
def test_sentences(split, expected):
    text = expected.replace("|", "")
    found = [text[sentence.start : sentence.end] for sentence in split(text)]
    assert found == [piece.strip() for piece in expected.split("|")]


@pytest.mark.parametrize(
    ("text", "sections"),
    [
        ("ALLERGIES:\nMEDICATIONS:\npenicillin", ["ALLERGIES", "MEDICATIONS", "MEDICATIONS"]),
        ("Well.\n\nHospital Course\nShe slept.", ["", "Hospital Course", "Hospital Course"]),
        ("ALLERGIES\nPENICILLIN\nNo complications", ["ALLERGIES"] * 3),
        ("HEENT: Clear. Lungs: clear.", ["HEENT", "HEENT", "Lungs", "Lungs"]),
        ("Done. RESULTS. Good. Nd:YAG helped.", ["", "RESULTS", "RESULTS", "RESULTS"]),
        ("Plan:\nWeight: 70 kg\nHe said: rest.", ["Plan"] * 3),
    ],
)
def test_sections(split, text, sections):
    assert [sentence.section for sentence in split(text)] == sections


@pytest.mark.parametrize(
    ("text", "word", "span"),
    [("No rash.\r\nMild edema.", "edema", (15, 20)), ("🤒 𠮷 发热 fever", "fever", (7, 12))],
)
def test_offsets_count_code_points_of_the_text_as_read(split, text, word, span):
    tokens = [token for sentence in split(text) for token in sentence.tokens]
    assert [(token.start, token.end) for token in tokens if token.text == word] == [span]


PARAGRAPH = (
    "She was seen by Dr. Example for a cough that began after a trip to Ohio and was given Keflex "
    "500 mg p.o. b.i.d. for ten days. Cultures grew E. coli and her murmur was graded as 2. The "
    "film showed no change - a relief to her family - and a CT was put off until Monday. INR was "
    "2.1 on Coumadin. She will continue her usual Medications and see Cardiology in a month."
)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", " \n"])
def test_wrapping_changes_no_sentence(split, newline):
    expected = [sentence.words for sentence in split(PARAGRAPH)]
    assert len(expected) == 5
    for width in range(40, 121):
        wrapped = newline.join(textwrap.wrap(PARAGRAPH, width))
        assert [sentence.words for sentence in split(wrapped)] == expected, width


PIECES = [
    *".:()-/'\"?1 \n\r\t",
    "Dr",
    "mg",
    "A",
    "PLAN",
    "b.i.d.",
    "2.",
    "q.4",
    "n't",
    "é",
    "²",
    "发",
]


@given(st.lists(st.sampled_from(PIECES) | st.characters(categories="LNPSM"), max_size=60))
def test_tokens_are_the_text_in_order_with_nothing_lost(split, pieces):
    text = "".join(pieces)
    tokens = [token for sentence in split(text) for token in sentence.tokens]
    assert all(text[token.start : token.end] == token.text for token in tokens)
    assert "".join(token.text for token in tokens) == "".join(text.split())


def test_a_long_paragraph_is_split_like_a_short_one(split):
    sentences = split("Dr. Example gave 5 mg p.o. b.i.d. She slept (well). " * 300)
    assert len(sentences) == 600
    assert {len(sentence) for sentence in sentences} == {7, 6}


def test_an_endless_sentence_is_refused_with_its_line(split):
    assert len(split("word " * MAX_SENTENCE_TOKENS)) == 1
    with pytest.raises(InputError, match=r"note, line 3: .* 5,000 tokens"):
        split("Fine.\n\n" + "word " * (MAX_SENTENCE_TOKENS + 1))


def test_without_those_stages_lines_are_sentences_and_spaces_part_tokens():
    document = Pipeline(off=STAGES).prepare(Document("note", "No rash. Well.\nlow-dose, daily"))
    words = [sentence.words for sentence in document.sentences]
    assert words == [("No", "rash.", "Well."), ("low-dose,", "daily")]
