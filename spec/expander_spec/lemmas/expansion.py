"""What a flow proves about expansion, and what expansion proves about flows, for all graphs."""

import z3

from expander_spec import bounds
from expander_spec.smt.formula import (
    Claim,
    Join,
    Symbols,
    Term,
    arithmetic,
    lemma,
    number,
    refuted,
    smaller,
)
from expander_spec.smt.regions import Regions, between

CERTIFIED_REGIONS = "core_in pending_in core_out pending_out"


def routed_core(x: Symbols, source: Term, sink: Term, capacity: Term, promised: Term) -> Claim:
    """A cut of the core into `side` and `rest`, under a flow that routes all the source."""
    regions = Regions(x, "side rest pruned", "deleted")
    side, rest, pruned = regions.sets
    graph, core = regions.original, regions.live.without(vertices=pruned)
    inside, outside = graph.volume(side), graph.volume(rest | pruned)
    before, now = x.name("before", graph.boundary(side)), x.name("now", core.boundary(side))
    left = x.name("imbalance", regions.imbalance(core, "flow", side, source, sink))
    hypotheses = {
        "the graph was a phi-expander": before >= x.ratio("phi") * smaller(inside, outside),
        "the side is the smaller one": inside <= graph.volume(rest),
        "the source is routed": left <= 0,
        "capacities hold": regions.sent("flow", side, rest) <= capacity * now,
    }
    return Claim(hypotheses, now >= promised * inside)


@lemma
def routed_source_proves_expansion(x: Symbols) -> Claim:
    """A core that routes source σ per lost edge end, into sinks τ·d over edges of capacity c, has
    expansion (σφ - τ)/(σ + c)."""
    source, sink, capacity = x.positive("source"), x.size("sink"), x.positive("capacity")
    promised = bounds.core_expansion(x.ratio("phi"), source, sink, capacity)
    return routed_core(x, source, sink, capacity, promised)


@lemma
def printed_source_proves_a_tenth_of_phi(x: Symbols) -> Claim:
    """Source 8/φ, sinks 2·d and capacity 32/φ give expansion φ/10."""
    phi = x.ratio("phi")
    source = bounds.paper_source(phi)
    return routed_core(x, source, number(2), 32 / phi, bounds.paper_core_expansion(phi))


def certified_cut(x: Symbols, core: Term, source: Term, sink: Term, load: Term) -> dict[str, Term]:
    """A cut of core plus pending under a flow certificate, seen from the side that has the smaller
    part of the core."""
    regions = Regions(x, CERTIFIED_REGIONS)
    core_in, pending_in, core_out, pending_out = regions.sets
    graph, side, rest = regions.live, core_in | pending_in, core_out | pending_out
    across, sent = x.name("across", graph.boundary(side)), regions.sent("flow", side, rest)
    x.name("smaller_side", smaller(graph.volume(side), graph.volume(rest)))
    in_core = graph.volume(core_in)
    surplus = source * graph.volume(pending_in) - sink * in_core
    return {
        "the core expands": between(graph, core_in, core_out) >= core * in_core,
        "the side sends its surplus": x.name("sent", sent) >= surplus,
        "capacities hold": sent <= load * across,
    }


def expands(x: Symbols, promised: Term) -> Term:
    return x.named["across"] >= promised * x.named["smaller_side"]


@lemma
def flow_certificate_proves_expansion(x: Symbols) -> Claim:
    """An α-expanding core and a (γs, γt, c) certificate give expansion α·γs/(γs + γt + α·c)."""
    quality = x.ratio("core"), x.positive("source"), x.size("sink"), x.size("load")
    hypotheses = certified_cut(x, *quality)
    return Claim(hypotheses, expands(x, bounds.certified_expansion(*quality)))


def certified_by_flows(x: Symbols, promised: Term, quality: dict[str, Term]) -> Join:
    """For a lemma that has the regions of `certified_cut`, whose variables have dotted names."""
    cut = {name: term for name, term in x.variables.items() if "." in name}
    return flow_certificate_proves_expansion.proves(expands(x, promised), **cut, **quality)


@arithmetic
def better_certificate_proves_more(x: Symbols) -> Claim:
    """More source, less sink and less load never lower the certified expansion."""
    core, source, sink, load = x.ratio("core"), x.positive("source"), x.size("sink"), x.size("load")
    least, most_sink, most_load = x.positive("least"), x.size("most_sink"), x.size("most_load")
    hypotheses = {
        "pending vertices send enough": source >= least,
        "the sinks hold": sink <= most_sink,
        "capacities hold": load <= most_load,
    }
    worst = bounds.certified_expansion(core, least, most_sink, most_load)
    certified = x.name("certified", bounds.certified_expansion(core, source, sink, load))
    return Claim(hypotheses, certified >= worst)


@refuted
def flow_certificate_proves_the_printed_expansion(x: Symbols) -> Claim:
    """Under its side conditions, a flow certificate gives expansion 1/(3(c + δ))."""
    core, source, sink, load = x.ratio("core"), x.positive("source"), x.size("sink"), x.size("load")
    ratio = x.size("ratio", least=1)
    side_conditions = z3.And(source * ratio >= sink, sink >= ratio, load * core >= 3)
    hypotheses = certified_cut(x, core, source, sink, load)
    promised = bounds.paper_certified_expansion(load, ratio)
    return Claim({**hypotheses, "the side conditions": side_conditions}, expands(x, promised))


