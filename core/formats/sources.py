"""Documents and trees from any files and folders, through the table of readers."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import accumulate, islice
from pathlib import Path

from bracketlab.core.formats.account import Account, ReadingReport, hand_in
from bracketlab.core.formats.decoding import InputFile
from bracketlab.core.formats.escapes import readable_name
from bracketlab.core.formats.folders import input_files, raise_error
from bracketlab.core.formats.limits import MAX_DOCUMENT_CHARACTERS
from bracketlab.core.formats.readers.archives import Unpacker, is_plain_archive
from bracketlab.core.formats.readers.columns import UnclearColumnError
from bracketlab.core.formats.readers.detection import reader_for, reader_named
from bracketlab.core.formats.readers.reader import Reader
from bracketlab.core.model import Document, InputError, Progress, Tree, no_progress, part_of

__all__ = [
    "Preview",
    "UnclearColumnError",
    "input_files",
    "preview",
    "read_sources",
    "read_treebank",
]

_HELD_CHARACTERS = 2_000_000


def read_sources(
    paths: Iterable[Path],
    encoding: str | None = None,
    column: str | None = None,
    on_error: Callable[[InputError], None] | None = None,
    *,
    format: str | None = None,
    report: ReadingReport | None = None,
    progress: Progress = no_progress,
) -> Iterator[Document]:
    """Every document, with a name of its own; only treebanks and tagged text have sentences.

    A file is checked to its end before any of it is delivered. A bad one raises `InputError`, or
    is handed to `on_error` and passed over. `format` overrides the guess. What was read and what
    was left out goes into `report`; without one, each omission is a `LeftOutWarning`.
    Before each document, `progress` hears how much of the input lies before its end.
    """
    paths = [Path(path) for path in paths]
    stretches = {} if progress is no_progress else _stretches(paths)
    on_error = on_error or raise_error
    names: Counter[str] = Counter()
    for name, file in _opened(paths, encoding, column, on_error, report):
        try:
            stretch = stretches.get(file.path)  # A pipe or an archive's member has none.
            file_progress = part_of(progress, *stretch) if stretch else progress
            for document, share in _checked(file, reader_for(file, format), name, report):
                file_progress("Reading", share if stretch else None)
                unused = _unused(document.name, names)
                yield document if unused == document.name else replace(document, name=unused)
        except InputError as error:
            on_error(error)


def read_treebank(
    path: Path,
    encoding: str | None = None,
    *,
    column: str | None = None,
    format: str | None = None,
    report: ReadingReport | None = None,
) -> list[Tree]:
    """The trees of a file or folder in any format; tagged text gives trees with no brackets.

    An unparsed sentence keeps its place, as a tree with no words. What was left out goes into
    `report`; without one, each omission is a `LeftOutWarning`.
    """
    trees: list[Tree] = []
    for _, file in _opened([path], encoding, column, raise_error, report):
        reader = reader_for(file, format)
        if reader.name in ("text", "csv") and not format:
            reader = reader_named("ptb")  # It can say where the text stops being trees.
        if reader.reads_trees is None:
            raise file.error(f"is {reader.title}, and holds no trees.")
        account = _new_account(file, reader)
        found = list(reader.reads_trees(file))
        if not found:
            raise _nothing_in(file, "trees")
        account.trees = len(found)
        hand_in(account, report)
        trees += found
    return trees


@dataclass(frozen=True, slots=True)
class Preview:
    """The first document as it will be read, and how much input there is."""

    document: Document
    source: str
    format: str
    """The format's title."""
    details: tuple[str, ...]
    """The reader's choices, such as which column holds the text."""
    files: int
    size: int
    """Of all the files, in bytes."""


def preview(
    paths: Iterable[Path],
    encoding: str | None = None,
    column: str | None = None,
    *,
    format: str | None = None,
) -> Preview | None:
    """Reads no further than it must. If no file gives a document, the first fault is raised.

    A pipe can be read only once, so it gives None.
    """
    paths = [Path(path) for path in paths]
    faults: list[InputError] = []
    files = [file for path in paths for file in input_files(path, faults.append, ReadingReport())]
    if any(file.exists() and not file.is_file() for file in files):
        return None
    size = sum(file.stat().st_size for file in files if file.exists())
    for name, file in _opened(paths, encoding, column, faults.append, ReadingReport()):
        try:
            reader = reader_for(file, format)
            first = list(islice(_with_text(file, reader), 2))
            if not first:
                raise _nothing_in(file, "text")
        except InputError as error:
            faults.append(error)
            continue
        document = _named(first[0], name, 1, len(first))
        details = tuple(file.account.details)
        return Preview(document, str(file.path), reader.title, details, len(files), size)
    if faults:
        raise faults[0]
    return None


