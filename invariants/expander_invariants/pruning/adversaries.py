"""Ways to choose deletions. All but `adaptive` choose the same ones whatever the engine does."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from random import Random

import numpy as np

from expander_invariants.pruning.auditor import Auditor
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_spec.errors import InputError
from expander_spec.graph import Edge, edge
from expander_spec.numerics.connectivity import components, true_degrees
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.numerics.spectral import second_eigenpair, sweep_cut

CANDIDATES = 3
"""`isolate` strips the lightest of this many random vertices, so that a short run ends some."""
CUT_ITERATIONS = 100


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
        inside = np.isin(np.arange(table.size), list(sparse_side(table)))
        crossing = inside[table.tails] != inside[table.heads]
        yield from random_edges(_rows(table, crossing), random)
        table = _rows(table, ~crossing)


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
}
ADVERSARIES = (*OBLIVIOUS, "adaptive")


@dataclass(frozen=True)
class Adversary:
    """One of random, isolate, cut and adaptive. It stops early if no edge is left."""

    name: str
    steps: int
    seed: int = 0

    def __post_init__(self) -> None:
        if self.name not in ADVERSARIES:
            raise InputError(f"no adversary is called {self.name!r}; try {', '.join(ADVERSARIES)}")
        if self.steps < 1:
            raise InputError("an adversary takes at least 1 step")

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


def _rows(table: EdgeTable, kept: np.typing.NDArray[np.bool_]) -> EdgeTable:
    return EdgeTable(table.tails[kept], table.heads[kept], table.copies[kept], table.degrees)


def _heaviest_component(table: EdgeTable) -> EdgeTable:
    """In the same numbers, with degree 0 for every other vertex."""
    names = components(table)
    inside = names == np.bincount(names, true_degrees(table)).argmax()
    return replace(_rows(table, inside[table.tails]), degrees=table.degrees * inside)
