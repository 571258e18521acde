"""A bottom-up packed chart: one phrase for each span and category, however many ways build it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bracketlab.core.grammar.categories import Category
from bracketlab.core.grammar.lexicon import Entry
from bracketlab.core.grammar.matcher import Completion, State
from bracketlab.core.model import Constraints, Span, crosses

MAX_PHRASE_WORDS = 120


class Run:
    """Adjacent phrases that begin some rules. Each way is a shorter run, and the last phrase."""

    __slots__ = ("start", "ways")

    def __init__(self, start: int) -> None:
        self.start = start
        self.ways: list[tuple[Run | None, Phrase]] = []


class Phrase:
    """A category over a span. Each way is an entry, or a rule and the run of its daughters."""

    __slots__ = ("category", "end", "start", "ways")

    def __init__(self, category: Category, start: int, end: int) -> None:
        self.category = category
        self.start = start
        self.end = end
        self.ways: list[tuple[Entry, None] | tuple[Completion, Run]] = []


class Seed(NamedTuple):
    start: int
    end: int
    entry: Entry


class Chart:
    """Fills spans from the shortest up, until all are done or the budget of steps is spent."""

    def __init__(
        self, first: State, seeds: Iterable[Seed], length: int, fixed: Constraints, budget: int
    ) -> None:
        self._first = first
        self._fixed = fixed
        self._seeds: dict[Span, list[Entry]] = {}
        for start, end, entry in seeds:
            self._seeds.setdefault((start, end), []).append(entry)
        self._open_runs: list[list[tuple[int, list[tuple[State, Run]]]]] = [
            [] for _ in range(length)
        ]
        self.phrases: dict[Span, dict[Category, Phrase]] = {}
        self.steps = 0
        self.cut_short = length > MAX_PHRASE_WORDS
        for width in range(1, min(length, MAX_PHRASE_WORDS) + 1):
            if self.steps > budget:
                self.cut_short = True
                break
            for start in range(length - width + 1):
                self._fill(start, start + width)

    def over(self, start: int, end: int) -> Sequence[Phrase]:
        return list(self.phrases.get((start, end), {}).values())

    def _fill(self, start: int, end: int) -> None:
        runs = self._longer_runs(start, end)
        if not any(crosses((start, end), span) for span in self._fixed.required):
            self._complete(start, end, runs)
        if unfinished := [(state, run) for state, run in runs.items() if state.waiting]:
            self._open_runs[start].append((end, unfinished))

    def _longer_runs(self, start: int, end: int) -> dict[State, Run]:
        """Extend each run from `start` by each phrase that leads on from it to `end`."""
        runs: dict[State, Run] = {}
        self.steps += 1 + len(self._open_runs[start])
        for middle, shorter_runs in self._open_runs[start]:
            if phrases := self.phrases.get((middle, end)):
                self.steps += len(shorter_runs) * len(phrases)
                for state, shorter in shorter_runs:
                    for category in phrases:
                        if (following := state[category]) is not None:
                            if following not in runs:
                                runs[following] = Run(start)
                            runs[following].ways.append((shorter, phrases[category]))
        return runs

    def _complete(self, start: int, end: int, runs: dict[State, Run]) -> None:
        """Build the phrases that the runs finish, and begin a run with each new one."""
        phrases: dict[Category, Phrase] = {}
        agenda = list(runs.items())
        forbidden = (start, end) in self._fixed.forbidden

        def phrase_of(category: Category) -> Phrase:
            if category not in phrases:
                phrases[category] = Phrase(category, start, end)
                if (state := self._first[category]) is not None:
                    if state not in runs:
                        runs[state] = Run(start)
                        agenda.append((state, runs[state]))
                    runs[state].ways.append((None, phrases[category]))
            return phrases[category]

        for entry in self._seeds.get((start, end), ()):
            phrase_of(entry.category).ways.append((entry, None))
        for state, run in agenda:
            self.steps += len(state.completions)
            for completion in state.completions:
                if not (forbidden and completion.category.kind.label_over(end - start)):
                    phrase_of(completion.category).ways.append((completion, run))
        if phrases:
            self.phrases[start, end] = phrases
