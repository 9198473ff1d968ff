"""The floor: the guarantee that a user asks for, and the bursts that keep it."""

from fractions import Fraction
from itertools import combinations

import pytest

from expander_pruning import InputError, Pruner, avalanche
from expander_spec.limits import limits_of
from support.cases import ENGINES, ONLINE, avalanche_case, multigraph
from support.patient import patient_pruner, script

KITE = [*combinations("abcdefghi", 2), ("tail", "a")]
DELAYED = ["worst-case", "low-recourse", "resting"]


def core_expansion(pruner):
    return pruner._machine.constants.core_expansion


def test_the_demo_is_promised_more_than_being_connected_gives():
    pruner = Pruner(avalanche(1000).graph, "7/80")
    assert pruner.guarantee >= pruner.phi / 5000 > Fraction(1, 106_000)


@pytest.mark.parametrize("engine", DELAYED)
def test_the_default_is_never_below_what_the_fullest_stack_certifies(engine):
    for case in map(multigraph, range(10)):
        pruner = case.pruner(engine)
        limits = limits_of(pruner._machine.constants, staged=engine == "worst-case")
        assert pruner.guarantee >= limits.guarantee


@pytest.mark.parametrize("engine", ONLINE)
@pytest.mark.parametrize("floor", ["1/300", Fraction(1, 300), " phi/30 "])
def test_the_guarantee_is_the_floor(engine, floor):
    pruner = Pruner(KITE, "1/10", engine, floor=floor)
    assert (pruner.guarantee, pruner.bursts) == (Fraction(1, 300), 0)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_floor_above_the_cores_expansion_is_refused(engine):
    case = multigraph(0)
    above = core_expansion(case.pruner(engine)) + Fraction(1, 10**9)
    with pytest.raises(InputError, match="above the expansion"):
        case.pruner(engine, floor=above)


@pytest.mark.parametrize("floor", [0, -1, 2, "high", "phi/0", "phi/x", float("nan"), True, []])
def test_a_floor_that_is_no_expansion_is_refused(floor):
    with pytest.raises(InputError, match="the floor must be"):
        Pruner(KITE, floor=floor)


def test_a_floor_of_a_thirtieth_of_phi_costs_the_avalanche_no_burst():
    case = avalanche_case(300)
    pruner = case.pruner(floor="phi/30")
    assert max(len(pruner.delete(*pair)) for pair in case.deletions) <= 16
    assert len(pruner.pruned) == 300 and not pruner.bursts


@pytest.mark.parametrize("engine", DELAYED)
def test_just_under_the_core_there_are_bursts_and_no_cut_breaks_the_floor(engine):
    bursts = 0
    for case in map(multigraph, range(8)):
        floor = core_expansion(case.pruner(engine)) * Fraction(99, 100)
        pruner = case.pruner(engine, floor=floor)
        run = case.audit(pruner)
        assert run.passed and run.exhaustive, run.violation
        assert all(each.sparsest >= floor for each in run.history if each.sparsest is not None)
        assert not run.pending_steps
        bursts += pruner.bursts
    assert bursts >= 8


@pytest.mark.parametrize("engine", ["worst-case", "low-recourse"])
def test_a_burst_leaves_older_generations_waiting_and_later_ones_may_wait_too(engine):
    above_waiting = waits_afterwards = 0
    for seed in range(12):
        floor = core_expansion(patient_pruner(seed, engine)) * Fraction(2, 5)
        pruner = patient_pruner(seed, engine, floor=floor)
        run, last = script(seed).case.audit(pruner, hunt_every=16), None
        assert run.passed and run.least_certified >= floor, f"seed {seed}: {run.violation}"
        again = patient_pruner(seed, engine, floor=floor)
        for step, moment in enumerate(run.history, 1):
            again.delete(*run.deletions[step - 1])
            if again.state().delay.burst:
                last, above_waiting = step, above_waiting + (moment.pending > 0)
            elif last and moment.generations and moment.generations[-1][0] == step:
                waits_afterwards += moment.generations[-1][1] > 0
    assert above_waiting and waits_afterwards
