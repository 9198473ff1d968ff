"""The view of a step, held against what the auditor and the definitions say of the same step."""

from collections import Counter
from fractions import Fraction
from functools import cache, partial
from itertools import combinations
from random import Random

import networkx as nx
import pandas as pd
import pytest
from examples.local_threshold import LocalThreshold
from scipy.sparse import coo_array

from expander_invariants import audit, verify_trace
from expander_invariants.framework.loop import Keeper
from expander_invariants.pruning.cases import deep_families, hostile_families
from expander_invariants.pruning.harness import from_class, run_audit
from expander_pruning import InputError, Pruner, Sparsifier, avalanche, decompose

HARD = avalanche(12)
KITE = [*combinations("abcdefghi", 2), ("a", "<b>tail</b>"), ("b", "<b>tail</b>")]
SNIPS = [("c", "d"), ("<b>tail</b>", "a"), ("b", "<b>tail</b>")]


@cache
def kept(engine):
    build = partial(Pruner, engine=engine, **({"quota": 2} if engine == "elastic" else {}))
    run = audit(build, HARD.graph, deletions=HARD.deletions, keep_steps=True)
    assert run.passed, run.violation
    return run


@cache
def deep_runs():
    random = Random(1)
    cases = [family(random) for family in deep_families.FAMILIES[:5]]
    cases += [family(random, 40) for family in hostile_families.FAMILIES * 2]
    return list(map(quickly_audited, cases))


def quickly_audited(case):
    table, keeper = case.table(), Keeper()
    build = from_class(Pruner)
    run = run_audit(build, table, case.phi, case.deletions, quick=True, watchers=[keeper])
    run.keep(table, case.phi, keeper.observations)
    return run


def sent_by(flow):
    sent = Counter()
    for (tail, head), amount in flow.items():
        sent[tail] += amount
        sent[head] -= amount
    return sent


@pytest.mark.parametrize("engine", ["worst-case", "batched", "amortised", "resting", "elastic"])
def test_the_sets_partition_the_graph_and_agree_with_the_auditor(engine):
    run, pruned = kept(engine), set()
    for step, moment in zip(run.kept, run.history, strict=True):
        core, pending = set(step.core), set(step.pending)
        assert step.before.pruned == pruned and not pruned & set(step.newly_pruned)
        pruned |= set(step.newly_pruned)
        assert sorted([*core, *pending, *pruned]) == sorted(step.labels)
        assert step.remainder == core | pending
        assert len(step.pending) == moment.pending
        assert step.volume(step.pending) == step.volume(pending)
        assert step.newly_proposed == step.before.core - step.core
        assert (step.work, step.certified) == (moment.work, moment.certified)
        assert tuple(step.reasons) == step.newly_pruned
    assert len(pruned) >= 12
    assert (run.pending_steps > 0) == (engine not in ("batched", "amortised"))


@pytest.mark.parametrize("engine", ["worst-case", "amortised"])
def test_the_cores_flow_routes_the_source_of_lemma_4_1_in_any_order_of_asking(engine):
    steps = list(kept(engine).kept)
    for step in Random(0).sample(steps, 6):
        sent, core, source = sent_by(step.core_flow), set(step.core), step.constants.source
        assert sent
        for vertex in core:
            left = sum(n for other, n in step.neighbours(vertex).items() if other in core)
            assert source * (step.degree(vertex) - left) - sent[vertex] <= step.degree(vertex)


def test_each_cut_comes_with_its_inequality_and_each_level_with_its_excess():
    levels = [x for run in deep_runs() for step in run.kept for x in step.rebuilt]
    assert any(x.left for x in levels) and sum(bool(x.cut) for x in levels) > 10
    for level in levels:
        assert sum(level.left.values()) <= level.tolerance
        assert not level.cut or level.bottleneck.cost <= level.tolerance < sum(
            level.entering.values()
        )
    step = next(step for step in kept("amortised").kept if step.newly_pruned)
    found, cut = step.rebuilt[-1].bottleneck, step.newly_pruned
    ends = sum(sum(step.neighbours(vertex).values()) for vertex in cut)
    assert (found.volume, found.lost) == (step.volume(cut), step.volume(cut) - ends)
    assert found.leaving == step.boundary(cut) > 0 and step.source == dict.fromkeys(
        step.edge, found.source
    )


def test_pending_vertices_send_their_degree_and_every_reason_occurs():
    kinds = Counter()
    for run in deep_runs():
        for step in run.kept:
            sent = sent_by(step.flow)
            assert all(sent[vertex] >= step.degree(vertex) for vertex in step.pending)
            assert step.pending == {v for each in step.generations for v in each.pending}
            assert all(step.number < each.deadline for each in step.generations if each.pending)
            reasons = Counter(reason.kind for reason in step.reasons.values())
            assert step.deleted_flow or not reasons["backtracking"]
            kinds += reasons
    assert set(kinds) == {"drain", "backtracking", "burst", "exhaustion"}


