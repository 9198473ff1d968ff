"""A refinement's own tolerances and routing, under every check."""

import pickle
from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest
from examples.least_load import least_load

from expander_invariants import Falsified, audit, falsify, verify_trace
from expander_pruning import InputError, Pruner, avalanche, load
from expander_spec import tight

HARD = avalanche(12)


def audited(**parts):
    return audit(partial(Pruner, **parts), HARD.graph, deletions=HARD.deletions, keep_steps=True)


def exact_early(phi, vertices, edges):
    """Tolerances that are no multiple of the period."""
    usual = tight(phi, vertices, edges)
    return usual.with_tolerances(lambda level: 2 if level % 2 else 0)


def test_each_level_gets_its_own_tolerance_and_the_slack_covers_them():
    constants = exact_early(Fraction(1, 4), 30, 100)
    assert [constants.tolerance(i) for i in range(1, 7)] == [12, 0, 12, 0, 12, 0]
    assert constants.slack == 1 == 2 / constants.period(5)


def test_own_tolerances_are_used_and_pass_the_checks():
    run = audited(constants=exact_early)
    assert run.passed and run.checks["excess"].tested and run.checks["bottleneck"].tested
    levels = [level for step in run.kept for level in step.rebuilt]
    assert {level.tolerance for level in levels} == {0, 2}
    assert falsify(partial(Pruner, constants=exact_early), cases=12, seconds=600).pruning_runs


def test_a_trace_holds_the_tolerances(xprune, tmp_path):
    (tmp_path / "mine.py").write_text(
        "from expander_pruning import Pruner\n"
        "from expander_spec import tight\n"
        "def Mine(edges, phi):\n"
        "    constants = lambda *size: tight(*size).with_tolerances(lambda level: level % 2)\n"
        "    return Pruner(edges, phi, constants=constants)\n"
    )
    assert xprune("audit", "avalanche:5", "--engine", "mine.py:Mine", "--trace", "t").status == 0
    run = verify_trace("t", keep_steps=True).runs[0].run
    assert run.passed and run.step(1).constants.tolerances[:3] == (1, 0, 1)


def test_a_level_is_held_to_its_own_tolerance_and_not_to_the_slack():
    class Lax(Pruner):
        """Shows tolerances of 0, and uses those of the slack."""

        def state(self):
            state = super().state()
            constants = state.core.constants
            shown = replace(constants, tolerances=(Fraction(0),) * constants.levels)
            return replace(state, core=replace(state.core, constants=shown))

    with pytest.raises(Falsified) as found:
        falsify(partial(Lax, engine="batched"), cases=100, seconds=600, shrink=False)
    assert found.value.counterexample.violation.check in ("excess", "bottleneck")


@pytest.mark.parametrize(
    "spoil",
    [lambda x: x.with_tolerances(lambda level: -1), lambda x: replace(x, tolerances=(0,))],
)
def test_tolerances_out_of_range_are_refused(spoil):
    with pytest.raises(InputError, match=r"tolerances|slack"):
        Pruner(HARD.graph, constants=lambda *size: spoil(tight(*size)))


def test_own_parts_are_stored(tmp_path):
    Pruner(HARD.graph, constants=exact_early).save(tmp_path / "pruner")
    assert load(tmp_path / "pruner").state().core.constants.tolerances[:2] == (2, 0)
    pruner = pickle.loads(pickle.dumps(Pruner(HARD.graph, routing=least_load)))
    with pytest.raises(InputError):
        pruner.save(tmp_path / "pruner")


def test_an_own_routing_is_the_flow_that_the_checks_see():
    flows = []

    def noted(problem):
        flows.append(least_load(problem))
        return flows[-1]

    run = audited(routing=noted)
    assert run.passed and run.checks["flow-certificate"].tested and all(flows)
    first = next(step for step in run.kept if step.generations)
    arcs = first.state.delay.generations[0].arcs
    assert arcs and all(flows[0][u, v] - flows[0][v, u] == amount for u, v, amount in arcs[:3])


def test_a_routing_that_only_looks_changes_nothing():
    def look(problem):
        for vertex in problem.source:
            assert all(problem.sink(other) >= 0 for other in problem.neighbours(vertex))

    assert audited(routing=look).history == audited().history


def overloaded(problem):
    tail = next(iter(problem.source))
    head, copies = next(iter(problem.neighbours(tail).items()))
    return {(tail, head): copies * problem.capacity + 1}


@pytest.mark.parametrize(
    ("routing", "words"),
    [
        (lambda problem: {}, "send 0, and its source is"),
        (lambda problem: {x: 2 * y for x, y in least_load(problem).items()}, "the routing "),
        (lambda problem: [], "a mapping or None"),
        (lambda problem: {(0, 1): 0.5}, "whole amounts"),
        (lambda problem: {(0, 0): 1}, "no edge of the core"),
        (overloaded, "sends 1 too much"),
    ],
)
def test_a_routing_that_breaks_its_terms_is_named(routing, words):
    assert words in audited(routing=routing).violation.witness["error"]


def test_only_an_engine_with_generations_takes_a_routing():
    with pytest.raises(InputError, match="no routing="):
        Pruner(HARD.graph, engine="batched", routing=least_load)


def test_a_pruner_has_a_short_repr():
    pruner = Pruner([(u, v) for u in range(9) for v in range(u)] + [("leaf", 0)], "1/2")
    pruner.delete("leaf", 0)
    assert repr(pruner) == "<Pruner: worst-case, phi 1/2, deletions 1, pruned 1 of 10>"
