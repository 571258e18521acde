"""Trees in parentheses: Penn's labelled form in any layout, and bare brackets."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from bracketlab.core.formats.decoding import read_text
from bracketlab.core.model import (
    MAX_NESTING,
    MAX_SENTENCE_TOKENS,
    Bracket,
    InputError,
    Tree,
    base_label,
)

NO_LABEL = "_"
"""Stands for a missing label or tag, which Penn's form cannot leave out."""

_WRAPPERS = frozenset({"ROOT", "TOP"})
_KNOWN_LABELS = _WRAPPERS | frozenset(
    """_ S SBAR SBARQ SINV SQ FRAG NP NML NX NAC VP PP ADJP ADVP QP PRN PRT UCP LST INTJ CONJP RRC
    WHNP WHPP WHADJP WHADVP X TITLE HEADING CAPTION CIT IP CP DNP LCP DP CLP GP
    NN NNS NNP NNPS JJ DT IN RB VB VBD VBG VBN VBP VBZ PRP -NONE-""".split()  # noqa: SIM905
)
_ESCAPES = {"(": "-LRB-", ")": "-RRB-"}
_UNESCAPES = {"-LRB-": "(", "-RRB-": ")", "-SPC-": " "}
_WHOLE_WORD_UNESCAPES = {"-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_ESCAPED = re.compile("|".join(_UNESCAPES))
_NEEDS_ESCAPE = re.compile(r"[()\s]")
_PIECE = re.compile(r"[()]|[^()\s]+")
_COMMENT = re.compile(r"\s*(#|%%|;;|\*x\*|</?[A-Za-z][^<>]*>\s*$)")


@dataclass(slots=True)
class _Group:
    """One outermost pair of parentheses, not yet known to be labelled or bare."""

    line: int
    pieces: list[str] = field(default_factory=list)


def read_trees(path: Path, encoding: str | None = None) -> list[Tree]:
    return parse_trees(read_text(path, encoding), str(path))


def parse_trees(text: str, source: str = "text", labelled: bool | None = None) -> list[Tree]:
    """Every tree in the text, without traces; `(())` gives a tree with no words.

    Unless `labelled` says so, the content decides whether the first word in a bracket is a label.
    """
    groups = list(_groups(text, source))
    verdicts = _which_are_labelled(groups) if labelled is None else [labelled] * len(groups)
    return [
        _labelled_tree(group, source) if is_labelled else _bare_tree(group, source)
        for group, is_labelled in zip(groups, verdicts, strict=True)
    ]


def looks_like_trees(start: str) -> bool:
    """Tell trees, even broken ones, from a note that begins "(1) rest" or "(Dictated) She…"."""
    lines = [line for line in start[:20_000].splitlines() if line.strip()]
    kept = [line for line in lines if not _COMMENT.match(line)]
    pieces = _PIECE.findall(" ".join(kept))
    if pieces[:1] != ["("]:
        return False
    depth = deepest = outside = 0
    for piece in pieces:
        depth = max(0, depth + (piece == "(") - (piece == ")"))
        deepest = max(deepest, depth)
        outside += depth == 0 and piece != ")"
    if deepest == 1:
        return not outside and not depth and len(kept) == len(lines)
    opened = pieces.count("(")
    return 4 * outside < opened and (12 * opened > len(pieces) or not depth)


def to_penn(tree: Tree) -> str:
    """One line, with (TAG word) leaves."""
    if not tree.words:
        return "(())"
    pieces = []
    for event in tree.walk():
        if event is None:
            pieces.append(")")
        elif isinstance(event, Bracket):
            pieces.append(f" ({escape_word(event.label) or NO_LABEL}")
        else:
            tag = escape_word(tree.tags[event]) or NO_LABEL
            pieces.append(f" ({tag} {escape_word(tree.words[event])})")
    body = "".join(pieces)
    if tree.wrapper:
        return f"({tree.wrapper}{body})"
    if tree.wrapper is None and (0, len(tree)) in tree.spans:
        line = body[1:] if tree.brackets[0].label not in _WRAPPERS else ""
    else:
        line = f"({body})" if tree.wrapper == "" else ""
    # A tree with none but unknown labels would read back as bare brackets, unless under ROOT.
    return line if line and any(_evidence_of_labels(_PIECE.findall(line))[:2]) else f"(ROOT{body})"


def to_bare(tree: Tree) -> str:
    """One line, with no labels or tags; the outer pair always stands for the whole sentence."""
    if not tree.words:
        return "(())"
    pieces = []
    for event in Tree.from_spans(tree.words, tree.spans | {(0, len(tree))}).walk():
        if event is None:
            pieces.append(")")
        else:
            pieces.append("(" if isinstance(event, Bracket) else escape_word(tree.words[event]))
    first = pieces.index(escape_word(tree.words[0]))
    if pieces[first].startswith("\\") or any(_evidence_of_labels(pieces)):
        pieces[first] = "\\" + pieces[first]  # Or "(NP swab)" would read back as a tagged word.
    return " ".join(pieces).replace("( ", "(").replace(" )", ")")


def escape_word(word: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda found: _ESCAPES.get(found[0], "-SPC-"), word)


def unescape(word: str) -> str:
    if "-" not in word:
        return word
    return _WHOLE_WORD_UNESCAPES.get(word) or _ESCAPED.sub(lambda m: _UNESCAPES[m[0]], word)


def _groups(text: str, source: str) -> Iterator[_Group]:
    depth = 0
    group = _Group(0)
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text.rstrip("\x1a")), start=1):
        if depth == 0 and _COMMENT.match(line):
            continue
        for piece in _PIECE.findall(line):
            if depth == 0:
                if piece != "(":
                    cause = 'one ")" too many' if piece == ")" else "text outside any tree"
                    raise InputError(source, f"{cause}; check the parentheses here.", number)
                group = _Group(number)
            group.pieces.append(piece)
            if piece == "(":
                depth += 1
                if depth > MAX_NESTING:
                    cause = f"tree is nested over {MAX_NESTING:,} deep (the limit), or not closed."
                    raise InputError(source, cause, group.line)
            elif piece == ")":
                depth -= 1
                if depth == 0:
                    yield group
    if depth:
        missing = '1 ")" is' if depth == 1 else f'{depth} ")" are'
        raise InputError(source, f"tree is never closed; {missing} missing.", group.line)


