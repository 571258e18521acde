"""Zip archives, and files that must not pass for prose."""

import gzip

import pytest

from bracketlab.core.formats import ReadingReport, read_sources
from bracketlab.core.formats.folders import file_of
from bracketlab.core.formats.readers import archives
from bracketlab.core.formats.sources import read_treebank
from bracketlab.core.model import InputError
from support.exports import EXPORTS, in_base64
from support.files import SAMPLES, archive


def test_an_archive_is_read_as_its_folder(saved):
    members = {
        "ward/b.docx": SAMPLES["note.docx"],
        "a.txt.gz": gzip.compress(b"Well."),
        "inner.zip": archive({"c.txt": "No pain."}),
        "../up.txt": "Home.",
        "bad.txt": "",
        "README.md": "About.",
        "__MACOSX/._a": b"\0",
    }
    path, errors, report = saved(archive(members), "a.zip"), [], ReadingReport()
    found = read_sources([path], on_error=errors.append, report=report)
    assert [(note.name, note.text) for note in found] == [
        ("a.txt.gz", "Well."),
        ("inner.zip/c.txt", "No pain."),
        ("up.txt", "Home."),
        ("ward/b.docx", "No rash."),
    ]
    assert [(error.source, file_of(error.source)) for error in errors] == [
        (f"{path}/bad.txt", path)
    ]
    assert "README.md" in str(report)


def test_trees_in_an_archive(saved):
    path = saved(archive({"a.mrg": "(NP (NN a))", "b.mrg": "(NP (NN b))"}))
    assert [tree.words for tree in read_treebank(path)] == [("a",), ("b",)]


def test_archives_nest_only_so_deep(reading):
    content = b"No rash."
    for _ in range(4):
        content = archive({"a": content})
    assert reading(content)[0] == ["No rash."]
    with pytest.raises(InputError, match="nested in over 4 other files"):
        reading(archive({"a": content}))


@pytest.mark.parametrize("limit", ["MAX_FILE_BYTES", "MAX_BYTES_IN_MEMORY", "MAX_ARCHIVE_FILES"])
def test_an_archive_past_a_limit_is_refused(reading, monkeypatch, limit):
    monkeypatch.setattr(archives, limit, 1)
    with pytest.raises(InputError, match="unpacks to over"):
        reading(archive({"a": "No rash.", "b": "No pain."}))


@pytest.mark.parametrize("name", EXPORTS)
def test_the_format_is_found_without_the_name(reading, name):
    assert reading(EXPORTS[name], "export")[0] == reading(EXPORTS[name], name)[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (archive({"mimetype": "x", "content.xml": "<a/>"}), "OpenDocument"),
        (archive({"[Content_Types].xml": "", "ppt/a.xml": ""}), "PowerPoint"),
        (archive({"xl/workbook.bin": "x"}), "xlsb"),
        (bytes(128) + b"DICM\x02\0", "DICOM"),
        (b"PAR1\x15\x04", "Parquet"),
        (
            '<?xml version="1.0"?><?mso-application progid="Word"?><a/>',
            "Office document saved as XML",
        ),
        ("<ORU_R01><MSH/></ORU_R01>", "HL7 v2 in its XML"),
        ("ISA*00*          *00*~GS*HC", "X12"),
        ("-- dump\nINSERT INTO notes VALUES (1, 'No rash.');", "SQL"),
        ("WEBVTT\n\n00:00.000 --> 00:02.000\nHello.", "transcript"),
        ("[{'text': 'No rash.'}]", "Python"),
        ('c="rash" 1:1 1:1||t="problem"\n', "i2b2's annotations"),
        ("1|2020|No rash.\n2|2020|No pain.\n3|2020|Well.\n", "--format csv"),
        (in_base64(bytes(range(256))), "Base64"),
        ("0.12 0.55 0.31\n" * 20, "not prose"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_what_is_not_prose_is_refused_by_name(reading, content, message):
    with pytest.raises(InputError, match=message):
        reading(content)


@pytest.mark.parametrize(
    "note",
    [
        "From: Dr A\nTo: Dr B\nSubject: review\n\nNo rash.",
        "-" * 70 + "\n" * 2 + "=" * 70 + "\nNo rash.\n" + ("-" * 70 + "\n") * 40,
        "Na 140, K 4.1, Cl 101, CO2 24, BUN 12, Cr 0.9, Glu 101\n" * 4,
        "1\tAspirin\n2\tSenna\n3\tZinc\n",
        "| Drug | Dose |\n| Senna | 15 mg |\n| Zinc | 5 mg |\n",
        "<NAME> was seen on <DATE>.\nK <3, Na >150.",
        "<NAME> <DATE> came in with <AGE> years",
        "PID suspected; MSH level normal.",
        '["Fine" she said] and left.',
        "Note: content-type of diet unchanged.\n",
    ],
)
def test_a_note_stays_a_note(reading, note):
    assert reading(note) == ([note], "")
