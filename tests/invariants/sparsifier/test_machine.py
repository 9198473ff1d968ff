from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest
from hypothesis import Phase, settings
from hypothesis.stateful import run_state_machine_as_test

from expander_invariants import Tolerance
from expander_invariants.sparsifier.machine import sparsifier_machine
from expander_pruning import InputError, Sparsifier
from expander_spec.sparsifier.constants import TINY
from support import sparsifier_faults as faults

BRIEF = settings(max_examples=8, stateful_step_count=8, phases=[Phase.generate])


def tiny(edges):
    return Sparsifier(edges, samples=2, constants=TINY)


@pytest.mark.parametrize("engine", ["worst-case", "amortised"])
def test_tiny_graphs_get_every_event_and_pass_against_all_cuts(engine):
    """`TINY` wears its pieces until they are exhausted. With less wear they are renewed."""
    seen = Counter()
    for constants in TINY, replace(TINY, wear=Fraction(1, 2)):
        build = partial(Sparsifier, samples=2, engine=engine, constants=constants)
        run_state_machine_as_test(sparsifier_machine(build, seen=seen), settings=BRIEF)
    for event in "piece", "spill", "renewal", "merge", "hit":
        assert seen[event] > 0, event
    assert seen["exact"] > seen["updates"] / 4


@pytest.mark.parametrize(
    ("fault", "claim"),
    [(faults.never_spills, "spill"), (faults.no_later_draws, "hits after its own")],
)
def test_the_machine_fails_a_faulty_sparsifier(monkeypatch, fault, claim):
    """On so few vertices, a long walk would also reach every bucket that is due."""
    fault(monkeypatch)
    build = partial(Sparsifier, samples=2, constants=replace(TINY, walk=1))
    with pytest.raises(AssertionError, match=claim):
        run_state_machine_as_test(sparsifier_machine(build), settings=BRIEF)


def test_the_machine_keeps_to_the_callers_limits():
    machine = sparsifier_machine(tiny, tolerance=Tolerance(low="9/10"))
    with pytest.raises(AssertionError, match="a cut's weight"):
        run_state_machine_as_test(machine, settings=BRIEF)


def test_a_graph_with_too_many_cuts_is_refused():
    with pytest.raises(InputError, match="2 to 14 vertices"):
        sparsifier_machine(tiny, vertices=15)
