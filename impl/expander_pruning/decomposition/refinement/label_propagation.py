"""Label propagation: moving single vertices to cut fewer edges, without regard to expansion."""

import numpy as np

from expander_pruning.machinery.arcs import Arcs
from expander_pruning.machinery.chunks import Array, Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.edge_table import Column


def propagate_labels(graph: Arcs, label: Column, sweeps: int, chunks: Chunks) -> Steps[None]:
    """Move vertices to the label at which they have most edges. Labels are below the graph's size.

    Except in the last sweep a vertex also moves on a tie, which lets a kink in a border travel to
    its end. Neighbours never move together, so no sweep adds to the cut.
    """
    ends = yield from chunks.totals(graph.tails, graph.copies, graph.size)
    rank, random = (yield from chunks.full(graph.size, 0.0)), np.random.default_rng(0)

    def ranked(gains: Column) -> Array:
        return gains + 1 + random.random(len(gains))

    for sweep in range(sweeps):
        movers, targets, gains = yield from _best_moves(graph, label, ends, chunks)
        willing = yield from chunks.where(np.int64(sweep == sweeps - 1).__le__, gains)
        if not len(willing):
            return
        movers, targets, gains = yield from chunks.rows(willing, movers, targets, gains)
        yield from chunks.put(rank, movers, (yield from chunks.map(ranked, gains)))
        yield from _drop_conflicts(graph, movers, rank, chunks)
        going = yield from chunks.where(lambda v: rank[v] > 0, movers)
        yield from chunks.put(label, *(yield from chunks.rows(going, movers, targets)))
        yield from chunks.put(rank, movers, 0)


def _best_moves(graph: Arcs, label: Column, ends: Column, chunks: Chunks) -> Steps[list[Array]]:
    """The vertices that might move, the best other label of each, and the cut edges it saves."""
    size, cut = graph.size, (yield from graph.crossing(label, chunks))
    tails, heads, copies = yield from chunks.rows(cut, graph.tails, graph.heads, graph.copies)
    outside = yield from chunks.totals(tails, copies, size)
    candidates = yield from chunks.where(lambda v: 2 * outside[v] >= ends[v], tails)
    tails, heads, copies = yield from chunks.rows(candidates, tails, heads, copies)
    keys = yield from chunks.map(lambda u, v: u * size + label[v], tails, heads)
    offer, keys = yield from chunks.renumbered(keys)
    edges = yield from chunks.totals(offer, copies, len(keys))
    movers = yield from chunks.map(lambda key: key // size, keys)
    best = yield from chunks.best_of_each(movers, edges, size)
    movers, keys, edges = yield from chunks.rows(best, movers, keys, edges)
    targets = yield from chunks.map(lambda key: key % size, keys)
    gains = yield from chunks.map(lambda v, e: e - (ends[v] - outside[v]), movers, edges)
    return [movers, targets, gains]


def _drop_conflicts(graph: Arcs, movers: Column, rank: Array, chunks: Chunks) -> Steps[None]:
    """Clear the rank of each vertex that has a neighbour of the same rank or more."""
    arcs = yield from graph.leaving(movers, chunks)
    tails, heads = yield from chunks.rows(arcs, graph.tails, graph.heads)
    beaten = yield from chunks.where(lambda u, v: rank[u] <= rank[v], tails, heads)
    yield from chunks.put(rank, (yield from chunks.take(tails, beaten)), 0)