def _which_are_labelled(groups: list[_Group]) -> list[bool]:
    """A tree that could be either goes with most of its file."""
    evidence = [_evidence_of_labels(group.pieces) for group in groups]
    mostly_labelled = 2 * sum(sure or likely for sure, likely, _ in evidence) >= len(groups)
    return [
        sure or (mostly_labelled and (likely or possible)) for sure, likely, possible in evidence
    ]


def _evidence_of_labels(pieces: list[str]) -> tuple[bool, bool, bool]:
    """Whether the tree is surely, likely, or possibly labelled."""
    top = pieces[1] if pieces[1] != "(" else pieces[2]
    if top in "()" or top.startswith("\\"):
        return False, False, False
    shape = "".join([piece if piece in "()" else "w" for piece in pieces])
    inner = shape[1:-1] if shape[1] == "(" else shape
    tagged = "(ww)" in inner and re.search(r"\)w|www|ww\(|\(\(", inner) is None
    labels = [pieces[at + 1] for at, piece in enumerate(pieces) if piece == "("]
    # "(CP (at rest))" and "(CT (no bleed) (no mass))" have a tagged tree's shape, not its labels.
    has_small_labels = any(label.islower() for label in labels)
    if base_label(top) in _KNOWN_LABELS:
        several = sum(base_label(label) in _KNOWN_LABELS for label in labels) > 1
        sure = several or (tagged and len(inner) > 4 and not has_small_labels)
        return sure, labels[0] != "(" or not has_small_labels, False
    likely = tagged and ")(" in inner and top.isupper() and not has_small_labels
    return False, likely, tagged and any(label[0].isupper() for label in labels)


def _labelled_tree(group: _Group, source: str) -> Tree:
    pieces = group.pieces
    wrapper = None
    if pieces[1] == "(":
        wrapper, pieces = "", pieces[1:-1]
    elif pieces[1] in _WRAPPERS and pieces[2] == "(":
        wrapper, pieces = pieces[1], pieces[2:-1]
    words: list[str] = []
    tags: list[str] = []
    opened: list[list[int]] = []
    labels: list[str] = []
    path: list[int] = []
    at = 0
    while at < len(pieces):
        piece = pieces[at]
        at += 1
        if piece == ")":
            opened[path.pop()].append(len(words))
        elif piece != "(":
            words.append(unescape(piece))
            tags.append("")
        else:
            label = "" if pieces[at] in "()" else pieces[at]
            at += bool(label)
            label = "" if label == NO_LABEL else label
            if pieces[at] not in "()" and pieces[at + 1] == ")":
                if label != "-NONE-":
                    words.append(unescape(pieces[at]))
                    tags.append(label)
                at += 2
            else:
                path.append(len(opened))
                opened.append([len(words)])
                labels.append(label)
    brackets = [
        Bracket(start, end, label)
        for (start, end), label in zip(opened, labels, strict=True)
        if start < end
    ]
    check_length(words, source, group.line)
    return Tree(tuple(words), tuple(tags), tuple(brackets), wrapper)


def _bare_tree(group: _Group, source: str) -> Tree:
    words: list[str] = []
    starts: list[int] = []
    spans = []
    for piece in group.pieces:
        if piece == "(":
            starts.append(len(words))
        elif piece != ")":
            is_escaped = not words and len(piece) > 1 and piece[0] == "\\"
            words.append(unescape(piece[is_escaped:]))
        elif (start := starts.pop()) < len(words):
            spans.append((start, len(words)))
    check_length(words, source, group.line)
    return Tree.from_spans(words, spans)


def check_length(words: Sequence[str], source: str, line: int | None) -> None:
    if len(words) > MAX_SENTENCE_TOKENS:
        cause = f"a sentence has {len(words):,} words; the limit is {MAX_SENTENCE_TOKENS:,}."
        raise InputError(source, cause, line)
