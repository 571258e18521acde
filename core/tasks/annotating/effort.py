"""A simulated annotator, who counts the edits needed to reach gold with the editor's operations.

It sees the gold and the screen, takes the one action that mends most, and never looks ahead at what
the parser would do next. Selecting and reading are free; labels and tags are not counted.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from statistics import fmean
from typing import NamedTuple

from bracketlab.core.model import (
    BracketlabError,
    Parser,
    Progress,
    Sentence,
    Span,
    Tree,
    is_punctuation,
    no_progress,
    tracked,
)
from bracketlab.core.model.tree import is_within
from bracketlab.core.project.draft import Draft
from bracketlab.core.tasks.annotating.reading import Reading
from bracketlab.core.tasks.annotating.reattaching import attachment_to, attachments, reshaped
from bracketlab.core.tasks.annotating.rebracketing import other_bracketings
from bracketlab.core.tasks.annotating.teaching import Lessons


class Effort(NamedTuple):
    """Mean edits a sentence. An edit adds or removes a bracket, or moves one edge."""

    from_scratch: float
    with_suggestions: float
    with_reparse: float
    sentences: int
    with_reattaching: float
    """As `with_reparse`, and dragging a phrase to another bracket is one edit too."""
    with_learning: float
    """As `with_reparse`, going through the trees in order while each correction teaches."""
    with_reattaching_and_learning: float
    with_offers: float
    """As `with_reattaching`, and taking one of the offered bracketings is one edit too."""
    with_everything: float
    """As `with_offers`, with learning."""


class _Aids(NamedTuple):
    reattaching: bool = False
    offers: bool = False
    lessons: Lessons | None = None


def measure_effort(
    trees: Sequence[Tree], parser: Parser, progress: Progress = no_progress
) -> Effort:
    ways = (
        _Aids(),
        _Aids(reattaching=True),
        _Aids(lessons=Lessons()),
        _Aids(reattaching=True, lessons=Lessons()),
        _Aids(reattaching=True, offers=True),
        _Aids(reattaching=True, offers=True, lessons=Lessons()),
    )
    counts: list[list[int]] = []
    for tree in tracked([tree for tree in trees if tree.words], "Annotating", progress):
        goal, first = _Goal(tree), Reading(parser, Sentence.from_words(tree.words))
        suggested = Draft().suggesting(first.suggest(Draft()).brackets)
        runs = (goal.edits_with(first.taught_by(aids.lessons, len(counts)), aids) for aids in ways)
        counts.append([goal.edits_from(Draft()), goal.edits_from(suggested), *runs])
    if not counts:
        raise BracketlabError("There are no trees to annotate.")
    scratch, once, again, *others = map(fmean, zip(*counts, strict=True))
    return Effort(scratch, once, again, len(counts), *others)


class _Goal:
    """Gold as the unlabelled score sees it: no punctuation, one-word or whole-sentence spans."""

    def __init__(self, tree: Tree) -> None:
        is_word = [not is_punctuation(*pair) for pair in zip(tree.words, tree.tags, strict=True)]
        self._word_places = [place for place, counts in enumerate(is_word) if counts]
        self._words_before = list(accumulate(is_word, initial=0))
        self._wanted = {scored for span in tree.spans if (scored := self._scored(span))}

    def edits_from(self, draft: Draft) -> int:
        edits = 0
        while self._errors(draft):
            draft = min(self._possible_edits(draft), key=self._errors)
            edits += 1
        return edits

    def edits_with(self, reading: Reading, aids: _Aids) -> int:
        """With a new parse after each. The parser is taught what is on screen at the end."""
        draft, edits = Draft(), 0
        while self._errors(draft := draft.suggesting(reading.suggest(draft).brackets)):
            best = min(self._possible_edits(draft), key=self._errors)
            tree, others = Tree(reading.sentence.words, reading.tags, draft.brackets), list[Draft]()
            if aids.reattaching and self._errors(best):
                others += self._reattachments(tree, draft, self._errors(best))
            if aids.offers and self._errors(best) and reading.scores:
                for span in self._selections(tree, draft):
                    others += (
                        o.draft for o in other_bracketings(tree, draft, span, reading.scores)
                    )
            sound = (each for each in others if self._is_sound(draft, each))
            draft, edits = min([best, *sound], key=self._errors), edits + 1
        reading.teach(draft.accept())
        return edits

    def _reattachments(self, tree: Tree, draft: Draft, to_beat: int) -> Iterator[Draft]:
        """What one drag makes of a right phrase that lies at the edge of an error."""
        missing = [self._on_tokens(span, draft) for span in self._missing(draft)]
        errors = *self._wrong(draft), *missing
        edges = {self._words_before[edge] for span in errors for edge in span}
        for phrase in sorted(draft.spans):
            if edges & {self._words_before[edge] for edge in phrase} and self._is_fine(phrase):
                for move in attachments(tree, phrase, lambda s: self._errors_in(s) <= to_beat):
                    if dropped := attachment_to(tree, phrase, move.host.span, move.adjoined):
                        yield reshaped(draft, dropped.brackets, phrase)

    def _selections(self, tree: Tree, draft: Draft) -> list[Span]:
        """It reads two lists of offers at most before an edit.

        They are those of the widest missing phrase, and of the right one round the widest error.
        """
        missing = [self._on_tokens(span, draft) for span in self._missing(draft)[:1]]
        widest, *_ = _widest_first({*self._wrong(draft), *missing})
        right = filter(self._is_fine, draft.spans | {(0, len(tree))})
        *_, around = _widest_first({span for span in right if is_within(widest, span)})
        return [*missing, around]

    def _is_sound(self, before: Draft, after: Draft) -> bool:
        """Nobody would knowingly confirm a wrong bracket, or turn down a right one."""
        confirmed = after.constraints.required - before.constraints.required
        lost = {*map(self._scored, before.spans)} - {*map(self._scored, after.spans)}
        return all(map(self._is_fine, confirmed)) and not lost & self._wanted

    def _is_fine(self, span: Span) -> bool:
        return (scored := self._scored(span)) is None or scored in self._wanted

    def _scored(self, span: Span) -> Span | None:
        start, end = self._words_before[span[0]], self._words_before[span[1]]
        return (start, end) if 1 < end - start < len(self._word_places) else None

    def _wrong(self, draft: Draft) -> list[Span]:
        return _widest_first({span for span in draft.spans if not self._is_fine(span)})

    def _missing(self, draft: Draft) -> list[Span]:
        return _widest_first(self._wanted - {self._scored(span) for span in draft.spans})

    def _errors(self, draft: Draft) -> int:
        return self._errors_in(draft.spans)

    def _errors_in(self, spans: Iterable[Span]) -> int:
        scored = [each for each in map(self._scored, spans) if each]
        return sum(each not in self._wanted for each in scored) + len(self._wanted - {*scored})

    def _possible_edits(self, draft: Draft) -> Iterator[Draft]:
        """Of equally good edits the first is taken: wide brackets before narrow, as people work."""
        wrong = self._wrong(draft)
        for missing in self._missing(draft):
            target = self._on_tokens(missing, draft)
            yield draft.add(target)
            for span in wrong:
                if span[0] == target[0] or span[1] == target[1]:
                    yield draft.move(span, target)
        if wrong:
            yield draft.remove(wrong[0])  # Any removal mends one error, and no more.

    def _on_tokens(self, wanted: Span, draft: Draft) -> Span:
        """With just the punctuation that the right brackets inside it already hold."""
        start, end = self._word_places[wanted[0]], self._word_places[wanted[1] - 1] + 1
        for span in draft.spans:
            scored = self._scored(span)
            if scored in self._wanted and is_within(scored, wanted):
                start, end = min(start, span[0]), max(end, span[1])
        return start, end


def _widest_first(spans: set[Span]) -> list[Span]:
    return sorted(spans, key=lambda span: (span[0] - span[1], span[0]))
