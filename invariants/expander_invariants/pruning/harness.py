"""Running an engine under the auditor."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import nullcontext
from fractions import Fraction
from typing import Protocol

from expander_invariants.framework.findings import STATEMENTS, Broken
from expander_invariants.framework.interrupts import Interrupts
from expander_invariants.pruning.adversaries import Adversary
from expander_invariants.pruning.auditor import Auditor
from expander_invariants.pruning.guard import Guarded
from expander_invariants.pruning.hostile import Hostile, alongside, proposals_of
from expander_invariants.pruning.observation import Observation, Promise
from expander_invariants.pruning.verdict import Run
from expander_spec.errors import InputError
from expander_spec.graph import Edge, Graph, edge
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.numerics.expansion_bounds import proof_of
from expander_spec.protocol import Engine, EngineClass

Build = Callable[[EdgeTable, Fraction, Sequence[Edge] | None], Engine]
"""Makes an engine from the graph, phi, and the deletions if they are known in advance."""


class Watcher(Protocol):
    """Is told of a run as it goes. An interrupt never falls within a call."""

    def start(self, promise: Promise) -> None: ...

    def step(self, observation: Observation) -> None:
        """Called after the step is checked, whether or not it passed."""


def from_class(engine: EngineClass) -> Build:
    return lambda table, phi, deletions: engine(table.pairs(), phi)


def audit(
    engine: EngineClass,
    edges: Iterable[Edge] | Mapping[Edge, int],
    phi: Fraction | str,
    deletions: Iterable[Edge] | Adversary,
    *,
    step_seconds: float | None = None,
    require: Iterable[str] = (),
) -> Run:
    """Run `engine(edges, phi)` and check every step, up to the first violation.

    `edges` are pairs on the vertices 0..n-1, or a mapping from pairs to multiplicities. The run
    is conclusive only if phi can be proved, and the checks in `require` could have failed.
    """
    graph = Graph.of(edges)
    if not graph.copies or graph.vertices != set(range(len(graph.degree))):
        raise InputError("the edges must be on the vertices 0..n-1, and meet each of them")
    if any(u == v for u, v in graph.copies):
        raise InputError("the edges must not include a self-loop")
    if not 0 < Fraction(phi) <= 1:
        raise InputError("phi must be in (0, 1]")
    plan = (
        deletions
        if isinstance(deletions, Adversary)
        else alongside([edge(*pair) for pair in deletions], proposals_of(deletions))
    )
    return audit_table(engine, EdgeTable.of(graph), Fraction(phi), plan, step_seconds, require)


def audit_table(
    engine: EngineClass,
    table: EdgeTable,
    phi: Fraction,
    deletions: Sequence[Edge] | Adversary,
    step_seconds: float | None,
    require: Iterable[str] = (),
) -> Run:
    """One run for a caller in Python, with phi put to the proof."""
    required = tuple(require)
    if unknown := [name for name in required if name not in STATEMENTS]:
        raise InputError(f"no check is called {unknown[0]!r}; try {', '.join(STATEMENTS)}")
    run = uninterrupted(
        run_audit(from_class(engine), table, phi, deletions, step_seconds=step_seconds)
    )
    run.phi_proof, run.required = proof_of(table, phi), required
    return run


def uninterrupted(run: Run) -> Run:
    """For a caller with no use for a partial verdict: the Ctrl-C that ended the run goes on."""
    if run.partial:
        raise KeyboardInterrupt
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
) -> Run:
    """Each deletion has its smaller end first. Ctrl-C ends the run, and marks it partial.

    `until` is asked after each step whether to leave out the remaining deletions. `quick` leaves
    out the auditor's own proofs. The caller sets the run's `phi_proof`.
    """
    with Interrupts() as interrupts:
        try:
            with interrupts.allowed():
                planned = (
                    deletions.planned(table) if isinstance(deletions, Adversary) else deletions
                )
                audited = Audited(build, table, phi, planned, step_seconds, hunt_every, quick)
        except Broken as broken:
            return Run(violation=broken.violation)
        except KeyboardInterrupt:
            return Run(partial=True)
        pairs: Iterable[Edge] = planned or ()
        if planned is None and isinstance(deletions, Adversary):
            pairs = deletions.watching(audited.auditor)
        try:
            _follow(audited, pairs, watchers, interrupts, until)
        except KeyboardInterrupt:
            audited.auditor.run.partial = True
        run = audited.auditor.finish()
    run.partial |= interrupts.waiting
    return run


class Audited:
    """An engine under the auditor, a step at a time. One that cannot start raises `Broken`."""

    def __init__(
        self,
        build: Build,
        table: EdgeTable,
        phi: Fraction,
        planned: Sequence[Edge] | None,
        step_seconds: float | None = None,
        hunt_every: int | None = None,
        quick: bool = False,
    ) -> None:
        def start() -> Engine:
            engine = build(table, phi, planned)
            if isinstance(planned, Hostile):
                return planned.imposed_on(engine, table.volume)
            return engine

        self.engine = Guarded(start, table.size, step_seconds)
        self.auditor = Auditor(table, phi, self.engine.promise, hunt_every, quick)

    def delete(self, pair: Edge, interrupts: Interrupts | None = None) -> Observation | None:
        """What the engine showed, unless it failed to answer. The verdict is in `auditor.run`."""
        self.auditor.graph.check_deletable(pair)
        try:
            with interrupts.allowed() if interrupts else nullcontext():
                observation = self.engine.delete(pair)
        except Broken as broken:
            self.auditor.graph.delete(pair)
            self.auditor.reject(broken)
            return None
        self.auditor.observe(observation)
        return observation


def _follow(
    audited: Audited,
    pairs: Iterable[Edge],
    watchers: Sequence[Watcher],
    interrupts: Interrupts,
    until: Callable[[], bool],
) -> None:
    for watcher in watchers:
        watcher.start(audited.engine.promise)
    for pair in pairs:
        if observation := audited.delete(pair, interrupts):
            for watcher in watchers:
                watcher.step(observation)
        if audited.auditor.run.violation or until():
            return
