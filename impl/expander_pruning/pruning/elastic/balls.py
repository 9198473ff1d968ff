"""From a ball that traps slow flow to a ball of pending vertices, a slice in each step.

One ball is prepared at a time. Its members are marked. Then each sends, in the fast flow, what a
pending vertex must and a **reserve** on top, all in one batch. The reserves are sinks for later
deletions inside the ball, which would otherwise each have to search their way out of it.

A ball goes ahead of those that are far larger. The slow flow on an edge between two balls runs from
the older to the newer, so a ball that has gone ahead first turns such edges round.
"""

from array import array
from collections.abc import Callable
from dataclasses import dataclass, field

from expander_pruning.machinery.meter import Steps
from expander_pruning.pruning.elastic.flows import CORE, MARKED, PENDING, PUBLISHED, Flows
from expander_pruning.pruning.elastic.sinks import PreparingSinks

RESERVE = 1
"""In units per degree."""
LARGER = 4
"""A ball goes ahead of one that is this many times as large."""


@dataclass(slots=True, eq=False)
class Ball:
    number: int
    size: int
    unmarked: dict[int, int]
    """What the search found, until all of it is marked. It may overlap earlier balls."""
    earlier: list[dict[int, int]]
    """The same of the balls that were found before it."""
    went_ahead: bool
    members: "array[int]" = field(default_factory=lambda: array("i"))
    steps: Steps[None] | None = None


class Balls:
    def __init__(
        self, flows: Flows, afford: Callable[[int, int], bool], ready: Callable[[Ball], None]
    ) -> None:
        """`afford` says whether the step can still publish so many vertices for so much work.
        `ready` is given each ball as it becomes pending."""
        self._flows, self._meter, self._afford, self._ready = flows, flows.meter, afford, ready
        self.queue: list[Ball] = []

    def is_given_up(self, vertex: int) -> bool:
        """Whether a search has found it trapped, be it marked yet or not."""
        return self._flows.ball_of[vertex] != CORE or any(vertex in x.unmarked for x in self.queue)

    def add(self, found: dict[int, int]) -> None:
        """Publish a ball at once if the step can afford that, and otherwise queue it."""
        flows, queue = self._flows, self.queue
        if self._afford(len(found), 0) and self._afford(len(found), sum(map(flows.cost, found))):
            flows.publish(vertex for vertex in found if not self.is_given_up(vertex))
            return
        place = len(queue)
        while place and queue[place - 1].size >= LARGER * len(found):
            place -= 1
        earlier = [ball.unmarked for ball in queue if ball.unmarked]
        ball = Ball(len(flows.stages), len(found), found, earlier, place < len(queue))
        flows.stages.append(MARKED)
        flows.unready[ball.number] = []
        ball.steps = self._prepare(ball)
        queue.insert(place, ball)

    def advance(self, allowance: int) -> None:
        meter, queue = self._meter, self.queue
        meter.grant(allowance)
        while queue and meter.left > 0:
            assert queue[0].steps
            if next(queue[0].steps, False) is None:
                break
            queue.pop(0).steps = None
        self._flows.take_pushed()

    def _prepare(self, ball: Ball) -> Steps[None]:
        flows, meter = self._flows, self._meter
        sources = yield from self._mark(ball)
        if ball.went_ahead:
            yield from self._turn_edges(ball)
        yield from self._send(ball, sources, flows.keep + RESERVE)
        while sources or flows.unready[ball.number]:
            if not sources:
                sources, flows.unready[ball.number] = flows.unready[ball.number], []
            trapped = yield from self._send(ball, sources, flows.keep)
            yield from self._give_up(ball, trapped)
        del flows.unready[ball.number]
        flows.stages[ball.number] = PENDING
        self._ready(ball)
        meter.left -= 1

    def _mark(self, ball: Ball) -> Steps[list[int]]:
        """Returns the members: the vertices that were found and belong to no earlier ball."""
        flows, meter, members, overlaps = self._flows, self._meter, [], False
        for vertex in ball.unmarked:
            taken = ball.earlier and any(vertex in each for each in ball.earlier)
            if flows.ball_of[vertex] == CORE and not taken:
                flows.mark(vertex, ball.number)
                members.append(vertex)
                ball.members.append(vertex)
            elif not overlaps and flows.ball_of[vertex] != PUBLISHED:
                overlaps = True
                flows.events.append("overlapping-searches")
            meter.left -= 1
            if meter.left <= 0:
                yield
        yield from meter.release(ball.unmarked)
        ball.unmarked.clear()
        return members

    def _turn_edges(self, ball: Ball) -> Steps[None]:
        """Saturate the arcs into the balls that this one went ahead of."""
        flows, meter, turned = self._flows, self._meter, False
        start, head = flows.graph.start, flows.graph.head
        for vertex in ball.members:
            for arc in range(start[vertex], start[vertex + 1]):
                other = head[arc]
                outside = flows.ball_of[other] != ball.number and flows.stage(other) != PENDING
                if outside and flows.slow[arc]:
                    flows.saturate(vertex, arc)
                    if not turned:
                        turned = True
                        flows.events.append("balls-side-by-side")
                meter.left -= 1
                if meter.left <= 0:
                    yield

    def _send(self, ball: Ball, sources: list[int], share: int) -> Steps[list[int]]:
        """Route `share` per degree from each source. Those that cannot stay in `sources`, and the
        vertices that they can reach are returned."""
        sinks = PreparingSinks(self._flows, ball.number, share)
        network = self._flows.fast_network(sinks, sources)
        network.deepening = True
        trapped = yield from network.route_or_cut(0)
        if share == self._flows.keep:
            return trapped
        yield from self._meter.release(trapped)
        return []

    def _give_up(self, ball: Ball, trapped: list[int]) -> Steps[None]:
        """Members that cannot become pending are published as they are, within the quota."""
        flows, meter = self._flows, self._meter
        if trapped:
            flows.events.append("unprepared-ball")
        while trapped:
            vertex = trapped[-1]
            if flows.ball_of[vertex] == ball.number:
                if not self._afford(1, flows.cost(vertex)):
                    yield
                    continue
                flows.publish([vertex])
            trapped.pop()
            meter.left -= 1
            if meter.left <= 0:
                yield
