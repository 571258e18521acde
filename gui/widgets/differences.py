"""Two trees over the same words, with what agrees muted and the rest marked."""

from collections import Counter
from typing import NamedTuple

from bracketlab.core.model import Bracket, Span, Tree
from bracketlab.core.scoring import LABELLED, UNLABELLED, Convention, Verdict, mark
from bracketlab.core.scoring.folding import agreeing_phrases
from bracketlab.gui.widgets.looks import Look
from bracketlab.gui.widgets.tree_scene import TreeScene


class _Marking(NamedTuple):
    look: Look
    name: str


STANDINGS = {
    Verdict.MATCHED: _Marking(Look.MUTED, "matched"),
    Verdict.MISSING: _Marking(Look.MISSING, "missing"),
    Verdict.EXTRA: _Marking(Look.EXTRA, "extra"),
    Verdict.CROSSING: _Marking(Look.CROSSING, "crossing"),
    Verdict.RELABELLED: _Marking(Look.RELABELLED, "wrong label"),
    Verdict.IGNORED: _Marking(Look.MUTED, "not counted"),
}


def convention_for(*trees: Tree) -> Convention:
    return LABELLED if all(b.label for tree in trees for b in tree.brackets) else UNLABELLED


class Differences:
    """The first tree is taken as right."""

    def __init__(self, first: Tree, second: Tree, convention: Convention) -> None:
        self._trees = first, second
        self._marks = mark(first, second, convention)
        # Of a chain with one label, the bracket that counts is the outermost: it is given last.
        self.verdicts = [
            dict(reversed(list(zip(tree.brackets, verdicts, strict=True))))
            for tree, verdicts in zip(self._trees, self._marks, strict=True)
        ]

    def wrong(self) -> list[tuple[Bracket, bool]]:
        """Each with whether it is the second tree's; inner ones before those around them."""
        wrong = [
            (bracket, bool(is_second))
            for is_second, side in enumerate(self.verdicts)
            for bracket, verdict in side.items()
            if verdict not in (Verdict.MATCHED, Verdict.IGNORED)
            and (is_second or verdict is not Verdict.RELABELLED)
        ]
        return sorted(wrong, key=lambda each: (each[0].end, -each[0].start))

    def folds(self) -> set[Span]:
        return agreeing_phrases(*self._trees, [bracket.span for bracket, _ in self.wrong()])

    def scene(self, captions: tuple[str, str]) -> TreeScene:
        above, below = (
            {bracket: STANDINGS[verdict].look for bracket, verdict in side.items()}
            for side in self.verdicts
        )
        return TreeScene(self._trees[0], above, self._trees[1], below, captions=captions)

    def meanings(self) -> dict[Look, str]:
        """For a legend, with counts."""
        counts = Counter(self._marks.test)
        counts[Verdict.MISSING] = self._marks.gold.count(Verdict.MISSING)
        return {
            look: f"{name} {counts[verdict]}"
            for verdict, (look, name) in STANDINGS.items()
            if counts[verdict] and verdict is not Verdict.IGNORED
        }
