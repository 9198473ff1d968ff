"""One Hypothesis state machine for every engine that takes its deletions as they come."""

from typing import ClassVar

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

from expander_invariants import strategies
from expander_invariants.framework.counterexample import Counterexample, Falsified
from expander_invariants.framework.findings import Broken
from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.cases.moves import LiveEdges, Move
from expander_invariants.pruning.coverage import Coverage
from expander_invariants.pruning.harness import Audited, Build, from_class
from expander_invariants.strategies import MOVES
from expander_spec.graph import Edge
from expander_spec.protocol import EngineClass

__all__ = ["PruningMachine", "machine_for"]


class PruningMachine(RuleBasedStateMachine):
    """Draws a graph and deletes from it. Every check, and so the oracle, sees every step.

    Make one with `machine_for`. A violation raises `Falsified`.
    """

    build: ClassVar[Build]
    family: ClassVar[st.SearchStrategy[Case]]
    step_seconds: ClassVar[float | None]
    coverage: ClassVar[Coverage]
    """Of all the runs so far, so that a test can assert that it reached what it is meant for."""
    _started = False

    @initialize(data=st.data(), opening=MOVES)
    def start(self, data: st.DataObject, opening: Move) -> None:
        case = data.draw(self.family, "graph")
        self.live, table, build = LiveEdges(case), case.table(), type(self).build
        try:
            self.audited = Audited(build, table, case.phi, None, self.step_seconds)
        except Broken as broken:
            raise Falsified(Counterexample(case, broken.violation)) from None
        self._started = True
        self.play(opening)

    @rule(move=MOVES)
    def play(self, move: Move) -> None:
        for pair in self.live.play(move):
            self._delete(pair)

    @rule(length=st.integers(1, 4))
    def delete_what_the_flows_lean_on(self, length: int) -> None:
        for _ in range(length):
            if pair := self.audited.auditor.most_loaded_edge():
                self.live.take(pair)
                self._delete(pair)

    def teardown(self) -> None:
        if self._started and self.audited.auditor.run.passed:
            run, case = self.audited.auditor.finish(), self.live.case
            self._judge()
            self.coverage.add(run, case.size, case.edge_count)

    def _delete(self, pair: Edge) -> None:
        self.audited.step(pair)
        self._judge()

    def _judge(self) -> None:
        if found := Counterexample.found_in(self.live.case, self.audited.auditor.run):
            raise Falsified(found)


def machine_for(
    engine: EngineClass | None = None,
    *,
    build: Build | None = None,
    family: st.SearchStrategy[Case] | None = None,
    step_seconds: float | None = None,
) -> type[PruningMachine]:
    """The machine for a class that is built as `engine(edges, phi)`, or else for a `Build`.

    `TestMine = machine_for(Mine).TestCase` is a test that pytest collects.
    """
    if engine is not None and build is None:
        build = from_class(engine)
    elif engine is not None or build is None:
        raise TypeError("give either an engine's class or build=")
    attributes = {
        "build": staticmethod(build),
        "family": strategies.graphs() if family is None else family,
        "step_seconds": step_seconds,
        "coverage": Coverage(),
    }
    return type(PruningMachine.__name__, (PruningMachine,), attributes)
