from collections import Counter
from fractions import Fraction

from expander_spec.counterexamples.flow_certificate import routed
from expander_spec.definitions import (
    Quality,
    imbalance,
    is_flow_certificate,
    level_cut,
    load,
    lost_ends,
    net_outflow,
)
from expander_spec.graph import Graph
from expander_spec.lemmas import balance, expansion, promises
from expander_spec.printed.batch_flow_certificate import BatchFlowCert
from expander_spec.printed.dinitz import Residual, dinitz
from expander_spec.printed.parameters import Parameters
from spec.ledger.ties import tie
from spec.ledger.ties.scenes import (
    fringed,
    least_expansion,
    measure,
    multigraph,
    rebuilds,
    some,
    some_edges,
)


def halves(random, graph, vertices):
    """A random cut of some vertices, the side of smaller volume first."""
    side = some(random, vertices)
    return sorted([side, vertices - side], key=graph.volume)


def routed_core(random, constants):
    graph = multigraph(random)
    phi, deleted = least_expansion(graph), some_edges(random, graph, 0.04)
    source, sink, capacity = constants(phi)
    pruned = level_cut(graph, graph.without(deleted), int(source) + 1, Fraction(1))
    core = graph.without(deleted, pruned)
    demand = {v: source * lost_ends(graph, core, {v}) - sink * d for v, d in core.degree.items()}
    network = dinitz(Residual(core, capacity, demand, {}), 9)
    side, rest = halves(random, graph, core.vertices)
    if side and not network.excess:
        regions = {"side": side, "rest": rest, "pruned": pruned}
        yield measure(graph, regions, {"deleted": deleted}, {"flow": network.flow}) | {
            "phi": phi,
            "source": source,
            "sink": sink,
            "capacity": capacity,
            "before": graph.boundary(side),
            "now": core.boundary(side),
            "imbalance": imbalance(graph, core, network.flow, side, source, sink),
        }


@tie(expansion.routed_source_proves_expansion)
def any_constants(random):
    return routed_core(random, lambda phi: (2 / phi, Fraction(1), 3 / phi))


@tie(expansion.printed_source_proves_a_tenth_of_phi)
def printed_constants(random):
    return routed_core(random, lambda phi: (8 / phi, Fraction(2), 32 / phi))


@tie(promises.batches_leave_an_expander)
def last_level(random):
    pruning, steps = rebuilds(random.randrange(6))
    _, rounds, _, deleted = random.choice(steps)
    graph, numbers, core, flow = (
        pruning.original,
        pruning.parameters,
        rounds[-1].graph,
        rounds[-1].flow,
    )
    side, rest = halves(random, graph, core.vertices)
    if side:
        regions = {"side": side, "rest": rest, "pruned": graph.vertices - core.vertices}
        yield measure(graph, regions, {"deleted": Counter(deleted)}, {"flow": flow}) | {
            "phi": numbers.phi,
            "source": numbers.source,
            "last_period": numbers.full_batch(numbers.levels) / 2,
            "before": graph.boundary(side),
            "now": core.boundary(side),
            "imbalance": imbalance(graph, core, flow, side, numbers.source, 1),
        }


def certified_cut(random, graph, kept, quality):
    flow = routed(graph, kept, quality)
    if is_flow_certificate(graph, kept, flow, quality):
        core_in, core_out = halves(random, graph, graph.vertices - kept)
        pending_in = some(random, kept, 0.6)
        regions = {"core_in": core_in, "pending_in": pending_in}
        regions |= {"core_out": core_out, "pending_out": kept - pending_in}
        side = core_in | pending_in
        yield measure(graph, regions, flows={"flow": flow}) | {
            "core": least_expansion(graph.without(vertices=kept)),
            "source": quality.source,
            "sink": quality.sink,
            "load": quality.load,
            "across": graph.boundary(side),
            "sent": net_outflow(flow, side),
            "smaller_side": min(graph.volume(side), graph.volume(graph.vertices - side)),
        }


@tie(
    expansion.flow_certificate_proves_expansion,
    expansion.flow_certificate_proves_the_printed_expansion,
)
def certificate(random):
    graph, kept = multigraph(random), frozenset(random.sample(range(7), 2))
    if core := least_expansion(graph.without(vertices=kept)):
        quality = Quality(Fraction(random.randint(1, 2)), Fraction(2), 3 / core)
        for values in certified_cut(random, graph, kept, quality):
            yield values | {"ratio": quality.sink / quality.source}


