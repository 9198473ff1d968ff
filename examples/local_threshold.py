"""A plausible refinement that is wrong: prune by degree alone, with no flows.

The library's core keeps expansion phi/4, and a single vertex meets that bound as long as it has
that share of its edges. So why not prune a vertex just when it falls short? Because a set can be
cut off while each of its vertices keeps most of its edges.

    xprune falsify --engine examples/local_threshold.py:LocalThreshold
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction


class LocalThreshold:
    """It has no `state()`, so it is checked from the outside."""

    recourse_bound: int | None = None

    def __init__(self, edges: Sequence[tuple[int, int]], phi: Fraction) -> None:
        self.guarantee = phi / 4
        self._neighbours: defaultdict[int, Counter[int]] = defaultdict(Counter)
        for u, v in edges:
            self._neighbours[u][v] += 1
            self._neighbours[v][u] += 1
        self._degree = {vertex: ends.total() for vertex, ends in self._neighbours.items()}

    def delete(self, u: int, v: int) -> list[int]:
        neighbours = self._neighbours
        if u not in neighbours or v not in neighbours:
            return []
        neighbours[u][v] -= 1
        neighbours[v][u] -= 1
        pruned, suspects = [], [u, v]
        while suspects:
            vertex = suspects.pop()
            if vertex in neighbours and self._falls_short(vertex):
                pruned.append(vertex)
                for other in neighbours.pop(vertex):
                    del neighbours[other][vertex]
                    suspects.append(other)
        return pruned

    def _falls_short(self, vertex: int) -> bool:
        return self._neighbours[vertex].total() < self.guarantee * self._degree[vertex]
