"""G as the updates make it, and H as the returned changes make it. It shares nothing with them."""

from collections import defaultdict
from collections.abc import Iterable, Set
from math import fsum
from random import Random
from typing import NamedTuple

from expander_spec.approximation.overlay import Overlay
from expander_spec.graph import Edge, edge

Triple = tuple[int, int, float]
"""An edge and its weight. Among the changes to H, 0 means that the edge has left."""


class Update(NamedTuple):
    u: int
    v: int
    weight: float | None = None
    """Of an insertion. None for a deletion."""

    @property
    def pair(self) -> Edge:
        return edge(self.u, self.v)


class WeightedGraph:
    def __init__(self, edges: Iterable[Triple] = ()) -> None:
        self.weights: dict[Edge, float] = {}
        self.near: defaultdict[int, dict[int, float]] = defaultdict(dict)
        """Only the vertices that have an edge."""
        for u, v, weight in edges:
            self.put(edge(u, v), weight)

    def put(self, pair: Edge, weight: float) -> None:
        """A weight of 0 removes the edge."""
        u, v = pair
        if weight:
            self.weights[pair] = self.near[u][v] = self.near[v][u] = weight
            return
        del self.weights[pair], self.near[u][v], self.near[v][u]
        for vertex in pair:
            if not self.near[vertex]:
                del self.near[vertex]

    def degree(self, vertex: int) -> float:
        return fsum(self.near.get(vertex, {}).values())

    def across(self, side: Set[int]) -> dict[Edge, float]:
        ends = ((u, self.near.get(u, {})) for u in sorted(side))
        return {edge(u, v): w for u, near in ends for v, w in near.items() if v not in side}


class EdgeSet:
    """A set of edges from which one is picked at random in constant time."""

    def __init__(self, edges: Iterable[Edge] = ()) -> None:
        self.edges = list(edges)
        self._places = {pair: place for place, pair in enumerate(self.edges)}

    def __len__(self) -> int:
        return len(self.edges)

    def pick(self, random: Random) -> Edge:
        return random.choice(self.edges)

    def put(self, pair: Edge, present: bool) -> None:
        if present and pair not in self._places:
            self._places[pair] = len(self.edges)
            self.edges.append(pair)
        elif not present and pair in self._places:
            place, last = self._places.pop(pair), self.edges.pop()
            if last != pair:
                self.edges[place], self._places[last] = last, place


class Crossing(NamedTuple):
    """The edges of G across a cut: those that H has, and those that it lacks."""

    side: frozenset[int]
    kept: EdgeSet
    missing: EdgeSet
    in_graph: dict[Edge, float]
    in_sparse: dict[Edge, float]
    """Their weights. An edge that has gone may still be listed, with 0."""


class Mirror:
    def __init__(self, edges: Iterable[Triple] = ()) -> None:
        self.graph, self.sparse = WeightedGraph(edges), WeightedGraph()
        self.differing = set(self.graph.weights)
        """The edges that H lacks or weighs otherwise than G."""
        self.target: Crossing | None = None
        """The cut that an adversary is attacking. It is kept up to date."""
        self.gained: Triple = 0, 0, 0.0
        self.gained_in_sparse: list[Triple] = []
        """The edges of the last step, in G and in H, each with the weight that it gained."""

    def update(self, update: Update) -> None:
        self.gained = *update.pair, update.weight or -self.graph.weights[update.pair]
        self.graph.put(update.pair, update.weight or 0)
        self._note(update.pair)

    def change(self, changes: Iterable[Triple]) -> None:
        self.gained_in_sparse = gained = []
        for u, v, weight in changes:
            gained.append((u, v, weight - self.sparse.weights.get(pair := edge(u, v), 0)))
            self.sparse.put(pair, weight)
            self._note(pair)

    def aim(self, side: Iterable[int]) -> Crossing:
        side, kept = frozenset(side), self.sparse.weights
        edges = self.graph.across(side)
        missing = EdgeSet(x for x in edges if x not in kept)
        in_sparse = {x: kept[x] for x in edges if x in kept}
        self.target = Crossing(side, EdgeSet(in_sparse), missing, edges, in_sparse)
        return self.target

    def overlay(self) -> Overlay:
        return Overlay.of(self.graph.weights, self.sparse.weights)

    def _note(self, pair: Edge) -> None:
        live, kept = self.graph.weights.get(pair), self.sparse.weights.get(pair)
        if live == kept:
            self.differing.discard(pair)
        else:
            self.differing.add(pair)
        if (target := self.target) and (pair[0] in target.side) != (pair[1] in target.side):
            target.kept.put(pair, bool(live and kept))
            target.missing.put(pair, bool(live and not kept))
            target.in_graph[pair], target.in_sparse[pair] = live or 0, kept or 0
