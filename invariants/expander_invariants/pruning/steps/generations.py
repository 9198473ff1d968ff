"""The generations on the stack after a step. A flow of 1 is what an edge end adds to a degree."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from expander_invariants.pruning.observation import added_since
from expander_invariants.pruning.steps.log import Flow, Log
from expander_spec.graph import Edge, edge
from expander_spec.state import Arc, Generation


class GenerationView:
    """The vertices that one step proposed, and the flow that lets them wait."""

    def __init__(self, log: Log, step: int, record: Generation, unit: int) -> None:
        self._log, self._step, self._record, self._unit = log, step, record, unit
        self.created = record.created
        """The step that proposed them."""
        self.window = record.window
        """The steps within which all are published. None if the deletions are foreseen."""

    @property
    def deadline(self) -> int | None:
        """The last step of the window."""
        return None if self.window is None else self.created + self.window - 1

    @property
    def members(self) -> frozenset[Any]:
        return self._log.named(self._record.members)

    @cached_property
    def pending(self) -> frozenset[Any]:
        published, step = self._log.published, self._step
        return self._log.named(v for v in self._record.members if not published.holds(v, step))

    @property
    def flow(self) -> Flow:
        """What is left of its flow."""
        return net_flow(self._log, arcs_after(self._log, self._step, self._record), self._unit)

    @property
    def routed(self) -> Flow:
        """Its flow as it was first routed."""
        return net_flow(self._log, self._record.arcs, self._unit)

    def __repr__(self) -> str:
        return (
            f"<generation of step {self.created}: {len(self.pending)} of "
            f"{len(self._record.members)} pending, window {self.window}>"
        )


def arcs_after(log: Log, step: int, record: Generation) -> list[Arc]:
    """Each of a generation's arcs with the flow that it has, given the record of that step."""
    flows: dict[int, int] = {}
    for revision in added_since((), record.revision):
        flows.update(revision.flows)
    return [
        Arc(tail, head, 0 if log.published.holds(tail, step) else flows.get(position, flow))
        for position, (tail, head, flow) in enumerate(record.arcs)
    ]


def net_flow(log: Log, arcs: Iterable[Arc], unit: int) -> Flow:
    net: Counter[Edge] = Counter()
    for tail, head, flow in arcs:
        net[edge(tail, head)] += flow if tail < head else -flow
    return log.directed(net.items(), unit)
