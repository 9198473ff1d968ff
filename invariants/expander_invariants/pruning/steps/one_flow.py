"""The elastic engine's one flow, as it was after any step."""

from bisect import bisect_right
from collections import defaultdict
from itertools import islice
from operator import itemgetter

from expander_invariants.pruning.steps.log import Flow, Log
from expander_spec.graph import Edge, edge


class OneFlowHistory:
    """Each edge's amounts by step, indexed when they are first asked for."""

    def __init__(self, log: Log) -> None:
        self._log, self._indexed = log, 0
        self._amounts: defaultdict[Edge, list[tuple[int, int]]] = defaultdict(list)

    def along(self, tail: int, head: int, step: int) -> int:
        """In units, and negative if it runs the other way."""
        log, pair = self._log, edge(tail, head)
        amounts = self._index().get(pair, [])
        known = bisect_right(amounts, step, key=itemgetter(0))
        if (
            not known
            or not log.copies(pair, step)
            or any(log.published.holds(v, step) for v in pair)
        ):
            return 0
        return amounts[known - 1][1] * (1 if tail < head else -1)

    def after(self, step: int, unit: int) -> Flow:
        return self._log.directed(((x, self.along(*x, step)) for x in self._index()), unit)

    def upstream(self, step: int) -> set[int]:
        """The vertices that were pending, and whose flow led over the edge that a step deleted."""
        log, (u, v) = self._log, self._log.deletions[step - 1]
        amount = self.along(u, v, step - 1)
        reached, waiting = set(), [u if amount > 0 else v] * bool(amount)
        while waiting:
            if (head := waiting.pop()) not in reached and log.proposed.holds(head, step - 1):
                reached.add(head)
                tails = log.graph.neighbours[head]
                waiting += [tail for tail in tails if self.along(tail, head, step - 1) > 0]
        return reached

    def _index(self) -> dict[Edge, list[tuple[int, int]]]:
        changes = self._log.flow_changes
        newest = islice(reversed(changes.items()), len(changes) - self._indexed)
        for change, step in reversed(list(newest)):
            for pair, amount in change.flow.items():
                self._amounts[pair].append((step, amount))
        self._indexed = len(changes)
        return self._amounts
