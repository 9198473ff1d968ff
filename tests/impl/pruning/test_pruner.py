"""The library as its users meet it."""

import doctest
import gc
import os
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random

import networkx as nx
import pytest

from expander_invariants import audit
from expander_pruning import InputError, Pruner, prune_batch
from expander_pruning.pruning import pruner
from expander_spec.constants import tight
from expander_spec.graph import Graph
from expander_spec.oracle import sparsest_cut
from support.cases import ENGINES, ONLINE, avalanche_case, multigraph

KITE = [*combinations("abcdefghi", 2), ("tail", "a")]


def test_the_docstring_is_true():
    assert doctest.testmod(pruner) == (0, 2)


@pytest.mark.parametrize("engine", ONLINE)
def test_vertices_come_back_in_the_users_labels(engine):
    kite = Pruner(KITE, engine=engine)
    view = kite.pruned
    assert kite.delete("a", "tail") == ("tail",)
    assert view == {"tail"} and "a" not in view and [] not in view and view | {1} == {"tail", 1}
    assert not hasattr(view, "add")
    assert kite.work > 0 and kite.phi_basis == "exact" and 0 < kite.guarantee < kite.phi


@pytest.mark.parametrize(
    ("pair", "message"),
    [(("b", "tail"), "no edge"), (("a", "z"), "no vertex"), (("b", "a"), "already deleted"),
     (("a", "a"), "no edge"), ((["a"], "b"), "no vertex")],
)  # fmt: skip
def test_a_bad_deletion_raises_and_changes_nothing(pair, message):
    kite, untouched = Pruner(KITE), Pruner(KITE)
    assert kite.delete("a", "b") == untouched.delete("a", "b")
    with pytest.raises(InputError, match=message):
        kite.delete(*pair)
    assert [kite.delete(*e) for e in KITE[1:]] == [untouched.delete(*e) for e in KITE[1:]]
    assert kite.work == untouched.work


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"phi": 0}, r"\(0, 1\]"),
        ({"phi": "0.9"}, "refuted"),
        ({"engine": "fast"}, "no engine is called"),
        ({"constants": "loose"}, "no constants are called"),
        ({"constants": lambda *x: replace(tight(*x), source=1)}, "promise no expansion"),
        ({"constants": lambda *x: replace(tight(*x), batch_levels=2)}, "batch_levels"),
        ({"engine": "offline"}, "needs deletions="),
        ({"deletions": []}, "needs deletions="),
        ({"engine": "offline", "deletions": [("a", "b")] * 2}, "deletion 2: .* already deleted"),
        ({"engine": "offline", "deletions": [7]}, "deletion 1 is 7"),
        ({"proposer": Pruner}, "low-recourse"),
        ({"engine": "batched", "drain_order": min}, "no drain"),
        ({"degrees": {"a": 3}}, "from 9"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        Pruner(KITE, **options)


def test_offline_refuses_any_other_order_and_stays_usable():
    kite = Pruner(KITE, engine="offline", deletions=[("a", "b"), ("tail", "a")])
    with pytest.raises(InputError, match="deletion 1"):
        kite.delete("a", "tail")
    assert [kite.delete("b", "a"), kite.delete("a", "tail")] == [(), ("tail",)]
    with pytest.raises(InputError, match="deletion 3"):
        kite.delete("b", "c")


def test_offline_keeps_the_bounds_of_its_claim():
    case = avalanche_case(200)
    run = case.audit("offline")
    assert run.passed and run.pruned == 200 and run.exhausted_at is None
    assert run.least_certified >= run.promise.guarantee == case.phi / 12
    assert run.worst_recourse <= run.promise.recourse_bound == -(-1 // case.phi)


@pytest.mark.parametrize("seed", range(12))
def test_a_batch_leaves_an_expander_and_costs_little_volume(seed):
    case = multigraph(seed)
    graph, batch = case.table.graph(), case.deletions[: -seed - 1]
    pruned = prune_batch(case.table.pairs(), batch)
    assert sparsest_cut(graph.without(batch, pruned)).expansion >= case.phi / 4
    assert graph.volume(pruned) <= 2 * -(-2 // case.phi) * len(batch)


def test_a_batch_prunes_what_it_cuts_off():
    assert prune_batch(nx.Graph(KITE), [("a", "tail")]) == {"tail"}


def test_larger_degrees_are_what_volumes_are_measured_in():
    heavy = Pruner(KITE, degrees={"tail": 20})
    graph = Graph.of([(0, 9), *combinations(range(9), 2)])
    assert heavy.phi == sparsest_cut(replace(graph, degree=graph.degree | {9: 20})).expansion
    assert heavy.phi < Pruner(KITE).phi


@pytest.mark.parametrize("engine", ENGINES)
def test_a_wrapper_that_reorders_the_edges_shows_evidence_in_the_callers_numbers(engine):
    case = avalanche_case(150)

    def wrapper(edges, phi):
        Random(0).shuffle(edges)
        return Pruner(edges, phi, engine, deletions=case.deletions if engine == "offline" else None)

    run = audit(wrapper, case.table.pairs(), case.phi, case.deletions)
    assert run.passed, run.violation
    assert run.checks["core-flow"].tested and run.pruned == 150
    assert run.pending_steps or engine in ("amortised", "batched")


def test_a_proposer_and_a_drain_order_can_be_replaced():
    case, offered = avalanche_case(150), []

    def order(pending):
        offered.append(len(pending))
        return max(pending)

    def mine(edges, phi):
        baseline = lambda *graph: Pruner(*graph, engine="amortised")  # noqa: E731
        return Pruner(edges, phi, "low-recourse", proposer=baseline, drain_order=order)

    run = audit(mine, case.table.pairs(), case.phi, case.deletions)
    assert run.passed and run.pruned == 150 and max(offered) > 100
    assert run.promise.recourse_bound is None and not run.core_proved


SCRIPT = """
import sys
from expander_pruning import Pruner, avalanche
instance, name = avalanche(150), {"int": int, "str": str, "tuple": lambda v: (str(v),)}[sys.argv[1]]
back = {name(v): v for v in instance.graph.labels}
pruner = Pruner([(name(u), name(v)) for u, v in instance.graph.table.pairs()], "1/12")
print([[back[x] for x in pruner.delete(name(u), name(v))] for u, v in instance.deletions])
print(pruner.work)
"""


def python(*arguments, **environment):
    command = [sys.executable, "-c", *arguments]
    return subprocess.check_output(command, env=os.environ | environment, text=True)


def test_neither_the_hash_seed_nor_the_labels_type_changes_the_output():
    kinds = {"int": "1", "str": "2", "tuple": "3"}
    (output,) = {python(SCRIPT, kind, PYTHONHASHSEED=seed) for kind, seed in kinds.items()}
    assert "149" in output


def test_importing_the_library_loads_nothing_heavy_and_leaves_the_collector_alone():
    loaded = python("import sys, expander_pruning; print(*sys.modules)").split()
    assert not {"z3", "matplotlib", "networkx", "scipy", "ortools", "hypothesis"} & set(loaded)
    before = gc.isenabled(), gc.get_threshold(), gc.get_freeze_count()
    case = avalanche_case(100)
    engine = case.pruner()
    assert sum(len(engine.delete(*pair)) for pair in case.deletions) == 100
    assert (gc.isenabled(), gc.get_threshold(), gc.get_freeze_count()) == before


def test_a_float_phi_means_the_decimal_that_it_prints_as():
    assert Pruner(KITE, 0.1).phi == Fraction(1, 10)


@pytest.mark.parametrize("stray", ["in the core", "already pruned"])
def test_a_drain_order_must_choose_what_it_is_offered(stray):
    def order(pending):
        return {"in the core": 3000, "already pruned": next(iter(engine.pruned), pending[0])}[stray]

    case = avalanche_case(150)
    engine = case.pruner("low-recourse", drain_order=order)
    with pytest.raises(InputError, match="not offered"):
        for pair in case.deletions:
            engine.delete(*pair)
