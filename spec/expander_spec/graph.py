"""The undirected multigraph that definitions speak of."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

Edge = tuple[int, int]


def edge(u: int, v: int) -> Edge:
    """The name of the edge between two vertices: the smaller end comes first."""
    return (u, v) if u < v else (v, u)


@dataclass(frozen=True)
class Graph:
    """A multigraph with the vector d in which its volumes are measured (Definitions 3.1, 6.1).

    The keys of `degree` are the vertices. Deletions never change a degree.
    """

    degree: Mapping[int, int]
    copies: Mapping[Edge, int]

    @classmethod
    def of(cls, edges: Iterable[Edge] | Mapping[Edge, int]) -> Graph:
        """The graph of some pairs, or of pairs with their multiplicities."""
        degree: Counter[int] = Counter()
        copies: Counter[Edge] = Counter()
        for (u, v), count in Counter(edges).items():
            copies[edge(u, v)] += count
            degree[u] += count
            degree[v] += count
        return cls(dict(sorted(degree.items())), dict(copies))

    @property
    def vertices(self) -> frozenset[int]:
        return frozenset(self.degree)

    @property
    def edge_count(self) -> int:
        return sum(self.copies.values())

    def volume(self, vertices: Iterable[int]) -> int:
        return sum(self.degree[v] for v in vertices)

    def ends(self, vertices: Collection[int]) -> int:
        """How many edge ends the vertices have now."""
        return sum(n * ((u in vertices) + (v in vertices)) for (u, v), n in self.copies.items())

    def boundary(self, side: Collection[int]) -> int:
        """How many edges have exactly one end in `side`."""
        return sum(n for (u, v), n in self.copies.items() if (u in side) != (v in side))

    def without(
        self, edges: Iterable[Edge] | Mapping[Edge, int] = (), vertices: Collection[int] = ()
    ) -> Graph:
        """What is left when one copy of each listed edge, and then the vertices, are removed."""
        left = Counter(self.copies) - Counter(Graph.of(edges).copies)
        return Graph(
            {v: d for v, d in self.degree.items() if v not in vertices},
            {(u, v): n for (u, v), n in left.items() if u not in vertices and v not in vertices},
        )
