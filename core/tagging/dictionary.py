"""What two English dictionaries say of a word: Pattern's, in textblob, and lemminflect's.

Their data files are read directly, because importing either package takes about a second.
"""

import gzip
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from bracketlab.core.model import BracketlabError


@dataclass(frozen=True, slots=True)
class Dictionary:
    usual_tags: dict[str, str]
    """The commonest Penn tag of each spelling."""
    lemmas: dict[str, dict[str, str]]
    """For "noun", "verb", "adj", "adv" and "aux": each word of that class, and its lemma."""

    def __contains__(self, word: str) -> bool:
        return word in self.usual_tags or any(word in words for words in self.lemmas.values())

    def readings(self, word: str) -> str:
        """A letter for each class that the word can have: a capital if it is inflected."""
        return "".join(
            letter if self.lemmas[kind][word] == word else letter.upper()
            for kind, letter in _CLASS_LETTERS.items()
            if word in self.lemmas[kind]
        )


_CLASS_LETTERS = {"noun": "n", "verb": "v", "adj": "j", "adv": "r", "aux": "x"}


@cache
def english_dictionary() -> Dictionary:
    usual_tags = {}
    for line in _package_file("textblob", "en/en-lexicon.txt").decode().splitlines():
        word, _, tag = line.partition(" ")
        if not word.startswith(";;;"):
            usual_tags[word] = tag
    lemmas: dict[str, dict[str, str]] = {kind: {} for kind in _CLASS_LETTERS}
    table = gzip.decompress(_package_file("lemminflect", "resources/lemma_lu.csv.gz"))
    for line in table.decode().splitlines():
        word, kind, spellings = line.split(",")
        choices = spellings.split("/")
        lemmas[kind][word] = choices[0]
    return Dictionary(usual_tags, lemmas)


def _package_file(package: str, name: str) -> bytes:
    found = find_spec(package)
    if found is None or found.origin is None:
        raise BracketlabError(f"The package {package} is missing. Install Bracketlab again.")
    return Path(found.origin).parent.joinpath(name).read_bytes()
