"""The ways in which a fusion parser can be put together."""

from dataclasses import dataclass
from enum import StrEnum


class Method(StrEnum):
    CHART = "chart"
    """A chart over the network's span scores, in which the cascade votes."""
    CASCADE = "cascade"
    """The paper's cascade alone."""


class FragmentKind(StrEnum):
    STANDARD = "standard"
    PARTIAL = "partial"


class Substitution(StrEnum):
    """How much fragments may change a parse, from least to most; each includes those before."""

    REPEATS = "repeats"
    """A sentence that is in the gold, word for word, gets its gold tree."""
    WHOLE = "whole"
    """So does one that a single fragment matches from end to end."""
    TOP_1 = "top1"
    TOP_5 = "top5"
    ALL = "all"

    @property
    def wording(self) -> str:
        return _WORDINGS[self]


_WORDINGS = {
    Substitution.REPEATS: "repeated sentences only",
    Substitution.WHOLE: "whole sentences only",
    Substitution.TOP_1: "the widest fragment",
    Substitution.TOP_5: "the widest five",
    Substitution.ALL: "all fragments",
}


@dataclass(frozen=True, slots=True)
class Settings:
    from_scratch: bool = False
    """Use no built-in model, not even the tagger."""
    method: Method = Method.CHART
    punctuation: bool = True
    """Parse paired marks first, and use the punctuation context dictionary."""
    fragments: FragmentKind | None = FragmentKind.STANDARD
    substitution: Substitution | None = None
    """None lets held-out trees decide."""
