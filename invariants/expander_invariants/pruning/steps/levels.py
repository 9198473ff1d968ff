"""The levels of Algorithm 1 after a step. Amounts are in edges, as in the paper, and not scaled."""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from expander_invariants.pruning.model.core import Replay
from expander_invariants.pruning.steps.log import Flow, Log
from expander_spec.graph import Edge
from expander_spec.state import Core, Level


class Bottleneck(NamedTuple):
    """The inequality by which a level cut a set (Definition 4.7, repaired): `cost <= tolerance`.

    The cost is what the set's edges could carry out and its sinks could absorb, less its source.
    """

    source: int
    """σ: the source for a lost edge end, and the capacity of an edge."""
    lost: int
    """The edge ends that the set has lost, to deletions and to vertices that were cut before."""
    leaving: int
    """Its edges to the rest of the core."""
    sink: Fraction
    """The share of its degree that a vertex may absorb at this level."""
    volume: int
    tolerance: Fraction

    @property
    def cost(self) -> Fraction:
        return self.source * (self.leaving - self.lost) + self.sink * self.volume


class _Round(NamedTuple):
    """What only a replay of the levels up to one can tell, scaled."""

    entering: dict[int, int]
    lost: int
    leaving: int
    left: dict[int, int]


class Rounds:
    """One replay for a whole run. It moves between steps by undoing the levels that differ."""

    def __init__(self, log: Log, core: Core) -> None:
        self.log, self.core = log, core
        self._deletions: Sequence[Edge] = log.deletions if core.foreseen is None else core.foreseen
        self._rounds: dict[Level, _Round] = {}

    @cached_property
    def _replay(self) -> Replay:
        return Replay(self.log.graph, self.core.constants)

    def round_of(self, level: Level) -> _Round:
        if level not in self._rounds:
            self._move_to(level)
        return self._rounds[level]

    def flow_after(self, level: Level | None, edges: Iterable[Edge] | None = None) -> Flow:
        """On all edges, or on those that are given."""
        replay = self._move_to(level)
        rows = (
            (pair, replay.flow.get(pair, 0)) for pair in (replay.flow if edges is None else edges)
        )
        live = (row for row in rows if row[1] and replay.copies(row[0]))
        return self.log.directed(live, self.core.constants.levels)

    def _move_to(self, last: Level | None) -> Replay:
        replay = self._replay
        for level in replay.rewind(last)[0]:
            replay.begin(level)
            replay.delete(self._deletions[step - 1] for step in level.batch)
            replay.remove(level.carried)
            entering = replay.excess(level.index - self.core.batched)
            edges = [row for vertex in level.cut for row in replay.edges_at(vertex)]
            ends = sum(sum(replay.graph.neighbours[vertex].values()) for vertex in level.cut)
            lost = ends - sum(copies for _, copies in edges)
            leaving = sum(copies for other, copies in edges if other not in level.cut)
            replay.remove(level.cut)
            for pair, amount in level.flow.items():
                replay.set_flow(pair, amount)
            self._rounds[level] = _Round(entering, lost, leaving, replay.excess(level.index))
        return replay


class LevelView:
    """One round of Algorithm 1."""

    def __init__(self, rounds: Rounds, level: Level) -> None:
        self._rounds, self._log, self._level = rounds, rounds.log, level
        self._constants = rounds.core.constants
        self.index = level.index
        """i."""
        self.batch = level.batch
        """B_i, as the steps that made its deletions."""
        self.built = rounds.log.built_at[level]
        """The step that built it."""

    @property
    def period(self) -> Fraction:
        return self._constants.period(self.index)

    @property
    def sink(self) -> Fraction:
        """The share of its degree that a vertex may have absorbed by the end of this level."""
        return Fraction(self.index, self._constants.levels)

    @property
    def tolerance(self) -> Fraction:
        """γ_i."""
        return Fraction(self._constants.tolerance(self.index), self._constants.levels)

    @property
    def cut(self) -> frozenset[Any]:
        """S_i. It may hold vertices that an earlier build had given up already."""
        return self._log.named(self._level.cut)

    @property
    def carried(self) -> frozenset[Any]:
        """A_i: what earlier builds gave up, and this level keeps out of the core."""
        return self._log.named(self._level.carried)

    @property
    def bottleneck(self) -> Bottleneck | None:
        """Why `cut` was cut. None if it is empty."""
        if not (cut := self._level.cut):
            return None
        _, lost, leaving, _ = self._rounds.round_of(self._level)
        volume = self._log.graph.volume_of(cut)
        return Bottleneck(self._constants.source, lost, leaving, self.sink, volume, self.tolerance)

    @property
    def entering(self) -> dict[Hashable, Fraction]:
        """The excess that it has to route, by vertex."""
        return self._unscaled(self._rounds.round_of(self._level).entering)

    @property
    def left(self) -> dict[Hashable, Fraction]:
        """The excess that it leaves to the next level: at most `tolerance` in all."""
        return self._unscaled(self._rounds.round_of(self._level).left)

    @property
    def flow(self) -> Flow:
        """The new flow on the edges where it changed the flow and left some."""
        return self._log.directed(self._level.flow.items(), self._constants.levels)

    def _unscaled(self, excess: dict[int, int]) -> dict[Hashable, Fraction]:
        labels, unit = self._log.labels, self._constants.levels
        return {labels[vertex]: Fraction(amount, unit) for vertex, amount in excess.items()}

    def __repr__(self) -> str:
        level = self._level
        return (
            f"<level {self.index} of step {self.built}: batch {len(self.batch)}, "
            f"carried {len(level.carried)}, cut {len(level.cut)}>"
        )
