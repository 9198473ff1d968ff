"""Levels as immutable layers of changes, each on top of the one before it."""

from array import array
from collections.abc import Iterable, MutableSequence

from expander_pruning.adjacency import Adjacency
from expander_pruning.flow import Store
from expander_pruning.meter import Meter, Steps
from expander_spec.graph import Edge
from expander_spec.state import Level


class Index:
    """Which layers have changed each key, so that a lookup need not try them all.

    A level has two slots: one for the layer in use, and one for its successor. A mark that
    outlives its layer is erased by the first lookup that it misleads.
    """

    __slots__ = ("marks", "slots")

    def __init__(self, keys: int, levels: int) -> None:
        self.slots: list[dict[int, int]] = [{}] * (2 * levels + 2)
        fits = len(self.slots) < 64
        self.marks: MutableSequence[int] = array("q", [0]) * keys if fits else [0] * keys

    def enter(self, slot: int, changes: dict[int, int], meter: Meter) -> Steps[None]:
        self.slots[slot] = changes
        marks, bit = self.marks, 1 << slot
        for count, key in enumerate(changes):
            marks[key] |= bit
            if not count & 3:
                meter.left -= 1
                if meter.left <= 0:
                    yield


class Changes(dict[int, int]):
    """A layer's own values. Any other key reads through the slots in `chain`, to a multiple of
    `base`. With `growing`, a value gains `base` for each level that it is read through.
    """

    __slots__ = ("base", "chain", "factor", "growing", "index", "marks")

    def __init__(
        self, index: Index, chain: int, base: "array[int]", factor: int, growing: bool
    ) -> None:
        self.index = index
        self.marks = index.marks
        self.chain = chain
        self.base = base
        self.factor = factor
        self.growing = growing

    def __missing__(self, key: int) -> int:
        marks = self.marks[key] & self.chain
        while marks:
            slot = marks.bit_length() - 1
            value = self.index.slots[slot].get(key)
            if value is not None:
                if self.growing:
                    return value + (self.factor - slot // 2) * self.base[key]
                return value
            self.marks[key] ^= 1 << slot
            marks ^= 1 << slot
        return self.factor * self.base[key]


class Layer:
    """A finished level."""

    __slots__ = ("_record", "batch", "carried", "chain", "cut", "leftover", "level", "previous",
                 "room")  # fmt: skip

    def __init__(
        self, previous: "Layer | None", level: int, chain: int, batch: range, room: Changes
    ) -> None:
        self.previous = previous
        self.level = level
        self.chain = chain
        self.batch = batch
        self.room = room
        self.carried: list[int] = []
        self.cut: list[int] = []
        self.leftover: list[int] = []
        self._record: Level | None = None

    def record(self, graph: Adjacency) -> Level:
        """A copy for the checkers, made once, that outlives the layer."""
        if self._record is None:
            previous = self.previous.record(graph) if self.previous else None
            flow = edge_flows(graph, self.room, self.room)
            carried, cut = frozenset(self.carried), frozenset(self.cut)
            self._record = Level(previous, self.level, self.batch, carried, cut, flow)
        return self._record


def edge_flows(graph: Adjacency, room: Store, arcs: Iterable[int]) -> dict[Edge, int]:
    """The flow on the live edges among `arcs`, from the smaller end to the larger."""
    head, twin = graph.head, graph.twin
    flows = {}
    for arc in arcs:
        back = twin[arc]
        if arc < back:
            forward, backward = room[arc], room[back]
            if forward or backward:
                flows[head[back], head[arc]] = (backward - forward) // 2
    return flows
