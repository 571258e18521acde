"""The child-process end of a background job. It imports no Qt, so that it starts quickly."""

import multiprocessing
import os
import tempfile
import threading
import time
import traceback
from multiprocessing.connection import Connection
from pathlib import Path

from bracketlab.core.model import BracketlabError
from bracketlab.core.tasks.tuning import tune_for_batches

_REPORT_SECONDS = 0.1


def describe_fault(error: BaseException) -> str:
    """For a fault that is ours rather than the user's."""
    frames = traceback.extract_tb(error.__traceback__)
    place = f" in {Path(frames[-1].filename).name}, line {frames[-1].lineno}" if frames else ""
    return f"Something went wrong ({type(error).__name__}: {error}{place}). Your work is saved."


def serve(orders: Connection, reports: Connection, scratch: str) -> None:
    """Run one order; send ("progress", …) any number of times, then "done" or "failed"."""
    tempfile.tempdir = scratch  # The window removes it, even if this process is killed.
    threading.Thread(target=die_with_parent, daemon=True).start()
    multiprocessing.current_process().daemon = False  # It may have workers; they die with it.
    tune_for_batches()
    last_message, last_time = "", 0.0

    def progress(message: str, share: float | None) -> None:
        nonlocal last_message, last_time
        if message != last_message or time.monotonic() - last_time > _REPORT_SECONDS:
            last_message, last_time = message, time.monotonic()
            reports.send(("progress", (message, share)))

    try:
        function, arguments, background = orders.recv()
        if background and hasattr(os, "nice"):
            os.nice(10)
        reports.send(("done", function(*arguments, progress=progress)))
    except BracketlabError as error:
        reports.send(("failed", error))
    except Exception as error:
        reports.send(("failed", BracketlabError(describe_fault(error))))


def die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
