"""The auditor's own flow for Lemma 4.1, for an engine that shows none. It is kept up to date."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from fractions import Fraction
from math import ceil, floor

from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_spec import bounds
from expander_spec.graph import Edge, edge
from expander_spec.numerics.connectivity import true_degrees

SCANS_PER_EDGE, SCANS_PER_STEP, FREE_SCANS = 10, 1000, 10**6
"""The effort that the flow may have spent by any step."""


def source_and_capacity(phi: Fraction, promised: Fraction) -> tuple[int, int]:
    """Constants at which a flow proves a promise below phi.

    Up to phi/3 this is the least source that leaves a capacity as large. So the flow exists
    wherever an engine with the same promise has one of Section 4's.
    """
    source = ceil(1 / (phi - 2 * promised) if 3 * promised <= phi else 2 / (phi - promised))
    capacity = floor((source * phi - 1) / promised) - source
    assert bounds.core_expansion(phi, *map(Fraction, (source, 1, capacity))) >= promised
    return source, capacity


class OwnFlow:
    """Once `route` succeeds, the remainder has the promised expansion if the graph had phi."""

    def __init__(self, graph: LiveGraph, phi: Fraction, promised: Fraction) -> None:
        self._graph = graph
        self.source, self.capacity = source_and_capacity(phi, promised)
        self._ends: list[int] = true_degrees(graph.table).tolist()
        self._flow: defaultdict[int, Counter[int]] = defaultdict(Counter)
        """From each vertex to each neighbour. The opposite entry is its negative."""
        self._sent = [0] * graph.size
        self._active: set[int] = set()
        self._steps = self._scans = 0
        self.reachable: frozenset[int] = frozenset()
        """If the last attempt showed that there is no such flow: where the excess could get to."""

    def route(self, published: Iterable[int]) -> bool:
        """Route all source, if effort allows. `published` is what has left since the last call."""
        graph, self.reachable = self._graph, frozenset()
        self._take_changes(published)
        allowed = FREE_SCANS + SCANS_PER_EDGE * len(graph.table.tails) + SCANS_PER_STEP * graph.step
        while True:
            self._active = {
                v for v in self._active if not graph.published[v] and self._excess(v) > 0
            }
            if not self._active:
                return True
            if self._scans > allowed or not self._search(sorted(self._active)):
                return False

    def amounts(self) -> dict[Edge, int]:
        """The flow, from each edge's smaller end to its larger."""
        return {(u, v): x for u, out in self._flow.items() for v, x in out.items() if u < v and x}

    def _take_changes(self, published: Iterable[int]) -> None:
        graph = self._graph
        for u, v in graph.deletions[self._steps :]:
            most, flow = self.capacity * graph.copies(edge(u, v)), self._flow[u][v]
            self._push(u, v, max(-most, min(most, flow)) - flow)
            self._active.update((u, v))
        for vertex in published:
            for other, flow in list(self._flow[vertex].items()):
                self._push(vertex, other, -flow)
            self._active.update(graph.neighbours[vertex])
        self._steps = graph.step

    def _excess(self, vertex: int) -> int:
        lost = self._ends[vertex] - self._graph.inner_ends[vertex]
        return self.source * lost - self._sent[vertex] - self._graph.degree[vertex]

    def _push(self, tail: int, head: int, amount: int) -> None:
        self._flow[tail][head] += amount
        self._flow[head][tail] -= amount
        self._sent[tail] += amount
        self._sent[head] -= amount

    def _search(self, roots: list[int]) -> bool:
        """Grow a tree from each root, and fill each sink that one meets. Whether any was met."""
        parent: dict[int, tuple[int, int] | None] = dict.fromkeys(roots)
        queue, moved = list(roots), False
        for vertex in queue:
            path, most = self._path(vertex, parent)
            flow = self._flow[vertex]
            for other, copies in self._graph.live_neighbours(vertex):
                if not most:
                    break
                self._scans += 1
                capacity = self.capacity * copies
                if (residual := capacity - flow[other]) > 0:
                    if (amount := min(most, residual, -self._excess(other))) > 0:
                        for tail, head in (*path, (vertex, other)):
                            self._push(tail, head, amount)
                        most, residual, moved = most - amount, residual - amount, True
                    if residual and other not in parent:
                        parent[other] = vertex, capacity
                        queue.append(other)
        if not moved:
            self.reachable = frozenset(parent)
        return moved

    def _path(
        self, vertex: int, parent: dict[int, tuple[int, int] | None]
    ) -> tuple[list[tuple[int, int]], int]:
        """The arcs from a vertex's root to it, and the most that the root can send along them."""
        path, residuals = [], []
        while step := parent[vertex]:
            tail, capacity = step
            path.append((tail, vertex))
            residuals.append(capacity - self._flow[tail][vertex])
            vertex = tail
        self._scans += 1 + len(path)
        return path, min([self._excess(vertex), *residuals])
