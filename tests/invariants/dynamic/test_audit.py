"""The audit from Python, on clusters that are too large for the oracle."""

import functools
from functools import partial
from itertools import combinations
from unittest.mock import patch

import networkx as nx
import pytest

from expander_invariants import DynamicAttack, Falsified, audit_dynamic, falsify_dynamic
from expander_pruning import DynamicDecomposition, InputError
from support import dynamic_faults as faults
from support.communities import bridges, community

ONE, OTHER = range(40), range(40, 75)
APART = community(ONE, 0.5) + community(OTHER, 0.5)
ACROSS = bridges(ONE, OTHER, 260)
PARTING = [("-", *pair) for pair in ACROSS]


@pytest.mark.parametrize(
    ("name", "edges", "event"),
    [("split", APART + ACROSS, "split"), ("merge", APART, "merge"), ("hub", APART, "attached")],
)
def test_an_adversary_does_what_it_is_named_for_and_every_step_is_proved(name, edges, event):
    slow = partial(DynamicDecomposition, pace=4000)
    run = audit_dynamic(
        slow,
        edges,
        "1/5",
        DynamicAttack(name, 260),
        require=["repair", "ids"][: 1 + (name != "hub")],
    )
    assert run.conclusive and run.updates == 260 and run.events[event] and run.events["renewal"]
    assert run.proofs["embedding"] > 200 and run.proofs["afresh"] and not run.proofs["unproved"]


def test_a_large_cluster_that_falls_below_the_guarantee_fails_at_that_very_step():
    run = audit_dynamic(faults.TellsNoPruner, APART + ACROSS, "1/5", PARTING)
    witness, guarantee = run.violation.witness, run.guarantee
    assert run.violation.check == "expansion" and set(witness["cut"]) == set(OTHER)
    edges, volume = witness["edges"], witness["volume"]
    assert edges > 0 and edges / volume < guarantee <= (edges + 1) / (volume + 1)


def test_the_guarantee_is_in_the_current_degrees():
    """A vertex that hangs by two edges gains edges to another cluster."""
    edges = [*combinations(range(30), 2), (0, "x"), (1, "x"), *combinations(range(30, 70), 2)]
    updates = [("+", "x", 30 + step % 40) for step in range(140)]
    assert audit_dynamic(partial(DynamicDecomposition, pace=1), edges, "1/4", updates).conclusive
    found = audit_dynamic(faults.IgnoresInsertions, edges, "1/4", updates).violation
    assert (found.check, found.step, found.witness["cut"]) == ("expansion", 127, ["x"])


def test_a_repair_that_is_made_in_one_go_breaks_the_bound_on_work():
    edges, attack = list(nx.random_regular_graph(8, 1500, 0).edges), DynamicAttack("churn", 400)
    run = audit_dynamic(
        partial(DynamicDecomposition, pace=2000), edges, "1/10", attack, require=["work"]
    )
    assert run.conclusive and run.events["renewal"] and not run.bursts
    assert (
        audit_dynamic(
            partial(faults.RepairsInOneGo, pace=2000), edges, "1/10", attack
        ).violation.check
        == "work"
    )


def test_a_cluster_that_is_neither_proved_nor_refuted_is_a_doubt():
    with patch("expander_invariants.dynamic.proving.Claim.proved", return_value=None):
        run = audit_dynamic(DynamicDecomposition, APART + ACROSS, "1/5", PARTING[:3])
    assert run.passed and not run.conclusive and not run.checks["expansion"].tested
    assert "neither proved nor refuted 4 times in 4" in run.doubts[0]


def test_no_update_is_no_conclusive_pass():
    assert "No update" in audit_dynamic(DynamicDecomposition, APART, "1/5", []).doubts[0]


@pytest.mark.parametrize("update", [("-", 0, 74), ("+", 1, 1), (0, 1), ("*", 0, 1)])
def test_an_impossible_update_is_the_callers_error(update):
    with pytest.raises(InputError):
        audit_dynamic(DynamicDecomposition, APART, "1/5", [update])


def test_a_counterexample_runs_again_as_it_is_printed():
    with pytest.raises(Falsified) as raised:
        falsify_dynamic(faults.HidesAMove, seconds=600, cases=30)

    found = raised.value.counterexample
    names = {"audit_dynamic": audit_dynamic, "engine": faults.HidesAMove, "functools": functools}
    assert eval(found.case.as_call(), names).violation == found.violation
    assert len(found.case.updates) == 1
