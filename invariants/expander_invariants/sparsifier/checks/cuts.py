"""Each cut weighs about as much in H as in G. In particular, H has G's components."""

from collections.abc import Iterable, Sequence, Set
from fractions import Fraction
from math import fsum

from expander_invariants.sparsifier.model.audited import SparsifierCheck
from expander_invariants.sparsifier.model.graphs import Triple, Update, WeightedGraph
from expander_spec.approximation.cut_ratios import extreme_cuts, swept_cuts
from expander_spec.approximation.definitions import Weights, cut_weight
from expander_spec.approximation.overlay import Overlay
from expander_spec.approximation.pencil import Spectrum
from expander_spec.graph import Edge

CLAIM = "a cut's weight in H, over its weight in G, is within the limits"


class Cuts(SparsifierCheck):
    """A small graph has every cut weighed.

    In a large one each step has its components compared, and the cuts around its vertices and the
    adversary's cut weighed. Any other cut lies within the spectrum.
    """

    name = "cuts"
    explanation = "Each cut's weight in H, over its weight in G, is within the limits."

    def start(self) -> None:
        self._degrees: dict[int, float] = {}
        """In G, as far as they have been needed since they changed."""
        self._least = self._most = 1.0

    def follow(self, update: Update | None, changes: Sequence[Triple]) -> None:
        """With no update, this is the first H."""
        mirror, ends = self.model.mirror, update.pair if update else ()
        for vertex in ends:
            self._degrees.pop(vertex, None)
        self.tally.count(vacuous=not mirror.differing)
        if not mirror.differing:
            return
        if update:
            self._check_joined([update.pair, *((u, v) for u, v, w in changes if not w)])
            self._check_vertices({*ends, *(v for change in changes for v in change[:2])})
        else:
            self._check_components()
            self._check_vertices(mirror.graph.near)
        if (target := mirror.target) and (target.kept or target.missing):
            weights = fsum(target.in_graph.values()), fsum(target.in_sparse.values())
            ratio, run = weights[1] / weights[0], self.model.run
            run.attacked = min(run.attacked[0], ratio), max(run.attacked[1], ratio)
            self._note(target.side, *weights)

    def check_all(self, graph: Weights, sparse: Weights) -> None:
        for side in extreme_cuts(graph, sparse):
            self._judge(side, cut_weight(graph, side), cut_weight(sparse, side))

    def check_swept(self, both: Overlay, found: Spectrum) -> list[frozenset[int]]:
        """Returns the worst cut along each of the two extreme vectors."""
        sides = [swept_cuts(both, found.lowest)[0], swept_cuts(both, found.highest)[1]]
        for side in sides:
            self._weigh(side)
        return sides

    def _check_joined(self, pairs: Iterable[Edge]) -> None:
        """H had G's components, so it can only have come apart between one of these pairs."""
        for u, v in pairs:
            if side := _separated(self.model.mirror.sparse, u, v):
                self._weigh(side)

    def _check_components(self) -> None:
        waiting = set(self.model.mirror.graph.near)
        while waiting:
            side = last = {waiting.pop()}
            while last := _beyond(self.model.mirror.sparse, last, side):
                side |= last
            self._weigh(side)
            waiting -= side

    def _check_vertices(self, vertices: Iterable[int]) -> None:
        graph, sparse, degrees = self.model.mirror.graph, self.model.mirror.sparse, self._degrees
        for vertex in vertices:
            if vertex in graph.near:
                if vertex not in degrees:
                    degrees[vertex] = graph.degree(vertex)
                self._note({vertex}, degrees[vertex], sparse.degree(vertex))

    def _note(self, side: Set[int], in_graph: float, in_sparse: float) -> None:
        """Only a cut that is worse than all before it can fail, or change the margin."""
        if not self._least <= (ratio := in_sparse / in_graph) <= self._most:
            self._least, self._most = min(self._least, ratio), max(self._most, ratio)
            self._judge(side, Fraction(in_graph), Fraction(in_sparse))

    def _weigh(self, side: Set[int]) -> None:
        both = self.model.mirror.graph, self.model.mirror.sparse
        self._judge(side, *(Fraction(fsum(each.across(side).values())) for each in both))

    def _judge(self, side: Set[int], in_graph: Fraction, in_sparse: Fraction) -> None:
        if in_graph:
            limits, ratio = self.model.tolerance, in_sparse / in_graph
            self.model.run.widen(ratio, ratio)
            witness = {"cut": sorted(side), "in_G": float(in_graph), "in_H": float(in_sparse)}
            self.tally.hold(ratio, ">=", limits.low, CLAIM, **witness)
            self.tally.hold(ratio, "<=", limits.high, CLAIM, **witness)


def _separated(graph: WeightedGraph, u: int, v: int) -> set[int] | None:
    """The component of one of the two, if it does not hold the other."""
    searches = [({u}, {u}), ({v}, {v})]
    while True:
        searches.sort(key=lambda search: len(search[0]))
        (reached, last), (others, _) = searches
        if any(not others.isdisjoint(graph.near.get(vertex, ())) for vertex in last):
            return None
        if not (last := _beyond(graph, last, reached)):
            return reached
        reached |= last
        searches[0] = reached, last


def _beyond(graph: WeightedGraph, last: Set[int], reached: Set[int]) -> set[int]:
    return set().union(*(graph.near.get(vertex, ()) for vertex in last)) - reached
