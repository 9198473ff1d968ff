"""Ties to what the auditor holds after the steps of real runs."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import islice
from random import Random
from types import SimpleNamespace

from expander_invariants.pruning.auditor import Auditor
from expander_invariants.pruning.observation import Observation, Promise
from expander_pruning import Pruner
from expander_spec import bounds, counter
from expander_spec.definitions import imbalance, load, net_outflow
from expander_spec.graph import Graph
from expander_spec.lemmas import patience, soundness, stack_limits
from expander_spec.numerics.edge_table import EdgeTable
from spec.ledger.ties import tie
from spec.ledger.ties.expansion import generation_cut, halves
from spec.ledger.ties.scenes import least_expansion, measure, some

ENGINES = "low-recourse", "worst-case", "offline"


def tailed(random):
    """A chain of light vertices on a heavy triangle, and the edges that hold it, in some order."""
    copies = Counter(dict.fromkeys([(0, 1), (0, 2), (1, 2)], 20_000))
    holding = Counter({(random.randrange(3), v): random.randint(20, 40) for v in range(3, 8)})
    copies += holding + Counter({(v, v + 1): random.randint(20, 40) for v in range(3, 7)})
    deletions = list(holding.elements())
    random.shuffle(deletions)
    return Graph.of(copies), deletions


def snapshot(auditor, graph, phi, state, foreseen):
    replay, stack, live = auditor.replay, auditor.stack, auditor.graph
    constants, limits = state.core.constants, state.delay.limits
    pruned = frozenset(v for v in graph.vertices if live.published[v])
    deleted = Counter(live.deletions)
    ahead = Counter(foreseen) - deleted
    core = graph.without(deleted + ahead, pruned | stack.owner.keys())
    return SimpleNamespace(
        graph=graph,
        phi=phi,
        constants=constants,
        limits=limits,
        pruned=pruned,
        pending=frozenset(stack.owner),
        edges={"foreseen": ahead, "deleted": deleted},
        core=core,
        remainder=graph.without(deleted, pruned),
        flow={p: Fraction(x, constants.levels) for p, x in replay.flow.items() if p in core.copies},
        stack={p: Fraction(x, limits.unit) for p, x in stack.net.items() if x},
        generations=[(each.record, list(each.flows)) for each in stack.generations],
        step=live.step,
        guarantee=auditor.run.promise.guarantee,
        certified=auditor.run.history[-1].certified,
    )


def audited(engine, seed):
    graph, deletions = tailed(Random(seed))
    table, phi, foreseen = EdgeTable.of(graph), least_expansion(graph), engine == "offline"
    pruner = Pruner(table, phi, engine, **({"deletions": deletions} if foreseen else {}))
    auditor, steps = Auditor(table, phi, Promise(pruner.guarantee, pruner.recourse_bound)), []
    for step, pair in enumerate(deletions, 1):
        pruned, state = pruner.delete(*pair), pruner.state()
        seen = Observation(pair, pruned, state=state, volume_bound=pruner.volume_bound(step))
        assert auditor.observe(seen) is None
        steps.append(snapshot(auditor, graph, phi, state, deletions if foreseen else ()))
    return steps


@cache
def runs(engine):
    """The first two in which some vertex waits."""
    every = (audited(engine, seed) for seed in range(20))
    return list(islice((steps for steps in every if any(step.pending for step in steps)), 2))


def moment(random, engines, wanted):
    steps = [s for s in random.choice(runs(random.choice(engines))) if wanted(s)]
    return random.choice(steps)


def cut_of(random, at):
    """The regions of a cut of the remainder, and what the stack's flows do there."""
    core_in, core_out = halves(random, at.graph, at.core.vertices)
    pending_in = some(random, at.pending, 0.6)
    regions = {"core_in": core_in, "pending_in": pending_in}
    regions |= {"core_out": core_out, "pending_out": at.pending - pending_in}
    side, volume = core_in | pending_in, at.graph.volume
    sent = {v: net_outflow(at.stack, {v}) / d for v, d in at.remainder.degree.items()}
    return regions, {
        "core": at.constants.core_expansion,
        "guarantee": at.guarantee,
        "across": at.remainder.boundary(side),
        "smaller_side": min(volume(side), volume(at.remainder.vertices - side)),
        "sent": net_outflow(at.stack, side),
        "source": min((sent[v] for v in at.pending), default=0),
        "sink": -min(sent.values()),
        "load": load(at.remainder, at.stack),
    }


