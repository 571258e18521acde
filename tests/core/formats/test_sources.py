import json
import tracemalloc

import pytest

from bracketlab.core.formats import read_sources, sources
from bracketlab.core.model import InputError
from support.data import corpus
from support.files import MEDLINE, OHSUMED, PUBMED, SAMPLES, word_document
from support.omissions import leaving_out


@pytest.mark.parametrize("name", SAMPLES)
def test_the_format_is_found_without_the_name(texts, name):
    content = SAMPLES[name]
    with leaving_out("1 row above the table", when=name == "notes.csv"):
        assert list(texts(content, "export").values()) == list(texts(content, name).values())


@pytest.mark.parametrize(
    "note",
    [
        "(1) rest\n(2) oral fluids\n",
        "(Dictated, not read) She is well (mostly (not always)).",
        "(Seen today and she is well\nand will go home.",
        "# CHF\n(stable)\n",
        "<5 mg daily",
        "<NAME> was seen today.",
        "{name} was seen today.",
        "[**2101-1-1**] Seen today.",
        "PATIENT_NAME MRN_ID",
        "N/V D/C S/P",
        "No rash, no fever.\nNo cough, no pain.\n",
        "Note\nNo rash, no fever.\nNo cough, no pain.\n",
        "Progress note, day two\nAfebrile, eating well\n",
        "Test\tResult\nSodium\t140\nPotassium\t4.1\n",
        'She said "no, thank you" and\n"left, quickly.\n',
    ],
)
def test_a_note_that_looks_like_another_format_stays_a_note(saved, note):
    (document,) = read_sources([saved(note)])
    assert (document.text, document.sentences) == (note, ())


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("content", "abstract", "second"),
    [
        (PUBMED, "AIM: We measured urate.\n\nIt rose (P < 0.05).", "12"),
        ("\n  " + PUBMED, "AIM: We measured urate.\n\nIt rose (P < 0.05).", "12"),
        (MEDLINE, "We measured urate.", "12"),
        (OHSUMED, "We measured urate.", "2"),
    ],
    ids=["pubmed", "indented", "medline", "ohsumed"],
)
def test_a_citation_is_its_title_and_abstract(texts, content, abstract, second, line_end):
    assert texts(content.replace("\n", line_end).encode("utf-16")) == {
        "11": f"Gout in vitro.\n\n{abstract}",
        second: "A title alone.",
    }


def test_word_text_is_what_word_shows(texts):
    def run(text):
        return f"<w:r><w:t>{text}</w:t></w:r>"

    body = f"""
        <w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr>{run("No ")}<w:ins>{run("rash")}</w:ins>
          <w:del><w:r><w:br/><w:delText>fever</w:delText></w:r></w:del>{run(".")}</w:p>
        <w:p>{run("5 ")}<w:sym w:font="Symbol" w:char="F06D"/>{run("g")}<w:br/>{run("daily")}
          <w:instrText>PAGE</w:instrText><mc:Fallback>{run("daily")}</mc:Fallback></w:p>
        <w:tbl><w:tr><w:tc><w:p>{run("K")}</w:p></w:tc><w:tc><w:p>{run("4.1")}</w:p></w:tc></w:tr>
        </w:tbl>"""
    with leaving_out("1 word struck out"):
        assert texts(word_document(body), "a.docx") == {"a.docx": "No rash.\n5 μg\ndaily\nK\t4.1"}


@pytest.mark.parametrize("mark", ["<w:numPr/>", '<w:pStyle w:val="ListBullet"/>'])
def test_items_of_a_word_list_cannot_pass_for_wrapped_lines(texts, mark):
    body = "".join(f"<w:p><w:pPr>{mark}</w:pPr><w:t>{item}</w:t></w:p>" for item in ("rest", "ice"))
    assert texts(word_document(body)) == {"file.txt": "\nrest\n\n\nice\n"}


