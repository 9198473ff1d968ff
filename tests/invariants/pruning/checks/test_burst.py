"""Patience and bursts are rejected wherever they are not what the algorithm gives."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

from expander_spec.state import Routed
from invariants.pruning.checks.spoiling import audited, proposing, with_generation, with_state
from support.cases import avalanche_case
from support.recording import recorded

BLOB = 60


@cache
def run(**options):
    case = avalanche_case(BLOB)
    return case, *recorded(case, case.pruner("worst-case", "tight", **options))


def with_delay(seen, **changes):
    return with_state(seen, delay=replace(seen.state.delay, **changes))


def with_burst(seen, **changes):
    return with_delay(seen, burst=replace(seen.state.delay.burst, **changes))


def with_arcs(seen, arcs):
    return with_burst(
        seen, arcs=arcs, routings=[Routed(seen.state.delay.burst.created - 1, len(arcs))]
    )


def scaled(seen, factor):
    arcs = seen.state.delay.burst.arcs
    return with_burst(seen, arcs=[arc._replace(flow=factor * arc.flow) for arc in arcs])


def one_arc(seen, degrees):
    """Into the core, whose vertices have degree 10 or more."""
    delay = seen.state.delay
    arc = next(arc for arc in delay.burst.arcs if arc.head >= BLOB)
    return arc._replace(flow=int(degrees * 10 * delay.limits.unit))


SPOILT = {
    "this step's generation": lambda x: with_burst(x, members=frozenset()),
    "keeps no flow": lambda x: with_generation(x, arcs=x.state.delay.burst.arcs),
    "a window is the algorithm's": lambda x: with_delay(x, burst=None),
    "shows the routings": lambda x: with_burst(x, routings=()),
    "at most a joining source": lambda x: scaled(x, 1000),
    "at most a degree on a vertex": lambda x: with_arcs(x, [one_arc(x, 2)]),
    "one arc on an edge": lambda x: with_arcs(x, [one_arc(x, 0.1)] * 2),
}


def test_a_true_burst_passes():
    assert audited(*run(floor="phi/5")) is None


@pytest.mark.parametrize("claim", SPOILT)
def test_a_spoilt_burst_is_rejected(claim):
    case, promise, steps = run(floor="phi/5")
    at = next(i for i, seen in enumerate(steps) if seen.state.delay.burst)
    violation = audited(case, promise, [*steps[:at], SPOILT[claim](steps[at])])
    assert violation.step == at + 1 and claim in violation.claim


@pytest.mark.parametrize(
    ("figure", "factor", "claim"),
    [
        ("vertices", 2, "the quota of vertices"),
        ("operations", 0, "the quota of operations"),
        ("sink", 0, "the sink that was reckoned"),
        ("sink", 9, "the sink that was reckoned"),
        ("load", 2, "the load that was reckoned"),
        ("load", 1.0, "a plain Reckoning"),
    ],
)
def test_a_wrong_reckoning_is_rejected(figure, factor, claim):
    case, promise, steps = run()
    at = proposing(steps)
    true = steps[at].state.delay.generations[0].reckoning
    wrong = true._replace(**{figure: factor * getattr(true, figure)})
    violation = audited(case, promise, [*steps[:at], with_generation(steps[at], reckoning=wrong)])
    assert violation.step == at + 1 and claim in violation.claim


def test_a_burst_lapses_the_promised_recourse_of_its_own_step():
    case, promise, steps = run(floor="phi/5")
    assert all(seen.state.delay.burst for seen in steps if seen.pruned)
    assert max(len(seen.pruned) for seen in steps) > 1
    assert audited(case, replace(promise, recourse_bound=1), steps) is None


@pytest.mark.parametrize(
    ("change", "claim"),
    [
        ({"places": 13}, "few places"),
        ({"phi": Fraction(1)}, "the constants give"),
        ({"after": 10**6}, "the constants give"),
        ({"phi": 0.5}, "plain Limits"),
    ],
)
def test_an_engine_does_not_choose_its_own_patience(change, claim):
    case, promise, (seen, *_) = run()
    limits = seen.state.delay.limits
    limits = replace(limits, patience=replace(limits.patience, **change))
    assert claim in audited(case, promise, [with_delay(seen, limits=limits)]).claim


ENGINES = """
from expander_pruning import Pruner

class Hasty(Pruner):
    def __init__(self, edges, phi):
        super().__init__(edges, phi, floor="phi/9")
        self._machine.guarantee = phi / 1000

class Idle(Pruner):
    def __init__(self, edges, phi):
        super().__init__(edges, phi)
        delay = self._machine.delay
        push = delay._push
        delay._push = lambda generation, window: push(generation, 2 * window)
"""


@pytest.mark.parametrize(
    ("engine", "check", "claim"),
    [("Hasty", "recourse", "bursts only if"), ("Idle", "deadline", "a window is the algorithm's")],
)
def test_audit_and_verify_reject_an_engine_that_breaks_the_rule(xprune, engine, check, claim):
    Path("wrong.py").write_text(ENGINES)
    options = "--engine", f"wrong.py:{engine}", "--trace", "run.jsonl", "--json"
    for ended in (
        xprune("audit", f"avalanche:{BLOB}", *options),
        xprune("verify", "run.jsonl", "--json"),
    ):
        violation = ended.json["runs"][0]["violation"]
        assert (ended.status, violation["check"]) == (1, check) and claim in violation["claim"]
