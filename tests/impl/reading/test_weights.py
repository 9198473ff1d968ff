import pickle
import warnings

import igraph
import networkx as nx
import pytest
from scipy.io import mmwrite

from expander_pruning import Sparsifier, decompose, read_graph
from expander_pruning.inputs.objects import any_graph
from expander_spec.errors import InputError
from impl.reading.comparing import said, weighed, weights_of

TRIPLES = [(1, 2, 3), (2, 3, 7), (4, 5, 2)]
GML = "graph [ " + "".join(f"node [ id {v} ] " for v in range(1, 6)) + "\n"
GRAPHML = '<graphml><key id="k" for="edge" attr.name="weight"/><graph>\n'

FILES = {
    "plain": ("", "{u} {v} {w}", ""),
    "named": ("weight,time,from,to\n", "{w},9,{u},{v}", ""),
    "after a relation": ("", "{u}\tlikes\t{v}\t{w}", ""),
    "decimal comma": ("", "{u};{v};{w},0", ""),
    "networkx": ("", "{u} {v} {{'colour': 'red', 'weight': {w}}}", ""),
    "konect": ("% sym posweighted\n", "{u} {v} {w} 1200000000", ""),
    "stream": ("", "+ {u} {v} {w}", ""),
    "mtx": ("%%MatrixMarket matrix coordinate real general\n5 5 3\n", "{u} {v} {w}", ""),
    "dimacs": ("p sp 5 3\n", "a {u} {v} {w}", ""),
    "pajek": ("*Vertices 5\n*Edges\n", "{u} {v} {w} c Red", ""),
    "gml": (GML, "edge [ source {u} target {v} value {w} ]", "]"),
    "graphml": (
        GRAPHML,
        '<edge source="{u}" target="{v}"><data key="k">{w}</data></edge>',
        "</graph></graphml>",
    ),
}


def written(kind, triples):
    top, row, end = FILES[kind]
    return top + "".join(row.format(u=u, v=v, w=w) + "\n" for u, v, w in triples) + end


@pytest.mark.parametrize("kind", FILES)
def test_every_format_keeps_its_weights_and_components(read, kind):
    text = written(kind, TRIPLES)
    assert weights_of(read(text, weighted=True, whole=True)) == weighed(TRIPLES)
    assert weights_of(read(text, weighted=True)) == weighed(TRIPLES[:2])
    assert read(text).weights is None


@pytest.mark.parametrize("bad", ["0", "-2", "nan", "inf", "1e999"])
@pytest.mark.parametrize("kind", FILES)
def test_a_bad_weight_has_its_line_unless_weights_are_dropped(read, kind, bad):
    text, line = written(kind, [*TRIPLES[:2], (4, 5, bad)]), FILES[kind][0].count("\n") + 3
    with pytest.raises(InputError, match=f"line {line}: a weight is a positive, finite number"):
        read(text, weighted=True)
    assert read(text).source.edges == 3


def test_an_edge_that_both_ends_mention_has_its_weight_once(read):
    metis = "5 3 1\n2 3\n1 3 3 7\n2 7\n5 2\n4 2\n"
    assert weights_of(read(metis, "g.graph", weighted=True, whole=True)) == weighed(TRIPLES)
    with pytest.raises(InputError, match="line 5: a weight"):
        read(metis.replace("5 2\n4 2", "5 0\n4 0"), "g.graph", weighted=True)


@pytest.mark.parametrize(
    "write", [nx.write_gml, nx.write_graphml, nx.write_pajek, nx.write_weighted_edgelist]
)
def test_weights_come_back_from_networkx(read, tmp_path, write):
    triples = [("a", "b", 0.25), ("b", "c", 3), ("d", "e", 1e-3)]
    graph = nx.Graph((u, v, {"weight": w}) for u, v, w in triples)
    write(graph, tmp_path / "g")
    found = read((tmp_path / "g").read_bytes(), weighted=True, whole=True)
    assert weights_of(found) == weighed(triples)


def test_weights_come_back_from_a_dense_matrix(read, tmp_path):
    mmwrite(tmp_path / "g.mtx", nx.to_numpy_array(nx.Graph([(1, 2, {"weight": 0.5}), (2, 3)])))
    found = read((tmp_path / "g.mtx").read_bytes(), weighted=True)
    assert weights_of(found) == weighed([(1, 2, 0.5), (2, 3, 1)])


def test_repeats_add_up_and_of_two_directions_the_heavier_counts(read):
    text = "1 2 3\n1 2 4\n2 3 5\n3 2 6\n"
    assert weights_of(graph := read(text, weighted=True)) == weighed([(1, 2, 7), (2, 3, 6)])
    assert "added up" in said(graph)
    assert "heavier direction" in said(graph)
    assert read(text, weighted=True, multigraph=True).weights.tolist() == [7, 11]


