"""Why a structure was chosen, in sentences that are true to how it was chosen."""

from __future__ import annotations

from collections.abc import Iterator

from bracketlab.core.terms.counts import TermCounts
from bracketlab.core.terms.knowledge import Knowledge
from bracketlab.core.terms.meanings import in_sentence
from bracketlab.core.terms.methods import Analysis, Judge
from bracketlab.core.terms.outline import Run
from bracketlab.core.terms.structure import Choice, choices_in
from bracketlab.core.terms.tally import PairUse
from bracketlab.core.terms.units import bare
from bracketlab.core.terms.words import Words

_MOST_CHOICES = 2
_TIMES = {1: "once", 2: "twice"}
_BY_FRAME = "Small words, numbers, punctuation and Latin names settle this grouping."
_OPEN = "Please check how far each list, “in”, “on” or “for” reaches: no rule settles that."
_BY_WORDS = "terms with such words usually group this way."
_BY_OTHER_COUNTS = "how the words pair up in longer phrases and names speaks for this grouping."


def reasons(
    spelt: Words, analysis: Analysis, judge: Judge, counts: TermCounts, known: Knowledge
) -> list[str]:
    """A paragraph for each of the closest choices, in the term's order; one at most for a word."""
    structure = analysis.verdict.structure
    choices = sorted(
        (abs(leanings[choice.heads]), run, choice)
        for run, leanings in zip(analysis.outline.runs, analysis.leanings, strict=True)
        for choice in choices_in(run.within(structure) or frozenset(), 0, len(run.words))
    )
    closest: dict[tuple[Run, int], Choice] = {}
    for _, run, choice in choices:
        closest.setdefault((run, choice.heads[0]), choice)
    written = {bare(word): in_sentence(word) for word in spelt if "(" not in word}
    paragraphs = [
        " ".join(_sentences(run, choice, judge, counts, known, written))
        for (run, _), choice in sorted([*closest.items()][:_MOST_CHOICES])
    ]
    if analysis.outline.open_choices:
        return [*paragraphs, _OPEN]
    return paragraphs or [_BY_FRAME]


def _sentences(
    run: Run,
    choice: Choice,
    judge: Judge,
    counts: TermCounts,
    known: Knowledge,
    written: dict[str, str],
) -> Iterator[str]:
    def quoted(*some: str) -> str:
        return f"“{' '.join(written.get(word, word) for word in some)}”"

    x, y, z = words = tuple(run.words[at] for at in choice.heads)
    sign = 1 if choice.is_left else -1
    yield f"{quoted(x)} is taken to describe {quoted(y if choice.is_left else z)}."
    by_words = sign * judge.leanings(run.words, with_pairs=False)[choice.heads] > 0
    cause = _BY_WORDS if by_words else _BY_OTHER_COUNTS
    if choice.heads[2] - choice.heads[0] > 2:  # Its pairs are not in the term, and would puzzle.
        yield cause.capitalize()
        return
    # A pair that ends a phrase is not followed by z, and one that opens a phrase has no x before.
    built_in = known.pair(x, y, PairUse.CLOSES), known.pair(y, z, PairUse.OPENS)
    if any(built_in):
        ends, starts = map(_does, ("ends a phrase", "starts one"), built_in)
        yield f"In the built-in notes and names, {quoted(x, y)} {ends},"
        yield f"and {quoted(y, z)} {starts}."
    else:
        yield f"In the built-in notes and names, neither {quoted(x, y)} nor {quoted(y, z)}"
        yield "stands alone."
    if choice.is_left and known.pair(y, z, PairUse.TURNED):
        yield f"They also have {quoted(z, 'of …', y)}."
    whole = len(counts.occurrences(*words))
    own = len(counts.occurrences(x, y)) - whole, len(counts.occurrences(y, z)) - whole
    against = [
        source
        for source, (first_times, second_times) in (("These", built_in), ("Your notes'", own))
        if sign * (first_times - second_times) < 0
    ]
    if against:
        who = "These counts and your notes'" if len(against) > 1 else f"{against[0]} counts"
        yield f"{who} lean the other way, but {cause}"
    elif built_in[0] == built_in[1] and own[0] == own[1]:
        yield cause.capitalize()


def _does(what: str, times: int) -> str:
    return f"{what} {_TIMES.get(times, f'{times:,} times')}" if times else f"never {what}"
