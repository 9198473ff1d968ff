"""Running an engine under the auditor."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from expander_invariants.framework.check import Checks
from expander_invariants.framework.loop import Keeper, Session, Watcher, run_session, uninterrupted
from expander_invariants.pruning.adversaries import Adversary
from expander_invariants.pruning.auditor import Auditor
from expander_invariants.pruning.claims.checks import checks_of, gathered, required_of
from expander_invariants.pruning.claims.invariant import Function
from expander_invariants.pruning.given import numbered, taken
from expander_invariants.pruning.guard import Guarded
from expander_invariants.pruning.hostile import Hostile
from expander_invariants.pruning.observation import NO_CEILINGS, Ceilings, Observation
from expander_invariants.pruning.verdict import Run
from expander_spec.graph import Edge
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.numerics.expansion_bounds import proof_of
from expander_spec.protocol import Engine, EngineClass

Build = Callable[[EdgeTable, Fraction, Sequence[Edge] | None], Engine]
"""Makes an engine from the graph, phi, and the deletions if they are known in advance."""

DEFAULT_ADVERSARY = Adversary("isolate", 300)


def from_class(engine: EngineClass) -> Build:
    return lambda table, phi, deletions: engine(table.pairs(), phi)


def audit(
    engine: EngineClass,
    edges: object,
    phi: Fraction | str | float | None = None,
    deletions: Iterable[tuple[Any, Any]] | Adversary = DEFAULT_ADVERSARY,
    *,
    step_seconds: float | None = None,
    require: Iterable[str] = (),
    invariants: Iterable[Function] = (),
    keep_steps: bool = False,
    max_work: int | None = None,
    max_recourse: int | None = None,
) -> Run:
    """Run `engine(edges, phi)` and check every step, up to the first violation.

    `edges` is any graph that `Pruner` takes, or a mapping from pairs to multiplicities. Phi is
    computed if it is left out. The deletions and `invariants` speak of the graph's own labels, and
    the engine gets the vertices as 0..n-1. The run is conclusive only if phi can be proved, and
    the checks in `require` could have failed. `keep_steps` is for `run.step(number)`.
    `max_work` and `max_recourse` are your own bounds on every step.
    """
    ceilings = Ceilings(max_work, max_recourse)
    table, labels, settled = taken(edges, phi)
    plan = deletions if isinstance(deletions, Adversary) else numbered(deletions, labels)
    return audit_table(
        engine,
        table,
        settled,
        plan,
        step_seconds,
        require,
        invariants,
        labels,
        keep_steps,
        ceilings,
    )


def audit_table(
    engine: EngineClass,
    table: EdgeTable,
    phi: Fraction,
    deletions: Sequence[Edge] | Adversary,
    step_seconds: float | None,
    require: Iterable[str] = (),
    invariants: Iterable[Function] = (),
    labels: Sequence[Hashable] | None = None,
    keep_steps: bool = False,
    ceilings: Ceilings = NO_CEILINGS,
) -> Run:
    """One run for a caller in Python, with phi put to the proof."""
    claims = gathered(invariants)
    required, extra = required_of(require, claims), checks_of(claims, labels)
    kept = Keeper()
    run = run_audit(
        from_class(engine),
        table,
        phi,
        deletions,
        step_seconds=step_seconds,
        watchers=[kept] * keep_steps,
        extra=extra,
        ceilings=ceilings,
    )
    uninterrupted(run).labels = labels
    if keep_steps:
        run.keep(table, phi, kept.observations)
    run.phi_proof, run.required = proof_of(table, phi), required
    return run


def run_audit(
    build: Build,
    table: EdgeTable,
    phi: Fraction,
    deletions: Sequence[Edge] | Adversary,
    *,
    step_seconds: float | None = None,
    hunt_every: int | None = None,
    quick: bool = False,
    watchers: Sequence[Watcher] = (),
    until: Callable[[], bool] = lambda: False,
    extra: Checks = (),
    ceilings: Ceilings = NO_CEILINGS,
) -> Run:
    """Each deletion has its smaller end first. The caller sets the run's `phi_proof`.

    `quick` leaves out the auditor's own proofs. `extra` checks run after the registered ones.
    """

    def start() -> tuple[Audited, Iterable[Edge]]:
        planned = deletions.planned(table) if isinstance(deletions, Adversary) else deletions
        audited = Audited(
            build, table, phi, planned, step_seconds, hunt_every, quick, extra, ceilings
        )
        if planned is None and isinstance(deletions, Adversary):
            return audited, deletions.watching(audited.auditor)
        return audited, planned or ()

    return run_session(start, Run, watchers, until)


class Audited(Session[Run]):
    auditor: Auditor

    def __init__(
        self,
        build: Build,
        table: EdgeTable,
        phi: Fraction,
        planned: Sequence[Edge] | None,
        step_seconds: float | None = None,
        hunt_every: int | None = None,
        quick: bool = False,
        extra: Checks = (),
        ceilings: Ceilings = NO_CEILINGS,
    ) -> None:
        def start() -> Engine:
            engine = build(table, phi, planned)
            if isinstance(planned, Hostile):
                return planned.imposed_on(engine, table.volume)
            return engine

        self.engine = Guarded(start, table.size, step_seconds)
        self.first = self.engine.promise
        self.auditor = Auditor(table, phi, self.first, hunt_every, quick, extra, ceilings)

    def ask(self, update: Edge) -> Observation:
        self.auditor.graph.check_deletable(update)
        return self.engine.delete(update)
