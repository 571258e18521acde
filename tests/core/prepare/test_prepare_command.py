import json

import pytest

from bracketlab.core.model import InputError
from bracketlab.core.tasks.inputs import read_documents
from support.data import corpus

NOTE = "PLAN:\r\nGive aspirin 81 mg for the pain\r\nof pneumonia."
TREE = "(S (NP (XX low-dose) (XX heparin)) (VP (XX helps)))\n"


@pytest.fixture
def write(tmp_path):
    def write(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


def records(outcome):
    return [json.loads(line) for line in outcome.out.splitlines()]


def test_every_offset_points_into_the_document(cli, write):
    header, order = records(cli("prepare", write("note.txt", NOTE), "--to", "jsonl"))
    assert (header["text"], order["document"], order["section"]) == ("PLAN:", "note.txt", "PLAN")
    for piece in (order, *order["tokens"], *order["concepts"], *order["units"]):
        assert NOTE[piece["start"] : piece["end"]] == piece["text"]
    assert order["tokens"][6] == {
        **{"text": "pain", "start": 34, "end": 38},
        **{"tag": "NN", "lemma": "pain", "rich_tag": "NNOF"},
    }
    assert (order["concepts"][-1]["text"], order["concepts"][-1]["type"]) == (
        "pneumonia",
        "disease_or_syndrome",
    )
    assert [unit["text"] for unit in order["units"]] == ["81 mg"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Sjögren’s disease, 37 °C – “stable”.", "cp1252"),
        ("患者因头晕伴恶心三天入院，无发热，无咳嗽，既往有高血压病史。", "gbk"),
        ("No\u00a0rash.", "utf-16"),
    ],
)
def test_the_text_is_right_however_it_was_saved(cli, write, text, encoding):
    (record,) = records(cli("prepare", write("note.txt", text, encoding)))
    assert record["text"] == text


def test_our_xml_comes_back_with_all_its_mark_up(cli, write, tmp_path):
    note, xml = write("note.txt", NOTE), tmp_path / "note.xml"
    assert cli("prepare", note, "--to", "xml", "--without", "formulae", "-o", xml).status == 0
    assert cli("prepare", xml).out == cli("prepare", note, "--without", "formulae").out
    assert cli("prepare", xml).out != cli("prepare", note).out


def test_a_treebank_keeps_tokens_and_trees_and_its_tags_only_if_asked(write):
    path = write("gold.mrg", TREE)
    (fresh,), (kept,) = read_documents([path]), read_documents([path], keep_tags=True)
    assert fresh.sentences[0].words == ("low-dose", "heparin", "helps")
    assert fresh.sentences[0].tags[1:] == ("NN", "VBZ")
    assert fresh.trees[0].spans == {(0, 3), (0, 2), (2, 3)}
    assert kept.sentences[0].tags == ("XX",) * 3


@pytest.mark.parametrize("to", ["jsonl", "xml"])
def test_bad_input_is_reported_and_the_rest_is_written(cli, write, tmp_path, to):
    write("a.txt", "word " * 6_000)
    write("b.txt", "")
    write("c.txt", "Mild edema.")
    outcome = cli("prepare", tmp_path, "--to", to, "-o", tmp_path / "out")
    assert outcome.status == 1
    assert "a.txt, line 1" in outcome.err and "b.txt" in outcome.err
    assert "edema" in (tmp_path / "out").read_text()


def test_with_no_one_to_tell_a_refusal_is_raised(write):
    with pytest.raises(InputError, match="limit"):
        list(read_documents([write("a.txt", "word " * 6_000)]))


def test_no_file_is_lost_to_a_slip(cli, write, tmp_path):
    note = write("note.txt", "No rash.")
    assert "also an input" in cli("prepare", note, "-o", note).err
    assert cli("prepare", tmp_path / "missing.txt", "-o", note).status == 1
    assert note.read_text() == "No rash."


def test_own_vocabulary_and_metamap_output_are_used(cli, write):
    note = write("7.txt", "Has zorbitis and blick.")
    table = write("terms.tsv", "term\ttype\nzorbitis\tfinding\n")
    mmi = write("7.mmi", '7|MMI|5|Blick|C0000001|[dsyn]|["Blick"-tx-1-"blick"-noun-0]|TX|17/5|\n')
    (record,) = records(cli("prepare", note, "--vocabulary", table, "--metamap", mmi))
    assert [(concept["text"], concept["type"]) for concept in record["concepts"]] == [
        ("zorbitis", "finding"),
        ("blick", "disease_or_syndrome"),
    ]


@pytest.mark.parametrize("name", ["medline.nbib", "pubmed2.xml", "pubmed4.xml", "record.ohsumed"])
def test_real_exports(cli, name):
    outcome = cli("prepare", corpus(f"formats/{name}"))
    assert outcome.status == 0
    assert len(records(outcome)) > 5
