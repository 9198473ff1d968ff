"""Amortised pruning (Definition 2.1; Saranurak and Wang): one flow, repaired as edges go.

Each end of a lost edge adds source. After every step all of it is routed within the core, which
proves that the core expands. A ball that traps excess has a sparse cut, and is given up.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from expander_pruning.machinery.flow import Network
from expander_pruning.machinery.meter import Meter
from expander_pruning.machinery.timeline import Timeline
from expander_pruning.pruning.proposer import round
from expander_pruning.pruning.proposer.levels import edge_flows
from expander_spec.constants import Constants
from expander_spec.state import Core, Level


class Baseline:
    """The constants must be `unbatched`."""

    def __init__(self, timeline: Timeline, meter: Meter, constants: Constants) -> None:
        self._timeline, self._meter, self._constants = timeline, meter, constants
        graph = timeline.graph
        self._residual = graph.scaled(graph.copies, constants.source, 2 * constants.source)
        self._network = Network(graph, meter, constants.source, self._residual, list(graph.degree))
        self._deletions = 0
        self._unrecorded: list[int] = []
        self._record: Level | None = None

    def propose(self, step: int) -> Iterable[int]:
        return self.prune([self._timeline.deleted[step - 1]])

    def prune(self, arcs: Sequence[int]) -> list[int]:
        """Delete some edges at once, and return the vertices that the core gives up."""
        self._meter.finish(round.delete_edges(self._network, arcs))
        cut = self._meter.finish(round.find_cut(self._network, 0))
        self._deletions += len(arcs)
        self._unrecorded += cut
        return cut

    def core(self) -> Core:
        recorded = self._record.batch.stop if self._record else 1
        if recorded <= self._deletions:
            arcs = self._changed_arcs()
            flow = edge_flows(self._timeline.graph, self._residual, self._network.free_sink, arcs)
            batch, cut = range(recorded, self._deletions + 1), frozenset(self._unrecorded)
            self._record = Level(self._record, 1, batch, frozenset(), cut, flow)
            self._unrecorded = []
        return Core(self._constants, self._record, batched=False)

    def _changed_arcs(self) -> Iterable[int]:
        """Changes are noted only once somebody has asked, so that an unaudited run pays nothing."""
        residual = self._residual
        if isinstance(residual, _TrackedList):
            changed, residual.changed = residual.changed, {}
            return changed
        self._residual = self._network.residual = _TrackedList(residual)
        twin = self._timeline.graph.twin
        return [arc for arc, back in enumerate(twin) if residual[arc] != residual[back]]


class _TrackedList(list[int]):
    """A list that notes which positions are written."""

    def __init__(self, values: Iterable[int]) -> None:
        super().__init__(values)
        self.changed: dict[int, None] = {}

    def __setitem__(self, position: Any, value: Any) -> None:
        self.changed[position] = None
        super().__setitem__(position, value)
