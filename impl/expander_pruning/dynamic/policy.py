"""When a cluster is repaired, and with which neighbours. No guarantee rests on these choices."""

from fractions import Fraction
from heapq import nlargest

from expander_pruning.dynamic.clustering import Cluster, Clustering
from expander_pruning.dynamic.small import is_worn
from expander_spec.dynamic import Limits

OF_EDGES, OF_CUT = 0.005, 0.2
"""A cluster is repaired when its cut has grown by these shares of its edges and of its old cut."""

NEIGHBOURS, NEIGHBOURS_IF_WORN = 3, 0.25
"""The volume of the neighbours that a repair takes in, over the cluster's own. It is less for a
cluster whose pruner is wearing out, as that repair has a deadline."""

MOST_NEIGHBOURS = 1024

SURVEY_SHARE, SURVEY_LEAST = 0.025, 32
"""The whole graph is decomposed afresh in the background after this share of its edges in updates,
and so many more. That finds what no local repair can, such as many clusters that expand
together."""

SURVEY_RATIO, SURVEY_SLACK = 1.25, 0.005
"""The fresh decomposition takes over if more than this many times its cut edges are cut, plus this
share of all edges."""


def region_to_repair(clustering: Clustering, cluster: Cluster, limits: Limits) -> list[Cluster]:
    """The cluster and some of its neighbours, or nothing if it needs no repair."""
    if cluster.pruner:
        worn = cluster.pruner.is_worn
    else:
        worn = cluster.changes > 0 and is_worn(clustering, cluster, limits.phi)
    growth = cluster.cut - cluster.repaired_cut
    if not worn and growth <= OF_EDGES * cluster.volume / 2 + OF_CUT * cluster.repaired_cut:
        return []
    phi, links = float(limits.phi), cluster.links
    room = (
        NEIGHBOURS_IF_WORN if worn and cluster.pruner else NEIGHBOURS
    ) * cluster.volume + 2 / phi
    region = [cluster]
    for other in nlargest(MOST_NEIGHBOURS, links, key=links.__getitem__):
        is_close = 2 * links[other] >= phi * min(cluster.volume, other.volume)
        if is_close and other.volume <= room and not other.repair:
            region.append(other)
            room -= other.volume
    clustering.meter.left -= len(links)
    if not worn and len(region) == 1:
        cluster.repaired_cut = cluster.cut
        return []
    return region


def until_survey(edges: int, phi: Fraction) -> tuple[int, int]:
    """The updates until the next one, and the new cut edges that call for it sooner.

    About phi/2 of the edges is the least that can join all clusters into one expander.
    """
    growth = max(float(phi) / 2, SURVEY_SLACK) * edges
    return SURVEY_LEAST + int(SURVEY_SHARE * edges), SURVEY_LEAST + int(growth)


def is_much_worse(cut: int, fresh_cut: int, edges: int) -> bool:
    return cut > SURVEY_RATIO * fresh_cut + SURVEY_SLACK * edges
