"""Cutting a document into sentences, and naming the section that each lies in."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import TypeAlias

from bracketlab.core.model import MAX_SENTENCE_TOKENS, Sentence, Token
from bracketlab.core.prepare.headers import COLONS, Headers
from bracketlab.core.prepare.layout import blocks
from bracketlab.core.prepare.rule_files import word_lists
from bracketlab.core.prepare.tokens import ABBREVIATION_KINDS
from bracketlab.core.tagging.dictionary import english_dictionary

Tokenise: TypeAlias = Callable[[str, int, int], Iterable[Token]]

_STOPS = ".?!…。！？"
_CLOSERS = frozenset([")", "]", '"', "'", "''", "”", "’", "）", "」", "』"])
_NEVER_FIRST = frozenset(",;:%，；、") | _CLOSERS - {'"', "'"}
_ITEM_LABEL = re.compile(r"#?(\d\d?|[A-Za-z]|[IVX]{2,4}|[ivx]{2,4})").fullmatch
_OPENING_TAGS = frozenset(["DT", "PRP", "PRP$", "EX", "IN", "CC", "RB", "WRB", "UH"])
_DAYS = frozenset(["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"])
_LONGEST_HEADER = 14
_LOOKAHEAD = 8


class SentenceSplitter:
    def __init__(self, user_folder: Path) -> None:
        self._abbreviations = word_lists("abbreviations.txt", user_folder, ABBREVIATION_KINDS)
        self._headers = Headers(user_folder)

    def sentences(self, text: str, tokenise: Tokenise) -> Iterator[Sentence]:
        """A header is a sentence too, the first of its section."""
        section = ""
        for start, end in blocks(text, self._headers.opens):
            for tokens, is_header in self._cut(iter(tokenise(text, start, end)), start):
                if is_header:
                    section = Sentence(tuple(tokens)).text.rstrip(f"{COLONS}. ")
                yield Sentence(tuple(tokens), section)

    def _cut(self, upcoming: Iterator[Token], start: int) -> Iterator[tuple[list[Token], bool]]:
        """Only a window of tokens is held, so a paragraph may be of any length."""
        window: list[Token] = []
        while True:
            window += islice(upcoming, max(0, 128 - len(window)))
            if not window:
                return
            size, is_header = self._first_sentence(window, upcoming, window[0].start == start)
            tokens, window = window[:size], window[size:]
            if tokens[0].start == start and not window and not is_header:
                is_header = size < 9 and self._headers.stands_alone(Sentence(tuple(tokens)).text)
            yield tokens, is_header

    def _first_sentence(
        self, tokens: list[Token], upcoming: Iterator[Token], starts_line: bool
    ) -> tuple[int, bool]:
        """Its length, and whether it is a header. Gives abbreviations their stops on the way."""
        position = label_size = _item_label_size(tokens)
        while position < len(tokens) and position <= MAX_SENTENCE_TOKENS:
            if position + _LOOKAHEAD > len(tokens):
                tokens += islice(upcoming, 128)
            last = tokens[position].text[-1]
            if last in COLONS:
                if self._ends_header(tokens, position, starts_line):
                    return position + 1, True
                if header_start := self._run_in_header(tokens, position, label_size):
                    return header_start, False
                if _is_item(tokens, position + 1, 1):
                    return position + 1, False
            elif last in _STOPS:
                if label_size and tokens[0].text.isdecimal():
                    is_next_item = _is_item(tokens, position - 1, int(tokens[0].text) + 1)
                    if (
                        is_next_item
                        and position > label_size + 1
                        and self._may_end(tokens, position)
                    ):
                        return position - 1, False
                if self._owns_stop(tokens, position):
                    position -= 1
                    word, stop = tokens[position : position + 2]
                    tokens[position : position + 2] = [Token(f"{word.text}.", word.start, stop.end)]
                elif size := self._end_at(tokens, position):
                    is_header = size == 2 and self._headers.before_stop(tokens[0].text)
                    return size, is_header
            position += 1
        return position, False

    def _ends_header(self, tokens: list[Token], colon: int, starts_line: bool) -> bool:
        if colon > _LONGEST_HEADER:
            return False
        label = Sentence(tuple(tokens[: colon + 1])).text.rstrip(f"{COLONS} ")
        following = "" if _is_item(tokens, colon + 1) else _text_at(tokens, colon + 1)
        if following and tokens[colon + 1].start == tokens[colon].end and not starts_line:
            return self._headers.is_listed(label)  # Not "Nd:YAG".
        return self._headers.before_colon(label, following, starts_line)

    def _run_in_header(self, tokens: list[Token], colon: int, label_size: int) -> int:
        """Where a listed header in capitals starts, after a sentence that lacks its full stop."""
        first = colon
        while first > 0 and colon - first < _LONGEST_HEADER and tokens[first - 1].text.isupper():
            first -= 1
        label = " ".join(token.text for token in tokens[first:colon])
        if first <= label_size or tokens[first - 1].end == tokens[first].start:
            return 0
        if tokens[first - 1].text in ("&", "/"):
            return 0
        return first if self._headers.is_listed(label) else 0

    def _may_end(self, tokens: list[Token], stop: int) -> bool:
        """Whether the number before `stop` can start an item: not so in "diabetes type 2."."""
        before = tokens[stop - 2].text.lower()
        if before in self._abbreviations["lettered"] or before in ("x", "#", "of", "to", "day"):
            return False
        return not _is_item(tokens, stop + 1, int(tokens[stop - 1].text))

    def _owns_stop(self, tokens: list[Token], stop: int) -> bool:
        """Whether the stop belongs to the word before it, in the middle of a sentence."""
        following = _text_at(tokens, stop + 1)
        if not (stop and following and tokens[stop].text == "."):
            return False
        if tokens[stop - 1].end < tokens[stop].start:
            return False
        word, lists = tokens[stop - 1].text, self._abbreviations
        lower = word.lower()
        if lower in lists["title"]:
            return not word.isupper() or following.isupper()  # Not "mild MR. No stenosis."
        if lower in lists["capitalised"] and word.istitle():
            return True
        if _is_item(tokens, stop + 1):
            return False
        if lower in lists["numbering"] and following.lstrip("#")[:1].isdigit():
            return True
        if len(word) == 1 and word.isalpha():
            return self._is_initial(tokens, stop)
        if lower == "al":
            return not following[0].isupper()
        is_short_form = lower.lstrip("0123456789") in lists["other"]
        return is_short_form and (following[0].islower() or following in _NEVER_FIRST)

    def _is_initial(self, tokens: list[Token], stop: int) -> bool:
        letter, following = tokens[stop - 1], tokens[stop + 1].text
        if following[0].islower() or following in _NEVER_FIRST:
            return True
        if not (letter.text.isupper() and following.istitle()):
            return letter.text.isupper() and following.lower() in self._abbreviations["species"]
        if _is_wide_gap(tokens, stop + 1) or self._opens_sentence(following):
            return False
        before = tokens[stop - 2] if stop > 1 else Token("", -1, -1)
        if before.text.lower().rstrip(".") in self._abbreviations["title"] | {"ms"}:
            return _may_be_name(following)
        is_alone = before.end < letter.start and not before.text[:1].isdigit()
        is_named = before.text.lower() in self._abbreviations["lettered"]
        return is_alone and not is_named and (before.text.istitle() or _may_be_name(following))

    def _opens_sentence(self, word: str) -> bool:
        tag = english_dictionary().usual_tags.get(word.lower())
        return tag in _OPENING_TAGS or word.lower() in {"patient", *self._abbreviations["title"]}

    def _end_at(self, tokens: list[Token], stop: int) -> int:
        """The size of the sentence if it ends at this stop, closing brackets included; else 0."""
        size = stop + 1
        while (
            size - stop < _LOOKAHEAD // 2
            and _text_at(tokens, size) in _CLOSERS
            and tokens[size].start == tokens[size - 1].end
        ):
            size += 1
        mark, following = tokens[stop].text, _text_at(tokens, size)
        if not following or mark[-1] in "。！？":
            return size
        if following in _NEVER_FIRST or following[0] in _STOPS:
            return 0
        if mark[0].isalnum() and "." in mark[:-1]:
            return size if self._ends_after_dotted(tokens, stop, size) else 0
        if mark[-1] != "." and _text_at(tokens, stop - 1) in ("(", ""):  # "(?) pneumonia"
            return 0
        is_glued = tokens[size].start == tokens[size - 1].end
        if is_glued:
            return size if following[0].isupper() and len(following) > 1 else 0
        if following[0].islower():
            is_slip = following in ("and", "but", "or")
            return size if mark == "." and size == stop + 1 and not is_slip else 0
        return size

    def _ends_after_dotted(self, tokens: list[Token], stop: int, size: int) -> bool:
        word, following = tokens[stop].text, tokens[size].text
        if word.lower().rstrip(".") in self._abbreviations["title"]:
            return False
        ahead = [token.text for token in tokens[size : size + 5]]
        if _is_item(tokens, size) or (following.isupper() and ":" in ahead):
            return True
        if word[0].isupper() and word not in ("A.M.", "P.M."):  # "U.S. Army", "I.V. Lasix"
            is_opening = _is_wide_gap(tokens, size) or self._opens_sentence(following)
            return following[0].isupper() and is_opening
        return (following.istitle() or following == "I") and following not in _DAYS


def _may_be_name(word: str) -> bool:
    dictionary = english_dictionary()
    return dictionary.usual_tags.get(word) == "NNP" or word.lower() not in dictionary


def _is_wide_gap(tokens: list[Token], position: int) -> bool:
    """Typists put two spaces after a sentence, and one after an abbreviation."""
    return tokens[position].start - tokens[position - 1].end > 1


def _text_at(tokens: list[Token], position: int) -> str:
    return tokens[position].text if 0 <= position < len(tokens) else ""


def _item_label_size(tokens: list[Token]) -> int:
    """How many tokens a leading "1." or "#2." takes."""
    skip = int(tokens[0].text == "#")
    is_label = _ITEM_LABEL(_text_at(tokens, skip)) and _text_at(tokens, skip + 1) == "."
    if not is_label or len(tokens) <= skip + 2:
        return 0
    is_genus = tokens[0].text.isupper() and tokens[2].text.islower()  # "E. coli"
    return 0 if is_genus else skip + 2


def _is_item(tokens: list[Token], position: int, number: int | None = None) -> bool:
    """Whether a list item, or the one of this number, starts here."""
    label = _text_at(tokens, position)
    if not (label.isdecimal() and len(label) <= 2 and number in (None, int(label))):
        return False
    is_apart = tokens[position - 1].end < tokens[position].start
    has_text = _text_at(tokens, position + 2)[:1].isalpha()
    return is_apart and _text_at(tokens, position + 1) == "." and has_text
