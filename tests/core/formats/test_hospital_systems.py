"""HL7 v2, FHIR and CDA."""

import json
import zlib

import pytest

from bracketlab.core.formats import ReadingReport
from bracketlab.core.model import InputError
from bracketlab.core.tasks.inputs import read_documents
from support.exports import (
    SCAN,
    attachment,
    clinical_document,
    document_reference,
    in_base64,
    message,
    pdf,
    pdf_line,
)

DEFLATED = in_base64(zlib.compress(b"No rash."))


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (r"A \T\ E, 10\S\9, a\F\b, \R\5, L\E\R.", "A & E, 10^9, a|b, ~5, L\\R."),
        (r"\H\Plan:\N\\.br\\.in+4\Rest.\.sp 2\Ice.", "Plan:\nRest.\n\nIce."),
        (r"No rash.\X0D0A\38 \XC2B0\C, 38 \XB0\C.", "No rash.\n38 °C, 38 °C."),
        (r"No rash.\X0D\\X0A\Well.", "No rash.\nWell."),
        ("No rash.~A ~5 mm cyst. ~2. Rest.", "No rash.\nA ~5 mm cyst. \n2. Rest."),
        ("WBC 5 x 10^9/L & rising.", "WBC 5 x 10^9/L & rising."),
        (in_base64(r"{\rtf1\ansi No rash.\par Well.}"), "No rash.\nWell."),
        ("No rash.\nSlept well.", "No rash.\nSlept well."),
        (r"{\E\rtf1 No rash.\E\par Well.}", "No rash.\nWell."),
        (r"{\rtf1 No rash.\par Well.}", "No rash.\nWell."),
    ],
)
def test_escapes(reading, value, expected):
    assert reading(message(f"OBX|1|FT|NOTE||{value}||||||F"))[0] == [expected]


@pytest.mark.parametrize("end", ["\r", "\n", "\r\n"])
@pytest.mark.parametrize("frame", ["{}", "\x0b{}\x1c\r"])
def test_a_batch_gives_a_note_a_message(texts, end, frame):
    notes = [frame.format(message(f"OBX|1|TX|||{text}")) for text in ("No rash.", "No pain.")]
    content = "FHS|^~\\&|A\rBHS|^~\\&|A\r" + "".join(notes) + message() + "BTS|3\rFTS|1\r"
    with pytest.warns(UserWarning) as warned:
        found = texts(content.replace("\r", end), "a.dat")
    assert found == {"a.dat #1": "No rash.", "a.dat #2": "No pain."}
    assert any("1 message with no report text" in str(entry.message) for entry in warned)


def test_a_message_names_its_own_delimiters_and_character_set(reading):
    content = "MSH#$*!@" + "#" * 16 + "8859/7\rOBX#1#TX###50 μg!F!day.*Well.\r"
    assert reading(content.encode("iso8859-7"))[0] == ["50 μg#day.\nWell."]


def test_only_the_report_is_read_and_the_rest_is_counted(reading):
    found, omissions = reading(
        message(
            "NTE|1||Goes by Inventy.",
            "OBR|1",
            "OBX|1|ST|1^Patient Name||Person Q Invented",
            "OBX|2|NM|K||4.1",
            "OBX|3|TX|NOTE||Wrong patient.||||||W",
            "OBX|4|TX|NOTE||No ra",
            "ADD|sh.",
            "OBX|5|RP|X||somewhere^^image",
            "OBX|6|TX|IMP||Well|but no better",
            "NTE|1||Phoned to the ward.",
        )
    )
    assert found == ["No rash.\n\nWell\n\nPhoned to the ward."]
    for phrase in ("1 result with a number", "1 result marked as deleted", "1 link", "3 words"):
        assert phrase in omissions


def test_an_attachment_may_fill_several_segments(reading):
    data = in_base64(pdf(pdf_line("No rash.")))
    pieces = [f"OBX|1|ED|PDF||^application^pdf^Base64^{part}" for part in (data[:301], data[301:])]
    assert reading(message(*pieces))[0] == ["No rash."]


def test_a_message_with_no_text_says_what_it_has(reading):
    scan = f"OBX|1|ED|PDF||^application^pdf^Base64^{in_base64(pdf(SCAN))}"
    with pytest.raises(InputError, match=r"holds no text .*line 3 is a PDF with no text layer"):
        reading(message(scan))


@pytest.mark.parametrize(
    "content",
    [
        attachment("38 °C."),
        attachment("38 °C.".encode("cp437"), "text/plain; charset=cp437"),
        attachment("<p>38 &deg;C.</p>", "text/html"),
        attachment(r"{\rtf1 38 \'b0C.}", "text/plain"),
        attachment(clinical_document("<section><text>38 °C.</text></section>"), "text/xml"),
    ],
)
def test_attachments_of_any_format(reading, content):
    assert reading(json.dumps(document_reference(content)))[0] == ["38 °C."]


