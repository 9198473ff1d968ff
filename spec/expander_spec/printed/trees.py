"""The dynamic trees of Lemma 5.6, as parent pointers, over the support of one flow.

Parallel edges are numbered. The paper leaves open which of them a flow uses and which a deletion
takes: here both start from the lowest number that is left, so a deletion hits flow if it can.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from expander_spec.definitions import Flow
from expander_spec.graph import Edge, edge


class Arc(NamedTuple):
    tail: int
    head: int
    copy: int


class DynTree:
    """A flow in whole units, its directed edges E, and a rooted forest on some of them."""

    def __init__(self, flow: Flow, capacity: int, deleted: Mapping[Edge, int]) -> None:
        self.flow: dict[Arc, int] = {}
        self.entering: defaultdict[int, dict[Arc, None]] = defaultdict(dict)
        self.parent: dict[int, Arc] = {}
        for (u, v), amount in flow.items():
            for copy, sent in enumerate(
                range(0, int(amount), capacity), deleted.get(edge(u, v), 0)
            ):
                self.flow[Arc(u, v, copy)] = min(capacity, int(amount) - sent)
                self.entering[v][Arc(u, v, copy)] = None

    def arc_on(self, pair: Edge, copy: int) -> Arc | None:
        """The direction in which the flow was routed over an edge, if it was."""
        u, v = pair
        return next((arc for arc in (Arc(u, v, copy), Arc(v, u, copy)) if arc in self.flow), None)

    def arc_into(self, vertex: int) -> Arc | None:
        """Some (x, vertex) in E."""
        return next(iter(self.entering[vertex]), None)

    def insert(self, arc: Arc) -> None:
        self.parent[arc.head] = arc

    def delete(self, arc: Arc) -> None:
        """Drop an arc from E, and from the forest if it is there."""
        del self.entering[arc.head][arc]
        if self.parent.get(arc.head) == arc:
            del self.parent[arc.head]

    def find_root(self, vertex: int) -> int:
        return [vertex, *(arc.tail for arc in self._path(vertex))][-1]

    def find_min(self, vertex: int) -> Arc | None:
        """The lightest arc on the way to the root, the nearest among equals. None at a root."""
        return min(self._path(vertex), key=self.flow.__getitem__, default=None)

    def cut_empty_arc(self, vertex: int) -> None:
        """The lines with which Algorithms 2 and 4 both begin a backtrack."""
        lightest = self.find_min(vertex)
        if lightest is not None and self.flow[lightest] == 0:
            self.delete(lightest)

    def bottleneck(self, arc: Arc) -> int:
        """How many units in a row can be backtracked from an arc along one path."""
        return min(self.flow[step] for step in (arc, *self._path(arc.tail)))

    def backtrack(self, arc: Arc, units: int) -> None:
        """UpdateFlow from the arc's tail, and the same on the arc itself."""
        for step in (arc, *self._path(arc.tail)):
            self.flow[step] -= units

    def bundled(self) -> Counter[Edge]:
        """The current flow, added up over parallel edges."""
        total: Counter[Edge] = Counter()
        for arc, amount in self.flow.items():
            total[arc.tail, arc.head] += amount
        return +total

    def _path(self, vertex: int) -> Iterator[Arc]:
        while vertex in self.parent:
            yield self.parent[vertex]
            vertex = self.parent[vertex].tail
