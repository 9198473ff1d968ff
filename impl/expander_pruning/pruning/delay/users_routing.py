"""A generation's flow, routed by a function of the user's and checked before it is used."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from numbers import Integral
from typing import Any

from expander_pruning.inputs.labelled_graph import LabelledGraph, quoted
from expander_pruning.machinery.meter import Meter, Steps
from expander_pruning.machinery.timeline import Timeline
from expander_pruning.pruning.delay.routing import Routing
from expander_spec.errors import InputError

Router = Callable[["RoutingProblem"], Mapping[tuple[Any, Any], int] | None]
"""Gives the whole amount from each tail to its head, or None to leave it to the library."""


class RoutingProblem:
    """One routing of Claim 5.8, in the user's labels. It is valid only during the call."""

    def __init__(
        self,
        graph: LabelledGraph,
        timeline: Timeline,
        snapshot: int,
        free_sink: Mapping[int, int],
        capacity: int,
    ) -> None:
        self._graph, self._timeline, self._snapshot = graph, timeline, snapshot
        self._free_sink = free_sink
        self.source: dict[Any, int] = {graph.labels[v]: -x for v, x in free_sink.items() if x < 0}
        """What each of these must send out, net."""
        self.capacity = capacity
        """The most that one edge may carry. The less it does, the more expansion is certified."""

    def sink(self, vertex: Hashable) -> int:
        """The most that a vertex may absorb."""
        return max(0, self._free_sink[self._graph.number(vertex)])

    def neighbours(self, vertex: Hashable) -> dict[Any, int]:
        """Those that the flow may use, each with its number of parallel edges."""
        timeline, snapshot, number = self._timeline, self._snapshot, self._graph.number(vertex)
        start, head, proposed_at = timeline.graph.start, timeline.graph.head, timeline.proposed_at
        return {
            self._graph.labels[head[arc]]: copies
            for arc in range(start[number], start[number + 1])
            if min(proposed_at[number], proposed_at[head[arc]]) > snapshot
            and (copies := timeline.copies(arc, snapshot))
        }


class UsersRouting(Routing):
    """The function runs in one go, and its work is not counted."""

    def __init__(
        self,
        router: Router,
        graph: LabelledGraph,
        timeline: Timeline,
        meter: Meter,
        snapshot: int,
        due: int,
        unit: int,
    ) -> None:
        super().__init__(timeline, meter, snapshot, due, unit)
        self._router, self._labelled = router, graph

    def route(self, capacity: int, limit: int, reach: int) -> Steps[bool]:
        given = dict(self._free_sink)
        flow = self._router(
            RoutingProblem(self._labelled, self._timeline, self._snapshot, self._free_sink, limit)
        )
        # A vertex that has an entry counts as one that the flow may enter, so looking adds none.
        self._free_sink.clear()
        self._free_sink.update(given)
        if flow is None:
            return (yield from super().route(capacity, limit, reach))
        if not isinstance(flow, Mapping):
            raise InputError(f"the routing must return a mapping or None, not {quoted(flow)}")
        self._residual.capacity = limit
        self._absorb(self._send(flow))
        return True

    def _send(self, flow: Mapping[Any, Any]) -> Counter[int]:
        """Returns each vertex's net inflow."""
        graph, residual, inflow = self._timeline.graph, self._residual, Counter[int]()
        for pair, amount in flow.items():
            if not (isinstance(pair, tuple) and len(pair) == 2 and isinstance(amount, Integral)):
                found = f"{quoted(pair)}: {quoted(amount)}"
                raise InputError(f"the routing must map pairs to whole amounts, but has {found}")
            if not amount:
                continue
            tail, head = map(self._labelled.number, pair)
            arc, proposed_at = graph.arc(tail, head), self._timeline.proposed_at
            if arc is None or min(proposed_at[tail], proposed_at[head]) <= self._snapshot:
                raise InputError(f"the routing uses {quoted(pair)}, which is no edge of the core")
            residual[arc] -= int(amount)
            residual[graph.twin[arc]] += int(amount)
            inflow[tail] -= int(amount)
            inflow[head] += int(amount)
        for arc, free in residual.items():
            if free < 0:
                labels = self._labelled.labels
                pair = labels[graph.tail(arc)], labels[graph.head[arc]]
                raise InputError(f"the routing sends {-free} too much over {quoted(pair)}")
        return inflow

    def _absorb(self, inflow: Counter[int]) -> None:
        free_sink = self._free_sink
        for vertex in sorted(inflow.keys() | free_sink.keys()):
            most, taken = free_sink[vertex], inflow[vertex]
            if not min(0, most) <= taken <= most:
                name = quoted(self._labelled.labels[vertex])
                fault = f"absorb {taken}, and its sink is {most}"
                if most < 0 or taken < 0:
                    fault = f"send {-taken}, and its source is {max(0, -most)}"
                raise InputError(f"the routing has {name} {fault}")
            free_sink[vertex] = most - taken
