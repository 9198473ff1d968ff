"""Cutting clusters, from the top down, until each passes a test."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from expander_pruning.decomposition.clusters import Batch, batches
from expander_pruning.decomposition.screening import Verdict, cut_off
from expander_pruning.machinery.arcs import Arcs, pieces
from expander_pruning.machinery.chunks import Array, Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.edge_table import Column

Test = Callable[[Batch], Steps[Verdict]]
Progress = Callable[[float], None]
"""Is told the share that is done, from 0 to 1."""


def split(
    graph: Arcs,
    side: Array,
    test: Test,
    phi: Fraction,
    chunks: Chunks,
    progress: Progress,
    *,
    to_prove: bool,
) -> Steps[Column]:
    """For each vertex, the least vertex of its cluster. No cluster holds two sides."""
    label = yield from pieces(graph, side, chunks)
    everyone = yield from chunks.arange(graph.size)
    waiting = yield from batches(graph, everyone, label, chunks, to_prove=to_prove)
    whole = left = _effort(waiting)
    while waiting:
        left -= _effort(waiting[-1:])
        smaller = yield from _split_once(waiting.pop(), label, test, phi, chunks, to_prove)
        waiting += smaller
        left += _effort(smaller)
        progress(1 - left / whole)
    return label


def _effort(waiting: list[Batch]) -> float:
    """A guess, which falls whenever a cluster passes or is cut."""
    return sum(float((batch.sizes * np.log(batch.sizes)).sum()) for batch in waiting)


def _split_once(
    batch: Batch, label: Column, test: Test, phi: Fraction, chunks: Chunks, to_prove: bool
) -> Steps[list[Batch]]:
    verdict = yield from test(batch)
    if verdict.sound.all():
        return []
    off, failed = (yield from cut_off(batch, verdict, phi)), ~verdict.sound
    del verdict
    names = yield from pieces(batch, off, chunks)
    yield from chunks.put(label, batch.vertices, (yield from chunks.take(batch.vertices, names)))
    members = yield from chunks.where(failed.__getitem__, batch.owner)
    return (yield from batches(batch, members, names, chunks, to_prove=to_prove))
