"""Runs of deletions with one purpose each. Single random edges seldom reach a hard state."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import count, islice
from typing import NamedTuple

from expander_invariants.pruning.cases.case import Case
from expander_spec import counter
from expander_spec.graph import Edge

LONG_WINDOWS = (8, 4, 8, 16)


class Move(NamedTuple):
    """Any two numbers make a legal move on any graph, so a search may change them freely."""

    kind: str
    choice: int
    """Which edge or vertex, counted round and round those that there are."""
    length: int
    """The most deletions."""


class LiveEdges:
    """The edges of a case that moves have not deleted yet."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.left = Counter(case.edges)
        self.steps = 0

    def play(self, move: Move) -> Iterator[Edge]:
        """Each deletion is made as it is yielded."""
        for pair in islice(KINDS[move.kind](self, move.choice), move.length):
            self.take(pair)
            yield pair

    def take(self, pair: Edge) -> None:
        self.steps += 1
        self.left[pair] -= 1
        if not self.left[pair]:
            del self.left[pair]

    def crossing(self) -> list[Edge]:
        fringe = self.case.fringe
        return [(u, v) for u, v in self.left if (u in fringe) != (v in fringe)]


def _scatter(live: LiveEdges, choice: int) -> Iterator[Edge]:
    """Edges from all over the graph."""
    for turn in count(1):
        if not live.left:
            return
        yield list(live.left)[choice * turn % len(live.left)]


def _strip(live: LiveEdges, choice: int) -> Iterator[Edge]:
    """The edges of one vertex, thinnest bundle first."""
    vertex = choice % live.case.size
    while pairs := [pair for pair in live.left if vertex in pair]:
        yield min(pairs, key=live.left.__getitem__)


def _thin(live: LiveEdges, choice: int) -> Iterator[Edge]:
    """The fringe's ties, in turn, so that it weakens as a whole and falls as a whole."""
    for turn in count(choice):
        if not (pairs := live.crossing()):
            return
        yield pairs[turn % len(pairs)]


def _sever(live: LiveEdges, choice: int) -> Iterator[Edge]:
    """The fringe's ties, bundle by bundle, so that it falls in pieces."""
    while pairs := live.crossing():
        yield pairs[choice % len(pairs)]


def _wait(live: LiveEdges, choice: int) -> Iterator[Edge]:
    """Edges that hardly matter, while earlier deletions rise to levels with long windows."""
    while live.left:
        yield max(live.left, key=live.left.__getitem__)


def _ambush(live: LiveEdges, choice: int) -> Iterator[Edge]:
    """Half the fringe's ties, and then the rest only at steps with a long window.

    Little falls before half are gone, and what falls at such a step stays pending.
    """
    period = LONG_WINDOWS[choice % len(LONG_WINDOWS)]
    ties, idle = _thin(live, choice), _wait(live, choice)
    half = sum(live.case.edges[pair] for pair in live.crossing()) // 2
    while left := sum(live.left[pair] for pair in live.crossing()):
        yield next(ties if left > half or counter.window(live.steps + 1) >= period else idle)


KINDS: dict[str, Callable[[LiveEdges, int], Iterator[Edge]]] = {
    "ambush": _ambush,
    "thin": _thin,
    "wait": _wait,
    "sever": _sever,
    "strip": _strip,
    "scatter": _scatter,
}
