"""Word, RTF, HTML, PDF and e-mail: what is read is what a person sees."""

import subprocess
import sys
import tracemalloc

import pytest

from bracketlab.core.model import InputError
from support.exports import SCAN, pdf, pdf_line, word_package, word_part

FONTS = (
    r"{\fonttbl{\f0 Arial;}{\f1\fcharset2 Symbol;}{\f2\fcharset2 Wingdings;}{\f3\fcharset134 S;}}"
)


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def field(data="", instruction="", result=""):
    def mark(kind, inner=""):
        return f'<w:r><w:fldChar w:fldCharType="{kind}">{inner}</w:fldChar></w:r>'

    begin = mark("begin", f"<w:ffData>{data}</w:ffData>")
    code = f"<w:r><w:instrText>{instruction}</w:instrText></w:r>"
    return begin + code + mark("separate") + result + mark("end")


ENTRIES = '<w:listEntry w:val="has"/><w:listEntry w:val="denies"/>'


@pytest.mark.parametrize(
    ("paragraph", "expected"),
    [
        (field(f"<w:ddList>{ENTRIES}</w:ddList>"), "has"),
        (field(f'<w:ddList><w:default w:val="1"/>{ENTRIES}</w:ddList>'), "denies"),
        (field(f"<w:ddList>{ENTRIES}</w:ddList>", result=run("has")), "has"),
        (field('<w:checkBox><w:default w:val="0"/><w:checked/></w:checkBox>'), "☒"),
        (field('<w:checkBox><w:default w:val="1"/><w:checked w:val="0"/></w:checkBox>'), "☐"),
        (field('<w:textInput><w:default w:val="x"/></w:textInput>', result=run("70")), "70"),
        (field(instruction=r'SYMBOL 109 \f "Symbol"') + run("g"), "μg"),
        (run("m", '<w:rStyle w:val="Greek"/>') + run("g"), "μg"),
        (run("a") + run(" no", '<w:rStyle w:val="Hint"/>'), "a"),
        (run("no", '<w:rStyle w:val="Hint"/><w:vanish w:val="0"/>'), "no"),
        (run("no ", "<w:strike/>") + run("pain"), "pain"),
        (run("no", "<w:rPrChange><w:rPr><w:vanish/></w:rPr></w:rPrChange>"), "no"),
        (
            run("10") + "".join(run(it, '<w:vertAlign w:val="superscript"/>') for it in "-12"),
            "10^-12",
        ),
        (run("4") + run("th", '<w:vertAlign w:val="superscript"/>'), "4th"),
        (
            "<m:sSup><m:e><m:r><m:t>10</m:t></m:r></m:e><m:sup><m:r><m:t>9</m:t></m:r></m:sup></m:sSup>",
            "10^9",
        ),
        ("<m:f><m:num><m:t>1</m:t></m:num><m:den><m:t>2</m:t></m:den></m:f>", "1/2"),
        (run("mg", '<w:rFonts w:ascii="Segoe UI Symbol"/>'), "mg"),
    ],
)
def test_word(reading, paragraph, expected):
    styles = """<w:style w:styleId="Base"><w:rPr><w:rFonts w:ascii="Symbol"/></w:rPr></w:style>
      <w:style w:styleId="Greek"><w:basedOn w:val="Base"/></w:style>
      <w:style w:styleId="Hint"><w:rPr><w:vanish/></w:rPr></w:style>"""
    content = word_package(f"<w:p>{paragraph}</w:p>", styles=word_part("styles", styles))
    assert reading(content)[0] == [expected]


def test_word_accounts_for_what_is_not_in_the_body(reading):
    cell = f"<w:tc><w:p>{run('Old row')}</w:p></w:tc>"
    body = f"""<w:p>{run("No rash.")}<w:r><w:sym w:font="Wingdings" w:char="F021"/></w:r></w:p>
      <w:tbl><w:tr><w:trPr><w:del/></w:trPr>{cell}</w:tr></w:tbl><w:altChunk r:id="outside"/>"""
    header = word_part("hdr", f"<w:p>{run('Invented Person 000111')}</w:p>")
    notes = word_part("footnotes", f"<w:p>{run('Per nurse.')}</w:p>")
    found, omissions = reading(word_package(body, header=header, footnotes=notes))
    assert found == ["No rash.\ufffd"]
    for phrase in ("1 symbol", "2 words struck", "1 link", "3 words in page h", "2 words in footn"):
        assert phrase in omissions


