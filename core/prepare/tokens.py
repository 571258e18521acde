"""Cutting text into tokens the way the tagger's treebanks do."""

import re
from collections.abc import Iterable
from pathlib import Path

from bracketlab.core.model import Token
from bracketlab.core.prepare import chinese
from bracketlab.core.prepare.rule_files import word_lists

ABBREVIATION_KINDS = "title", "capitalised", "numbering", "other", "whole", "lettered", "species"

_GAP = r"\s\x00-\x1f\x7f\u200b\ufeff"
_ACCENTS = r"\u0300-\u036f\u00ad\u0900-\u0963"
_ALNUM = rf"(?:[^\W_{chinese.HAN}]|[{_ACCENTS}])"
_END = rf"(?!{_ALNUM})"
_CLITIC = rf"(?i:n['’]t|['’](?:s|re|ve|ll|d|m)){_END}"
_GLUED_UNITS = (
    "mg|mcg|[µμunk]g|gm|g|m[lL]|cc|[cm]m|mmHg|m[eE]q|mmol|units?|lbs?|oz|hrs?|min|bpm|yo|y/o|[ap]m"
    "|MG|MCG|ML|CC|[CM]M|days?|weeks?|wks?|months?|years?|yrs?|L"
)
_TOKEN = r"""
      (?:[a-z]++|[A-Z][a-z]++)(?<!annot)(?=[ ,;)]|[.:]\ )  # Most words, found quickly.
    | (?P<han>[{han}]+)
    | (?:https?://|www\.)[^{gap}<>"{han}]*[A-Za-z0-9/]
    | [A-Za-z0-9][\w.+-]{{0,63}}@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+
    | (?i:{whole})(?:(?<=/)|{end})
    | [qQ]\.\d+(?:-\d+)?\.?(?:[hdH]|hrs?){end}\.? | [qQ]\d+-\d+[hH]{end}
    | [qQ]\.\d+(?:-\d+)?{end}(?:\.(?=\ [a-z]))?
    | (?:Ph|[A-Za-z])(?:\.[A-Za-z]{end}){{1,6}}\.?  # b.i.d.
    | \d{{4}}-\d\d-\d\d{end} | \d\d?-\d\d?-(?:\d\d){{1,2}}{end}(?!-)
    | \d\d?-[0O]{end}(?![.,]\d)                     # The size of a suture.
    | (?:\d+|(?<![\w.)\]%])(?=\.\d))(?:[.,:/]\d+)*+(?:-fold{end}|{end}|(?=(?:{units}){end}|[x×]\d))
    | (?<=\d)[x×](?=\d) | [xX](?=\d\d?{end})
    | {clitic}
    | (?i:can(?=not{end}))
    | (?:(?i:{prefixes})[-‐‑](?={alnum})(?<![A-Z]-(?=\d)))*
      (?:(?!{clitic}){alnum})++
      (?: (?:(?!{clitic})['’](?={alnum}{{2}})|(?<=[A-Z])&(?=[A-Z])|(?<=\d)\.(?=\d)|_)
          (?:(?!{clitic}){alnum})++ )*
      (?:-(?i:{suffixes}){end}|\((?:[a-z]|es)\)(?<![A-Z]{{3}}\(.\)))?
    | °[CF]{end}|\+/-|\+-|[<>]=|-+>|\.{{2,}}|-{{2,}}|_+|\*+|={{2,}}|[?!]+|:+|``|''
    | [^{gap}](?:[\ufe0f\U0001f3fb-\U0001f3ff]|\u200d[^{gap}])*
"""
_UNBROKEN = re.compile(f"[^{_GAP}]+")


class Tokeniser:
    """Full stops are split off, but for dotted forms; `SentenceSplitter` gives some back."""

    def __init__(self, user_folder: Path | None) -> None:
        hyphens = word_lists("hyphens.txt", user_folder, ("prefix", "suffix"))
        whole = word_lists("abbreviations.txt", user_folder, ABBREVIATION_KINDS)["whole"]
        pattern = _TOKEN.format(
            han=chinese.HAN,
            gap=_GAP,
            alnum=_ALNUM,
            end=_END,
            clitic=_CLITIC,
            units=_GLUED_UNITS,
            whole=_any_of(whole),
            prefixes=_any_of(hyphens["prefix"]),
            suffixes=_any_of(hyphens["suffix"]),
        )
        self._pattern = re.compile(f"(?![{_GAP}])(?:{pattern})", re.VERBOSE)

    def tokens(self, text: str, start: int, end: int) -> Iterable[Token]:
        for found in self._pattern.finditer(text, start, end):
            if found.lastgroup:
                yield from chinese.segment(found[0], found.start())
            else:
                yield Token(found[0], *found.span())


def split_at_spaces(text: str, start: int, end: int) -> Iterable[Token]:
    return (Token(found[0], *found.span()) for found in _UNBROKEN.finditer(text, start, end))


def _any_of(words: Iterable[str]) -> str:
    return "|".join(re.escape(word) for word in sorted(words, key=lambda word: (-len(word), word)))
