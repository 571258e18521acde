"""Notes as clinicians type them and hospitals export them. All are invented."""

import subprocess
import sys
import textwrap

import pytest

from bracketlab.core.model import Document, Token
from bracketlab.core.prepare import Pipeline
from bracketlab.core.project.traits import is_header


def split(text):
    return Pipeline.for_words().prepare(Document("note", text)).sentences


@pytest.mark.parametrize(
    "expected",
    [
        "Seen|by|Dr.|[**Last Name (un) 77**]|on|[**2140-3-9**]|.",
        "**NAME[AAA B.]|saw|<PERSON>|on|[date]|at|[HOSPITAL_1]|,|[¦sic¦]",
        "BP¦135/85|at|9:15¦PM|,|T¦37.9|,|HR¦72|,|K¦4.1|,|38.2¦C|,|7:30¦a.m.",
        "T¦98.6|P¦72|RR¦18|,|flexion¦4/5",
        "T12|,|C5¦/¦6|,|P53|,|B12|,|HbA1c|,|CD4|,|V71.09|,|BP1",
        "3/7|hx|,|1+|edema|,|H/H|9.1/28|,|stress|++|,|Gleason|3¦+¦4|,|4¦+/-¦1",
        "5|x|10¦^¦9¦/¦L|,|5|x¦10¦⁹¦/¦L|,|10¦⁻³|,|2|m²",
    ],
)
def test_tokens(expected):
    (sentence,) = split(expected.replace("¦", "").replace("|", " "))
    assert list(sentence.words) == expected.replace("¦", "|").split("|")
    assert sentence.tokens[0] == Token(sentence.words[0], 0, len(sentence.words[0]))


@pytest.mark.parametrize(
    "expected",
    [
        "Seen by Dr. [**Last Name (un) 77**] on [**2140-3-9**].|\n\n"
        "Signed by DR. [**First Name 5**] today.",
        "Seen by [**Last\nName 3**] today.| [**Name 4**] agreed.",
        "Two weeks of an itchy rash on both wrists, worse after washing up.| Skin is cracked in "
        "places.| No fever|\nWorks in a bakery and wears no gloves|\nNo new soap|\nSleeps well|\n\n"
        "Takes ramipril, senna,|\nSH:| lives with her son",
        "Takes ramipril, senna,|\nNKDA",
        "Takes ramipril,\nLasix and senna.",
        "1. Clotrimazole 1 % Cream Sig: One (1) Appl Topical TID\n(3 times a day) to both feet.|\n"
        "2. Senna 8.6 mg Tablet Sig: Two (2) Tablet PO at bedtime for five\ndays.|\n\n"
        "He came in on [date].| Radiographs\n"
        "at that time showed a fracture of the left wrist and an effusion.",
        "Takes nothing|\n(ask again next time)|\nLives alone.",
        "Letter from K. R. Quill today.| Referred to Obs. & Gyn. for review.",
        "Letter from J. Quill today.| Low vitamin D.| E. coli grew.",
        "BP135/85 at rest.| Seen 9:15PM.| Sats fine, T37.9.",
        "Statins lower risk.12| Myopathy is rare.[3,4]| We stopped the drug.",
        "It is safe.¹²| It works (mostly).3-5| See Fig.2 Left.",
        "HPI:|  Two days of earache|  No fever|  MEDICATIONS:|"
        "  aspirin 81 mg daily|  senna at night",
        "She is well now.|    FINAL DIAGNOSES|  1.  Gout in one toe.|    PLAN|  Rest at home.",
        "A ringing in the right ear that comes and goes through most of the day|\n"
        "swims twice a week|\nwears plugs",
        "AXIS  II:|  None",
        "No rash|  Imp:| gout",
        "PLAN:|  Rest the  knee.|  Ice it.|  Call Dr.  Example if  worse.",
        "Sodium  Potassium  Urea",
        "Tender calf.| ?DVT.| Viral/? Bacterial cause, ? TB",
        "Is it gout?| Perhaps.",
        "A cough for a week, no bowel sx.| no fever",
    ],
)
def test_sentences(expected):
    text = expected.replace("|", "")
    found = [text[sentence.start : sentence.end] for sentence in split(text)]
    assert found == [piece.strip() for piece in expected.split("|")]


