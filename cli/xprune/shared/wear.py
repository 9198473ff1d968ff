"""A notice, before it happens, that an engine is about to give up its whole core."""

from collections.abc import Sequence
from fractions import Fraction

from expander_invariants.pruning.observation import Observation, Promise
from expander_pruning import Pruner
from expander_spec.graph import Edge
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.protocol import Engine
from xprune.shared.engines import EngineChoice
from xprune.shared.terminal import notice

WORN = 0.8


class WearWatch:
    """Builds an engine, and is the `Watcher` of its run. Only the library's engines are asked."""

    def __init__(self, choice: EngineChoice) -> None:
        self._choice, self._steps = choice, 0
        self._pruner: Pruner | None = None

    def __call__(self, table: EdgeTable, phi: Fraction, deletions: Sequence[Edge] | None) -> Engine:
        engine = self._choice(table, phi, deletions)
        self._pruner = None if self._choice.is_users or not isinstance(engine, Pruner) else engine
        return engine

    def start(self, promise: Promise) -> None:
        pass

    def step(self, observation: Observation | None = None) -> None:
        """Says it once, and not if the end has come already."""
        self._steps += 1
        if self._pruner is None or (wear := self._pruner.wear) < WORN:
            return
        if not self._pruner.exhausted and len(self._pruner.pruned) < len(self._pruner.labels):
            notice(
                f"{self._choice.name} is {int(100 * wear)}% worn at step {self._steps:,}; near "
                "100% it gives up its core, and the whole remainder can go in one step"
            )
        self._pruner = None
