"""Stand-off: trees as places in notes, with no words, for notes that cannot be shared.

A file is JSON Lines, a sentence a line. A line names its note by the SHA-256 digest of the text as
read, and its tokens by their offsets there, so whoever has the notes can rebuild the trees.
"""

import hashlib
import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple, Self, TextIO, TypeVar

from bracketlab.core.formats.decoding import InputFile
from bracketlab.core.formats.escapes import whole_characters
from bracketlab.core.model import (
    MAX_SENTENCE_TOKENS,
    Bracket,
    BracketlabError,
    Document,
    Hidden,
    HiddenKind,
    Sentence,
    Span,
    Token,
    Tree,
)
from bracketlab.core.model.hidden import LEAF, hidden_from_json, hidden_to_json
from bracketlab.core.model.wording import counted

STANDOFF_VERSION = 1

Note = TypeVar("Note")

_START = re.compile(r'\s*\{(?=[^\n]*"standoff"\s*:\s*\d)(?=[^\n]*"digest"\s*:)')
_EMPTY_ELEMENT = re.compile(
    r"(?:0|\*(?:(?:T|U|ICH|RNR|EXP|NOT|PRO|PPA|OP|pro|con|exp|arb|\?)\*)?)(?:[-=]\d{1,3})*"
)
_MOST_NAMED = 3


