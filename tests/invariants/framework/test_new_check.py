"""A check is one class. The verdict, a trace and the search take it in with no other wiring."""

from functools import partial
from itertools import combinations
from pathlib import Path

import pytest

from expander_invariants.decomposition import checks as decomposition
from expander_invariants.framework.check import Registry
from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.framework.traces.verifier import verify
from expander_invariants.framework.traces.writer import Recorder, writing
from expander_invariants.pruning import checks as pruning
from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.harness import from_class, run_audit
from expander_invariants.pruning.model.audited import PruningCheck
from expander_invariants.pruning.search.falsifier import Effort, search
from expander_invariants.pruning.traces.subject import Subject
from expander_invariants.sparsifier import checks as sparsifier
from expander_pruning import Pruner


class Short(PruningCheck):
    name, statement, explanation = "short", "Conjecture 1", "A run has at most two steps."

    def step(self, seen):
        self.tally.count()
        self.tally.hold(self.model.step, "<=", 2, "a run is short")


@pytest.mark.parametrize("package", [pruning, decomposition, sparsifier])
def test_each_check_says_what_it_tests(package):
    for name, tally in package.CHECKS.tallies().items():
        assert tally.name == name and tally.statement and tally.explanation.endswith(".")


def test_the_manuals_example_is_registered_by_its_name_and_can_fail(tmp_path, monkeypatch):
    manual = (Path(__file__).parents[3] / "docs" / "architecture.md").read_text(encoding="utf-8")
    (tmp_path / "mine").mkdir()
    example = manual.partition("# pruned_volume.py")[2].partition("```")[0]
    (tmp_path / "mine" / "pruned_volume.py").write_text(example)
    monkeypatch.syspath_prepend(tmp_path)
    case, checks = Case.of(combinations(range(6), 2)), Registry("mine", "pruned_volume")
    baseline = from_class(partial(Pruner, engine="amortised"))
    run = run_audit(baseline, case.table(), case.phi, list(case.edges), extra=[*checks.values()])
    assert run.violation.check == "pruned-volume"  # The baseline gives up this clique in one step.


def test_it_fails_an_audit_and_its_trace_under_its_own_name(tmp_path):
    case, path = Case.of(combinations(range(6), 2)), tmp_path / "t.jsonl"
    subject = Subject("clique", case.table(), range(6), case.phi, "exact", "default", "a test")
    with writing(path, subject) as writer:
        recorder, updates = Recorder(writer, "library"), list(case.edges)[:3]
        given = from_class(Pruner), subject.table, case.phi, updates
        recorder.finish(run_audit(*given, watchers=[recorder]))
    lines = path.read_bytes().splitlines(keepends=True)
    assert verify(TraceReader(lines, Subject)).passed
    (again,) = verify(TraceReader(lines, Subject), extra=[Short]).runs
    for run in run_audit(*given, extra=[Short]), again.run:
        assert str(run.violation).startswith("step 3, short (Conjecture 1)")
        assert run.json(range(6))["checks"]["short"] == {"runs": 3, "vacuous": 0, "margin": 0}


def test_the_search_refutes_it_and_shrinks_the_case():
    result = search(from_class(Pruner), Effort(600, cases=30), extra=[Short])
    found = result.counterexample
    assert (found.violation.check, found.case.size, found.case.edge_count) == ("short", 2, 3)
    assert result.coverage.checks["short"].tested