def test_a_word_body_is_never_held_as_a_tree(saved, reading):
    formatting = '<w:rFonts w:ascii="Arial"/><w:b/><w:sz w:val="20"/><w:lang w:val="en-GB"/>'
    runs = run("No rash. ", formatting) * 12_000
    body = f"<w:tbl><w:tr><w:tc><w:p>{runs}</w:p></w:tc></w:tr></w:tbl>"
    path = saved(word_package(body))
    tracemalloc.start()
    found, _ = reading(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found == ["No rash. " * 12_000]
    assert peak < len(body)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"50 {\f1 m}g, 50 {\f1\'6d}g, 50 {\f1\u-3987\'6d}g", "50 μg, 50 μg, 50 μg"),
        (r"{\f2\'fe} smoker {\f1\'b3}\plain 10", "☑ smoker ≥10"),
        (r"\uc2\u8804\'3f\'3f5 \uc0\u956 g \uc1\u-10179?\u-8704?", "≤5 μg 😀"),
        (r"{\f3\'b7\'a2\'c8\'c8} caf\'e9", "发热 café"),
        (r"10\super 9\nosupersub /L, 10{\up6 3}", "10^9/L, 10^3"),
        (r"has {\v no }{\strike old }{\deleted x\par }pain", "has pain"),
        ("ra\r\nsh\\\nwell\\line \\{a\\}\\~b\\-c", "rash\nwell\n{a} bc"),
        (r"{\header Invented\par}{\info{\title X}}{\*\unknown y}{\pict\bin2 }}ff}ok", "ok"),
        (r"\trowd K\cell 4.1\cell\row Na\cell 140\cell\row", "K\t4.1\nNa\t140"),
        (r'{\field{\*\fldinst HYPERLINK "x"}{\fldrslt leaflet}}', "leaflet"),
        (r'{\field{\*\fldinst SYMBOL 109 \\f "Symbol"}{\fldrslt}}g', "μg"),
        (
            r"{\field{\*\fldinst FORMDROPDOWN {\*\formfield{\fftype2\ffres1\ffdefres0"
            r"{\*\ffname a}{\*\ffl has}{\*\ffl denies}}}}{\fldrslt}} pain",
            "denies pain",
        ),
        (
            r"denies {\shp{\*\shpinst{\sp{\sn a}}{\shptxt Box.\par}}{\shprslt Box.}}pain.\par",
            "denies pain.\n\nBox.",
        ),
    ],
)
def test_rtf(reading, source, expected):
    assert reading(r"{\rtf1\ansi\ansicpg1252\deff0" + FONTS + source + "}")[0] == [expected]


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-8-sig", "utf-16"])
def test_rtf_with_characters_that_were_not_escaped(reading, encoding):
    assert reading(r"{\rtf1\ansi 38 °C.}".encode(encoding))[0] == ["38 °C."]


def test_rtf_in_a_code_page_is_never_guessed_in_silence(reading):
    assert reading(r"{\rtf1\ansicpg1253 50 μg}".encode("cp1253"))[0] == ["50 μg"]
    unnamed = r"{\rtf1\ansi Сыпи нет.}".encode("cp1251")
    with pytest.raises(InputError, match="--encoding"):
        reading(unnamed)
    assert reading(unnamed, encoding="cp1251")[0] == ["Сыпи нет."]


