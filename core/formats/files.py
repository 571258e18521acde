"""Writing a file so that a failure leaves the old one as it was."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from bracketlab.core.model import InputError

SQLITE_HEADER = b"SQLite format 3\0"


def is_project_file(path: Path) -> bool:
    """Whether it begins as an SQLite file does; opening it tells whether it is ours."""
    if not path.is_file():
        return False
    try:
        with path.open("rb") as stream:
            return stream.read(len(SQLITE_HEADER)) == SQLITE_HEADER
    except OSError:
        return False


def check_writable(path: Path) -> None:
    """Raise for what can be told before any work is done."""
    if is_project_file(path):
        raise InputError(path, "is a project, and is never overwritten; choose another name.")
    if path.is_dir():
        raise InputError(path, "cannot be written: it is a folder.")
    if not path.parent.is_dir():
        raise InputError(path, "cannot be written: its folder does not exist.")
    if path.exists() and not os.access(path, os.W_OK):
        raise InputError(path, "cannot be written: it is read-only.")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a path to write to, which takes the place of `path` if the block ends well."""
    check_writable(path)
    in_place = path.exists() and not path.is_file()  # A pipe or a device.
    target = path if in_place else path.resolve()
    draft = target if in_place else target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        yield draft
        if not in_place:
            _put_in_place(draft, target)
    except OSError as error:
        raise InputError(path, f"cannot be written: {error.strerror or error}.") from error
    finally:
        if not in_place and draft.is_file():
            draft.unlink()


@contextmanager
def replacing_text(path: Path) -> Iterator[TextIO]:
    """As `replacing`, for UTF-8 text with the same line ends on every system."""
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as stream:
        yield stream


def _put_in_place(draft: Path, target: Path) -> None:
    with draft.open("r+b") as written:
        os.fsync(written.fileno())  # Or a power cut could leave neither the old nor the new.
    with suppress(OSError):  # There may be no old file, and some file shares have no modes.
        shutil.copymode(target, draft)  # A private file stays private.
    draft.replace(target)