@pytest.mark.parametrize(
    ("text", "sections"),
    [
        (
            "SH: retired baker\n\nImp: sinusitis\n\nMeds: none\nAll: latex\nEx: tender cheeks\n"
            "DDx: dental abscess\nMedication: saline spray",
            ["SH", "Imp", "Meds", "All", "Ex", "DDx", "Medication"],
        ),
        (
            "## Assessment\nLikely gout.\n\n**Plan:**\nStart colchicine.\n\n1. ALLERGIES:\nNone."
            "\n\n=== MEDICATIONS ===\nNone.",
            ["Assessment", "Plan", "ALLERGIES", "MEDICATIONS"],
        ),
        ("**Plan:** rest\n**Imp**: gout\n[Allergies]\nNone", ["Plan", "Imp", "Allergies"]),
        ("## Wound care\nKeep dry.\n\nRest.", ["Wound care"] * 2),
        ("FH - gout\nSH lives alone\nEx - smoker\nFH of gout", ["FH", "SH", "SH", "SH"]),
        ("Plan:\n1. Labs\n- Aspirin: Take daily\n# Gout\n**No driving**", ["Plan"] * 4),
        (
            "PLAN\n\n1. Gout.\n- Additional Testing: Urate. Then review.\n2. Acne.",
            ["PLAN", "Additional Testing", "Additional Testing", "PLAN"],
        ),
        (
            "EXAM\n\nHead and Neck\nSupple.\n- Palpation: Soft.\n- no mass\n\nWalks well.",
            ["Head and Neck", "Palpation", "Head and Neck", "EXAM"],
        ),
        ("PLAN - TESTS:\nFilm.\nVITALS: ***", ["PLAN - TESTS", "VITALS"]),
        ("EXAM\n\nLungs\n- Clear. Heart\n- Regular.", ["Lungs", "Heart"]),
        (
            "Family history None\nMedication ? senna\nTreatment: rest\nPlan we will call",
            ["Family history", "Medication", "Treatment", "Plan"],
        ),
        ("RESULTS\n\nCBC: Normal.\n\nThe film is clear.", ["CBC", "RESULTS"]),
        ("PLAN: Rest.\n\nDIET: Soft.\n\nNo salt.", ["PLAN", "DIET", "DIET"]),
    ],
)
def test_sections_of_all_but_the_headers(text, sections):
    assert [s.section for s in split(text) if not is_header(s.text, s.section)] == sections


def test_a_sentence_with_no_section_is_no_header():
    assert not is_header("PLAN:", "")


def test_a_wrapped_note_that_was_flattened_keeps_its_sentences():
    text = (
        "She came in with a cough that had begun after a long trip abroad and she was given "
        "a course of Keflex for ten days with little effect on the cough or on her fever."
    )
    lines = [
        "HISTORY OF PRESENT ILLNESS:",
        *textwrap.wrap(text, 60),
        "Sleeps well",
        "PLAN:",
        "Rest",
    ]
    expected = [(s.words, s.section) for s in split("\n".join(lines))]
    assert len(expected) == 5
    assert [(s.words, s.section) for s in split("  ".join(lines))] == expected


@pytest.mark.parametrize("hyphen", ["-\n", "-\r\n", "\xad\n", "\xad"])
def test_a_broken_word_keeps_its_concept(hyphen):
    text = (
        f"The film was reviewed with the family and it showed a large pneu{hyphen}mothorax on the "
        "left side with a small amount of free fluid in\nthe chest. She has asth\xadma."
    )
    sentences = Pipeline().prepare(Document("note", text)).sentences
    found = {
        text[s.tokens[mark.start].start : s.tokens[mark.end - 1].end]
        for s in sentences
        for mark in s.concepts
    }
    assert len(sentences) == 2
    assert found >= {f"pneu{hyphen}mothorax", "asth\xadma"}


def test_marks_and_grades_are_tagged_and_an_exponent_stays_in_its_formula():
    text = "[**Name 1**] had 2+ edema on [**2140-3-9**] and 5 x 10⁹/L cells."
    (sentence,) = Pipeline(off=["second-tagger", "types"]).sentences(Document("note", text))
    assert [sentence.tags[at] for at in (0, 2, 5)] == ["NNP", "CD", "CD"]
    assert (7, 13, "formula") in sentence.units


def test_a_paragraph_too_long_to_tokenise_at_once_gives_the_same_tokens():
    piece = "Dr. [**Name 2**] gave 65mg p.o. at 9:15PM (BP135/85, 1+ edema); she didn't mind. "
    (short,) = split(piece)
    sentences = split(piece * 1500)
    assert len(sentences) == 1500
    assert sentences[0] == short
    assert {sentence.words for sentence in sentences} == {short.words}


def test_finding_words_loads_no_tagger_and_no_reader():
    program = (
        "import sys; from bracketlab.core.prepare import Pipeline;"
        "from bracketlab.core.model import Document;"
        "Pipeline.for_words().prepare(Document('note', 'PLAN: Rest. Call Dr. Example.'));"
        "print({'numpy', 'bracketlab.core.formats'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"
