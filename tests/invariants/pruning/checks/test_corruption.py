"""Each checker is handed a true run with one record spoilt, and must name the fault."""

from dataclasses import replace
from fractions import Fraction

import pytest

from expander_invariants.pruning.auditor import Auditor
from expander_invariants.pruning.checks import CHECKS
from expander_spec.constants import Constants
from expander_spec.state import Shortfall
from invariants.pruning.checks.spoiling import (
    BLOB,
    CORE_VERTEX,
    after_proposing,
    audited,
    first,
    proposing,
    staged,
    true_run,
    with_flows,
    with_generation,
    with_last,
    with_state,
)
from support import elastic_faults
from support.cases import everything
from support.recording import recorded


class Boastful(Constants):
    core_expansion = Fraction(1)


def with_constants(seen, kind=Constants, **changes):
    core = seen.state.core
    return with_state(seen, core=replace(core, constants=kind(**vars(core.constants) | changes)))


def overloaded(seen):
    return with_last(seen, flow=dict.fromkeys(seen.state.core.last.flow, 10**6))


def starved(seen):
    generation = seen.state.delay.generations[0]
    victim = min(generation.members - set(seen.pruned))
    return with_flows(seen, {i: 0 for i, arc in enumerate(generation.arcs) if arc.tail == victim})


def hasty(seen):
    """Publishes a vertex that another pending one still sends flow to."""
    generation = seen.state.delay.generations[0]
    waiting, revised = generation.members - set(seen.pruned), generation.revision.flows
    arcs = (arc for i, arc in enumerate(generation.arcs) if i not in revised)
    return replace(
        seen, pruned=(*seen.pruned, next(a.head for a in arcs if {a.tail, a.head} <= waiting))
    )


def slowed(seen, **changes):
    stage, *rest = seen.state.slices
    return with_state(seen, slices=(stage._replace(**changes), *rest))


CORRUPTIONS = [
    ("monotone", "only once", proposing, lambda x: replace(x, pruned=x.pruned * 2)),
    ("monotone", "vertex of the graph", first, lambda x: replace(x, pruned=(-1,))),
    ("monotone", "no vertex of the core", first, lambda x: replace(x, pruned=(CORE_VERTEX,))),
    ("monotone", "pending or pruned", proposing, lambda x: with_generation(x, members=frozenset())),
    ("core-flow", "its capacity", first, overloaded),
    ("core-flow", "only on edges", first, lambda x: with_last(x, flow={(0, 0): 1})),
    (
        "core-flow",
        "is whole",
        first,
        lambda x: with_last(x, flow=dict.fromkeys(x.state.core.last.flow, float("nan"))),
    ),
    ("core-flow", "absorbs", first, lambda x: with_last(x, flow={})),
    ("bottleneck", "cut is", first, lambda x: with_last(x, cut=frozenset([CORE_VERTEX]))),
    ("bottleneck", "carried set", first, lambda x: with_last(x, carried=frozenset([CORE_VERTEX]))),
    (
        "excess",
        "its tolerance",
        lambda steps: 62,
        lambda x: with_last(x, previous=replace(x.state.core.last.previous, flow={})),
    ),
    ("volume", "pruned volume", proposing, lambda x: replace(x, volume_bound=9)),
    ("batching", "counter's size", first, lambda x: with_last(x, batch=range(0))),
    ("batching", "begins where", first, lambda x: with_last(x, batch=range(2, 3))),
    ("batching", "are due", first, lambda x: with_last(x, index=1)),
    ("flow-certificate", "its degree", proposing, starved),
    ("flow-certificate", "enters a pruned", proposing, hasty),
    (
        "flow-certificate",
        "only falls",
        proposing,
        lambda x: with_flows(
            x, dict.fromkeys(range(len(x.state.delay.generations[0].arcs)), 10**9)
        ),
    ),
    (
        "flow-certificate",
        "do not change",
        after_proposing,
        lambda x: with_generation(x, window=10**6),
    ),
    ("deadline", "the algorithm's", proposing, lambda x: with_generation(x, window=None)),
    ("deadline", "is the algorithm's", proposing, lambda x: with_generation(x, window=1)),
    (
        "deadline",
        "stays on the stack",
        after_proposing,
        lambda x: with_state(replace(x, pruned=()), delay=replace(x.state.delay, generations=())),
    ),
    ("deadline", "input is final", staged, lambda x: slowed(x, due=1023)),
    ("recourse", "within its budget", first, lambda x: replace(x, exhausted=True)),
    ("recourse", "shows the source", proposing, lambda x: replace(x, exhausted=True)),
    ("work", "its pace", staged, lambda x: replace(slowed(x, work=10**30), work=10**31)),
    ("work", "the quotas", first, lambda x: replace(x, work=x.work + 1)),
    ("work", "includes", first, lambda x: replace(x, work=0)),
    ("engine", "same parts", after_proposing, lambda x: replace(x, state=None)),
    ("engine", "plain Constants", first, lambda x: with_constants(x, Boastful)),
    ("engine", "positive", first, lambda x: with_constants(x, source=-1)),
    ("core-flow", "audit's phi", first, lambda x: with_constants(x, phi=Fraction(1))),
    ("engine", "well formed", first, lambda x: with_last(x, flow=None)),
]


