"""The elastic engine passes on the cases that tax it, and each fault in it is caught."""

from collections import Counter
from functools import cache
from itertools import cycle, islice
from pathlib import Path
from random import Random

import pytest

from expander_invariants.pruning.elastic.families import FAMILIES, crowded_blobs
from expander_invariants.pruning.harness import run_audit
from expander_invariants.pruning.search.rare_paths import RarePaths
from expander_pruning import Pruner
from expander_pruning.inputs.phi import Phi
from support.elastic_faults import FAULTS

ALLOWANCES = (128, 2), (200, 1), (400, 2), (64, 3)


@cache
def cases():
    """The first has two balls side by side whose flow matters."""
    random = Random(0)
    return [crowded_blobs(Random(27)), *(family(random) for family in islice(cycle(FAMILIES), 42))]


def audited(case, pace, quota, watchers=()):
    def build(table, phi, deletions):
        return Pruner(table, Phi(phi, 1, "assumed"), "elastic", pace=pace, quota=quota)

    return run_audit(build, case.table(), case.phi, case.deletions, quick=True, watchers=watchers)


def test_every_rare_path_passes_the_audit():
    taken = Counter()
    for case, allowances in zip(cases(), cycle(ALLOWANCES)):
        run = audited(case, *allowances, [paths := RarePaths(case.table())])
        assert run.passed, run.violation
        taken.update(paths.counts())
    assert len(taken) == 5 and all(taken.values()), taken


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.wrapper.__name__)
def test_a_fault_is_caught_by_the_claim_that_it_breaks(fault):
    with fault.applied():
        runs = (audited(case, *each) for case, each in zip(cases(), cycle(ALLOWANCES)))
        violation = next((run.violation for run in runs if run.violation), None)
    assert violation and violation.check == fault.check, violation
    assert fault.claim in violation.claim


def test_the_table_in_the_docs_is_current():
    rows = [f"| {fault.title} | `{fault.check}` |" for fault in FAULTS]
    page = (Path(__file__).parents[4] / "docs" / "elastic.md").read_text(encoding="utf-8")
    assert page.endswith("|---|\n" + "\n".join(rows) + "\n")
