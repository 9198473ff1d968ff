"""The paper's definitions, as plainly as they can be run. Nothing here is fast."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations

from expander_spec.graph import Edge, Graph, edge

Flow = Mapping[Edge, int | Fraction]
"""How much goes from the first vertex of a pair to the second, over all their parallel edges."""


def subsets(vertices: Collection[int]) -> Iterator[frozenset[int]]:
    """Every subset, smaller ones first."""
    sizes = range(len(vertices) + 1)
    return map(frozenset, chain.from_iterable(combinations(sorted(vertices), n) for n in sizes))


def cut_expansion(graph: Graph, side: Collection[int]) -> Fraction:
    """The edges across a cut, per unit of volume of its smaller side."""
    inside = graph.volume(side)
    return Fraction(graph.boundary(side), min(inside, graph.volume(graph.vertices) - inside))


def is_expander(graph: Graph, phi: Fraction) -> bool:
    """Definitions 3.1 and 6.1."""
    proper = (side for side in subsets(graph.vertices) if side and side != graph.vertices)
    return all(cut_expansion(graph, side) >= phi for side in proper)


def net_outflow(flow: Flow, vertices: Collection[int]) -> Fraction:
    crossing = ((u, x) for (u, v), x in flow.items() if (u in vertices) != (v in vertices))
    return sum((Fraction(x if u in vertices else -x) for u, x in crossing), Fraction(0))


def load(graph: Graph, flow: Flow) -> Fraction:
    """The most that one edge carries, net. Parallel edges share their flow evenly."""
    carrying = {edge(u, v) for (u, v), amount in flow.items() if amount}
    net = {(u, v): Fraction(flow.get((u, v), 0) - flow.get((v, u), 0)) for u, v in carrying}
    return max((abs(x) / graph.copies[pair] for pair, x in net.items()), default=Fraction(0))


@dataclass(frozen=True)
class Quality:
    """What a flow certificate promises, per degree and per edge."""

    source: Fraction
    sink: Fraction
    load: Fraction


def is_flow_certificate(graph: Graph, kept: Collection[int], flow: Flow, quality: Quality) -> bool:
    """Definition 5.2, with every degree taken from the one vector d."""
    sent = {v: net_outflow(flow, {v}) / degree for v, degree in graph.degree.items()}
    return (
        all(edge(u, v) in graph.copies for (u, v), amount in flow.items() if amount)
        and all(sent[v] >= quality.source for v in kept)
        and all(-amount <= quality.sink for amount in sent.values())
        and load(graph, flow) <= quality.load
    )


def lost_ends(original: Graph, remainder: Graph, vertices: Collection[int]) -> int:
    """How many edge ends some vertices of the remainder have lost. Each is worth σ of source."""
    return original.ends(vertices) - remainder.ends(vertices)


def removal_cost(
    original: Graph, remainder: Graph, cut: Collection[int], source: Fraction, sink: Fraction
) -> Fraction:
    """The source that removing `cut` adds to the remainder, plus the sink that goes with it."""
    after = remainder.without(vertices=cut)
    added = lost_ends(original, after, after.vertices)
    added -= lost_ends(original, remainder, remainder.vertices)
    return source * added + sink * remainder.volume(remainder.vertices & set(cut))


def bottleneck(
    original: Graph, remainder: Graph, cut: Collection[int], source: Fraction, sink: Fraction
) -> Fraction:
    """The least γ for which `cut` is a γ-bottleneck of the remainder (Definition 4.7, repaired).

    The definition ranges over every smaller remainder. Losing edges or vertices outside the cut
    never raises the cost, so only vertices of the cut need to be tried.
    """
    smaller = (remainder.without(vertices=gone) for gone in subsets(cut))
    return max(removal_cost(original, graph, cut, source, sink) for graph in smaller)


def surplus(
    original: Graph, remainder: Graph, side: Collection[int], source: Fraction, sink: Fraction
) -> Fraction:
    """The source in `side` that it can neither absorb nor send over edges of capacity `source`."""
    lost = lost_ends(original, remainder, side)
    return source * (lost - remainder.boundary(side)) - sink * remainder.volume(side)


def level_cut(original: Graph, remainder: Graph, source: int, sink: Fraction) -> frozenset[int]:
    """S_i when Algorithm 1 has no tolerance: the smallest set of greatest surplus."""
    return max(
        subsets(remainder.vertices),
        key=lambda side: surplus(original, remainder, side, Fraction(source), sink),
    )


def imbalance(
    original: Graph,
    remainder: Graph,
    flow: Flow,
    side: Collection[int],
    source: Fraction,
    sink: Fraction,
) -> Fraction:
    """The source in `side`, less its sink and what a flow on the remainder takes out of it."""
    lost = lost_ends(original, remainder, side)
    return source * lost - sink * remainder.volume(side) - net_outflow(flow, side)


def total_excess(
    original: Graph, remainder: Graph, flow: Flow, source: Fraction, sink: Fraction
) -> Fraction:
    """What a flow leaves unabsorbed, which is the greatest imbalance of any set."""
    held = (imbalance(original, remainder, flow, {v}, source, sink) for v in remainder.vertices)
    return sum((amount for amount in held if amount > 0), Fraction(0))
