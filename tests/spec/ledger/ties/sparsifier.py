"""Ties to the library's sparsifier: its split graphs, spills, jobs, groups and draws."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations
from random import Random

import networkx as nx

from expander_pruning import Sparsifier
from expander_spec.approximation.cut_ratios import extreme_cuts
from expander_spec.approximation.definitions import cut_weight
from expander_spec.definitions import subsets
from expander_spec.graph import Graph, edge
from expander_spec.lemmas.sparsifier import inflow, size, split_expansion
from expander_spec.sparsifier.constants import TINY, most_rounds, rate
from spec.ledger.ties import tie
from spec.ledger.ties.refilled_cliques import CONSTANTS, SAMPLES, observations
from spec.ledger.ties.scenes import least_expansion, measure, some


def one_of(random, kind):
    return random.choice(observations()[kind])


@cache
def sampled(seed):
    """A dense graph on ten vertices that is one piece: G, its expansion, H, and the state."""
    pairs = sorted(Random(seed).sample(list(combinations(range(10), 2)), 40))
    sparse = Sparsifier(pairs, 2, seed, constants=TINY)
    graph, kept = Graph.of(pairs), {pair: Fraction(w) for pair, w in sparse.edges.items()}
    assert len(kept) < len(pairs)
    return graph, least_expansion(graph), kept, sparse.state()


def parts(piece):
    """The split graph, its links and its inner edges."""
    table = piece.table
    pairs = zip(table.tails.tolist(), table.heads.tolist(), strict=True)
    split = Graph.of(dict(zip(pairs, table.copies.tolist(), strict=True)))
    links = Graph.of(piece.links)
    return split, links, split.without(links.copies)


def copies_of(piece, vertices):
    return frozenset(copy for copy, vertex in enumerate(piece.vertex_of) if vertex in vertices)


@tie(split_expansion.split_of_an_expander_is_an_expander)
def splitting(random):
    graph, phi, _, state = sampled(random.randrange(3))
    (piece,) = state.pieces
    (split, links, inner), bond, most = parts(piece), Fraction(1), set()
    side = some(random, split.vertices, 0.5)
    for vertex in graph.vertices:
        own = copies_of(piece, {vertex})
        for part in subsets(own):
            if 0 < 2 * links.volume(part) <= links.volume(own):
                bond = min(bond, Fraction(inner.boundary(part), links.volume(part)))
        if 2 * links.volume(own & side) > graph.degree[vertex]:
            most.add(vertex)
    rounded, rest = copies_of(piece, most), split.vertices - side
    regions = {"major_in": side & rounded, "minor_in": side - rounded}
    regions |= {"major_out": rest - rounded, "minor_out": rest & rounded}
    yield measure(Graph(links.degree, split.copies), regions, {"inner": inner.copies}) | {
        "phi": phi,
        "bond": bond,
        "growth": max(Fraction(d, links.degree[copy]) for copy, d in split.degree.items()),
        "rounded": graph.boundary(most),
        "across": split.boundary(side),
        "smaller_side": min(split.volume(side), split.volume(rest)),
    }


@tie(split_expansion.rated_vertex_keeps_half_its_degree)
def spilling(random):
    for kind in "spill", "rated spill":
        yield one_of(random, kind) | {"split": CONSTANTS.split}


@tie(split_expansion.joining_copies_keeps_expansion)
def joining(random):
    piece, deleted, pruned, rated = one_of(random, "pruned piece")
    (split, _, inner), whole = parts(piece), Graph.of(piece.pairs)
    left, vertices = split.without(deleted, pruned), some(random, whole.vertices, 0.5)
    side = copies_of(piece, vertices) - pruned
    regions = {"side": side, "rest": left.vertices - side}
    joined = Counter(edge(piece.vertex_of[u], piece.vertex_of[v]) for u, v in left.copies)
    yield measure(left, regions, {"inner": inner.without(vertices=pruned).copies}) | {
        "guarantee": piece.guarantee,
        "rated.side": whole.volume(rated & vertices),
        "rated.rest": whole.volume(rated - vertices),
        "across": Graph({}, joined).boundary(vertices),
        "smaller_side": min(map(left.volume, regions.values())),
    }


@tie(split_expansion.sample_of_an_expander_has_growing_balls)
def balls(random):
    graph, phi, kept, _ = sampled(random.randrange(3))
    weights = dict.fromkeys(graph.copies, Fraction(1))
    low, high = (cut_weight(kept, x) / cut_weight(weights, x) for x in extreme_cuts(weights, kept))
    ball = some(random, graph.vertices, 0.25)
    grown = ball | {v for pair in kept if ball & set(pair) for v in pair}
    if 0 < graph.volume(ball) <= graph.edge_count:
        regions = {"ball": ball, "ring": grown - ball, "rest": graph.vertices - grown}
        sample = measure(Graph(graph.degree, kept), regions)
        values = {name.replace("live", "kept"): x for name, x in sample.items()}
        values |= {"phi": phi, "low": low, "high": high, "leaving": cut_weight(kept, ball)}
        yield measure(graph, regions) | values | {"grown": graph.volume(grown)}


@tie(inflow.merge_outruns_its_inflow)
def merging(random):
    yield one_of(random, "merge") | {"pace": CONSTANTS.pace, "outrun": CONSTANTS.outrun}


@tie(inflow.renewal_ends_within_the_allowance, inflow.renewal_takes_few_edges_a_deletion)
def renewing(random):
    yield one_of(random, "renewal") | {"wear": CONSTANTS.wear, "pace": CONSTANTS.pace}


@tie(inflow.hand_over_keeps_to_its_credit)
def handing_over(random):
    yield one_of(random, "hand-over")


@tie(size.set_aside_vertices_take_few_edges)
def setting_aside(random):
    """The vertices that end up in no piece can go one by one."""
    pairs = [*combinations(range(9), 2)]
    pairs += [(u, v) for v in range(9, 14) for u in random.sample(range(v), random.randint(1, 3))]
    graph, aside = Graph.of(pairs), set()
    (piece,) = Sparsifier(pairs, 2, constants=TINY).state().pieces
    while waiting := graph.vertices - aside - set(piece.vertex_of):
        left = nx.Graph(list(graph.without(vertices=aside).copies))
        vertex = min(waiting, key=left.degree)
        regions = {"aside": aside, "next": {vertex}, "rest": graph.vertices - aside - {vertex}}
        values = measure(graph, regions) | {"samples": 2, "count": len(aside)}
        aside = aside | {vertex}
        loose = sum(not aside.isdisjoint(pair) for pair in pairs)
        yield values | {"gone": len(aside), "loose": loose}
    assert loose == len(pairs) - len(piece.pairs)


@tie(size.vertex_draws_few_ends)
def drawing(random):
    graph, _, _, state = sampled(random.randrange(3))
    (piece,), vertex = state.pieces, random.randrange(10)
    ends = [(c, pair.index(vertex)) for pair, c in state.covers.items() if vertex in pair]
    (j,) = {cover.rates[end] for cover, end in ends}
    assert j == rate(graph.degree[vertex], piece.samples)
    values = {"samples": piece.samples, "width": 1 << j, "degree": graph.degree[vertex]}
    yield values | {"ends": len(ends), "draws": sum(cover.drawn[end] for cover, end in ends)}


@tie(size.idle_groups_are_few)
def idling(random):
    *smaller, largest = sorted(one_of(random, "groups")[0].idle)
    yield {"power": 2 ** len(smaller), "total": sum(smaller), "last": smaller[-1], "size": largest}


@tie(size.regrouping_leaves_room)
def regrouping(random):
    groups, covers = one_of(random, "groups")
    loose = sum(cover.piece is None for cover in covers.values())
    owners = {(v, c.piece) for pair, c in covers.items() if c.piece is not None for v in pair}
    yield {
        "samples": SAMPLES,
        "vertices": groups.vertices,
        "rounds": most_rounds(len(covers)),
        "idle": len(groups.idle),
        "merging": len(groups.merging),
        "loose": loose,
        "aside": min(loose - groups.fresh, sum(sorted(groups.idle)[:2])),
        "pieces": max(Counter(v for v, _ in owners).values(), default=0),
    }
