from fractions import Fraction
from pathlib import Path

import pytest

from expander_invariants import Falsified, audit, falsify
from expander_pruning import Pruner, avalanche
from xprune.shared.engines import users_class

ROOT = Path(__file__).parents[4]
SOUND = f"{ROOT}/examples/lightest_first.py:LightestFirst"
WRONG = f"{ROOT}/examples/local_threshold.py:LocalThreshold"


def test_the_sound_refinement_survives_where_its_drain_order_matters():
    coverage = falsify(users_class(SOUND), seconds=300, cases=100)
    assert coverage.pending_steps > 0 and coverage.checks["flow-certificate"].tested


def test_the_sound_refinement_prunes_the_same_vertices_in_another_order():
    instance = avalanche(100)
    edges, deletions = instance.graph.table.pairs(), instance.deletions
    engines = users_class(SOUND), Pruner
    runs = [audit(engine, edges, Fraction(1, 11), deletions) for engine in engines]
    ours, theirs = ([v for moment in run.history for v in moment.pruned] for run in runs)
    assert all(run.passed for run in runs) and ours != theirs and set(ours) == set(theirs)


def test_the_wrong_refinement_misses_a_set_that_is_cut_off():
    with pytest.raises(Falsified) as caught:
        falsify(users_class(WRONG), seconds=300, cases=400)
    found = caught.value.counterexample
    assert found.violation.check == "expansion" and len(found.violation.witness["cut"]) > 1
    assert found.case.size <= 5
