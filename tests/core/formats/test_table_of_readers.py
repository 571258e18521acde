"""The table of readers, and the account that each reading gives."""

import pytest

from bracketlab.core.formats import LeftOutWarning, ReadingReport, read_sources
from bracketlab.core.formats.readers import detection
from bracketlab.core.formats.readers.reader import Reader
from bracketlab.core.formats.sources import preview, read_treebank
from bracketlab.core.model import BracketlabError, Document, InputError


def read_ward_book(file):
    for number, line in enumerate(file.lines(), start=1):
        if line.startswith("> "):
            yield Document("", line[2:].strip())
        else:
            file.account.left_out("line", "with no note", f"line {number}")


WARD_BOOK = Reader("ward", "a ward book", lambda file: file.head[:4] == "WARD", read_ward_book)


def test_a_new_format_is_one_function_and_one_row(saved, monkeypatch):
    monkeypatch.setattr(detection, "READERS", (WARD_BOOK, *detection.READERS))
    path, report = saved("WARD\n> No rash.\n> Slept well.\n"), ReadingReport()
    found = [document.text for document in read_sources([path], report=report)]
    assert found == ["No rash.", "Slept well."]
    assert str(report).splitlines() == [
        "Read 1 file as a ward book.",
        f"{path}: left out 1 line with no note (line 1).",
    ]
    assert preview([path]).document == Document("file.txt #1", "No rash.")
    with pytest.warns(LeftOutWarning, match="1 line with no note"):
        list(read_sources([path]))
    with pytest.raises(InputError, match="is a ward book, and holds no trees"):
        read_treebank(path)


def test_no_two_formats_share_a_name():
    formats = {(reader.name, reader.title) for reader in detection.READERS if reader.name}
    assert len(formats) == len(detection.format_titles())


def test_a_named_format_overrides_the_guess(texts):
    assert texts("(NP (NN rash))") == {"file.txt": "rash"}
    assert texts("(NP (NN rash))", format="text") == {"file.txt": "(NP (NN rash))"}
    with pytest.raises(BracketlabError, match=r'no format "wav"; choose one of .*csv'):
        texts("No rash.", format="wav")


def test_a_readme_and_brat_annotations_do_not_stop_a_folder(tmp_path):
    (tmp_path / "README").write_text("Trees from the ward study.\n")
    (tmp_path / "a.ann").write_text("T1\tSymptom 0 6\tNausea\n")
    (tmp_path / "a.mrg").write_text("(S (NP (NN Nausea)) (VP (VBD passed)))\n")
    report = ReadingReport()
    assert [tree.words for tree in read_treebank(tmp_path, report=report)] == [("Nausea", "passed")]
    assert report.omissions == [
        f"{tmp_path}: left out 1 file about the data, not of it (README).",
        f"{tmp_path}: left out 1 file of brat's annotations or settings (a.ann).",
    ]
    assert [found.name for found in read_sources([tmp_path], report=report)] == ["a.mrg"]


def test_the_report_stays_short_for_many_files(tmp_path):
    for number in range(10, 40):
        (tmp_path / f"{number}.csv").write_text("id,text\n1,No rash.\n2,\n")
    report = ReadingReport()
    assert len(list(read_sources([tmp_path], report=report))) == 30
    (line,) = report.omissions
    assert line.startswith("In 30 files: left out 30 ")
    assert "10.csv" in line
    assert "39.csv" not in line


def test_the_preview_is_the_first_document_that_can_be_read(tmp_path):
    (tmp_path / "a.txt").write_text("")
    (tmp_path / "b.csv").write_text("id,text\n7,No rash.\n8,No pain.\n")
    shown = preview([tmp_path])
    assert (shown.document, shown.files) == (Document("7", "No rash."), 2)
    with pytest.raises(InputError, match="is empty"):
        preview([tmp_path / "a.txt"])
