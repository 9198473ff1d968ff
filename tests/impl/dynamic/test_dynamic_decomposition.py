import gzip
import json
from fractions import Fraction
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from benchmarks.dynamic.measuring import churn, held_bytes

from expander_pruning import DynamicDecomposition, InputError, decompose, load
from support.communities import Followed, bridges, community

LARGER, SMALLER = range(70), range(70, 120)
APART = community(LARGER, 0.3) + community(SMALLER, 0.3)
ACROSS = bridges(LARGER, SMALLER, 200)
TAIL = [*combinations("abcde", 2), ("e", "f")]


def test_it_starts_with_the_clusters_of_decompose():
    graph = nx.disjoint_union(nx.grid_2d_graph(12, 12), nx.empty_graph(2))
    live, parts = DynamicDecomposition(graph, "1/10"), decompose(graph, "1/10")
    assert dict(live.clusters) == dict(enumerate(parts.clusters)) and len(parts.clusters) > 4
    assert (live.cut_count, live.edge_count) == (len(parts.cut_edges), 264)
    assert (live.phi, live.guarantee) == (Fraction(1, 10), Fraction(1, 160))
    with pytest.raises(TypeError):
        live.clusters[0] = frozenset()


def test_vertices_come_and_go():
    live = DynamicDecomposition(None, "1/4")
    assert live.insert("a", "b") == (("a", None, 0), ("b", None, 0))[::-1]
    assert live.add_vertex("c") == (("c", None, 1),)
    assert live.insert("b", "c") == (("c", 1, 0),)
    assert live.insert("b", "c") == () == live.delete("c", "b")
    assert live.remove_vertex("a") == (("a", 0, None),)
    assert live.insert("x", "c") == (("x", None, 0),)
    assert dict(live.clusters) == {0: {"b", "c", "x"}}
    assert repr(live) == "<DynamicDecomposition at phi = 1/4: 1 cluster, 0 of 2 edges cut>"


def test_two_communities_merge_and_part_again_under_the_larger_ones_id():
    followed = Followed(live := DynamicDecomposition(APART, "1/10"), APART)
    first = live.cluster_of(0)
    moves = [move for pair in ACROSS for move in followed.apply("+", *pair)]
    assert dict(live.clusters) == {first: set(range(120))} and len(moves) == len(SMALLER)
    moves = [move for pair in ACROSS[10:] for move in followed.apply("-", *pair)]
    assert dict(live.clusters) == {first: set(LARGER), live.cluster_of(70): set(SMALLER)}
    assert live.cut_count == 10 and len(moves) == len(SMALLER) and live.events["renewal"]


def test_many_clusters_that_expand_only_together_are_found_by_a_survey(monkeypatch):
    monkeypatch.setattr("expander_pruning.dynamic.policy.region_to_repair", lambda *_: [])
    cliques = [(u + 8 * k, v + 8 * k) for k in range(40) for u, v in combinations(range(8), 2)]
    live, random = DynamicDecomposition(cliques, "1/20"), Random(0)
    for _ in range(500):
        live.insert(*random.sample(range(320), 2))
    assert live.events["overhaul"] and (len(live.clusters), live.cut_count) == (1, 0)


def test_a_hub_that_hangs_by_one_edge_is_let_go():
    """Slowly enough that no repair comes first."""
    live = DynamicDecomposition(list(combinations(range(30), 2)), "1/2", pace=1)
    live.insert(0, "hub")
    assert live.cluster_of("hub") == live.cluster_of(0)
    for _ in range(int(1 / live.guarantee)):
        live.insert("hub", "far")
    assert live.cluster_of("hub") != live.cluster_of(0) and not live.events.get("renewal")


@pytest.mark.parametrize(
    ("call", "arguments", "message"),
    [
        ("delete", ("a", "f"), "no edge between 'a' and 'f'"),
        ("delete", ("a", "nobody"), "no edge"),
        ("insert", ("new", "new"), "is a loop"),
        ("insert", ("new", ["a"]), "cannot name a vertex"),
        ("insert", ("new", None), "cannot name a vertex"),
        ("insert", ("new", float("nan")), "cannot name a vertex"),
        ("add_vertex", ("a",), "already has"),
        ("remove_vertex", ("nobody",), "no vertex"),
        ("cluster_of", ("nobody",), "no vertex"),
    ],
)
def test_an_impossible_update_changes_nothing(call, arguments, message):
    live = DynamicDecomposition(TAIL, "1/4")
    before = live.__getstate__(), live.work
    with pytest.raises(InputError, match=message):
        getattr(live, call)(*arguments)
    assert (live.__getstate__(), live.work) == before


@pytest.mark.parametrize("options", [{"phi": 2}, {"pace": 0}, {"pace": 1.5}, {"small_volume": -1}])
def test_a_bad_option_is_refused(options):
    with pytest.raises(InputError, match=next(iter(options))):
        DynamicDecomposition(TAIL, **{"phi": "1/4"} | options)


def test_it_is_saved_in_the_middle_of_a_repair_and_goes_on(tmp_path):
    followed, waiting = (
        Followed(DynamicDecomposition(APART, "1/10", pace=3000), APART),
        list(ACROSS),
    )
    for _ in range(3):
        while not followed.live.state().under_way:
            followed.apply("+", *waiting.pop())
        followed.live.save(tmp_path / "live")
        before, followed.live = followed.live, load(tmp_path / "live")
        assert dict(followed.live.clusters) == dict(before.clusters)
        assert followed.live.cut_count == before.cut_count
    for pair in waiting:
        followed.apply("+", *pair)
    assert set(followed.ids.values()) == {0} == set(followed.live.clusters)
    assert followed.live.add_vertex("new") == (("new", None, 2),)


@pytest.mark.parametrize(
    "damage",
    [
        {"id_of": [0, 0, 0, 0]},
        {"id_of": [0, 1, 0, 1]},
        {"next_id": 1},
        {"labels": [0, 0, 1, 2]},
        {"heads": [1, 9]},
    ],
)
def test_a_damaged_file_is_refused(damage, tmp_path):
    DynamicDecomposition([(0, 1), (2, 3)], "1/4").save(path := tmp_path / "live")
    assert len(load(path).clusters) == 2
    path.write_text(json.dumps(json.loads(gzip.decompress(path.read_bytes())) | damage))
    with pytest.raises(InputError, match="damaged"):
        load(path)


def test_after_ten_lifetimes_of_churn_it_is_as_it_was():
    live = DynamicDecomposition(APART, "1/4")
    clusters, first = dict(live.clusters), held_bytes(live)
    for inserts, u, v in churn(APART, 10 * len(APART) // 4, seed=0):
        (live.insert if inserts else live.delete)(u, v)
    assert live.events["renewal"] > 10 and not live.state().under_way
    assert dict(live.clusters) == clusters and held_bytes(live) < 1.05 * first
