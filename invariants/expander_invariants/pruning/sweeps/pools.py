"""Where units run: in this process, or in others on this machine."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection
from typing import Protocol

from expander_invariants.pruning.sweeps.units import Job, Result, Unit, run_unit

Promised = Callable[[], Result]
"""Waits for a unit's result, or raises `WorkerLost` or `PoolLost`."""

MOST_ON_WINDOWS = 61
"""Windows cannot wait on more processes at once."""


class WorkerLost(Exception):
    """A process ended while it may have been running the unit."""


class PoolLost(Exception):
    """Nothing is left to run units on. The message says why."""


class Pool(Protocol):
    workers: int

    def submit(self, job: Job, unit: Unit) -> Promised: ...

    def cancel(self) -> None:
        """Drop every unit that was submitted. The pool stays usable."""


class InProcess:
    workers = 1

    def submit(self, job: Job, unit: Unit) -> Promised:
        return partial(run_unit, job, unit)

    def cancel(self) -> None:
        pass


class Processes:
    """Workers start with the first unit, and end at `cancel` or with this process."""

    def __init__(self, workers: int) -> None:
        self.workers = min(workers, MOST_ON_WINDOWS) if sys.platform == "win32" else workers
        self._executor: ProcessPoolExecutor | None = None

    def submit(self, job: Job, unit: Unit) -> Promised:
        if self._executor is None:
            # A fork would copy the progress bar's thread in whatever state it is in.
            context = multiprocessing.get_context("spawn")
            self._lifeline = context.Pipe(duplex=False)
            self._executor = ProcessPoolExecutor(
                self.workers, context, _start_worker, (self._lifeline[0],)
            )
        try:
            with _interrupts_blocked():
                future = self._executor.submit(run_unit, job, unit)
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


def _result(future: "Future[Result]") -> Result:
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
