"""Files that tests read: the repository's own, and the public corpora outside it."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("BRACKETLAB_DATA", ROOT.parent / "shared" / "data"))


def corpus(name):
    """The path of a corpus file or folder; skips the test where it is absent."""
    if not (DATA / name).exists():
        pytest.skip(f"needs the corpus {name} (see BRACKETLAB_DATA in docs/development.md)")
    return DATA / name


def check_page(name, lines):
    """A generated page of the manual is up to date. BRACKETLAB_WRITE_DOCS=1 writes it again."""
    page, expected = ROOT / "docs" / name, "\n".join(lines) + "\n"
    if os.environ.get("BRACKETLAB_WRITE_DOCS"):
        page.write_text(expected, encoding="utf-8")
    assert page.read_text(encoding="utf-8") == expected
