"""The reference engine under the auditor, and copies of it that are each spoilt in one way.

That it proposes the library's sets is tested beside the library's proposer.
"""

from collections import Counter
from fractions import Fraction
from functools import partial
from random import Random

import pytest

from expander_invariants import audit, falsify
from expander_invariants.pruning.cases import hostile_families
from expander_invariants.pruning.harness import from_class, run_audit
from expander_invariants.pruning.search.rare_paths import RarePaths
from expander_spec import InputError, exact, paper
from expander_spec.constants import PRESETS
from expander_spec.counterexamples.batching import PHI, X6_DELETIONS, X6_EDGES
from expander_spec.definitions import level_cut
from expander_spec.reference import ReferenceEngine, batching, certificates
from expander_spec.reference.certificates import Certificates, Generation
from support.cases import avalanche_case, everything, multigraph

INTERNALS = ("core-flow", "bottleneck", "excess", "batching", "flow-certificate", "deadline")
SHELLS = [hostile_families.hostile_shells(Random(seed)) for seed in range(18)]


def audited(case, constants="tight"):
    engine = partial(ReferenceEngine, constants=PRESETS[constants])
    return audit(engine, case.table.graph().copies, case.phi, case.deletions, require=INTERNALS)


def under_hostile_proposer(case, *watchers):
    build = from_class(ReferenceEngine)
    return run_audit(build, case.table(), case.phi, case.deletions, watchers=watchers, quick=True)


def test_the_audit_of_the_avalanche_is_conclusive():
    run = audited(avalanche_case(12))
    assert run.passed and run.conclusive
    assert run.pruned == 12 and run.pending_steps > 0 and run.worst_recourse < 12


@pytest.mark.parametrize("constants", PRESETS)
def test_it_passes_under_all_constants(constants):
    runs = [audited(multigraph(seed), constants) for seed in range(3)]
    assert [run.violation for run in runs] == [None] * 3
    assert any(run.pruned for run in runs)


@pytest.mark.parametrize("seed", range(6))
def test_every_edge_may_be_deleted(seed):
    run = audited(everything(seed))
    assert run.passed and run.exhausted_at > run.promise.budget


def test_it_survives_the_deletions_that_break_the_printed_engine():
    run = audit(partial(ReferenceEngine, constants=paper), X6_EDGES, PHI, X6_DELETIONS)
    assert run.passed and run.pruned


def test_with_no_tolerance_each_cut_is_the_one_that_the_definition_gives():
    cuts = 0
    for case in filter(lambda case: case.table.size <= 6, map(everything, range(12))):
        graph = case.table.graph()
        engine = ReferenceEngine(graph.copies, case.phi, exact)
        source, levels = engine.constants.source, engine.constants.levels
        for pair in case.deletions[:12]:
            engine.delete(*pair)
            rounds = engine.batching.rounds
            for before, level in zip(rounds, (each.evidence for each in rounds[1:]), strict=False):
                if level:
                    batch = [case.deletions[step - 1] for step in level.batch]
                    core = before.core.without(batch, level.carried)
                    assert level.cut == level_cut(
                        graph, core, source, Fraction(level.index, levels)
                    )
                    cuts += bool(level.cut)
    assert cuts > 5


def test_it_hands_off_between_deeply_stacked_generations():
    paths = Counter()
    for case in SHELLS:
        run = under_hostile_proposer(case, watcher := RarePaths(case.table()))
        assert run.passed and run.pending_steps
        paths.update(watcher.counts())
    assert paths["hand-off"] and paths["depth"]


def test_a_loss_is_handed_to_the_newest_older_flow():
    """Had the oldest taken it, vertex 2 would end up pending, and take in more than it sends."""
    stack = Certificates(limits=None)
    flows = [{(0, 2): 5, (2, 3): 5}, {(1, 2): 5}, {(2, 4): 5, (2, 5): 1}]
    stack.stack = [Generation(v + 1, 1, frozenset({v}), flow) for v, flow in enumerate(flows)]
    stack.pending = {0, 1, 2}
    stack.remove_edge(2, 4, copies=1)
    assert (flows[0][0, 2], flows[1][1, 2], stack.pending) == (5, 0, {0, 2})
    stack.remove_edge(2, 3, copies=1)
    assert stack.pending == {2} and flows[2][2, 5] == 1


def test_a_search_finds_nothing_and_reaches_every_rare_path():
    coverage = falsify(ReferenceEngine, seconds=600, cases=60, require=INTERNALS)
    assert coverage.doubts == [] and coverage.only_vacuous == []
    assert set(coverage.rare_paths) == {
        "long-period",
        "depth",
        "hand-off",
        "exhaustion-while-pending",
    }


def never_hands_off(self, vertex, depth, arc_into=Certificates.arc_into):
    found = arc_into(self, vertex, depth)
    return found if found and found[0] == depth else None


def pops_from_the_middle(self):
    self.stack = [each for each in self.stack if each.members & self.pending]


@pytest.mark.parametrize(
    ("owner", "name", "spoilt", "check"),
    [
        (Certificates, "arc_into", never_hands_off, "flow-certificate"),
        (Certificates, "remove_edge", lambda *_: None, "flow-certificate"),
        (Certificates, "drain", lambda *_: None, "deadline"),
        (Certificates, "pop", pops_from_the_middle, "flow-certificate"),
        (certificates, "quotas", lambda *_: (10**9,) * 3, "recourse"),
    ],
)
def test_a_spoilt_section_5_is_caught(monkeypatch, owner, name, spoilt, check):
    monkeypatch.setattr(owner, name, spoilt)
    violations = (under_hostile_proposer(case).violation for case in SHELLS)
    assert next(filter(None, violations)).check == check


@pytest.mark.parametrize(
    ("owner", "name", "spoilt", "check"),
    [
        (batching, "dinitz", lambda network, rounds: network, "bottleneck"),
        (batching.Residual, "excess", {}, "core-flow"),
    ],
)
def test_a_spoilt_section_4_is_caught(monkeypatch, owner, name, spoilt, check):
    monkeypatch.setattr(owner, name, spoilt)
    assert audited(avalanche_case(12)).violation.check == check


@pytest.mark.parametrize(
    ("edges", "phi", "message"),
    [([(0, 1)], Fraction(0), "phi"), ([], PHI, "one edge"), ([(0, 1), (1, 1)], PHI, "self-loops")],
)
def test_bad_input_is_refused(edges, phi, message):
    with pytest.raises(InputError, match=message):
        ReferenceEngine(edges, phi)


def test_a_missing_edge_is_refused_and_changes_nothing():
    engine = ReferenceEngine([(0, 1), (1, 2), (0, 2)], PHI)
    engine.delete(1, 0)
    for pair in (0, 1), (0, 7):
        with pytest.raises(InputError, match="no edge between"):
            engine.delete(*pair)
    assert engine.deletions == [(0, 1)]
