"""The claims that no mutant reaches: another check objects first, or a lemma implies them."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from unittest.mock import patch

import networkx as nx
import pytest

from expander_spec.constants import Constants
from expander_spec.pacing import Pacing
from expander_spec.state import Arc, Shortfall
from invariants.pruning.checks.spoiling import (
    BLOB,
    CORE_VERTEX,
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
from support.cases import Case, everything
from support.hostile import Script
from support.recording import recorded


def claim_of(case, promise, steps, position, spoil):
    violation = audited(case, promise, [*steps[:position], spoil(steps[position])])
    assert violation.step == position + 1
    return violation.claim


def with_arc(seen, arc):
    return with_generation(seen, arcs=(*seen.state.delay.generations[0].arcs, arc))


def flooded(seen, around):
    """Adds far too much flow into a vertex of the core, and perhaps on round a cycle."""
    graph = true_run()[0].table.graph()
    beside = {u for pair in graph.copies if CORE_VERTEX in pair for u in pair} - {CORE_VERTEX}
    if not around:
        return with_arc(seen, Arc(max(beside), CORE_VERTEX, 10**15))
    core = nx.Graph(pair for pair in graph.copies if min(pair) >= BLOB)
    for tail, head in nx.find_cycle(core, CORE_VERTEX):
        seen = with_arc(seen, Arc(tail, head, 10**15))
    return seen


SPOILT = {
    "gives up vertices of the graph": (first, lambda x: with_last(x, cut=frozenset([-1]))),
    "members come from the core": (
        proposing,
        lambda x: with_generation(x, members=frozenset([-1])),
    ),
    "a whole flow": (proposing, lambda x: with_arc(x, Arc(0, 1, 0.5))),
    "names an arc": (proposing, lambda x: with_flows(x, {10**9: 0})),
    "absorbs a bounded multiple": (proposing, lambda x: flooded(x, around=False)),
    "load is bounded": (proposing, lambda x: flooded(x, around=True)),
    "one stage at a time": (staged, lambda x: with_state(x, slices=x.state.slices * 2)),
    "same vertex": (lambda steps: proposing(steps) + 1, lambda x: with_last(x, cut=frozenset([0]))),
}


@pytest.mark.parametrize("claim", SPOILT)
def test_a_spoilt_record_breaks_the_claim(claim):
    (when, spoil), (case, promise, steps) = SPOILT[claim], true_run()
    assert claim in claim_of(case, promise, steps, when(steps), spoil)


def test_a_level_may_not_skip_the_one_before_it():
    def skipping(seen):
        return with_last(seen, previous=seen.state.core.last.previous.previous)

    assert "on the one before it" in claim_of(*true_run(), 7, skipping)


def test_a_vertex_may_not_return_to_the_core():
    """One step gives up a leaf, with no bottleneck asked of it, and the next takes it back."""
    edges = {(0, 1): 1000, (0, 2): 4, (1, 2): 4}
    case = Case.of(edges, [(0, 2)] * 3 + [(0, 1)])
    promise, steps = recorded(case, "amortised")
    assert not any(seen.pruned for seen in steps)
    with patch("expander_invariants.pruning.checks.bottleneck.Bottleneck.check_set"):
        hasty = with_last(replace(steps[2], pruned=(2,)), cut=frozenset([2]), flow={})
        violation = audited(case, promise, [*steps[:2], hasty, steps[3]])
    assert (violation.step, violation.claim) == (
        4,
        "a rebuild carries all that was given up before",
    )


@pytest.mark.parametrize(
    ("engine", "claim", "spoil"),
    [
        ("amortised", "whole sink", lambda x: with_last(x, index=2)),
        ("amortised", "every deletion", lambda x: with_last(x, batch=range(0))),
        (
            "offline",
            "were foreseen",
            lambda x: with_state(
                x, core=replace(x.state.core, foreseen=x.state.core.foreseen[::-1])
            ),
        ),
    ],
)
def test_an_unbatched_flow_must_cover_the_deletions(engine, claim, spoil):
    case = true_run()[0]
    assert claim in claim_of(case, *recorded(case, engine), 0, spoil)


def test_a_stack_may_be_no_deeper_than_its_limits_say():
    def shallow(seen):
        delay = seen.state.delay
        return with_state(seen, delay=replace(delay, limits=replace(delay.limits, depth=1)))

    script = Script(0)
    promise, steps = recorded(script.case, script.pruner("worst-case"))
    assert audited(script.case, promise, map(shallow, steps)).claim == "the stack is shallow"


def test_a_shortfall_may_not_charge_the_core():
    case = everything(5)
    promise, steps = recorded(case, "low-recourse")
    position = next(i for i, seen in enumerate(steps) if seen.exhausted)

    def late(seen):
        delay = seen.state.delay
        shortfall = Shortfall(position + 1, delay.shortfall.source)
        return with_state(seen, delay=replace(delay, shortfall=shortfall))

    assert "only newly proposed" in claim_of(case, promise, steps, position, late)


@pytest.mark.parametrize(
    ("owner", "bound", "value", "claim"),
    [
        (Constants, "excess_bound", lambda *_: 0, "excess that enters"),
        (Constants, "cut_volume_bound", lambda *_: 1, "cut has little volume"),
        (Constants, "carried_volume_bound", lambda *_: 1, "carries little volume"),
        (Constants, "volume_bound", lambda *_: 1, "the core gives up"),
        (Pacing, "step_work", property(lambda _: 1), "theorem's bound"),
    ],
)
def test_a_bound_that_is_too_small_is_found_out(owner, bound, value, claim):
    """A true run cannot break these bounds, so here the bound is what is spoilt."""
    run = true_run()
    with patch.object(owner, bound, value):
        assert claim in audited(*run).claim


def test_a_cut_below_what_the_flows_certify_is_blamed_on_phi():
    halves = [*combinations(range(8), 2), *combinations(range(8, 16), 2), (0, 8)]
    case = replace(Case.of(halves, [(1, 2)]), phi=Fraction(1, 2))
    violation = case.audit("worst-case").violation
    assert (violation.check, violation.inequality[0]) == ("phi", Fraction(1, 57))
