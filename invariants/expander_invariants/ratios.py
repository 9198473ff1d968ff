"""The greatest of many changing ratios, kept exactly."""

from collections.abc import Hashable
from fractions import Fraction
from heapq import heappop, heappush
from typing import Generic, TypeVar

Item = TypeVar("Item", bound=Hashable)


class Greatest(Generic[Item]):
    """A heap whose outdated entries are dropped when they surface."""

    def __init__(self, largest_denominator: int) -> None:
        # Two different ratios are at least 1/largest² apart, so this many bits keep their order.
        self._bits = 2 * largest_denominator.bit_length()
        self._current: dict[Item, tuple[int, Item, int, int]] = {}
        self._heap: list[tuple[int, Item, int, int]] = []

    def set(self, item: Item, numerator: int, denominator: int) -> None:
        entry = (-numerator << self._bits) // denominator, item, numerator, denominator
        if self._current.get(item) != entry:
            self._current[item] = entry
            heappush(self._heap, entry)

    def discard(self, item: Item) -> None:
        self._current.pop(item, None)

    def top(self) -> tuple[Item, Fraction] | None:
        heap = self._heap
        while heap and self._current.get(heap[0][1]) is not heap[0]:
            heappop(heap)
        return (heap[0][1], Fraction(*heap[0][2:])) if heap else None
