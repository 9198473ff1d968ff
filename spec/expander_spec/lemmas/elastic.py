"""What the elastic engine's one flow proves, and how much that engine gives up."""

from expander_spec import bounds, definitions
from expander_spec.elastic import ElasticConstants
from expander_spec.smt.formula import Claim, Symbols, Term, lemma
from expander_spec.smt.regions import Regions, between


@lemma
def one_flow_proves_expansion(x: Symbols) -> Claim:
    """A flow of capacity c in which every vertex sends its demand, with K + t ≤ σφ, gives core
    plus pending the expansion K/(σ + c). It is seen from the side that has the smaller part of the
    core, which is at most half of the original graph."""
    return one_flow_claim(x, 0)


def one_flow_claim(x: Symbols, gained: Term) -> Claim:
    """The side has `gained` so much volume since the start, and sends K for each unit of it."""
    phi, source, keep = x.ratio("phi"), x.positive("source"), x.positive("keep")
    sink, capacity = x.size("sink"), x.size("capacity")
    constants = ElasticConstants(phi, 1, source, sink, keep, capacity, 1, 1)
    regions = Regions(x, "core_in pending_in core_out pending_out pruned", "deleted")
    core_in, pending_in, core_out, pending_out, pruned = regions.sets
    graph, remainder = regions.original, regions.live.without(vertices=pruned)
    side, rest = core_in | pending_in, core_out | pending_out
    inside = graph.volume(core_in)
    lost = definitions.lost_ends(graph, remainder, core_in)
    to_core = between(remainder, pending_in, core_in | core_out)
    demand = constants.core_demand(inside, lost)
    demand += constants.pending_demand(graph.volume(pending_in), to_core) + keep * gained
    across, sent = x.name("across", remainder.boundary(side)), regions.sent("flow", side, rest)
    hypotheses = {
        "the side's part of the core expanded": graph.boundary(core_in) >= phi * inside,
        "the source is large enough": keep + sink <= source * phi,
        "the side sends its demand": x.name("sent", sent) >= x.name("demand", demand),
        "capacities hold": sent <= capacity * across,
    }
    promised = bounds.one_flow_expansion(source, keep, capacity)
    return Claim(hypotheses, across >= promised * (graph.volume(side) + gained))


@lemma
def trapped_balls_have_little_volume(x: Symbols) -> Claim:
    """The volume given up and the source in the core add up to at most 2σ for each deletion. That
    stays so when edges are deleted, and a ball that traps flow is then given up."""
    source, earlier = x.positive("source"), x.size("earlier_deletions")
    regions = Regions(x, "ball rest gone", "deleted new")
    ball, rest, gone = regions.sets
    graph, new = regions.original, regions.edges("new")
    before = graph.without(regions.edges("deleted"), gone)
    now, after = regions.live.without(vertices=gone), regions.live.without(vertices=gone | ball)
    held = graph.volume(gone) + source * definitions.lost_ends(graph, before, ball | rest)
    excess = x.name("excess", regions.imbalance(now, "flow", ball, source, 1))
    hypotheses = {
        "it held before": held <= bounds.elastic_volume(source, earlier),
        "the ball's sinks are full": excess >= 0,
        "each edge out carries σ": regions.sent("flow", ball, rest) >= source * now.boundary(ball),
    }
    left = x.name("left", source * definitions.lost_ends(graph, after, rest))
    allowed = bounds.elastic_volume(source, earlier + sum(new.values()))
    return Claim(hypotheses, graph.volume(gone | ball) + left <= allowed)
