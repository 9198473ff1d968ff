"""Levels as immutable sets of changes, each on top of the one before it."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from expander_pruning.machinery.adjacency import Adjacency
from expander_pruning.machinery.flow import Store
from expander_pruning.machinery.meter import BULK, CHUNK, Meter, Steps
from expander_pruning.pruning.proposer.round import IN_CORE
from expander_spec.graph import Edge
from expander_spec.state import Level

WORTH_NUMPY = 48
"""A plain loop is faster over fewer keys."""


class Index:
    """Which levels have changed each key, so that a lookup need not try them all.

    A level has two slots: one for the level in use, and one for its successor.
    """

    __slots__ = ("marks", "slots")

    def __init__(self, graph: Adjacency, keys: int, levels: int) -> None:
        self.slots: list[dict[int, int]] = [{}] * (2 * levels + 2)
        self.marks = graph.repeated(array("Q", [0]), keys) if len(self.slots) <= 64 else [0] * keys

    def enter(self, slot: int, changes: dict[int, int], meter: Meter) -> Steps[None]:
        self.slots[slot] = changes
        yield from self._toggle(slot, meter)

    def clear(self, slot: int, meter: Meter) -> Steps[None]:
        yield from self._toggle(slot, meter)
        yield from meter.release(self.slots[slot])

    def _toggle(self, slot: int, meter: Meter) -> Steps[None]:
        changes = self.slots[slot]
        marks, bit, keys = self.marks, 1 << slot, iter(changes)
        for left in range(len(changes), 0, -CHUNK):
            count = min(left, CHUNK)
            if count >= WORTH_NUMPY and isinstance(marks, array):
                np.frombuffer(marks, np.uint64)[np.fromiter(keys, np.intp, count)] ^= bit
            else:
                for key in islice(keys, count):
                    marks[key] ^= bit
            meter.left -= 1 + count // BULK
            if meter.left <= 0:
                yield


class Changes(dict[int, int]):
    """A level's own values. Any other key has its value in the newest slot of the bit set `chain`
    that changed it, or else `factor * base[key]`."""

    __slots__ = ("base", "chain", "factor", "marks", "slots")

    def __init__(self, index: Index, chain: int, base: "array[int]", factor: int) -> None:
        self.slots = index.slots
        self.marks = index.marks
        self.chain = chain
        self.base = base
        self.factor = factor

    def __missing__(self, key: int) -> int:
        if marks := self.marks[key] & self.chain:
            return self.slots[marks.bit_length() - 1][key]
        return self.factor * self.base[key]


class GrowingChanges(Changes):
    """A value gains `base` for each level that it is read through. `factor` is the level."""

    __slots__ = ()

    def __missing__(self, key: int) -> int:
        if marks := self.marks[key] & self.chain:
            slot = marks.bit_length() - 1
            return self.slots[slot][key] + (self.factor - (slot >> 1)) * self.base[key]
        return self.factor * self.base[key]


@dataclass(slots=True, eq=False)
class BuiltLevel:
    """A finished level. `leftover` has the vertices at which it left excess."""

    previous: "BuiltLevel | None"
    level: int
    chain: int
    batch: range
    residual: Changes
    free_sink: Changes
    carried: list[int] = field(default_factory=list)
    cut: list[int] = field(default_factory=list)
    leftover: list[int] = field(default_factory=list)
    _record: Level | None = None

    def record(self, graph: Adjacency) -> Level:
        """A copy for the checkers, made once, that outlives the level."""
        if self._record is None:
            previous = self.previous.record(graph) if self.previous else None
            flow = edge_flows(graph, self.residual, self.free_sink, self.residual)
            carried, cut = frozenset(self.carried), frozenset(self.cut)
            self._record = Level(previous, self.level, self.batch, carried, cut, flow)
        return self._record


def edge_flows(
    graph: Adjacency, residual: Store, free_sink: Store, arcs: Iterable[int]
) -> dict[Edge, int]:
    """The flow on the core's edges among `arcs`, from the smaller end to the larger."""
    head, twin = graph.head, graph.twin
    flows = {}
    for arc in arcs:
        back = twin[arc]
        if arc < back:
            forward, backward = residual[arc], residual[back]
            if (forward or backward) and free_sink[head[arc]] < IN_CORE:
                flows[head[back], head[arc]] = (backward - forward) // 2
    return flows
