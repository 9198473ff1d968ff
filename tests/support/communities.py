"""Planted communities, and a plain copy of a graph and its clusters to compare with."""

from collections import Counter
from itertools import combinations
from random import Random

from expander_spec.graph import Graph, edge
from expander_spec.oracle import sparsest_cut


def community(vertices, density, seed=0):
    random = Random(seed)
    return [pair for pair in combinations(vertices, 2) if random.random() < density]


def bridges(ones, others, count, seed=0):
    return Random(seed).sample([(u, v) for u in ones for v in others], count)


class Followed:
    """A decomposition, with its graph and its ids as the updates and the moves make them."""

    def __init__(self, live, edges):
        self.live, self.copies = live, Counter(edge(*pair) for pair in edges)
        self.ids = {v: number for number, cluster in live.clusters.items() for v in cluster}

    def apply(self, sign, u, v):
        self.copies[edge(u, v)] += 1 if sign == "+" else -1
        return self.take((self.live.insert if sign == "+" else self.live.delete)(u, v))

    def remove(self, vertex):
        self.copies = Counter({pair: n for pair, n in self.copies.items() if vertex not in pair})
        return self.take(self.live.remove_vertex(vertex))

    def take(self, moves):
        for vertex, old, new in moves:
            assert self.ids.pop(vertex, None) == old != new
            if new is not None:
                self.ids[vertex] = new
        return moves

    def check(self):
        """Every cluster, by the oracle."""
        live, copies, degree = self.live, +self.copies, Counter()
        assert self.ids == {v: number for number, each in live.clusters.items() for v in each}
        assert live.cut_count == sum(
            n for (u, v), n in copies.items() if self.ids[u] != self.ids[v]
        )
        for (u, v), count in copies.items():
            degree.update({u: count, v: count})
        for cluster in live.clusters.values():
            if len(cluster) > 1:
                inside = {pair: n for pair, n in copies.items() if cluster.issuperset(pair)}
                assert all(degree[v] for v in cluster)
                cut = sparsest_cut(Graph({v: degree[v] for v in cluster}, inside))
                assert cut.expansion >= live.guarantee