@pytest.mark.parametrize(
    ("check", "claim", "when", "spoil"), CORRUPTIONS, ids=[f"{c[0]}: {c[1]}" for c in CORRUPTIONS]
)
def test_a_spoilt_record_is_rejected_at_its_step(check, claim, when, spoil):
    case, promise, steps = true_run()
    position = when(steps)
    violation = audited(case, promise, [*steps[:position], spoil(steps[position])])
    assert violation is not None
    assert (violation.step, violation.check) == (position + 1, check), violation
    assert claim in violation.claim


def test_a_generation_that_outlasts_its_window_is_rejected():
    case = true_run()[0]
    promise, steps = recorded(case, case.pruner(patient=False))
    position = proposing(steps)
    hasty = with_generation(steps[position], window=1, reckoning=None)
    assert "within its window" in audited(case, promise, [*steps[:position], hasty]).claim


def test_the_unspoilt_run_passes():
    assert audited(*true_run()) is None


def test_every_checker_is_covered():
    """The elastic engine has evidence of its own, which the faults in that engine spoil."""
    spoilt = {check for check, *_ in CORRUPTIONS} | {"expansion"}
    assert set(CHECKS) - spoilt == {"one-flow"} <= {fault.check for fault in elastic_faults.FAULTS}


def hidden(steps, **changes):
    return [replace(seen, state=None, **changes) for seen in steps]


def test_a_sweep_finds_the_blob_that_an_engine_fails_to_prune():
    case, promise, steps = true_run()
    auditor = Auditor(
        case.table, case.phi, replace(promise, guarantee=case.phi / 4), hunt_every=100
    )
    violation = next(filter(None, map(auditor.observe, hidden(steps, pruned=()))))
    assert violation.check == "expansion"
    assert violation.witness["cut"] == list(range(BLOB))
    found, _, needed = violation.inequality
    assert found == Fraction(2 * BLOB - violation.step, 10 * BLOB) < needed


def test_the_last_remainder_is_swept_however_rare_sweeps_are():
    case, promise, steps = true_run()
    auditor = Auditor(case.table, case.phi, promise, hunt_every=10**6)
    assert not any(map(auditor.observe, hidden(steps, pruned=())))
    violation = auditor.finish().violation
    assert (violation.step, violation.check) == (len(steps), "expansion")


@pytest.mark.parametrize(
    ("change", "check"),
    [({"recourse_bound": 1}, "recourse"), ({"guarantee": Fraction(1, 20)}, "core-flow")],
)
def test_a_promise_beyond_the_evidence_is_rejected(change, check):
    case, promise, steps = true_run()
    assert audited(case, replace(promise, **change), steps).check == check


def test_a_guarantee_that_only_the_core_has_fails_once_a_vertex_waits():
    case, promise, steps = true_run()
    violation = audited(case, replace(promise, guarantee=case.phi / 5), steps)
    assert (violation.check, violation.statement) == ("flow-certificate", "Lemma 5.3")


@pytest.mark.parametrize(
    ("scale", "claim"), [(0, "exceeds the core's sinks"), (10**6, "joining source")]
)
def test_a_shortfall_is_recomputed(scale, claim):
    case = everything(5)
    promise, steps = recorded(case, "low-recourse")
    position = next(i for i, seen in enumerate(steps) if seen.exhausted)
    delay = steps[position].state.delay
    source = {v: scale * amount for v, amount in delay.shortfall.source.items()}
    delay = replace(delay, shortfall=Shortfall(delay.shortfall.snapshot, source))
    violation = audited(
        case, promise, [*steps[:position], with_state(steps[position], delay=delay)]
    )
    assert claim in violation.claim
