"""A step's changes, and what it does to gold, as paragraphs."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from bracketlab.core.induction import Run
from bracketlab.core.induction.effects import Effect, Place
from bracketlab.core.induction.story import Rewriting, changes_in_use, story_of
from bracketlab.core.model.explanation import quoted
from bracketlab.core.model.wording import counted
from bracketlab.core.tasks.models.induction_measures import StepScores
from bracketlab.gui.widgets.prose import WIDE_GAP, Paragraph, Piece, heading, plain

_MOST_RULES = 25
_MOST_NEW_RULES = 5


def changes(run: Run, step: int) -> Iterator[Paragraph]:
    if step == 0:
        yield plain("The grammar starts with one rule for each different row of symbols.", "muted")
    elif run.steps[step].choice:
        new_rules, rewritings, rewritten = story_of(run, step, _MOST_RULES)
        yield heading("The new rule" if len(new_rules) == 1 else "The new symbol’s commonest rules")
        for text, uses in new_rules[:_MOST_NEW_RULES]:
            yield Paragraph([Piece(text, "purple", bold=True), _times(uses)], 2)
        yield heading(f"It rewrites {counted(rewritten, 'rule')}")
        yield plain("The most used, each before and after:", "muted", 0)
        for rewriting in rewritings:
            yield from _pair(rewriting)
    else:
        found = changes_in_use(run, step)
        for title, sign in ("Rules used more", 1), ("Rules used less", -1):
            rules = [(text, old, new) for text, old, new in found if sign * (new - old) > 0]
            yield heading(f"{title} ({len(rules):,})")
            for text, old, new in rules[: _MOST_RULES // 2]:
                yield Paragraph([Piece(text), Piece(f"   {old:,} to {new:,}", "muted")], 2)


def effect_in_brief(effect: Effect) -> str:
    gained, lost, wrong, mended = map(
        len, (effect.gained, effect.lost, effect.wrong, effect.mended)
    )
    if not (gained or lost or wrong or mended):
        return "It changes no bracket of the gold sentences."
    removed = f", {mended:,} removed" * bool(mended)
    gold = f"Gold brackets: {gained:,} gained, {lost:,} lost."
    return f"{gold}\nWrong brackets: {wrong:,} made{removed}."


def effect_in_full(
    effect: Effect, scores: StepScores, show: Callable[[Place], object], most: int
) -> Iterator[Paragraph]:
    kinds: dict[str, Sequence[Place]] = {
        "Gold lost: crossed or removed": effect.lost,
        "Gold gained": effect.gained,
        "Wrong brackets made": effect.wrong,
        "Wrong brackets removed": effect.mended,
    }
    for title, places in kinds.items():
        if places:
            yield heading(f"{title} ({len(places):,})")
        for place in places[:most]:
            text = quoted(scores.gold[place.sentence].words, place.span)[1:-1]
            yield Paragraph([Piece(text, link=partial(show, place))], 1)
        if len(places) > most:
            yield plain(f"and {len(places) - most:,} more", "muted", 1)


def _pair(rewriting: Rewriting) -> Iterator[Paragraph]:
    segments = rewriting.segments
    for side, colour, gap in (0, "orange", WIDE_GAP - 4), (1, "purple", 0):
        pieces = [
            Piece(f"[{each[side]}] ", colour, bold=True)
            if each.before != each.after
            else Piece(f"{each.before} ", "text" if side else "muted")
            for each in segments
        ]
        yield Paragraph([*pieces, _times(rewriting.uses)] if side else pieces, gap)


def _times(uses: int) -> Piece:
    return Piece(f" ×{uses:,}" if uses > 1 else "", "muted")
