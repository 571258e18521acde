"""Writing prepared text as JSON Lines, a sentence a line."""

import json
from collections.abc import Iterable
from typing import Any, TextIO

from bracketlab.core.model import Document, Mark, Sentence

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def write_jsonl(document: Document, sentences: Iterable[Sentence], stream: TextIO) -> None:
    for sentence in sentences:
        line = _encode(_record(document, sentence))
        # JSON allows these line breaks in a string, but many readers of lines do not.
        for character in "\x85\u2028\u2029":
            line = line.replace(character, f"\\u{ord(character):04x}")
        stream.write(f"{line}\n")


def _record(document: Document, sentence: Sentence) -> dict[str, Any]:
    def stretch(mark: Mark, kind_key: str) -> dict[str, Any]:
        start, end = sentence.tokens[mark.start].start, sentence.tokens[mark.end - 1].end
        return {"text": document.text[start:end], "start": start, "end": end, kind_key: mark.kind}

    tokens = []
    for text, start, end, tag, lemma, rich_tag, _ in sentence.tokens:
        tokens.append({"text": text, "start": start, "end": end, "tag": tag, "lemma": lemma})
        if rich_tag:
            tokens[-1]["rich_tag"] = rich_tag
    return {
        "document": document.name,
        "section": sentence.section,
        "text": document.text[sentence.start : sentence.end],
        "start": sentence.start,
        "end": sentence.end,
        "tokens": tokens,
        "concepts": [stretch(concept, "type") for concept in sentence.concepts],
        "units": [stretch(unit, "kind") for unit in sentence.units],
    }
