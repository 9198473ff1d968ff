"""The vertices that one step proposes, from the first that is known until the last is published."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from expander_pruning.machinery.meter import Meter, Steps
from expander_pruning.pruning.delay.certificate import Certificate
from expander_pruning.pruning.delay.congestion import Congestion
from expander_spec import limits, state


class Generation:
    """Members are the vertices whose `proposed_at` is `due`.

    The totals behind the drain's quotas are kept up as members come and go, so that the step at
    which the generation begins has nothing to add up.
    """

    def __init__(
        self, due: int, certificate: Certificate, older: list[Generation], position: array[int]
    ) -> None:
        self.due = due
        self.window: int | None = None
        self.place = 0
        """How many are below it on the stack."""
        self.certificate = certificate
        self.burst_flow: Certificate | None = None
        """If it burst, the flow that it had before."""
        self.routings: list[state.Routed] = []
        self.older = older
        """The generations that may still be on the stack when this one joins it."""
        self.sinks: Congestion = Congestion([each.sinks for each in older])
        """For each vertex, what it absorbs from the routings and may have to pay for links."""
        self.loads: Congestion = Congestion([each.loads for each in older])
        """For each edge, the flow on each of its copies."""
        self.admitted = array("i")
        """Everything that has been a member."""
        self.pending = array("i")
        self._position = position
        """Where each vertex is in `pending`. All generations share it."""
        self.volume = 0
        self.snapshot = 0
        """The step after which the flow was last valid."""
        self.shortfall: state.Shortfall | None = None
        self.retired = False
        self.quotas = (0, 0, 0)
        self.own_operations = 0
        self._older_flow = [0] * len(older)
        self._older_arcs = [0] * len(older)
        self._counted: dict[int, int] | None = None
        """While the last of `older` is being adopted, the members whose totals include it."""
        self._record: state.Generation | None = None

    def admit(self, vertex: int, degree: int) -> None:
        self._position[vertex] = len(self.pending)
        self.pending.append(vertex)
        self.admitted.append(vertex)
        self._count(vertex, degree, 1)

    def dismiss(self, vertex: int, degree: int) -> None:
        """Remove a member that an earlier step turns out to propose."""
        self.remove_pending(vertex)
        self._count(vertex, degree, -1)

    def remove_pending(self, vertex: int) -> None:
        last = self.pending.pop()
        if last != vertex:
            self.pending[self._position[vertex]] = last
            self._position[last] = self._position[vertex]

    def absorbed(self, vertex: int) -> int:
        """What a vertex takes in, net, from each of this and the older generations."""
        return sum(max(0, -each.certificate.sent.get(vertex, 0)) for each in (self, *self.below()))

    def below(self) -> list[Generation]:
        return [each for each in self.older if not each.retired]

    def forget_retired(self) -> None:
        count = len(self.below())
        del self.older[count:], self._older_flow[count:], self._older_arcs[count:]
        self.sinks.keep(count)
        self.loads.keep(count)

    @contextmanager
    def adopting(self, late: Generation, owed: dict[int, int]) -> Iterator[None]:
        """Add a generation to `older`. In the block, `recount` each member that its flow enters."""
        self.older.append(late)
        self._older_flow.append(0)
        self._older_arcs.append(0)
        self.sinks.adopt(late.sinks)
        self.loads.adopt(late.loads)
        self._counted = owed
        yield
        self._counted = None

    def recount(self, member: int) -> None:
        """Count the adopted flow into a member, and note what the member must send to match it."""
        assert self._counted is not None
        if member not in self._counted:
            late = self.older[-1].certificate
            self._older_flow[-1] += late.routed_in[member]
            self._older_arcs[-1] += late.arcs_in[member]
            self._counted[member] = max(0, -late.sent[member]) + late.arcs_in[member]

    def begin(self, window: int | None, place: int) -> None:
        """Fix the quotas. A generation with no window is never drained."""
        self.window, self.place = window, place
        if window is not None:
            flow = sum(self._older_flow)
            operations = self.own_operations + flow + sum(self._older_arcs)
            self.quotas = limits.quotas(len(self.pending), flow, operations, window)
        self.older = []

    def burst(self, empty: Certificate) -> None:
        """All members go within this step, so they need no flow of their own."""
        self.burst_flow, self.certificate, self.own_operations = self.certificate, empty, 0

    def release(self, meter: Meter) -> Steps[None]:
        yield from (self.burst_flow or self.certificate).release()
        yield from meter.release(self.sinks.amounts, self.loads.amounts)

    def record(self, proposed_at: array[int]) -> state.Generation:
        if self._record is None:
            members = frozenset(v for v in self.admitted if proposed_at[v] == self.due)
            arcs = self.certificate.arcs()
            routings = () if self.burst_flow else tuple(self.routings)
            self._record = state.Generation(
                self.due, self.window, members, arcs, None, routings, self._reckoning()
            )
        return replace(self._record, revision=self.certificate.revision())

    def burst_record(self, proposed_at: array[int]) -> state.Generation | None:
        if self.burst_flow is None:
            return None
        arcs, routings = self.burst_flow.arcs(), tuple(self.routings)
        return replace(self.record(proposed_at), arcs=arcs, routings=routings)

    def _reckoning(self) -> state.Reckoning | None:
        congestion = (0, 0) if self.burst_flow else (self.sinks.peaks[0], self.loads.peaks[0])
        return state.Reckoning(*self.quotas, *congestion) if self.window else None

    def _count(self, vertex: int, degree: int, sign: int) -> None:
        own = self.certificate
        self.volume += sign * degree
        self.own_operations += sign * (own.routed_in.get(vertex, 0) + own.arcs_in.get(vertex, 0))
        unmet = self._counted is not None and vertex not in self._counted
        for i, each in enumerate(self.older[: len(self.older) - unmet]):
            self._older_flow[i] += sign * each.certificate.routed_in.get(vertex, 0)
            self._older_arcs[i] += sign * each.certificate.arcs_in.get(vertex, 0)
