from fractions import Fraction

import pytest

from expander_invariants.pruning.adversaries import Adversary
from expander_pruning import Pruner, avalanche
from expander_pruning.inputs.phi import Phi
from expander_spec.definitions import lost_ends
from expander_spec.graph import Graph

PHI = Phi(Fraction(1, 12), Fraction(1), "assumed")


def wear_until_the_end(pruner, deletions):
    """After each step before the one that leaves less than half of the vertices."""
    wear = [pruner.wear]
    for pair in deletions:
        pruner.delete(*pair)
        if 2 * len(pruner.pruned) > len(pruner.labels):
            return wear
        wear.append(pruner.wear)
    pytest.fail("the engine lasted")


@pytest.mark.parametrize(
    "engine", ["worst-case", "low-recourse", "batched", "amortised", "elastic"]
)
def test_wear_nears_one_as_random_deletions_near_the_end(engine):
    graph = avalanche(10, core=800).graph
    deletions = Adversary("random", 400).planned(graph.table)
    wear = wear_until_the_end(Pruner(graph, PHI, engine), deletions)
    assert wear[0] == 0 and wear[len(wear) // 2] < 0.8 and 0.85 < wear[-1] <= 1


def test_the_end_is_seen_coming_when_a_blob_wears_out_the_core():
    hard = avalanche(200, core=1200)
    wear = wear_until_the_end(Pruner(hard.graph, PHI), hard.deletions)
    assert min(wear[-20:]) > 0.8


def test_the_baselines_wear_is_its_source_over_its_sinks_whenever_it_is_read():
    hard = avalanche(20, core=300)
    graph, pruner = Graph.of(hard.graph.table.pairs()), Pruner(hard.graph, PHI, "amortised")
    for step, pair in enumerate(hard.deletions, 1):
        pruner.delete(*pair)
        if step % 7 == 0:
            left = graph.without(hard.deletions[:step], set(pruner.pruned))
            source = 24 * lost_ends(graph, left, left.vertices)
            assert pruner.wear == pytest.approx(source / left.volume(left.vertices))
    assert pruner.pruned
