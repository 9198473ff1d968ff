"""Publishing pending vertices, from the top of the fast flow downwards.

A pending vertex that no pending vertex feeds can go at no cost to the others: they only gain slack.
One is found by walking up the flow. The walk gives up on a cycle, and its way may be out of date
after a pause. Then a feeder is left short, and is mended like any other.
"""

from array import array
from collections import deque
from collections.abc import Callable

from expander_pruning.machinery.meter import Steps
from expander_pruning.pruning.elastic.flows import PENDING, PUBLISHED, Flows


class Drain:
    def __init__(self, flows: Flows, afford: Callable[[int, int], bool]) -> None:
        self._flows, self._meter, self._afford = flows, flows.meter, afford
        self.waiting: deque[array[int]] = deque()
        """The members of each pending ball, oldest ball first. Some are published already."""
        self._steps: Steps[None] | None = None

    def advance(self, allowance: int) -> None:
        """Publish as many as the step can afford."""
        self._steps = self._steps or self._drain()
        self._meter.grant(allowance)
        if next(self._steps, False) is False:
            self._steps = None

    def backtrack(self, vertex: int, passed: set[int] | None = None) -> bool:
        """Move some of a pending vertex's excess up the flow, and publish the vertex at the top.

        Returns False if the meter or the quota did not allow it. With `passed`, nothing stops it,
        and the vertices on its way are added there.
        """
        flows, meter, fast, twin = (
            self._flows,
            self._meter,
            self._flows.fast,
            self._flows.graph.twin,
        )
        path, seen, top = [], {vertex}, vertex
        while True:
            if passed is None and flows.cost(top) > meter.left:
                return False
            arc = self._feeding_arc(flows.graph.start[top], flows.graph.start[top + 1], seen)
            if arc is None:
                break
            top = flows.graph.head[arc]
            path.append(arc)
            seen.add(top)
        if passed is not None:
            passed |= seen
        elif flows.cost(top) > meter.left or not self._afford(1, flows.cost(top)):
            return False
        moved = min([-flows.slack(vertex), *((fast[arc] - fast[twin[arc]]) // 2 for arc in path)])
        for arc in path:
            fast[arc] -= moved
            fast[twin[arc]] += moved
        flows.pushed += path
        flows.take_pushed()
        flows.sent[vertex] += moved
        flows.publish([top])
        return True

    def _feeding_arc(self, first: int, end: int, seen: set[int]) -> int | None:
        """Among some arcs of a vertex, one to a pending vertex that feeds it and is not `seen`."""
        flows, fast, graph = self._flows, self._flows.fast, self._flows.graph
        for arc in range(first, end):
            if fast[arc] > fast[graph.twin[arc]]:
                other = graph.head[arc]
                if other not in seen and flows.stages[flows.ball_of[other]] == PENDING:
                    self._meter.left -= arc - first + 1
                    return arc
        self._meter.left -= end - first
        return None

    def _drain(self) -> Steps[None]:
        while self.waiting:
            members = self.waiting[0]
            while members:
                if self._flows.ball_of[vertex := members.pop()] != PUBLISHED:
                    yield from self._publish_from_top(vertex)
                self._meter.left -= 1
                if self._meter.left <= 0:
                    yield
            self.waiting.popleft()

    def _publish_from_top(self, target: int) -> Steps[None]:
        """Publish a vertex, after all that feed it."""
        flows, meter, start = self._flows, self._meter, self._flows.graph.start
        way, seen = [(target, start[target])], {target}
        while way:
            vertex, first = way.pop()
            end = start[vertex + 1]
            if first < end:
                stop = min(end, first + meter.left)
                arc = self._feeding_arc(first, stop, seen)
                way.append((vertex, stop if arc is None else arc + 1))
                if arc is not None:
                    feeder = flows.graph.head[arc]
                    way.append((feeder, start[feeder]))
                    seen.add(feeder)
            else:
                while flows.ball_of[vertex] != PUBLISHED:
                    if self._afford(1, flows.cost(vertex)):
                        flows.publish([vertex])
                    else:
                        yield
                seen.remove(vertex)
            if meter.left <= 0:
                yield
