"""Patient generations: longer windows, a deeper stack, and the same invariants."""

from collections import Counter
from fractions import Fraction

import pytest

from expander_spec import bounds, counter
from expander_spec.limits import PATIENT_PLACES
from support.cases import avalanche_case, events
from support.patient import patient_pruner, script, watch_joining


def worst_recourse(case, **options):
    pruner = case.pruner(**options)
    return max(len(pruner.delete(*pair)) for pair in case.deletions)


@pytest.mark.parametrize("engine", ["worst-case", "low-recourse"])
def test_patience_spreads_the_blob_far_thinner_than_the_papers_windows(engine):
    case = avalanche_case(300)
    assert worst_recourse(case, engine=engine) <= 16
    assert worst_recourse(case, engine=engine, patient=False) > 32


def test_many_blobs_wait_on_one_stack():
    case = avalanche_case(40, blobs=8)
    run = case.audit("worst-case")
    assert run.passed and run.pruned == 320 and run.worst_recourse <= 32
    assert max(len(moment.generations) for moment in run.history) >= 4
    assert run.least_certified >= case.phi / 20


@pytest.mark.parametrize("places", [2, PATIENT_PLACES])
@pytest.mark.parametrize("engine", ["worst-case", "low-recourse"])
def test_a_hostile_proposer_breaks_no_invariant_of_a_patient_stack(engine, places):
    seen = Counter()
    for seed in range(12):
        pruner = patient_pruner(seed, engine, places)
        joined = watch_joining(pruner)
        run = script(seed).case.audit(pruner, hunt_every=16)
        assert run.passed and not pruner.bursts, f"seed {seed}: {run.violation}"
        seen += events(pruner)
        assured = {each.stack[-1].due: each.assured for each in joined}
        for moment in run.history:
            assert not moment.generations or moment.certified >= assured[moment.generations[-1][0]]
        for each in joined:
            check_members_keep_their_source(each)
            seen["outlasts"] += each.stack[-1].window > counter.window(each.stack[-1].due)
    assert seen["outlasts"] and seen[f"depth {min(places + 2, 6)}"]
    assert seen["top-up"] or engine == "low-recourse"


def check_members_keep_their_source(joined):
    limits, routings = joined.limits, len(joined.stack[-1].routings)
    kept = bounds.kept_source(Fraction(limits.staged), Fraction(routings), Fraction(limits.unit))
    for degree, accounts in joined.members:
        for first in range(len(accounts)):
            assert sum(each.surplus for each in accounts[first:]) >= kept * limits.unit * degree


def test_an_emptied_arc_of_a_newer_generation_keeps_no_vertex_waiting():
    """Vertex 6 is proposed at step 85, when the generation of step 87 already has flow into it."""
    pruner = patient_pruner(9, "worst-case", 2)
    for pair in script(9).case.deletions[:87]:
        pruned = pruner.delete(*pair)
    older, newer = pruner._machine.delay.stack
    assert (older.due, newer.due) == (85, 87) and 6 in newer.certificate.unseen
    assert 6 in pruned
