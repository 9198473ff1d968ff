"""One audit for each engine, with a progress bar."""

import sys
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass

from expander_invariants.observation import Observation, Promise
from expander_invariants.run import Run
from expander_invariants.running import Watcher, run_audit
from xprune.engines import EngineChoice
from xprune.loading import Loaded
from xprune.planning import Plan
from xprune.terminal import progress


@dataclass
class _Bar:
    show: Callable[[int], None]
    steps: int = 0

    def start(self, promise: Promise) -> None:
        self.show(0)

    def step(self, observation: Observation) -> None:
        self.steps += 1
        self.show(self.steps)


def audit_engine(
    engine: EngineChoice,
    loaded: Loaded,
    plan: Plan,
    step_seconds: float,
    hunt_every: int | None,
    watchers: Sequence[Watcher] = (),
) -> Run:
    # What a user's engine prints must not end up among the results.
    with progress(engine.name, plan.steps) as show, redirect_stdout(sys.stderr):
        return run_audit(
            engine,
            loaded.graph.table,
            loaded.phi.value,
            plan.deletions,
            step_seconds=engine.time_limit(step_seconds),
            hunt_every=hunt_every,
            watchers=[*watchers, _Bar(show)],
        )
