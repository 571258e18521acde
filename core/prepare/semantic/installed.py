"""The user's own lists, kept compiled in their home folder: the UMLS takes minutes to read."""

from pathlib import Path
from typing import NamedTuple

from bracketlab.core.model import BracketlabError, InputError, Progress, no_progress
from bracketlab.core.model.folders import home_folder
from bracketlab.core.prepare.semantic.term_files import is_umls, read_terms
from bracketlab.core.prepare.semantic.terms import TermTrie

_SUFFIX = ".trie"


class InstalledList(NamedTuple):
    """The time and size come first: lists sort by them, and differ when a file is replaced."""

    installed_at: int
    size: int
    path: Path

    @property
    def name(self) -> str:
        return self.path.stem

    def load(self) -> TermTrie:
        trie = TermTrie.load(self.path)
        if trie is None:
            remedy = f'run `bracketlab vocabulary --remove "{self.name}"`, then load it again.'
            raise InputError(self.path, f"this term list is damaged; {remedy}")
        return trie


def _folder() -> Path:
    return home_folder() / "vocabulary"


def installed_lists() -> tuple[InstalledList, ...]:
    """The latest first."""
    stats = {path: path.stat() for path in _folder().glob(f"*{_SUFFIX}")}
    found = (InstalledList(stat.st_mtime_ns, stat.st_size, path) for path, stat in stats.items())
    return tuple(sorted(found, reverse=True))


def install_list(path: Path, progress: Progress = no_progress) -> tuple[str, int]:
    """Keep a table or the UMLS, in place of any list of that name; give the name and its size."""
    trie = TermTrie.of(read_terms(path, progress))
    name = "UMLS" if is_umls(path) else path.stem
    try:
        _folder().mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(_folder(), f"cannot be created: {error.strerror}.") from error
    trie.save(_folder() / f"{name}{_SUFFIX}")
    return name, len(trie)


def remove_list(name: str) -> None:
    paths = {installed.name: installed.path for installed in installed_lists()}
    if name not in paths:
        raise BracketlabError(f'No list is called "{name}". Loaded: {", ".join(paths) or "none"}.')
    paths[name].unlink()
