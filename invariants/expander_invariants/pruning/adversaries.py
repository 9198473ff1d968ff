"""Ways to choose deletions. All but `adaptive` choose the same ones whatever the engine does."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from random import Random

import numpy as np

from expander_invariants.framework.adversary import NamedAdversary
from expander_invariants.pruning.auditor import Auditor
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_spec.graph import Edge, edge
from expander_spec.numerics.connectivity import components, true_degrees
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.numerics.spectral import second_eigenpair, sweep_cut

CANDIDATES = 3
"""`isolate` strips the lightest of this many random vertices, so that a short run ends some."""
CUT_ITERATIONS = 100
BLOBS = 6
"""`blobs` cuts off so many sets together."""


def random_edges(table: EdgeTable, random: Random) -> Iterator[Edge]:
    """A uniformly random live edge, again and again."""
    ends = np.cumsum(table.copies)
    # A shuffle that stores only the positions that it has disturbed.
    moved: dict[int, int] = {}
    for left in range(table.edge_count, 0, -1):
        position = random.randrange(left)
        row = int(ends.searchsorted(moved.get(position, position), side="right"))
        moved[position] = moved.get(left - 1, left - 1)
        yield int(table.tails[row]), int(table.heads[row])


def isolate(table: EdgeTable, random: Random) -> Iterator[Edge]:
    """Strip vertex after vertex of all its edges."""
    graph = LiveGraph(table)
    for vertex in _light_vertices(graph, random):
        for pair in _shuffled(_edges_at(graph, vertex), random):
            graph.delete(pair)
            yield pair


def thin_cuts(table: EdgeTable, random: Random) -> Iterator[Edge]:
    """Delete the edges of the sparsest cut that a sweep finds, and then look for the next."""
    while len(table.tails):
        crossing = _crossing(table, sparse_side(table))
        yield from random_edges(_rows(table, crossing), random)
        table = _rows(table, ~crossing)


def blobs(table: EdgeTable, random: Random) -> Iterator[Edge]:
    """Find several sparse cuts, cut them off together, and then look for more."""
    while len(table.tails):
        sides: list[frozenset[int]] = []
        rest = table
        while len(sides) < BLOBS and len(rest.tails):
            sides.append(sparse_side(rest))
            rest = _rows(rest, ~_crossing(rest, sides[-1]))
        yield from cut_off_together(table, sides, random)
        table = rest


def cut_off_together(
    table: EdgeTable, sides: Sequence[frozenset[int]], random: Random
) -> Iterator[Edge]:
    """Cut off small sets while an engine is busy with a large one.

    First each loses half of its edges out, which is too few to trap any flow. The largest then
    loses the rest, and traps flow early in that. Each of the others loses its own rest in one
    stretch, at a random time in the first half of the largest's.
    """
    cuts = []
    for side in sorted(sides, key=len):
        crossing = _crossing(table, side)
        cuts.append(list(random_edges(_rows(table, crossing), random)))
        table = _rows(table, ~crossing)
    for cut in cuts:
        yield from cut[: len(cut) // 2]
    *small, order = (cut[len(cut) // 2 :] for cut in cuts)
    starts = [random.randint(0, len(order) // 2) for _ in small]
    for start, rest in sorted(zip(starts, small, strict=True), reverse=True):
        order[start:start] = rest
    yield from order


def sparse_side(table: EdgeTable) -> frozenset[int]:
    """The sparsest cut that a sweep finds in the heaviest component. The table has an edge."""
    part = _heaviest_component(table)
    cut = sweep_cut(part, second_eigenpair(part, iterations=CUT_ITERATIONS))
    assert cut is not None, "a component with an edge has a cut"
    return cut.side


def adaptive(auditor: Auditor, random: Random) -> Iterator[Edge]:
    """Delete the edge that the engine's flows lean on most. With none, strip a vertex."""
    graph = auditor.graph
    for vertex in _light_vertices(graph, random):
        while pair := auditor.most_loaded_edge() or _any_edge_at(graph, vertex, random):
            yield pair
    for u, v, _ in graph.table.rows():
        while graph.copies((u, v)):
            yield u, v


OBLIVIOUS: dict[str, Callable[[EdgeTable, Random], Iterator[Edge]]] = {
    "random": random_edges,
    "isolate": isolate,
    "cut": thin_cuts,
    "blobs": blobs,
}
ADVERSARIES = (*OBLIVIOUS, "adaptive")


@dataclass(frozen=True)
class Adversary(NamedAdversary):
    """One of random, isolate, cut, blobs and adaptive. It stops early if no edge is left."""

    names = ADVERSARIES

    def planned(self, table: EdgeTable) -> list[Edge] | None:
        """The whole sequence, unless it depends on the engine."""
        if self.name not in OBLIVIOUS:
            return None
        steps = min(self.steps, table.edge_count)
        return list(islice(OBLIVIOUS[self.name](table, Random(self.seed)), steps))

    def watching(self, auditor: Auditor) -> Iterator[Edge]:
        """`adaptive`'s deletions. Each must be audited before the next is asked for."""
        steps = min(self.steps, auditor.graph.table.edge_count)
        return islice(adaptive(auditor, Random(self.seed)), steps)


def _light_vertices(graph: LiveGraph, random: Random) -> Iterator[int]:
    waiting = list(range(graph.size))
    while waiting:
        positions = [random.randrange(len(waiting)) for _ in range(CANDIDATES)]
        position = min(positions, key=lambda at: graph.inner_ends[waiting[at]])
        waiting[position], waiting[-1] = waiting[-1], waiting[position]
        yield waiting.pop()


def _edges_at(graph: LiveGraph, vertex: int) -> dict[Edge, int]:
    return {edge(vertex, other): copies for other, copies in graph.live_neighbours(vertex)}


def _any_edge_at(graph: LiveGraph, vertex: int, random: Random) -> Edge | None:
    if graph.published[vertex]:
        return None
    return next(_shuffled(_edges_at(graph, vertex), random), None)


def _shuffled(copies: dict[Edge, int], random: Random) -> Iterator[Edge]:
    tails, heads = np.array(list(copies), dtype=np.int64).reshape(-1, 2).T
    counts = np.array(list(copies.values()), dtype=np.int64)
    return random_edges(EdgeTable(tails, heads, counts, counts[:0]), random)


def _crossing(table: EdgeTable, side: frozenset[int]) -> np.typing.NDArray[np.bool_]:
    inside = np.isin(np.arange(table.size), list(side))
    crossing: np.typing.NDArray[np.bool_] = inside[table.tails] != inside[table.heads]
    return crossing


def _rows(table: EdgeTable, kept: np.typing.NDArray[np.bool_]) -> EdgeTable:
    return EdgeTable(table.tails[kept], table.heads[kept], table.copies[kept], table.degrees)


def _heaviest_component(table: EdgeTable) -> EdgeTable:
    """In the same numbers, with degree 0 for every other vertex."""
    names = components(table)
    inside = names == np.bincount(names, true_degrees(table)).argmax()
    return replace(_rows(table, inside[table.tails]), degrees=table.degrees * inside)
