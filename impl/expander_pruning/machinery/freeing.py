"""Giving memory back a slice at a time, since Python would free a large structure in one go."""

import gc
from array import array
from collections import deque
from types import GeneratorType
from typing import Any

from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import SMALL, Meter, Steps

OURS = __name__.partition(".")[0] + "."


class CleanupQueue:
    """Tasks that free memory, run oldest first within an allowance of work."""

    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self._waiting: deque[Steps[None]] = deque()

    def add(self, task: Steps[None]) -> None:
        self._waiting.append(task)

    def run(self, allowance: int) -> None:
        self._meter.grant(allowance)
        while self._waiting and self._meter.left > 0:
            if next(self._waiting[0], False) is not None:
                self._waiting.popleft()

    def finish(self) -> None:
        while self._waiting:
            self._meter.finish(self._waiting.popleft())


def free_gradually(waiting: list[Any], chunks: Chunks) -> Steps[None]:
    """Empty every large container that some objects of the library lead to, and let go of them.

    They must share no container with anything in use. The walk stops at the spec's records, which
    a checker may hold, and it closes generators, whose frames would keep cycles alive.
    """
    meter, seen = chunks.meter, set()
    while waiting:
        thing = waiting.pop()
        if id(thing) not in seen:
            seen.add(id(thing))
            if isinstance(thing, array | bytearray):
                while len(thing) > SMALL:
                    count = min(len(thing), chunks.length)
                    del thing[-count:]
                    yield from chunks.spend(count)
            elif isinstance(thing, dict | list | GeneratorType) or _is_ours(thing):
                if isinstance(thing, dict | list) and len(thing) > SMALL:
                    yield from meter.release(thing)
                inside = gc.get_referents(thing)
                waiting += [each for each in inside if type(each) is not int]
                meter.left -= len(inside) // 8
                if isinstance(thing, GeneratorType):
                    thing.close()
        meter.left -= 1
        if meter.left <= 0:
            yield


def _is_ours(thing: object) -> bool:
    return type(thing).__module__.startswith(OURS)
