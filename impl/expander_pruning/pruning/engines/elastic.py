"""The baseline's flow at its own pace, and a second flow that holds what it has not routed yet.

This engine is not the paper's. It always keeps its expansion, because every step ends with `_hold`,
which leaves no vertex short of its demand. All else only makes that cheap, and keeps to the step's
pace and quota. A step that goes past either is a **burst**. See proofs_notes/one-flow.md.
"""

from dataclasses import replace

from expander_pruning.pruning.elastic.balls import Ball, Balls
from expander_pruning.pruning.elastic.drain import Drain
from expander_pruning.pruning.elastic.evidence import Recorder
from expander_pruning.pruning.elastic.flows import PENDING, Flows
from expander_pruning.pruning.elastic.searches import Searches
from expander_pruning.pruning.elastic.sinks import AllSinks, Sinks
from expander_pruning.pruning.engines.parts import Machine, Parts
from expander_spec.constants import unbatched
from expander_spec.elastic import elastic_constants
from expander_spec.state import Burst, OneFlow, State, Trap

FIRST_TRY, BACKGROUND, BACKTRACKING, REROUTING, DRAIN = 1, 11, 12, 13, 14
WHOLE = 16
"""Each part of a step may go on until so many sixteenths of the pace are used. The last two are
left for `_hold`, and for a job that pauses a little late."""


class Elastic(Machine):
    def __init__(self, parts: Parts) -> None:
        self.timeline, self.meter = parts.timeline, parts.meter
        phi, source = parts.constants.phi, parts.constants.source
        self.limits = limits = elastic_constants(phi, source, parts.pace, parts.quota)
        self.flows = flows = Flows(parts.timeline, parts.meter, limits)
        self.constants = replace(unbatched(parts.constants), source=flows.source)
        self.guarantee = parts.promise(limits.expansion, limits.expansion)
        self.budget = parts.timeline.graph.edge_count
        self._balls = Balls(flows, self._afford, self._make_pending)
        self._searches = Searches(flows, self._balls.add)
        self._drain = Drain(flows, self._afford)
        self._recorder = Recorder(flows)
        self._work_before = self._published_before = self._backtracked = 0
        self._traps: list[Trap] = []
        self._scanned: set[int] = set()
        self._burst: Burst | None = None

    def step(self, step: int) -> None:
        flows, arc = self.flows, self.timeline.deleted[step - 1]
        self.begin()
        lost = flows.delete(arc)
        feeder = flows.graph.tail(arc) if lost > 0 else flows.graph.head[arc]
        self.mend(feeder, abs(lost) if lost and flows.stage(feeder) == PENDING else 0)

    def begin(self) -> None:
        """Start a step. Then change `flows`, and call `mend`."""
        self._work_before = self.meter.work
        self._published_before = len(self.timeline.publication_order)
        self._burst = None
        self.flows.events.clear()
        self.meter.left -= 1

    def mend(self, feeder: int = 0, lost: int = 0) -> None:
        """End a step, in which the pending vertex `feeder` has `lost` so much of its fast flow."""
        flows, drain = self.flows, self._drain
        if flows.fresh:
            self._searches.start(self._left(FIRST_TRY))
        if self._searches.running or self._balls.queue:
            self._work_in_background()
        if lost:
            self._backtrack(feeder, lost)
        self._hold()
        if drain.waiting and (left := self._left(DRAIN)) > 0:
            drain.advance(left)
            self._hold()
        self._count_burst()

    def volume_bound(self, deletions: int) -> int:
        return self.limits.volume_bound(deletions)

    def state(self) -> State:
        events = tuple(self.flows.events)
        return State(one_flow=OneFlow(self.limits, self._recorder.record(), self._burst, events))

    def _left(self, part: int) -> int:
        return self.limits.pace * part // WHOLE - (self.meter.work - self._work_before)

    def _afford(self, vertices: int, work: int) -> bool:
        """Whether the quota and the pace allow this much more publishing.

        A hub is too large for any step, so it is let through as the first vertex of one.
        """
        published = len(self.timeline.publication_order) - self._published_before
        if published + vertices > self.limits.quota:
            return False
        is_hub = vertices == 1 and work * WHOLE > self.limits.pace * (DRAIN - REROUTING)
        return work <= self._left(DRAIN) or (is_hub and not published)

    def _make_pending(self, ball: Ball) -> None:
        self._recorder.note_pending(ball.members)
        self._drain.waiting.append(ball.members)

    def _work_in_background(self) -> None:
        searches, balls = self._searches, self._balls
        if searches.running:
            searches.advance(self._left(BACKGROUND) // (4 if balls.queue else 1))
        if balls.queue:
            balls.advance(self._left(BACKGROUND))

    def _backtrack(self, feeder: int, lost: int) -> None:
        """Publish within the quota, then look for another way, and then publish past the quota.

        That last prunes at most a vertex for each lost unit, where `_hold` might prune a ball.
        """
        flows = self.flows
        self.meter.grant(self._left(BACKTRACKING))
        while flows.slack(feeder) < 0 and self._drain.backtrack(feeder):
            pass
        self._reroute()
        while flows.slack(feeder) < 0 and self._backtracked < lost:
            self._drain.backtrack(feeder, self._scanned)
            self._backtracked += 1

    def _reroute(self) -> None:
        """Mend what can be mended within the pace, and without undoing a ball's preparation."""
        if (sources := self._take_short()) and (left := self._left(REROUTING)) > 0:
            self.meter.grant(left)
            next(self.flows.fast_network(Sinks(self.flows), sources).route(), None)
            self.flows.take_pushed()
        self.flows.short = sources

    def _hold(self) -> None:
        """Route whatever is short, however long it takes. A ball that traps it goes at once."""
        flows = self.flows
        if flows.short:
            self._reroute()
        while flows.short and (sources := self._take_short()):
            network = flows.fast_network(AllSinks(flows, self._scanned), sources)
            if self.meter.finish(network.route()):
                self._publish_trapped(network.depth)
                flows.short += sources
            flows.take_pushed()

    def _take_short(self) -> list[int]:
        short, self.flows.short, slack = self.flows.short, [], self.flows.slack
        sources = [vertex for vertex in short if slack(vertex) < 0]
        return list(dict.fromkeys(sources)) if sources else sources

    def _publish_trapped(self, ball: dict[int, int]) -> None:
        """Vertices of the core go only if the ball has no others. The volume bound needs that."""
        going = [vertex for vertex in ball if self._balls.is_given_up(vertex)] or list(ball)
        first = len(self.timeline.publication_order) - self._published_before
        self._traps.append(Trap(frozenset(ball), first, len(going)))
        self.flows.publish(going)

    def _count_burst(self) -> None:
        published = len(self.timeline.publication_order) - self._published_before
        if published > self.limits.quota or self.meter.work - self._work_before > self.limits.pace:
            self.undelayed_bursts += 1
            self._burst = Burst(tuple(self._traps), self._backtracked, frozenset(self._scanned))
        if self._scanned:
            self._traps, self._backtracked, self._scanned = [], 0, set()
