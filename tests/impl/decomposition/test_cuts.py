"""Where a cluster that does not expand is cut."""

from fractions import Fraction

import networkx as nx
import numpy as np
from benchmarks.decomposition.graphs import dangling
from hypothesis import assume, given, settings

from expander_pruning.decomposition import screening
from expander_pruning.decomposition.cuts.exact import sparsest_cuts
from expander_pruning.decomposition.cuts.sparse_parts import sparse_parts
from expander_pruning.decomposition.cuts.trimming import trim
from expander_pruning.decomposition.spectrum.laplacian import BatchLaplacian
from expander_spec.numerics.connectivity import components
from expander_spec.oracle import sparsest_cut
from support.partitions import batch_of, cut_of, lumpy_tables, partition_of, table_of

ONE = np.ones(1, np.bool_)


@settings(max_examples=60)
@given(lumpy_tables(12))
def test_branch_and_bound_finds_the_oracles_cut(table):
    assume(not components(table).any())
    batch, chunks, run = batch_of(table, length=16)
    cuts = run(sparsest_cuts(batch, batch.volumes, chunks))
    found = Fraction(int(cuts.edges[0]), int(cuts.volumes[0]))
    assert found == sparsest_cut(table.graph()).expansion
    assert cut_of(table, cuts.sides[0] >> np.arange(table.size) & 1) == cuts.edges[0]


def test_hundreds_of_dangling_parts_go_in_a_few_rounds(monkeypatch):
    rounds = []

    def counting(laplacian, *rest):
        rounds.append(laplacian.batch.sizes.max() >= 1000)
        return sparse_parts(laplacian, *rest)

    monkeypatch.setattr(screening, "sparse_parts", counting)
    partition = partition_of(dangling(10_000), "1/20")
    assert partition.count > 200 and not partition.cluster[:1000].any()
    assert 1 <= sum(rounds) <= 6


def test_a_small_part_goes_before_a_costly_cut():
    graph = nx.random_regular_graph(12, 400, seed=1)
    nx.add_path(graph, [0, *range(400, 406)])
    batch, chunks, run = batch_of(table_of(graph))
    halves = np.arange(406) % 2 - 0.5
    off = run(sparse_parts(run(BatchLaplacian.of(batch, chunks)), halves, ONE, 0.1))
    assert off.any() and not off[:400].any()


def test_trimming_takes_a_vertex_that_has_lost_most_of_its_edges():
    graph = nx.complete_graph(40)
    graph.add_edges_from([(0, 40), (40, 41), (40, 42), (40, 43)])
    batch, chunks, run = batch_of(table_of(graph))
    off = np.arange(44) > 40
    run(trim(batch, off, ONE, 0.2, chunks))
    assert np.flatnonzero(off).tolist() == [40, 41, 42, 43]