@tie(expansion.offline_remainder_keeps_a_twelfth_of_phi)
def offline(random):
    graph, kept = multigraph(random), frozenset(random.sample(range(7), 2))
    phi, one = least_expansion(graph), Fraction(1)
    if least_expansion(graph.without(vertices=kept)) >= phi / 4:
        for values in certified_cut(random, graph, kept, Quality(one, one, -(-1 // phi) * one)):
            yield values | {"phi": phi}


def nested(random, own_degrees):
    graph, (u, v) = multigraph(random), random.sample(range(7), 2)
    inner = graph.without(vertices={u})
    inner = Graph.of(inner.copies) if own_degrees else inner
    outer_quality = Quality(Fraction(1), Fraction(1, 2), Fraction(4))
    inner_quality = Quality(Fraction(3, 2), Fraction(1), Fraction(9))
    first, second = routed(graph, {u}, outer_quality), routed(inner, {v}, inner_quality)
    valid = v in inner.vertices and is_flow_certificate(inner, {v}, second, inner_quality)
    if valid and is_flow_certificate(graph, {u}, first, outer_quality):
        total = {arc: first.get(arc, 0) + second.get(arc, 0) for arc in {*first, *second}}
        assert load(graph, total) <= outer_quality.load + inner_quality.load
        vertex = random.choice([u, v, random.randrange(7)])
        yield {
            "degree": graph.degree[vertex],
            "own_degree": inner.degree.get(vertex, graph.degree[vertex]),
            "source": outer_quality.source,
            "sink": outer_quality.sink,
            "second_sink": inner_quality.sink,
            "sent_by_first": net_outflow(first, {vertex}),
            "sent_by_second": net_outflow(second, {vertex}),
            "in_first": vertex == u,
            "in_second": vertex == v,
            "sent": net_outflow(total, {vertex}),
        }


@tie(expansion.certificates_add_up_under_one_degree_vector)
def one_vector(random):
    return nested(random, own_degrees=False)


@tie(expansion.certificates_add_up_under_their_own_degrees)
def two_vectors(random):
    return nested(random, own_degrees=True)


@tie(expansion.expander_routes_what_its_sinks_can_take)
def routable(random, most=3):
    graph, source = multigraph(random), Fraction(random.randint(1, most))
    core, kept = least_expansion(graph), some(random, graph.vertices, 0.3)
    demand = {v: (source if v in kept else -1) * d for v, d in graph.degree.items()}
    if kept and sum(demand.values()) <= 0:
        assert not dinitz(Residual(graph, source / core, demand, {}), 9).excess
        side = some(random, graph.vertices, 0.5)
        regions = {"side": side, "rest": graph.vertices - side}
        values = {f"demand.{name}": sum(demand[v] for v in part) for name, part in regions.items()}
        values |= {"core": core, "source": source, "across": graph.boundary(side)}
        yield measure(graph, regions) | values


@tie(expansion.offline_flow_is_routable)
def routable_offline(random):
    return routable(random, most=1)


def generation_cut(random, graph, members):
    side = some(random, graph.vertices, 0.5)
    rest = graph.vertices - side
    regions = {"members_in": side & members, "others_in": side - members}
    regions |= {"members_out": rest & members, "others_out": rest - members}
    return measure(graph, regions) | {"across": graph.boundary(side)}


def printed_structure(random):
    """Algorithm 2 with one set: all the light vertices."""
    graph, k = fringed(random, hub=10**4), random.randint(1, 4)
    level, structure = (
        random.randint(1, k),
        BatchFlowCert(graph, Parameters(least_expansion(graph), k, 3)),
    )
    structure.reinitialize({level: graph.vertices - {0, 1}})
    return graph, level, structure


@tie(expansion.printed_certificate_is_routable)
def printed_routing(random):
    graph, level, structure = printed_structure(random)
    sent = {v: net_outflow(structure.flow, {v}) / d for v, d in graph.degree.items()}
    yield generation_cut(random, graph, structure.pending) | {
        "phi": structure.parameters.phi,
        "k": structure.parameters.k,
        "level": level,
        "source": min(sent[v] for v in structure.pending),
        "sink": lambda sink: -min(sent.values()) <= sink,
    }


@tie(balance.printed_source_covers_sinks_and_counter)
def printed_counter(random):
    graph, level, structure = printed_structure(random)
    first, paid = structure.flow, structure.paid[level]
    for arc in list(structure.trees[level].flow):
        flow, before = structure.flow, paid.copy()
        structure.remove_flow(arc, level, 3)
        for v in paid - before:
            yield {
                "k": structure.parameters.k,
                "level": level,
                "degree": graph.degree[v],
                "source": net_outflow(first, {v}),
                "sent": net_outflow(flow, {v}),
                "lost": net_outflow(flow, {v}) - net_outflow(structure.flow, {v}),
                "counter": before[v],
                "counted": paid[v] - before[v],
                "pruned": v in structure.pruned,
                "taken_at_first": 0,
                "taken": 0,
            }