def test_the_elastic_engines_flow_meets_its_demands():
    run = kept("elastic")
    for step in run.kept:
        sent, constants, core = sent_by(step.flow), step.constants, step.core
        for vertex in step.pending:
            to_core = sum(n for other, n in step.neighbours(vertex).items() if other in core)
            demand = constants.pending_demand(step.degree(vertex), to_core)
            assert sent[vertex] * constants.unit >= demand
    assert "drain" in {why.kind for step in run.kept for why in step.reasons.values()}
    assert any(step.deleted_flow for step in run.kept) and not run.step(1).levels


def test_a_black_box_is_shown_in_the_users_labels():
    run = audit(LocalThreshold, KITE, deletions=SNIPS, keep_steps=True)
    step = run.step(3)
    assert (step.edge, step.newly_pruned) == (("b", "<b>tail</b>"), ("<b>tail</b>",))
    assert step.reasons["<b>tail</b>"].kind == "unknown"
    assert not (step.pending or step.levels or step.generations or step.flow or step.source)
    assert step.pruned.union("a") == {"a", "<b>tail</b>"} and "absent" not in step.core
    assert step.before.neighbours("<b>tail</b>") == {"b": 1}
    assert (run.step(0).edge, run.step(0).before, len(run.step(0).core)) == (None, None, 10)
    with pytest.raises(InputError, match="the last is step 3"):
        run.step(4)
    with pytest.raises(InputError, match="keep_steps=True"):
        audit(LocalThreshold, KITE, deletions=SNIPS).step(1)


ASSERTING = """
from expander_pruning import Pruner
class Asserting(Pruner):
    def delete(self, u, v):
        pruned = super().delete(u, v)
        assert not pruned
        return pruned
"""


def test_a_trace_gives_the_same_steps_and_keeps_the_evidence_of_one_that_raised(xprune, tmp_path):
    (tmp_path / "mine.py").write_text(ASSERTING)
    engines = "--engine", "worst-case", "--engine", "mine.py:Asserting"
    assert xprune("audit", "avalanche:12", *engines, "--trace", "t.jsonl").status == 1
    whole, failed = (each.run for each in verify_trace("t.jsonl", keep_steps=True).runs)
    step = failed.step(failed.violation.step)
    assert "AssertionError" in step.violation.witness["error"] and step.before.violation is None
    for other in whole.step(step.number), kept("worst-case").step(step.number):
        assert step.reasons == other.reasons != {} and step.flow == other.flow != {}
        assert step.core_flow == other.core_flow and step.pending == other.pending


def test_a_run_is_short_in_print_and_whole_in_a_notebook():
    run = audit(Pruner, KITE, deletions=SNIPS, keep_steps=True)
    assert repr(run) == "<Run: inconclusive; steps 3, pruned 1, worst recourse 1>"
    assert len(repr(kept("worst-case").step(20))) < 100
    frame = pd.DataFrame(run.columns())
    assert list(frame.step) == [1, 2, 3] and frame.edge[0] == ("c", "d")
    assert frame.newly_pruned.sum() == ("<b>tail</b>",) and frame.work.max() == run.worst_work
    page = run._repr_html_()
    assert "<td>core-flow</td>" in page and "data:image/png" in page and "could not" in page
    failed = audit(Pruner, KITE, deletions=SNIPS[:1], invariants=[lambda step: False])
    assert "&lt;lambda&gt;" in failed._repr_html_() and "<lambda>" not in failed._repr_html_()
    assert repr(Sparsifier(KITE)) == "<Sparsifier: vertices 10, edges 38, kept 38>"


PAIRS = [(u, v) for v in reversed(range(6)) for u in range(v)]
FORMS = {
    "pairs": lambda: PAIRS,
    "iterator": lambda: iter(PAIRS),
    "multiplicities": lambda: dict.fromkeys(PAIRS, 1),
    "networkx": lambda: nx.Graph(PAIRS),
    "its edges": lambda: nx.Graph(PAIRS).edges,
    "matrix": lambda: coo_array(nx.to_numpy_array(nx.complete_graph(6))),
    "frame": lambda: pd.DataFrame(PAIRS, columns=["source", "target"]),
    "cluster": lambda: decompose(PAIRS, "3/5").clusters[0],
}


@pytest.mark.parametrize("form", FORMS)
def test_audit_takes_what_a_pruner_takes_and_computes_phi(form):
    run = audit(Pruner, FORMS[form](), deletions=[(5, 0), (0, 1)], keep_steps=True)
    assert run.passed and run.deletions == [(0, 5), (0, 1)]
    assert (run.step(0).phi, run.phi_proof) == (Fraction(3, 5), "exact")


def test_audit_reads_phi_and_refuses_bad_input_as_a_pruner_does():
    assert audit(Pruner, PAIRS, 0.1, keep_steps=True).step(0).phi == Fraction(1, 10)
    for arguments, words in [
        ((PAIRS, "much"), "phi must be a number"),
        ((PAIRS, "2"), "phi must be in"),
        (([("a", "b"), ("c", "d")],), "2 components"),
        ((KITE, None, [("a", "z")]), "deletion 1 is of an edge that is not there"),
        ((KITE, None, [("a", "b"), 7]), "deletion 2 is 7, not a pair"),
        (("graph.txt",), "read_graph"),
    ]:
        with pytest.raises(InputError, match=words):
            audit(Pruner, *arguments)
