"""One round of Algorithm 1: take out deletions and vertices, route their source, cut.

An edge that leaves the core turns into source at its ends in the core, together with the flow that
it carried. So the rest of the flow stays feasible, and only the new excess needs routing.
"""

from collections.abc import Iterable

from expander_pruning.machinery.flow import Network
from expander_pruning.machinery.meter import Steps

REMOVED = 1 << 200
"""The free sink of a vertex outside the core. No residual arc enters it, and it has no excess."""
IN_CORE = REMOVED // 2
"""Every vertex of the core has less free sink than this."""


def inherit(network: Network, leftover: Iterable[int]) -> Steps[None]:
    """Take over the vertices that still had excess after the round before."""
    free_sink, meter = network.free_sink, network.meter
    for vertex in leftover:
        if free_sink[vertex] < 0:
            network.active.append(vertex)
        meter.left -= 1
        if meter.left <= 0:
            yield


def delete_edges(network: Network, arcs: Iterable[int]) -> Steps[None]:
    """Remove one copy of each edge. Its ends gain its capacity as source, and what it carried."""
    head, twin = network.graph.head, network.graph.twin
    residual, capacity, meter = network.residual, network.capacity, network.meter
    for arc in arcs:
        back = twin[arc]
        forward, backward = residual[arc], residual[back]
        if forward or backward:
            total = forward + backward - 2 * capacity
            kept = min(max(forward - capacity, 0), total)
            residual[arc], residual[back] = kept, total - kept
            _add_source(network, head[arc], forward - kept)
            _add_source(network, head[back], backward - (total - kept))
        meter.left -= 1
        if meter.left <= 0:
            yield


def remove_vertices(network: Network, vertices: Iterable[int], removed: list[int]) -> Steps[None]:
    """Take vertices out of the core, and add to `removed` those that were in it.

    Edges between two of them are left as they are, since no search can reach those.
    """
    start, head, twin = network.graph.start, network.graph.head, network.graph.twin
    residual, free_sink, meter = network.residual, network.free_sink, network.meter
    known = len(removed)
    for vertex in vertices:
        if free_sink[vertex] < IN_CORE:
            free_sink[vertex] = REMOVED
            removed.append(vertex)
        meter.left -= 1
        if meter.left <= 0:
            yield
    for position in range(known, len(removed)):
        vertex = removed[position]
        for arc in range(start[vertex], start[vertex + 1]):
            if free_sink[head[arc]] < IN_CORE and (
                (forward := residual[arc]) or residual[twin[arc]]
            ):
                residual[arc] = residual[twin[arc]] = 0
                _add_source(network, head[arc], forward)
            meter.left -= 1
            if meter.left <= 0:
                yield


def find_cut(network: Network, tolerance: int) -> Steps[list[int]]:
    """S_i, which is removed. At most `tolerance` of excess stays in `network.active`."""
    cut: list[int] = []
    ball = yield from network.route_or_cut(tolerance)
    if ball:
        yield from remove_vertices(network, ball, cut)
        yield from network.excess()
        yield from network.meter.release(ball)
    return cut


def _add_source(network: Network, vertex: int, amount: int) -> None:
    free_sink = network.free_sink[vertex]
    network.free_sink[vertex] = free_sink - amount
    if 0 <= free_sink < amount:
        network.active.append(vertex)
