from fractions import Fraction

import pytest
from hypothesis import Phase, given, settings
from hypothesis.stateful import run_state_machine_as_test

from expander_invariants import audit, strategies
from expander_invariants.framework.counterexample import Falsified
from expander_invariants.machine import machine_for
from expander_pruning.pruning.pruner import MACHINES
from expander_spec.graph import Graph
from expander_spec.oracle import sparsest_cut
from xprune.shared.engines import choose

ONLINE = [name for name in MACHINES if name != "offline"]
DELAYING = {"worst-case", "low-recourse", "resting"}
BRIEF = settings(max_examples=40, stateful_step_count=6, phases=[Phase.generate])


@pytest.mark.parametrize("engine", ONLINE)
def test_every_online_engine_passes_the_machine(engine):
    machine = machine_for(build=choose(engine))
    run_state_machine_as_test(machine, settings=BRIEF)
    coverage = machine.coverage
    assert coverage.pruning_runs >= 10
    flows = "one-flow" if engine == "elastic" else "core-flow"
    assert coverage.checks["expansion"].tested and coverage.checks[flows].tested
    if engine in DELAYING:
        assert coverage.pending_steps > 0
        assert coverage.checks["flow-certificate"].tested and coverage.checks["deadline"].tested


class Idle:
    recourse_bound = 0

    def __init__(self, edges, phi):
        self.guarantee = phi / 4

    def delete(self, u, v):
        return ()


def test_the_machine_fails_a_wrong_class_with_a_case_that_runs_again():
    with pytest.raises(Falsified) as caught:
        run_state_machine_as_test(machine_for(Idle), settings=BRIEF)
    found = caught.value.counterexample
    again = audit(Idle, found.case.edges, found.case.phi, found.case.deletions)
    assert again.violation == found.violation and found.violation.check == "expansion"


def test_the_machine_fails_a_class_that_cannot_start():
    with pytest.raises(Falsified, match="ZeroDivisionError"):
        run_state_machine_as_test(machine_for(lambda edges, phi: Fraction(1, 0)), settings=BRIEF)


@pytest.mark.parametrize("arguments", [{}, {"engine": Idle, "build": choose("batched")}])
def test_the_machine_takes_exactly_one_engine(arguments):
    with pytest.raises(TypeError):
        machine_for(**arguments)


@pytest.mark.parametrize("most", [3, 12])
def test_cases_have_an_exact_phi_and_legal_deletions(most):
    families = set()

    @settings(max_examples=120)
    @given(strategies.cases(strategies.graphs(most), most_steps=40))
    def check(case):
        families.add(case.family)
        assert case.size <= most and 1 <= len(case.deletions) <= 40
        assert case.phi == sparsest_cut(Graph.of(case.edges)).expansion > 0
        assert all(case.deletions.count(pair) <= case.edges[pair] for pair in case.deletions)

    check()
    assert len(families) == 4
