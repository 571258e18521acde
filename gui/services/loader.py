"""Loading what the window itself must hold, such as a parser, without holding the window up."""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, ClassVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from bracketlab.core.model import BracketlabError
from bracketlab.core.tasks.worker import describe_fault

_PAINT_FIRST_MS = 60
"""A loading thread competes for the GIL, so the view gets a moment to draw itself."""


class Loader(QObject):
    """A thread, where a job's child process could not hand its result over. One load at a time."""

    abandoned: ClassVar[list[threading.Thread] | None] = None
    """A list once the program is quitting: the loads that nobody waits for."""
    _ended = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._thread: threading.Thread | None = None
        self._starter = QTimer(self, singleShot=True, interval=_PAINT_FIRST_MS)
        self._starter.timeout.connect(self._begin)
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def is_busy(self) -> bool:
        return self._thread is not None

    def start(
        self,
        load: Callable[[], Any],
        on_done: Callable[[Any], object],
        on_error: Callable[[BracketlabError], object],
    ) -> None:
        def run() -> None:
            outcome: tuple[Callable[[Any], object], Any]
            try:
                outcome = on_done, load()
            except BracketlabError as error:
                outcome = on_error, error
            except Exception as error:
                outcome = on_error, BracketlabError(describe_fault(error))
            with suppress(RuntimeError):  # The window has gone.
                self._ended.emit(outcome)

        assert not self.is_busy
        self._thread = threading.Thread(target=run, daemon=True)
        # The pause counts from when the event loop runs: at the start, that is much later than now.
        QTimer.singleShot(0, self._starter, self._starter.start)

    def close(self) -> None:
        """Drops the result. Waits for the thread, unless the program is quitting."""
        if self._thread is not None and self._thread.is_alive():
            if Loader.abandoned is None:
                self._thread.join()
            else:
                Loader.abandoned.append(self._thread)
        self._thread = None

    def _begin(self) -> None:
        if self._thread is not None and self._thread.ident is None:
            self._thread.start()

    def _deliver(self, outcome: tuple[Callable[[Any], object], Any]) -> None:
        if self._thread is not None:
            self._thread = None
            handle, value = outcome
            handle(value)