def _stretches(paths: list[Path]) -> dict[Path, tuple[float, float]]:
    """Where each file starts and ends in the input as a whole, from 0 to 1."""
    files = [file for path in paths for file in input_files(path, lambda _: None, ReadingReport())]
    sizes = {}
    for file in files:
        with suppress(OSError):  # Reading it will tell.
            sizes[file] = file.stat().st_size
    total = sum(sizes.values())
    ends = zip(sizes.items(), accumulate(sizes.values()), strict=True)
    return {file: ((end - size) / total, end / total) for (file, size), end in ends if size}


def _opened(
    paths: Iterable[Path],
    encoding: str | None,
    column: str | None,
    on_error: Callable[[InputError], None],
    report: ReadingReport | None,
) -> Iterator[tuple[str, InputFile]]:
    """Each file, with the name that its documents go by if they have none of their own."""
    for given in map(Path, paths):
        for path in input_files(given, on_error, report):
            name = readable_name(path.name if path == given else path.relative_to(given).as_posix())
            try:
                file = InputFile(path, encoding, column)
                if not is_plain_archive(file):
                    yield name, file
                    continue
                for inner_name, member in Unpacker(on_error, report).members(file):
                    yield inner_name if path == given else f"{name}/{inner_name}", member
            except InputError as error:
                on_error(error)


def _checked(
    file: InputFile, reader: Reader, name: str, report: ReadingReport | None
) -> Iterator[tuple[Document, float]]:
    """Each document, and the share of the file's text up to its end.

    A small file's documents are held while it is checked; a large one is read again.
    """
    held: list[Document] = []
    characters = 0
    for document in _with_text(file, reader):
        if characters < _HELD_CHARACTERS:
            held.append(document)
        characters += len(document.text)
    count = file.account.documents
    if not count:
        raise _nothing_in(file, "text")
    hand_in(file.account, report)
    delivered = 0
    for number, document in enumerate(_resumed(held, count, file, reader), start=1):
        delivered += len(document.text)
        yield _named(document, name, number, count), delivered / characters


def _resumed(
    held: list[Document], count: int, file: InputFile, reader: Reader
) -> Iterator[Document]:
    yield from held
    if len(held) < count:
        yield from islice(_with_text(file, reader), len(held), None)


def _with_text(file: InputFile, reader: Reader) -> Iterator[Document]:
    account = _new_account(file, reader)
    for number, document in enumerate(reader.reads(file), start=1):
        if len(document.text) > MAX_DOCUMENT_CHARACTERS:
            limit = f"{MAX_DOCUMENT_CHARACTERS:,} characters (the limit)"
            raise file.error(f"holds a document of over {limit}; split it.")
        if document.text and not document.text.isspace():
            account.documents += 1
            account.trees += sum(tree is not None for tree in document.trees)
            yield document
        else:
            account.left_out("record", "with no text", f"number {number}")


def _new_account(file: InputFile, reader: Reader) -> Account:
    """Guessing the format and each pass over the file must not count the same thing again."""
    file.account = Account(str(file.path), reader.title)
    return file.account


def _nothing_in(file: InputFile, wanted: str) -> InputError:
    left = [str(omission) for omission in file.account.omissions.values()]
    if left in ([], ["1 record with no text (number 1)"]):
        return file.error(f"holds no {wanted}.")
    return file.error(f"holds no {wanted} that can be read; it has {'; '.join(left)}.")


def _named(document: Document, file_name: str, number: int, count: int) -> Document:
    fallback = file_name if count == 1 else f"{file_name} #{number}"
    return document if document.name else replace(document, name=fallback)


def _unused(name: str, names: Counter[str]) -> str:
    candidate = name
    while names[candidate]:
        names[name] += 1
        candidate = f"{name} ({names[name]})"
    names[candidate] = 1
    return candidate
