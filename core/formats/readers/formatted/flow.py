"""Turns runs of formatted text into plain text that means the same."""

import io
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from bracketlab.core.formats.account import Account
from bracketlab.core.formats.readers.formatted.symbols import UNKNOWN, as_drawn, symbol_font

HIDDEN = "of hidden text"
STRUCK = "struck out or deleted"
IN_MARGINS = "in page headers and footers"
IN_FOOTNOTES = "in footnotes"
IN_COMMENTS = "in comments"
UNREAD_PICTURE = "picture", "or other object, in which no text is read"
UNFOLLOWED_LINK = "link", "to content kept elsewhere; links are never followed"

_NO_EXPONENT = re.compile(r"(st|nd|rd|th)\b|[^\w+\-−–(]|[+\-−–]+$", re.IGNORECASE)
_LONGEST_GAP = 64


class Look(NamedTuple):
    """The formatting that bears on meaning."""

    font: str = ""
    """The key of a symbol font."""
    is_raised: bool = False
    unread: str = ""
    """Why the text is left out, if it is."""


PLAIN = Look()


class Flow:
    """Readers `add` text, and keep in `gap` the breaks that are due before the next."""

    def __init__(self, account: Account) -> None:
        self.gap = ""
        self.additions = 0
        self._account = account
        self._written = io.StringIO(newline="")
        self._tail = ""
        self._raised = ""
        self._is_in_unread_word = False

    def add(self, text: str, look: Look = PLAIN) -> None:
        if not text:
            return
        if look.unread:
            continued = self._is_in_unread_word and not text[0].isspace()
            self._account.left_out("word", look.unread, count=len(text.split()) - continued)
            self._is_in_unread_word = not text[-1].isspace()
            return
        self._is_in_unread_word = False
        self.additions += 1
        drawn = as_drawn(text, look.font)
        if drawn is not text:
            unknown = drawn.count(UNKNOWN) - text.count(UNKNOWN)
            self._account.left_out("symbol", f"with no known meaning, now {UNKNOWN}", count=unknown)
        if self._raised and (self.gap or not look.is_raised):
            self._lower(following=self.gap or drawn)
        if self.gap:
            self._write(self.gap)
            self.gap = ""
        if look.is_raised:
            self._raised += drawn
        else:
            self._write(drawn)

    def add_gap(self, gap: str) -> None:
        self._is_in_unread_word = False
        if len(self.gap) > _LONGEST_GAP:
            held, self.gap = self.gap, ""
            self.add(held)
        self.gap += gap

    def add_apart(self, text: str) -> None:
        """As a paragraph that no sentence runs into or out of."""
        if text := text.strip():
            self.gap = "\n\n" if self.additions else ""
            self.add(text)
            self.gap = "\n\n"

    def text(self) -> str:
        """Without the last gap."""
        self._lower(following="")
        return self._written.getvalue()

    def _lower(self, following: str) -> None:
        raised, self._raised = self._raised, ""
        self._write(superscript(self._tail, raised))
        if raised[-1:].isdigit() and following[:1].isdigit():
            self._write(" ")

    def _write(self, text: str) -> None:
        self._written.write(text)
        self._tail = (self._tail + text[-4:])[-4:]


def superscript(before: str, raised: str) -> str:
    """Raised text, with a caret wherever it would otherwise change the number or word before it.

    >>> [before + superscript(before, raised) for before, raised in
    ...  [("10", "9"), ("L", "-1"), ("asthma", "12"), ("kg/m", "2"), ("4", "th"), ("37", "o")]]
    ['10^9', 'L^-1', 'asthma^12', 'kg/m2', '4th', '37°']
    """
    if not raised or _NO_EXPONENT.match(raised):
        return raised
    if before[-1:].isdigit():
        return "°" + raised[1:] if raised.rstrip() == "o" else f"^{raised}"
    is_signed = before[-1:].isalpha() and re.match(r"[+\-−–]\d", raised)
    is_citation = raised[0].isdigit() and re.search(r"([a-z]{4}|\d[.,])$", before)
    return f"^{raised}" if is_signed or is_citation else raised


@dataclass(slots=True)
class FormField:
    """A field of Word or RTF. A drop-down list, a box and a symbol often store no text to show."""

    additions_before: int
    instruction: str = ""
    entries: list[str] = field(default_factory=list)
    default: int = 0
    chosen: int | None = None
    is_box: bool = False
    has_result: bool = False
    """Whether the instruction has ended, and what follows is shown."""

    def finish(self, flow: Flow, look: Look) -> None:
        if flow.additions != self.additions_before:
            return
        look = look._replace(font="")
        chosen = self.default if self.chosen is None else self.chosen
        if self.is_box:
            flow.add("☒" if chosen else "☐", look)
        elif 0 <= chosen < len(self.entries):
            flow.add(self.entries[chosen], look)
        elif found := re.match(r"\s*SYMBOL\s+(\d{1,5})\b", self.instruction):
            font = re.search(r'\\f\s*"([^"]*)', self.instruction)
            flow.add(chr(int(found[1])), look._replace(font=symbol_font(font[1] if font else "")))
