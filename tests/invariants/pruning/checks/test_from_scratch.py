"""The auditor looks only at what a step changed. Here everything is redone from the definitions."""

from collections import Counter
from fractions import Fraction
from unittest.mock import patch

import pytest

from expander_invariants.pruning.auditor import Auditor
from expander_invariants.pruning.checks import bottleneck, expansion
from expander_spec import bounds, definitions
from expander_spec.graph import Graph
from support.cases import avalanche_case, everything, multigraph
from support.hostile import Script
from support.recording import recorded


def levels_of(core):
    levels, level = [], core.last
    while level:
        levels.append(level)
        level = level.previous
    return levels[::-1]


def core_from_scratch(graph, core, deletions):
    """The core, and the mass that its flow leaves on each vertex."""
    capacity, remainder, flow = core.constants.source * core.constants.levels, graph, {}
    for level in levels_of(core):
        batch = [deletions[step - 1] for step in level.batch]
        remainder = remainder.without(batch, level.carried | level.cut)
        room = {pair: capacity * copies for pair, copies in remainder.copies.items()}
        flow = {
            pair: max(-room[pair], min(room[pair], x)) for pair, x in flow.items() if pair in room
        }
        flow |= level.flow
    mass = Counter()
    for pair, copies in graph.copies.items():
        for end, sign in zip(pair, (1, -1), strict=True):
            lost = copies - remainder.copies.get(pair, 0)
            mass[end] += capacity * lost - sign * flow.get(pair, 0)
    return {v: mass[v] for v in remainder.vertices}


def certified_from_scratch(remainder, delay):
    flow = Counter()
    for generation in delay.generations:
        now, revision = {}, generation.revision
        while revision:
            now, revision = revision.flows | now, revision.previous
        for position, (tail, head, routed) in enumerate(generation.arcs):
            if tail in remainder.degree:
                flow[tail, head] += Fraction(now.get(position, routed), delay.limits.unit)
    pending = remainder.vertices & {v for each in delay.generations for v in each.members}
    if not pending:
        return delay.limits.core_expansion
    sent = {v: definitions.net_outflow(+flow, {v}) / d for v, d in remainder.degree.items()}
    source, sink = min(sent[v] for v in pending), -min(sent.values())
    quality = definitions.Quality(source, sink, definitions.load(remainder, flow))
    assert definitions.is_flow_certificate(remainder, pending, flow, quality)
    return bounds.certified_expansion(delay.limits.core_expansion, source, sink, quality.load)


def compare(case, engine):
    """Returns the number of steps that had a vertex pending."""
    promise, steps = recorded(case, engine)
    auditor, graph, pruned = (
        Auditor(case.table, case.phi, promise, 10**6),
        case.table.graph(),
        set(),
    )
    for step, seen in enumerate(steps, 1):
        with patch.object(expansion, "ORACLE_LIMIT", 12):
            assert auditor.observe(seen) is None
        pruned |= set(seen.pruned)
        remainder = graph.without(case.deletions[:step], pruned)
        assert auditor.graph.remainder() == remainder
        if core := seen.state.core:
            replay = auditor.replay
            mass = {v: x for v, x in enumerate(replay.mass) if not replay.removed[v]}
            assert mass == core_from_scratch(graph, core, case.deletions)
        if delay := seen.state.delay:
            assert auditor.run.history[-1].certified == certified_from_scratch(remainder, delay)
    return auditor.run.pending_steps


@pytest.mark.parametrize("engine", ["worst-case", "resting"])
def test_the_running_totals_are_those_of_the_definitions(engine):
    cases = [*map(multigraph, range(8)), everything(3), avalanche_case(10)]
    assert sum(compare(case, engine) for case in cases) > 0


def test_they_are_also_when_generations_are_stacked():
    scripts = map(Script, range(5))
    assert sum(compare(script.case, script.pruner("worst-case")) for script in scripts) > 10


def test_one_minimum_cut_gives_the_bottleneck_that_enumeration_does():
    original, sizes = bottleneck.bottleneck, []

    def enumerated(replay, vertices, sink):
        core = [v for v, removed in enumerate(replay.removed) if not removed]
        copies = {(u, v): n for u in core for v, n in replay.edges_at(u) if u < v and n}
        remainder = Graph({v: replay.graph.degree[v] for v in core}, copies)
        graph, source = replay.graph.table.graph(), Fraction(replay.capacity)
        # The engine's sets cost about nothing, so a neighbour is added to make the cost vary.
        for cut in (vertices, vertices | set(core[:1]), vertices | set(core[-2:])):
            expected = definitions.bottleneck(graph, remainder, cut, source, Fraction(sink))
            assert original(replay, cut, sink)[0] == expected
            sizes.append((len(cut), expected))
        return original(replay, vertices, sink)

    with patch.object(bottleneck, "bottleneck", enumerated):
        for case in map(multigraph, range(8)):
            if case.table.size <= 8:
                assert case.audit("batched").passed
    assert any(size >= 3 and cost > 0 for size, cost in sizes)
