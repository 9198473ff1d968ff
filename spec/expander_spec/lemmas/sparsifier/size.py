"""How many edges H has: the loose ones, and the drawn ends of the pieces at each vertex."""

import z3

from expander_spec.smt.formula import Claim, Symbols, arithmetic, lemma, number
from expander_spec.smt.regions import Regions, between
from expander_spec.sparsifier import bounds


@lemma
def set_aside_vertices_take_few_edges(x: Symbols) -> Claim:
    """Setting aside vertices of degree below 2k, one after another, leaves at most
    `set_aside_edges` outside the rest. The induction is over those vertices."""
    regions = Regions(x, "aside next rest")
    aside, vertex, rest = regions.sets
    graph, samples, count = regions.live, x.size("samples"), x.size("count")
    before, after = graph.without(vertices=aside), graph.without(vertices=aside | vertex)
    hypotheses = {
        "it holds so far": graph.edge_count - before.edge_count
        <= bounds.set_aside_edges(samples, count),
        "the next one has few edges left": between(graph, vertex, rest) < 2 * samples,
        "it has no loop": graph.without(vertices=aside | rest).edge_count == 0,
    }
    loose = x.name("loose", graph.edge_count - after.edge_count)
    return Claim(hypotheses, loose <= bounds.set_aside_edges(samples, x.name("gone", count + 1)))


@arithmetic
def vertex_draws_few_ends(x: Symbols) -> Claim:
    """A vertex whose degree in a piece is below 2k·2^j has its share of `drawn_ends` at rate j,
    with all the guests that it may have."""
    samples, draws, width = x.count("samples"), x.count("draws"), x.size("width", least=1)
    degree, ends = x.size("degree"), x.size("ends")
    hypotheses = {
        "the rate is rounded down": degree / width < 2 * samples,
        "only guests join a piece": ends / width <= degree / width + bounds.guests(degree / width),
        "one end in 2^j is drawn, rounded up": draws < ends / width + 1,
    }
    return Claim(hypotheses, draws <= bounds.drawn_ends(samples, z3.IntVal(1)))


@lemma
def idle_groups_are_few(x: Symbols) -> Claim:
    """If no two idle groups are within a factor of two, g of them have at least 2^g - 1 edges. The
    induction is over the groups, from the smallest, and `power` is 2^g."""
    power, total, last, size = x.size("power", least=1), *map(x.size, ("total", "last", "size"))
    hypotheses = {
        "it holds so far": z3.And(total >= power - 1, 2 * last >= power),
        "the next is more than twice the last": size > 2 * last,
    }
    return Claim(hypotheses, z3.And(total + size >= 2 * power - 1, 2 * size >= 2 * power))


@arithmetic
def regrouping_leaves_room(x: Symbols) -> Claim:
    """`loose_edges` has room for one more group of fresh edges when they become a group, and for
    what a merge sets aside when two groups start one. `pieces_at_vertex` then has room for the
    merge's pieces and their successors."""
    samples, vertices, rounds = map(x.size, ("samples", "vertices", "rounds"))
    idle, merging = x.size("idle"), x.size("merging")
    loose, aside, pieces = map(x.size, ("loose", "aside", "pieces"))
    hypotheses = {
        "the loose edges were within their bound": loose
        <= bounds.loose_edges(samples, vertices, idle, merging),
        "so were the pieces at a vertex": pieces <= bounds.pieces_at_vertex(rounds, idle, merging),
        "a merge sets few aside": set_aside_vertices_take_few_edges.grants(
            aside <= bounds.set_aside_edges(samples, vertices),
            loose=aside,
            gone=vertices,
            samples=samples,
        ),
    }
    fresh, none = bounds.gathered_edges(samples, vertices), number(0)
    sealed = loose + fresh <= bounds.loose_edges(samples, vertices, idle + 1, merging)
    merged = (
        loose + aside <= bounds.loose_edges(samples, vertices, idle - 2, merging + 1),
        pieces + 2 * rounds <= bounds.pieces_at_vertex(rounds, idle - 2, merging + 1),
    )
    at_first = fresh <= bounds.loose_edges(samples, vertices, none, none)
    return Claim(hypotheses, z3.And(sealed, *merged), base=at_first)
