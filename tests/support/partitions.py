"""Graphs that are no expanders, and the decomposition's generator run to its end."""

from fractions import Fraction

import numpy as np
from hypothesis import strategies as st

from expander_pruning.decomposition.clusters import batches
from expander_pruning.decomposition.pipeline import partitioned
from expander_pruning.machinery.arcs import Arcs
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Meter
from expander_spec.numerics.edge_table import EdgeTable

phis = st.sampled_from(["1", "1/2", "1/3", "1/4", "1/6", "1/10", "1/25", "1/1000"]).map(Fraction)


@st.composite
def lumpy_tables(draw, most_vertices):
    """Most edges join vertices whose numbers are close. Some are parallel; some vertices alone."""
    size, reach = draw(st.integers(2, most_vertices)), draw(st.integers(1, 8))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    count = draw(st.integers(0, 5)) * size + 1
    tails = random.integers(size, size=count)
    far = np.where(random.random(count) < 0.05, size, reach)
    heads = (tails + 1 + random.integers(far) % (size - 1)) % size
    heaviest = draw(st.sampled_from([1, 1, 4, 10**12]))
    return EdgeTable.build(size, tails, heads, random.integers(1, heaviest + 1, count))


def table_of(graph):
    """A networkx graph on the vertices 0..n-1."""
    return EdgeTable.build(len(graph), *np.array(list(graph.edges())).T)


def arcs_of(table, **sizes):
    """The arcs, the chunks, and a function that runs a generator."""
    chunks = Chunks(Meter(), **sizes)
    return chunks.meter.finish(Arcs.of_table(table, chunks)), chunks, chunks.meter.finish


def batch_of(table, label=None, **sizes):
    graph, chunks, run = arcs_of(table, **sizes)
    label = np.zeros(table.size, np.int64) if label is None else np.asarray(label)
    [batch] = run(batches(graph, np.arange(table.size), label, chunks))
    return batch, chunks, run


def partition_of(table, phi, **sizes):
    graph, chunks, run = arcs_of(table, **sizes)
    return run(partitioned(graph, Fraction(phi), chunks))


def cut_of(table, label):
    return int(table.copies[label[table.tails] != label[table.heads]].sum())
