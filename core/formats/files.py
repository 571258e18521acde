"""Writing a file so that a failure leaves the old one as it was."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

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


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a path to write to, which takes the place of `path` if the block ends well."""
    if is_project_file(path):
        raise InputError(path, "is a project, and is never overwritten; choose another name.")
    in_place = path.exists() and not (path.is_file() or path.is_dir())  # A pipe or a device.
    target = path if in_place else path.resolve()
    draft = target if in_place else target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        yield draft
        if not in_place:
            draft.replace(target)
    except OSError as error:
        raise InputError(path, f"cannot be written: {error.strerror or error}.") from error
    finally:
        if not in_place and draft.is_file():
            draft.unlink()
