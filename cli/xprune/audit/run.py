"""One audit for each engine, with a progress bar and a trace."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, redirect_stdout, suppress
from dataclasses import dataclass, replace
from typing import Any

from expander_invariants.framework.check import Checks
from expander_invariants.framework.findings import PHI, Broken
from expander_invariants.framework.interrupts import Interrupts
from expander_invariants.framework.traces.writer import Recorder, TraceWriter, writing
from expander_invariants.pruning.certifying.certifier import Certifier
from expander_invariants.pruning.guard import Guarded, Refusal
from expander_invariants.pruning.harness import run_audit
from expander_invariants.pruning.hostile import proposals_of
from expander_invariants.pruning.observation import Ceilings, Observation, Promise
from expander_invariants.pruning.verdict import Run
from expander_pruning.inputs.phi import refutation
from expander_spec.errors import InputError
from expander_spec.oracle import Cut
from xprune.audit.options import AuditOptions
from xprune.audit.outcome import Outcome, regressions
from xprune.audit.plan import Plan, plan_audit
from xprune.audit.show import show_outcome
from xprune.shared.certificates import CERTIFICATE, certificate_of, write_certificate
from xprune.shared.engines import EngineChoice, constants_of
from xprune.shared.files import REPORT
from xprune.shared.graphs import Loaded
from xprune.shared.options import Strictness
from xprune.shared.terminal import notice, progress
from xprune.shared.traces import subject_of
from xprune.shared.wear import WearWatch


def run(options: AuditOptions) -> int:
    inputs = options.graph, options.deletions, options.replay
    REPORT.check(options.report, inputs)
    CERTIFICATE.check(options.certificate, [*inputs, options.trace, options.report])
    certifier = Certifier(wanted=options.certificate is not None)
    outcome = run_plan(plan_audit(options), options, certifier.checks)
    show_outcome(outcome, options.json)
    if options.report:
        from xprune.audit.page import render

        REPORT.write(options.report, render(outcome))
    status = outcome.status(options.strictness)
    if options.certificate:
        certificate = certificate_of(outcome.loaded, outcome.runs, certifier)
        written = write_certificate(options.certificate, certificate)
        status = status or written
    return status


@dataclass
class _Bar:
    show: Callable[[int], None]
    steps: int = 0

    def start(self, promise: Promise) -> None:
        self.show(0)

    def step(self, observation: Observation) -> None:
        self.steps += 1
        self.show(self.steps)


def run_plan(plan: Plan, options: AuditOptions, extra: Checks = ()) -> Outcome:
    """After Ctrl-C the engines that are left get a partial run of no steps."""
    constants = constants_of(plan.engines)
    trace, subject = options.trace, subject_of(plan.loaded, constants, plan.origin)
    subject = replace(subject, proposals=proposals_of(plan.deletions), ceilings=_ceilings(options))
    for engine in plan.engines if trace else ():
        _try_to_start(engine, plan, options)
    with Interrupts(), writing(trace, subject) if trace else nullcontext() as writer:
        runs = [(x.name, _audit(x, plan, options, writer, extra)) for x in plan.engines]
    attach_phi_proof(plan.loaded, runs, options.strictness)
    worse = []
    if options.limit.ratio and all(run.passed for _, run in runs):
        worse = list(regressions(runs, options.limit.ratio, options.limit.compare or ()))
    return Outcome(plan.loaded, constants, plan.origin, runs, worse)


def _audit(
    engine: EngineChoice,
    plan: Plan,
    options: AuditOptions,
    writer: TraceWriter | None,
    extra: Checks,
) -> Run:
    recorders = [Recorder(writer, engine.name)] if writer else []
    # What a user's engine prints must not end up among the results.
    with progress(engine.name, plan.steps) as show, redirect_stdout(sys.stderr), _naming(engine):
        run = run_audit(
            watch := WearWatch(engine),
            plan.loaded.graph.table,
            plan.loaded.phi.value,
            plan.deletions,
            step_seconds=engine.time_limit(options.step_seconds),
            hunt_every=options.hunt_every,
            ceilings=_ceilings(options),
            watchers=[*recorders, watch, _Bar(show)],
            extra=[*plan.invariants.checks(plan.loaded.graph.labels), *extra],
        )
    for recorder in recorders:
        recorder.finish(run)
        if recorder.unrecorded:
            notice(f"{engine.name}: the trace will not verify: {recorder.unrecorded}")
    return run


def _ceilings(options: AuditOptions) -> Ceilings:
    return Ceilings(options.max_work, options.max_recourse)


def _try_to_start(engine: EngineChoice, plan: Plan, options: AuditOptions) -> None:
    """An engine that refuses to start must do so before an older trace is overwritten."""
    table, phi = plan.loaded.graph.table, plan.loaded.phi.value
    if engine.is_users:
        with redirect_stdout(sys.stderr), _naming(engine), suppress(Broken):
            limit = engine.time_limit(options.step_seconds)
            Guarded(lambda: engine(table, phi, None), table.size, limit)


@contextmanager
def _naming(engine: EngineChoice) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise InputError(f"{engine.name}: {refusal}") from None


def attach_phi_proof(
    loaded: Loaded, runs: Sequence[tuple[str, Run]], strictness: Strictness
) -> None:
    """Gives each run the proof of phi and the required checks. A refuted phi is bad input."""
    for _, run in runs:
        run.phi_proof, run.required = loaded.phi.proof, tuple(strictness.require or ())
        if run.violation and run.violation.check == PHI and run.violation.inequality:
            witness: Any = run.violation.witness
            cut = Cut(frozenset(witness["cut"]), witness["edges"], witness["volume"])
            error = refutation(loaded.graph, loaded.phi.value, cut)
            raise InputError(f"{error}. Step {run.steps:,} showed this, and no engine is to blame")
