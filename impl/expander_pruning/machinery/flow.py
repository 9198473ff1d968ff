"""Local blocking flow (Fact 3.2 and the loop of Algorithm 1): the library's one flow routine.

A breadth-first search grows in layers from the vertices with excess. It stops at the first free
sink, so it scans only vertices whose sinks are full. Their volume is paid for by the flow that
fills them, so the work does not depend on the graph's size.

The inner loops charge the meter once for a run of arcs, and a run ends where the allowance does.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple, Protocol

from expander_pruning.machinery.adjacency import Adjacency
from expander_pruning.machinery.meter import Meter, Steps

DEAD_END = -1

Path = list[tuple[int, int, int, int]]
"""For each arc of a descent: its tail, itself, what the tail held, and its residual capacity."""


class Store(Protocol):
    def __getitem__(self, key: int, /) -> int: ...
    def __setitem__(self, key: int, value: int, /) -> None: ...


class Sharing(NamedTuple):
    """For a flow that others read and change while a routing on it is paused."""

    closed: Sequence[int] | None
    """Not zero for a vertex that searches leave out. It must not lead to a free sink."""
    pushed: list[int]
    """Every arc that flow is sent along is appended here."""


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
    sharing: Sharing | None = None
    deepening: bool = False
    """Whether each search passes over sinks that are no deeper than the last one found. Where
    sinks keep appearing, the phases would otherwise never get past the nearest."""
    region: int = 0
    """The most arcs out of the layers that a search has begun to scan."""
    depth: dict[int, int] = field(default_factory=dict)
    """The layer of each vertex that the latest search has reached."""

    def route_or_cut(self, tolerance: int, reach: int | None = None) -> Steps[list[int]]:
        """Route excess until at most `tolerance` is left, or return a ball that traps it.

        The ball's sinks are full, and it holds all the excess. At most `tolerance` of residual
        capacity leaves it, unless the search stopped because it was `reach` layers deep.
        """
        layers = yield from self.route(tolerance, reach)
        if not layers:
            return []
        ball = yield from self._gather(layers[:-1])
        yield from self.meter.release(self.depth, *layers[1:])
        return ball

    def route(
        self,
        tolerance: int = 0,
        reach: int | None = None,
        between: Callable[[], Steps[None]] | None = None,
    ) -> Steps[list[list[int]]]:
        """The same, but returns the ball in layers, and then the layer around it.

        With no tolerance and no reach that last layer is empty, and `depth` has just the ball.
        `between` runs before each search, and may add to `active`.
        """
        if tolerance and (yield from self.excess()) <= tolerance:
            return []
        excess, least = (yield from self._block({}, 0)), 0
        while excess > tolerance:
            if between:
                yield from between()
            depth: dict[int, int] = {}
            self.depth = depth
            layers = [self.active]
            if (yield from self._search(depth, layers, tolerance, reach, least)):
                excess = yield from self._block(depth, len(layers) - 2)
                least = len(layers) - 1 if self.deepening else 0
            elif least:
                least = 0
            else:
                return layers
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
        self,
        depth: dict[int, int],
        layers: list[list[int]],
        tolerance: int,
        reach: int | None,
        least: int,
    ) -> Steps[bool]:
        """Grow layers from the excess. Returns whether the last but one adjoins a free sink.

        Sinks beside the first `least` layers do not count.
        """
        start, head = self.graph.start, self.graph.head
        residual, free_sink, meter = self.residual, self.free_sink, self.meter
        closed = self.sharing and self.sharing.closed
        layer, number, arcs = layers[0], 0, 0
        for vertex in layer:
            depth[vertex] = 0
            meter.left -= 1
            if meter.left <= 0:
                yield
            arcs += start[vertex + 1] - start[vertex]
        while True:
            outer: list[int] = []
            layers.append(outer)
            self.region = max(self.region, arcs)
            leaving, below, left = 0, number + 1, meter.left
            for vertex in layer:
                first, end = start[vertex], start[vertex + 1]
                while first < end:
                    stop = end if end - first <= left else first + max(left, 1)
                    for arc in range(first, stop):
                        other = head[arc]
                        if other not in depth:
                            if (free := residual[arc]) and not (closed and closed[other]):
                                if free_sink[other] > 0 and number >= least:
                                    meter.left = left - (arc - first)
                                    return True
                                depth[other] = below
                                outer.append(other)
                                leaving += free
                                arcs += start[other + 1] - start[other]
                        elif leaving <= tolerance and depth[other] > number:
                            leaving += residual[arc]
                    left -= stop - first
                    first = stop
                    if left <= 0:
                        meter.left = left
                        yield
                        left = meter.left
            meter.left = left
            if leaving <= tolerance or number == reach:
                return False
            layer, number = outer, below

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
                held = yield from self._descend(source, held, depth, last, cursor)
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
        self, source: int, held: int, depth: dict[int, int], last: int, cursor: dict[int, int]
    ) -> Steps[int]:
        """Offer a source's excess down the layers, depth first. Returns what found no sink."""
        graph, residual, free_sink, meter = self.graph, self.residual, self.free_sink, self.meter
        start, head, twin, copies = graph.start, graph.head, graph.twin, graph.copies
        pushed, both = self.sharing and self.sharing.pushed, 2 * self.capacity
        path: Path = []
        vertex, offered, left = source, held, meter.left - (last > 0)
        while True:
            if left <= 0:
                meter.left = left
                if pushed is None:
                    yield
                else:
                    offered, held = yield from self._pause(source, offered, held, path, pushed)
                left = meter.left
            if held:
                first, end = cursor.get(vertex) or start[vertex], start[vertex + 1]
                stop = end if end - first <= left else min(end, first + max(left, 1))
                if (below := len(path) + 1) <= last:
                    free = 0
                    for arc in range(first, stop):
                        if depth.get(head[arc]) == below and (free := residual[arc]):
                            break
                    if free:
                        left -= arc - first + 1
                        cursor[vertex] = arc
                        path.append((vertex, arc, held, free))
                        vertex, held = head[arc], held if held < free else free
                        continue
                else:
                    for arc in range(first, stop):
                        if (sink := free_sink[head[arc]]) > 0 and (free := residual[arc]):
                            sent = sink if sink < free else free
                            if held < sent:
                                sent = held
                            free_sink[head[arc]] = sink - sent
                            residual[arc] = free = free - sent
                            # A single edge's residual capacities have a known sum.
                            back = twin[arc]
                            single = copies[arc] == 1
                            residual[back] = both - free if single else residual[back] + sent
                            if pushed is not None:
                                pushed.append(arc)
                            held -= sent
                            if not held:
                                cursor[vertex], stop = arc, arc + 1
                                break
                left -= stop - first
                if left <= 0:
                    if held:
                        cursor[vertex] = stop
                    continue
            if not path:
                meter.left = left
                free_sink[source] += offered - held
                return held
            if held:
                depth[vertex] = DEAD_END
            vertex, arc, had, free = path.pop()
            if sent := (had if had < free else free) - held:
                # On a shared flow `free` may be too low: the tail may have become a sink, and
                # been filled along the twin.
                residual[arc] = (free if pushed is None else residual[arc]) - sent
                residual[twin[arc]] += sent
                if pushed is not None:
                    pushed.append(arc)
            held = had - sent
            left -= 1

    def _pause(
        self, source: int, offered: int, held: int, path: Path, pushed: list[int]
    ) -> Steps[tuple[int, int]]:
        """Pause a descent on a shared flow: write what has reached sinks, and later read the path
        again. Returns the source's excess then, and how much of it reaches the end of the path."""
        twin, residual = self.graph.twin, self.residual
        for _, arc, had, free in reversed(path):
            if sent := min(had, free) - held:
                residual[arc] -= sent
                residual[twin[arc]] += sent
                pushed.append(arc)
            held = had - sent
        self.free_sink[source] += offered - held
        yield
        offered = held = max(0, -self.free_sink[source])
        for position, (vertex, arc, _, _) in enumerate(path):
            path[position] = vertex, arc, held, residual[arc]
            held = min(held, residual[arc])
        return offered, held
