"""G and H, in flat arrays that the garbage collector never has to walk."""

from array import array
from collections.abc import Hashable
from contextlib import suppress
from typing import Any

import numpy as np

from expander_pruning.machinery.meter import Meter
from expander_pruning.machinery.sharded_map import ShardedMap
from expander_spec.sparsifier.constants import drawn_weight
from expander_spec.sparsifier.state import Pair

Change = tuple[Any, Any, float]

NO_PIECE = LOOSE = -1
LOW = (1 << 32) - 1
"""The bits of a handle that hold its slot."""
HANDLES = (1 << 63) - 1


class Store:
    """An edge lives in a **slot**, which a later edge reuses. Its ends are 2·slot and 2·slot + 1.

    A **handle** is a slot with a count of its uses, so it names one edge for good: the edge is
    live while `handle[slot]` is that handle.
    """

    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self.labels: list[Hashable] = []
        self._numbers: ShardedMap[int] = ShardedMap(meter)
        self._slots: ShardedMap[int] = ShardedMap(meter)
        self._vacant = array("i")
        self.handle = array("q")
        self.length = array("d")
        """The weight in G, or 0 in a vacant slot."""
        self.weight = array("d")
        """The weight in H, as of the last `publish`."""
        self.owner = array("i")
        """The index of the piece that owns the edge, or NO_PIECE."""
        self.first_holder = array("q")
        """The newest piece that holds the edge, packed as `index << 32 | position of the edge`."""
        self.group, self.place_in_group = array("q"), array("i")
        self.vertex, self.rate, self.place_in_bucket = array("i"), array("b"), array("i")
        self.far_ends, self.place_in_far_ends = array("i"), array("i")
        self.stands_for = array("i")
        """For each end that is drawn, how many ends of its bucket it represents; otherwise 0."""
        self.touched: dict[int, None] = {}
        """The slots whose weight in H may have changed."""
        self.kept = 0
        """The edges of H."""

    def __len__(self) -> int:
        return len(self._slots)

    def number(self, label: Hashable) -> int:
        """A vertex's number. A new label makes a new vertex."""
        number = self._numbers.get(label)
        if number is None:
            number = self._numbers[label] = len(self.labels)
            self.labels.append(label)
        return number

    def find(self, u: Hashable, v: Hashable) -> int | None:
        """The slot of the edge between two labels."""
        one, other = self._numbers.get(u), self._numbers.get(v)
        return None if one is None or other is None else self._slots.get(_key(one, other))

    def add(self, u: int, v: int, length: float) -> int:
        """A loose edge, with the smaller label first if the two can be compared."""
        labels: list[Any] = self.labels
        with suppress(TypeError):
            if labels[v] < labels[u]:
                u, v = v, u
        slot = self._vacant.pop() if self._vacant else self._new_slot()
        self._slots[_key(u, v)] = slot
        self.vertex[2 * slot], self.vertex[2 * slot + 1] = u, v
        self.length[slot] = length
        self.touched[slot] = None
        return slot

    def remove(self, slot: int) -> None:
        """The slot keeps its ends, and must not be reused before `publish`."""
        del self._slots[_key(self.vertex[2 * slot], self.vertex[2 * slot + 1])]
        self.handle[slot] = self.handle[slot] + LOW + 1 & HANDLES
        self.length[slot], self.first_holder[slot] = 0, NO_PIECE
        self.touched[slot] = None
        self._vacant.append(slot)

    def pair(self, slot: int) -> Pair:
        return self.labels[self.vertex[2 * slot]], self.labels[self.vertex[2 * slot + 1]]

    def slots_with(self, column: "array[float]") -> list[int]:
        """The slots of G, given `length`, or of H, given `weight`."""
        slots: list[int] = np.flatnonzero(np.frombuffer(column)).tolist()
        return slots

    def publish(self) -> list[Change]:
        """Bring H up to date, and return what changed in it."""
        changes, shown, labels, vertex = [], self.weight, self.labels, self.vertex
        lengths, rate, stands_for = self.length, self.rate, self.stands_for
        touched, self.touched = self.touched, {}
        for slot in touched:
            end, weight = 2 * slot, lengths[slot]
            if (one := rate[end]) != LOOSE:
                other, length, weight = rate[end + 1], weight, 0.0
                if ends := stands_for[end]:
                    weight += drawn_weight(length, one, other, ends)
                if ends := stands_for[end + 1]:
                    weight += drawn_weight(length, other, one, ends)
            if weight != (old := shown[slot]):
                self.kept += (weight > 0) - (old > 0)
                shown[slot] = weight
                changes.append((labels[vertex[end]], labels[vertex[end + 1]], weight))
        self._meter.left -= len(touched)
        return changes

    def _new_slot(self) -> int:
        slot = len(self.handle)
        self.handle.append(slot)
        self.length.append(0)
        self.weight.append(0)
        for column in self.owner, self.first_holder, self.group, self.place_in_group:
            column.append(NO_PIECE)
        for column in self.vertex, self.place_in_bucket, self.stands_for:
            column.extend((0, 0))
        for column in self.far_ends, self.place_in_far_ends:
            column.extend((0, 0))
        self.rate.extend((LOOSE, LOOSE))
        return slot


def _key(u: int, v: int) -> int:
    return u << 32 | v if u < v else v << 32 | u
