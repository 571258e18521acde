"""Work on batches with several cores, and give the results in the batches' order.

The calling process works too, so nobody waits for a worker to load a model. A batch that a worker
fails on, by an error or by dying, is done again by the caller: errors are then raised just where
one process would raise them, and a worker that runs out of memory only costs time.
"""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from multiprocessing.connection import Connection
from queue import Empty, SimpleQueue
from types import ModuleType
from typing import Any, Generic, NamedTuple, TypeVar

from bracketlab.core.model import BracketlabError, Progress, no_progress
from bracketlab.core.model.progress import TimeLeft
from bracketlab.core.tasks.tuning import tune_for_batches
from bracketlab.core.tasks.worker import die_with_parent

Load = TypeVar("Load")
Result = TypeVar("Result")

_SECONDS_THAT_REPAY_A_WORKER = 5.0
_MOST_UNASKED = 8
"""Every process holds its own copy of the models."""
_BATCHES_AHEAD = 4
"""For each process. This bounds the memory."""
_BATCHES_WITH_A_WORKER = 2
"""One in hand and one to come, so that it never waits on the pipe."""


class Batch(NamedTuple, Generic[Load]):
    load: Load
    share: float | None
    """How much of the whole is done once this batch is, if that is known."""


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_order(
    work: Callable[[Load], Result],
    batches: Iterable[Batch[Load]],
    jobs: int | None = None,
    message: str = "",
    progress: Progress = no_progress,
) -> Iterator[Result]:
    """What `work` gives for each batch, on `jobs` processes; with None, on as many as pay.

    Workers get a copy of `work`, so it must be a top-level function, or a `partial` of one. An
    argument that holds a model says in `__reduce__` how to load it again.
    """
    if jobs is not None and jobs < 1:
        raise BracketlabError(f"The number of jobs must be 1 or more, not {jobs}.")
    time_left = TimeLeft()
    with closing(_Pool(work)) as pool:
        for result, share in pool.results(batches, jobs or 1):
            progress(message, share)
            yield result
            if jobs is None:
                time_left.note(share)
                seconds = time_left.elapsed if share is None else time_left.seconds or 0
                paying = 1 + int(seconds / _SECONDS_THAT_REPAY_A_WORKER)
                pool.grow_to(min(paying, usable_cores(), _MOST_UNASKED))


class _Order(NamedTuple):
    batch: Batch[Any]
    outcome: Future[Any]
    """Cancelled if it was tried and failed."""


class _Pool:
    def __init__(self, work: Callable[[Any], Any]) -> None:
        self._work = work
        self._workers: list[_Worker] = []
        self._untaken: SimpleQueue[_Order | None] = SimpleQueue()
        self._can_grow = True

    def results(
        self, batches: Iterable[Batch[Any]], processes: int
    ) -> Iterator[tuple[Any, float | None]]:
        orders: deque[_Order] = deque()
        for batch in batches:
            orders.append(_Order(batch, Future()))
            self._untaken.put(orders[-1])
            self.grow_to(min(processes, len(orders)))  # One batch needs no worker.
            others = max(processes - 1, len(self._workers))
            if len(orders) > (_BATCHES_AHEAD * (1 + others) if others else 0):
                yield self._finished(orders.popleft())
        while orders:
            yield self._finished(orders.popleft())

    def grow_to(self, processes: int) -> None:
        while self._can_grow and 1 + len(self._workers) < processes:
            try:
                self._workers.append(_Worker(self._work, self._untaken))
            except (OSError, AssertionError):  # A system's limit; or this process is a daemon.
                self._can_grow = False

    def close(self) -> None:
        for worker in self._workers:
            self._untaken.put(None)
            worker.kill()

    def _finished(self, order: _Order) -> tuple[Any, float | None]:
        while not order.outcome.done() and (taken := self._take()):
            if taken is order:
                return self._work(order.batch.load), order.batch.share
            try:
                taken.outcome.set_result(self._work(taken.batch.load))
            except Exception:  # It is raised in its turn.
                taken.outcome.cancel()
        with suppress(CancelledError):
            return order.outcome.result(), order.batch.share
        return self._work(order.batch.load), order.batch.share

    def _take(self) -> _Order | None:
        try:
            return self._untaken.get_nowait()
        except Empty:
            return None


class _Worker:
    """A child process, with a thread that feeds it and one that collects from it."""

    def __init__(self, work: Callable[[Any], Any], untaken: SimpleQueue[_Order | None]) -> None:
        # A fork would copy the locks and threads of loaded models in an unknown state.
        context = multiprocessing.get_context("spawn")
        their_loads, self._loads = context.Pipe(duplex=False)
        self._results, their_results = context.Pipe(duplex=False)
        arguments = their_loads, their_results
        self._process = context.Process(target=_serve, args=arguments, daemon=True)
        with their_loads, their_results, _main_module_hidden():
            self._process.start()
        threading.Thread(target=self._feed, args=(work, untaken), daemon=True).start()

    def kill(self) -> None:
        self._process.kill()
        self._process.join()

    def _feed(self, work: Callable[[Any], Any], untaken: SimpleQueue[_Order | None]) -> None:
        room = threading.Semaphore(_BATCHES_WITH_A_WORKER)
        has_failed = threading.Event()

        def collect(order: _Order) -> None:
            try:
                order.outcome.set_result(self._results.recv())
            except Exception:
                has_failed.set()
                order.outcome.cancel()
            room.release()

        with self._results, ThreadPoolExecutor(1) as collector, self._loads, suppress(Exception):
            self._loads.send(work)
            self._results.recv()  # It is ready.
            while room.acquire() and not has_failed.is_set() and (order := untaken.get()):
                collector.submit(collect, order)
                self._loads.send(order.batch.load)


@contextmanager
def _main_module_hidden() -> Iterator[None]:
    """Or every worker would run the top level of a user's script again."""
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _serve(loads: Connection, results: Connection) -> None:
    """Threads fetch the next load and send the last result while the work goes on."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent hears Ctrl+C, and ends its workers.
    threading.Thread(target=die_with_parent, daemon=True).start()
    tune_for_batches()
    fetcher, sender = ThreadPoolExecutor(1), ThreadPoolExecutor(1)

    def send(result: object) -> None:
        try:
            results.send(result)
        except Exception:
            os._exit(1)

    try:
        work = loads.recv()
        results.send(None)
        upcoming = fetcher.submit(loads.recv)
        while True:
            load, upcoming = upcoming.result(), fetcher.submit(loads.recv)
            sender.submit(send, work(load))
    finally:
        os._exit(1)  # With no traceback, which could quote a note: the parent does the batch again.
