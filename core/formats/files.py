"""Writing a file so that a failure leaves the old one as it was."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bracketlab.core.model import InputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a path to write to, which takes the place of `path` if the block ends well."""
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
