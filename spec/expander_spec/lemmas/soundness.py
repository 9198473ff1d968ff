"""A step that passes the audit leaves an expander, on any graph and whatever the engine.

A hypothesis that starts with a checker's name is one of that checker's claims, word for word. The
others say what the auditor's model holds: how the vertices and edges are sorted, and what it
measures. `monotone` checks that core, pending and pruned vertices partition the graph, and
`batching` that the core has lost every deleted edge. It may also have lost `foreseen` ones.
"""

import z3

from expander_spec import bounds
from expander_spec.lemmas import expansion
from expander_spec.smt.formula import Claim, Join, Symbols, Term, lemma, number, smaller
from expander_spec.smt.regions import Quotient, Regions, between


class _Step:
    """Any cut of the remainder, seen from the side that has the smaller part of the core.

    A flow's `lost` part is what the side sends over edges that the flow may not use.
    """

    def __init__(self, x: Symbols) -> None:
        names = "core_in pending_in core_out pending_out pruned"
        self.x, self.regions = x, Regions(x, names, "foreseen deleted")
        self.core_in, self.pending_in, self.core_out, self.pending_out, self.pruned = (
            self.regions.sets
        )
        self.side, self.rest = self.core_in | self.pending_in, self.core_out | self.pending_out
        self.given_up = self.pending_in | self.pending_out | self.pruned
        self.graph: Quotient = self.regions.original
        self.remainder = self.graph.without(self.regions.edges("deleted"), self.pruned)
        self.core = self.regions.live.without(vertices=self.given_up)
        self.alpha, self.guarantee = x.real("core"), x.positive("guarantee")
        self.across = x.name("across", self.remainder.boundary(self.side))

    def core_flow(self) -> dict[str, Term]:
        x, regions, side = self.x, self.regions, self.core_in
        assumed, source, sink = x.positive("assumed_phi"), x.positive("sigma"), x.size("tau")
        stray = x.real("lost_by_the_core")
        held = x.name("held", regions.imbalance(self.core, "flow", side, source, sink) - stray)
        inside, others = self.graph.volume(side), self.graph.volume(self.core_out | self.given_up)
        return {
            "the graph is a phi-expander": x.name("before", self.graph.boundary(side))
            >= x.ratio("phi") * smaller(inside, others),
            "the side has the smaller part of the core": inside <= self.graph.volume(self.core_out),
            "the core's expansion is taken from the constants": self.alpha
            <= bounds.core_expansion(assumed, source, sink, source),
            "core-flow: the constants assume no more than the audit's phi": assumed
            <= x.ratio("phi"),
            "core-flow: flow is whole, and runs only on edges of the core": stray == 0,
            "core-flow: an edge carries at most its capacity": self.routed()
            <= source * self.core.boundary(side),
            "core-flow: every vertex of the core absorbs what ends at it": held <= 0,
            "core-flow: the core's flow proves the promised expansion": self.guarantee
            <= self.alpha,
        }

    def routed(self) -> Term:
        return self.regions.sent("flow", self.core_in, self.core_out)

    def carried(self) -> Term:
        return self.regions.sent("stack", self.side, self.rest)

    def flow_certificate(self) -> dict[str, Term]:
        x, volume = self.x, self.graph.volume
        source, sink, load = x.real("source"), x.size("sink"), x.size("load")
        stray, into_pruned = x.real("lost_by_the_stack"), x.size("into_pruned")
        sent = x.name("sent", self.carried() + stray + into_pruned)
        certified = x.name("certified", bounds.certified_expansion(self.alpha, source, sink, load))
        claims = {
            "a pending vertex sends out at least its degree": source >= 1,
            "a vertex absorbs a bounded multiple of its degree": sink <= x.size("most_sink"),
            "an edge's load is bounded": load <= x.size("most_load"),
            "flow runs only on live edges": stray == 0,
            "no flow enters a pruned vertex": into_pruned == 0,
            "the flows certify the promised expansion": certified >= self.guarantee,
        }
        return {
            "source and sink are the worst of any vertex": sent
            >= source * volume(self.pending_in) - sink * volume(self.core_in),
            "the load is the greatest of any edge": self.carried() <= load * self.across,
        } | {f"flow-certificate: {claim}": term for claim, term in claims.items()}

    def core_expands(self) -> Join:
        x, live = self.x, self.regions.live
        merged = self.regions.merged(
            {"live": live.copies, "deleted": self.graph.without(live.copies).copies},
            side=self.core_in,
            rest=self.core_out,
            pruned=self.given_up,
        )
        phi, source, sink = x.positive("assumed_phi"), x.positive("sigma"), x.size("tau")
        constants = {"phi": phi, "source": source, "sink": sink, "capacity": source}
        substitution = merged | constants | {"flow.side.rest": self.routed()}
        proved = bounds.core_expansion(phi, source, sink, source)
        expands = between(self.core, self.core_in, self.core_out) >= proved * live.volume(
            self.core_in
        )
        return expansion.routed_source_proves_expansion.proves(expands, **substitution)

    def remainder_expands(self) -> Join:
        x, volume = self.x, self.graph.volume
        parts = {name: getattr(self, name) for name in expansion.CERTIFIED_REGIONS.split()}
        flows = {
            f"flow.{one}.{other}": self.regions.sent("stack", parts[one], parts[other])
            for one in ("core_in", "pending_in")
            for other in ("core_out", "pending_out")
        }
        merged = self.regions.merged({"live": self.remainder.copies}, **parts)
        x.name("smaller_side", smaller(volume(self.side), volume(self.rest)))
        substitution = merged | flows | x.same("core source sink load")
        expands = expansion.expands(x, x.named["certified"])
        return expansion.flow_certificate_proves_expansion.proves(expands, **substitution)


@lemma
def audited_step_leaves_an_expander(x: Symbols) -> Claim:
    """If the graph is a φ-expander and a step passes `core-flow` and `flow-certificate`, the
    remainder has the certified expansion, the promised one, and the one that the limits prove.
    `monotone` and `batching` must pass too, so that the sets and the deletions are the true ones.
    """
    step = _Step(x)
    hypotheses = step.core_flow() | step.flow_certificate()
    certified, limits = x.named["certified"], (x.size("most_sink"), x.size("most_load"))
    worst = bounds.certified_expansion(step.alpha, number(1), *limits)
    quality = x.same("core source sink load most_sink most_load") | {"least": 1}
    hypotheses |= {
        "the core expands": step.core_expands(),
        "the remainder expands": step.remainder_expands(),
        "the limits prove no more": expansion.better_certificate_proves_more.proves(
            certified >= worst, **quality
        ),
    }
    expands = (expansion.expands(x, bound) for bound in (certified, step.guarantee, worst))
    return Claim(hypotheses, z3.And(*expands))


@lemma
def audited_core_is_an_expander(x: Symbols) -> Claim:
    """If the graph is a φ-expander and a step passes `core-flow` with no vertex pending, the
    remainder has the core's expansion, and so the promised one. It too needs `monotone` and
    `batching`."""
    step = _Step(x)
    hypotheses, volume = step.core_flow(), step.graph.volume
    hypotheses["no vertex is pending"] = volume(step.pending_in) == 0
    x.name("smaller_side", smaller(volume(step.side), volume(step.rest)))
    expands = (expansion.expands(x, bound) for bound in (step.alpha, step.guarantee))
    return Claim(hypotheses | {"the core expands": step.core_expands()}, z3.And(*expands))
