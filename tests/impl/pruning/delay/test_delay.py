"""The delay layer, in states that a real proposer seldom reaches."""

from collections import Counter, defaultdict
from fractions import Fraction
from unittest.mock import patch

import pytest

from expander_pruning.pruning.engines import low_recourse
from expander_spec.graph import Graph
from expander_spec.numerics.edge_table import EdgeTable
from support.cases import ENGINES, Case, events, everything, multigraph
from support.hostile import Hostile, Script

RARE = {
    "low-recourse": ["depth 3", "handoff"],
    "worst-case": ["depth 3", "handoff", "cycle", "repair", "member left"],
}


@pytest.mark.parametrize("engine", RARE)
def test_a_hostile_proposer_breaks_no_invariant(engine):
    seen = Counter()
    for seed in range(30):
        script = Script(seed)
        pruner = script.pruner(engine)
        run = script.case.audit(pruner, hunt_every=8)
        assert run.passed, f"seed {seed}: {run.violation}"
        assert run.checks["flow-certificate"].tested or not run.pending_steps
        seen += events(pruner)
    assert [event for event in RARE[engine] if not seen[event]] == []


@pytest.mark.parametrize("constants", ["tight", "exact", "paper"])
def test_every_engine_passes_on_multigraphs_where_vertices_wait(constants):
    waited = Counter()
    for seed in range(8):
        case = multigraph(seed)
        for engine in ENGINES:
            run = case.audit(case.pruner(engine, constants))
            assert run.passed, f"seed {seed}, {engine}: {run.violation}"
            waited[engine] += run.pending_steps
    assert waited["offline"] and waited["resting"]
    assert waited["worst-case"] or constants == "paper"


@pytest.mark.parametrize("engine", ENGINES)
def test_deleting_every_edge_keeps_expansion_and_reports_exhaustion(engine):
    for seed in range(25):
        case = everything(seed)
        pruner = case.pruner(engine)
        run = case.audit(pruner)
        assert run.passed and run.exhaustive, f"seed {seed}: {run.violation}"
        assert run.steps == case.table.edge_count
        assert len(pruner.pruned) >= case.table.size - 1
        assert pruner.exhausted == (engine not in ("amortised", "batched"))
        assert pruner.exhausted == (run.exhausted_at is not None)


def test_resting_gives_up_when_a_proposal_meets_pending_vertices():
    blob = {(u, v): 4 for u in range(2, 10) for v in range(u + 1, 10)}
    case = Case.of({(0, 1): 5000, (0, 2): 40, (0, 10): 1} | blob, [(0, 2)] * 40)
    first = next(step for step, x in enumerate(case.audit("resting").history, 1) if x.pending)
    case = Case(case.table, case.phi, [(0, 2)] * first + [(0, 10)])
    pruner = case.pruner("resting")
    run = case.audit(pruner)
    assert run.passed and run.exhausted_at == first + 1
    assert pruner.state().delay.shortfall is None
    assert pruner.pruned == set(range(2, 11))


def test_an_older_drain_can_publish_a_newer_generations_vertices():
    """The older flow runs from `heavy` through the leaves, and on into `last`.

    Once `heavy` is published the leaves are its true sources. They are proposed at the very step
    at which the older drain turns to `last`, and backtracking what feeds that publishes them all.
    """
    far, heavy, *fillers, last = older = list(range(2, 11))
    leaves = range(11, 27)
    copies = {(0, 1): 10**6, (far, heavy): 2000, (0, last): 1000} | {(0, v): 1 for v in fillers}
    for leaf in leaves:
        copies |= {(heavy, leaf): 50, (last, leaf): 50, (0, leaf): 1}
    case = Case(EdgeTable.of(Graph.of(copies)), Fraction(1, 200), [(0, 1)] * 71)
    cuts = defaultdict(list, {(63, 32): older, (71, 8): list(leaves)})
    with patch.object(low_recourse, "Batching", lambda *parts: Hostile(cuts, parts[-1])):
        run = case.audit(case.pruner("low-recourse", drain_order=min))
    assert run.passed, run.violation
    assert [len(moment.pruned) for moment in run.history[62:70]] == [1] * 8
    own_quota = 2 * len(leaves) // 8
    assert len(set(run.history[70].pruned) & set(leaves)) > own_quota
