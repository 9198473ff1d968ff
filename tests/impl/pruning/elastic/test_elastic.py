import pickle
from fractions import Fraction
from random import Random

import pytest

from expander_invariants import audit
from expander_invariants.pruning.adversaries import Adversary
from expander_invariants.pruning.elastic.families import crowded_blobs
from expander_invariants.pruning.harness import run_audit
from expander_pruning import InputError, Pruner, avalanche, load
from expander_pruning.inputs.phi import Phi
from expander_pruning.machinery.adjacency import Adjacency
from expander_pruning.machinery.meter import Meter
from expander_pruning.machinery.timeline import Timeline
from expander_pruning.pruning.elastic.flows import Flows
from expander_pruning.pruning.elastic.searches import Searches
from expander_spec.elastic import elastic_constants
from expander_spec.numerics.edge_table import EdgeTable

TRIANGLE = [(0, 1), (1, 2), (0, 2)]


def assumed(phi):
    return Phi(Fraction(phi), Fraction(1), "assumed")


def steps_of(pruner, deletions):
    for pair in deletions:
        before = pruner.work
        yield pruner.delete(*pair), pruner.work - before


@pytest.mark.parametrize(("blobs", "worst", "bursts"), [(1, 4, 0), (4, 5, 1)])
def test_an_avalanche_goes_a_few_vertices_at_a_time(blobs, worst, bursts):
    """The one burst backtracks a deleted edge's flow, a vertex past the quota."""
    hard = avalanche(600 // blobs, core=6000, blobs=blobs)
    pruner = Pruner(hard.graph, assumed("1/12"), "elastic")
    steps = list(steps_of(pruner, hard.deletions))
    assert set(pruner.pruned) == set(range(600)) and pruner.bursts == bursts
    assert max(len(pruned) for pruned, _ in steps) == worst
    assert 2000 < max(work for _, work in steps) <= 4800


def test_it_prunes_the_blob_alone_where_the_default_engine_gives_up_the_core():
    hard = avalanche(200, core=1200)
    pruners = [Pruner(hard.graph, assumed("1/12"), x) for x in ("elastic", "worst-case")]
    for pruner in pruners:
        list(steps_of(pruner, hard.deletions))
    assert [len(pruner.pruned) for pruner in pruners] == [200, 1400]


@pytest.mark.parametrize("phi", ["1", "199/200", "2/3", "133/200", "1/2", "1/1000000000000"])
def test_the_guarantee_is_at_least_a_24th_of_phi(phi):
    pruner = Pruner(TRIANGLE, assumed(phi), "elastic")
    assert pruner.phi / 24 <= pruner.guarantee <= pruner.phi / 16


def test_a_burst_is_counted_exactly_when_a_step_goes_past_its_quota_or_pace():
    case = crowded_blobs(Random(1))
    pruner = Pruner(case.table(), assumed(case.phi), "elastic", pace=64, quota=2)
    steps = list(steps_of(pruner, case.deletions))
    assert pruner.bursts == sum(len(pruned) > 2 or work > 64 for pruned, work in steps) > 0


@pytest.mark.parametrize("extra", [3, 2**40], ids=["raised", "beyond machine words"])
def test_larger_degrees_pass_the_audit(extra):
    case = crowded_blobs(Random(2))
    table = case.table()
    table = EdgeTable(table.tails, table.heads, table.copies, table.degrees + extra)
    phi = case.phi / 2 if extra == 3 else Fraction(1, 10**15)

    def build(table, phi, deletions):
        return Pruner(table, assumed(phi), "elastic", pace=200)

    deletions = case.deletions if extra == 3 else case.deletions[:20]
    run = run_audit(build, table, phi, deletions, quick=True)
    if extra == 3:
        assert run.passed and run.pending_steps, run.violation
    else:
        assert isinstance(build(table, phi, ())._machine.flows.frozen, list)
        assert run.passed, run.violation


def test_the_adaptive_adversary_is_audited():
    hard = avalanche(30, core=300)
    run = audit(
        lambda edges, phi: Pruner(edges, phi, "elastic"),
        hard.graph,
        deletions=Adversary("adaptive", 50),
    )
    assert run.passed and run.pruned and run.checks["one-flow"].tested


def test_a_pruner_that_is_stored_within_its_jobs_goes_on_as_the_original(tmp_path):
    case, copies, stages = crowded_blobs(Random(27)), [], set()
    pruner = Pruner(case.table(), assumed(case.phi), "elastic", pace=128, quota=1)
    engine = pruner._machine
    for pair in case.deletions:
        answers = {each.delete(*pair) for each in (pruner, *copies)}
        assert len(answers) == 1
        jobs = engine._searches.running, engine._balls.queue, engine._drain.waiting
        if (stage := tuple(map(bool, jobs))) not in stages:
            stages.add(stage)
            pruner.save(tmp_path / "pruner")
            copies += load(tmp_path / "pruner"), pickle.loads(pickle.dumps(pruner))
    assert all(map(any, zip(*stages, strict=True)))
    assert len({(each.work, each.bursts, each.wear) for each in (pruner, *copies)}) == 1


def test_a_stale_search_starts_again_and_finds_the_vertex_that_it_had_missed():
    """Vertex 1 fills its edge to 0, which then sends flow back, to the one sink at a path's end."""
    table = EdgeTable.build(12, range(11), range(1, 12))
    graph, balls = Adjacency(table), []
    flows = Flows(Timeline(graph), Meter(), elastic_constants(Fraction(1, 2)))
    for vertex in range(12):
        flows.free_sink[vertex] = int(vertex == 11)
    flows.slow[graph.arc(1, 0)], flows.slow[graph.arc(0, 1)] = 0, 2 * flows.source
    searches = Searches(flows, lambda ball: balls.append(set(ball)))
    for source, allowance in (1, 12), (0, 1000):
        flows.add_source(source, 1)
        searches.start(allowance)
    searches.advance(1000)
    assert flows.events == ["stale-search"] and balls == [set(range(12))]


def test_a_vertex_that_passed_on_fast_flow_is_short_once_that_edge_is_deleted():
    """The slow flow fills the edge the other way, so the deletion gives the vertex no source."""
    graph = Adjacency(EdgeTable.build(3, [0, 1], [1, 2]))
    flows = Flows(Timeline(graph), Meter(), elastic_constants(Fraction(1, 2)))
    arc, back = graph.arc(1, 2), graph.arc(2, 1)
    flows.slow[arc], flows.slow[back] = 2 * flows.source, 0
    flows.fast[arc], flows.fast[back] = 0, 2 * flows.capacity
    flows.delete(arc)
    assert flows.slack(1) < 0 and 1 in flows.short and 1 not in flows.fresh


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"engine": "elastic", "pace": 31}, "pace must be a whole number of at least 32, not 31"),
        ({"engine": "elastic", "pace": 100.0}, "whole number"),
        ({"engine": "elastic", "quota": 0}, "quota must be a whole number of at least 1"),
        ({"engine": "elastic", "quota": True}, "whole number"),
        ({"engine": "elastic", "floor": "1/2"}, "above the expansion"),
        ({"engine": "amortised", "quota": 3}, "only the elastic engine takes a quota"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        Pruner(TRIANGLE, **options)
