"""Keeping users' text as text, and getting it back unchanged."""

import re

_NOT_IN_XML = r"\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff"
_UNWRITABLE = re.compile(f"[{_NOT_IN_XML}]")
_NEEDS_CODE = re.compile(f"[{_NOT_IN_XML}]|_(?=x[0-9A-Fa-f]{{4}})")
_CODE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;"})
_FORMULA = re.compile(r"'*(?:\s*[=+\-@＝＋－＠]|[\t\r])")


def shown_in_markup(text: str) -> str:
    """For SVG and HTML, which are only looked at: control characters become spaces."""
    return _UNWRITABLE.sub(" ", text).translate(_ENTITIES)


def kept_in_markup(text: str) -> str:
    """For XML that is read back with `without_codes`."""
    return with_codes(text).translate(_ENTITIES)


def with_codes(text: str) -> str:
    r"""Write characters that XML forbids as Office does.

    >>> with_codes("page\fbreak")
    'page_x000C_break'
    """
    return _NEEDS_CODE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def without_codes(text: str) -> str:
    if "_x" not in text:
        return text
    return whole_characters(_CODE.sub(lambda found: chr(int(found[1], 16)), text))


def whole_characters(text: str) -> str:
    """Escapes can spell half of a surrogate pair, which no file or database can hold."""
    return (
        text
        if text.isascii()
        else text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    )


def readable_name(name: str) -> str:
    r"""A file's name as text. Bytes that the locale could not decode are most likely UTF-8.

    >>> readable_name("caf\udcc3\udca9.txt")
    'café.txt'
    """
    try:
        return name.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
    except UnicodeEncodeError:
        return whole_characters(name)


def guarded(cell: str) -> str:
    """An apostrophe before whatever a spreadsheet would run as a formula."""
    return f"'{cell}" if _FORMULA.match(cell) else cell


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell
