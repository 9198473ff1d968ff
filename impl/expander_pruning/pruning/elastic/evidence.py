"""Adding the two flows up to the one that the checkers read. An unaudited run pays nothing."""

from collections.abc import Iterable

from expander_pruning.pruning.elastic.flows import PENDING, Flows
from expander_spec.elastic import UNIT
from expander_spec.graph import Edge
from expander_spec.state import FlowChange


class Recorder:
    def __init__(self, flows: Flows) -> None:
        self._flows = flows
        self._last: FlowChange | None = None
        self._pending: list[int] = []

    def note_pending(self, members: Iterable[int]) -> None:
        if self._flows.changed is not None:
            self._pending += (v for v in members if self._flows.stage(v) == PENDING)

    def record(self) -> FlowChange | None:
        """The newest record. The first one that is asked for takes a pass over the graph."""
        flows, graph = self._flows, self._flows.graph
        if flows.changed is None:
            slow, fast = flows.slow, flows.fast
            pairs = enumerate(graph.twin)
            flows.changed = {a for a, b in pairs if slow[a] != slow[b] or fast[a] != fast[b]}
            self._pending = [v for v in range(graph.size) if flows.stage(v) == PENDING]
        for vertex in self._pending:
            flows.changed.update(range(graph.start[vertex], graph.start[vertex + 1]))
        if flows.changed:
            flow = self._edge_flows(sorted(flows.changed))
            self._last = FlowChange(self._last, frozenset(self._pending), flow)
            flows.changed, self._pending = set(), []
        return self._last

    def _edge_flows(self, arcs: Iterable[int]) -> dict[Edge, int]:
        flows, found = self._flows, {}
        head, twin, slow, fast = flows.graph.head, flows.graph.twin, flows.slow, flows.fast
        for arc in arcs:
            arc, back = (arc, twin[arc]) if arc < twin[arc] else (twin[arc], arc)
            if slow[arc] or slow[back]:
                twice = fast[back] - fast[arc]
                if not flows.stage(head[arc]) == flows.stage(head[back]) == PENDING:
                    twice += UNIT * (slow[back] - slow[arc])
                found[head[back], head[arc]] = twice // 2
        return found
