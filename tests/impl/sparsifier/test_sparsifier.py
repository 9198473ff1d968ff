"""What a caller sees of a sparsifier."""

import json
import math
import os
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from random import Random

import networkx
import numpy as np
import pandas
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from expander_pruning import InputError, Sparsifier, read_graph
from expander_spec.sparsifier.constants import TINY, SparsifierConstants
from support.shadowed import Shadowed, dense

PATH = {(0, 1): 2.0, (1, 2): 0.5}


def test_a_sparse_graph_is_kept_as_it_is():
    sparse = Sparsifier()
    assert sparse.insert("b", "a") == (("a", "b", 1.0),)
    assert sparse.insert("b", 3, weight=Fraction(1, 4)) == (("b", 3, 0.25),)
    assert sparse.edges == {("a", "b"): 1, ("b", 3): 0.25}
    assert sparse.delete("b", "a") == (("a", "b", 0),)
    assert list(sparse.labels) == ["b", "a", 3] and sparse.edge_count == 1
    assert sparse.has_edge(3, "b") and not sparse.has_edge("a", "b")


@pytest.mark.parametrize(
    "graph",
    [
        [(0, 1, 2), (2, 1, Decimal("0.5"))],
        [(0, 1), (0, 1), (1, 2, 0.5)],
        ((*pair, weight) for pair, weight in PATH.items()),
        networkx.Graph([(*pair, {"weight": weight}) for pair, weight in PATH.items()]),
        csr_array(np.array([[0, 2, 0], [2, 0, 0.5], [0, 0.5, 0]])),
    ],
)
def test_every_kind_of_graph_brings_its_weights(graph):
    assert Sparsifier(graph).edges == PATH


def test_a_file_is_updated_in_its_own_labels(tmp_path):
    (tmp_path / "g.txt").write_text("ann bob 2\ncy di 0.5\n")
    sparse = Sparsifier(read_graph(tmp_path / "g.txt", whole=True, weighted=True))
    assert sparse.delete("di", "cy") == (("cy", "di", 0),)
    assert sparse.edges == {("ann", "bob"): 2}


def test_h_is_a_live_view_that_cannot_be_written():
    sparse = Sparsifier([(1, 0)])
    view = sparse.edges
    sparse.insert(2, 1)
    assert list(view) == [(0, 1), (1, 2)] and view[2, 1] == 1
    assert (0, 2) not in view and "01" not in view and (0, 9) not in view
    with pytest.raises(TypeError):
        view[0, 2] = 1


def test_networkx_gets_weights_for_cuts_and_lengths_for_distances():
    graph = networkx.complete_graph(80)
    networkx.set_edge_attributes(graph, 3, "weight")
    graph.add_node("alone")
    sparse = Sparsifier(graph)
    copy = sparse.to_networkx()
    assert set(copy) == set(graph) and len(copy.edges) == len(sparse.edges) < len(graph.edges) / 3
    assert all(
        data == {"weight": sparse.edges[u, v], "length": 3} for u, v, data in copy.edges.data()
    )
    assert copy.size("weight") == pytest.approx(graph.size("weight"), rel=0.05)


@pytest.mark.parametrize("weight", ["weight", "length"])
def test_scipy_gets_what_networkx_gets_in_the_order_of_the_labels(weight):
    sparse = Sparsifier([("z", 3, 5), ("z", 3, 2), *((u, v, 1.5) for u, v in dense(40, 1))])
    sparse.insert("alone", 0)
    sparse.delete("alone", 0)
    matrix = sparse.to_scipy(weight)
    due = networkx.to_numpy_array(sparse.to_networkx(), list(sparse.labels), weight=weight)
    assert (matrix.toarray() == due).all() and matrix.nnz == 2 * len(sparse.edges) < 2 * 700
    assert matrix[0, 1] == {"weight": 7, "length": 2}[weight] == dijkstra(matrix, indices=0)[1]
    sparse.insert("later", 0)
    assert Sparsifier().to_scipy(weight).shape == (0, 0) and matrix.shape == (42, 42)
    with pytest.raises(InputError, match="not 'capacity'"):
        sparse.to_scipy("capacity")


