"""H's edges are live in G, and the changes that were returned add up to H."""

from collections.abc import Mapping, Sequence
from math import inf

from expander_invariants.sparsifier.model.audited import SparsifierCheck
from expander_invariants.sparsifier.model.graphs import Triple, Update
from expander_spec.graph import Edge, edge

ADDS_UP = "the changes that were returned add up to H"


class Subgraph(SparsifierCheck):
    name = "subgraph"
    explanation = "H's edges are live in G, and the returned changes add up to H."

    def admit(self, update: Update | None, changes: Sequence[Triple], size: int) -> None:
        """Makes the changes to the mirror. `size` is how many edges H says that it has."""
        tally, mirror = self.tally, self.model.mirror
        graph, sparse = mirror.graph.weights, mirror.sparse.weights
        tally.count(vacuous=not graph and not sparse)
        seen: set[Edge] = set()
        for u, v, weight in changes:
            if not 0 <= weight < inf:
                tally.fail("a weight is finite and not negative", edge=[u, v], weight=repr(weight))
            if (pair := edge(u, v)) in seen or weight == sparse.get(pair, 0):
                tally.fail("an update names an edge once, and only if it changed", edge=[u, v])
            if weight and pair not in graph:
                tally.fail("an edge of H is live in G", edge=[u, v])
            seen.add(pair)
        mirror.change(changes)
        if update and update.pair in sparse and update.pair not in graph:
            tally.fail("a deleted edge leaves H at once", edge=list(update.pair))
        if size != len(sparse):
            tally.fail(ADDS_UP, (size, "==", len(sparse)))

    def check_lengths(self, lengths: Sequence[float]) -> None:
        """`lengths` are those that a caller gets, for the changes that leave an edge in H."""
        shorter, graph = self.model.shorter, self.model.mirror.graph.weights
        kept = [edge(u, v) for u, v, weight in self.model.changes if weight]
        if len(kept) != len(lengths):
            self.tally.fail("each edge of H has a length", (len(lengths), "==", len(kept)))
        for pair, length in zip(kept, lengths, strict=True):
            if length != (due := shorter.get(pair, graph[pair])):
                claim = "an edge's length in H is its weight in G"
                self.tally.fail(claim, edge=list(pair), length=repr(length), due=due)

    def compare(self, shown: Mapping[Edge, float]) -> None:
        """`shown` is all of H, as the sparsifier has it."""
        sparse = self.model.mirror.sparse.weights
        if shown != sparse:
            pair = min(shown.items() ^ sparse.items())[0]
            weights = {"weight": shown.get(pair, 0), "returned": sparse.get(pair, 0)}
            self.tally.fail(ADDS_UP, None, None, edge=list(pair), **weights)
