"""The headline claims, at a size that a test can afford. `benchmarks/` has the larger ones."""

import sys

import pytest

from support.cases import avalanche_case


@pytest.mark.parametrize("engine", ["low-recourse", "worst-case"])
@pytest.mark.parametrize("constants", ["default", "tight"])
def test_the_blob_goes_a_little_at_a_time(engine, constants):
    case = avalanche_case(500)
    run = case.audit(case.pruner(engine, constants))
    assert run.passed and run.pruned == sum(run.published[:500]) == 500
    assert run.worst_recourse <= 16
    assert run.least_certified >= case.phi / 20
    assert all(run.checks[name].tested for name in ("flow-certificate", "bottleneck", "recourse"))
    assert run.checks["work"].tested == (engine == "worst-case")


def test_the_baseline_drops_it_at_once():
    run = avalanche_case(500).audit("amortised")
    assert run.passed and run.worst_recourse == 500
    assert not run.checks["recourse"].tested


def test_work_counts_what_a_step_really_does():
    """Every step's executed lines stay within a fixed multiple of the work that it reports."""
    case, lines = avalanche_case(300), 0
    pruner = case.pruner("worst-case")

    def count(frame, event, argument):
        nonlocal lines
        lines += 1
        return count

    outer, heaviest = sys.gettrace(), 0
    for pair in case.deletions:
        lines, before = 0, pruner.work
        sys.settrace(count)
        try:
            pruner.delete(*pair)
        finally:
            sys.settrace(outer)
        heaviest = max(heaviest, lines)
        assert lines <= 40 * (pruner.work - before) + 3000
    assert heaviest > 100_000
