"""Where calls run: in this process, or in others on this machine."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection
from typing import Protocol, TypeVar

T = TypeVar("T")

MOST_ON_WINDOWS = 61
"""Windows cannot wait on more processes at once."""


class WorkerLost(Exception):
    """A process ended while it may have been running the call."""


class PoolLost(Exception):
    """Nothing is left to run calls on. The message says why."""


class Pool(Protocol):
    workers: int

    def submit(self, call: Callable[[], T]) -> Callable[[], T]:
        """Gives a function that waits for the result, or raises `WorkerLost` or `PoolLost`."""

    def cancel(self) -> None:
        """Drop every call that was submitted. The pool stays usable."""


class InProcess:
    workers = 1

    def submit(self, call: Callable[[], T]) -> Callable[[], T]:
        return call

    def cancel(self) -> None:
        pass


class Processes:
    """Workers start with the first call, and end at `cancel` or with this process."""

    def __init__(self, workers: int) -> None:
        self.workers = min(workers, MOST_ON_WINDOWS) if sys.platform == "win32" else workers
        self._executor: ProcessPoolExecutor | None = None

    def submit(self, call: Callable[[], T]) -> Callable[[], T]:
        if self._executor is None:
            # A fork would copy the progress bar's thread in whatever state it is in.
            context = multiprocessing.get_context("spawn")
            self._lifeline = context.Pipe(duplex=False)
            self._executor = ProcessPoolExecutor(
                self.workers, context, _start_worker, (self._lifeline[0],)
            )
        try:
            with _interrupts_blocked():
                future = self._executor.submit(call)
        except BrokenExecutor as error:
            future = Future()
            future.set_exception(error)
        return partial(_result, future)

    def cancel(self) -> None:
        if self._executor is not None:
            for end in self._lifeline:
                end.close()
            self._executor.shutdown()
            self._executor = None


def results_in_order(pool: Pool, calls: Sequence[Callable[[], T]]) -> Iterator[T]:
    """If a worker is lost, the call that was awaited is made again alone, and then the others."""
    try:
        waiting = [pool.submit(call) for call in calls]
        for position, call in enumerate(calls):
            try:
                result = waiting[position]()
            except WorkerLost:
                pool.cancel()
                result = _alone(pool, call)
                waiting[position + 1 :] = map(pool.submit, calls[position + 1 :])
            yield result
    finally:
        pool.cancel()


def _alone(pool: Pool, call: Callable[[], T]) -> T:
    try:
        return pool.submit(call)()
    except WorkerLost:
        raise PoolLost("an engine ended its worker's process twice, or memory ran out") from None


def _result(future: "Future[T]") -> T:
    try:
        return future.result()
    except BrokenExecutor:
        raise WorkerLost from None


def _start_worker(lifeline: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # What an engine prints must not end up among the results.
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    threading.Thread(target=_end_with, args=(lifeline,), daemon=True).start()


def _end_with(lifeline: Connection) -> None:
    """Nothing is ever sent, so this returns when the other end is closed or its process dies."""
    with suppress(EOFError, OSError):
        lifeline.recv_bytes()
    os._exit(0)


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """A worker inherits the block, and so is deaf to Ctrl-C even while it starts."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
