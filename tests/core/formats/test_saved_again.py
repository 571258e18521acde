"""Files that an editor or a shell has saved again in another encoding."""

import pytest

from bracketlab.core.model import InputError
from support.exports import pdf, pdf_line

MAIL = (
    "From: a\nSubject: Invented Person\nMIME-Version: 1.0\n"
    "Content-Type: text/plain; charset=iso-8859-1\nContent-Transfer-Encoding: {}\n\n{}"
)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "body", [("8bit", "Gave 50 µg."), ("quoted-printable", "Gave 50 =B5g.")], ids=lambda b: b[0]
)
def test_an_e_mail_still_gives_its_body_alone(reading, encoding, body):
    texts, omissions = reading(MAIL.format(*body).encode(encoding), "letter.eml")
    assert texts == ["Gave 50 µg."] and "5 fields of an e-mail's header" in omissions


def test_a_pdf_in_utf_16_is_refused_and_not_read_as_prose(reading):
    with pytest.raises(InputError, match="PDF that was saved again as text"):
        reading(pdf(pdf_line("No rash.")).decode("latin-1").encode("utf-16"), "note.pdf")
