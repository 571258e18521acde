"""Formats that are not text, known by their first bytes."""

import re

_SIGNATURES = {
    rb"(\xef\xbb\xbf)?\s{0,8}%PDF-": "is a PDF file; save its text as .txt or .docx.",
    rb"(\xff\xfe|\xfe\xff)?\0?%\0P\0D\0F\0-": (
        "is a PDF that was saved again as text, which ruins it; copy the original."
    ),
    rb"\xd0\xcf\x11\xe0": "is an old or password-protected Office file; save it as .docx or .xlsx.",
    rb"(\xef\xbb\xbf)?\s*\{\\rtf": "is an RTF file; save it as .docx or .txt.",
    rb"SQLite format 3\0": "is a project or another database, not text; export from it first.",
    rb"PK(\x03\x04|\x05\x06)": "is a zip archive, not text; unpack it first.",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*": (
        "is a picture, not text; if it is a scan, run OCR on it first."
    ),
    rb".{128}DICM[\x02\x08]\0": "is a DICOM file; export its report as text, HL7 or PDF.",
    rb"7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY|\(\xb5/\xfd|.{257}ustar[\0 ]": (
        "is an archive other than zip or gzip; unpack it first."
    ),
    rb"PAR1\x15|ARROW1\0|Obj\x01": "is a Parquet, Arrow or Avro table; export it as CSV.",
    rb"\$FL[23]@|<stata_dta>|HEADER RECORD\*{7}|\0{12}\xc2\xea\x81\x60|RD[XA][23]\n": (
        "is a data file of SPSS, Stata, SAS or R; export it as CSV."
    ),
    rb"\0\x01\0\0Standard (Jet|ACE)": "is an Access database; export the table as CSV or .xlsx.",
    rb"RIFF.{4}WAVE|ID3[\x02-\x04]|OggS\0|fLaC\0|\0.{3}ftyp": (
        "is a recording, not text; have it transcribed first."
    ),
}
_PATTERNS = [(re.compile(pattern, re.DOTALL), cause) for pattern, cause in _SIGNATURES.items()]
_FIRST_ZIP_NAME = 30


def is_model(start: bytes) -> bool:
    return start.startswith(b"PK") and start.startswith(b"manifest.json", _FIRST_ZIP_NAME)


def why_not_text(start: bytes) -> str | None:
    """What to tell someone who gave a file that begins so, where plain text was wanted."""
    if is_model(start):
        return "is a model, not text; check the order of the arguments."
    return next((cause for pattern, cause in _PATTERNS if pattern.match(start)), None)