def digest_of(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


@dataclass(frozen=True, slots=True)
class StandOff:
    """One sentence's tree, less its words."""

    document: str
    digest: str
    tokens: tuple[Span, ...]
    """Offsets in the note, in code points."""
    tags: tuple[str, ...]
    brackets: tuple[Bracket, ...]
    part: str = "train"
    hidden: tuple[Hidden, ...] = ()
    wrapper: str | None = "ROOT"
    done: bool = True
    doubtful: bool = False

    @classmethod
    def of(
        cls, name: str, digest: str, sentence: Sentence, tree: Tree, part: str = "train"
    ) -> Self:
        if len(tree) != len(sentence):
            raise ValueError(f"a tree of {len(tree)} words does not fit {len(sentence)} tokens")
        tokens = tuple((token.start, token.end) for token in sentence.tokens)
        hidden = shareable(tree).hidden
        return cls(name, digest, tokens, tree.tags, tree.brackets, part, hidden, tree.wrapper)

    def sentence(self, text: str) -> Sentence:
        """Its own tokens in its note's text, with its tags as given."""
        tokens = []
        for (start, end), tag in zip(self.tokens, self.tags, strict=True):
            word = re.sub(r"[\t\r\n]", " ", text[start:end])  # Joined words may cross a line.
            if end > len(text) or not word.strip():
                raise BracketlabError(
                    f"The stand-off is damaged: {self.document} has no word at {start}–{end}."
                )
            tokens.append(Token(word, start, end, tag, tag_is_given=bool(tag)))
        return Sentence(tuple(tokens))

    def tree(self, words: Sequence[str]) -> Tree:
        return Tree(tuple(words), self.tags, self.brackets, self.wrapper, self.hidden)


class Rebuilt(NamedTuple):
    line: StandOff
    sentence: Sentence
    tree: Tree


def shareable(tree: Tree) -> Tree:
    """Of the hidden parts only empty elements stay: the others can hold words."""
    empty = (_wordless(part) for part in tree.hidden if part.kind is HiddenKind.EMPTY)
    return replace(tree, hidden=tuple(empty))


def write_standoff(lines: Iterable[StandOff], stream: TextIO) -> None:
    for line in lines:
        record: dict[str, object] = {
            "standoff": STANDOFF_VERSION,
            "document": line.document,
            "digest": line.digest,
            "part": line.part,
            "tokens": line.tokens,
            "tags": line.tags,
            "brackets": line.brackets,
        }
        if line.hidden:
            record["hidden"] = hidden_to_json(line.hidden)
        if line.wrapper != "ROOT":
            record["wrapper"] = line.wrapper
        if not line.done:
            record["status"] = "draft"
        if line.doubtful:
            record["doubtful"] = True
        stream.write(json.dumps(record, separators=(",", ":")) + "\n")


def is_standoff(file: InputFile) -> bool:
    return bool(_START.match(file.head))


def read_standoff(path: Path, encoding: str | None = None) -> list[StandOff]:
    """All of the file, or an error that names the line."""
    file = InputFile(path, encoding)
    lines = []
    numbers: defaultdict[tuple[str, str], list[tuple[int, int, int]]] = defaultdict(list)
    for number, text in enumerate(file.lines(), start=1):
        if not text.strip():
            continue
        try:
            line = _from_record(json.loads(text))
        except (json.JSONDecodeError, RecursionError) as error:
            raise file.error("this stand-off line is damaged or cut short.", number) from error
        except ValueError as error:
            raise file.error(f"{error}.", number) from error
        lines.append(line)
        numbers[line.document, line.digest].append((line.tokens[0][0], line.tokens[-1][1], number))
    for places in numbers.values():
        for (_, end, first), (start, _, second) in pairwise(sorted(places)):
            if start < end:
                raise file.error(f"this sentence overlaps the one on line {first}.", second)
    if not lines:
        raise file.error("is empty.")
    return lines


def by_note(
    lines: Iterable[StandOff], notes: Iterable[tuple[str, str, Note]]
) -> tuple[list[tuple[Note, list[StandOff]]], list[str]]:
    """Share the lines out among (name, digest, note) triples; and name the notes that are missing.

    The digest decides, so a note may have been renamed. Names only tell identical notes apart.
    """
    wanted: defaultdict[tuple[str, str], list[StandOff]] = defaultdict(list)
    for line in lines:
        wanted[line.document, line.digest].append(line)
    digests = {digest for _, digest in wanted}
    named: dict[tuple[str, str], Note] = {}
    spare: defaultdict[str, list[Note]] = defaultdict(list)
    names = set()
    for name, digest, note in notes:
        names.add(name)
        if (name, digest) in wanted and (name, digest) not in named:
            named[name, digest] = note
        elif digest in digests:
            spare[digest].append(note)
    found, missing = [], []
    for (name, digest), its in wanted.items():
        if (name, digest) in named or spare[digest]:
            note = named[name, digest] if (name, digest) in named else spare[digest].pop(0)
            found.append((note, sorted(its, key=lambda line: line.tokens)))
        else:
            missing.append(f"{name} (its text differs)" if name in names else name)
    return found, missing


def describe_missing(missing: Sequence[str]) -> str:
    names = ", ".join([*missing[:_MOST_NAMED], *["…"] * (len(missing) > _MOST_NAMED)])
    return f"{counted(len(missing), 'note')} with no match by digest: {names}"


def rebuild(
    documents: Iterable[Document],
    lines: Iterable[StandOff],
    on_missing: Callable[[list[str]], None] | None = None,
) -> Iterator[Rebuilt]:
    """The trees over their words, note by note. The documents need not be prepared.

    The stand-off's own sentences and tokens are used, whatever a splitter would make of the text.
    Notes that are not among the documents raise an error, or are named to `on_missing`.
    """
    found, missing = by_note(lines, ((d.name, digest_of(d.text), d.text) for d in documents))
    if missing and on_missing is None:
        raise BracketlabError(f"The stand-off has {describe_missing(missing)}.")
    if missing and on_missing is not None:
        on_missing(missing)
    for text, its in found:
        for line in its:
            sentence = line.sentence(text)
            yield Rebuilt(line, sentence, line.tree(sentence.words))


def _wordless(part: Hidden) -> Hidden:
    """Some treebanks spell out an understood word as an empty element; it becomes a plain *."""
    text = LEAF.sub(lambda leaf: leaf[0] if _EMPTY_ELEMENT.fullmatch(leaf[0]) else "*", part.text)
    return part._replace(text=text)


def _from_record(record: Any) -> StandOff:
    match record:
        case {"standoff": int(version)} if version > STANDOFF_VERSION:
            raise ValueError(f"this is stand-off version {version}; install a newer Bracketlab")
        case {
            "document": str(name),
            "digest": str(digest),
            "tokens": [_, *_] as tokens,
            "tags": list(tags),
            "brackets": list(brackets),
        } if all(isinstance(tag, str) for tag in tags):
            pass
        case _:
            raise ValueError("a stand-off line needs a document, digest, tokens, tags and brackets")
    part, wrapper = record.get("part", "train"), record.get("wrapper", "ROOT")
    if not isinstance(part, str) or not isinstance(wrapper, str | None):
        raise ValueError('"part" and "wrapper" must be text')
    line = StandOff(
        whole_characters(name),
        digest.lower(),
        _offsets(tokens),
        tuple(map(whole_characters, tags)),
        tuple(map(_bracket, brackets)),
        whole_characters(part).strip().lower(),
        hidden_from_json(record.get("hidden", []), len(tokens)),
        wrapper and whole_characters(wrapper),
        record.get("status", "done") == "done",
        record.get("doubtful") is True,
    )
    return replace(line, brackets=line.tree([""] * len(tokens)).brackets)  # Raises if they cross.


def _offsets(tokens: Sequence[object]) -> tuple[Span, ...]:
    if len(tokens) > MAX_SENTENCE_TOKENS:
        raise ValueError(f"a sentence has over {MAX_SENTENCE_TOKENS:,} tokens (the limit)")
    spans: list[Span] = []
    for token in tokens:
        match token:
            case [int(start), int(end)] if (spans[-1][1] if spans else 0) <= start < end:
                spans.append((start, end))
            case _:
                raise ValueError('"tokens" must be [start, end] pairs, in order')
    return tuple(spans)


def _bracket(row: object) -> Bracket:
    match row:
        case [int(start), int(end), str(label)]:
            return Bracket(start, end, whole_characters(label))
    raise ValueError("a bracket must be [start, end, label]")
