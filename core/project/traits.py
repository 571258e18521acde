"""What a sentence's text alone tells: whether it is a header, and what it repeats.

Both are stored with the sentence, so a change to either is a change of format version.
"""

import hashlib
import re

_LIST_MARKER = re.compile(r"\s*(?:[(#]?\d{1,2}[.)]|\(?[a-zA-Z]\))\s+")
_HEADER_NUMBER = re.compile(r"\W*(?:\d\d?|[A-Za-z]|[IVX]{2,4})[.)]")
_NOT_OF_A_WORD = re.compile(r"[\W_]+")


def repeat_key(text: str) -> str:
    """The same for sentences that differ only in case, spacing, punctuation or a list's number.

    >>> repeat_key("2. Atrial fibrillation.") == repeat_key("atrial  fibrillation")
    True
    """
    marker = _LIST_MARKER.match(text)
    return _letters(text[marker.end() :] if marker else text) or "".join(text.split())


def repeat_hash(text: str) -> int:
    """The key as one of SQLite's integers, which keeps its index small."""
    return int.from_bytes(hashlib.sha256(repeat_key(text).encode()).digest()[:8], signed=True)


def is_header(text: str, section: str) -> bool:
    """A header says nothing but the name of the section that it opens, after any number.

    >>> is_header("IV. **Plan:**", "Plan"), is_header("Plan: rest", "Plan"), is_header(":", "")
    (True, False, False)
    """
    if not section:
        return False
    number = _HEADER_NUMBER.match(text)
    return repeat_key(section) in (repeat_key(text), number and repeat_key(text[number.end() :]))


def _letters(text: str) -> str:
    return _NOT_OF_A_WORD.sub("", text).casefold()
