"""Trees as text: to type over, and to quote in a line."""

from collections.abc import Sequence
from itertools import groupby, takewhile, zip_longest

from bracketlab.core.formats.penn import NO_LABEL, escape_word, parse_trees
from bracketlab.core.formats.tree_outline import Indenting, Kind, Piece, indented, pieces_of
from bracketlab.core.model import Bracket, BracketlabError, InputError, Sentence, Span, Tree
from bracketlab.core.model.tree import is_within


def shortened(words: Sequence[str], most: int) -> str:
    """The first words and the last."""
    return " ".join(words if len(words) <= most else [*words[: most - 1], "…", words[-1]])


def phrase_as_text(tree: Tree, span: Span) -> str:
    """The span's words, with the brackets that lie within it."""
    texts = {Kind.OPEN: "[{} ", Kind.CLOSE: "] ", Kind.WORD: "{} "}
    inside = (piece for piece in pieces_of(tree) if is_within(piece.span, span))
    text = "".join(texts[piece.kind].format(piece.text) for piece in inside)
    return text.replace("[ ", "[").replace(" ]", "]").strip()


def tree_as_text(tree: Tree, columns: int = 80) -> str:
    """For typing over: indented, with labels if it has any, and no tags."""
    is_labelled = any(bracket.label for bracket in tree.brackets)
    if (0, len(tree)) not in tree.spans:
        tree = tree.with_brackets([Bracket(0, len(tree)), *tree.brackets])

    def text(piece: Piece) -> str:
        if piece.kind is Kind.OPEN:
            return f"({piece.text or NO_LABEL} " if is_labelled else "("
        return ")" if piece.kind is Kind.CLOSE else f"{escape_word(piece.text)} "

    for style in (Indenting(), Indenting(2, drift=0)):
        placed = indented(pieces_of(tree), lambda piece: len(text(piece)), columns, style)
        if max(each.x for each in placed if each.piece.kind is Kind.OPEN) < 0.6 * columns:
            break
    lines = []
    for _, group in groupby(placed, key=lambda each: each.line):
        on_line = list(group)
        line = " " * round(on_line[0].x)
        for piece, *_ in on_line:
            line = line.rstrip() + ") " if piece.kind is Kind.CLOSE else line + text(piece)
        lines.append(line.rstrip())
    return "\n".join(lines)


def brackets_from_text(text: str, sentence: Sentence) -> tuple[Bracket, ...]:
    """Raises with what is wrong, unless the text brackets exactly the sentence's words."""
    try:
        (bare,) = parse_trees(f"({text})", labelled=False)
    except (InputError, ValueError) as error:
        surplus = text.count("(") - text.count(")")
        cause = f'{surplus} ")" missing.' if surplus > 0 else 'There is a ")" too many.'
        raise BracketlabError(cause) from error
    if bare.words == sentence.words:
        return tuple(bracket for bracket in bare.brackets if bracket.end - bracket.start > 1)
    # Without tags, "(NP pain)" reads as a tagged word, so each word gets a tag of its own first.
    pieces = text.replace("(", " ( ").replace(")", " ) ").split()
    tagged = [
        piece if piece in "()" or previous == "(" else f"({NO_LABEL} {piece})"
        for previous, piece in zip(["", *pieces], pieces, strict=False)
    ]
    (labelled,) = parse_trees(f"(ROOT {' '.join(tagged)})", labelled=True)
    if labelled.words == sentence.words and len(labelled.brackets) == text.count("("):
        return labelled.brackets
    nearest = max(bare.words, labelled.words, key=lambda words: _agreement(words, sentence.words))
    if nearest == sentence.words:
        raise BracketlabError("A bracket holds a label and no words.")
    typed, right = next(pair for pair in zip_longest(nearest, sentence.words) if len({*pair}) > 1)
    if right is None:
        raise BracketlabError(f'"{typed}" is past the end of the sentence.')
    raise BracketlabError(f'The word "{right}" is missing' + (f' at "{typed}".' if typed else "."))


def _agreement(typed: tuple[str, ...], right: tuple[str, ...]) -> int:
    return sum(
        1 for _ in takewhile(lambda pair: pair[0] == pair[1], zip(typed, right, strict=False))
    )
