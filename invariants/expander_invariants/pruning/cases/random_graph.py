"""A graph that is being drawn at random: a core with sinks to spare, and blobs that hang on it."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations, pairwise
from math import ceil
from random import Random

from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.cases.routed_phi import routed_phi
from expander_invariants.pruning.hostile import alongside
from expander_spec.graph import Edge, edge
from expander_spec.protocol import Proposal

HUB = (0, 1)
"""A bundle that holds most of the volume. Deleting one of its edges only lets time pass."""
VAST = 10**6

THIN_SHAPES = ("path", "ladder", "tree")
SHAPES = ("expander", "clique", *THIN_SHAPES)
"""An expander is two random paths through all the vertices."""


class RandomGraph:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.edges: Counter[Edge] = Counter()
        self.size = len(HUB)

    @property
    def volume(self) -> int:
        return 2 * self.edges.total()

    def add(self, count: int) -> range:
        self.size += count
        return range(self.size - count, self.size)

    def blob(self, size: int, shape: str, copies: int = 1) -> range:
        """New vertices that are connected among themselves."""
        blob = self.add(size)
        for u, v in self._pairs(blob, shape):
            self.edges[edge(u, v)] += copies
        return blob

    def tie(self, blob: Sequence[int], anchors: Sequence[int], count: int) -> list[Edge]:
        """So many edges, spread evenly over a blob and at random over the anchors."""
        ends = self.random.sample(blob, len(blob))
        ties = [edge(ends[i % len(ends)], self.random.choice(anchors)) for i in range(count)]
        self.edges.update(ties)
        self.random.shuffle(ties)
        return ties

    def hub_for(self, source: float) -> int:
        """The copies that give each end of the hub so much sink, in units of 1/phi."""
        return ceil(source / routed_phi(self.edges | Counter({HUB: VAST})))

    def case(
        self, family: str, hub: int, deletions: Sequence[Edge], proposals: Sequence[Proposal] = ()
    ) -> Case:
        """The hub gets so many copies, besides those that it loses.

        An engine may break ties by number, so the vertices are numbered at random.
        """
        hub += deletions.count(HUB)
        name = self.random.sample(range(self.size), self.size)
        edges = {
            edge(name[u], name[v]): n for (u, v), n in (self.edges | Counter({HUB: hub})).items()
        }
        renamed = tuple(edge(name[u], name[v]) for u, v in deletions)
        rows = tuple((step, period, name[vertex]) for step, period, vertex in proposals)
        return Case.proved(edges, alongside(renamed, rows), family)

    def _pairs(self, blob: range, shape: str) -> list[Edge]:
        random = self.random
        match shape:
            case "clique":
                return list(combinations(blob, 2))
            case "path":
                return list(pairwise(blob))
            case "ladder":
                return [*pairwise(blob), *zip(blob, blob[2:], strict=False)]
            case "tree":
                return [
                    (random.choice(blob[max(0, i - 3) : i]), blob[i]) for i in range(1, len(blob))
                ]
        tours = (random.sample(blob, len(blob)) for _ in range(2))
        return [pair for tour in tours for pair in pairwise(tour)]
