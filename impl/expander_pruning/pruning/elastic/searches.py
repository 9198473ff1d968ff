"""Routing the slow flow, a slice in each step.

Each step's new excess starts a search, which nearly always ends within that step. One that does not
goes on in the background. Several may run, each far younger than the one before it, so that a long
search does not hold up a short one. A search that catches up is dropped, and its sources wait for
the older one to end.

A search that finds no sink has found a ball with full sinks and no residual arc out, provided that
no other search sent flow into that ball meanwhile. If one did the search is **stale**, and starts
again. A ball that is trapped stays so, since no augmenting path can enter it.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from expander_pruning.machinery.flow import Network
from expander_pruning.machinery.meter import SMALL, Steps
from expander_pruning.pruning.elastic.flows import Flows

SHARE = 6
"""The second oldest search gets 1/SHARE of a step's allowance, the next half of that, and so on.
The oldest gets the rest, since it takes over the sources of all that are dropped."""
YOUNGER = 16
"""A search may do 1/YOUNGER of the work that the one before it has done."""

Dropped = tuple[tuple[int, ...], dict[int, int] | None, tuple["Dropped", ...]]
"""A dropped search's sources, its `depth` if that is too large to free at once, and those that
waited for it. Thousands may wait. The collector stops tracking plain tuples, where so many objects
would set off a full collection."""


@dataclass(slots=True, eq=False)
class Search:
    network: Network
    steps: Steps[None] | None = None
    spent: int = 0
    stale: dict[int, int] | None = None
    """The network's `depth`, if another search has sent flow into it."""
    waiting: list[Dropped] = field(default_factory=list)
    """The younger searches that were dropped in its favour."""
    waiting_sources: int = 0


class Searches:
    def __init__(self, flows: Flows, trapped: Callable[[dict[int, int]], None]) -> None:
        """`trapped` is given each ball as soon as it is found, as the keys of a dictionary."""
        self._flows, self._meter, self._trapped = flows, flows.meter, trapped
        self.running: list[Search] = []
        """Oldest first."""

    def start(self, allowance: int) -> None:
        """Give the fresh excess a first try."""
        flows = self._flows
        search = Search(flows.slow_network(list(flows.fresh)))
        flows.fresh.clear()
        search.steps = self._run(search)
        self.running.append(search)
        self._advance(search, allowance)

    def advance(self, allowance: int) -> None:
        """Share some work among the searches, the youngest first."""
        running, meter = self.running, self._meter
        for position in range(len(running) - 1, 0, -1):
            if YOUNGER * running[position].spent > running[position - 1].spent:
                dropped = running.pop(position)
                older = running[position - 1]
                network, dropped.steps = dropped.network, None
                depth = network.depth if len(network.depth) > SMALL else None
                older.waiting.append((tuple(network.active), depth, tuple(dropped.waiting)))
                older.waiting_sources += len(network.active) + dropped.waiting_sources
        end = meter.work + allowance
        for position in range(len(running) - 1, -1, -1):
            if (share := (end - meter.work) // (SHARE * position or 1)) > 0:
                self._advance(running[position], share)

    def _advance(self, search: Search, allowance: int) -> None:
        flows, meter, before = self._flows, self._meter, self._meter.work
        assert search.steps
        meter.grant(allowance)
        if next(search.steps, False) is False:
            self.running.remove(search)
            search.steps = (
                None  # It refers to the search, and a cycle would wait for the collector.
            )
        search.spent += meter.work - before
        if not flows.pushed:
            return
        head, sent = flows.graph.head, flows.sent
        entered = [head[arc] for arc in flows.take_pushed()]
        # The fast flow may have borrowed a sink that the slow flow has now filled.
        flows.short += [vertex for vertex in entered if sent[vertex] < 0]
        for other in self.running:
            if other is not search and not other.network.depth.keys().isdisjoint(entered):
                other.stale = other.network.depth

    def _run(self, search: Search) -> Steps[None]:
        network, meter = search.network, self._meter
        while True:
            if layers := (yield from network.route(between=partial(self._adopt_many, search))):
                ball, network.depth = network.depth, {}
                if search.stale is ball:
                    self._flows.events.append("stale-search")
                    yield from meter.release(ball, *layers[1:])
                else:
                    self._trapped(ball)
                    yield from meter.release(*layers)
                    network.active = []
            if search.waiting:
                yield from self._adopt(search)
            if not network.active:
                return

    def _adopt_many(self, search: Search) -> Steps[None]:
        """A phase costs about as much for many sources as for few. But new ones start the phases
        again from the nearest sinks, so they are taken only when they would double the number."""
        if search.waiting and search.waiting_sources >= len(search.network.active):
            yield from self._adopt(search)

    def _adopt(self, search: Search) -> Steps[None]:
        """Take over the sources of the dropped searches, and free what they had built."""
        flows, meter, sources = self._flows, self._meter, search.network.active
        dropped, search.waiting, search.waiting_sources = search.waiting, [], 0
        taken: dict[int, None] = {}
        while dropped:
            active, depth, waiting = dropped.pop()
            dropped += waiting
            for vertex in active:
                if flows.free_sink[vertex] < 0 and vertex not in taken:
                    taken[vertex] = None
                    sources.append(vertex)
                meter.left -= 1
                if meter.left <= 0:
                    yield
            if depth:
                yield from meter.release(depth)
        yield from meter.release(taken)
