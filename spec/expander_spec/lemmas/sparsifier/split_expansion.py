"""A piece's vertices, split into copies, pruned, and joined again."""

import z3

from expander_spec.lemmas import soundness
from expander_spec.smt.formula import Claim, Symbols, Term, lemma, number, smaller
from expander_spec.smt.regions import Quotient, Regions, between
from expander_spec.sparsifier import bounds


@lemma
def split_of_an_expander_is_an_expander(x: Symbols) -> Claim:
    """Split the vertices of a φ-expander, and join each one's copies by an h-expander. If that
    multiplies no copy's volume by more than g, the expansion is φ·h/((1 + φ)·g). Here h is
    measured in the original degrees: a copy's volume is its share of its vertex's own edges.

    A cut of the copies puts most of each vertex on one side, and leaves `minor` copies on the
    other. A region's volume counts the graph's own edges, which are the `live` ones.
    """
    regions = Regions(x, "major_in minor_in major_out minor_out", "inner")
    major_in, minor_in, major_out, minor_out = regions.sets
    graph, inner = regions.live, Quotient({}, regions.edges("inner"))
    phi, bond, growth = x.ratio("phi"), x.ratio("bond"), x.size("growth", least=1)
    side, rest, minor = major_in | minor_in, major_out | minor_out, minor_in | minor_out
    rounded, others = major_in | minor_out, major_out | minor_in
    least = x.size("smaller_side")
    hypotheses = {
        "the graph is a phi-expander": x.name("rounded", graph.boundary(rounded))
        >= phi * smaller(graph.volume(rounded), graph.volume(others)),
        "a vertex's copies are joined by an expander": between(inner, major_in, minor_out)
        + between(inner, minor_in, major_out)
        >= bond * graph.volume(minor),
        "a volume counts every edge end": graph.ends(minor) <= graph.volume(minor),
        "inner edges add a bounded share": least
        <= growth * smaller(graph.volume(side), graph.volume(rest)),
    }
    across = x.name("across", regions.original.boundary(side))
    return Claim(hypotheses, across * (1 + phi) * growth >= phi * bond * least)


def _ahead(copies: Term, pruned: Term, spilled: Term) -> Term:
    return z3.And(spilled >= smaller(copies, bounds.spills_owed(pruned)), spilled <= copies)


@lemma
def rated_vertex_keeps_half_its_degree(x: Symbols) -> Claim:
    """While some copy of a vertex has not spilled, those that are not pruned have half its degree
    as their volume. Each pruned copy costs at most `spilled_edges`. The induction is over those."""
    copies, pruned, spilled, now = map(x.size, ("copies", "pruned", "spilled", "now"))
    degree, kept, fullest, split = map(x.size, ("degree", "kept", "fullest", "split"))
    one = number(1)
    hypotheses = {
        "the spills were ahead": _ahead(copies, pruned, spilled),
        "one more pruned copy brings its spills": now
        == smaller(copies - spilled, bounds.spills_owed(one)),
        "the ends are dealt evenly": degree <= copies * fullest,
        "an inner edge makes up for one end fewer": kept >= (copies - pruned - 1) * fullest,
        "a copy has few ends": fullest <= split,
    }
    half = z3.Implies(x.name("rated", spilled + now < copies), 2 * kept >= degree)
    few = now * fullest <= bounds.spilled_edges(one, split)
    return Claim(
        hypotheses,
        z3.And(_ahead(copies, pruned + 1, spilled + now), half, few),
        base=_ahead(copies, number(0), number(0)),
    )


@lemma
def joining_copies_keeps_expansion(x: Symbols) -> Claim:
    """Join the copies that a piece's pruner has left. Each cut then has the pruner's guarantee,
    and half of it in the original degrees of the vertices that have an unspilled copy."""
    regions = Regions(x, "side rest", "inner")
    side, rest = regions.sets
    split, guarantee = regions.original, x.positive("guarantee")
    rated = {name: x.size(f"rated.{name}") for name in ("side", "rest")}
    least = x.name("smaller_side", smaller(split.volume(side), split.volume(rest)))
    across, in_split = x.name("across", regions.live.boundary(side)), split.boundary(side)
    hypotheses = {
        "no vertex has copies on both sides": across == in_split,
        "the pruner leaves an expander": soundness.audited_step_leaves_an_expander.grants(
            in_split >= guarantee * least, across=in_split, smaller_side=least, guarantee=guarantee
        ),
    }
    for (name, degree), part in zip(rated.items(), regions.sets, strict=True):
        half = rated_vertex_keeps_half_its_degree.grants(
            2 * split.volume(part) >= degree, rated=True, kept=split.volume(part), degree=degree
        )
        hypotheses[f"the {name} has half of its rated degree"] = half
    in_original_degrees = 2 * across >= guarantee * smaller(*rated.values())
    return Claim(hypotheses, z3.And(across >= guarantee * least, in_original_degrees))


@lemma
def sample_of_an_expander_has_growing_balls(x: Symbols) -> Claim:
    """If H has from a to b times each cut of a φ-expander, a step along H's edges multiplies a
    ball's volume by 1 + φ·a/b, until it has half.

    So H has paths of O(b·log m/(φ·a)) edges. That needs a and b for this expander's own sample,
    which do not follow from those of a larger graph. Its weights are the kind `kept`.
    """
    regions = Regions(x, "ball ring rest")
    ball, ring, rest = regions.sets
    graph, sample = regions.live, Quotient({}, regions.edges("kept"))
    phi, low, high = x.ratio("phi"), x.size("low"), x.positive("high")
    hypotheses = {
        "the ball has at most half, and expands": graph.boundary(ball) >= phi * graph.volume(ball),
        "H has its share of the cut": x.name("leaving", sample.boundary(ball))
        >= low * graph.boundary(ball),
        "H's edges from the ball end in the ring": between(sample, ball, rest) == 0,
        "H overstates no degree by more": sample.ends(ring) <= high * graph.volume(ring),
    }
    grown = x.name("grown", graph.volume(ball | ring))
    return Claim(hypotheses, grown >= (1 + phi * low / high) * graph.volume(ball))