def test_rtf_amid_plain_text(reading):
    assert reading(r"Addendum: {\rtf1 No rash.}{\rtf1 Well.}")[0] == [
        "Addendum:\n\nNo rash.\n\nWell."
    ]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (
            "<html><head><title>Invented</title><style>p {}</style><p>No\n rash.<p>Well.",
            "No rash.\n\nWell.",
        ),
        ("No rash.<br>Well.<br><br>Home.", "No rash.\nWell.\n\nHome."),
        ("<ul><li>rest<li>ice</ul>", "rest\n\nice"),
        ("<p>at day 5,<sup>3</sup> a pH of 7.<sup>12</sup></p>", "at day 5,^3 a pH of 7.^12"),
        ("<table><tr><td><p>K</p><td><p>4.1</p><tr><td>Na<td>140</table>", "K\t4.1\n\nNa\t140"),
        ("<p>has <s>no </s><span style='display: none'>x </span><i hidden>y </i>pain", "has pain"),
        ("<html><style>.a, b.c {display:none}</style><p class=c>x<p>pain", "pain"),
        ("<p>50 <font face=Symbol>m</font>g, 10<sup>9</sup>/L</p>", "50 μg, 10^9/L"),
        (
            "<p>She<select><option>has<option selected>denies</select>"
            "pain <input type=checkbox checked>",
            "She denies pain ☒",
        ),
        (
            "<p><NAME> had BP <a week ago, HR >90, K <3.</p>",
            "<NAME> had BP <a week ago, HR >90, K <3.",
        ),
        ("<html><p><NAME> has <x-a>a</x-a> \uf0a3 rash", "<NAME> has a \ufffd rash"),
        ("Wrist <?fracture<br>K >5", "Wrist <?fracture\nK >5"),
        ("Plan:\n<b>rest</b>\nice", "Plan:\nrest\nice"),
        (
            "<p>a<o:p></o:p><!-- x --><script>if (a<b) c()</script></p><pre>b\n c</pre>",
            "a\n\nb\n c",
        ),
    ],
)
def test_html(reading, source, expected):
    assert reading(source)[0] == [expected]


def test_html_names_its_encoding(reading):
    page = '<html><meta charset="iso-8859-7"><p>50 μg'
    assert reading(page.encode("iso8859-7"))[0] == ["50 μg"]


def test_an_e_mail_gives_its_body_alone(reading):
    content = (
        "From: a\nSubject: Invented Person\nMIME-Version: 1.0\n"
        "Content-Type: text/html; charset=utf-8\n"
        "Content-Transfer-Encoding: quoted-printable\n\n<p>38 =C2=B0C and no ra=\nsh.</p>\n"
    )
    assert reading(content)[0] == ["38 °C and no rash."]


@pytest.mark.parametrize(
    ("stream", "expected"),
    [
        ("(50 ) Tj /F2 12 Tf (m) Tj /F1 12 Tf (g given) Tj", "50 μg given"),
        ("(5 x 10) Tj /F1 8 Tf 4 Ts (9) Tj /F1 12 Tf 0 Ts (/L) Tj", "5 x 10^9/L"),
        ("(CO) Tj /F1 8 Tf -3 Ts (2) Tj /F1 12 Tf 0 Ts ( 24) Tj", "CO2 24"),
        ("(no pneumo-) Tj 0 -14 Td (thorax.) Tj 0 -14 Td (Well.) Tj", "no pneumo-\nthorax.\nWell."),
        ("(a) Tj 0 -14 Td (b) Tj 0 -30 Td (c) Tj", "a\nb\n\nc"),
        ("0 1 -1 0 90 90 Tm (Na 140 up) Tj 0 -14 Td (K 4.1) Tj", "Na 140 up\nK 4.1"),
    ],
)
def test_pdf(reading, stream, expected):
    assert reading(pdf(f"BT /F1 12 Tf 72 700 Td {stream} ET"))[0] == [expected]


def test_running_headers_and_scanned_pages_of_a_pdf_are_named(reading):
    def page(number, text):
        return (
            pdf_line("Invented Person", 760) + pdf_line(text) + pdf_line(f"Page {number} of 3", 40)
        )

    found, omissions = reading(pdf(page(1, "There is no"), page(2, "rash."), SCAN))
    assert found == ["There is no\nrash."]
    assert "12 words in page headers" in omissions
    assert "1 page with no text layer, blank or scanned (page 3)" in omissions


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (pdf(SCAN), "no text layer, such as a scan"),
        (pdf(SCAN + pdf_line("Faxed 12:01", 770)), "no text layer, such as a scan"),
        (pdf(pdf_line("No rash."))[:200], "PDF that is damaged"),
        (r"{\rtf1 There is no", "cut short"),
        (r"{\rtf1 " + "{" * 300, "nested over 200"),
        ("<html><p>There is no<!-- rash", "cut short"),
        ("<html>" + "<div>" * 300, "nested over 200"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_refusals(reading, content, message):
    with pytest.raises(InputError, match=message):
        reading(content)


def test_heavy_libraries_wait_for_their_format(saved):
    script = (
        "import sys, bracketlab.core.formats as formats; list(formats.read_sources(sys.argv[1:]));"
        "print({'pypdfium2', 'openpyxl'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, saved("No rash.")]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "set()\n"
