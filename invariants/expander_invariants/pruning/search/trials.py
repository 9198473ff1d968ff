"""Running one case after another against a clock."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from time import monotonic

from expander_invariants.pruning.cases.case import EXACT_SIZE, Case
from expander_invariants.pruning.harness import Build, Watcher, run_audit, uninterrupted
from expander_invariants.pruning.hostile import has_hook
from expander_invariants.pruning.verdict import Run
from expander_spec.graph import Edge
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.protocol import Engine


class Enough(BaseException):
    """Ends a search. Hypothesis would take an `Exception` for a failure, and run it again."""


@dataclass
class Trials:
    """The clock starts with the first run, so that there always is one."""

    build: Build
    step_seconds: float | None
    tick: Callable[[], None]
    seconds: float
    exact_size: int = EXACT_SIZE
    replaceable: bool = False
    """Whether the engine has been seen to offer its proposer for replacement."""
    _has_better_phi: bool = False
    """An engine that works phi out for itself may be right where the case only has a bound."""
    _deadline: float = inf

    def run(self, case: Case, *watchers: Watcher) -> Run:
        """Past the deadline this raises `Enough`, or ends the run after the step that it is in."""
        if self._is_late():
            raise Enough
        if self._deadline == inf:
            self._deadline = monotonic() + self.seconds
        self.tick()
        self._has_better_phi = False
        run = run_audit(
            self._build,
            case.table(),
            case.phi,
            case.deletions,
            step_seconds=self.step_seconds,
            watchers=watchers,
            until=self._is_late,
            quick=case.size > self.exact_size,
        )
        uninterrupted(run)
        return Run() if self._has_better_phi and not case.exact else run

    def allow(self, seconds: float) -> None:
        """Make sure of so much time from now."""
        self._deadline = max(self._deadline, monotonic() + seconds)

    def _build(self, table: EdgeTable, phi: Fraction, planned: Sequence[Edge] | None) -> Engine:
        engine = self.build(table, phi, planned)
        self.replaceable, own = has_hook(engine), getattr(engine, "phi", None)
        self._has_better_phi = isinstance(own, Fraction) and own > phi
        return engine

    def _is_late(self) -> bool:
        return monotonic() > self._deadline
