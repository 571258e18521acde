"""A sentence too long for one chart is parsed in pieces, cut at punctuation where there is any."""

from collections.abc import Iterator

from bracketlab.core.model import (
    Bracket,
    Constraints,
    Parse,
    Parser,
    Sentence,
    Span,
    Tree,
    is_punctuation,
)

LONGEST_PARSED_WHOLE = 250


def parsed_in_pieces(parser: Parser, sentence: Sentence, constraints: Constraints) -> Parse:
    tags: list[str] = []
    brackets: list[Bracket] = []
    confidence: dict[Span, float] = {(0, len(sentence)): 1.0}
    for first, last in _pieces(sentence.words):
        required, forbidden = (
            frozenset((start - first, end - first) for start, end in spans)
            for spans in (constraints.required, constraints.forbidden)
        )
        piece = parser.parse(
            Sentence(sentence.tokens[first:last]), Constraints(required, forbidden)
        )
        tags += piece.tree.tags
        brackets += [Bracket(a + first, b + first, label) for a, b, label in piece.tree.brackets]
        confidence |= {(a + first, b + first): sure for (a, b), sure in piece.confidence.items()}
        confidence[first, last] = 0.5
    top = Bracket(0, len(sentence), brackets[0].label if brackets else "")
    tree = constraints.imposed_on(Tree(sentence.words, tuple(tags), (top, *brackets)))
    sureness = {s: 1.0 if s in constraints.required else confidence[s] for s in tree.spans}
    explanation = f"The sentence has over {LONGEST_PARSED_WHOLE} words, so it was parsed in pieces."
    return Parse(tree, False, explanation, sureness)


def _strength(word: str) -> int:
    return is_punctuation(word) + (word in ".;。；")


def _pieces(words: tuple[str, ...]) -> Iterator[Span]:
    first = 0
    while len(words) - first > LONGEST_PARSED_WHOLE:
        cuts = range(first + LONGEST_PARSED_WHOLE // 4, first + LONGEST_PARSED_WHOLE // 2)
        last = max(cuts, key=lambda at: (_strength(words[at - 1]), at))
        yield first, last
        first = last
    yield first, len(words)
