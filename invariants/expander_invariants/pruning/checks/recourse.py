"""A step publishes few vertices, unless the engine is exhausted, and then for a true reason."""

from collections.abc import Mapping, Sequence

from expander_invariants.framework.findings import Tally
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_invariants.pruning.model.stack import Followed
from expander_invariants.pruning.observation import Promise
from expander_spec.limits import Limits
from expander_spec.state import Shortfall


def step_bound(share: int, stack: Sequence[Followed], waited: Sequence[Followed]) -> int:
    """The deleted edge's flow, and the quotas of the generations that were drained.

    A drain can publish a newer generation's vertex with any operation, so the third quota counts
    for all but the newest.
    """
    return share + sum(sum(each.quotas[: 2 if each in stack[-1:] else 3]) for each in waited)


class Recourse:
    def __init__(self, tally: Tally, graph: LiveGraph, promise: Promise) -> None:
        self._tally, self._graph, self._promise = tally, graph, promise
        self.exhausted_at: int | None = None

    def check(
        self, pruned: Sequence[int], own_bound: int | None, idle: bool, burst: bool = False
    ) -> None:
        """`idle` says that the engine shows that it had nothing pending to publish.

        A burst lapses the promise. The step's own bound stays, with the quotas of a window of 1.
        """
        count, promised = len(pruned), None if burst else self._promise.recourse_bound
        bounds = [
            (bound, claim)
            for bound, claim in [
                (promised, "a step prunes no more than the engine promised"),
                (own_bound, "a step prunes no more than the deleted flow and the quotas allow"),
            ]
            if bound is not None and bound < self._graph.remaining + count
        ]
        vacuous = not bounds or self.exhausted_at is not None or (idle and not count)
        self._tally.count(vacuous)
        for bound, claim in [] if vacuous else bounds:
            if not self._tally.within(count, bound):
                self._tally.fail(claim, (count, "<=", bound), vertices=sorted(pruned))

    def note_exhaustion(self, exhausted: bool) -> bool:
        """Returns whether the engine became exhausted at this step."""
        step, budget = self._graph.step, self._promise.budget
        if self.exhausted_at is not None or not exhausted:
            return False
        if budget is not None and step <= budget:
            self._tally.fail("an engine is not exhausted within its budget", (step, ">", budget))
        self.exhausted_at = step
        return True

    def check_shortfall(
        self,
        shortfall: Shortfall | None,
        limits: Limits,
        older: int,
        proposed_at: Mapping[int, int],
    ) -> None:
        """`older` generations, at most, were under the one that could not be routed."""
        tally, graph = self._tally, self._graph
        if shortfall is None:
            tally.fail("an exhausted engine shows the source that the core cannot absorb")
        most = limits.unit * limits.joining_source(older, limits.routings)
        for vertex, amount in shortfall.source.items():
            if proposed_at.get(vertex, 0) <= max(0, shortfall.snapshot):
                tally.fail("only newly proposed vertices have source", returned=repr(vertex))
            if type(amount) is not int or amount > most * graph.degree[vertex]:
                sides = amount, "<=", most * graph.degree[vertex]
                tally.fail("a vertex has at most its joining source", sides, vertex=vertex)
        source = sum(shortfall.source.values())
        sink = limits.unit * (graph.volume - graph.volume_of(frozenset(proposed_at)))
        if source <= sink:
            claim = "an engine is exhausted only if its source exceeds the core's sinks"
            tally.fail(claim, (source, ">", sink), "Claim 5.8", vertices=sorted(shortfall.source))
