"""The audited graph as edges are deleted and vertices published. It shares nothing with engines."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from expander_spec.errors import InputError
from expander_spec.graph import Edge, Graph, edge
from expander_spec.numerics.connectivity import true_degrees
from expander_spec.numerics.edge_table import EdgeTable


class _Neighbours(dict[int, dict[int, int]]):
    """Each vertex's original neighbours and multiplicities, unpacked when first asked for."""

    def __init__(self, table: EdgeTable) -> None:
        tails = np.concatenate((table.heads, table.tails))
        order = tails.argsort(kind="stable")
        self._start = tails[order].searchsorted(np.arange(table.size + 1)).tolist()
        self._heads = np.concatenate((table.tails, table.heads))[order]
        self._copies = np.concatenate((table.copies, table.copies))[order]

    def __missing__(self, vertex: int) -> dict[int, int]:
        if not 0 <= vertex < len(self._start) - 1:
            return {}
        rows = slice(self._start[vertex], self._start[vertex + 1])
        found = dict(zip(self._heads[rows].tolist(), self._copies[rows].tolist(), strict=True))
        self[vertex] = found
        return found


class LiveGraph:
    def __init__(self, table: EdgeTable) -> None:
        self.table = table
        self.size, self.volume = table.size, table.volume
        self.degree: list[int] = table.degrees.tolist()
        self.neighbours = _Neighbours(table)
        self.deletions: list[Edge] = []
        self._deleted: Counter[Edge] = Counter()
        self.published = bytearray(table.size)
        self.remaining, self.remaining_volume = self.size, self.volume
        self.inner_ends: list[int] = true_degrees(table).tolist()
        """For each vertex of the remainder, the edge ends that it has there."""

    @property
    def step(self) -> int:
        return len(self.deletions)

    def has_vertex(self, vertex: object) -> bool:
        return type(vertex) is int and 0 <= vertex < self.size

    def copies(self, pair: Edge) -> int:
        """How many edges between two vertices, smaller first, are not deleted."""
        return self.neighbours[pair[0]].get(pair[1], 0) - self._deleted.get(pair, 0)

    def live_neighbours(self, vertex: int) -> Iterator[tuple[int, int]]:
        """The unpublished neighbours that a vertex still has, with the number of edges to each."""
        for other, copies in self.neighbours[vertex].items():
            left = copies - self._deleted.get(edge(vertex, other), 0)
            if left and not self.published[other]:
                yield other, left

    def volume_of(self, vertices: frozenset[int]) -> int:
        return sum(map(self.degree.__getitem__, vertices))

    def check_deletable(self, pair: Edge) -> None:
        if pair[0] >= pair[1] or self.copies(pair) <= 0:
            raise InputError(f"deletion {self.step + 1} is of an edge that is not there")

    def delete(self, pair: Edge) -> None:
        self.check_deletable(pair)
        u, v = pair
        self.deletions.append(pair)
        self._deleted[pair] += 1
        if not self.published[u] and not self.published[v]:
            self.inner_ends[u] -= 1
            self.inner_ends[v] -= 1

    def publish(self, vertex: int) -> None:
        self.published[vertex] = True
        self.remaining -= 1
        self.remaining_volume -= self.degree[vertex]
        for other, copies in self.live_neighbours(vertex):
            self.inner_ends[other] -= copies

    def remainder(self) -> Graph:
        """For a remainder of few vertices."""
        vertices = np.flatnonzero(np.frombuffer(self.published, np.uint8) == 0).tolist()
        copies = {(u, v): n for u in vertices for v, n in self.live_neighbours(u) if u < v}
        return Graph({v: self.degree[v] for v in vertices}, copies)
