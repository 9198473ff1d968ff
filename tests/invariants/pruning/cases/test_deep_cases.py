from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings

from expander_invariants import audit, falsify, strategies
from expander_invariants.pruning.cases import deep_families, hostile_families
from expander_invariants.pruning.cases.routed_phi import routed_phi
from expander_invariants.pruning.coverage import ELASTIC_PATHS, RARE_PATHS
from expander_invariants.pruning.search.explorer import Explorer
from expander_invariants.pruning.search.falsifier import Effort, search
from expander_pruning import Pruner
from expander_spec.graph import Graph
from expander_spec.oracle import sparsest_cut
from support.cases import events
from xprune.shared.engines import choose

AMPLE = 3000


def runs_of(family, count):
    """For each case, the rare paths that the evidence shows and those that the engine counted."""
    random, engines = Random(0), []

    def build(*arguments):
        engines.append(choose("worst-case")(*arguments))
        return engines[-1]

    for _ in range(count):
        explorer = Explorer(build, Effort(step_seconds=None))
        run = explorer.run(family(random), lambda: False)
        assert run.passed, run.violation
        yield explorer.paths.counts(), events(engines.pop())


@settings(max_examples=30)
@given(strategies.graphs(10))
def test_a_routed_phi_is_never_above_the_truth(case):
    assert 0 < routed_phi(case.edges) <= case.phi


@pytest.mark.parametrize("family", hostile_families.FAMILIES)
def test_a_hostile_proposer_leaves_a_phi_expander_at_every_step(family):
    for case in (family(Random(seed), 11) for seed in range(6)):
        whole, left = Graph.of(case.edges), dict(case.edges)
        for step, pair in enumerate(case.deletions, 1):
            left[pair] -= 1
            gone = {vertex for due, _, vertex in case.proposals if due <= step}
            edges = {pair: n for pair, n in left.items() if n and gone.isdisjoint(pair)}
            degree = {v: d for v, d in whole.degree.items() if v not in gone}
            assert sparsest_cut(Graph(degree, edges)).expansion >= case.phi


@pytest.mark.parametrize(
    ("family", "path"),
    [
        (deep_families.slow_avalanche, "long-period"),
        (deep_families.twin_blobs, "long-period"),
        (deep_families.starved_hub, "exhaustion-while-pending"),
    ],
)
def test_the_real_proposer_reaches_what_a_family_is_for(family, path):
    assert any(paths[path] for paths, _ in runs_of(family, 12))


def test_the_real_proposer_stacks_nested_blobs():
    runs = runs_of(deep_families.nested_blobs, 20)
    assert any(counted["depth 3"] and counted["handoff"] for _, counted in runs)


def test_latecomers_are_adopted():
    runs = runs_of(hostile_families.hostile_latecomers, 8)
    assert any(counted["adoption"] > 1 and counted["top-up"] for _, counted in runs)


def test_the_evidence_shows_no_path_that_the_engine_did_not_take():
    seen = set()
    for paths, counted in runs_of(hostile_families.hostile_shells, 12):
        seen.update(path for path, steps in paths.items() if steps)
        assert paths["hand-off"] <= counted["handoff"]
        assert counted["depth 3"] or not paths["depth"]
    assert seen >= {"hand-off", "depth"}


def test_an_engine_that_works_out_phi_is_not_held_to_a_lower_bound():
    class OwnPhi(Pruner):
        def __init__(self, edges, phi):
            super().__init__(edges)

    case = hostile_families.hostile_knots(Random(0), 12)
    assert not audit(OwnPhi, case.edges, case.phi, list(case.deletions)).passed
    assert not falsify(OwnPhi, cases=12, seconds=AMPLE, vertices=12).conclusive


def test_a_search_of_the_default_engine_reaches_every_part(xprune):
    ended = xprune("falsify", "--strict", "--cases", 60, "--seconds", AMPLE, "--json")
    assert ended.status == 0 and ended.json["conclusive"] and ended.json["doubts"] == []
    assert ended.json["rare_paths"].keys() == RARE_PATHS.keys() - set(ELASTIC_PATHS)


def test_a_search_that_missed_a_part_is_inconclusive_about_it(xprune):
    options = "falsify", "--cases", 4, "--seconds", AMPLE
    shown, strict = xprune(*options), xprune(*options, "--strict", "--json")
    assert shown.status == 0 and shown.out.startswith("worst-case: inconclusive")
    assert (strict.status, strict.json["verdict"], strict.json["conclusive"]) == (3, "pass", False)
    assert any("hand-off" in doubt and doubt in shown.out for doubt in strict.json["doubts"])


def test_the_hostile_proposer_and_the_large_cases_can_be_left_out():
    tame = search(choose("low-recourse"), Effort(AMPLE, cases=9, hostile=False))
    assert "nested blobs" in tame.families and not any("hostile" in x for x in tame.families)
    small = search(choose("low-recourse"), Effort(AMPLE, cases=9, vertices=8))
    assert small.coverage.most_vertices <= 8 and "hostile bands" in small.families


def test_a_graph_in_two_pieces_has_no_routed_phi():
    assert routed_phi({(0, 1): 3, (1, 2): 1, (3, 4): 7, (4, 5): 2, (3, 5): 1}) == Fraction(0)
