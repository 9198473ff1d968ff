"""Giving up on a call that takes too long, from any thread."""

import ctypes
import signal
import threading
import weakref
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from queue import SimpleQueue
from time import monotonic
from typing import Any, TypeVar

T = TypeVar("T")
Calls = SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None]

_local = threading.local()


class Overtime(BaseException):
    """Not an `Exception`, so that an engine's own handlers let it through."""


def within(seconds: float, call: Callable[[], T]) -> T:
    """What the call returns or raises, or else `Overtime`."""
    if threading.current_thread() is threading.main_thread() and hasattr(signal, "setitimer"):
        return _under_alarm(seconds, call)
    return _by_worker(seconds, call)


def _under_alarm(seconds: float, call: Callable[[], T]) -> T:
    """A signal also ends a sleep, but only the main thread gets one."""
    deadline = monotonic() + seconds
    previous = signal.signal(signal.SIGALRM, _ring)
    outer = signal.setitimer(signal.ITIMER_REAL, seconds, seconds)
    try:
        answer = call()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
        signal.setitimer(signal.ITIMER_REAL, *outer)
    # A bare `except` in the engine, or a long call into C, gets past the alarm.
    if monotonic() > deadline:
        raise Overtime
    return answer


def _ring(number: int, frame: object) -> None:
    raise Overtime


def _by_worker(seconds: float, call: Callable[[], T]) -> T:
    """Nothing wakes another thread from a sleep, so the call runs in one that can be left behind.

    A thread keeps its worker, since an engine may hold things that belong to one thread.
    """
    if not hasattr(_local, "worker"):
        _local.worker = _Worker()
    answer: Future[T] = Future()
    _local.worker.calls.put((call, answer))
    try:
        if wait([answer], seconds).done:
            return answer.result()
        raise Overtime
    finally:
        if not answer.done():
            _local.worker.interrupt()
            del _local.worker


class _Worker:
    """Its thread ends once this is dropped."""

    def __init__(self) -> None:
        self.calls: Calls = SimpleQueue()
        self._thread = threading.Thread(target=_serve, args=(self.calls,), daemon=True)
        self._thread.start()
        weakref.finalize(self, self.calls.put, None)

    def interrupt(self) -> None:
        """Takes effect when the thread next runs a line of Python."""
        thread = ctypes.c_ulong(self._thread.ident or 0)
        ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(Overtime))


def _serve(calls: Calls) -> None:
    with suppress(Overtime):
        for call, answer in iter(calls.get, None):
            try:
                answer.set_result(call())
            except BaseException as error:
                answer.set_exception(error)
