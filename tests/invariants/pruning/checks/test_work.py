"""The work check is tight enough to bite, and loose enough for the shapes that cost the most."""

from collections import Counter
from itertools import pairwise
from random import Random

import pytest

from expander_invariants import audit
from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.checks.work import Work
from expander_invariants.pruning.harness import from_class, run_audit
from expander_invariants.pruning.model.regions import longest_path
from expander_pruning import InputError, Pruner, avalanche
from expander_spec.pacing import stage_steps
from support.cases import avalanche_case
from support.wrapping import wrapped

HARD = avalanche(40)


def test_no_step_of_the_demo_is_allowed_twenty_times_its_worst():
    """A slice is allowed the less of its pace and of what its level pays for."""
    own, paces, paid = Counter(), {}, {}

    def noting(hold, check, work, allowed, claim, level=None):
        step = check.model.step
        if level is None:
            own[step] += allowed
        elif "pace" in claim:
            paces[step, level] = allowed
        else:
            steps = stage_steps(check._period(level), step)
            paid.update(((x, level), allowed) for x in steps[-1 if "last" in claim else 0 :])
        return hold(check, work, allowed, claim, level)

    case = avalanche_case(1000)
    with wrapped(Work, "_hold", noting):
        run = case.audit(case.pruner(constants="lean"), hunt_every=10**6)
    for (step, level), pace in paces.items():
        own[step] += min(pace, paid.get((step, level), pace))
    assert run.passed and run.pending_steps and len(own) == run.steps
    assert run.worst_work < max(own.values()) <= 20 * run.worst_work


@pytest.mark.parametrize("constants", ["lean", "tight"])
def test_a_long_path_beside_a_hub_raises_no_false_alarm(constants):
    """The hub makes the region narrow, and yet the flow needs a phase for each step of the path."""
    path, random = range(3, 200), Random(0)
    ties = [(random.choice([0, 2]), vertex) for vertex in path]
    edges = Counter([*pairwise(path), *ties]) + Counter({(0, 1): 20_000, (0, 2): 50})
    case = Case.proved(edges, tuple(random.sample(ties, len(ties))), "")
    build = from_class(lambda pairs, phi: Pruner(pairs, phi, constants=constants))
    run = run_audit(build, case.table(), case.phi, case.deletions, quick=True)
    assert run.passed and run.pruned > 50 and run.checks["work"].tested


def test_the_longest_path_goes_on_through_a_cycle():
    assert longest_path([]) == 0
    assert longest_path([(0, 1), (1, 2), (0, 2), (5, 6)]) == 2
    assert longest_path([(0, 1), (1, 2), (2, 3), (3, 0)]) == 3


class StopsCounting(Pruner):
    @property
    def work(self):
        return super().work if self._timeline.step < 9 else 0


def test_an_engine_with_stages_cannot_stop_counting():
    violation = audit(StopsCounting, HARD.graph, deletions=HARD.deletions).violation
    assert (violation.check, violation.step) == ("work", 9)


@pytest.mark.parametrize("name", ["work", "recourse"])
def test_a_users_bound_is_met_exactly_or_broken_at_the_worst_step(name):
    def held_to(**bound):
        return audit(Pruner, HARD.graph, deletions=HARD.deletions, **bound)

    series = held_to().columns()[name]
    assert held_to(**{f"max_{name}": max(series)}).conclusive
    found = held_to(**{f"max_{name}": max(series) - 1}).violation
    assert (found.check, found.step) == (name, 1 + series.index(max(series)))
    assert found.inequality == (max(series), "<=", max(series) - 1)


@pytest.mark.parametrize("bound", [-1, 2.5, "7", True])
def test_a_bound_is_a_whole_number(bound):
    with pytest.raises(InputError, match="max_work is a whole number"):
        audit(Pruner, [(0, 1), (1, 2)], max_work=bound)