REFUSED = [
    ("delete", (0, 99), "no edge"),
    ("delete", (0, 0), "no edge"),
    ("delete", ([], 0), "cannot name"),
    ("insert", (1, 0), "already has"),
    ("insert", ("new", "new"), "loop"),
    *[("insert", ("new", bad), "cannot name") for bad in ({}, None, math.nan, pandas.NA)],
    *[
        ("insert", ("new", 0, bad), "weight")
        for bad in (0, -1, math.nan, math.inf, "2", None, 1j, 10**400, 1e300, 1e-13, 1e13)
    ],
]


def test_bad_updates_change_nothing_now_or_later():
    refusing, plain = (Shadowed(dense(14, 1), samples=2, constants=TINY) for _ in range(2))
    for pair in dense(14, 0.5)[1:] * 2:
        before = refusing.sparse.state()
        for method, arguments, cause in REFUSED:
            with pytest.raises(InputError, match=cause):
                getattr(refusing.sparse, method)(*arguments)
        assert refusing.sparse.state() is before
        assert refusing.toggle(*pair) == plain.toggle(*pair)
    assert refusing.sparse.work == plain.sparse.work and len(refusing.sparse.labels) == 14
    assert plain.sparse.events["merge"] and plain.sparse.events["hit"]


@pytest.mark.parametrize(
    "options",
    [
        *({"samples": bad} for bad in (0, 1.5, "8", True)),
        {"seed": 0.5},
        {"engine": "offline"},
        {"engine": []},
        {"constants": "tight"},
        {"graph": [(0, 1, -1)]},
        {"graph": [(0, 1, 1e300)]},
        {"graph": [(0, 1, 1), (1, 2, 1e13)]},
        {"graph": 7},
    ],
    ids=repr,
)
def test_bad_arguments_are_refused(options):
    with pytest.raises(InputError):
        Sparsifier(**options)


@pytest.mark.parametrize("field", [{"split": 0}, {"outrun": 1}, {"phi": 0.1}, {"wear": 0}])
def test_bad_constants_are_refused(field):
    with pytest.raises(InputError):
        SparsifierConstants(**field)


def test_watching_changes_neither_h_nor_the_work():
    watched = Shadowed(samples=2, constants=TINY)
    unwatched, random, pairs = Sparsifier(samples=2, constants=TINY), Random(0), dense(16, 1)
    for u, v in pairs + random.choices(pairs, k=150):
        update = unwatched.delete if unwatched.has_edge(u, v) else unwatched.insert
        assert update(v, u) == watched.toggle(u, v)
        assert unwatched.work == watched.sparse.work
    assert unwatched.events["spill"] and unwatched.state().whole and not watched.state.whole


def test_another_seed_draws_another_h_from_the_same_pieces():
    one, other = (Sparsifier(dense(60, 1), seed=seed) for seed in (0, 1))
    assert one.edges != other.edges
    assert one.state().pieces[0].links == other.state().pieces[0].links


PROGRAM = """
import json, sys
from itertools import combinations
from expander_pruning import Sparsifier

sparse, pairs = Sparsifier(samples=2, seed=5), list(combinations(map(str, range(45)), 2))
before = set(sys.modules)
changes = [sparse.insert(*pair) for pair in pairs] + [sparse.delete(*p) for p in pairs[::9]]
print(json.dumps([changes, sparse.work, dict(sparse.events), sorted(set(sys.modules) - before)]))
"""


def test_a_seed_gives_the_same_h_in_any_process_and_no_update_imports_anything():
    one, other = (
        subprocess.check_output(
            [sys.executable, "-c", PROGRAM], env=os.environ | {"PYTHONHASHSEED": hash_seed}
        )
        for hash_seed in "12"
    )
    _, _, events, imported = json.loads(one)
    assert one == other and events["renewal"] and events["merge"] and not imported
