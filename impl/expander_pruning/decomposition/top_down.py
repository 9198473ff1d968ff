"""Cutting clusters recursively until each passes a test.

Clusters are always connected, and one that fails is cut into strictly smaller ones. A single vertex
needs no test, so the recursion ends.
"""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from expander_pruning.decomposition.clusters import Batch, batches
from expander_pruning.decomposition.proving import Proofs, proved
from expander_pruning.decomposition.screening import cut_off, screen
from expander_pruning.machinery.arcs import Arcs, components
from expander_pruning.machinery.chunks import Array, Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.edge_table import Column

Progress = Callable[[float], None]
"""Called with the share of the work that is done, from 0 to 1."""


def split(
    graph: Arcs,
    side: Array,
    phi: Fraction,
    chunks: Chunks,
    progress: Progress,
    proofs: Proofs | None = None,
) -> Steps[Column]:
    """For each vertex, the least vertex of its cluster. Clusters refine the partition `side`.

    The test is an estimate, unless there are `proofs` in which to record a proof of each cluster.
    """
    label = yield from components(graph, side, chunks)
    everyone = yield from chunks.arange(graph.size)
    waiting = yield from batches(graph, everyone, label, chunks, to_prove=proofs is not None)
    whole = left = _effort(waiting)
    while waiting:
        left -= _effort(waiting[-1:])
        smaller = yield from _split_once(waiting.pop(), label, phi, chunks, proofs)
        waiting += smaller
        left += _effort(smaller)
        progress(1 - left / whole)
    return label


def _effort(waiting: list[Batch]) -> float:
    """An estimate of the work that is left. It falls whenever a cluster passes or is cut."""
    return sum(float((batch.sizes * np.log(batch.sizes)).sum()) for batch in waiting)


def _split_once(
    batch: Batch, label: Column, phi: Fraction, chunks: Chunks, proofs: Proofs | None
) -> Steps[list[Batch]]:
    test = proved(batch, proofs, chunks) if proofs else screen(batch, phi, chunks, to_cut=True)
    outcome = yield from test
    if outcome.passed.all():
        return []
    off, failed = (yield from cut_off(batch, outcome, phi)), ~outcome.passed
    del outcome
    names = yield from components(batch, off, chunks)
    yield from chunks.put(label, batch.vertices, (yield from chunks.take(batch.vertices, names)))
    members = yield from chunks.where(failed.__getitem__, batch.owner)
    return (yield from batches(batch, members, names, chunks, to_prove=proofs is not None))
