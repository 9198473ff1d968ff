"""The core and its flow, recomputed level by level from the graph, with a way back."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_invariants.pruning.observation import added_since
from expander_spec.constants import Constants
from expander_spec.graph import Edge, edge
from expander_spec.state import Level


@dataclass(slots=True)
class Applied:
    """A level, and the values that it overwrote."""

    level: Level
    holders: list[int]
    """A list with every vertex that has excess, other than those in `mass`."""
    mass: dict[int, int] = field(default_factory=dict)
    flow: dict[Edge, int] = field(default_factory=dict)
    deleted: list[Edge] = field(default_factory=list)
    removed: list[int] = field(default_factory=list)


class Replay:
    """A vertex's mass is its source less its net outflow. All amounts are scaled."""

    def __init__(self, graph: LiveGraph, constants: Constants) -> None:
        self.graph, self.constants = graph, constants
        self.capacity = constants.source * constants.levels
        self.mass = [0] * graph.size
        self.flow: dict[Edge, int] = {}
        self.removed = bytearray(graph.size)
        self._deleted: dict[Edge, int] = {}
        self.applied: list[Applied] = []
        self._depth: dict[Level, int] = {}

    def rewind(self, last: Level | None) -> tuple[list[Level], list[int]]:
        """Undo the levels that `last` is not built on.

        Returns the levels that are new, in order, and the vertices that came back into the core.
        """
        new = added_since(self._depth, last)
        base = new[0].previous if new else last
        kept = 0 if base is None else self._depth[base]
        returned: list[int] = []
        while len(self.applied) > kept:
            returned += self._undo(self.applied.pop())
        return new, returned

    def begin(self, level: Level) -> None:
        holders = self.applied[-1].holders if self.applied else []
        self.applied.append(Applied(level, holders))
        self._depth[level] = len(self.applied)

    def copies(self, pair: Edge) -> int:
        """How many edges of the core join two vertices, smaller first."""
        u, v = pair
        copies = self.graph.neighbours[u].get(v)
        if not copies or u > v or self.removed[u] or self.removed[v]:
            return 0
        return copies - self._deleted.get(pair, 0)

    def load(self, pair: Edge) -> Fraction:
        return Fraction(abs(self.flow.get(pair, 0)), self.copies(pair))

    def edges_at(self, vertex: int) -> Iterator[tuple[int, int]]:
        """Each neighbour in the core, with the number of edges that are left to it."""
        removed, deleted = self.removed, self._deleted
        for other, copies in self.graph.neighbours[vertex].items():
            if not removed[other]:
                pair = (vertex, other) if vertex < other else (other, vertex)
                yield other, copies - deleted.get(pair, 0)

    def delete(self, pairs: Iterable[Edge]) -> None:
        top, mass, capacity = self.applied[-1], self.mass, self.capacity
        for pair in pairs:
            if copies := self.copies(pair):
                self._deleted[pair] = self._deleted.get(pair, 0) + 1
                top.deleted.append(pair)
                for end in pair:
                    top.mass.setdefault(end, mass[end])
                    mass[end] += capacity
                if flow := self.flow.get(pair):
                    most = capacity * (copies - 1)
                    self.set_flow(pair, max(-most, min(most, flow)))

    def remove(self, vertices: Iterable[int]) -> None:
        top, mass, flow = self.applied[-1], self.mass, self.flow
        for vertex in vertices:
            self.removed[vertex] = True
            top.removed.append(vertex)
            for other, copies in self.edges_at(vertex):
                top.mass.setdefault(other, mass[other])
                along = flow.get(edge(other, vertex), 0)
                sent = along if other < vertex else -along
                mass[other] += self.capacity * copies + sent

    def set_flow(self, pair: Edge, amount: int) -> None:
        before = self.flow.get(pair, 0)
        if amount != before:
            top, mass, (u, v) = self.applied[-1], self.mass, pair
            top.flow.setdefault(pair, before)
            top.mass.setdefault(u, mass[u])
            top.mass.setdefault(v, mass[v])
            self.flow[pair] = amount
            mass[u] -= amount - before
            mass[v] += amount - before

    def excess(self, sink: int) -> dict[int, int]:
        """What each vertex of the core holds beyond `sink` per degree.

        Sinks never shrink from one call to the next, so only those that the level touched, and
        those that had excess before, need a look.
        """
        top, mass, degree = self.applied[-1], self.mass, self.graph.degree
        held = {
            vertex: extra
            for vertices in (top.holders, top.mass)
            for vertex in vertices
            if (extra := mass[vertex] - sink * degree[vertex]) > 0 and not self.removed[vertex]
        }
        top.holders = list(held)
        return held

    def saturated(self, sink: int) -> set[int]:
        """The vertices of the core that have no free sink, after a call of `excess`."""
        top, mass, degree = self.applied[-1], self.mass, self.graph.degree
        inherited = self.applied[-2].holders if len(self.applied) > 1 else ()
        return {
            vertex
            for vertex in (*inherited, *top.mass)
            if mass[vertex] >= sink * degree[vertex] and not self.removed[vertex]
        }

    def _undo(self, applied: Applied) -> list[int]:
        del self._depth[applied.level]
        mass = self.mass
        for vertex, before in applied.mass.items():
            mass[vertex] = before
        self.flow.update(applied.flow)
        for pair in applied.deleted:
            self._deleted[pair] -= 1
        for vertex in applied.removed:
            self.removed[vertex] = False
        return applied.removed
