"""Local blocking flow (Fact 3.2 and the loop of Algorithm 1): the library's one flow routine.

A breadth-first search grows in layers from the vertices with excess. It stops at the first free
sink, so it scans only vertices whose sinks are full. Their volume is paid for by the flow that
fills them, so the work does not depend on the graph's size.
"""

from dataclasses import dataclass, field
from itertools import chain
from typing import Protocol

from expander_pruning.machinery.adjacency import Adjacency
from expander_pruning.machinery.meter import Meter, Steps

DEAD_END = -1


class Store(Protocol):
    def __getitem__(self, key: int, /) -> int: ...
    def __setitem__(self, key: int, value: int, /) -> None: ...


@dataclass(slots=True, eq=False)
class Network:
    """A flow, stored as its residual capacities and free sinks.

    `free_sink[v]` is negative if v holds excess, and `active` lists each such vertex once.
    `capacity` is that of one edge.
    """

    graph: Adjacency
    meter: Meter
    capacity: int
    residual: Store
    free_sink: Store
    active: list[int] = field(default_factory=list)
    region: int = 0
    """The most arcs out of the layers that a search has begun to scan."""

    def route_or_cut(self, tolerance: int, reach: int | None = None) -> Steps[list[int]]:
        """Route excess until at most `tolerance` is left, or return a ball that traps it.

        The ball's sinks are full, and it holds all the excess. At most `tolerance` of residual
        capacity leaves it, unless the search stopped because it was `reach` layers deep.
        """
        if tolerance and (yield from self.excess()) <= tolerance:
            return []
        excess = yield from self._block({}, 0)
        while excess > tolerance:
            depth: dict[int, int] = {}
            layers = [self.active]
            if not (yield from self._search(depth, layers, tolerance, reach)):
                ball = yield from self._gather(layers[:-1])
                yield from self.meter.release(depth, *layers[1:])
                return ball
            excess = yield from self._block(depth, len(layers) - 2)
            yield from self.meter.release(depth, *layers[1:])
        return []

    def excess(self) -> Steps[int]:
        """The total excess. Also drops from `active` whatever no longer has any."""
        free_sink, meter, active = self.free_sink, self.meter, self.active
        total = kept = 0
        for vertex in active:
            held = -free_sink[vertex]
            if held > 0:
                total += held
                active[kept] = vertex
                kept += 1
            meter.left -= 1
            if meter.left <= 0:
                yield
        yield from self._keep_active(kept)
        return total

    def _keep_active(self, count: int) -> Steps[None]:
        active, meter = self.active, self.meter
        while len(active) > count:
            del active[max(count, len(active) - 64) :]
            meter.left -= 1
            if meter.left <= 0:
                yield

    def _search(
        self, depth: dict[int, int], layers: list[list[int]], tolerance: int, reach: int | None
    ) -> Steps[bool]:
        """Grow layers from the excess. Returns whether the last but one adjoins a free sink."""
        start, head = self.graph.start, self.graph.head
        residual, free_sink, meter = self.residual, self.free_sink, self.meter
        layer, number, arcs = layers[0], 0, 0
        for vertex in layer:
            depth[vertex] = 0
            arcs += start[vertex + 1] - start[vertex]
            meter.left -= 1
            if meter.left <= 0:
                yield
        while True:
            outer: list[int] = []
            layers.append(outer)
            self.region = max(self.region, arcs)
            leaving = 0
            for vertex in layer:
                for arc in range(start[vertex], start[vertex + 1]):
                    other = head[arc]
                    if other not in depth:
                        if free := residual[arc]:
                            if free_sink[other] > 0:
                                return True
                            depth[other] = number + 1
                            outer.append(other)
                            leaving += free
                            arcs += start[other + 1] - start[other]
                    elif leaving <= tolerance and depth[other] > number:
                        leaving += residual[arc]
                    meter.left -= 1
                    if meter.left <= 0:
                        yield
            if leaving <= tolerance or number == reach:
                return False
            layer, number = outer, number + 1

    def _gather(self, layers: list[list[int]]) -> Steps[list[int]]:
        ball: list[int] = []
        for vertex in chain.from_iterable(layers):
            ball.append(vertex)
            self.meter.left -= 1
            if self.meter.left <= 0:
                yield
        return ball

    def _block(self, depth: dict[int, int], last: int) -> Steps[int]:
        """A blocking flow down to layer `last`, and from there into sinks. Returns the excess."""
        free_sink, active = self.free_sink, self.active
        cursor: dict[int, int] = {}
        total = kept = 0
        for source in active:
            held = -free_sink[source]
            if held > 0:
                if last:
                    held = yield from self._descend(source, held, depth, last, cursor)
                else:
                    held = yield from self._fill_sinks(source, held, cursor)
                free_sink[source] = -held
            if held > 0:
                total += held
                active[kept] = source
                kept += 1
            self.meter.left -= 1
            if self.meter.left <= 0:
                yield
        yield from self._keep_active(kept)
        yield from self.meter.release(cursor)
        return total

    def _descend(
        self, vertex: int, held: int, depth: dict[int, int], last: int, cursor: dict[int, int]
    ) -> Steps[int]:
        """Offer `held` down the layers, depth first. Returns what found no sink."""
        start, head, twin = self.graph.start, self.graph.head, self.graph.twin
        residual, meter = self.residual, self.meter
        path: list[tuple[int, int, int, int]] = []
        while True:
            meter.left -= 1
            if meter.left <= 0:
                yield
            below = len(path) + 1
            if below > last:
                held = yield from self._fill_sinks(vertex, held, cursor)
            elif held:
                free = 0
                for arc in range(cursor.get(vertex) or start[vertex], start[vertex + 1]):
                    if depth.get(head[arc]) == below and (free := residual[arc]):
                        break
                    meter.left -= 1
                    if meter.left <= 0:
                        yield
                if free:
                    cursor[vertex] = arc
                    path.append((vertex, arc, held, free))
                    vertex, held = head[arc], min(held, free)
                    continue
            if not path:
                return held
            if held:
                depth[vertex] = DEAD_END
            vertex, arc, had, free = path.pop()
            if sent := min(had, free) - held:
                residual[arc] = free - sent
                residual[twin[arc]] += sent
            held = had - sent

    def _fill_sinks(self, vertex: int, held: int, cursor: dict[int, int]) -> Steps[int]:
        """Fill the sinks of a vertex's neighbours. Returns what is left of `held`."""
        graph, residual, free_sink, meter = self.graph, self.residual, self.free_sink, self.meter
        head, twin, copies, both = graph.head, graph.twin, graph.copies, 2 * self.capacity
        for arc in range(cursor.get(vertex) or graph.start[vertex], graph.start[vertex + 1]):
            meter.left -= 1
            if meter.left <= 0:
                yield
            other = head[arc]
            sink = free_sink[other]
            if sink > 0 and (free := residual[arc]):
                sent = sink if sink < free else free
                if held < sent:
                    sent = held
                free_sink[other] = sink - sent
                residual[arc] = free = free - sent
                # A single edge's residual capacities have a known sum, which saves a lookup.
                back = twin[arc]
                residual[back] = both - free if copies[arc] == 1 else residual[back] + sent
                held -= sent
                if not held:
                    cursor[vertex] = arc
                    break
        return held
