"""One round of Algorithm 1: take out deletions and vertices, route their source, cut."""

from collections.abc import Iterable

from expander_pruning.machinery.flow import Network
from expander_pruning.machinery.meter import Steps

REMOVED = 1 << 200
"""The spare sink of a vertex outside the core. No arc has room into it, and it has no excess."""
IN_CORE = REMOVED // 2
"""Every vertex of the core has less spare sink than this."""


def inherit(network: Network, leftover: Iterable[int]) -> Steps[None]:
    """Take over the vertices that still had excess after the round before."""
    spare, meter = network.spare, network.meter
    for vertex in leftover:
        if spare[vertex] < 0:
            network.active.append(vertex)
        meter.left -= 1
        if meter.left <= 0:
            yield


def delete_edges(network: Network, arcs: Iterable[int]) -> Steps[None]:
    """Remove one copy of each edge. Its ends gain its capacity as source, and what it carried."""
    head, twin, room, meter = network.graph.head, network.graph.twin, network.room, network.meter
    capacity = network.capacity
    for arc in arcs:
        back = twin[arc]
        forward, backward = room[arc], room[back]
        if forward or backward:
            total = forward + backward - 2 * capacity
            kept = min(max(forward - capacity, 0), total)
            room[arc], room[back] = kept, total - kept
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
    room, spare, meter = network.room, network.spare, network.meter
    known = len(removed)
    for vertex in vertices:
        if spare[vertex] < IN_CORE:
            spare[vertex] = REMOVED
            removed.append(vertex)
        meter.left -= 1
        if meter.left <= 0:
            yield
    for position in range(known, len(removed)):
        vertex = removed[position]
        for arc in range(start[vertex], start[vertex + 1]):
            if spare[head[arc]] < IN_CORE and ((forward := room[arc]) or room[twin[arc]]):
                room[arc] = room[twin[arc]] = 0
                _add_source(network, head[arc], forward)
            meter.left -= 1
            if meter.left <= 0:
                yield


def find_cut(network: Network, tolerance: int) -> Steps[list[int]]:
    """S_i, which is removed. At most `tolerance` of excess stays in `network.active`."""
    cut: list[int] = []
    ball = yield from network.settle(tolerance)
    if ball:
        yield from remove_vertices(network, ball, cut)
        yield from network.excess()
        yield from network.meter.release(ball)
    return cut


def _add_source(network: Network, vertex: int, amount: int) -> None:
    spare = network.spare[vertex]
    network.spare[vertex] = spare - amount
    if 0 <= spare < amount:
        network.active.append(vertex)
