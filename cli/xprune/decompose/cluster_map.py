"""A decomposition as a map: a disc for each cluster, and a line for the edges between two.

It has a bounded number of discs and lines, however many vertices the graph has.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from expander_spec.numerics.edge_table import Column, EdgeTable
from expander_spec.numerics.vertex_classes import Grouping
from xprune.shared.report.disc_layout import Points, bounds, placed

MOST_DISCS, MOST_LINES = 750, 2400
WIDTH, HEIGHT, MARGIN, LARGEST_RADIUS = 720, 640, 4, 150
SMALLEST_SHARE = 1 / 45
"""Of the largest radius. A smaller disc is drawn at this size."""

LARGE_SHARE = 0.01
"""A cluster with this much of the volume is drawn, wherever it lies."""

LINE_WIDTHS = 0.7, 1.5, 3.0


class Disc(NamedTuple):
    cluster: int
    x: float
    y: float
    radius: float


class ClusterMap(NamedTuple):
    width: int
    height: int
    discs: Sequence[Disc]
    lines: dict[float, str]
    """For each width, a path."""
    undrawn_lines: int


def cluster_map(grouping: Grouping) -> ClusterMap | None:
    """None if the graph has no edge. A vertex with no edge is never drawn."""
    table, cut = grouping.whole, grouping.crossing
    ends = grouping.group[table.tails[cut]], grouping.group[table.heads[cut]]
    between = EdgeTable.build(grouping.count, *ends, table.copies[cut])
    if not len(shown := _shown(grouping.volumes, between)):
        return None
    kept = np.isin(between.tails, shown) & np.isin(between.heads, shown)
    ones, others = (shown.searchsorted(x[kept]) for x in (between.tails, between.heads))
    radii = np.sqrt(grouping.sizes[shown] / grouping.sizes[shown].max()).clip(SMALLEST_SHARE)
    centres = placed(radii, ones, others)
    low, size = bounds(centres, radii)
    scale = min((WIDTH - 2 * MARGIN) / size.real, HEIGHT / size.imag, LARGEST_RADIUS)
    centres = (centres - low) * scale + complex((WIDTH - size.real * scale) / 2, MARGIN)
    columns = (x.round(1).tolist() for x in (centres.real, centres.imag, radii * scale))
    return ClusterMap(
        WIDTH,
        int(size.imag * scale) + 2 * MARGIN + 1,
        [Disc(*row) for row in zip(shown.tolist(), *columns, strict=True)],
        _lines(centres[ones], centres[others], between.copies[kept]),
        max(0, len(ones) - MOST_LINES),
    )


def _shown(volumes: Column, between: EdgeTable) -> Column:
    """The large clusters, and the regions around them, so that the map is not mostly holes."""
    order = np.argsort(-volumes, kind="stable")[: np.count_nonzero(volumes)]
    if len(order) <= MOST_DISCS:
        return np.sort(order)
    rank = np.empty(len(volumes), np.int64)
    rank[order] = np.arange(len(order))
    large = np.count_nonzero(volumes >= LARGE_SHARE * volumes.sum())
    # By the number of links from a start, and then by volume. Any cluster may start a region.
    waiting = [(0 if place < large else MOST_DISCS, place) for place in range(MOST_DISCS)]
    shown: set[int] = set()
    while len(shown) < MOST_DISCS:
        links, place = heappop(waiting)
        if (cluster := int(order[place])) not in shown:
            shown.add(cluster)
            for near, far in (between.tails, between.heads), (between.heads, between.tails):
                for neighbour in np.sort(rank[far[near == cluster]])[:MOST_DISCS].tolist():
                    heappush(waiting, (links % MOST_DISCS + 1, neighbour))
    return np.array(sorted(shown), np.int64)


def _lines(starts: Points, ends: Points, edges: Column) -> dict[float, str]:
    """The heaviest, each as wide as its share of the heaviest of all suggests."""
    paths = dict.fromkeys(LINE_WIDTHS, "")
    for line in np.argsort(-edges, kind="stable")[:MOST_LINES].tolist():
        start, end = starts[line], ends[line]
        width = LINE_WIDTHS[(len(LINE_WIDTHS) * int(edges[line]) - 1) // max(3, int(edges.max()))]
        paths[width] += f"M{start.real:.1f} {start.imag:.1f}L{end.real:.1f} {end.imag:.1f}"
    return {width: path for width, path in paths.items() if path}
