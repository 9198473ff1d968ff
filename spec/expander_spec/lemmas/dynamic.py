"""Why a large cluster keeps its expansion as it gains edges and vertices."""

from expander_spec.lemmas.elastic import one_flow_claim
from expander_spec.smt.formula import Claim, Symbols, lemma


@lemma
def gained_degrees_keep_the_expansion(x: Symbols) -> Claim:
    """If every vertex, core or pending, sends K more for each unit of degree that it has gained,
    the one flow gives the same expansion in the raised degrees."""
    return one_flow_claim(x, x.size("gained"))


@lemma
def attached_vertices_keep_the_expansion(x: Symbols) -> Claim:
    """Take a g-expander in weights that include the degrees of the vertices attached to each
    anchor. If those degrees are at most 1/g, it is a g-expander together with the attached
    vertices."""
    expansion, heaviest = x.ratio("expansion"), x.size("heaviest")
    inner, weight, volume = x.size("inner_edges"), x.size("weight"), x.size("volume")
    parted, parted_volume = x.size("parted"), x.size("parted_volume")
    hypotheses = {
        "the side's part of the remainder expands": inner >= expansion * weight,
        "weights cover all that is with its anchor": volume <= weight + parted_volume,
        "no vertex that is parted from its anchor is heavier": parted_volume <= heaviest * parted,
        "attached vertices are light": expansion * heaviest <= 1,
    }
    return Claim(hypotheses, inner + parted >= expansion * volume)
