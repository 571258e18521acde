"""Why the hand-written grammar has a bracket or lacks it: the rule used, or the one that fails."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from bracketlab.core.grammar.analysis import Analysis, passage_over, under
from bracketlab.core.grammar.forest import Step
from bracketlab.core.grammar.passage import Passage
from bracketlab.core.grammar.pieces import Piece, best_pieces, why_apart
from bracketlab.core.grammar.rules import COST_UNIT, Rule
from bracketlab.core.model import Bracket, Span, Tree, base_label, crosses
from bracketlab.core.model.explanation import Explanation, quoted
from bracketlab.core.model.parser import reversing

_MOST_GAPS = 2


def explain(analysis: Analysis, bracket: Bracket) -> Explanation:
    tree, span = analysis.best().tree, bracket.span
    passage, is_bracket = passage_over(analysis, span), span in tree.spans
    if reason := _decided_by_mark_up(passage, tree, span):
        return Explanation(is_bracket, (reason,))
    inside = [n for n, word in enumerate(passage.words) if span[0] <= word.start < span[1]]
    while len(inside) > 1 and passage.words[inside[-1]].is_stop:
        inside.pop()
    place = inside[0], inside[-1] + 1
    steps, label = passage.best_steps(), base_label(bracket.label)
    shown = [step for step in steps if step[:2] == place and _label(step)]

    if not is_bracket:
        if shown:
            cause = "but the tree gives punctuation or a parenthesis beside them to another bracket"
            return Explanation(False, (f"{_made_by(shown[0])[:-1]}, {cause}.",))
        if reasons := tuple(_why_unbuilt(passage, tree, place)):
            return Explanation(False, reasons)
        possible = _labels_over(passage, place)
        built = [f"The grammar can build it, as {' or '.join(possible)}."]
        if label and label not in possible:
            built = [f"With these tags no rule makes it {label}, only {' or '.join(possible)}."]
        return _against_the_other_way(analysis, passage, tree, span, place, built)
    if span == (0, len(tree)) and not passage.roots:
        return Explanation(
            True, (analysis.best().explanation, *_gaps(passage, tree, passage.pieces))
        )
    if not shown:
        return Explanation(True, ("No rule made it: the mark-up did, or a parenthesis joined it.",))
    made = [_made_by(next((step for step in shown if _label(step) == label), shown[0]))]
    innermost = [step for step in steps if step[:2] == place][-1]
    if innermost not in shown and place[1] - place[0] > 1:
        made.append(f"Under that, its parts are joined by {_source(innermost)}.")
    if label and all(_label(step) != label for step in shown):
        is_possible = label in _labels_over(passage, place)
        fate = ", but not in the best parse" if is_possible else ""
        cause = f"{'A' if is_possible else 'No'} rule makes {label} of these words{fate}."
        return Explanation(True, (cause, *made))
    if span == (0, len(tree)):
        return Explanation(True, tuple(made))
    return _against_the_other_way(analysis, passage, tree, span, place, made)


def _decided_by_mark_up(passage: Passage, tree: Tree, span: Span) -> str:
    for aside in passage.asides:
        if aside == span or crosses(aside, span):
            return f"{quoted(tree.words, aside)} is a parenthesis, set aside and parsed alone."
    for word in passage.words:
        own = word.start, word.end
        is_within = word.start <= span[0] and span[1] <= word.end
        if word.end - word.start > 1 and (is_within or crosses(own, span)):
            return f"The mark-up makes {quoted(tree.words, own)} one word, so no rule looks inside."
    if not any(span[0] <= word.start < span[1] for word in passage.words):
        return "The grammar does not see quotation marks or parentheses."
    return ""


def _why_unbuilt(passage: Passage, tree: Tree, place: Span) -> Iterator[str]:
    """Nothing if the chart has a phrase there that would show as a bracket."""
    phrases = passage.chart.over(*place)
    if _labels_over(passage, place):
        return
    if phrases:
        names = ", ".join(dict.fromkeys(phrase.category.kind.name for phrase in phrases))
        yield f"The grammar makes only {names} of this, which features.txt shows as no bracket."
    elif passage.chart.cut_short:
        yield "The sentence is too long or too ambiguous: the budget was spent before this span."
    elif place[1] - place[0] == 1:
        yield "No look-up found an entry for this word."
    else:
        yield "No rule makes one phrase of these words."
        pieces = best_pieces(passage.chart, passage.forest, None, place[1], first=place[0])
        yield from _gaps(passage, tree, pieces)


def _against_the_other_way(
    analysis: Analysis, passage: Passage, tree: Tree, span: Span, place: Span, reasons: list[str]
) -> Explanation:
    """Parse again, with the phrase forbidden if it was used, and else with nothing across it."""
    is_bracket = span in tree.spans
    constraints = reversing(passage.tokens_of(*place), is_bracket)
    if not passage.roots:
        role = "part of the best pieces" if is_bracket else "not among the best pieces"
        reasons.append(f"There is no complete parse, and it is {role}.")
        return Explanation(is_bracket, (*reasons, *_gaps(passage, tree, passage.pieces, place)))
    other = passage_over(analysis, span, constraints)
    if not other.roots:
        reasons.append(f"{'Every' if is_bracket else 'No'} complete parse uses it.")
        gaps = () if is_bracket else _gaps(other, tree, other.pieces, place)
        return Explanation(is_bracket, (*reasons, *gaps))
    own, rival = (next(each.forest.ranked(each.roots)) for each in (passage, other))
    if not is_bracket and not any(step[:2] == place and _label(step) for step in rival.steps):
        around = [s for s in rival.steps if s.start <= place[0] and place[1] <= s.end]
        reasons.append("But even the best parse with nothing across it has no bracket there.")
        return Explanation(False, (*reasons, f"It uses {_source(around[-1])}."))
    margin = (rival.cost - own.cost) / COST_UNIT
    parse = f"The best parse {'without' if is_bracket else 'with'} it"
    reasons.append(f"{parse} costs {margin:.2f} more." if margin else f"{parse} ties in cost.")
    needed, spared = _only_in(rival.steps, own.steps), _only_in(own.steps, rival.steps)
    if needed:
        reasons.append(f"The costliest rule that only that parse needs: {needed}.")
    if spared:
        reasons.append(f"The costliest that only the winner needs: {spared}.")
    if margin and not (needed or spared):
        reasons.append("It uses the same rules: the nearer attachment wins.")
    alternative = under(analysis, constraints).best().tree
    return Explanation(is_bracket, tuple(reasons), alternative=alternative, margin=margin)


def _gaps(
    passage: Passage, tree: Tree, pieces: Sequence[Piece], near: Span = (0, 0)
) -> Iterator[str]:
    pairs = [pair for pair in pairwise(pieces) if not passage.words[pair[1].start].is_stop]
    pairs.sort(key=lambda pair: min(abs(pair[0].end - edge) for edge in near))
    for pair in pairs[:_MOST_GAPS]:
        left, right = (quoted(tree.words, passage.tokens_of(*piece[:2])) for piece in pair)
        yield f"{left} and {right}: {why_apart(*pair, passage.chart, passage.grammar.rules)}"


def _only_in(steps: Sequence[Step], others: Sequence[Step]) -> str:
    """The costliest rule or entry that one derivation uses more often than another."""
    surplus = Counter(map(_source, steps)) - Counter(map(_source, others))
    costliest_first = map(_source, sorted(steps, key=lambda step: -step.source.cost))
    return next((source for source in costliest_first if source in surplus), "")


def _labels_over(passage: Passage, place: Span) -> list[str]:
    kinds = (phrase.category.kind for phrase in passage.chart.over(*place))
    return sorted({kind.label_over(place[1] - place[0]) for kind in kinds} - {""})


def _label(step: Step) -> str:
    return step.category.kind.label_over(step.end - step.start)


def _source(step: Step) -> str:
    if isinstance(step.source, Rule):
        return f"{step.source} ({step.source.statement.place})"
    return f"the entry of “{step.source.stem}” as {step.category}"


def _made_by(step: Step) -> str:
    return f"It is made by {_source(step)}."
