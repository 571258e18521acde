"""Settings for a process that is ours alone and works through many batches."""

import atexit
import ctypes
import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3
_MEGABYTE = 2**20
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
"""Tokens and brackets are many, short-lived and never in cycles."""


@cache
def tune_for_batches() -> None:
    """This changes the whole process, so a library function must not call it."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # Or the exit searches all of numba for cycles.
    if sys.platform == "linux":
        # By default glibc hands the encoder's buffers back after each layer, and the page faults
        # of fetching them again take a tenth of the time.
        with suppress(AttributeError, OSError):  # Another C library.
            mallopt = ctypes.CDLL(None).mallopt
            mallopt(_M_MMAP_THRESHOLD, 32 * _MEGABYTE)
            mallopt(_M_TRIM_THRESHOLD, 64 * _MEGABYTE)


@contextmanager
def without_collections() -> Iterator[None]:
    """For work that builds millions of lasting objects, which each collection would walk."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