def test_a_file_without_weights_has_ones_and_says_so(read):
    graph = read("time,source,target\n5,1,2\n6,2,3\n", weighted=True)
    assert graph.weights.tolist() == [1, 1]
    assert "found no weights" in said(graph)


def test_the_ratio_of_weights_has_a_limit(read):
    assert read("1 2 1\n2 3 1e12\n", weighted=True).weights.max() == 1e12
    with pytest.raises(InputError, match="ratio is past the limit"):
        read("1 2 0.5\n2 3 1e12\n", weighted=True)


def test_the_whole_graph_has_its_isolated_vertices(read):
    assert list(read("p edge 4 1\ne 2 3\n", whole=True).labels) == [1, 2, 3, 4]


@pytest.mark.parametrize("bad", ["0", "-2", "nan"])
@pytest.mark.parametrize("kind", [kind for kind in FILES if kind != "after a relation"])
def test_the_weight_of_a_loop_does_not_matter(read, kind, bad):
    text = written(kind, [*TRIPLES[:2], (3, 3, bad)])
    assert weights_of(read(text, weighted=True)) == weighed(TRIPLES[:2])


def test_equal_numbers_of_two_kinds_are_no_loop(read):
    with pytest.raises(InputError, match="line 2: a weight is"):
        read("% bip posweighted\n1 1 0\n1 2 3\n", weighted=True)


@pytest.mark.parametrize(
    ("top", "row", "end", "weight"),
    [
        (*FILES["konect"], 9),
        (*FILES["pajek"], 9),
        (*FILES["gml"], 9),
        (*FILES["graphml"], 9),
        ("Source,Target,Type,Weight\n", "{u},{v},Undirected,{w}", "", 9),
        ("# undirected, weighted\n", "{u} {v} {w}", "", 9),
        ("# Undirected graph: g.txt\n", "{u} {v} {w}", "", 9),
        ("Source,Target,Type,Weight\n", "{u},{v},Directed,{w}", "", 7),
        ("*Vertices 2\n*Arcs\n", "{u} {v} {w}", "", 7),
        (*FILES["dimacs"], 7),
        (*FILES["plain"], 7),
    ],
)
def test_reversed_repeats_add_up_where_a_file_says_that_it_is_undirected(
    read, top, row, end, weight
):
    rows = (row.format(u=u, v=v, w=w) + "\n" for u, v, w in [(1, 2, 4), (2, 1, 2), (1, 2, 3)])
    graph = read(top + "".join(rows) + end, weighted=True)
    assert (graph.weights.tolist(), graph.lengths.tolist()) == ([weight], [2])


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_edgelist])
def test_a_length_is_a_weight_unless_there_is_one(read, tmp_path, write):
    for attributes, weight in (({"length": 7}, 7), ({"length": 7, "weight": 2}, 2)):
        write(graph := nx.Graph([(1, 2, attributes), (2, 3, attributes)]), tmp_path / "g")
        assert read((tmp_path / "g").read_bytes(), weighted=True).weights.tolist() == [weight] * 2
        assert any_graph(graph, weighted=True).weights.tolist() == [weight] * 2


def test_the_length_of_parallel_edges_is_the_least_and_is_saved():
    sparse = Sparsifier([(1, 2, 40), (2, 1, 70), (2, 3, 5), (2, 3, 6), (4, 5, 1)])
    sparse.delete(2, 3)
    sparse.insert(2, 3, 8)
    for each in (sparse, pickle.loads(pickle.dumps(sparse))):
        assert (each.edges[1, 2], each.length(1, 2), each.length(2, 3)) == (110, 40, 8)
        assert each.to_networkx()[1][2] == {"weight": 110, "length": 40}


def test_the_published_road_map_keeps_its_shortest_roads(published):
    path = published.with_name("real") / "rome99.gr"
    if not path.is_file():
        pytest.skip("the published road map is not beside this checkout")
    arcs = [tuple(map(int, x.split()[1:])) for x in path.read_text().splitlines() if x[:1] == "a"]
    shortest = weighed(sorted(arcs, key=lambda arc: -arc[2]))
    roads = Sparsifier(read_graph(path, weighted=True)).to_networkx()
    assert weighed(roads.edges(data="length")) == shortest


@pytest.mark.parametrize("key", ["weight", "length"])
def test_a_decomposition_warns_that_it_drops_weights(read, key):
    graphs = [nx.Graph([(1, 2, {key: 3})]), igraph.Graph([(0, 1)], edge_attrs={key: [3]})]
    for graph in (*graphs, [(1, 2, 3)], read("1 2 3\n", weighted=True)):
        with pytest.warns(UserWarning, match="dropped the weights"):
            decompose(graph, "1/2")
    with warnings.catch_warnings(action="error"):
        decompose(nx.Graph([(1, 2, {"colour": 3})]), "1/2")