@lemma
def offline_remainder_keeps_a_twelfth_of_phi(x: Symbols) -> Claim:
    """A φ/4-expanding core, and a degree sent from each waiting vertex at capacity 1/φ rounded up,
    give expansion φ/12."""
    phi, capacity = x.ratio("phi"), x.size("load")
    hypotheses = certified_cut(x, phi / 4, number(1), number(1), capacity)
    rounded = {"the capacity is rounded up": capacity < bounds.offline_capacity(phi) + 1}
    return Claim(hypotheses | rounded, expands(x, bounds.offline_expansion(phi)))


def _composed(x: Symbols, second_degree: Term) -> Claim:
    """One vertex under two certificates. The second measures it by `second_degree`."""
    degree, source = x.positive("degree"), x.positive("source")
    sink, second_sink = x.size("sink"), x.size("second_sink")
    first, second = x.real("sent_by_first"), x.real("sent_by_second")
    in_first, in_second = x.flag("in_first"), x.flag("in_second")
    hypotheses = {
        "the first set sends": z3.Implies(in_first, first >= source * degree),
        "the first sinks hold": -first <= sink * degree,
        "the second flow avoids the first set": z3.Implies(in_first, second == 0),
        "the second set sends": z3.Implies(in_second, second >= (source + sink) * second_degree),
        "the second sinks hold": -second <= second_sink * second_degree,
    }
    total = x.name("sent", first + second)
    sends = z3.Implies(z3.Or(in_first, in_second), total >= source * degree)
    return Claim(hypotheses, z3.And(sends, -total <= (sink + second_sink) * degree))


@lemma
def certificates_add_up_under_one_degree_vector(x: Symbols) -> Claim:
    """The sum of two nested certificates meets the source and the sink bound at every vertex."""
    return _composed(x, x.positive("degree"))


@refuted
def certificates_add_up_under_their_own_degrees(x: Symbols) -> Claim:
    """Two nested certificates add up when the second uses the degrees of its own, smaller graph."""
    own = x.positive("own_degree")
    claim = _composed(x, own)
    smaller_graph = {"the second graph is smaller": own <= x.positive("degree")}
    return Claim({**claim.hypotheses, **smaller_graph}, claim.conclusion)


def _routable(x: Symbols, core: Term, source: Term, sink: Term, capacity: Term) -> Claim:
    """The cut condition of the max-flow min-cut theorem, for an arbitrary `side`."""
    regions = Regions(x, "side rest")
    side, rest = regions.sets
    graph, inside, outside = regions.live, x.real("demand.side"), x.real("demand.rest")
    across, least = graph.boundary(side), smaller(graph.volume(side), graph.volume(rest))
    hypotheses = {
        "the core expands": x.name("across", across) >= core * least,
        "sources are bounded": inside <= source * graph.volume(side),
        "sinks are bounded": -outside <= sink * graph.volume(rest),
        "the sinks suffice": inside + outside <= 0,
    }
    return Claim(hypotheses, inside <= capacity * across)


@lemma
def expander_routes_what_its_sinks_can_take(x: Symbols) -> Claim:
    """In an α-expander no cut blocks sources and sinks of at most θ·d at capacity θ/α."""
    core, source = x.ratio("core"), x.size("source", least=1)
    return _routable(x, core, source, source, bounds.routing_capacity(core, source))


@lemma
def offline_flow_is_routable(x: Symbols) -> Claim:
    """In a φ-expander no cut blocks sources and sinks of at most a degree at capacity 1/φ."""
    phi = x.ratio("core")
    return _routable(x, phi, number(1), number(1), bounds.offline_capacity(phi))


class GenerationCut:
    """Any cut of a core in which a generation's members send `source` per degree, and the others
    take `sink`. Neither is more than `most`."""

    def __init__(self, x: Symbols, core: Term, source: Term, sink: Term, most: Term) -> None:
        regions = Regions(x, "members_in others_in members_out others_out")
        members_in, others_in, members_out, others_out = regions.sets
        graph, side, rest = regions.live, members_in | others_in, members_out | others_out
        self.members = graph.volume(members_in | members_out)
        self.others = graph.volume(others_in | others_out)
        self._across = x.name("across", graph.boundary(side))
        self._demand = source * graph.volume(members_in) - sink * graph.volume(others_in)
        outside = source * graph.volume(members_out) - sink * graph.volume(others_out)
        least = smaller(graph.volume(side), graph.volume(rest))
        self.hypotheses = {"the core expands": self._across >= core * least}
        substitution = regions.merged({"live": graph.copies}, side=side, rest=rest) | {
            "core": core,
            "source": most,
            "demand.side": self._demand,
            "demand.rest": outside,
        }
        routes = self.passes(bounds.routing_capacity(core, most))
        cited = expander_routes_what_its_sinks_can_take
        self.routed = {"an expander routes it": cited.proves(routes, **substitution)}

    def passes(self, capacity: Term) -> Term:
        return self._demand <= capacity * self._across


@lemma
def printed_certificate_is_routable(x: Symbols) -> Claim:
    """In a φ/10-expander, under Theorem 5.7's condition on volumes, no cut blocks Algorithm 2's
    sources and sinks at its capacity."""
    phi, k, level = x.ratio("phi"), x.size("k", least=1), x.size("level", least=1)
    source = x.name("source", bounds.paper_certificate_source(level, k))
    sink = x.name("sink", bounds.paper_certificate_sink(k))
    cut = GenerationCut(x, bounds.paper_core_expansion(phi), source, sink, source)
    hypotheses = cut.hypotheses | {
        "the level exists": level <= k,
        "the volume condition": 20 * k * cut.members <= cut.others,
    }
    passes = cut.passes(bounds.paper_certificate_capacity(phi, k))
    return Claim(hypotheses | cut.routed, passes)
