import json

import pytest

from bracketlab.core.model import Document, InputError
from bracketlab.core.prepare import Pipeline
from bracketlab.core.prepare.semantic import MetaMapOutput
from bracketlab.core.prepare.semantic.mmi import read_mmi
from support.data import corpus


def record(text, places, types="dsyn", document="note", score=5):
    trigger = f'["Some name"-tx-1-"{text}"-noun-0]'
    return f"{document}|MMI|{score}.00|Some name|C0000001|[{types}]|{trigger}|TX|{places}|"


@pytest.fixture
def placed(tmp_path):
    """The concepts that some MMI lines put on notes, by offsets; and the flags that they raise."""

    def run(lines, notes, file="out.mmi", off=("second-tagger", "types")):
        (tmp_path / file).write_text("\n".join(lines), encoding="utf-8")
        notes = {"note.txt": notes} if isinstance(notes, str) else notes
        prepared = (Pipeline(off).prepare(Document(*note)) for note in notes.items())
        flags = []
        found = [
            (sentence.tokens[start].start, sentence.tokens[end - 1].end, kind)
            for document in MetaMapOutput([tmp_path / file]).annotate(prepared, flags.append)
            for sentence in document.sentences
            for start, end, kind in sentence.concepts
        ]
        return found, list(map(str, flags))

    return run


def test_an_offset_that_is_off_is_aligned_to_the_text(placed):
    assert placed([record("gout", "5/4")], "Has gout") == ([(4, 8, "disease_or_syndrome")], [])


def test_words_that_the_text_lacks_are_flagged_without_being_quoted(placed):
    found, (flag,) = placed(["banner", record("gout", "4/4")], "Has rash")
    assert found == []
    assert "out.mmi, line 2" in flag and "gout" not in flag


def test_the_longest_of_overlapping_concepts_wins(placed):
    lines = [
        record("chest wall", "0/10", "blor", score=9),
        record("wall pain", "6/9", "fndg", score=8),
        record("chest wall pain", "0/15", "sosy", score=1),
    ]
    assert placed(lines, "Chest wall pain") == ([(0, 15, "sign_or_symptom")], [])


def test_the_best_scored_clinical_type_of_a_span_wins(placed):
    lines = [
        record("cold", "0/4", "npop", score=9),
        record("cold", "0/4", "sosy", score=2),
        record("cold", "0/4", "orch,dsyn", score=3),
    ]
    assert placed(lines, "Cold")[0] == [(0, 4, "disease_or_syndrome")]


@pytest.mark.parametrize("places", ["3/4;23/4", "[3/4],[23/4]", "[23/4];[0/4]"])
def test_each_occurrence_gets_its_own_words(placed, places):
    found, flags = placed([record("gout", places)], "Gout. Not gout.\r\nMore gout.")
    assert ([concept[:2] for concept in found], flags) == ([(0, 4), (22, 26)], [])


def test_a_concept_in_pieces_is_one_term_only_if_nothing_lies_between(placed):
    lines = [record("pain knee", "0/4,10/4", "sosy")]
    assert placed(lines, "Knee      pain") == ([(0, 14, "sign_or_symptom")], [])
    found, flags = placed(lines, "Knee, hip pain")
    assert (found, len(flags)) == ([], 1)


def test_metamaplite_is_read_too(placed):
    line = '00000000.tx|MMI|0.5|Gout|C0000001|[dsyn]|"Gout"-text-0-"gout"-NN-0|0/4,9/4|C05'
    assert [concept[:2] for concept in placed([line], "Gout and gout")[0]] == [(0, 4), (9, 13)]


def test_records_go_to_the_document_that_they_name(placed):
    notes = {"a.txt": "gout", "ward/b.txt": "Has gout"}
    found, (flag,) = placed([record("gout", "4/4", document=name) for name in "bc"], notes)
    assert found == [(4, 8, "disease_or_syndrome")]
    assert 'no document is called "c"' in flag
    nameless = [record("gout", "4/4", document="00000000")]
    assert placed(nameless, notes, file="b.txt.out") == (found, [])


def test_concepts_are_laid_over_those_of_the_vocabulary(placed):
    found, _ = placed([record("heparin", "0/7", "bacs")], "Heparin and gout", off=["second-tagger"])
    assert [kind for *_, kind in found] == ["biologically_active_substance", "disease_or_syndrome"]


@pytest.mark.parametrize(
    ("lines", "message"),
    [(["Has gout"], "no MMI records"), ([record("gout", "4/4")[:40]], "line 1: this MMI record")],
)
def test_a_file_that_is_not_whole_mmi_is_refused(placed, lines, message):
    with pytest.raises(InputError, match=message):
        placed(lines, "Has gout")


def test_every_form_of_position_in_real_output_is_read():
    records = list(read_mmi(corpus("formats/metamap.mmi")))
    assert [len(record.starts) for record in records] == [2, 1, 1, 1, 1, 2, 2]
    assert all(record.kinds and record.texts for record in records)


def test_the_command_aligns_concepts_and_warns_of_the_rest(cli, tmp_path):
    (tmp_path / "note.txt").write_text("Has gout")
    (tmp_path / "out.mmi").write_text(f"{record('gout', '5/4', 'fndg')}\n{record('rash', '0/4')}")
    done = cli("prepare", tmp_path / "note.txt", "--to", "jsonl", "--metamap", tmp_path / "out.mmi")
    (concept,) = json.loads(done.out)["concepts"]
    assert (concept["start"], concept["end"], concept["type"]) == (4, 8, "finding")
    assert done.status == 0 and "out.mmi, line 2: left out this concept" in done.err
