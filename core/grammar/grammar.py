"""A folder of grammar files, read and checked."""

import shutil
from pathlib import Path

from bracketlab import resources
from bracketlab.core.grammar.categories import Inventory, Kind
from bracketlab.core.grammar.lexicon import Entry, Lexicon
from bracketlab.core.grammar.matcher import first_state
from bracketlab.core.grammar.meaning import Meanings
from bracketlab.core.grammar.rules import Rule, RuleReader, refuse_cycles
from bracketlab.core.grammar.source import statements
from bracketlab.core.model import InputError

SHIPPED = Path(resources.__file__).parent / "grammar"

_FILES = ("features.txt", "meanings.txt", "function-words.txt", "content-words.txt", "tags.txt")
_REMEDY = "Start from the copy that `bracketlab copy-grammar FOLDER` makes."


class Grammar:
    def __init__(self, folder: Path) -> None:
        for name in _FILES:
            if not (folder / name).is_file():
                raise InputError(folder, f"is not a grammar: it has no {name}. {_REMEDY}")
        features, meanings, function_words, content_words, tags = (folder / n for n in _FILES)
        self.start_kinds: list[Kind] = []
        self.piece_kinds: list[Kind] = []
        inventory = self._read_features(features)

        self.meanings = Meanings()
        for statement in statements(meanings):
            self.meanings.define(statement)

        reader = RuleReader(inventory, self.meanings)
        self.rules: list[Rule] = []
        for path in sorted((folder / "rules").glob("*.txt")):
            if not path.name.startswith((".", "~")):  # Editors' locks and macOS's shadow files.
                self.rules += [rule for line in statements(path) for rule in reader.read(line)]
        if not self.rules:
            raise InputError(folder, f"has no rules in rules/*.txt. {_REMEDY}")
        refuse_cycles(self.rules)
        self.first_state = first_state(self.rules)
        self.quoted_words = {
            word: [Entry(kind.category(), word) for kind in kinds]
            for word, kinds in reader.quoted_words.items()
        }

        self.lexicon = Lexicon(inventory, self.meanings)
        self.lexicon.read_words(statements(function_words), statements(content_words))
        self.lexicon.read_tags(statements(tags))

    def _read_features(self, path: Path) -> Inventory:
        inventory = Inventory()
        for statement in statements(path):
            match statement.text.split():
                case ["feature", *_]:
                    inventory.declare_feature(statement)
                case ["category", *_]:
                    inventory.declare_category(statement)
                case ["start", *names]:
                    self.start_kinds += [inventory.kind(name, statement) for name in names]
                case ["pieces", *names]:
                    self.piece_kinds += [inventory.kind(name, statement) for name in names]
                case _:
                    raise statement.error("a line here starts: feature, category, start or pieces.")
        if not self.start_kinds:
            raise InputError(path, 'names no category for a complete parse; add "start Root".')
        return inventory


def copy_grammar(folder: Path) -> None:
    """Put the shipped grammar's files in a new or empty folder, for editing."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(folder, "already holds something; name a new or empty folder.")
    try:
        for source in sorted(SHIPPED.rglob("*.txt")):
            target = folder / source.relative_to(SHIPPED)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)  # Not its mode: an installed file may be read-only.
    except OSError as error:
        raise InputError(folder, f"cannot be written: {error.strerror or error}.") from error
