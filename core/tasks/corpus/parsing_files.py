"""Parsing documents into lines of output, in a form that worker processes can take."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from bracketlab.core.formats.penn import to_penn
from bracketlab.core.model import NO_CONSTRAINTS, Constraints, Document, Parse, Sentence
from bracketlab.core.model.parser import parse_all
from bracketlab.core.prepare.jsonl import json_line, provenance
from bracketlab.core.project import Project
from bracketlab.core.tasks.corpus.recent_parses import RecentParses
from bracketlab.core.tasks.models.language import language_warning
from bracketlab.core.tasks.models.parsers import load_parser


class NamedParser:
    """A parser that travels to a worker as its name, and is loaded again there."""

    def __init__(self, name: str, project: Project | None = None) -> None:
        self.name, self._project = name, project
        self.parser = load_parser(name, project)
        is_repeatable = getattr(self.parser, "is_repeatable", False)
        self._recent = RecentParses(self.parser) if is_repeatable else None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.name, self._project)

    def parse(self, sentence: Sentence, constraints: Constraints = NO_CONSTRAINTS) -> Parse:
        return self.parser.parse(sentence, constraints)

    def parse_all(self, sentences: Iterable[Sentence]) -> Iterator[Parse]:
        """Give it a batch at a time."""
        if self._recent:
            return iter(self._recent.parse_batch(sentences))
        return parse_all(self.parser, sentences)


class ParsedText(NamedTuple):
    lines: str
    """One for each sentence."""
    warning: str


def parsed_texts(parser: NamedParser, as_json: bool, documents: list[Document]) -> list[ParsedText]:
    # One stream over all the documents, so that short notes still fill the parser's batches.
    parses = parser.parse_all(sentence for each in documents for sentence in each.sentences)
    texts = []
    for document in documents:
        sentences = document.sentences
        lines = [
            _as_json(parse, document, sentence) if as_json else f"{to_penn(parse.tree)}\n"
            for sentence, parse in zip(sentences, islice(parses, len(sentences)), strict=True)
        ]
        warning = language_warning(parser.name, (sentence.words for sentence in sentences))
        texts.append(ParsedText("".join(lines), warning))
    return texts


def _as_json(parse: Parse, document: Document, sentence: Sentence) -> str:
    fields = {
        "tree": to_penn(parse.tree),
        "complete": parse.complete,
        "logical_form": parse.logical_form,
        "explanation": parse.explanation,
    }
    return json_line(fields | provenance(document, sentence, parse.tree.tags))
