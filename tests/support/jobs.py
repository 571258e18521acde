"""Jobs that go wrong. A child process must be able to import them."""

import os
import tempfile
import time

from bracketlab.core.model import InputError


def refuse(progress):
    raise InputError("a.txt", "is empty.")


def fail(progress):
    return 1 / 0


def die(progress):
    os._exit(9)


def wait(progress):
    progress(tempfile.mkdtemp(), 0.5)
    time.sleep(120)
