"""`decompose`, as a caller sees it."""

import pickle
from fractions import Fraction

import networkx as nx
import pytest
from scipy.sparse import csr_array

from expander_pruning import InputError, Pruner, decompose, prune_batch


def dumbbell():
    """Cliques of 7 and 5, two parallel edges between them, and a vertex alone."""
    graph = nx.MultiGraph(nx.union(nx.complete_graph("abcdefg"), nx.complete_graph("vwxyz")))
    graph.add_edges_from([("a", "z")] * 2)
    graph.add_node(("all", "alone"))
    return graph


def test_clusters_and_cut_edges_are_in_the_callers_labels():
    graph = dumbbell()
    parts = decompose(graph, 0.2)
    assert parts.clusters == ({*"abcdefg"}, {*"vwxyz"}, {("all", "alone")})
    assert all(isinstance(cluster, frozenset) for cluster in parts.clusters)
    assert parts.cut_edges == (("a", "z"),) * 2
    assert (parts.phi, parts.cluster_of("w")) == (Fraction(1, 5), 1)
    assert parts.least_phi == min(cluster.phi for cluster in parts.clusters) > parts.phi
    assert parts.clusters[1].degrees == {v: graph.degree[v] for v in "vwxyz"}
    assert len(parts.clusters[1].edges) == 10 and parts.clusters[1].phi_proof == "exact"
    assert repr(parts) == "<Decomposition at phi = 1/5: 3 clusters, 2 of 33 edges cut>"
    assert nx.utils.graphs_equal(graph, dumbbell())


@pytest.mark.parametrize(
    ("graph", "count"), [([], 0), (nx.empty_graph(3), 3), (csr_array((2, 2)), 2)]
)
def test_a_graph_with_no_edges_is_its_vertices(graph, count):
    parts = decompose(graph, 1)
    assert (len(parts.clusters), parts.cut_edges, parts.least_phi) == (count, (), 1)


def test_loops_and_weights_are_dropped_with_a_warning_at_the_callers_line():
    with pytest.warns(UserWarning) as warned:
        parts = decompose([(1, 1, 2.0), (2, 3, 5.0)], "1/2")
    assert parts.clusters == ({2, 3}, {1})
    assert [each.filename for each in warned] == [__file__] * 2


def test_a_cluster_goes_straight_into_a_pruner():
    """The labels are pairs, so a plain frozenset would pass for a list of edges."""
    grid = nx.grid_2d_graph(12, 12)
    for cluster in decompose(grid, "1/30").clusters:
        pruner = Pruner(cluster, cluster.phi)
        assert (set(pruner.labels), pruner.phi) == (cluster, cluster.phi) and pruner.phi_proof
        by_hand = Pruner(grid.subgraph(cluster), cluster.phi, degrees=cluster.degrees)
        assert (pruner.guarantee, pruner.budget) == (by_hand.guarantee, by_hand.budget)
        assert set(pruner.delete(*cluster.edges[0])) <= cluster
        assert prune_batch(cluster, cluster.edges[:1]) <= cluster


def test_a_pruner_measures_a_cluster_in_the_whole_graphs_degrees():
    cluster = decompose(dumbbell(), "1/5").clusters[1]
    assert Pruner(cluster.edges, "3/4").phi_proof == "exact"
    with pytest.raises(InputError, match="has volume 10 and 6 edges"):
        Pruner(cluster, "3/4")
    assert Pruner(cluster, degrees={"v": 40}).phi < cluster.phi


def test_a_single_vertex_is_nothing_to_prune():
    with pytest.raises(InputError, match="no edges"):
        Pruner(decompose(dumbbell(), "1/5").clusters[2])


def test_the_result_is_the_same_each_time_and_survives_pickling():
    graph, told = nx.random_geometric_graph(400, 0.08, seed=1), []
    parts = decompose(graph, "1/20", progress=told.append)
    assert len(parts.clusters) > 10
    for again in decompose(graph, "1/20"), pickle.loads(pickle.dumps(parts)):
        assert (again.clusters, again.cut_edges) == (parts.clusters, parts.cut_edges)
    assert pickle.loads(pickle.dumps(parts.clusters[3])).degrees == parts.clusters[3].degrees
    assert told == sorted(told) and told[0] >= 0 and told[-1] == 1 and len(set(told)) > 4


@pytest.mark.parametrize(
    ("graph", "phi", "message"),
    [
        ([(0, 1)], 0, "not above 0"),
        ([(0, 1)], "3/2", "above 1"),
        ([(0, 1)], None, "must be a number"),
        ([(0, 1)], float("nan"), "must be a number"),
        ("graph.txt", "1/2", "read_graph"),
        (nx.DiGraph([(0, 1)]), "1/2", "directed"),
    ],
)
def test_bad_input_is_refused(graph, phi, message):
    with pytest.raises(InputError, match=message):
        decompose(graph, phi)
