"""Holds Ctrl-C back until the engine's turn, so that no step is half checked or half written."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class Interrupts:
    """Within another one, entering gives that one, so an interrupt also ends the runs to come."""

    def __init__(self) -> None:
        self._allowed = self.waiting = self._installed = False

    def __enter__(self) -> "Interrupts":
        if threading.current_thread() is not threading.main_thread():
            return self
        handler = signal.getsignal(signal.SIGINT)
        if isinstance(handler, Interrupts):
            return handler
        if handler is signal.default_int_handler:
            signal.signal(signal.SIGINT, self)
            self._installed = True
        return self

    def __exit__(self, *exception: object) -> None:
        if self._installed:
            signal.signal(signal.SIGINT, signal.default_int_handler)

    @contextmanager
    def allowed(self) -> Iterator[None]:
        if self.waiting:
            raise KeyboardInterrupt
        self._allowed = True
        try:
            yield
        finally:
            self._allowed = False

    def __call__(self, number: int, frame: object) -> None:
        # It stays noted, in case the engine swallows the exception.
        self.waiting = True
        if self._allowed:
            self._allowed = False
            raise KeyboardInterrupt
