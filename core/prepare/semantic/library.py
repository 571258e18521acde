"""Where terms come from: the user's lists, over our own, over the packages' terms."""

import hashlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

from bracketlab.core.model import InputError, Progress, no_progress
from bracketlab.core.model.folders import cache_folder
from bracketlab.core.prepare.semantic import packages, terms
from bracketlab.core.prepare.semantic.installed import InstalledList, installed_lists
from bracketlab.core.prepare.semantic.term_files import read_terms
from bracketlab.core.prepare.semantic.terms import Term, TermTrie, is_abbreviation
from bracketlab.core.prepare.semantic.types import LISTS
from bracketlab.core.prepare.semantic.vocabulary import Vocabulary


def default_vocabulary(lists: Iterable[Path] = (), progress: Progress = no_progress) -> Vocabulary:
    """The built-in terms, overruled by the installed lists, overruled by `lists`.

    Each of `lists` is a term–type table, or a folder with MRCONSO.RRF and MRSTY.RRF.
    """
    given = [TermTrie.of(read_terms(Path(path), progress)) for path in lists]
    kept = _with_installed(installed_lists())
    return kept.extended(reversed(given)) if given else kept


@lru_cache(maxsize=1)
def _with_installed(lists: tuple[InstalledList, ...]) -> Vocabulary:
    builtin = builtin_vocabulary()
    return builtin.extended(installed.load() for installed in lists) if lists else builtin


@cache
def builtin_vocabulary() -> Vocabulary:
    listed = list(listed_terms())
    endings = {term.text[1:]: term.kind for term in listed if term.text.startswith("*")}
    own = TermTrie.of(term for term in listed if not term.text.startswith("*"))
    return Vocabulary((own, package_trie()), endings)


def listed_terms() -> Iterator[Term]:
    """The lists in resources/vocabulary; docs/semantic-types.md describes their notation."""
    for file in sorted(LISTS.iterdir(), key=lambda file: file.name):
        if not file.name.endswith(".txt"):
            continue
        kind = ""
        for line in file.read_text(encoding="utf-8").splitlines():
            if line.startswith("["):
                kind = line.strip("[]")
            elif not line.startswith("#"):
                for entry in filter(None, map(str.strip, line.split(","))):
                    text = entry.removesuffix("?")
                    yield Term(text, kind, is_abbreviation(text), ambiguous=text != entry)


def package_trie() -> TermTrie:
    """From the cache if it is there and whole; else compiled, and stored if that is possible."""
    path = cache_folder() / f"vocabulary-{_fingerprint()}.trie"
    trie = TermTrie.load(path)
    if trie is None:
        trie = TermTrie.of(packages.package_terms())
        with suppress(OSError, InputError):
            path.parent.mkdir(parents=True, exist_ok=True)
            trie.save(path)
    return trie


def _fingerprint() -> str:
    """Changes with the packages' data, and with the code that compiles them."""
    digest = hashlib.sha256(str([path.stat().st_size for path in packages.source_files()]).encode())
    for module in (packages, terms):
        digest.update(Path(str(module.__file__)).read_bytes())
    return digest.hexdigest()[:16]