@pytest.mark.parametrize(
    "content",
    [
        '{"id": 7, "text": "No rash."}\n\n\ufeff{"id": 8, "text": null}\n',
        '[\n {"id": 7, "kind": "Clinic", "report": "No rash."}\n]',
        '{\n "id": "7",\n "body": "No rash."\n}',
    ],
)
def test_json_in_any_layout(texts, content):
    with leaving_out("1 record with no text", when="null" in content):
        assert texts(content) == {"7": "No rash."}


def test_half_a_surrogate_pair_does_not_reach_the_project(texts):
    assert texts('{"text": "a \\ud83e b"}') == {"file.txt": "a \ufffd b"}


@pytest.mark.parametrize("line", ["BP_NN 1/2_CD IL_2_NN ._.", "BP/NN 1/2/CD IL_2/NN ./."])
def test_tagged_lines_have_sentences_and_no_trees(saved, line):
    (document,) = read_sources([saved(f"{line}\r\n\r\n{line}")])
    assert [(sentence.words, sentence.tags) for sentence in document.sentences] == 2 * [
        (("BP", "1/2", "IL_2", "."), ("NN", "CD", "NN", "."))
    ]
    assert document.trees == ()


def test_trees_come_with_sentences_that_point_into_the_text(saved):
    (document,) = read_sources([saved(SAMPLES["gold.mrg"])])
    assert [tree.words for tree in document.trees] == [("denies", "pain"), ("a",)]
    assert [document.text[s.start : s.end] for s in document.sentences] == ["denies pain", "a"]


def test_a_folder_is_read_in_order_without_its_litter(tmp_path):
    for name in ["b.txt", "a.txt", "ward/c.txt", ".git/x", ".DS_Store", "~$a.docx", "Thumbs.db"]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("No rash.")
    (tmp_path / "ward" / "up").symlink_to(tmp_path)
    assert [found.name for found in read_sources([tmp_path])] == ["a.txt", "b.txt", "ward/c.txt"]


def test_every_document_has_a_name_of_its_own(texts):
    assert list(texts("id,text\n7,No rash.\n7,No fever.\n,No pain.\n", "a.csv")) == [
        "7",
        "7 (2)",
        "a.csv #3",
    ]


@pytest.mark.parametrize("held", [5, 1_000])
def test_a_bad_file_is_reported_whole_and_the_rest_are_read(tmp_path, monkeypatch, held):
    monkeypatch.setattr(sources, "_HELD_CHARACTERS", held)
    lines = "".join(json.dumps({"id": f"n{at}", "text": "No rash."}) + "\n" for at in range(300))
    (tmp_path / "a.jsonl").write_text(lines + '{"id": "cut')
    (tmp_path / "b.jsonl").write_text(lines)
    errors = []
    found = list(read_sources([tmp_path, tmp_path / "absent"], on_error=errors.append))
    assert [document.name for document in found] == [f"n{at}" for at in range(300)]
    assert [(error.source, error.line) for error in errors] == [
        (str(tmp_path / "a.jsonl"), 301),
        (str(tmp_path / "absent"), None),
    ]


def test_an_empty_folder_is_reported(tmp_path):
    with pytest.raises(InputError, match="no files"):
        list(read_sources([tmp_path]))


def test_a_large_export_is_never_all_in_memory(saved):
    path = saved(
        "id,text\n" + "".join(f"{at},{'No rash. ' * 1000}\n" for at in range(1500)), "a.csv"
    )
    tracemalloc.start()
    count = sum(1 for _ in read_sources([path]))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 1500
    assert peak < 0.7 * path.stat().st_size


def test_a_document_past_the_limit_is_refused(texts, monkeypatch):
    monkeypatch.setattr(sources, "MAX_DOCUMENT_CHARACTERS", 5)
    with pytest.raises(InputError, match=r"over 5 characters \(the limit\)"):
        texts("No rash.")


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("formats/medline.nbib", 4),
        ("formats/pubmed2.xml", 2),
        ("formats/pubmed4.xml", 1),
        ("formats/record.ohsumed", 1),
        ("notes/discharge", 108),
        ("notes/all-notes.csv", 2377),
    ],
)
def test_published_files_are_read(name, count):
    assert sum(1 for _ in read_sources([corpus(name)])) == count