@pytest.mark.parametrize("wrap", ["bundle", "lines", "array", "wrapped"])
def test_resources_in_any_container(reading, wrap):
    resources = [
        {"resourceType": "Patient", "name": [{"text": "Invented Person of the Ward"}]},
        document_reference(attachment(pdf(pdf_line("Same.")), "application/pdf"), attachment("A.")),
        document_reference({"url": "elsewhere/Binary/9"}),
        document_reference(attachment("Wrong."), status="entered-in-error"),
        {
            "resourceType": "DiagnosticReport",
            "presentedForm": [attachment("B.")],
            "conclusion": "C.",
        },
    ]
    bundle = {"resourceType": "Bundle", "entry": [{"resource": found} for found in resources]}
    whole = {"bundle": bundle, "array": resources, "wrapped": {"result": bundle}}.get(wrap)
    content = json.dumps(whole, indent=1) if whole else "\n".join(map(json.dumps, resources))
    found, omissions = reading(content)
    assert found == ["A.", "B.\n\nC."]
    for phrase in ("(Patient)", "second format", "never followed", "entered in error"):
        assert phrase in omissions


def test_a_link_to_a_file_is_not_followed(reading, saved):
    link = {"url": saved("No rash.", "other.txt").as_uri()}
    with pytest.raises(InputError, match="links are never followed"):
        reading(json.dumps(document_reference(link)))


def test_a_binary_in_the_same_bundle_is_read_once(texts):
    binary = {"resourceType": "Binary", "id": "b", **attachment("No rash.")}
    entries = [{"resource": found} for found in (binary, document_reference({"url": "Binary/b"}))]
    assert texts(json.dumps({"resourceType": "Bundle", "entry": entries})) == {"d1": "No rash."}


def test_the_patient_is_in_neither_name_nor_narrative(saved):
    div = "<div><h3>For Invented Person</h3><p>DOB: 1950</p>Well.</div>"
    report = {"resourceType": "DiagnosticReport", "id": "000111-2", "text": {"div": div}}
    report["subject"] = {"reference": "Patient/000111", "display": "Invented Person"}
    (note,) = read_documents([saved(json.dumps(report))], report=ReadingReport())
    assert (note.name, note.text) == ("file.txt", "Well.")


def test_a_line_is_not_lost_for_holding_the_letters_of_a_name(reading):
    div = "<div><p>Ann's scan</p><p>Surgery is planned.</p></div>"
    report = {"resourceType": "DiagnosticReport", "text": {"div": div}}
    found, omissions = reading(json.dumps(report | {"subject": {"display": "ANN"}}))
    assert found == ["Surgery is planned."] and "1 line naming the patient" in omissions


def test_fhir_as_xml(texts):
    content = f"""<Bundle xmlns="http://hl7.org/fhir"><entry><resource><DocumentReference>
      <id value="d1"/><content><attachment>
      <data value="{in_base64("No rash.")}"/></attachment></content>
      </DocumentReference></resource></entry><entry><resource><Composition><id value="c1"/><section>
      <title value="Plan"/><text><div xmlns="http://www.w3.org/1999/xhtml"><p>Rest.</p></div></text>
      </section></Composition></resource></entry></Bundle>"""
    assert texts(content) == {"d1": "No rash.", "c1": "Plan:\nRest."}


def test_cda_sentences_have_the_titles_of_their_sections(saved):
    body = """<structuredBody><component><section><title>Ward findings</title>
      <text>She has <content revised="delete">no </content>a
        rash.<list><item>WBC 5 x 10<sup>9</sup></item><item>afebrile</item></list></text>
      <entry><act><text>coded</text></act></entry>
      <component><section><title>Allergies, Alerts</title><text>Eggs.</text></section></component>
      </section></component></structuredBody>"""
    (note,) = read_documents([saved(clinical_document(body))], report=ReadingReport())
    assert note.text == (
        "Ward findings:\nShe has a rash.\n\nWBC 5 x 10^9\n\nafebrile\n\nAllergies, Alerts:\nEggs."
    )
    sections = {sentence.text: sentence.section for sentence in note.sentences}
    assert (sections["afebrile"], sections["Eggs."]) == ("Ward findings", "Allergies, Alerts")


@pytest.mark.parametrize(
    "text",
    [
        "<text>No rash.</text>",
        f'<text representation="B64">\n{in_base64("No rash.")}\n</text>',
        f'<text representation="B64" compression="DF">{DEFLATED}</text>',
    ],
)
def test_a_cda_body_that_is_a_file(reading, text):
    assert reading(clinical_document(f"<nonXMLBody>{text}</nonXMLBody>"))[0] == ["No rash."]


def test_attachments_nest_only_so_deep(reading):
    content = "No rash."
    for _ in range(6):
        content = json.dumps(document_reference(attachment(content)))
    with pytest.raises(InputError, match="holds no text that can be read"):
        reading(content)