def audited_cut(random, pending):
    at = moment(random, ENGINES, lambda step: bool(step.pending) == pending)
    (regions, values), limits = cut_of(random, at), at.limits
    sigma, tau, side = at.constants.source, at.constants.final_sink, regions["core_in"]
    flows = {"flow": at.flow, "stack": at.stack}
    yield (
        measure(at.graph, regions | {"pruned": at.pruned}, at.edges, flows)
        | values
        | {
            "phi": at.phi,
            "assumed_phi": at.constants.phi,
            "sigma": sigma,
            "tau": tau,
            "before": at.graph.boundary(side),
            "held": imbalance(at.graph, at.core, at.flow, side, sigma, tau),
            "certified": at.certified,
            "most_sink": limits.depth * bounds.generation_sink(limits.routings),
            "most_load": limits.load,
            "lost_by_the_core": 0,
            "lost_by_the_stack": 0,
            "into_pruned": 0,
        }
    )


@tie(soundness.audited_step_leaves_an_expander)
def with_pending_vertices(random):
    return audited_cut(random, pending=True)


@tie(soundness.audited_core_is_an_expander)
def with_none(random):
    return audited_cut(random, pending=False)


def sinks(at, generations):
    """The most that a vertex takes from one of some generations, per degree."""

    def most(record, flows):
        net = Counter()
        for (tail, head, _), flow in zip(record.arcs, flows, strict=True):
            net.update({tail: -flow, head: flow})
        return max(Fraction(x, at.limits.unit * at.graph.degree[v]) for v, x in net.items())

    routed = [most(record, [arc.flow for arc in record.arcs]) for record, _ in generations]
    now = [most(*generation) for generation in generations]
    return {"units": at.limits.unit, "taken_at_first": max(routed), "taken": max(now)}


def shape(limits):
    return {"depth": limits.depth, "routings": limits.routings, "largest": limits.largest_source}


@tie(stack_limits.fullest_stack_proves_the_guarantee)
def any_stack(random):
    at = moment(random, ENGINES[:2], lambda step: step.pending)
    regions, values = cut_of(random, at)
    arcs = (arc for record, _ in at.generations for arc in record.arcs)
    widest = max(Fraction(flow, at.graph.copies[min(u, v), max(u, v)]) for u, v, flow in arcs)
    yield (
        measure(at.remainder, regions, flows={"flow": at.stack})
        | values
        | shape(at.limits)
        | {"guarantee": lambda least: least == at.limits.guarantee <= at.guarantee}
        | {
            "generations": len(at.generations),
            "capacity": max(widest / at.limits.unit, values["load"] / len(at.generations)),
        }
        | sinks(at, at.generations)
    )


@tie(patience.assured_stack_keeps_the_floor)
def under_a_floor(random):
    at = moment(random, ENGINES[:2], lambda step: step.pending)
    (regions, values), limits = cut_of(random, at), at.limits
    routings = max(len(record.routings) for record, _ in at.generations)
    kept = bounds.kept_source(Fraction(limits.staged), Fraction(routings), Fraction(limits.unit))
    values |= {"unit": limits.unit, "floor": at.guarantee, "kept": kept, "spare": kept}
    yield measure(at.remainder, regions, flows={"flow": at.stack}) | values


@tie(
    stack_limits.no_vertex_joins_with_more_than_the_largest_source,
    stack_limits.every_generation_is_routable,
)
def new_generation(random):
    """It is routed in the core of the step before. `budget` counts only the periods in use."""
    steps = random.choice(runs(random.choice(ENGINES[:2])))
    at = random.choice(
        [s for s in steps if s.generations and s.generations[-1][0].created == s.step]
    )
    (record, _), limits = at.generations[-1], at.limits
    periods = counter.periods_in_use(at.step)
    routed = Counter()
    for tail, head, flow in record.arcs:
        routed[tail, head] += Fraction(flow, limits.unit)
    yield (
        generation_cut(random, steps[at.step - 2].core, record.members)
        | shape(replace(limits, unit=periods, depth=periods))
        | {
            "core": limits.core_expansion,
            "staged": limits.staged,
            "older": len(at.generations) - 1,
            "taken_from_its_own": 0,
            "source": min(net_outflow(routed, {v}) / at.graph.degree[v] for v in record.members),
        }
        | sinks(at, at.generations)
    )
