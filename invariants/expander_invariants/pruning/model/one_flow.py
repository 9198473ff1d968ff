"""The elastic engine's flow, as the auditor adds it up from the changes that it is shown."""

from collections import Counter
from collections.abc import Iterable, Iterator
from heapq import heapify, heappop, heappush

from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_spec.elastic import ElasticConstants
from expander_spec.graph import Edge, edge
from expander_spec.numerics.connectivity import true_degrees
from expander_spec.state import FlowChange


def changes_since(
    known: FlowChange | None, last: FlowChange | None
) -> tuple[list[FlowChange], bool]:
    """The records after a known one, oldest first, and whether they do build on it."""
    changes = []
    while last is not known and last is not None:
        changes.append(last)
        last = last.previous
    return changes[::-1], last is known


class FlowReplay:
    """Each operation costs what it changes, and notes the vertices that must be checked again."""

    def __init__(self, graph: LiveGraph, constants: ElasticConstants) -> None:
        self.graph, self.constants = graph, constants
        self.last: FlowChange | None = None
        self.flow: dict[Edge, int] = {}
        """On the edges of the remainder, where it is not 0."""
        self.pending: set[int] = set()
        self.waiting: Counter[int] = Counter()
        """For each step that made vertices pending, how many of them still are."""
        self.touched: set[int] = set()
        self.original_ends: list[int] = true_degrees(graph.table).tolist()
        """Fewer than the degrees, if volumes are measured in larger ones."""
        self._pending_since: dict[int, int] = {}
        self._sent: Counter[int] = Counter()
        self._pending_ends: Counter[int] = Counter()
        """For each vertex, its edges to pending ones."""
        self._by_load: list[tuple[float, Edge]] | None = None

    def sent(self, vertex: int) -> int:
        return self._sent[vertex]

    def demand(self, vertex: int) -> int:
        graph = self.graph
        degree, ends = graph.degree[vertex], graph.inner_ends[vertex]
        if vertex in self.pending:
            return self.constants.pending_demand(degree, ends - self._pending_ends[vertex])
        return self.constants.core_demand(degree, self.original_ends[vertex] - ends)

    def copies(self, pair: Edge) -> int:
        """The edges between two vertices in the remainder."""
        published = self.graph.published
        return 0 if published[pair[0]] or published[pair[1]] else self.graph.copies(pair)

    def set_flow(self, pair: Edge, amount: int) -> None:
        if change := amount - self.flow.pop(pair, 0):
            self._sent[pair[0]] += change
            self._sent[pair[1]] -= change
            self.touched.update(pair)
        if amount:
            self.flow[pair] = amount
            if self._by_load is not None:
                heappush(self._by_load, (-self._load(pair), pair))

    def delete(self, pair: Edge) -> None:
        """Call it once the graph has lost the edge."""
        for end, other in pair, pair[::-1]:
            self._pending_ends[end] -= other in self.pending
        self.touched.update(pair)
        self.set_flow(pair, self.flow.get(pair, 0) if self.graph.copies(pair) else 0)

    def make_pending(self, vertices: Iterable[int]) -> None:
        for vertex in vertices:
            self.pending.add(vertex)
            self.touched.add(vertex)
            self._pending_since[vertex] = self.graph.step
            self.waiting[self.graph.step] += 1
            for other, copies in self.edges_at(vertex):
                self._pending_ends[other] += copies

    def publish(self, vertex: int) -> None:
        is_pending = vertex in self.pending
        for other, copies in self.edges_at(vertex):
            self._pending_ends[other] -= copies * is_pending
            self.touched.add(other)
            self.set_flow(edge(vertex, other), 0)
        if is_pending:
            self.pending.remove(vertex)
            since = self._pending_since.pop(vertex)
            self.waiting[since] -= 1
            if not self.waiting[since]:
                del self.waiting[since]

    def edges_at(self, vertex: int) -> Iterator[tuple[int, int]]:
        """Its neighbours, pruned or not, with the edges to each that are not deleted."""
        for other in self.graph.neighbours[vertex]:
            if copies := self.graph.copies(edge(vertex, other)):
                yield other, copies

    def most_loaded_edge(self) -> Edge | None:
        if self._by_load is None:
            self._by_load = [(-self._load(pair), pair) for pair in self.flow]
            heapify(self._by_load)
        while self._by_load:
            load, pair = self._by_load[0]
            if pair in self.flow and -load == self._load(pair):
                return pair
            heappop(self._by_load)
        return None

    def _load(self, pair: Edge) -> float:
        return abs(self.flow[pair]) / self.graph.copies(pair)
