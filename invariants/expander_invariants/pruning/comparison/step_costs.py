"""What a step costs by the auditor's own count, whatever the engine says of its work."""

import gc
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from time import process_time, thread_time
from typing import Any

from expander_spec.protocol import Engine

Meter = Callable[[Callable[[], object]], tuple[object, float]]
"""Makes a call, and returns its result and its cost."""


def seconds(call: Callable[[], object]) -> tuple[object, float]:
    """Processor time, which also sees the work of compiled code and of the engine's threads."""
    # Outside the main thread, as on a Dask worker, the other threads have tasks of their own.
    clock = process_time if threading.current_thread() is threading.main_thread() else thread_time
    with _no_collection():
        start = clock()
        return call(), clock() - start


def lines(call: Callable[[], object]) -> tuple[object, float]:
    """The lines of Python that are run, with each call and return as one more. It is repeatable."""
    count = 0

    def counting(frame: object, event: str, argument: object) -> Any:
        nonlocal count
        count += 1
        return counting

    before = sys.gettrace()
    with _no_collection():
        sys.settrace(counting)
        try:
            return call(), count
        finally:
            sys.settrace(before)


@contextmanager
def _no_collection() -> Iterator[None]:
    """Python's collector would charge one step for a pass over every object, the auditor's too."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def metered(engine: Engine, size: int, meter: Meter, costs: list[float]) -> Any:
    """The same engine, on `size` vertices, but each deletion adds its cost to `costs`."""

    def whole_step(u: int, v: int) -> object:
        # An engine that returns a generator does its work only as that is read.
        pruned = engine.delete(u, v)
        return list(islice(pruned, size + 1)) if isinstance(pruned, Iterator) else pruned

    class Metered:
        def __getattr__(self, name: str) -> object:
            return getattr(engine, name)

        def delete(self, u: int, v: int) -> object:
            pruned, cost = meter(lambda: whole_step(u, v))
            costs.append(cost)
            return pruned

    return Metered()
