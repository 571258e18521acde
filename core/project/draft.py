"""The editor's operations on one sentence. The window and the simulated annotator both use them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

from bracketlab.core.model import Bracket, Constraints, Span, crosses


@dataclass(frozen=True, slots=True)
class Draft:
    """Confirmed brackets, and a parser's suggestions around them. No two of either cross."""

    confirmed: tuple[Bracket, ...] = ()
    suggested: tuple[Bracket, ...] = ()
    rejected: frozenset[Span] = frozenset()

    @property
    def brackets(self) -> tuple[Bracket, ...]:
        """All of them, in preorder."""
        return _in_order((*self.confirmed, *self.suggested))

    @property
    def spans(self) -> frozenset[Span]:
        return frozenset(bracket.span for bracket in (*self.confirmed, *self.suggested))

    @property
    def constraints(self) -> Constraints:
        return Constraints(frozenset(bracket.span for bracket in self.confirmed), self.rejected)

    def labels(self, span: Span) -> list[str]:
        """Outermost first: one span may carry a chain, as in S over VP."""
        return [bracket.label for bracket in self.brackets if bracket.span == span]

    def clashes(self, span: Span) -> list[Span]:
        """The confirmed brackets that adding this one would replace."""
        return sorted(other for other in self.constraints.required if crosses(span, other))

    def add(self, span: Span, labels: Iterable[str] | None = None) -> Draft:
        """Confirm the span, dropping whatever crosses it. It keeps its labels unless given new."""
        chain = list(self.labels(span) if labels is None else labels) or [""]

        def others(brackets: tuple[Bracket, ...]) -> list[Bracket]:
            return [b for b in brackets if b.span != span and not crosses(b.span, span)]

        confirmed = _in_order([*others(self.confirmed), *(Bracket(*span, each) for each in chain)])
        return Draft(confirmed, tuple(others(self.suggested)), self.rejected - {span})

    def remove(self, span: Span) -> Draft:
        """It is not suggested again."""
        return Draft(
            tuple(bracket for bracket in self.confirmed if bracket.span != span),
            tuple(bracket for bracket in self.suggested if bracket.span != span),
            self.rejected | {span},
        )

    def move(self, span: Span, target: Span) -> Draft:
        labels = self.labels(target) or self.labels(span)
        return self.remove(span).add(target, labels)

    def accept(self) -> Draft:
        return Draft(self.brackets, (), self.rejected)

    def suggesting(self, brackets: Iterable[Bracket]) -> Draft:
        """With these in place of its suggestions, as far as they fit what has been decided."""
        decided = self.constraints
        fitting = (b for b in brackets if b.span not in decided.required and decided.allows(b.span))
        return replace(self, suggested=_in_order(fitting))

    def edge_step(self, span: Span, side: int, direction: int, length: int) -> Span | None:
        """Where one edge (0 left, 1 right) lands after a step: past a whole phrase if it can."""
        stop = -1 if direction < 0 else length + 1
        moved = (
            (edge, span[1]) if side == 0 else (span[0], edge)
            for edge in range(span[side] + direction, stop, direction)
        )
        targets = [target for target in moved if target[0] < target[1]]
        for obstacles in (self.spans, self.constraints.required, frozenset[Span]()):
            for target in targets:
                if not any(crosses(target, other) for other in obstacles - {span}):
                    return target
        return None


def _in_order(brackets: Iterable[Bracket]) -> tuple[Bracket, ...]:
    return tuple(sorted(brackets, key=lambda bracket: (bracket.start, -bracket.end)))
