"""Definition 4.7 as printed. Counterexamples X1 and X2 show what it misses."""

from collections.abc import Collection
from fractions import Fraction

from expander_spec.graph import Graph


def printed_removal_cost(
    original: Graph, remainder: Graph, cut: Collection[int], source: Fraction, sink: Fraction
) -> Fraction:
    """The quantity that the definition holds to γ, for the A' and B' that leave this remainder."""
    gone = original.vertices - remainder.vertices
    inside = remainder.vertices & set(cut)
    deleted_ends = original.without(vertices=gone).ends(inside) - remainder.ends(inside)
    added = original.boundary(gone | inside) - original.boundary(gone) - deleted_ends
    return source * added + sink * original.volume(inside)
