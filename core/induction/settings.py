"""What a user can choose about a run."""

from dataclasses import dataclass
from enum import StrEnum

from bracketlab.core.model import BracketlabError

MAX_BEAM = 20


class Method(StrEnum):
    BEST = "best"
    MDL = "mdl"


@dataclass(frozen=True, slots=True)
class Settings:
    """All but `method` concern `mdl` alone."""

    method: Method = Method.BEST
    grammar_weight: float = 0.8
    """f in equation 5."""
    hard_rule: bool = True
    recursion: bool = False
    semantic_types: bool = True
    beam: int = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "method", Method(self.method))
        if not 0 <= self.grammar_weight <= 1:
            raise BracketlabError(f"The grammar weight is from 0 to 1, not {self.grammar_weight}.")
        if not 1 <= self.beam <= MAX_BEAM:
            raise BracketlabError(f"The beam holds 1 to {MAX_BEAM} grammars, not {self.beam}.")
