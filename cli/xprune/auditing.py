"""One audit for each engine, with a progress bar and a trace."""

import sys
from collections.abc import Callable, Sequence
from contextlib import nullcontext, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

from expander_invariants.interrupts import Interrupts
from expander_invariants.observation import Observation, Promise
from expander_invariants.run import Run
from expander_invariants.running import Watcher, run_audit
from expander_invariants.traces.writing import Recorder, writing
from xprune.engines import EngineChoice
from xprune.loading import Loaded
from xprune.planning import Plan
from xprune.terminal import notice, progress
from xprune.tracing import subject_of


@dataclass
class _Bar:
    show: Callable[[int], None]
    steps: int = 0

    def start(self, promise: Promise) -> None:
        self.show(0)

    def step(self, observation: Observation) -> None:
        self.steps += 1
        self.show(self.steps)


def audit_engines(
    engines: Sequence[EngineChoice],
    loaded: Loaded,
    plan: Plan,
    step_seconds: float,
    hunt_every: int | None,
    trace: Path | None,
) -> list[tuple[str, Run]]:
    """After Ctrl-C the engines that are left get a partial run of no steps."""
    runs = []
    subject = subject_of(loaded, engines[0].constants, plan.origin)
    with Interrupts(), writing(trace, subject) if trace else nullcontext() as writer:
        for engine in engines:
            recorders = [Recorder(writer, engine.name, hunt_every)] if writer else []
            run = audit_engine(engine, loaded, plan, step_seconds, hunt_every, recorders)
            for recorder in recorders:
                recorder.finish(run)
                if recorder.unrecorded:
                    notice(f"{engine.name}: the trace will not verify: {recorder.unrecorded}")
            runs.append((engine.name, run))
    return runs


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
