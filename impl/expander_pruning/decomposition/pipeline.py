"""A decomposition from start to end, on vertex numbers: split, refine, and prove.

Every cluster in the result has a proof that it is a phi-expander. Splitting and refining rest on
estimates, which affect only how many edges are cut, because the last stage splits again whatever it
cannot prove.
"""

from dataclasses import dataclass
from fractions import Fraction
from importlib import import_module

import numpy as np

from expander_pruning.decomposition.clusters import batches
from expander_pruning.decomposition.proving import Proofs, proved
from expander_pruning.decomposition.refinement.merges import merge
from expander_pruning.decomposition.refinement.moves import moved
from expander_pruning.decomposition.top_down import Progress, split
from expander_pruning.inputs.phi import Phi
from expander_pruning.machinery.arcs import Arcs, components
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.edge_table import Column
from expander_spec.numerics.expansion_bounds import connected_expansion

SPLIT, MOVED, MERGED = 0.6, 0.7, 0.8
"""About what share of the time has gone by the end of each stage."""


@dataclass(frozen=True, eq=False)
class Partition:
    """Clusters are numbered from 0, by falling volume and then by their least vertex."""

    cluster: Column
    """For each vertex, the number of its cluster."""
    names: Column
    """For each cluster, its least vertex."""
    proofs: Proofs

    @property
    def count(self) -> int:
        return len(self.names)

    def phi(self, cluster: int) -> Phi:
        return self.proofs.of(self.names[cluster])


def import_solvers() -> None:
    """The stages import these when they first need them, which could be within an update."""
    for module in "numpy.random", "scipy.linalg", "scipy.sparse":
        import_module(module)


def partitioned(
    graph: Arcs,
    phi: Fraction,
    chunks: Chunks,
    progress: Progress = lambda done: None,
    start: Column | None = None,
) -> Steps[Partition]:
    """Run all the stages, and report the share that is done to `progress`.

    `start` gives each vertex a cluster to begin in. The result then tends to stay close to those.
    """
    label = (yield from chunks.full(graph.size, 0)) if start is None else start
    label = yield from split(graph, label, phi, chunks, lambda done: progress(SPLIT * done))
    label = yield from moved(graph, label, phi, chunks)
    progress(MOVED)
    yield from merge(graph, label, phi, chunks)
    progress(MERGED)
    proofs = yield from Proofs.blank(graph.size, phi, chunks)
    label = yield from split(
        graph, label, phi, chunks, lambda done: progress(MERGED + (1 - MERGED) * done), proofs
    )
    return (yield from _numbered(graph, label, proofs, chunks))


def _numbered(graph: Arcs, label: Column, proofs: Proofs, chunks: Chunks) -> Steps[Partition]:
    names = yield from chunks.where(np.equal, label, (yield from chunks.arange(graph.size)))
    volumes = yield from chunks.totals(label, graph.degrees, graph.size)
    whole = yield from chunks.sum(graph.degrees)
    order = yield from chunks.order((yield from chunks.map(lambda v: whole - volumes[v], names)))
    names, number = (yield from chunks.take(names, order)), np.empty(graph.size, np.int64)
    yield from chunks.put(number, names, (yield from chunks.arange(len(names))))
    return Partition((yield from chunks.take(number, label)), names, proofs)


def proved_phi(size: int, tails: Column, heads: Column, chunks: Chunks) -> Steps[Phi | None]:
    """A proved bound on the expansion of the graph of these pairs, if it is connected."""
    graph = yield from Arcs.of_pairs(size, tails, heads, chunks)
    label = yield from components(graph, (yield from chunks.full(size, 0)), chunks)
    if size < 2 or (yield from chunks.sum(label)):
        return None
    proofs = yield from Proofs.blank(size, connected_expansion(2 * len(tails)), chunks)
    [batch] = yield from batches(graph, (yield from chunks.arange(size)), label, chunks)
    yield from proved(batch, proofs, chunks)
    return proofs.of(0)
