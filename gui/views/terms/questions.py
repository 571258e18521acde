"""What the reviewer is asked. A long term is split in two, then each long part in turn."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from bracketlab.core.model import Span
from bracketlab.core.terms.reviews import MONOLITHIC, NON_BRANCHING, UNSURE
from bracketlab.core.terms.structure import Structure, main_cut, structure_name
from bracketlab.core.terms.words import Words


class Answer(NamedTuple):
    groups: tuple[str, ...]
    meaning: str
    cut: int | None = None
    """For a split: the position of the word that it comes before."""
    decision: str = ""
    """For any other answer."""


@dataclass(frozen=True)
class Question:
    words: Words
    spans: Structure = frozenset()
    """The groups chosen so far."""

    @property
    def part(self) -> Span | None:
        """The words being asked about; None once the whole structure is known."""
        for start, end in [(0, len(self.words)), *sorted(self.spans)]:
            is_split = any(start <= s and e <= end and e - s < end - start for s, e in self.spans)
            if end - start > 2 and not is_split:
                return start, end
        return None

    @property
    def decision(self) -> str:
        return structure_name(self.words, self.spans)

    def answers(self) -> list[Answer]:
        start, end = self.part or (0, len(self.words))
        splits = []
        for cut in range(end - 1, start, -1):
            first, second = " ".join(self.words[start:cut]), " ".join(self.words[cut:end])
            meaning = f"“{first}” describes “{second}”" if end - start == 3 else ""
            splits.append(Answer((first, second), meaning, cut))
        if self.spans:
            return splits
        separate = f"Separate words: each describes “{self.words[-1]}”"
        fixed = "One fixed name: it cannot be split"
        return [
            *splits,
            Answer(self.words, separate, decision=NON_BRANCHING),
            Answer((" ".join(self.words),), fixed, decision=MONOLITHIC),
            Answer((), "Not sure", decision=UNSURE),
        ]

    def after(self, cut: int) -> Self:
        start, end = self.part or (0, len(self.words))
        halves = {span for span in ((start, cut), (cut, end)) if span[1] - span[0] > 1}
        return replace(self, spans=self.spans | halves)

    def cut_of(self, structure: Structure | None) -> int | None:
        """The answer that leads to this structure, if one still can."""
        if structure is None or self.part is None or not self.spans <= structure:
            return None
        return main_cut(structure, *self.part)
