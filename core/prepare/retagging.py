"""Rules that give a word a rich tag from its context, such as NNOF for a noun before "of"."""

from pathlib import Path
from typing import NamedTuple

from bracketlab.core.model import Sentence, Token
from bracketlab.core.prepare.rule_files import entries

_EDGE = Token("", 0, 0)


class _Place(NamedTuple):
    names: frozenset[str]
    """Tags and words."""
    endings: tuple[str, ...]

    @classmethod
    def parse(cls, text: str) -> "_Place":
        choices = text.split("|")
        return cls(frozenset(choices), tuple(c[1:] for c in choices if c.startswith("*")))

    def fits(self, token: Token) -> bool:
        word = token.text.lower()
        return token.tag in self.names or word in self.names or word.endswith(self.endings)


class _Rule(NamedTuple):
    tag: str
    before: _Place
    word: _Place
    after: _Place


class Retagging:
    def __init__(self, user_folder: Path) -> None:
        self._rules: list[_Rule] = []
        for entry in entries("retagging.txt", user_folder):
            places = entry.value.split()
            if len(places) != 3:
                raise entry.fault("a rule has three places: before, the word itself, and after.")
            self._rules.insert(0, _Rule(entry.name, *map(_Place.parse, places)))
        self._any_word = _Place(
            frozenset().union(*(rule.word.names for rule in self._rules)),
            tuple(ending for rule in self._rules for ending in rule.word.endings),
        )

    def __call__(self, sentence: Sentence) -> Sentence:
        padded = [_EDGE, *sentence.tokens, _EDGE]
        tokens = list(sentence.tokens)
        for position, token in enumerate(sentence.tokens):
            if not self._any_word.fits(token):
                continue
            for tag, before, word, after in self._rules:
                if (
                    after.fits(padded[position + 2])
                    and word.fits(token)
                    and before.fits(padded[position])
                ):
                    # The second tagger's reading stays open.
                    readings = dict.fromkeys([*tag.split("/"), *token.rich_tag.split("/")[1:]])
                    tokens[position] = token._replace(rich_tag="/".join(readings))
                    break
        return sentence.with_tokens(tokens)
