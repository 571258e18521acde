"""The public corpora, which live outside the repository."""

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
