"""The one place that turns bytes into text."""

from pathlib import Path

from bracketlab.core.model import InputError


def read_text(path: Path, encoding: str | None = None) -> str:
    try:
        return path.read_bytes().decode(encoding or "utf-8-sig")
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        raise InputError(path, f"byte {error.start} is not {error.encoding} text.") from error
