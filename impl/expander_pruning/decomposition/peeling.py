"""The well-connected core of a graph that is no good expander as a whole."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from expander_pruning.decomposition.clusters import batches
from expander_pruning.decomposition.cuts.sparse_parts import sparse_parts
from expander_pruning.decomposition.spectrum.laplacian import BatchLaplacian
from expander_pruning.inputs.labelled_graph import LabelledGraph, counted, largest_component
from expander_pruning.inputs.phi import cheeger_bound
from expander_pruning.machinery.arcs import Arcs
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Meter, Steps
from expander_spec.errors import InputError
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.numerics.spectral import Eigenpair, second_eigenpair

ROUGH_ITERATIONS = 40
"""Enough to show that a bound fails, and few enough that the vector still mixes many sparse cuts.
"""


def peeled(graph: LabelledGraph, phi: Fraction) -> LabelledGraph:
    """A connected induced subgraph with λ2/2 at least `phi`, in the degrees that it has itself.

    The search is greedy: a larger such subgraph may exist, and one may exist where none is found.
    """
    core, rounds, meter = graph, 0, Meter()
    while core.table.size > 1 and (pair := _vector_to_cut(core.table, phi)) is not None:
        core = core.restricted(~meter.finish(_to_peel(core.table, pair, phi, Chunks(meter))))
        core = core.restricted(largest_component(core.table)[0])
        rounds += 1
    if core.table.size < 2:
        raise InputError(f"peeling to a spectral bound of {phi} leaves no edge; try a smaller one")
    note = f"the graph already has a spectral bound of {phi}, so nothing was peeled"
    if rounds:
        note = (
            f"peeled to a spectral bound of {phi}: kept {core.table.size:,} of "
            f"{graph.table.size:,} vertices and {core.table.edge_count:,} of "
            f"{counted(graph.table.edge_count, 'edge')}"
        )
    return replace(core, source=replace(core.source, notes=(*core.source.notes, note)))


def _vector_to_cut(table: EdgeTable, phi: Fraction) -> Eigenpair | None:
    """A vector to cut along, or None if the bound holds. Any Rayleigh quotient is at least λ2."""
    rough = second_eigenpair(table, iterations=ROUGH_ITERATIONS)
    if rough.value < 2 * phi:
        return rough
    pair = second_eigenpair(table)
    return None if cheeger_bound(pair) >= phi else pair


def _to_peel(table: EdgeTable, pair: Eigenpair, phi: Fraction, chunks: Chunks) -> Steps[Mask]:
    """What a decomposition would cut off this connected graph in one round."""
    graph, whole = (yield from Arcs.of_table(table, chunks)), np.zeros(table.size, np.int64)
    [batch] = yield from batches(graph, np.arange(table.size), whole, chunks)
    laplacian = yield from BatchLaplacian.of(batch, chunks)
    return (yield from sparse_parts(laplacian, pair.vector, np.ones(1, np.bool_), float(phi)))
