"""What a reader is expected to leave out."""

from contextlib import nullcontext

import pytest

from bracketlab.core.formats import LeftOutWarning


def leaving_out(pattern, when=True):
    return pytest.warns(LeftOutWarning, match=pattern) if when else nullcontext()
